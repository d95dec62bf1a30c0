/* What vertex shaders compute. */
#include "../pixel/probe.h"

#include <math.h>
#include <stdio.h>

static const DWORD position_only[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT1),
                                       D3DVSD_END() };

struct result_case {
    const char *text;
    float expected[4]; /* in r0, within -8..8 */
};

static D3DCOLOR run_shader(struct fixture *t, const char *text)
{
    clear_target(t, BACKGROUND);
    set_state_float(t, D3DRS_POINTSIZE, 3);
    use_vertex_shader(t, position_only, text);
    return draw_point(t, &(float){ 0 }, sizeof(float));
}

/* The colour is grey where r0 is as expected, and saturates at an error of a 16th. */
static void check_results(struct fixture *t, const struct result_case *cases, size_t count)
{
    static const float constants[][4] = {
        { 1, 2, 3, 4 },          { 0.5f, -1, 2, 0.25f }, { -2, 2, 0, 1 },          { 0, 0, 0, 0 },
        { 2.5f, -1.25f, 0, -6 }, { 0.5f, 0.5f, 9, 3 },   { 1.9f, -0.1f, 300, 95 },
    };
    DEVICE(t, SetVertexShaderConstant, 0, constants, ARRAY_SIZE(constants));
    DEVICE(t, SetVertexShaderConstant, 91, ((float[]){ 8, 0.5f, 0, 0 }), 1);
    DEVICE(t, SetVertexShaderConstant, 95, constants[4], 1);
    for (size_t i = 0; i < count; i++) {
        char text[256];
        snprintf(
            text, sizeof text,
            "vs.1.1; mov oPos, v0; mov r0, c3; %s; add r0, r0, -c90; mad oD0, r0, c91.x, c91.y",
            cases[i].text);
        DEVICE(t, SetVertexShaderConstant, 90, cases[i].expected, 1);
        EXPECT_ARGB(t, cases[i].text, run_shader(t, text), 0x80808080, 4);
    }
}

TEST(arithmetic, TAG_PIXEL | TAG_X32)
{
    static const struct result_case cases[] = {
        { "nop; mov r0.xzw, -c0.wzyx", { -4, 0, -2, -1 } },
        { "mov r1, c1; add r0, c0, r1", { 1.5f, 1, 5, 4.25f } },
        { "mov r1, c1; sub r0, c0, r1", { 0.5f, 3, 1, 3.75f } },
        { "mov r1, c1; mov r2, c2; mad r0, c0, r1, r2; mul r0, r0, r2", { 3, 0, 0, 2 } },
        { "mov r1, c1; min r0.xy, c2, r1; max r0.zw, c2, r1", { -2, -1, 2, 1 } },
        { "mov r1, c2; slt r0, r1, c0.xyxx", { 1, 0, 1, 0 } },
        { "mov r1, c2; sge r0, r1, c0.xyxx", { 0, 1, 0, 1 } },
        { "mov r1, c1; dp3 r0.xy, c0, r1; dp4 r0.zw, c0, r1", { 4.5f, 4.5f, 5.5f, 5.5f } },
        { "mov r1, c1; dst r0, c0, r1", { 1, -2, 3, 0.25f } },
        { "frc r0.xy, c4", { 0.5f, 0.75f, 0, 0 } },
    };
    check_results(t, cases, ARRAY_SIZE(cases));
}

TEST(scalar_functions, TAG_PIXEL)
{
    const struct result_case cases[] = {
        /* Without a swizzle, each takes w. */
        { "rcp r0.x, c0; rsq r0.y, -c0; exp r0.z, c1; log r0.w, c4",
          { 0.25f, 0.5f, exp2f(0.25f), log2f(6) } },
        { "expp r0, c4.y", { 0.25f, 0.75f, exp2f(-1.25f), 1 } },
        { "logp r0, c4.w", { 2, 1.5f, log2f(6), 1 } },
        { "logp r0, c1.w", { -2, 1, -2, 1 } },
        { "lit r0, c5", { 1, 0.5f, 0.125f, 1 } },
        { "lit r0, c1", { 1, 0.5f, 0, 1 } },
        { "lit r0, c2", { 1, 0, 0, 1 } },
        /* Infinities compare as such, and 0 times one of them is 0. */
        { "rcp r1.x, c3.x; rsq r1.y, c3.x; log r1.z, c3.x; mov r1.w, c3; slt r0, c6.z, r1",
          { 1, 1, 0, 0 } },
        { "logp r1, c3.x; max r0, r1, c4.w", { -6, 1, -6, 1 } },
        { "rcp r1, c3.x; mul r0, r1, c3", { 0, 0, 0, 0 } },
    };
    check_results(t, cases, ARRAY_SIZE(cases));
}

