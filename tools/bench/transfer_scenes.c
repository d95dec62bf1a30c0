/* Locks, copies and read-backs that a layer may serve by a slow path. */
#include "bench.h"

#include <string.h>

enum { QUAD_BYTES = 6 * sizeof(struct flat_vertex), LAST_QUAD = STREAM_BYTES / QUAD_BYTES - 1 };
enum { SCATTERED_DRAWS = 300, GLYPH_SIZE = 16, ATLAS_SIZE = 1024 };

static IDirect3DIndexBuffer8 *indices;
static IDirect3DVertexBuffer8 *level;
static IDirect3DTexture8 *atlas, *source;
static IDirect3DSurface8 *atlas_surface, *glyph, *desktop, *back_buffer, *depth;

/* Each draw has a quad of its own, and the last one. */
static unsigned scattered_index(unsigned position)
{
    return 6 * (position / 6 % 2 ? LAST_QUAD : position / 12) + position % 6;
}

static void prepare_scatter(void)
{
    indices = make_indices(SCATTERED_DRAWS * 12, scattered_index);
}

static void write_quad(unsigned quad, unsigned frame, DWORD flags)
{
    struct flat_vertex *vertices;
    CHECK(IDirect3DVertexBuffer8_Lock(stream, quad * QUAD_BYTES, QUAD_BYTES, (BYTE **)&vertices,
                                      flags));
    put_small_quad(vertices, quad, frame);
    CHECK(IDirect3DVertexBuffer8_Unlock(stream));
}

/* A vertex pool: a quad is added to a large dynamic buffer, and drawn with one far away in it. */
static void scene_scatter(unsigned frame)
{
    write_quad(LAST_QUAD, frame, D3DLOCK_DISCARD);
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, stream, sizeof(struct flat_vertex));
    DEV(SetIndices, indices, 0);
    for (unsigned i = 0; i < SCATTERED_DRAWS; i++) {
        write_quad(i, frame, D3DLOCK_NOOVERWRITE);
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 6 * (LAST_QUAD + 1), 12 * i, 4);
    }
}

static void prepare_glyphs(void)
{
    D3DLOCKED_RECT rect;
    atlas = make_texture(0, ATLAS_SIZE, 1, D3DFMT_A8R8G8B8);
    CHECK(IDirect3DTexture8_GetSurfaceLevel(atlas, 0, &atlas_surface));
    DEV(CreateImageSurface, GLYPH_SIZE, GLYPH_SIZE, D3DFMT_A8R8G8B8, &glyph);
    CHECK(IDirect3DSurface8_LockRect(glyph, &rect, NULL, 0));
    memset(rect.pBits, 0xff, GLYPH_SIZE * (size_t)rect.Pitch);
    CHECK(IDirect3DSurface8_UnlockRect(glyph));
}

/* A glyph cache: a small picture is copied into a large managed texture, which is used at once. */
static void scene_glyphs(unsigned frame)
{
    static const RECT whole = { 0, 0, GLYPH_SIZE, GLYPH_SIZE };
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)atlas);
    for (unsigned i = 0; i < 20; i++) {
        POINT cell = { (LONG)i * 3 * GLYPH_SIZE, GLYPH_SIZE };
        DEV(CopyRects, glyph, &whole, 1, atlas_surface, &cell);
        draw_small_quad(i, frame);
    }
}

static void prepare_update(void)
{
    DEV(CreateTexture, ATLAS_SIZE, ATLAS_SIZE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &source);
    DEV(CreateTexture, ATLAS_SIZE, ATLAS_SIZE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &atlas);
}

/* The same by way of a copy in system memory. */
static void scene_update(unsigned frame)
{
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)atlas);
    for (LONG i = 0; i < 20; i++) {
        RECT cell = { i * 3 * GLYPH_SIZE, 0, (i * 3 + 1) * GLYPH_SIZE, GLYPH_SIZE };
        D3DLOCKED_RECT rect;
        CHECK(IDirect3DTexture8_LockRect(source, 0, &rect, &cell, 0));
        memset(rect.pBits, (int)frame, 4 * (size_t)GLYPH_SIZE);
        CHECK(IDirect3DTexture8_UnlockRect(source, 0));
        DEV(UpdateTexture, (IDirect3DBaseTexture8 *)source, (IDirect3DBaseTexture8 *)atlas);
        draw_small_quad(i, frame);
    }
}

static void prepare_dents(void)
{
    DEV(CreateVertexBuffer, STREAM_BYTES, D3DUSAGE_WRITEONLY, FLAT_FVF, D3DPOOL_MANAGED, &level);
}

/* A large static mesh is changed a little between its draws. */
static void scene_dents(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, level, sizeof(struct flat_vertex));
    for (unsigned i = 0; i < 20; i++) {
        BYTE *data;
        CHECK(IDirect3DVertexBuffer8_Lock(level, i * 50 * QUAD_BYTES, QUAD_BYTES, &data, 0));
        put_small_quad((struct flat_vertex *)data, i, frame);
        CHECK(IDirect3DVertexBuffer8_Unlock(level));
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2 * LAST_QUAD);
    }
}

