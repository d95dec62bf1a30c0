/* Draws are merged, and uploads moved ahead of them; none of that may show. */
#include "cells.h"

#include <string.h>

static struct flat_vertex *lock_vertices(struct fixture *t, IDirect3DVertexBuffer8 *buffer,
                                         DWORD flags)
{
    BYTE *data;
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &data, flags));
    return (struct flat_vertex *)data;
}

TEST(draws_keep_their_vertices_however_the_buffer_is_locked, TAG_PIXEL | TAG_X32)
{
    enum { STREAMING = D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY };
    static const struct {
        const char *name;
        DWORD usage;
        D3DPOOL pool;
        DWORD flags;
        unsigned repeats; /* many draws between writes bring a buffer back to video memory */
    } cases[] = {
        { "managed", 0, D3DPOOL_MANAGED, 0, 1 },
        { "static", D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT, 0, 1 },
        { "discard", STREAMING, D3DPOOL_DEFAULT, D3DLOCK_DISCARD, 1 },
        { "broken promise", STREAMING, D3DPOOL_DEFAULT, D3DLOCK_NOOVERWRITE, 1 },
        { "settling", STREAMING, D3DPOOL_DEFAULT, 0, 1200 },
    };

    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        IDirect3DVertexBuffer8 *buffer;
        DEVICE(t, CreateVertexBuffer, 6 * sizeof(struct flat_vertex), cases[i].usage, FLAT_FVF,
               cases[i].pool, &buffer);
        DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
        clear_target(t, 0);
        for (unsigned cell = 0; cell < 6; cell++) {
            put_cell(lock_vertices(t, buffer, cases[i].flags), cell, cell_color(cell));
            REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
            for (unsigned repeat = 0; repeat < cases[i].repeats; repeat++)
                DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2);
        }
        expect_cells(t, cases[i].name, 6);
    }
}

TEST(nooverwrite_inside_the_last_draw_reaches_it, TAG_PIXEL | TAG_OCTAVO)
{
    enum { QUAD = 6 * sizeof(struct flat_vertex) };
    static const DWORD flags[] = { D3DLOCK_NOOVERWRITE, D3DLOCK_DISCARD, 0 };
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, 2 * QUAD, D3DUSAGE_DYNAMIC, FLAT_FVF, D3DPOOL_DEFAULT, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
        struct flat_vertex *vertices = lock_vertices(t, buffer, D3DLOCK_DISCARD);
        put_cell(vertices, 0, cell_color(0));
        put_cell(vertices + 6, 1, 0);
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        clear_target(t, 0);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 4);

        REQUIRE_OK(t,
                   IDirect3DVertexBuffer8_Lock(buffer, QUAD, QUAD, (BYTE **)&vertices, flags[i]));
        put_cell(vertices, 1, cell_color(1));
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        expect_cells(t, ROW("flags %#lx", flags[i]), flags[i] == D3DLOCK_NOOVERWRITE ? 2 : 1);
    }
}

TEST(passes_over_one_dynamic_range_see_each_change, TAG_PIXEL)
{
    enum { THIRD = 300, SIZE = 3 * THIRD * sizeof(struct flat_vertex) };
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, SIZE, D3DUSAGE_DYNAMIC, FLAT_FVF, D3DPOOL_DEFAULT, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (unsigned round = 0; round < 2; round++) {
        struct flat_vertex *vertices = lock_vertices(t, buffer, D3DLOCK_DISCARD);
        memset(vertices, 0, SIZE);
        put_cell(vertices + THIRD, round, cell_color(round));
        put_cell(vertices + 2 * (size_t)THIRD, CELL_COUNT - 1, 0xffffff);
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));

        set_state(t, D3DRS_COLORWRITEENABLE, 0);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 3, THIRD - 1);
        set_state(t, D3DRS_COLORWRITEENABLE, 0xf);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, THIRD, THIRD / 3);
    }
    expect_cells(t, "", 2);
}

