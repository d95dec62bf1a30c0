/* What pixel shaders compute. */
#include "probe.h"

struct shader_case {
    const char *text;
    float expected[4];
};

static void check_shaders(struct fixture *t, struct probe probe, const struct shader_case *cases,
                          size_t count)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (size_t i = 0; i < count; i++) {
        use_pixel_shader(t, cases[i].text);
        clear_target(t, BACKGROUND);
        EXPECT_ARGB(t, cases[i].text, draw_probe(t, probe), pack_color(cases[i].expected), 2);
    }
}

static void check_arithmetic(struct fixture *t, const struct shader_case *cases, size_t count)
{
    static const float constants[][4] = {
        { 0.1f, 0.3f, 0.6f, 0.8f },
        { 0.5f, 0.25f, -0.5f, 0.125f },
        { 1, 1, 1, 1 },
        { 3, -3, 0.5f, 3 },
    };
    DEVICE(t, SetPixelShaderConstant, 0, constants, ARRAY_SIZE(constants));
    /* v0 = (0.2, 0.4, 0.6, 0.8) and v1 = (0.8, 0.6, 0.2, 0.4). */
    check_shaders(t, (struct probe){ .diffuse = 0xcc336699, .specular = 0x66cc9933 }, cases, count);
}

TEST(arithmetic, TAG_PIXEL | TAG_X32)
{
    static const struct shader_case cases[] = {
        { "ps.1.0; add r0, v0, c1", { 0.7f, 0.65f, 0.1f, 0.925f } },
        { "ps.1.1; nop; sub r0, v1, c1", { 0.3f, 0.35f, 0.7f, 0.275f } },
        { "ps.1.1; mul r0, v0, v1", { 0.16f, 0.24f, 0.12f, 0.32f } },
        { "ps.1.1; mad r0, v0, c1, c0", { 0.2f, 0.4f, 0.3f, 0.9f } },
        { "ps.1.1; lrp r0, c0, v0, v1", { 0.74f, 0.54f, 0.44f, 0.72f } },
        { "ps.1.1; dp3 r0, v0, c0", { 0.5f, 0.5f, 0.5f, 0.5f } },
        { "ps.1.2; dp4 r0, v1, c0", { 0.7f, 0.7f, 0.7f, 0.7f } },
        { "ps.1.1; mov r0, v0; cnd r0, r0.a, c0, v1", { 0.1f, 0.3f, 0.6f, 0.8f } },
        { "ps.1.1; mov r0, v1; cnd r0, r0.a, c0, v0", { 0.2f, 0.4f, 0.6f, 0.8f } },
        { "ps.1.2; cmp r0, c1, v0, v1", { 0.2f, 0.4f, 0.2f, 0.8f } },
        { "ps.1.4; mov r1, c1; sub r1, r1, c1; cmp r0, r1, v0, v1", { 0.2f, 0.4f, 0.6f, 0.8f } },
        { "ps.1.4; mov r1, c0; mov r1.r, c1; cnd r0, r1, v0, v1", { 0.8f, 0.6f, 0.6f, 0.8f } },
        { "ps.1.1; def c0, 0.9, 0.7, 0.5, 0.3; mov r0, c0", { 0.9f, 0.7f, 0.5f, 0.3f } },
        { "ps.1.1; mov t2, v1; add r0, t2, c1", { 1, 0.85f, 0, 0.525f } },
    };
    check_arithmetic(t, cases, ARRAY_SIZE(cases));
}

TEST(modifiers_masks_and_pairs, TAG_PIXEL)
{
    static const struct shader_case cases[] = {
        { "ps.1.1; add r0, v0_bias, v1", { 0.5f, 0.5f, 0.3f, 0.7f } },
        { "ps.1.1; add r0, -v0_bias, c0", { 0.4f, 0.4f, 0.5f, 0.5f } },
        { "ps.1.1; add r0, v0_bx2, v1", { 0.2f, 0.4f, 0.4f, 1 } },
        { "ps.1.1; add r0, -v0_bx2, c0", { 0.7f, 0.5f, 0.4f, 0.2f } },
        { "ps.1.1; mad r0, 1-v0, -c1, v1", { 0.4f, 0.45f, 0.4f, 0.375f } },
        { "ps.1.4; add r0, v1_x2, -v0_x2", { 1, 0.4f, 0, 0 } },
        { "ps.1.1; mul_x2 r1, v0, c0; mov_d2 r0.rgb, r1; +mov_x4 r0.a, c1",
          { 0.02f, 0.12f, 0.36f, 0.5f } },
        { "ps.1.4; mov_x8 r0.r, c0; mov_d4 r0.gb, v0; mov_d8 r0.a, v0",
          { 0.8f, 0.1f, 0.15f, 0.1f } },
        { "ps.1.1; mov_x4_sat r1, c1; mad r0, r1, c0, c1.a", { 0.225f, 0.425f, 0.125f, 0.525f } },
        { "ps.1.1; mov r0.rgb, v0.a; mov r0.a, v1.b", { 0.8f, 0.8f, 0.8f, 0.2f } },
        { "ps.1.4; mov r0, v0.g; mov r0.ra, v1.r", { 0.8f, 0.4f, 0.4f, 0.8f } },
        /* Both read before either writes. */
        { "ps.1.1; mov r0, v0; mov r0.rgb, r0.a; +mov r0.a, r0.b", { 0.8f, 0.8f, 0.8f, 0.6f } },
        /* Games put modifiers on constants. */
        { "ps.1.4; mov r0.rgb, 1-c0; +mov r0.a, c0_bx2", { 0.9f, 0.7f, 0.4f, 0.6f } },
    };
    check_arithmetic(t, cases, ARRAY_SIZE(cases));
}

