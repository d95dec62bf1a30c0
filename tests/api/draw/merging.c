/* Draws that differ only in their textures and constants become one; none of that may show. */
#include "../pixel/probe.h"
#include "cells.h"

enum route { FROM_MEMORY, FROM_DYNAMIC_BUFFER, FROM_MESH, ROUTE_COUNT };

struct scenery {
    struct flat_vertex vertices[CELL_COUNT][6];
    IDirect3DVertexBuffer8 *dynamic, *mesh;
};

static struct scenery *make_scenery(struct fixture *t)
{
    static const WORD indices[] = { 0, 1, 2, 3, 4, 5 };
    struct scenery *scenery = scratch(t, sizeof *scenery);
    for (unsigned cell = 0; cell < CELL_COUNT; cell++)
        put_cell(scenery->vertices[cell], cell, 0xffffffff);
    scenery->mesh = make_vertex_buffer(t, scenery->vertices, sizeof scenery->vertices);
    DEVICE(t, CreateVertexBuffer, sizeof scenery->vertices, D3DUSAGE_DYNAMIC, FLAT_FVF,
           D3DPOOL_DEFAULT, &scenery->dynamic);
    own(t, scenery->dynamic);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), 0);
    DEVICE(t, SetVertexShader, FLAT_FVF);
    return scenery;
}

static void draw_cell(struct fixture *t, const struct scenery *scenery, enum route route,
                      unsigned cell)
{
    const UINT stride = sizeof(struct flat_vertex), size = sizeof scenery->vertices[0];
    if (route == FROM_MEMORY) {
        DEVICE(t, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, scenery->vertices[cell], stride);
    } else if (route == FROM_DYNAMIC_BUFFER) {
        BYTE *data;
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(scenery->dynamic, cell * size, size, &data,
                                                  cell ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
        memcpy(data, scenery->vertices[cell], size);
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(scenery->dynamic));
        DEVICE(t, SetStreamSource, 0, scenery->dynamic, stride);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 6 * cell, 2);
    } else {
        IDirect3DIndexBuffer8 *indices;
        DEVICE(t, GetIndices, &indices, &(UINT){ 0 });
        DEVICE(t, SetIndices, indices, 6 * cell);
        IDirect3DIndexBuffer8_Release(indices);
        DEVICE(t, SetStreamSource, 0, scenery->mesh, stride);
        DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 6, 0, 2);
    }
}

static IDirect3DTexture8 *make_target_of(struct fixture *t, D3DCOLOR color)
{
    IDirect3DTexture8 *texture;
    IDirect3DSurface8 *surface, *back;
    DEVICE(t, CreateTexture, 1, 1, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
           &texture);
    own(t, texture);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(texture, 0, &surface));
    DEVICE(t, GetRenderTarget, &back);
    DEVICE(t, SetRenderTarget, own(t, surface), NULL);
    clear_target(t, color);
    DEVICE(t, SetRenderTarget, own(t, back), NULL);
    return texture;
}

/* A cell's red comes from the first stage, its green from the sixth, and its blue from c0. */
TEST(neighbours_keep_their_textures_and_constants, TAG_PIXEL | TAG_X32,
     .config = "pipeline_cache=off|interpreter=quick")
{
    static const char *const shaders[] = {
        "ps.1.4; texld r0, t0; texld r5, t0; add r0, r0, r5; add r0, r0, c0",
        "ps.1.4; texld r0, t0; texld r5, t0; add r0, r0, r5; add r1, c1, c2; add r2, c3, c4;"
        "add r1, r1, r2; add r1, r1, c0; add r0, r0, r1",
    };
    IDirect3DTexture8 *reds[CELL_COUNT], *greens[CELL_COUNT];
    for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
        D3DCOLOR red = cell_color(cell) & 0xff0000, green = cell_color(cell) & 0xff00;
        reds[cell] =
            cell % 20 == 7 ? make_target_of(t, red) : make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &red);
        greens[cell] = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &green);
    }
    const struct scenery *scenery = make_scenery(t);
    /* Twice, since the first sight of a texture takes the long way. */
    for (size_t round = 0; round < 2 * ROUTE_COUNT * ARRAY_SIZE(shaders); round++) {
        use_pixel_shader(t, shaders[round / ROUTE_COUNT % ARRAY_SIZE(shaders)]);
        clear_target(t, 0);
        for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
            const float blue[4] = { 0, 0, (float)(cell_color(cell) & 0xff) / 255, 0 };
            set_texture(t, 0, reds[cell]);
            set_texture(t, 5, greens[cell]);
            DEVICE(t, SetPixelShaderConstant, 0, blue, 1);
            draw_cell(t, scenery, round % ROUTE_COUNT, cell);
        }
        expect_cells(t, ROW("round %zu", round), CELL_COUNT);
    }
}