/* Each draw takes all that has been appended so far, and only the newest cell is not yet drawn. */
TEST(draws_of_a_growing_range_see_each_addition, TAG_PIXEL)
{
    enum { STEP = 90, STEP_BYTES = STEP * sizeof(struct flat_vertex) };
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, CELL_COUNT * STEP_BYTES, D3DUSAGE_DYNAMIC, FLAT_FVF,
           D3DPOOL_DEFAULT, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    set_state(t, D3DRS_ZFUNC, D3DCMP_LESS);
    for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
        struct flat_vertex *vertices;
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, cell * STEP_BYTES, STEP_BYTES,
                                                  (BYTE **)&vertices, D3DLOCK_NOOVERWRITE));
        memset(vertices, 0, STEP_BYTES);
        put_cell(vertices + STEP - 6, cell, cell_color(cell));
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        UINT skipped = cell > 40 ? 20 : 0;
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, skipped * STEP,
               (cell + 1 - skipped) * STEP / 3);
    }
    expect_cells(t, "", CELL_COUNT);
}

/* Each draw is of the whole buffer, which has first been drawn often enough to stay on the GPU. */
TEST(draws_of_a_whole_buffer_see_each_small_write, TAG_PIXEL)
{
    enum { STEP = 90, STEP_BYTES = STEP * sizeof(struct flat_vertex), STEPS = 4 * CELL_COUNT };
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, STEPS * STEP_BYTES, D3DUSAGE_DYNAMIC, FLAT_FVF, D3DPOOL_DEFAULT,
           &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    memset(lock_vertices(t, buffer, D3DLOCK_DISCARD), 0, (size_t)STEPS * STEP_BYTES);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    for (unsigned frame = 0; frame < 4; frame++) {
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, STEPS * STEP / 3);
        present(t);
    }
    clear_target(t, 0);
    for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
        struct flat_vertex *vertices;
        UINT step = (cell * 37 + 11) % CELL_COUNT; /* one of them is the very first */
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, step * STEP_BYTES, STEP_BYTES,
                                                  (BYTE **)&vertices, D3DLOCK_NOOVERWRITE));
        put_cell(vertices, cell, cell_color(cell));
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, STEPS * STEP / 3);
    }
    expect_cells(t, "", CELL_COUNT);
}

TEST(a_large_dynamic_mesh_follows_its_indices, TAG_PIXEL)
{
    enum { COUNT = 900 };
    IDirect3DVertexBuffer8 *buffer;
    WORD none[COUNT] = { 0 }, *indices;
    DEVICE(t, CreateVertexBuffer, 6 * sizeof(struct flat_vertex) * CELL_COUNT, D3DUSAGE_DYNAMIC,
           FLAT_FVF, D3DPOOL_DEFAULT, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    IDirect3DIndexBuffer8 *mesh = make_index_buffer(t, D3DFMT_INDEX16, none, sizeof none);
    DEVICE(t, SetIndices, mesh, 0);
    for (unsigned cells = 1; cells < CELL_COUNT; cells += 9) {
        REQUIRE_OK(t, IDirect3DIndexBuffer8_Lock(mesh, 0, 0, (BYTE **)&indices, 0));
        for (unsigned i = 0; i < 6 * cells; i++)
            indices[i] = (WORD)i;
        REQUIRE_OK(t, IDirect3DIndexBuffer8_Unlock(mesh));
        for (unsigned time = 0; time < 2; time++) {
            struct flat_vertex *vertices = lock_vertices(t, buffer, D3DLOCK_DISCARD);
            for (unsigned cell = 0; cell < CELL_COUNT; cell++)
                put_cell(vertices + 6 * (size_t)cell, cell, cell_color(cell));
            REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
            clear_target(t, 0);
            DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 6 * CELL_COUNT, 0, COUNT / 3);
            expect_cells(t, ROW("%u cells, time %u", cells, time), cells);
        }
    }
}

