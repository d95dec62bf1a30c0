/* Objects that are made, rewritten or switched far more often than a layer may expect. */
#include "bench.h"

#include <string.h>

enum { QUAD_BYTES = 6 * sizeof(struct flat_vertex), STREAM_QUADS = STREAM_BYTES / QUAD_BYTES };

static IDirect3DTexture8 *picture;
static IDirect3DVolumeTexture8 *volume;
static IDirect3DSurface8 *back_buffer, *depth, *surface;
static IDirect3DVertexBuffer8 *pool;
static IDirect3DIndexBuffer8 *indices;

/* ---- Textures that are rewritten in every frame ---- */

static void rewrite_picture(unsigned frame, unsigned rows)
{
    D3DLOCKED_RECT rect;
    CHECK(IDirect3DTexture8_LockRect(picture, 0, &rect, NULL, 0));
    memset(rect.pBits, (int)frame, rows * (size_t)rect.Pitch);
    CHECK(IDirect3DTexture8_UnlockRect(picture, 0));
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)picture);
    draw_small_quad(0, frame);
}

static void scene_picture(unsigned frame)
{
    rewrite_picture(frame, HEIGHT);
}

static void scene_compressed(unsigned frame)
{
    rewrite_picture(frame, HEIGHT / 4);
}

static void make_picture(D3DFORMAT format)
{
    DEV(CreateTexture, WIDTH, HEIGHT, 1, 0, format, D3DPOOL_MANAGED, &picture);
}

static void prepare_video(void)
{
    DEV(CreateTexture, WIDTH, HEIGHT, 1, D3DUSAGE_DYNAMIC, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT,
        &picture);
}

static void prepare_film(void)
{
    make_picture(D3DFMT_YUY2);
}

static void prepare_bumps(void)
{
    make_picture(D3DFMT_L6V5U5);
}

static void prepare_compressed(void)
{
    make_picture(D3DFMT_DXT1);
}

static void prepare_smoke(void)
{
    DEV(CreateVolumeTexture, 32, 32, 64, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &volume);
}

static void scene_smoke(unsigned frame)
{
    D3DLOCKED_BOX box;
    CHECK(IDirect3DVolumeTexture8_LockBox(volume, 0, &box, NULL, 0));
    memset(box.pBits, (int)frame, 64 * (size_t)box.SlicePitch);
    CHECK(IDirect3DVolumeTexture8_UnlockBox(volume, 0));
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)volume);
    draw_small_quad(0, frame);
}

/* ---- Objects that last one draw ---- */

static void scene_labels(unsigned frame)
{
    for (unsigned i = 0; i < 30; i++) {
        IDirect3DTexture8 *label = make_texture(i, 16, 1, D3DFMT_A8R8G8B8);
        DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)label);
        draw_small_quad(i, frame);
        DEV(SetTexture, 0, NULL);
        IDirect3DTexture8_Release(label);
    }
}

static void scene_scraps(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    for (unsigned i = 0; i < 200; i++) {
        IDirect3DVertexBuffer8 *scrap;
        struct flat_vertex *quad;
        DEV(CreateVertexBuffer, QUAD_BYTES, D3DUSAGE_WRITEONLY, FLAT_FVF, D3DPOOL_MANAGED, &scrap);
        CHECK(IDirect3DVertexBuffer8_Lock(scrap, 0, 0, (BYTE **)&quad, 0));
        put_small_quad(quad, i, frame);
        CHECK(IDirect3DVertexBuffer8_Unlock(scrap));
        DEV(SetStreamSource, 0, scrap, sizeof *quad);
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2);
        IDirect3DVertexBuffer8_Release(scrap);
    }
}

static void scene_snapshots(unsigned frame)
{
    for (unsigned i = 0; i < 50; i++) {
        DWORD block;
        DEV(CreateStateBlock, D3DSBT_ALL, &block);
        draw_small_quad(i, frame);
        DEV(ApplyStateBlock, block);
        DEV(DeleteStateBlock, block);
    }
}

/* ---- Large buffers ---- */

static void make_pool(DWORD usage, D3DPOOL where)
{
    BYTE *data;
    DEV(CreateVertexBuffer, STREAM_BYTES, usage, FLAT_FVF, where, &pool);
    CHECK(IDirect3DVertexBuffer8_Lock(pool, 0, 0, &data, 0));
    for (unsigned i = 0; i < STREAM_QUADS; i++)
        put_small_quad((struct flat_vertex *)data + 6 * i, i, 0);
    CHECK(IDirect3DVertexBuffer8_Unlock(pool));
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, pool, sizeof(struct flat_vertex));
}

