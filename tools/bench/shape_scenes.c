/* Primitives and states that a layer may serve by a slow path. */
#include "bench.h"

enum { SHEET_WIDTH = 200, SHEET_HEIGHT = 150, SHEET_VERTICES = SHEET_WIDTH * SHEET_HEIGHT };
enum { ROW_INDICES = 2 * SHEET_WIDTH, SHEET_INDICES = ROW_INDICES * (SHEET_HEIGHT - 1) };

static IDirect3DVertexBuffer8 *sheet;
static IDirect3DIndexBuffer8 *indices;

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
    indices = make_indices(SHEET_INDICES, strip_index);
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

static void draw_rows(unsigned frame, unsigned rows)
{
    bind_sheet(frame);
    DEV(SetRenderState, D3DRS_CULLMODE, D3DCULL_NONE);
    for (unsigned row = 0; row < rows; row++)
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, row * SHEET_WIDTH, 2 * SHEET_WIDTH,
            row * ROW_INDICES, ROW_INDICES - 2);
}

static void scene_sheet(unsigned frame)
{
    draw_rows(frame, SHEET_HEIGHT - 1);
}

static void scene_wireframe(unsigned frame)
{
    DEV(SetRenderState, D3DRS_FILLMODE, D3DFILL_WIREFRAME);
    scene_sheet(frame);
}