/* So many that they fill several runs of memory. Only the last of each cell has its colour. */
static void draw_sprites(struct fixture *t, IDirect3DVertexBuffer8 *buffer, unsigned cell)
{
    struct flat_vertex quad[6];
    for (unsigned left = 600; left--;) {
        put_cell(buffer ? lock_vertices(t, buffer, D3DLOCK_DISCARD) : quad, cell,
                 left ? 0xffffff : cell_color(cell));
        if (buffer) {
            REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
            DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2);
        } else {
            DEVICE(t, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof *quad);
        }
    }
}

TEST(a_run_of_sprites_keeps_its_place_among_other_calls, TAG_PIXEL)
{
    enum { CELLS = 12 };
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, 6 * sizeof(struct flat_vertex), D3DUSAGE_DYNAMIC, FLAT_FVF,
           D3DPOOL_DEFAULT, &buffer);
    IDirect3DVertexBuffer8 *sources[] = { own(t, buffer), NULL };
    DEVICE(t, SetVertexShader, FLAT_FVF);
    DEVICE(t, SetStreamSource, 0, buffer, sizeof(struct flat_vertex));
    for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
        clear_target(t, 0);
        draw_sprites(t, sources[i], CELLS);
        clear_target(t, 0);
        for (unsigned cell = 0; cell < CELLS; cell++) {
            draw_sprites(t, sources[i], cell);
            if (cell == 1)
                EXPECT_RGB(t, "read meanwhile", read_pixel(t, CELL + 1, 1), cell_color(1), 1);
        }
        set_state(t, D3DRS_COLORWRITEENABLE, 0);
        draw_sprites(t, sources[i], CELLS + 1);
        set_state(t, D3DRS_COLORWRITEENABLE, 0xf);
        expect_cells(t, sources[i] ? "from a buffer" : "from memory", CELLS);
    }
}

TEST(a_buffer_can_stay_locked_while_it_is_drawn, TAG_PIXEL | TAG_OCTAVO)
{
    IDirect3DVertexBuffer8 *buffer =
        make_vertex_buffer(t, (struct flat_vertex[6]){ 0 }, 6 * sizeof(struct flat_vertex));
    struct flat_vertex *vertices = lock_vertices(t, buffer, 0);
    DEVICE(t, SetVertexShader, FLAT_FVF);
    DEVICE(t, SetStreamSource, 0, buffer, sizeof *vertices);
    for (unsigned cell = 0; cell < 3; cell++) {
        put_cell(vertices, cell, cell_color(cell));
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2);
    }
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    expect_cells(t, "locked", 3);
}

/* More rewrites than one batch has segments for. */
TEST(draws_keep_their_texels_when_the_texture_is_rewritten, TAG_PIXEL | TAG_X32)
{
    IDirect3DTexture8 *texture = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &(D3DCOLOR){ 0 });
    set_texture(t, 0, texture);
    for (unsigned i = 0; i < 2 * CELL_COUNT; i++) {
        D3DCOLOR color = i < CELL_COUNT ? 0xffffffff : cell_color(i % CELL_COUNT);
        fill_level(t, texture, 0, &color);
        draw_rect(t, cell_area(i % CELL_COUNT), 0.5F, 0xffffffff);
    }
    expect_cells(t, "rewritten", CELL_COUNT);
}

