/* The textures, meshes and shaders that the scenes share, and the pieces that draw them. */
#include "bench.h"

#include <string.h>

IDirect3DTexture8 *streamed[8];
IDirect3DVertexBuffer8 *stream, *small;
DWORD vertex_shader, pixel_shaders[2];

static IDirect3DTexture8 *textures[TEXTURES];
static IDirect3DVertexBuffer8 *meshes[MESHES];
static IDirect3DIndexBuffer8 *mesh_indices;

unsigned scramble(unsigned x)
{
    x = (x ^ x >> 16) * 0x7feb352d;
    x = (x ^ x >> 15) * 0x846ca68b;
    return x ^ x >> 16;
}

DWORD bits(float value)
{
    DWORD word;
    memcpy(&word, &value, sizeof(word));
    return word;
}

IDirect3DTexture8 *make_texture(unsigned seed, UINT size, UINT levels, D3DFORMAT format)
{
    IDirect3DTexture8 *texture;
    DEV(CreateTexture, size, size, levels, 0, format, D3DPOOL_MANAGED, &texture);
    for (UINT level = 0; level < IDirect3DTexture8_GetLevelCount(texture); level++, size /= 2) {
        D3DLOCKED_RECT rect;
        CHECK(IDirect3DTexture8_LockRect(texture, level, &rect, NULL, 0));
        for (UINT y = 0; y < size; y++)
            for (UINT x = 0; x < size; x++) {
                char *row = (char *)rect.pBits + y * rect.Pitch;
                DWORD color = scramble(seed * 64 + x * 2 / size + y * 2 / size * 2) | 0xc0404040;
                if (format == D3DFMT_R5G6B5)
                    ((WORD *)row)[x] = (WORD)color;
                else
                    ((DWORD *)row)[x] = color;
            }
        CHECK(IDirect3DTexture8_UnlockRect(texture, level));
    }
    return texture;
}

static void make_meshes(void)
{
    static const WORD faces[24] = { 0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4,
                                    2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5 };
    static const float axes[6][3] = { { 1, 0, 0 },  { -1, 0, 0 }, { 0, 1, 0 },
                                      { 0, -1, 0 }, { 0, 0, 1 },  { 0, 0, -1 } };
    BYTE *data;

    DEV(CreateIndexBuffer, sizeof(faces), D3DUSAGE_WRITEONLY, D3DFMT_INDEX16, D3DPOOL_MANAGED,
        &mesh_indices);
    CHECK(IDirect3DIndexBuffer8_Lock(mesh_indices, 0, 0, &data, 0));
    memcpy(data, faces, sizeof(faces));
    CHECK(IDirect3DIndexBuffer8_Unlock(mesh_indices));

    for (int m = 0; m < MESHES; m++) {
        float r = 0.10f + 0.005f * m;
        DEV(CreateVertexBuffer, 6 * sizeof(struct mesh_vertex), D3DUSAGE_WRITEONLY, MESH_FVF,
            D3DPOOL_MANAGED, &meshes[m]);
        CHECK(IDirect3DVertexBuffer8_Lock(meshes[m], 0, 0, &data, 0));
        for (int v = 0; v < 6; v++) {
            const float *n = axes[v];
            ((struct mesh_vertex *)data)[v] =
                (struct mesh_vertex){ r * n[0], r * n[1], r * n[2],       n[0],
                                      n[1],     n[2],     n[0] / 2 + .5f, n[1] / 2 + .5f };
        }
        CHECK(IDirect3DVertexBuffer8_Unlock(meshes[m]));
    }
}

IDirect3DIndexBuffer8 *make_indices(unsigned count, unsigned (*index_at)(unsigned position))
{
    IDirect3DIndexBuffer8 *indices;
    WORD *index;
    DEV(CreateIndexBuffer, count * sizeof *index, D3DUSAGE_WRITEONLY, D3DFMT_INDEX16,
        D3DPOOL_MANAGED, &indices);
    CHECK(IDirect3DIndexBuffer8_Lock(indices, 0, 0, (BYTE **)&index, 0));
    for (unsigned i = 0; i < count; i++)
        index[i] = (WORD)index_at(i);
    CHECK(IDirect3DIndexBuffer8_Unlock(indices));
    return indices;
}