TEST(matrices, TAG_PIXEL)
{
    static const struct result_case cases[] = {
        { "mov r1, c1; m4x4 r0, r1, c0", { 5.5f, 5.3125f, -2.75f, 0 } },
        { "mov r1, c1; mov r0, c0; m4x3 r0.xyz, r1, c0", { 5.5f, 5.3125f, -2.75f, 4 } },
        { "mov r1, c1; m3x4 r0, r1, c1", { 5.25f, -3, 0, 2.5f } },
        { "mov r1, c1; mov r0, c0; m3x2 r0.xy, r1, c0", { 4.5f, 5.25f, 3, 4 } },
        /* Games put the result in the source. */
        { "mov r0, c1; m3x3 r0.xyz, r0, c0", { 4.5f, 5.25f, -3, 0.25f } },
    };
    check_results(t, cases, ARRAY_SIZE(cases));
}

TEST(relative_addressing, TAG_PIXEL)
{
    static const struct result_case cases[] = {
        { "mov a0.x, c6.x; mov r0, c[a0.x + 1]", { -2, 2, 0, 1 } }, /* 1.9 is floored */
        { "mov a0.x, c6.y; mov r0, c[a0.x + 1]", { 1, 2, 3, 4 } },
        { "mov a0.x, c6.w; mov r0, c[a0.x]", { 2.5f, -1.25f, 0, -6 } },
        { "mov a0.x, c6.y; mov r0, c[a0.x]", { 0 } },
        { "mov a0.x, c6.z; mov r0, c[a0.x]", { 0 } },
        { "mov a0.x, c0.x; mov r1, c1; m3x2 r0.xy, r1, c[a0.x]", { 5.25f, -3, 0, 0 } },
    };
    check_results(t, cases, ARRAY_SIZE(cases));

    static const struct result_case last = { "mov a0.x, c6.w; mov r0, c[a0.x + 160]",
                                             { 7, 6, 5, 4 } };
    check_results(t, &(struct result_case){ last.text, { 0 } }, 1);
    DEVICE(t, SetVertexShaderConstant, 255, last.expected, 1);
    check_results(t, &last, 1);
}

TEST(definitions_and_unwritten_registers, TAG_PIXEL | TAG_OCTAVO)
{
    static const struct result_case cases[] = {
        { "def c1, 7, 6, 5, 4; mov r0, c1", { 7, 6, 5, 4 } },
        { "def c1, 7, 6, 5, 4; mov a0.x, c0.x; mov r0, c[a0.x]", { 7, 6, 5, 4 } },
        { "add r0, r11, c0", { 1, 2, 3, 4 } },
    };
    check_results(t, cases, ARRAY_SIZE(cases));
    EXPECT_ARGB(t, "part of oPos, and no colour", run_shader(t, "vs.1.1; mov oPos.xy, v0"),
                0xffffffff, 0);
}

TEST(outputs, TAG_PIXEL)
{
    DEVICE(t, SetVertexShaderConstant, 0, ((float[]){ 3, -3, 0.5f, 1, 0.25f, 0.75f, 0, 0 }), 2);
    use_pixel_shader(t, "ps.1.1; def c0, 0.25, 0.25, 0.25, 0.25; mad_d2 r0, v1, c0, v0");
    EXPECT_RGB(t, "colours are clamped",
               run_shader(t, "vs.1.1; mov oPos, v0; mov oD0, c0; mov oD1, c0.yxzw"),
               RGBA(0.5f, 0.125f, 0.3125f), 1);

    /* None of these states applies under a shader, and all do again afterwards. */
    use_pixel_shader(t, NULL);
    set_transform(t, D3DTS_TEXTURE1, (D3DMATRIX){ ._31 = 1 });
    set_transform(t, D3DTS_WORLD, translation_matrix(5, 0, 0));
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG2);
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_MODULATE);
    set_stage(t, 1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    set_texture(t, 1, ramp_texture(t));
    EXPECT_RGB(t, "stage 1 reads oT1",
               run_shader(t, "vs.1.1; mov oPos, v0; mov oT0, c0; mov oT1.xy, c1"),
               RGBA(0.25f, 0.75f), 1);
    clear_target(t, BACKGROUND);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    EXPECT_ARGB(t, "moved and unlit", draw_point(t, &(D3DVECTOR){ -5, 0, 0 }, sizeof(D3DVECTOR)), 0,
                0);
}