static void prepare_held(void)
{
    BYTE *data;
    prepare_dents();
    CHECK(IDirect3DVertexBuffer8_Lock(level, 0, 0, &data, D3DLOCK_READONLY));
}

/* A game keeps its level locked, to test collisions with it. */
static void scene_held(unsigned frame)
{
    bind_texture(0, frame);
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, level, sizeof(struct flat_vertex));
    for (unsigned i = 0; i < 20; i++)
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2 * LAST_QUAD);
}

/* Characters that the game skins itself, each drawn once for each layer of its material. */
static void scene_layers(unsigned frame)
{
    enum { QUADS = 300 };
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, stream, sizeof(struct flat_vertex));
    for (unsigned i = 0; i < 30; i++) {
        BYTE *data;
        CHECK(IDirect3DVertexBuffer8_Lock(stream, 0, QUADS * QUAD_BYTES, &data, D3DLOCK_DISCARD));
        memset(data, 0, (size_t)QUADS * QUAD_BYTES);
        put_small_quad((struct flat_vertex *)data, i, frame);
        CHECK(IDirect3DVertexBuffer8_Unlock(stream));
        for (unsigned layer = 0; layer < 6; layer++) {
            bind_texture(0, layer);
            DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2 * QUADS);
        }
    }
}

static void prepare_decals(void)
{
    atlas = make_texture(0, ATLAS_SIZE, 0, D3DFMT_A8R8G8B8);
}

/* Marks that are painted onto the top level of a texture which has many. */
static void scene_decals(unsigned frame)
{
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)atlas);
    for (LONG i = 0; i < 20; i++) {
        RECT cell = { i * 3 * GLYPH_SIZE, 0, (i * 3 + 1) * GLYPH_SIZE, GLYPH_SIZE };
        D3DLOCKED_RECT rect;
        CHECK(IDirect3DTexture8_LockRect(atlas, 0, &rect, &cell, 0));
        memset(rect.pBits, (int)frame, 4 * (size_t)GLYPH_SIZE);
        CHECK(IDirect3DTexture8_UnlockRect(atlas, 0));
        draw_small_quad(i, frame);
    }
}

static void prepare_paint(void)
{
    DEV(GetRenderTarget, &back_buffer);
    DEV(GetDepthStencilSurface, &depth);
    DEV(CreateRenderTarget, WIDTH, HEIGHT, D3DFMT_X8R8G8B8, 0, TRUE, &atlas_surface);
}

/* Text that the CPU puts over a scene, with a lock of the whole target for each line. */
static void scene_paint(unsigned frame)
{
    DEV(SetRenderTarget, atlas_surface, NULL);
    draw_small_quad(0, frame);
    for (int line = 0; line < 4; line++) {
        D3DLOCKED_RECT rect;
        CHECK(IDirect3DSurface8_LockRect(atlas_surface, &rect, NULL, 0));
        memset((char *)rect.pBits + line * rect.Pitch, (int)frame, rect.Pitch);
        CHECK(IDirect3DSurface8_UnlockRect(atlas_surface));
    }
    DEV(SetRenderTarget, back_buffer, depth);
    DEV(CopyRects, atlas_surface, NULL, 0, back_buffer, NULL);
}

static void prepare_front(void)
{
    DEV(CreateImageSurface, GetSystemMetrics(SM_CXSCREEN), GetSystemMetrics(SM_CYSCREEN),
        D3DFMT_A8R8G8B8, &desktop);
}

static void scene_front(unsigned frame)
{
    draw_small_quad(0, frame);
    DEV(GetFrontBuffer, desktop);
}

static void prepare_feedback(void)
{
    DEV(GetRenderTarget, &back_buffer);
    DEV(GetDepthStencilSurface, &depth);
    DEV(CreateTexture, 256, 256, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
        &atlas);
    CHECK(IDirect3DTexture8_GetSurfaceLevel(atlas, 0, &atlas_surface));
}

/* Blurs and trails: a draw samples the target that it draws to. */
static void scene_feedback(unsigned frame)
{
    DEV(SetRenderTarget, atlas_surface, NULL);
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)atlas);
    for (unsigned i = 0; i < 8; i++)
        draw_small_quad(i, frame);
    DEV(SetRenderTarget, back_buffer, depth);
    draw_small_quad(0, frame);
}

const struct scene transfer_scenes[] = {
    { "scatter", .draw = scene_scatter, .prepare = prepare_scatter },
    { "glyphs", .draw = scene_glyphs, .prepare = prepare_glyphs },
    { "update", .draw = scene_update, .prepare = prepare_update },
    { "dents", .draw = scene_dents, .prepare = prepare_dents },
    { "held", .draw = scene_held, .prepare = prepare_held },
    { "layers", .draw = scene_layers },
    { "decals", .draw = scene_decals, .prepare = prepare_decals },
    { "paint", .draw = scene_paint, .prepare = prepare_paint },
    { "front", .draw = scene_front, .prepare = prepare_front },
    { "feedback", .draw = scene_feedback, .prepare = prepare_feedback },
    { NULL },
};