TEST(value_ranges, TAG_PIXEL)
{
    static const struct shader_case cases[] = {
        /* Constants span -1..1, from the API and from def. */
        { "ps.1.1; mad r0, c3, c1.a, v1", { 0.925f, 0.475f, 0.2625f, 0.525f } },
        { "ps.1.1; def c4, 2, -2, 0, 2; mad r0, c4, c1.a, v1", { 0.925f, 0.475f, 0.2f, 0.525f } },
        /* Registers span -8..8. */
        { "ps.1.1; mov_x4 r1, c1; mul r0, r1, c1", { 1, 0.25f, 1, 0.0625f } },
        { "ps.1.4; mov_x8 r1, v0; mov_x2 r1, r1; mul_d2 r0, r1, c1.a", { 0.2f, 0.4f, 0.5f, 0.5f } },
        { "ps.1.4; mov_x8 r1, -v0; add r1, r1, r1; mul_d2 r0, -r1, c1.a",
          { 0.2f, 0.4f, 0.5f, 0.5f } },
    };
    check_arithmetic(t, cases, ARRAY_SIZE(cases));
}

/* The texel of stage 0 is (0.2, 0.4, 0.6, 0.8). The other stages show where they are sampled. */
static const struct probe rows = {
    .sets = { { 0.5f, 0.25f, 2, 1 },
              { 0.5f, 0.25f, 0.5f, 0.5f },
              { 1, -0.5f, 0.5f, 2 },
              { 0, 0.25f, 1, -0.5f } },
};

static void bind_ramps(struct fixture *t)
{
    IDirect3DTexture8 *ramp = ramp_texture(t);
    set_texture(t, 0, solid_texture(t, 0xcc336699));
    for (DWORD stage = 1; stage < 6; stage++)
        set_texture(t, stage, ramp);
}