static void prepare_system(void)
{
    make_pool(0, D3DPOOL_SYSTEMMEM);
}

static void prepare_dynamic(void)
{
    make_pool(D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT);
}

static void prepare_managed(void)
{
    make_pool(D3DUSAGE_WRITEONLY, D3DPOOL_MANAGED);
}

static void scene_whole_pool(unsigned frame)
{
    bind_texture(0, frame);
    for (unsigned i = 0; i < 20; i++)
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2 * STREAM_QUADS);
}

static void touch_pool(unsigned quad, unsigned frame, DWORD flags)
{
    struct flat_vertex *vertices;
    CHECK(IDirect3DVertexBuffer8_Lock(pool, 0, 0, (BYTE **)&vertices, flags));
    put_small_quad(vertices + 6 * quad, quad, frame);
    CHECK(IDirect3DVertexBuffer8_Unlock(pool));
}

/* Every lock is of all of the buffer, for the sake of one quad. */
static void scene_greedy(unsigned frame)
{
    for (unsigned i = 0; i < 300; i++) {
        touch_pool(i, frame, i ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD);
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 6 * i, 2);
    }
}

/* The same, and all that has been written so far is drawn again. */
static void scene_growing(unsigned frame)
{
    for (unsigned i = 0; i < 100; i++) {
        struct flat_vertex *vertices;
        CHECK(IDirect3DVertexBuffer8_Lock(pool, 20 * i * QUAD_BYTES, 20 * QUAD_BYTES,
                                          (BYTE **)&vertices,
                                          i ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
        put_small_quad(vertices, i, frame);
        CHECK(IDirect3DVertexBuffer8_Unlock(pool));
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2 * 20 * (i + 1));
    }
}

static void scene_retouch(unsigned frame)
{
    touch_pool(frame % 100, frame, 0);
    scene_whole_pool(frame);
}

static void prepare_culled(void)
{
    prepare_managed();
    DEV(CreateIndexBuffer, 1 << 17, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, D3DFMT_INDEX16,
        D3DPOOL_DEFAULT, &indices);
    DEV(SetIndices, indices, 0);
}

/* A level whose visible triangles are listed anew for each material. */
static void scene_culled(unsigned frame)
{
    enum { COUNT = 600 };
    for (unsigned i = 0; i < 100; i++) {
        WORD *index;
        CHECK(IDirect3DIndexBuffer8_Lock(indices, i * COUNT * sizeof *index, COUNT * sizeof *index,
                                         (BYTE **)&index,
                                         i ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
        for (unsigned n = 0; n < COUNT; n++)
            index[n] = (WORD)(n * 30 + i);
        CHECK(IDirect3DIndexBuffer8_Unlock(indices));
        bind_texture(0, i + frame);
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 6 * STREAM_QUADS, i * COUNT, COUNT / 3);
    }
}

static void scene_hail(unsigned frame)
{
    DEV(SetRenderState, D3DRS_POINTSPRITEENABLE, TRUE);
    DEV(SetRenderState, D3DRS_POINTSIZE, bits(4));
    bind_texture(0, frame);
    for (unsigned i = 0; i < 10; i++)
        DEV(DrawPrimitive, D3DPT_POINTLIST, 0, 6 * STREAM_QUADS);
}

static void scene_askew(unsigned frame)
{
    DEV(SetStreamSource, 0, pool, sizeof(struct flat_vertex) + 2);
    bind_texture(0, frame);
    for (unsigned i = 0; i < 20; i++)
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, STREAM_QUADS);
}

/* ---- Targets ---- */

static void scene_panes(unsigned frame)
{
    for (DWORD i = 0; i < 200; i++) {
        DEV(SetViewport, (&(D3DVIEWPORT8){ i * 3, i * 2, 32, 32, 0, 1 }));
        DEV(Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 1, 0);
        draw_lit_object(i, frame);
    }
    DEV(SetViewport, (&(D3DVIEWPORT8){ 0, 0, WIDTH, HEIGHT, 0, 1 }));
}

static void prepare_stamps(void)
{
    DEV(GetRenderTarget, &back_buffer);
    DEV(GetDepthStencilSurface, &depth);
    DEV(CreateImageSurface, WIDTH, HEIGHT, D3DFMT_X8R8G8B8, &surface);
}

/* An interface that is copied to the back buffer, as DirectDraw would have had it. */
static void scene_stamps(unsigned frame)
{
    draw_small_quad(0, frame);
    for (LONG i = 0; i < 100; i++)
        DEV(CopyRects, surface, (&(RECT){ i, i, i + 32, i + 32 }), 1, back_buffer,
            (&(POINT){ 6 * i, 4 * i }));
}

static void prepare_haze(void)
{
    DEV(GetRenderTarget, &back_buffer);
    DEV(CreateTexture, WIDTH, HEIGHT, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT, &picture);
    CHECK(IDirect3DTexture8_GetSurfaceLevel(picture, 0, &surface));
}

/* What has been drawn is copied to a plain texture, and drawn again. */
static void scene_haze(unsigned frame)
{
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)picture);
    for (unsigned i = 0; i < 4; i++) {
        DEV(CopyRects, back_buffer, NULL, 0, surface, NULL);
        draw_small_quad(i, frame);
    }
}

