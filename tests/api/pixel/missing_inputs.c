/* What stands in for an input that the game did not give. */
#include "probe.h"

#define DIFFUSE 0x66c04020U
#define FACTOR 0xc0586838U

#define COLOR(stage, op, first, second)                                   \
    TS(stage, COLOROP, D3DTOP_##op), TS(stage, COLORARG1, D3DTA_##first), \
        TS(stage, COLORARG2, D3DTA_##second)
#define ALPHA(stage, op, first, second)                                   \
    TS(stage, ALPHAOP, D3DTOP_##op), TS(stage, ALPHAARG1, D3DTA_##first), \
        TS(stage, ALPHAARG2, D3DTA_##second)

TEST(no_texture_and_no_reader_of_the_result, TAG_PIXEL)
{
    static const struct {
        const char *name;
        D3DCOLOR expected;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "the default alpha is the diffuse one",
          0x66586838,
          { COLOR(0, SELECTARG2, TEXTURE, TFACTOR) } },
        { "any other is 1, as the first argument",
          DIFFUSE,
          { COLOR(0, SELECTARG2, TEXTURE, DIFFUSE), ALPHA(0, MODULATE, TEXTURE, DIFFUSE) } },
        { "and as the second",
          0xc0c04020,
          { COLOR(0, SELECTARG2, TEXTURE, DIFFUSE), ALPHA(0, MODULATE, TFACTOR, TEXTURE) } },
        { "and as a weight", 0x66586838, { COLOR(0, BLENDTEXTUREALPHA, TFACTOR, DIFFUSE) } },
        { "a colour argument ends the cascade",
          DIFFUSE,
          { COLOR(0, ADD, TFACTOR, TEXTURE), COLOR(1, SELECTARG1, TFACTOR, CURRENT) } },
        { "the only stage writes TEMP",
          0x66586838,
          { COLOR(0, SELECTARG1, TFACTOR, CURRENT), TS(0, RESULTARG, D3DTA_TEMP) } },
        { "so does the last before a missing texture",
          0x66ffa858,
          { COLOR(0, SELECTARG1, TFACTOR, CURRENT), COLOR(1, ADD, CURRENT, DIFFUSE),
            TS(1, RESULTARG, D3DTA_TEMP), TS(2, COLOROP, D3DTOP_MODULATE) } },
        { "with no alpha operation, TEMP gets the current alpha",
          0x66666666,
          { COLOR(0, SELECTARG1, TFACTOR, CURRENT), TS(0, ALPHAOP, D3DTOP_DISABLE),
            TS(0, RESULTARG, D3DTA_TEMP),
            COLOR(1, SELECTARG1, TEMP | D3DTA_ALPHAREPLICATE, CURRENT) } },
    };
    const struct probe quad = { .diffuse = DIFFUSE };
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_TEXTUREFACTOR, FACTOR);
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        EXPECT_ARGB(t, cases[i].name, draw_probe(t, quad), cases[i].expected, 2);
    }

    static const char *const shaders[] = { "ps.1.1; tex t0; mov r0, t0", "ps.1.4; texld r0, t0" };
    for (size_t i = 0; i < ARRAY_SIZE(shaders); i++) {
        clear_target(t, BACKGROUND);
        use_pixel_shader(t, shaders[i]);
        EXPECT_ARGB(t, shaders[i], draw_probe(t, quad), 0xff000000, 0);
    }
}

TEST(no_fog_output, TAG_PIXEL)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_END() };
    static const struct {
        const char *outputs;
        float factor;
    } cases[] = {
        { "mov oD1, c0", 0.25f },
        { "mov oD1, c0; mov oFog, c0.x", 0.75f },
        { "mov oD1.xyz, c0", 0 },
        { "nop", 0 },
    };
    static const D3DVECTOR line[] = { { -1, 0, 0 }, { 1, 0, 0 } };
    DEVICE(t, SetVertexShaderConstant, 0, ((float[]){ 0.75f, 0, 0, 0.25f }), 1);
    set_state(t, D3DRS_FOGENABLE, TRUE);
    set_state_float(t, D3DRS_POINTSIZE, 3);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        float f = cases[i].factor; /* white in black fog */
        use_vertex_shader(t, declaration, ROW("vs.1.1; mov oPos, v0; %s", cases[i].outputs));
        clear_target(t, BACKGROUND);
        EXPECT_RGB(t, cases[i].outputs, draw_point(t, &(D3DVECTOR){ 0 }, sizeof *line),
                   RGBA(f, f, f), 2);
        clear_target(t, BACKGROUND);
        draw_vertices(t, D3DPT_LINELIST, 1, line, sizeof *line);
        EXPECT_RGB(t, ROW("%s, on the CPU", cases[i].outputs), read_center_pixel(t), RGBA(f, f, f),
                   2);
    }
}

