/* Ordinary patterns that a layer may serve by a slow path. */
#include "bench.h"

#include <string.h>

enum { SHEET_WIDTH = 200, SHEET_HEIGHT = 150, SHEET_VERTICES = SHEET_WIDTH * SHEET_HEIGHT };
enum { ROW_INDICES = 2 * SHEET_WIDTH, SHEET_INDICES = ROW_INDICES * (SHEET_HEIGHT - 1) };
enum { QUAD_BYTES = 6 * sizeof(struct flat_vertex), LAST_QUAD = STREAM_BYTES / QUAD_BYTES - 1 };
enum { SCATTERED_DRAWS = 300, GLYPH_SIZE = 16 };

static IDirect3DVertexBuffer8 *sheet;
static IDirect3DIndexBuffer8 *indices;
static IDirect3DTexture8 *atlas;
static IDirect3DSurface8 *atlas_surface, *glyph;

static void make_indices(unsigned count, unsigned (*index_at)(unsigned position))
{
    WORD *index;
    DEV(CreateIndexBuffer, count * sizeof *index, D3DUSAGE_WRITEONLY, D3DFMT_INDEX16,
        D3DPOOL_MANAGED, &indices);
    CHECK(IDirect3DIndexBuffer8_Lock(indices, 0, 0, (BYTE **)&index, 0));
    for (unsigned i = 0; i < count; i++)
        index[i] = (WORD)index_at(i);
    CHECK(IDirect3DIndexBuffer8_Unlock(indices));
}

static unsigned strip_index(unsigned position)
{
    return position / 2 + position % 2 * SHEET_WIDTH;
}

/* Lit vertices in a static buffer, with a strip for each row. */
static void prepare_sheet(void)
{
    struct mesh_vertex *vertex;
    DEV(CreateVertexBuffer, SHEET_VERTICES * sizeof *vertex, D3DUSAGE_WRITEONLY, MESH_FVF,
        D3DPOOL_MANAGED, &sheet);
    CHECK(IDirect3DVertexBuffer8_Lock(sheet, 0, 0, (BYTE **)&vertex, 0));
    for (int y = 0; y < SHEET_HEIGHT; y++)
        for (int x = 0; x < SHEET_WIDTH; x++)
            *vertex++ = (struct mesh_vertex){ (x - SHEET_WIDTH * .5f) * .06f,
                                              (y - SHEET_HEIGHT * .5f) * .06f,
                                              10,
                                              0,
                                              0,
                                              -1,
                                              x * .1f,
                                              y * .1f };
    CHECK(IDirect3DVertexBuffer8_Unlock(sheet));
    make_indices(SHEET_INDICES, strip_index);
}

static void bind_sheet(unsigned frame)
{
    static const D3DMATERIAL8 white = { .Diffuse = { 1, 1, 1, 1 } };
    bind_texture(0, frame);
    DEV(SetMaterial, &white);
    DEV(SetVertexShader, MESH_FVF);
    DEV(SetStreamSource, 0, sheet, sizeof(struct mesh_vertex));
    DEV(SetIndices, indices, 0);
}

/* Maps, rain, tracers and editors. */
static void scene_lines(unsigned frame)
{
    bind_sheet(frame);
    DEV(DrawIndexedPrimitive, D3DPT_LINELIST, 0, SHEET_VERTICES, 0, SHEET_INDICES / 2);
}

static void scene_wireframe(unsigned frame)
{
    bind_sheet(frame);
    DEV(SetRenderState, D3DRS_FILLMODE, D3DFILL_WIREFRAME);
    DEV(SetRenderState, D3DRS_CULLMODE, D3DCULL_NONE);
    for (unsigned row = 0; row < SHEET_HEIGHT - 1; row++)
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, row * SHEET_WIDTH, 2 * SHEET_WIDTH,
            row * ROW_INDICES, ROW_INDICES - 2);
}

/* Each draw has a quad of its own, and the last one. */
static unsigned scattered_index(unsigned position)
{
    return 6 * (position / 6 % 2 ? LAST_QUAD : position / 12) + position % 6;
}

static void prepare_scatter(void)
{
    make_indices(SCATTERED_DRAWS * 12, scattered_index);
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
    atlas = make_texture(0, 1024, 1, D3DFMT_A8R8G8B8);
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
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)atlas);
    for (unsigned i = 0; i < 20; i++) {
        POINT cell = { (LONG)i * 3 * GLYPH_SIZE, GLYPH_SIZE };
        struct flat_vertex quad[6];
        DEV(CopyRects, glyph, &whole, 1, atlas_surface, &cell);
        put_small_quad(quad, i, frame);
        DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
    }
}

const struct scene cliff_scenes[] = {
    { "lines", .draw = scene_lines, .prepare = prepare_sheet },
    { "wireframe", .draw = scene_wireframe, .prepare = prepare_sheet },
    { "scatter", .draw = scene_scatter, .prepare = prepare_scatter },
    { "glyphs", .draw = scene_glyphs, .prepare = prepare_glyphs },
    { NULL },
};