static void scene_facets(unsigned frame)
{
    DEV(SetRenderState, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    scene_wireframe(frame);
}

static void scene_dots(unsigned frame)
{
    DEV(SetRenderState, D3DRS_FILLMODE, D3DFILL_POINT);
    scene_sheet(frame);
}

static void scene_wrap(unsigned frame)
{
    DEV(SetRenderState, D3DRS_WRAP0, D3DWRAP_U);
    scene_sheet(frame);
}

static void scene_unsmoothed(unsigned frame)
{
    static IDirect3DSurface8 *smooth, *back_buffer, *depth;
    if (!smooth) {
        DEV(CreateRenderTarget, WIDTH, HEIGHT, D3DFMT_X8R8G8B8, D3DMULTISAMPLE_4_SAMPLES, FALSE,
            &smooth);
        DEV(GetRenderTarget, &back_buffer);
        DEV(GetDepthStencilSurface, &depth);
    }
    DEV(SetRenderTarget, smooth, NULL);
    DEV(SetRenderState, D3DRS_MULTISAMPLEANTIALIAS, FALSE);
    scene_sheet(frame);
    DEV(SetRenderTarget, back_buffer, depth);
}

static void enable_lights(unsigned count)
{
    for (unsigned i = 2; i < count; i++) {
        D3DLIGHT8 lamp = { D3DLIGHT_POINT,
                           { .1f, .1f, .1f, 1 },
                           .Position = { (float)i - 6, 0, 8 },
                           .Range = 30,
                           .Attenuation0 = 1 };
        DEV(SetLight, i, &lamp);
        DEV(LightEnable, i, TRUE);
    }
}

static void prepare_lights(void)
{
    prepare_sheet();
    enable_lights(12);
}

static void prepare_crowd(void)
{
    prepare_sheet();
    enable_lights(40);
}

static void prepare_throng(void)
{
    prepare_sheet();
    enable_lights(130);
}

static void scene_throng(unsigned frame)
{
    draw_rows(frame, 8);
}

static void scene_dashes(unsigned frame)
{
    DEV(SetRenderState, D3DRS_LINEPATTERN, 0x0f0f0001);
    scene_lines(frame);
}

/* Outlines and trails, each a strip of its own. */
static void scene_trails(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    for (unsigned i = 0; i < 2000; i++) {
        struct flat_vertex corners[6];
        put_small_quad(corners, i, frame);
        DEV(DrawPrimitiveUP, D3DPT_LINESTRIP, 3 + i % 3, corners, sizeof *corners);
    }
}

static void scene_stipple(unsigned frame)
{
    DEV(SetRenderState, D3DRS_LINEPATTERN, 0x0f0f0001);
    scene_trails(frame);
}

static void scene_fans(unsigned frame)
{
    bind_sheet(frame);
    for (unsigned i = 0; i < 3000; i++)
        DEV(DrawPrimitive, D3DPT_TRIANGLEFAN, i * 8, 6);
}

static void scene_disc(unsigned frame)
{
    bind_sheet(frame);
    for (unsigned i = 0; i < 10; i++)
        DEV(DrawPrimitive, D3DPT_TRIANGLEFAN, 0, SHEET_VERTICES - 2);
}

static void scene_patches(unsigned frame)
{
    static const float segments[] = { 8, 8, 8, 8 };
    bind_sheet(frame);
    for (unsigned i = 0; i < 50; i++) {
        D3DRECTPATCH_INFO patch = { 3 * i, 0, 4, 4, SHEET_WIDTH, D3DBASIS_BEZIER, D3DORDER_CUBIC };
        DEV(DrawRectPatch, 0, segments, &patch);
    }
}

static void scene_status(unsigned frame)
{
    D3DCLIPSTATUS8 status;
    scene_sheet(frame);
    DEV(GetClipStatus, &status);
}

static void scene_npatches(unsigned frame)
{
    DEV(SetRenderState, D3DRS_PATCHSEGMENTS, bits(3));
    draw_rows(frame, 8);
}

/* Makes the surfaces on the first rows others in each frame. */
static void stir_sheet(unsigned frame)
{
    struct mesh_vertex *vertices;
    CHECK(IDirect3DVertexBuffer8_Lock(sheet, 0, 9 * SHEET_WIDTH * sizeof *vertices,
                                      (BYTE **)&vertices, 0));
    for (unsigned row = 0; row < 9; row++)
        for (unsigned x = 0; x < SHEET_WIDTH; x += 4)
            vertices[row * SHEET_WIDTH + x].z = 10 + (float)frame / 4096;
    CHECK(IDirect3DVertexBuffer8_Unlock(sheet));
}

static void scene_ripples(unsigned frame)
{
    stir_sheet(frame);
    scene_npatches(frame);
}

static void scene_waves(unsigned frame)
{
    stir_sheet(frame);
    scene_patches(frame);
}

const struct scene shape_scenes[] = {
    { "lines", .draw = scene_lines, .prepare = prepare_sheet },
    { "wireframe", .draw = scene_wireframe, .prepare = prepare_sheet },
    { "facets", .draw = scene_facets, .prepare = prepare_sheet },
    { "dots", .draw = scene_dots, .prepare = prepare_sheet },
    { "wrap", .draw = scene_wrap, .prepare = prepare_sheet },
    { "unsmoothed", .draw = scene_unsmoothed, .prepare = prepare_sheet },
    { "lights", .draw = scene_sheet, .prepare = prepare_lights,
      .behavior = D3DCREATE_SOFTWARE_VERTEXPROCESSING },
    { "dashes", .draw = scene_dashes, .prepare = prepare_sheet },
    { "trails", .draw = scene_trails },
    { "fans", .draw = scene_fans, .prepare = prepare_sheet },
    { "disc", .draw = scene_disc, .prepare = prepare_sheet },
    { "patches", .draw = scene_patches, .prepare = prepare_sheet },
    { "status", .draw = scene_status, .prepare = prepare_sheet,
      .behavior = D3DCREATE_SOFTWARE_VERTEXPROCESSING },
    { "crowd", .draw = scene_sheet, .prepare = prepare_crowd,
      .behavior = D3DCREATE_SOFTWARE_VERTEXPROCESSING },
    { "stipple", .draw = scene_stipple },
    { "npatches", .draw = scene_npatches, .prepare = prepare_sheet },
    { "ripples", .draw = scene_ripples, .prepare = prepare_sheet },
    { "waves", .draw = scene_waves, .prepare = prepare_sheet },
    { "throng", .draw = scene_throng, .prepare = prepare_throng,
      .behavior = D3DCREATE_SOFTWARE_VERTEXPROCESSING },
    { NULL },
};
