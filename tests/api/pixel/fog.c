/* Fog. Everything is red in blue fog, so the factor shows in the red channel. */
#include "probe.h"

#include <math.h>

#define RED 0x80ff0000U

static DWORD set_up_fog(struct fixture *t)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_FOGENABLE, TRUE);
    set_state(t, D3DRS_FOGCOLOR, 0x200000ff);
    set_state_float(t, D3DRS_FOGSTART, 2);
    set_state_float(t, D3DRS_FOGEND, 10);
    set_state_float(t, D3DRS_FOGDENSITY, 0.2f);
    set_state_float(t, D3DRS_POINTSIZE, 3);
    return save_state(t);
}

/* Fog leaves alpha alone. */
static D3DCOLOR fogged(float factor)
{
    return RGBA(factor, 0, 1 - factor, color_channel(RED, 3));
}

#define VERTEX(mode) RS(FOGVERTEXMODE, D3DFOG_##mode)
#define TABLE(mode) RS(FOGTABLEMODE, D3DFOG_##mode)

TEST(formulas_and_distances, TAG_PIXEL | TAG_X32)
{
    /* The vertex is at camera z 4 and 5 from the eye, and its specular alpha is 0.4. */
    const struct {
        const char *name;
        float factor;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "disabled", 1, { VERTEX(LINEAR), RS(FOGENABLE, FALSE) } },
        { "specular alpha", 0.4f, { VERTEX(NONE) } },
        { "specular alpha under lighting",
          0.4f,
          { RS(LIGHTING, TRUE), RS(EMISSIVEMATERIALSOURCE, D3DMCS_COLOR1) } },
        { "vertex, linear", 0.75f, { VERTEX(LINEAR) } },
        { "vertex, exp", expf(-0.8f), { VERTEX(EXP) } },
        { "vertex, exp2", expf(-0.64f), { VERTEX(EXP2) } },
        { "vertex, range", 0.625f, { VERTEX(LINEAR), RS(RANGEFOGENABLE, TRUE) } },
        { "vertex, before the start", 1, { VERTEX(LINEAR), RS_FLOAT(FOGSTART, 6) } },
        { "vertex, beyond the end", 0, { VERTEX(LINEAR), RS_FLOAT(FOGEND, 3) } },
        { "vertex, start at the end", 0, { VERTEX(LINEAR), RS_FLOAT(FOGSTART, 10) } },
        { "vertex, reversed",
          0.25f,
          { VERTEX(LINEAR), RS_FLOAT(FOGSTART, 10), RS_FLOAT(FOGEND, 2) } },
        { "table, linear by w", 0.75f, { TABLE(LINEAR) } },
        { "table, exp", expf(-0.8f), { TABLE(EXP) } },
        { "table, exp2", expf(-0.64f), { TABLE(EXP2) } },
        { "table, start at the end", 1, { TABLE(LINEAR), RS_FLOAT(FOGSTART, 10) } },
        { "table fog has no range", 0.75f, { TABLE(LINEAR), RS(RANGEFOGENABLE, TRUE) } },
        { "table fog wins", 0.75f, { TABLE(LINEAR), VERTEX(EXP) } },
    };
    const struct {
        float x, y, z;
        D3DCOLOR diffuse, specular;
    } vertex = { 3, 0, 1, RED, 0x66000000 };
    D3DMATRIX projection = perspective_matrix();
    projection._11 = 0;
    set_transform(t, D3DTS_PROJECTION, projection);
    set_transform(t, D3DTS_VIEW, translation_matrix(0, 0, 3));
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_SPECULAR);

    DWORD baseline = set_up_fog(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        EXPECT_ARGB(t, cases[i].name, draw_point(t, &vertex, sizeof vertex),
                    fogged(cases[i].factor), 2);
    }
}