/* Samples as its coordinates, within 0..1. */
static IDirect3DVolumeTexture8 *ramp_volume(struct fixture *t, DWORD stage)
{
    enum { SIDE = 16 };
    D3DCOLOR *texels = scratch(t, sizeof *texels * SIDE * SIDE * SIDE);
    for (int i = 0; i < SIDE * SIDE * SIDE; i++)
        texels[i] =
            D3DCOLOR_XRGB(i % SIDE * 16 + 8, i / SIDE % SIDE * 16 + 8, i / SIDE / SIDE * 16 + 8);
    set_stage(t, stage, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    return volume_texture(t, SIDE, D3DFMT_A8R8G8B8, 4, texels);
}

TEST(texture_instructions, TAG_PIXEL)
{
    /* The rows of stages 1, 2 and 3 times the texel are 0.5, 0.3 and 0.7. */
    static const struct shader_case cases[] = {
        { "ps.1.1; tex t1; mov r0, t1", { 0.5f, 0.25f, 0, 1 } },
        { "ps.1.1; texcoord t2; mad_d2 r0, t2, t2, t2", { 1, 0, 0.375f, 1 } },
        { "ps.1.1; texcoord t0; mov_d2 r0, t0", { 0.25f, 0.125f, 0.5f, 0.5f } },
        { "ps.1.1; tex t0; texreg2ar t1, t0; mov r0, t1", { 0.8f, 0.2f, 0, 1 } },
        { "ps.1.1; tex t0; texreg2gb t1, t0; mov r0, t1", { 0.4f, 0.6f, 0, 1 } },
        { "ps.1.2; tex t0; texreg2rgb t3, t0; mov r0, t3", { 0.2f, 0.4f, 0.6f, 1 } },
        { "ps.1.2; tex t0; texdp3 t2, t0; mov r0, t2", { 0.3f, 0.3f, 0.3f, 0.3f } },
        { "ps.1.2; tex t0; texdp3tex t2, t0; mov r0, t2", { 0.3f, 0, 0, 1 } },
        { "ps.1.1; tex t0; texm3x2pad t1, t0; texm3x2tex t2, t0; mov r0, t2",
          { 0.5f, 0.3f, 0, 1 } },
        /* -0.25 and -0.4, which wrap. */
        { "ps.1.1; tex t0; texm3x2pad t1, t0_bx2; texm3x2tex t2, t0_bx2; mov r0, t2",
          { 0.75f, 0.6f, 0, 1 } },
        { "ps.1.2; tex t0; texm3x3pad t1, t0; texm3x3pad t2, t0; texm3x3 t3, t0; mov r0, t3",
          { 0.5f, 0.3f, 0.7f, 1 } },
        { "ps.1.1; tex t0; texm3x3pad t1, t0; texm3x3pad t2, t0; texm3x3tex t3, t0; mov r0, t3",
          { 0.5f, 0.3f, 0.7f, 1 } },
        /* N.N is 0.83. With E = c1, N.E is 0.425. */
        { "ps.1.1; def c1, 0.1, 0.2, 0.45, 0; tex t0; texm3x3pad t1, t0; texm3x3pad t2, t0;"
          "texm3x3spec t3, t0, c1; mov r0, t3",
          { 0.412f, 0.107f, 0.267f, 1 } },
        /* With E = (0.5, 2, -0.5), N.E is 0.5: (0.102, -1.639, 1.343), which wraps. */
        { "ps.1.1; tex t0; texm3x3pad t1, t0; texm3x3pad t2, t0; texm3x3vspec t3, t0; mov r0, t3",
          { 0.102f, 0.361f, 0.343f, 1 } },
    };
    bind_ramps(t);
    set_texture(t, 3, ramp_volume(t, 3));
    check_shaders(t, rows, cases, ARRAY_SIZE(cases));
}

TEST(texture_instructions_of_1_4, TAG_PIXEL)
{
    static const struct shader_case cases[] = {
        { "ps.1.4; texld r5, t1; mov r0, r5", { 0.5f, 0.25f, 0, 1 } },
        { "ps.1.4; texld r0, t1", { 0.2f, 0.4f, 0.6f, 0.8f } },
        { "ps.1.4; texld r1, t2_dw.xyw; mov r0, r1", { 0.5f, 0.75f, 0, 1 } },
        { "ps.1.4; texcrd r1.rgb, t0; mov_d4 r0.rgb, r1; mov r0.a, c0",
          { 0.125f, 0.0625f, 0.5f, 0 } },
        { "ps.1.4; texcrd r1.rgb, t2.xyw; mov_d4 r0.rgb, r1; mov r0.a, c0", { 0.25f, 0, 0.5f, 0 } },
        { "ps.1.4; texcrd r1.rg, t2_dw.xyw; mov r0, -r1.g", { 0.25f, 0.25f, 0.25f, 0.25f } },
        { "ps.1.4; texld r0, t0; mov r0.rgb, 1-r0; phase; texld r1, r0; mov r0, r1",
          { 0.8f, 0.6f, 0, 1 } },
        { "ps.1.4; texcrd r0.rgb, t0; phase; texld r1, r0_dz.xyz; mov r0, r1",
          { 0.25f, 0.125f, 0, 1 } },
    };
    bind_ramps(t);
    set_stage(t, 5, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    set_stage(t, 1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    check_shaders(t, rows, cases, ARRAY_SIZE(cases));

    static const struct shader_case tiled = {
        "ps.1.4; texcrd r0.rgb, t0; add r0.rgb, r0, r0; phase; texld r1, r0; mov r0, r1",
        { 0.25f, 0.5f, 0, 1 }
    };
    check_shaders(t, (struct probe){ .sets[0] = { 20.125f, -30.75f } }, &tiled, 1);
}

TEST(bump_instructions, TAG_PIXEL)
{
    /* du = 0.5, dv = -0.25 and luminance 0.4, which the matrix makes an offset of (0.25, -0.15). */
    static const struct shader_case cases[] = {
        { "ps.1.1; tex t0; texbem t1, t0; mov r0, t1", { 0.75f, 0.1f, 0, 1 } },
        { "ps.1.1; tex t0; texbeml t1, t0; mov r0, t1", { 0.375f, 0.05f, 0, 0.5f } },
        { "ps.1.4; texld r0, t0; texcrd r2.rgb, t1; bem r1.rg, r2, r0; mov r1.b, c0; phase;"
          "texld r3, r1; mov r0, r3",
          { 0.75f, 0.1f, 0, 1 } },
    };
    bind_ramps(t);
    set_texture(t, 0, make_texture(t, 1, 1, D3DFMT_X8L8V8U8, &(DWORD){ 0x0066e040 }));
    const float matrix[4] = { 0.4f, 0.1f, -0.2f, 0.8f };
    for (int i = 0; i < 4; i++)
        set_stage_float(t, 1, D3DTSS_BUMPENVMAT00 + i, matrix[i]);
    set_stage_float(t, 1, D3DTSS_BUMPENVLSCALE, 0.5f);
    set_stage_float(t, 1, D3DTSS_BUMPENVLOFFSET, 0.3f);
    check_shaders(t, rows, cases, ARRAY_SIZE(cases));
}

TEST(states_under_a_shader, TAG_PIXEL)
{
    const struct probe probe = { .specular = 0xffffffff, .sets[0] = { 1.5f, 0.5f, 0, 2 } };
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_DISABLE);
    use_pixel_shader(t, "ps.1.1; tex t0; mov r0, t0");
    EXPECT_ARGB(t, "no texture, and no specular", draw_probe(t, probe), 0xff000000, 0);
    set_texture(t, 0, ramp_texture(t));
    EXPECT_RGB(t, "a texture", draw_probe(t, probe), RGBA(0.5f, 0.5f), 1);
    set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_CLAMP);
    EXPECT_RGB(t, "addressing", draw_probe(t, probe), RGBA(1, 0.5f), 1);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    EXPECT_RGB(t, "projection", draw_probe(t, probe), RGBA(0.75f, 0.25f), 1);
    set_texture(t, 0, volume_texture(t, 1, D3DFMT_A8R8G8B8, 4, &(D3DCOLOR){ 0x12345678 }));
    EXPECT_ARGB(t, "another kind of texture", draw_probe(t, probe), 0x12345678, 0);
    use_pixel_shader(t, NULL);
    EXPECT_RGB(t, "the cascade again", draw_probe(t, probe), 0xffffff, 0);
}

TEST(texkill, TAG_PIXEL)
{
    static const char *const shaders[] = {
        "ps.1.1; texkill t1; mov r0, v0",
        "ps.1.4; texkill t1; mov r0, v0",
        "ps.1.4; texcrd r2.rgb, t1; phase; texkill r2; mov r0, v0",
    };
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (size_t i = 0; i < ARRAY_SIZE(shaders); i++) {
        use_pixel_shader(t, shaders[i]);
        for (int negative = 0; negative < 4; negative++) {
            struct probe probe = { .diffuse = 0xff00ff00 };
            probe.sets[1][negative] = -0.01f;
            clear_target(t, BACKGROUND);
            EXPECT_ARGB(t, ROW("%s: component %d", shaders[i], negative), draw_probe(t, probe),
                        negative < 3 ? BACKGROUND : probe.diffuse, 0);
        }
    }
}

TEST(depth_from_a_shader, TAG_PIXEL)
{
    static const char *const shaders[] = {
        "ps.1.3; tex t0; texm3x2pad t1, t0; texm3x2depth t2, t0; mov r0, v0",
        "ps.1.4; texcrd r1.rgb, t1; texcrd r2.rgb, t2; mov r5.r, r1.r; mov r5.g, r2.r; phase;"
        "texdepth r5; mov r0, v0",
    };
    static const struct {
        float z, w, depth;
    } cases[] = { { 0.2f, 0.5f, 0.4f }, { -0.2f, -0.25f, 0.8f }, { 0.2f, 0, 1 } };
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_texture(t, 0, solid_texture(t, 0xff0000));
    for (size_t i = 0; i < ARRAY_SIZE(shaders) * ARRAY_SIZE(cases); i++) {
        size_t c = i % ARRAY_SIZE(cases);
        const char *row = ROW("shader %zu, case %zu", i / ARRAY_SIZE(cases), c);
        clear_target(t, BACKGROUND);
        use_pixel_shader(t, shaders[i / ARRAY_SIZE(cases)]);
        draw_probe(
            t, (struct probe){ .diffuse = 1, .sets = { [1] = { cases[c].z }, { cases[c].w } } });

        use_pixel_shader(t, NULL);
        set_state(t, D3DRS_ZFUNC, D3DCMP_LESS);
        struct probe behind = { .z = cases[c].depth < 1 ? cases[c].depth + 0.01f : 1,
                                .diffuse = ~0U };
        struct probe in_front = { .z = cases[c].depth - 0.01f, .diffuse = ~0U };
        EXPECT_RGB(t, row, draw_probe(t, behind), 1, 0);
        EXPECT_RGB(t, row, draw_probe(t, in_front), 0xff0000, 0);
        set_state(t, D3DRS_ZFUNC, D3DCMP_LESSEQUAL);
    }
}
