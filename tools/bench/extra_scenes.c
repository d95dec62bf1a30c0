/* What the core scenes miss. These have their own geometric mean. */
#include "bench.h"

#include <math.h>
#include <string.h>

enum { GRID = 128, GRID_VERTICES = GRID * GRID, GRID_TRIANGLES = 2 * (GRID - 1) * (GRID - 1) };
enum { LOOKS = 64, TARGETS = 8, TARGET_SIZE = 64, PALETTES = 16 };

static IDirect3DVertexBuffer8 *grid, *processed;
static IDirect3DIndexBuffer8 *grid_indices;
static DWORD look_blocks[LOOKS], saved_state;
static IDirect3DTexture8 *targets[TARGETS], *indexed[4];
static IDirect3DSurface8 *target_surfaces[TARGETS], *back_buffer, *depth_buffer, *probe;
static HANDLE loader_may_start, loader_is_done;

static void draw_tile(IDirect3DTexture8 *texture, unsigned tile)
{
    struct flat_vertex quad[6];
    unsigned column = tile % 16, row = tile / 16;
    put_quad(quad, (float)(column * 40) - .5f, (float)(row * 40) - .5f, 32, 32, 0xffffffff);
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)texture);
    DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
}

/* A patch of rolling ground. */
static void make_grid(DWORD usage, D3DPOOL pool)
{
    static const D3DMATERIAL8 white = { .Diffuse = { 1, 1, 1, 1 }, .Ambient = { 1, 1, 1, 1 } };
    struct mesh_vertex *vertex;
    WORD *index;

    DEV(CreateVertexBuffer, GRID_VERTICES * sizeof *vertex, usage, MESH_FVF, pool, &grid);
    DEV(CreateIndexBuffer, GRID_TRIANGLES * 3 * sizeof *index, D3DUSAGE_WRITEONLY, D3DFMT_INDEX16,
        D3DPOOL_MANAGED, &grid_indices);
    CHECK(IDirect3DVertexBuffer8_Lock(grid, 0, 0, (BYTE **)&vertex, 0));
    CHECK(IDirect3DIndexBuffer8_Lock(grid_indices, 0, 0, (BYTE **)&index, 0));
    for (int y = 0; y < GRID; y++)
        for (int x = 0; x < GRID; x++) {
            float u = (float)x / GRID, v = (float)y / GRID, angle = .5f * cosf(12 * u);
            *vertex++ = (struct mesh_vertex){ 2 * u - 1,   2 * v - 1, .1f * sinf(12 * u),
                                              sinf(angle), 0,         -cosf(angle),
                                              u,           v };
            int at = y * GRID + x,
                corners[] = { at, at + GRID, at + 1, at + 1, at + GRID, at + GRID + 1 };
            for (size_t i = 0; x < GRID - 1 && y < GRID - 1 && i < ARRAY_SIZE(corners); i++)
                *index++ = (WORD)corners[i];
        }
    CHECK(IDirect3DVertexBuffer8_Unlock(grid));
    CHECK(IDirect3DIndexBuffer8_Unlock(grid_indices));
    DEV(SetMaterial, &white);
}

static void place_grid(unsigned patch, unsigned frame)
{
    D3DVECTOR p = place(patch + 1, frame);
    D3DMATRIX world = { { { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, p.x, p.y, p.z, 1 } } };
    DEV(SetTransform, D3DTS_WORLD, &world);
    DEV(SetVertexShader, MESH_FVF);
    DEV(SetStreamSource, 0, grid, sizeof(struct mesh_vertex));
}

static void prepare_large(void)
{
    make_grid(D3DUSAGE_WRITEONLY, D3DPOOL_MANAGED);
}

/* Half a million triangles in a few draws. */
static void scene_large(unsigned frame)
{
    DEV(SetIndices, grid_indices, 0);
    for (unsigned i = 0; i < 16; i++) {
        place_grid(i, frame);
        bind_texture(0, i);
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, GRID_VERTICES, 0, GRID_TRIANGLES);
    }
}