/* ---- Vertex states ---- */

static void scene_planes(unsigned frame)
{
    DEV(SetRenderState, D3DRS_CLIPPLANEENABLE, 1);
    for (unsigned i = 0; i < 1000; i++) {
        DEV(SetClipPlane, 0, ((float[]){ 0, 1, 0, (float)i }));
        draw_lit_object(i, frame);
    }
}

static void scene_lamps(unsigned frame)
{
    for (unsigned i = 0; i < 1000; i++) {
        for (unsigned n = 2; n < 8; n++) {
            D3DLIGHT8 lamp = { D3DLIGHT_POINT,
                               { .1f, .1f, .1f, 1 },
                               .Position = place(i + n, frame),
                               .Range = 30,
                               .Attenuation0 = 1 };
            DEV(SetLight, n, &lamp);
            DEV(LightEnable, n, n < 2 + i % 7);
        }
        draw_lit_object(i, frame);
    }
}

static void move_bone(unsigned bone, D3DVECTOR to)
{
    D3DMATRIX world = { { { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, to.x, to.y, to.z, 1 } } };
    DEV(SetTransform, D3DTS_WORLDMATRIX(bone), &world);
}

static void prepare_bones(void)
{
    prepare_managed();
    DEV(SetRenderState, D3DRS_VERTEXBLEND, D3DVBF_1WEIGHTS);
    DEV(SetRenderState, D3DRS_INDEXEDVERTEXBLENDENABLE, TRUE);
    DEV(SetVertexShader, D3DFVF_XYZB2 | D3DFVF_LASTBETA_UBYTE4 | D3DFVF_TEX1);
    for (unsigned i = 0; i < 256; i++)
        move_bone(i, place(i, 0));
}

/* All 256 matrices have been set, and a few change for each part of a character. */
static void scene_bones(unsigned frame)
{
    for (unsigned i = 0; i < 300; i++) {
        for (unsigned bone = 0; bone < 8; bone++)
            move_bone(bone, place(i + bone, frame));
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 100);
    }
}

static void scene_fade(unsigned frame)
{
    D3DGAMMARAMP ramp;
    for (unsigned i = 0; i < 256; i++)
        ramp.red[i] = ramp.green[i] = ramp.blue[i] = (WORD)(i * (frame % 256));
    IDirect3DDevice8_SetGammaRamp(device, 0, &ramp);
    draw_small_quad(0, frame);
}

const struct scene churn_scenes[] = {
    { "video", .draw = scene_picture, .prepare = prepare_video },
    { "film", .draw = scene_picture, .prepare = prepare_film },
    { "bumps", .draw = scene_picture, .prepare = prepare_bumps },
    { "compressed", .draw = scene_compressed, .prepare = prepare_compressed },
    { "smoke", .draw = scene_smoke, .prepare = prepare_smoke },
    { "labels", .draw = scene_labels },
    { "scraps", .draw = scene_scraps },
    { "snapshots", .draw = scene_snapshots },
    { "system", .draw = scene_whole_pool, .prepare = prepare_system },
    { "idle", .draw = scene_whole_pool, .prepare = prepare_dynamic },
    { "greedy", .draw = scene_greedy, .prepare = prepare_dynamic },
    { "growing", .draw = scene_growing, .prepare = prepare_dynamic },
    { "retouch", .draw = scene_retouch, .prepare = prepare_managed },
    { "culled", .draw = scene_culled, .prepare = prepare_culled },
    { "hail", .draw = scene_hail, .prepare = prepare_managed },
    { "askew", .draw = scene_askew, .prepare = prepare_managed },
    { "panes", .draw = scene_panes },
    { "stamps", .draw = scene_stamps, .prepare = prepare_stamps },
    { "haze", .draw = scene_haze, .prepare = prepare_haze },
    { "planes", .draw = scene_planes },
    { "lamps", .draw = scene_lamps },
    { "bones", .draw = scene_bones, .prepare = prepare_bones,
      .behavior = D3DCREATE_SOFTWARE_VERTEXPROCESSING },
    { "fade", .draw = scene_fade },
    { NULL },
};
