/* Values outside their enumeration or range: accepted, read back as given, and given a meaning. */
#include "../pixel/probe.h"

#include <math.h>

#define COLOR 0x80c06020U

static DWORD read_setting(struct fixture *t, struct setting setting)
{
    DWORD value;
    if (setting.kind == SETTING_RENDER)
        DEVICE(t, GetRenderState, setting.state, &value);
    else
        DEVICE(t, GetTextureStageState, setting.kind - SETTING_STAGE0, setting.state, &value);
    return value;
}

TEST(render_states, TAG_PIXEL)
{
#define BLENDING RS(ALPHABLENDENABLE, TRUE)
    /* The stray value comes first. The quad is at z = 0.5, and fog is black. */
    static const struct {
        struct setting settings[MAX_SETTINGS];
        D3DCOLOR expected;
    } cases[] = {
        { { RS(ZFUNC, 0) }, BACKGROUND },
        { { RS(ZFUNC, 9) }, COLOR },
        { { RS(ZENABLE, 7), RS(ZFUNC, D3DCMP_GREATER) }, BACKGROUND },
        { { RS(ALPHAFUNC, 0), RS(ALPHATESTENABLE, 2) }, BACKGROUND },
        { { RS(ALPHAFUNC, 0x101), RS(ALPHATESTENABLE, TRUE) }, COLOR },
        { { RS(ALPHAREF, 0xff80), RS(ALPHAFUNC, D3DCMP_EQUAL), RS(ALPHATESTENABLE, TRUE) }, COLOR },
        { { RS(STENCILFUNC, 0), RS(STENCILENABLE, TRUE) }, BACKGROUND },
        { { RS(STENCILFUNC, ~0U), RS(STENCILENABLE, TRUE) }, COLOR },
        { { RS(STENCILPASS, 9), RS(STENCILENABLE, TRUE) }, COLOR },
        { { RS(SRCBLEND, 0), BLENDING }, COLOR },
        { { RS(DESTBLEND, 14), BLENDING }, COLOR },
        { { RS(BLENDOP, 0), RS(DESTBLEND, D3DBLEND_ONE), BLENDING }, 0x91ff61ff },
        { { RS(COLORWRITEENABLE, 0xf2) }, 0x11fe60fd },
        { { RS(CULLMODE, 0) }, COLOR },
        { { RS(FILLMODE, 0) }, COLOR },
        { { RS(SHADEMODE, 0x101) }, COLOR },
        { { RS(VERTEXBLEND, 4) }, COLOR },
        { { RS(FOGVERTEXMODE, 4 + D3DFOG_LINEAR), RS(FOGENABLE, TRUE) }, 0x80603010 },
        { { RS(FOGTABLEMODE, 8 + D3DFOG_LINEAR), RS(FOGENABLE, TRUE) }, 0x80603010 },
        { { RS(FOGTABLEMODE, 4), RS(FOGENABLE, TRUE) }, COLOR },
        { { RS(EMISSIVEMATERIALSOURCE, 0x101), RS(LIGHTING, TRUE) }, 0x80000000 },
        { { TS(0, COLOROP, 0) }, COLOR },
        { { TS(0, COLORARG1, 15), TS(0, COLOROP, D3DTOP_SELECTARG1) }, COLOR },
    };
    const struct probe quad = { .z = 0.5f, .diffuse = COLOR, .specular = 0xff000000 };
    set_state(t, D3DRS_LIGHTING, FALSE);
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct setting stray = cases[i].settings[0];
        const char *row = ROW("state %lu = %#lx", stray.state, stray.u);
        start_row(t, baseline, cases[i].settings);
        EXPECT_ARGB(t, row, draw_probe(t, quad), cases[i].expected, 2);
        EXPECT_EQ(t, row, read_setting(t, stray), stray.u);
    }
}

TEST(sampling_states, TAG_PIXEL)
{
    static const D3DCOLOR texels[] = { 0xff000000, 0xff800000 };
    static const struct {
        struct setting settings[MAX_SETTINGS];
        float u;
        D3DCOLOR expected;
    } cases[] = {
        { { TS(0, ADDRESSU, 0) }, 1.25f, 0xff000000 },
        { { TS(0, ADDRESSU, 0x103) }, 1.25f, 0xff000000 },
        { { TS(0, MAGFILTER, D3DTEXF_NONE) }, 0.625f, 0xff800000 },
        { { TS(0, MAGFILTER, 0x101) }, 0.625f, 0xff600000 },
        { { TS(0, MAXMIPLEVEL, ~0U), TS(0, MIPFILTER, 77) }, 0.625f, 0xff800000 },
    };
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_texture(t, 0, make_texture(t, 2, 1, D3DFMT_A8R8G8B8, texels));
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        EXPECT_ARGB(t, ROW("row %zu", i),
                    draw_probe(t, (struct probe){ .sets[0] = { cases[i].u } }), cases[i].expected,
                    2);
    }
}