static void prepare_process(void)
{
    make_grid(D3DUSAGE_SOFTWAREPROCESSING, D3DPOOL_SYSTEMMEM);
    DEV(CreateVertexBuffer, GRID_VERTICES * sizeof(struct flat_vertex), D3DUSAGE_DONOTCLIP,
        FLAT_FVF, D3DPOOL_SYSTEMMEM, &processed);
}

/* Transforms and lights four patches, and draws the first rows of each. */
static void scene_process(unsigned frame)
{
    enum { ROWS = 16 };
    DEV(SetRenderState, D3DRS_CLIPPING, FALSE);
    DEV(SetIndices, grid_indices, 0);
    for (unsigned i = 0; i < 4; i++) {
        DEV(SetRenderState, D3DRS_SOFTWAREVERTEXPROCESSING, TRUE);
        place_grid(i, frame);
        DEV(ProcessVertices, 0, 0, GRID_VERTICES, processed, 0);
        DEV(SetRenderState, D3DRS_SOFTWAREVERTEXPROCESSING, FALSE);
        DEV(SetVertexShader, FLAT_FVF);
        DEV(SetStreamSource, 0, processed, sizeof(struct flat_vertex));
        DEV(SetIndices, grid_indices, 0);
        bind_texture(0, i);
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, (ROWS + 1) * GRID, 0,
            ROWS * 2 * (GRID - 1));
    }
}

static void prepare_blocks(void)
{
    for (unsigned look = 0; look < LOOKS; look++) {
        DEV(BeginStateBlock);
        set_look(look);
        DEV(EndStateBlock, &look_blocks[look]);
    }
    DEV(CreateStateBlock, D3DSBT_ALL, &saved_state);
}

/* A block for each material, and now and then an overlay that saves and restores everything. */
static void scene_blocks(unsigned frame)
{
    for (unsigned i = 0; i < 2000; i++) {
        DEV(ApplyStateBlock, look_blocks[scramble(i / 4) % LOOKS]);
        draw_lit_object(i, frame);
        if (i % 100 == 0) {
            DEV(CaptureStateBlock, saved_state);
            DEV(ApplyStateBlock, look_blocks[0]);
            draw_tile(streamed[0], i / 100);
            DEV(ApplyStateBlock, saved_state);
        }
    }
}

static void prepare_targets(void)
{
    DEV(GetRenderTarget, &back_buffer);
    DEV(GetDepthStencilSurface, &depth_buffer);
    DEV(CreateImageSurface, TARGET_SIZE, TARGET_SIZE, D3DFMT_A8R8G8B8, &probe);
    for (unsigned i = 0; i < TARGETS; i++) {
        DEV(CreateTexture, TARGET_SIZE, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8,
            D3DPOOL_DEFAULT, &targets[i]);
        CHECK(IDirect3DTexture8_GetSurfaceLevel(targets[i], 0, &target_surfaces[i]));
    }
}

static void draw_into_target(unsigned pass, unsigned frame)
{
    DEV(SetRenderTarget, target_surfaces[pass % TARGETS], NULL);
    DEV(Clear, 0, NULL, D3DCLEAR_TARGET, scramble(pass), 1, 0);
    for (unsigned i = 0; i < 16; i++)
        draw_lit_object(pass * 16 + i, frame);
    DEV(SetRenderTarget, back_buffer, depth_buffer);
}

/* Shadows and impostors: each is drawn into a texture, and used at once. */
static void scene_targets(unsigned frame)
{
    for (unsigned pass = 0; pass < 64; pass++) {
        draw_into_target(pass, frame);
        draw_tile(targets[pass % TARGETS], pass);
    }
}

/* Picking and lens flares: what was just drawn decides what is drawn next. */
static void scene_readback(unsigned frame)
{
    for (unsigned pass = 0; pass < 4; pass++) {
        D3DLOCKED_RECT rect;
        struct flat_vertex quad[6];

        draw_into_target(pass, frame);
        DEV(CopyRects, target_surfaces[pass], NULL, 0, probe, NULL);
        CHECK(IDirect3DSurface8_LockRect(probe, &rect, NULL, D3DLOCK_READONLY));
        put_quad(quad, (float)(pass * 100) - .5f, 99.5f, 64, 64, *(const D3DCOLOR *)rect.pBits);
        CHECK(IDirect3DSurface8_UnlockRect(probe));
        DEV(SetVertexShader, FLAT_FVF);
        DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
        for (unsigned i = 0; i < 200; i++)
            draw_lit_object(pass * 200 + i, frame);
    }
}