TEST(a_texture_alone_is_change_enough, TAG_PIXEL)
{
    IDirect3DTexture8 *textures[CELL_COUNT];
    for (unsigned cell = 0; cell < CELL_COUNT; cell++)
        textures[cell] = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &(D3DCOLOR){ cell_color(cell) });
    const struct scenery *scenery = make_scenery(t);
    for (unsigned round = 0; round < 2 * ROUTE_COUNT; round++) {
        clear_target(t, 0);
        for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
            set_texture(t, 0, textures[cell]);
            draw_cell(t, scenery, round % ROUTE_COUNT, cell);
        }
        expect_cells(t, ROW("round %u", round), CELL_COUNT);
    }
}

/* The catalogue lists 16,384. Validation would read all of it at each draw. */
TEST(more_textures_and_samplers_than_are_listed, TAG_PIXEL | TAG_NO_VALIDATION)
{
    IDirect3DTexture8 *textures[CELL_COUNT];
    for (unsigned cell = 0; cell < CELL_COUNT; cell++)
        textures[cell] = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &(D3DCOLOR){ cell_color(cell) });
    const struct scenery *scenery = make_scenery(t);
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    for (unsigned sampler = 0; sampler < 300; sampler++) {
        set_stage_float(t, 0, D3DTSS_MIPMAPLODBIAS, (float)sampler / 64);
        clear_target(t, 0);
        for (unsigned i = 0; i < CELL_COUNT; i++) {
            unsigned cell = (i + sampler) % CELL_COUNT;
            set_texture(t, 0, textures[cell]);
            draw_cell(t, scenery, FROM_MEMORY, cell);
        }
        if (sampler >= 254 && sampler <= 257)
            expect_cells(t, ROW("sampler %u", sampler), CELL_COUNT);
    }
    expect_cells(t, "the last", CELL_COUNT);
}

/* To the validation layer, the draw in between reads the texture too. */
TEST(a_listed_texture_is_written_and_then_copied, TAG_PIXEL, .config = "interpreter=never")
{
    IDirect3DTexture8 *source, *listed;
    IDirect3DSurface8 *surface, *copy;
    DEVICE(t, CreateTexture, CELL, CELL, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &source);
    DEVICE(t, CreateTexture, CELL, CELL, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &listed);
    own(t, source);
    own(t, listed);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(listed, 0, &surface));
    own(t, surface);
    DEVICE(t, CreateRenderTarget, CELL, CELL, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, FALSE, &copy);
    own(t, copy);
    for (unsigned round = 0; round < 3; round++) {
        D3DCOLOR texels[CELL * CELL];
        for (size_t i = 0; i < ARRAY_SIZE(texels); i++)
            texels[i] = cell_color(round);
        fill_level(t, source, 0, texels);
        DEVICE(t, UpdateTexture, (IDirect3DBaseTexture8 *)source, (IDirect3DBaseTexture8 *)listed);
        set_texture(t, 0, round ? solid_texture(t, 0) : listed);
        draw_rect(t, cell_area(1), 0.5F, 0xffffffff);
        DEVICE(t, CopyRects, surface, NULL, 0, copy, NULL);
        EXPECT_RGB(t, ROW("round %u", round), pixel_at(read_surface(t, copy), 0, 0),
                   cell_color(round), 0);
    }
}