static void make_shaders(void)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(3, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(7, D3DVSDT_FLOAT2), D3DVSD_END() };
    /* clang-format off */
    static const DWORD lit[] = {
        0xfffe0101,
        0x14, 0x800f0000, 0x90e40000, 0xa0e40008, /* m4x4 r0, v0, c8   */
        0x14, 0xc00f0000, 0x80e40000, 0xa0e40000, /* m4x4 oPos, r0, c0 */
        0x08, 0x800f0001, 0x90e40003, 0xa0e40004, /* dp3 r1, v3, c4    */
        0x0b, 0xd00f0000, 0x80e40001, 0xa0e40005, /* max oD0, r1, c5   */
        0x01, 0xe00f0000, 0x90e40007,             /* mov oT0, v7       */
        0xffff};
    static const DWORD modulate[] = {
        0xffff0101,
        0x42, 0xb00f0000,                         /* tex t0         */
        0x05, 0x800f0000, 0xb0e40000, 0x90e40000, /* mul r0, t0, v0 */
        0xffff};
    static const DWORD tint[] = {
        0xffff0101,
        0x42, 0xb00f0000,                                     /* tex t0             */
        0x04, 0x800f0000, 0xb0e40000, 0x90e40000, 0xa0e40000, /* mad r0, t0, v0, c0 */
        0xffff};
    /* clang-format on */
    DEV(CreateVertexShader, declaration, lit, &vertex_shader, 0);
    DEV(CreatePixelShader, modulate, &pixel_shaders[0]);
    DEV(CreatePixelShader, tint, &pixel_shaders[1]);
}

void make_assets(void)
{
    static const D3DMATRIX projection = { { { 1.5f, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1.01f, 1, 0, 0,
                                              -1.01f, 0 } } };
    static const D3DLIGHT8 sun = { .Type = D3DLIGHT_DIRECTIONAL,
                                   .Diffuse = { 1, 1, .9f, 1 },
                                   .Direction = { .3f, -.5f, .8f } };
    static const D3DLIGHT8 lamp = { .Type = D3DLIGHT_POINT,
                                    .Diffuse = { .8f, .4f, .2f, 1 },
                                    .Position = { 0, 0, 6 },
                                    .Range = 30,
                                    .Attenuation0 = 1,
                                    .Attenuation1 = .1f };

    for (int i = 0; i < TEXTURES; i++)
        textures[i] = make_texture(i, 64, 0, D3DFMT_A8R8G8B8);
    for (unsigned i = 0; i < ARRAY_SIZE(streamed); i++)
        streamed[i] = make_texture(i, 256, 1, i & 1 ? D3DFMT_R5G6B5 : D3DFMT_A8R8G8B8);
    make_meshes();
    make_shaders();
    DEV(CreateVertexBuffer, STREAM_BYTES, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY | D3DUSAGE_POINTS,
        0, D3DPOOL_DEFAULT, &stream);
    DEV(CreateVertexBuffer, 6 * sizeof(struct flat_vertex), D3DUSAGE_WRITEONLY, FLAT_FVF,
        D3DPOOL_DEFAULT, &small);

    DEV(SetTransform, D3DTS_PROJECTION, &projection);
    DEV(SetLight, 0, &sun);
    DEV(SetLight, 1, &lamp);
    DEV(LightEnable, 0, TRUE);
    DEV(LightEnable, 1, TRUE);
    DEV(SetRenderState, D3DRS_AMBIENT, 0x303030);
    for (int stage = 0; stage < 2; stage++) {
        DEV(SetTextureStageState, stage, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
        DEV(SetTextureStageState, stage, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
        DEV(SetTextureStageState, stage, D3DTSS_MIPFILTER, D3DTEXF_POINT);
        DEV(SetTextureStageState, stage, D3DTSS_TEXCOORDINDEX, 0);
    }
}

void bind_texture(DWORD stage, unsigned index)
{
    DEV(SetTexture, stage, (IDirect3DBaseTexture8 *)textures[index % TEXTURES]);
}

D3DVECTOR place(unsigned object, unsigned frame)
{
    unsigned h = scramble(object);
    return (D3DVECTOR){ (float)((h + frame) & 1023) / 80 - 6.4f,
                        (float)(h >> 10 & 1023) / 107 - 4.8f, 10 + (float)(h >> 20) / 1024 };
}

void put_quad(struct flat_vertex *out, float x, float y, float w, float h, D3DCOLOR color)
{
    static const float corners[6][2] = {
        { 0, 0 }, { 1, 0 }, { 0, 1 }, { 0, 1 }, { 1, 0 }, { 1, 1 }
    };
    for (int i = 0; i < 6; i++)
        out[i] = (struct flat_vertex){ x + corners[i][0] * w, y + corners[i][1] * h, .5f, 1, color,
                                       corners[i][0],         corners[i][1] };
}

void put_small_quad(struct flat_vertex *out, unsigned object, unsigned frame)
{
    unsigned h = scramble(object);
    put_quad(out, (float)((h + frame) % (WIDTH - 6)) - .5f, (float)((h >> 12) % (HEIGHT - 6)) - .5f,
             6, 6, h | 0xff808080);
}

void draw_small_quad(unsigned object, unsigned frame)
{
    struct flat_vertex quad[6];
    put_small_quad(quad, object, frame);
    DEV(SetVertexShader, FLAT_FVF);
    DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof(quad[0]));
}

void draw_mesh(unsigned object)
{
    DEV(SetStreamSource, 0, meshes[object / 4 % MESHES], sizeof(struct mesh_vertex));
    DEV(SetIndices, mesh_indices, 0);
    DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 6, 0, 8);
}