TEST(no_highlight_replaces_the_specular_color, TAG_PIXEL)
{
    const struct probe quad = { .specular = 0xff20c060 };
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_SPECULAR);
    for (int row = 0; row < 4; row++) {
        bool highlights = row & 1, shader = row & 2;
        set_state(t, D3DRS_SPECULARENABLE, highlights);
        use_pixel_shader(t, shader ? "ps.1.1; mov r0, v1" : NULL);
        clear_target(t, BACKGROUND);
        EXPECT_RGB(t, ROW("highlights %d, shader %d", highlights, shader), draw_probe(t, quad),
                   highlights ? 0 : quad.specular, 1);
    }
}

/* Shows three components of what stage 0 generates, with -1..1 as 0..1. */
static void show_generated(struct fixture *t, DWORD source)
{
    D3DMATRIX to_color = translation_matrix(0.5f, 0.5f, 0.5f);
    to_color._11 = to_color._22 = to_color._33 = 0.5f;
    set_transform(t, D3DTS_TEXTURE0, to_color);
    set_stage(t, 0, D3DTSS_TEXCOORDINDEX, source);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    use_pixel_shader(t, "ps.1.1; texcoord t0; mov r0, t0");
    project_to_center(t);
}

TEST(no_weights, TAG_PIXEL)
{
    static const struct {
        DWORD fvf, blend;
        int matrix;
    } cases[] = {
        { D3DFVF_XYZ, D3DVBF_1WEIGHTS, 0 },
        { D3DFVF_XYZ, D3DVBF_3WEIGHTS, 0 },
        { D3DFVF_XYZ, D3DVBF_TWEENING, 0 },
        { D3DFVF_XYZB1 | D3DFVF_LASTBETA_UBYTE4, D3DVBF_2WEIGHTS, 2 },
    };
    const struct {
        D3DVECTOR position;
        BYTE indices[4];
    } vertex = { .indices = { 2, 1, 3, 3 } };
    show_generated(t, D3DTSS_TCI_CAMERASPACEPOSITION);
    set_state(t, D3DRS_INDEXEDVERTEXBLENDENABLE, TRUE);
    for (int i = 0; i < 4; i++)
        set_transform(t, D3DTS_WORLDMATRIX(i), translation_matrix(0.25f * (float)i, 0, 0));
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        DEVICE(t, SetVertexShader, cases[i].fvf);
        set_state(t, D3DRS_VERTEXBLEND, cases[i].blend);
        clear_target(t, BACKGROUND);
        EXPECT_RGB(t, ROW("row %zu", i), draw_point(t, &vertex, sizeof vertex),
                   RGBA(0.5f + 0.125f * (float)cases[i].matrix, 0.5f, 0.5f), 1);
    }
}

TEST(no_normal_or_no_inverse, TAG_PIXEL)
{
    static const struct {
        const char *name;
        D3DMATRIX world;
    } singular[] = {
        { "flattened", { ._12 = 2, ._21 = 3, ._44 = 1 } },
        { "flattened from a point", { ._11 = 2, ._22 = 2, ._34 = 1, ._44 = 1 } },
        { "shrunk to nothing", { ._44 = 1 } },
    };
    static const D3DVECTOR vertex[] = { { 0, 0, 0 }, { 0.8f, 0, -0.6f } };
    show_generated(t, D3DTSS_TCI_CAMERASPACENORMAL);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    EXPECT_RGB(t, "no normal", draw_point(t, vertex, sizeof vertex), RGBA(0.5f, 0.5f, 0.5f), 1);

    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);
    for (size_t i = 0; i < ARRAY_SIZE(singular); i++) {
        set_transform(t, D3DTS_WORLD, singular[i].world);
        clear_target(t, BACKGROUND);
        EXPECT_RGB(t, singular[i].name, draw_point(t, vertex, sizeof vertex),
                   RGBA(0.9f, 0.5f, 0.2f), 1);
    }
}

TEST(no_buffer_in_a_stream, TAG_PIXEL)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0), D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3), D3DVSD_STREAM(1),
        D3DVSD_REG(D3DVSDE_DIFFUSE, D3DVSDT_D3DCOLOR), D3DVSD_END()
    };
    const D3DVECTOR vertex = { 0 };
    project_to_center(t);
    set_state(t, D3DRS_LIGHTING, FALSE);
    use_vertex_shader(t, declaration, NULL);
    clear_target(t, BACKGROUND);
    EXPECT_ARGB(t, "none", draw_point(t, &vertex, sizeof vertex), 0, 0);
    DEVICE(t, SetStreamSource, 1, make_vertex_buffer(t, &(D3DCOLOR){ DIFFUSE }, 4), 4);
    EXPECT_ARGB(t, "one, beside user memory", draw_point(t, &vertex, sizeof vertex), DIFFUSE, 0);
}