TEST(numbers_of_states_stages_and_transforms)
{
    D3DMATRIX matrix = translation_matrix(9, 9, 9);
    IDirect3DBaseTexture8 *texture;
    DWORD value;
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, 0x10000 + D3DRS_LIGHTING, TRUE);
    set_stage(t, 0, 99, D3DTOP_ADD);
    set_stage(t, 13000, D3DTSS_COLOROP, D3DTOP_SUBTRACT);
    DEVICE(t, GetTextureStageState, 13000, D3DTSS_COLOROP, &value);
    DEVICE(t, GetTextureStageState, 0, 99, &value);
    set_texture(t, 8, solid_texture(t, 0));
    DEVICE(t, GetTexture, 8, &texture);
    EXPECT_PTR(t, "stage 8", texture, NULL);
    DEVICE(t, SetTransform, 1, &matrix); /* Direct3D 7's world matrix */
    DEVICE(t, MultiplyTransform, 512, &matrix);
    DEVICE(t, GetTransform, 1, &matrix);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | 0x8000); /* Direct3D 9's LASTBETA_D3DCOLOR */
    EXPECT_ARGB(t, "nothing changes", draw_probe(t, (struct probe){ .diffuse = COLOR }), COLOR, 0);

    const float plane[4] = { 1, 2, 3, 4 };
    float last[4];
    DEVICE(t, SetClipPlane, 40, plane);
    DEVICE(t, GetClipPlane, 5, last);
    EXPECT_BYTES(t, "a plane past the last is the last", last, plane, sizeof plane);

    EXPECT_OK(t, IDirect3D8_CheckDepthStencilMatch(t->d3d, 0, D3DDEVTYPE_HAL, D3DFMT_A8R8G8B8,
                                                   D3DFMT_A8R8G8B8, D3DFMT_D24S8));
}

TEST(lights, TAG_PIXEL)
{
    /* The vertex is 0.5 radians off the axis of a light at the origin, and faces it. */
    const D3DVECTOR vertex[] = { { sinf(0.5f), 0, cosf(0.5f) }, { -sinf(0.5f), 0, -cosf(0.5f) } };
    static const struct {
        const char *name;
        D3DLIGHTTYPE type;
        float theta, phi, brightness;
    } cases[] = {
        { "type 0", 0, .brightness = 0 },
        { "a point", D3DLIGHT_POINT, .brightness = 1 },
        { "type 4", 4, .brightness = 0 },
        { "Theta beyond Phi", D3DLIGHT_SPOT, 1.2f, 0.4f, 1 },
        { "both too narrow", D3DLIGHT_SPOT, 0.8f, 0.4f, 0 },
    };
    project_to_center(t);
    DEVICE(t, SetMaterial, &((D3DMATERIAL8){ .Diffuse = { 1, 1, 1, 1 } }));
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);
    /* These take none of the eight places. */
    for (DWORD i = 0; i <= 8; i++) {
        DEVICE(t, SetLight, i, &(D3DLIGHT8){ 0 });
        DEVICE(t, LightEnable, i, TRUE);
    }
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        D3DLIGHT8 back,
            light = { cases[i].type,     .Diffuse.g = 1,          .Direction.z = 1,   .Range = 9,
                      .Attenuation0 = 1, .Theta = cases[i].theta, .Phi = cases[i].phi };
        DEVICE(t, SetLight, 8, &light);
        DEVICE(t, GetLight, 8, &back);
        EXPECT_BYTES(t, cases[i].name, &back, &light, sizeof light);
        clear_target(t, BACKGROUND);
        EXPECT_RGB(t, cases[i].name, draw_point(t, vertex, sizeof vertex),
                   RGBA(0, cases[i].brightness), 1);
    }
}

TEST(depth_ranges, TAG_PIXEL)
{
    static const float ranges[][2] = { { 0.8f, 0.1f }, { 0.3f, 0.3f }, { 0, 0 }, { 1, 1 } };
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
        float least = ranges[i][0];
        const char *row = ROW("%g to %g", least, ranges[i][1]);
        D3DVIEWPORT8 viewport = { 0, 0, TARGET_SIZE, TARGET_SIZE, least, ranges[i][1] };
        DEVICE(t, SetViewport, &viewport);
        DEVICE(t, GetViewport, &viewport);
        EXPECT_NEAR(t, row, viewport.MaxZ, least + 0.001f, 1e-6);

        for (int side = -1; side <= 1; side += 2) {
            float stored = least + 0.01f * (float)side;
            DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, BACKGROUND,
                   fminf(fmaxf(stored, 0), 1), 0);
            EXPECT_ARGB(t, row, draw_probe(t, (struct probe){ .z = 0.5f, .diffuse = COLOR }),
                        side > 0 ? COLOR : BACKGROUND, 0);
        }
    }
}