static void prepare_palettes(void)
{
    enum { SIZE = 256 };
    for (unsigned i = 0; i < ARRAY_SIZE(indexed); i++) {
        D3DLOCKED_RECT rect;
        DEV(CreateTexture, SIZE, SIZE, 1, 0, D3DFMT_P8, D3DPOOL_MANAGED, &indexed[i]);
        CHECK(IDirect3DTexture8_LockRect(indexed[i], 0, &rect, NULL, 0));
        for (unsigned y = 0; y < SIZE; y++)
            for (unsigned x = 0; x < SIZE; x++)
                ((BYTE *)rect.pBits)[y * rect.Pitch + x] = (BYTE)(x / 64 + y / 64 * 4 + i * 16);
        CHECK(IDirect3DTexture8_UnlockRect(indexed[i], 0));
    }
}

/* Colour cycling: every palette changes in every frame, and the same textures use them all. */
static void scene_palettes(unsigned frame)
{
    for (unsigned palette = 0; palette < PALETTES; palette++) {
        PALETTEENTRY entries[256];
        for (unsigned i = 0; i < ARRAY_SIZE(entries); i++) {
            unsigned color = scramble(palette * 256 + i + frame) | 0xff000000;
            memcpy(&entries[i], &color, sizeof color);
        }
        DEV(SetPaletteEntries, palette, entries);
    }
    for (unsigned i = 0; i < 192; i++) {
        DEV(SetCurrentTexturePalette, i % PALETTES);
        draw_tile(indexed[i / PALETTES % ARRAY_SIZE(indexed)], i);
    }
}

static DWORD WINAPI load_textures(void *unused)
{
    (void)unused;
    while (WaitForSingleObject(loader_may_start, INFINITE) == WAIT_OBJECT_0) {
        for (unsigned i = 0; i < 16; i++)
            IDirect3DTexture8_Release(make_texture(i, 16, 0, D3DFMT_A8R8G8B8));
        SetEvent(loader_is_done);
    }
    return 0;
}

static void prepare_threads(void)
{
    loader_may_start = CreateEventA(NULL, FALSE, FALSE, NULL);
    loader_is_done = CreateEventA(NULL, FALSE, FALSE, NULL);
    CloseHandle(CreateThread(NULL, 0, load_textures, NULL, 0, NULL));
}

/* The objects scene on a multithreaded device, while a second thread loads textures. */
static void scene_threads(unsigned frame)
{
    SetEvent(loader_may_start);
    for (unsigned i = 0; i < 3000; i++)
        draw_lit_object(i, frame);
    WaitForSingleObject(loader_is_done, INFINITE);
}

/* A little of a world and of an interface, under which the cost of a full-screen pass shows. */
static void scene_scenery(unsigned frame)
{
    for (unsigned i = 0; i < 300; i++)
        draw_lit_object(i, frame);
    DEV(SetRenderState, D3DRS_ZENABLE, FALSE);
    draw_tile(streamed[0], 0);
    DEV(SetRenderState, D3DRS_ZENABLE, TRUE);
}

const struct scene extra_scenes[] = {
    { "large", .draw = scene_large, .prepare = prepare_large },
    { "blocks", .draw = scene_blocks, .prepare = prepare_blocks },
    { "targets", .draw = scene_targets, .prepare = prepare_targets },
    { "process", .draw = scene_process, .prepare = prepare_process,
      .behavior = D3DCREATE_MIXED_VERTEXPROCESSING },
    { "readback", .draw = scene_readback, .prepare = prepare_targets },
    { "palettes", .draw = scene_palettes, .prepare = prepare_palettes },
    { "threads", .draw = scene_threads, .prepare = prepare_threads,
      .behavior = D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED },
    { "scenery", .draw = scene_scenery },
    { NULL },
};