void draw_lit_object(unsigned object, unsigned frame)
{
    D3DVECTOR p = place(object, frame);
    D3DMATRIX world = { { { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, p.x, p.y, p.z, 1 } } };
    D3DMATERIAL8 material = { .Diffuse = { 1, .6f + .1f * (object / 8 % 5), 1, .7f },
                              .Ambient = { 1, 1, 1, 1 } };
    DEV(SetTransform, D3DTS_WORLD, &world);
    DEV(SetMaterial, &material);
    bind_texture(0, object / 3);
    DEV(SetVertexShader, MESH_FVF);
    draw_mesh(object);
}

/* One of 512 looks. Like a game, it sets every state whether it changed or not. */
void set_look(unsigned look)
{
    static const DWORD first[] = { D3DTOP_MODULATE, D3DTOP_MODULATE2X, D3DTOP_ADD,
                                   D3DTOP_ADDSIGNED };
    static const DWORD second[] = { D3DTOP_DISABLE,           D3DTOP_MODULATE,   D3DTOP_ADD,
                                    D3DTOP_BLENDTEXTUREALPHA, D3DTOP_MODULATE2X, D3DTOP_ADDSMOOTH,
                                    D3DTOP_ADDSIGNED,         D3DTOP_SUBTRACT };
    DEV(SetRenderState, D3DRS_ALPHABLENDENABLE, look & 1);
    DEV(SetRenderState, D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
    DEV(SetRenderState, D3DRS_DESTBLEND, D3DBLEND_INVSRCALPHA);
    DEV(SetRenderState, D3DRS_ZWRITEENABLE, !(look & 1));
    DEV(SetRenderState, D3DRS_ALPHATESTENABLE, look >> 1 & 1);
    DEV(SetRenderState, D3DRS_ALPHAFUNC, D3DCMP_GREATER);
    DEV(SetRenderState, D3DRS_ALPHAREF, 0x40);
    DEV(SetRenderState, D3DRS_FOGENABLE, look >> 2 & 1);
    DEV(SetRenderState, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
    DEV(SetRenderState, D3DRS_FOGEND, bits(40));
    DEV(SetRenderState, D3DRS_NORMALIZENORMALS, look >> 8 & 1);
    DEV(SetTextureStageState, 0, D3DTSS_COLOROP, first[look >> 3 & 3]);
    DEV(SetTextureStageState, 1, D3DTSS_COLOROP, second[look >> 5 & 7]);
    bind_texture(1, look);
}