TEST(affine_projections_and_transformed_vertices, TAG_PIXEL)
{
    set_up_fog(t);
    set_state_float(t, D3DRS_FOGSTART, 0);
    set_state_float(t, D3DRS_FOGEND, 1);
    set_state(t, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
    set_state(t, D3DRS_ZFUNC, D3DCMP_ALWAYS);
    set_transform(t, D3DTS_PROJECTION, translation_matrix(0, 0, 1));
    const struct probe behind = { .z = -0.25f, .diffuse = RED };
    EXPECT_ARGB(t, "vertex fog takes |z|", draw_probe(t, behind), fogged(0.75f), 2);
    set_state(t, D3DRS_FOGTABLEMODE, D3DFOG_LINEAR);
    EXPECT_ARGB(t, "table fog takes device z", draw_probe(t, behind), fogged(0.25f), 2);

    const struct {
        float x, y, z, rhw;
        D3DCOLOR diffuse, specular;
    } vertex = { 32, 32, 0.125f, 2, RED, 0x33000000 };
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR);
    EXPECT_ARGB(t, "XYZRHW, by z", draw_point(t, &vertex, sizeof vertex), fogged(0.875f), 2);
    set_transform(t, D3DTS_PROJECTION, perspective_matrix());
    EXPECT_ARGB(t, "XYZRHW, by w", draw_point(t, &vertex, sizeof vertex), fogged(0.5f), 2);
    set_state(t, D3DRS_FOGTABLEMODE, D3DFOG_NONE);
    EXPECT_ARGB(t, "XYZRHW, no vertex fog", draw_point(t, &vertex, sizeof vertex), fogged(0.2f), 2);
}

TEST(interpolation, TAG_PIXEL)
{
    static const struct {
        const char *name;
        float factor;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "the mean of 1 and exp(-4)", 0.509f, { VERTEX(EXP) } },
        { "also when shading is flat", 0.509f, { VERTEX(EXP), RS(SHADEMODE, D3DSHADE_FLAT) } },
        { "exp(-2) at each pixel", 0.135f, { TABLE(EXP) } },
    };
    const struct {
        float x, y, z;
        D3DCOLOR diffuse;
    } quad[] = { { -1, 1, 0, RED }, { 1, 1, 1, RED }, { -1, -1, 0, RED }, { 1, -1, 1, RED } };
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_DIFFUSE);
    DWORD baseline = set_up_fog(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        set_state_float(t, D3DRS_FOGDENSITY, 4);
        draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
        EXPECT_ARGB(t, cases[i].name, read_center_pixel(t), fogged(cases[i].factor), 2);
    }
}

TEST(with_shaders_specular_and_blending, TAG_PIXEL)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(1, D3DVSDT_D3DCOLOR), D3DVSD_END() };
    const struct {
        float x, y, z;
        D3DCOLOR diffuse;
    } vertex = { 0, 0, 0.25f, RED };
    set_up_fog(t);
    set_state(t, D3DRS_FOGVERTEXMODE, D3DFOG_EXP);
    set_state(t, D3DRS_RANGEFOGENABLE, TRUE);
    use_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0; mov oD0, v1; mov oFog, v0.z");
    EXPECT_ARGB(t, "oFog", draw_point(t, &vertex, sizeof vertex), fogged(0.25f), 2);
    use_pixel_shader(t, "ps.1.1; add r0.rgb, v0, v0; mov r0.a, v0");
    EXPECT_ARGB(t, "after a pixel shader, whose red is 2", draw_point(t, &vertex, sizeof vertex),
                RGBA(0.5f, 0, 0.75f, 0.5f), 2);

    use_pixel_shader(t, NULL);
    set_state(t, D3DRS_FOGVERTEXMODE, D3DFOG_NONE);
    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    set_state(t, D3DRS_ALPHABLENDENABLE, TRUE);
    set_state(t, D3DRS_DESTBLEND, D3DBLEND_ONE);
    clear_target(t, 0x202020);
    EXPECT_RGB(t, "after specular, before blending",
               draw_probe(t, (struct probe){ .diffuse = RED, .specular = 0x4000ff00 }), 0x6060df,
               2);
}
