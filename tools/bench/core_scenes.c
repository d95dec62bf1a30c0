/* The scenes behind the headline figures, one frame each. To change a call here is to change what
 * those figures mean: add a scene to extra_scenes.c instead. */
#include "bench.h"

#include <string.h>

/* Clear and Present alone: the floor under every other scene. */
static void scene_empty(unsigned frame)
{
    (void)frame;
}

static void scene_objects(unsigned frame)
{
    for (unsigned i = 0; i < 3000; i++)
        draw_lit_object(i, frame);
}

static void scene_states(unsigned frame)
{
    for (unsigned i = 0; i < 3000; i++) {
        set_look(scramble(i / 4) % 64);
        draw_lit_object(i, frame);
    }
}

static void scene_shaders(unsigned frame)
{
    static const float common[6][4] = { { 1.5f, 0, 0, 0 },       { 0, 2, 0, 0 },
                                        { 0, 0, 1.01f, -1.01f }, { 0, 0, 1, 0 },
                                        { -.3f, .5f, -.8f, 0 },  { .2f, .2f, .2f, 1 } };
    float bones[24][4] = { { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 1, 0 }, { 0, 0, 0, 1 } };

    DEV(SetVertexShader, vertex_shader);
    DEV(SetVertexShaderConstant, 0, common, ARRAY_SIZE(common));
    for (unsigned i = 0; i < 3000; i++) {
        D3DVECTOR p = place(i, frame);
        float tint[4] = { (float)(i & 7) / 16, 0, 0, 0 };
        bones[0][3] = p.x, bones[1][3] = p.y, bones[2][3] = p.z;
        DEV(SetVertexShaderConstant, 8, bones, ARRAY_SIZE(bones));
        DEV(SetPixelShader, pixel_shaders[i / 8 & 1]);
        DEV(SetPixelShaderConstant, 0, tint, 1);
        bind_texture(0, i / 3);
        draw_mesh(i);
    }
}

static void scene_tiny(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    for (unsigned i = 0; i < 10000; i++) {
        struct flat_vertex quad[6];
        put_small_quad(quad, i, frame);
        bind_texture(0, i / 16);
        DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
    }
}

static void scene_dynamic(unsigned frame)
{
    enum { QUAD = 6 * sizeof(struct flat_vertex) };
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, stream, sizeof(struct flat_vertex));
    for (unsigned i = 0; i < 6000; i++) {
        unsigned slot = i % (STREAM_BYTES / QUAD);
        BYTE *data;
        CHECK(IDirect3DVertexBuffer8_Lock(stream, slot * QUAD, QUAD, &data,
                                          slot ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
        put_small_quad((struct flat_vertex *)data, i, frame);
        CHECK(IDirect3DVertexBuffer8_Unlock(stream));
        bind_texture(0, i / 8);
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, slot * 6, 2);
    }
}

static void scene_relock(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    DEV(SetStreamSource, 0, small, sizeof(struct flat_vertex));
    for (unsigned i = 0; i < 200; i++) {
        BYTE *data;
        CHECK(IDirect3DVertexBuffer8_Lock(small, 0, 0, &data, 0));
        put_small_quad((struct flat_vertex *)data, i, frame);
        CHECK(IDirect3DVertexBuffer8_Unlock(small));
        bind_texture(0, i / 8);
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, 2);
    }
}

static void scene_sprites(unsigned frame)
{
    enum { BATCH = 200, BYTES = BATCH * sizeof(struct point_vertex) };
    DEV(SetRenderState, D3DRS_LIGHTING, FALSE);
    DEV(SetRenderState, D3DRS_POINTSPRITEENABLE, TRUE);
    DEV(SetRenderState, D3DRS_POINTSCALEENABLE, TRUE);
    DEV(SetRenderState, D3DRS_POINTSIZE, bits(.15f));
    DEV(SetRenderState, D3DRS_POINTSCALE_A, bits(0));
    DEV(SetRenderState, D3DRS_POINTSCALE_C, bits(1));
    DEV(SetVertexShader, D3DFVF_XYZ | D3DFVF_DIFFUSE);
    DEV(SetStreamSource, 0, stream, sizeof(struct point_vertex));
    for (unsigned batch = 0; batch < 100; batch++) {
        BYTE *data;
        CHECK(IDirect3DVertexBuffer8_Lock(stream, batch * BYTES, BYTES, &data,
                                          batch ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
        for (unsigned i = 0; i < BATCH; i++) {
            D3DVECTOR p = place(batch * BATCH + i, frame);
            ((struct point_vertex *)data)[i] = (struct point_vertex){ p.x, p.y, p.z, 0xffffffff };
        }
        CHECK(IDirect3DVertexBuffer8_Unlock(stream));
        bind_texture(0, batch);
        DEV(DrawPrimitive, D3DPT_POINTLIST, batch * BATCH, BATCH);
    }
}

/* Light maps and glyph caches: rewrite a part of a managed texture, draw with it, again and again.
 */
static void scene_uploads(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    for (unsigned i = 0; i < 128; i++) {
        IDirect3DTexture8 *texture = streamed[i % ARRAY_SIZE(streamed)];
        LONG x = i / 8 % 4 * 64, y = i / 32 * 64;
        RECT area = { x, y, x + 64, y + 64 };
        struct flat_vertex quad[6];
        D3DLOCKED_RECT rect;

        CHECK(IDirect3DTexture8_LockRect(texture, 0, &rect, &area, 0));
        for (int row = 0; row < 64; row++)
            memset((char *)rect.pBits + row * rect.Pitch, (int)(scramble(i) + frame),
                   i & 1 ? 128 : 256);
        CHECK(IDirect3DTexture8_UnlockRect(texture, 0));
        unsigned left = i % 16 * 40, top = i / 16 * 60;
        put_quad(quad, (float)left - .5f, (float)top - .5f, 32, 32, 0xffffffff);
        DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)texture);
        DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
    }
}

static void scene_fill(unsigned frame)
{
    DEV(SetVertexShader, FLAT_FVF);
    for (unsigned i = 0; i < 8; i++) {
        struct flat_vertex quad[6];
        put_quad(quad, -.5f, -.5f, WIDTH, HEIGHT, 0x80c0c0c0);
        set_look(1 | (i & 2) | (1 + i % 3) << 5);
        bind_texture(0, i + frame);
        DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
    }
}

/* Walking into new scenery: every frame brings two looks that were never drawn before. */
static void scene_hitch(unsigned frame)
{
    for (unsigned i = 0; i < 200; i++) {
        set_look((i < 2 ? frame * 2 + i : i % (frame * 2 + 1)) * 77 % 512);
        draw_lit_object(i, frame);
    }
}

const struct scene core_scenes[] = {
    { "objects", .draw = scene_objects },
    { "states", .draw = scene_states },
    { "shaders", .draw = scene_shaders },
    { "tiny", .draw = scene_tiny },
    { "dynamic", .draw = scene_dynamic },
    { "relock", .draw = scene_relock },
    { "sprites", .draw = scene_sprites },
    { "uploads", .draw = scene_uploads },
    { "fill", .draw = scene_fill },
    { "empty", .draw = scene_empty },
    { "hitch", .draw = scene_hitch, .warm_up = 1, .frames = 60 },
    { NULL },
};