/* Enough draws to fill several windows of uniforms, and more than one batch. */
TEST(one_mesh_many_times_with_its_own_constants, TAG_PIXEL)
{
    static const float square[][3] = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, -1, 0 }, { 1, -1, 0 } };
    enum { DRAWS = 1000 * CELL_COUNT };
    const float side = 2.0F / CELLS_ACROSS;
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    DEVICE(t, SetStreamSource, 0, make_vertex_buffer(t, square, sizeof square), sizeof *square);
    for (unsigned i = 0; i < DRAWS; i++) {
        /* All but every thousandth lie behind the camera. */
        unsigned cell = i / 1000;
        RECT area = cell_area(cell);
        D3DCOLOR color = cell_color(cell);
        D3DMATRIX world = identity_matrix();
        world._11 = world._22 = side;
        world._41 = (float)area.left * side / CELL - 1;
        world._42 = 1 - (float)area.top * side / CELL;
        world._43 = i % 1000 == cell ? 0.5F : -1;
        D3DMATERIAL8 material = { .Emissive = { (float)(color >> 16 & 255) / 255,
                                                (float)(color >> 8 & 255) / 255,
                                                (float)(color & 255) / 255 } };
        DEVICE(t, SetTransform, D3DTS_WORLD, &world);
        DEVICE(t, SetMaterial, &material);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    }
    expect_cells(t, "instances", CELL_COUNT);
}

TEST(neighbouring_strips_are_not_joined, TAG_PIXEL)
{
    static const unsigned corners[] = { 1, 2, 0, 3 };
    struct flat_vertex vertices[8];
    for (unsigned i = 0; i < 8; i++)
        vertices[i] = cell_corner(i < 4 ? 0 : CELL_COUNT - 1, corners[i % 4], 0xffffff);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    DEVICE(t, SetVertexShader, FLAT_FVF);
    DEVICE(t, SetStreamSource, 0, make_vertex_buffer(t, vertices, sizeof vertices),
           sizeof *vertices);
    DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, 4, 2);
    EXPECT_EQ(t, "white pixels", count_pixels(read_target(t), 0xffffff, 0), 2 * CELL * CELL);
}

TEST(a_draw_samples_its_own_target_as_it_was_before, TAG_PIXEL | TAG_OCTAVO)
{
    IDirect3DTexture8 *texture;
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateTexture, TARGET_SIZE, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8,
           D3DPOOL_DEFAULT, &texture);
    own(t, texture);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(texture, 0, &surface));
    DEVICE(t, SetRenderTarget, own(t, surface), NULL);
    clear_target(t, 0x100000);
    set_texture(t, 0, texture);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_ADD);
    for (int i = 0; i < 3; i++)
        draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0.5F, 0x102000);
    EXPECT_RGB(t, "three additions", read_center_pixel(t), 0x406000, 1);
}

/* Vulkan promises 4000 samplers. */
TEST(more_samplers_than_a_gpu_has, TAG_PIXEL)
{
    set_texture(t, 0, make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &(D3DCOLOR){ 0xffffffff }));
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    for (unsigned i = 0; i < 5000; i++) {
        set_stage_float(t, 0, D3DTSS_MIPMAPLODBIAS, (float)(i % 1000) / 64 - 8);
        set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_WRAP + i / 1000 % 3);
        set_stage(t, 0, D3DTSS_ADDRESSV, D3DTADDRESS_WRAP + i / 3000);
        draw_rect(t, cell_area(i % CELL_COUNT), 0.5F, cell_color(i % CELL_COUNT));
    }
    expect_cells(t, "samplers", CELL_COUNT);
}

/* Each look is read back before, while and after its pipeline compiles. */
TEST(new_looks_draw_while_they_compile, .acting = "compile=30|old,compile=30")
{
    static const struct {
        D3DTEXTUREOP operation;
        BOOL blend;
        D3DCOLOR rgb;
    } looks[] = {
        { D3DTOP_SELECTARG1, FALSE, 0x804020 },
        { D3DTOP_ADD, FALSE, 0xc08060 },
        { D3DTOP_SUBTRACT, TRUE, 0x501010 },
        { D3DTOP_MODULATE, TRUE, 0x302018 },
    };
    const struct flat_vertex point = { 32, 32, 0.5F, 1, 0x404040 };
    set_state(t, D3DRS_TEXTUREFACTOR, 0x804020);
    set_state(t, D3DRS_DESTBLEND, D3DBLEND_ONE);
    set_state_float(t, D3DRS_POINTSIZE, 8);
    set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_TFACTOR);
    for (unsigned frame = 0; frame < 6 * ARRAY_SIZE(looks); frame++) {
        unsigned look = frame / 2 % ARRAY_SIZE(looks);
        clear_target(t, 0x101010);
        set_stage(t, 0, D3DTSS_COLOROP, looks[look].operation);
        set_state(t, D3DRS_ALPHABLENDENABLE, looks[look].blend);
        DEVICE(t, SetVertexShader, FLAT_FVF);
        if (frame % 2)
            draw_vertices(t, D3DPT_POINTLIST, 1, &point, sizeof point);
        else
            draw_rect(t, (RECT){ 28, 28, 36, 36 }, 0.5F, point.color);
        EXPECT_EQ(t, ROW("frame %u", frame), count_pixels(read_target(t), looks[look].rgb, 1), 64);
        Sleep(frame % 8 == 7 ? 200 : 0);
    }
}

/* Each draw's corners lie at both ends of a large buffer, and are overwritten for the next. */
TEST(indices_far_apart_in_a_dynamic_buffer, TAG_PIXEL)
{
    enum { LAST = 9999 };
    static const struct {
        D3DPRIMITIVETYPE type;
        WORD indices[6];
    } cases[] = {
        { D3DPT_TRIANGLELIST, { 0, 1, LAST - 1, 0, LAST - 1, LAST } },
        { D3DPT_TRIANGLESTRIP, { 0, 1, LAST, LAST - 1 } },
        { D3DPT_TRIANGLEFAN, { 0, 1, LAST - 1, LAST } },
    };
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, (LAST + 2) * sizeof(struct flat_vertex), D3DUSAGE_DYNAMIC,
           FLAT_FVF, D3DPOOL_DEFAULT, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct flat_vertex));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    clear_target(t, 0);
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        struct flat_vertex *vertices = lock_vertices(t, buffer, D3DLOCK_DISCARD) + 1;
        for (unsigned corner = 0; corner < 4; corner++)
            vertices[corner < 2 ? corner : LAST - 3 + corner] =
                cell_corner(i, corner, cell_color(i));
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        DEVICE(t, SetIndices,
               make_index_buffer(t, D3DFMT_INDEX16, cases[i].indices, sizeof cases[i].indices), 1);
        DEVICE(t, DrawIndexedPrimitive, cases[i].type, 0, LAST + 1, 0, 2);
    }
    expect_cells(t, "", ARRAY_SIZE(cases));
}

TEST(flat_strips_in_wireframe_take_each_first_colour, TAG_PIXEL | TAG_OCTAVO)
{
    static const WORD indices[] = { 0, 1, 2, 3, 4, 5, 6 };
    struct flat_vertex vertices[ARRAY_SIZE(indices)];
    for (int i = 0; i < (int)ARRAY_SIZE(vertices); i++)
        vertices[i] =
            (struct flat_vertex){ (float)(4 + 8 * i), i & 1 ? 40 : 8, 0.5F, 1, cell_color(i) };
    set_state(t, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    set_state(t, D3DRS_FILLMODE, D3DFILL_WIREFRAME);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    DEVICE(t, SetVertexShader, FLAT_FVF);
    DEVICE(t, DrawIndexedPrimitiveUP, D3DPT_TRIANGLESTRIP, 0, ARRAY_SIZE(vertices),
           ARRAY_SIZE(indices) - 2, indices, D3DFMT_INDEX16, vertices, sizeof *vertices);
    /* The edge from a triangle's first corner to its last is its alone. */
    struct picture picture = read_target(t);
    for (int i = 0; i < (int)ARRAY_SIZE(indices) - 2; i++)
        EXPECT_RGB(t, ROW("triangle %d", i), pixel_at(picture, 12 + 8 * i, i & 1 ? 40 : 8),
                   cell_color(i) & 0xffffff, 0);
}
