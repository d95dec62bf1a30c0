/* The fixed-function texture stages. */
#include "probe.h"

#define DIFFUSE 0x66c04020U
#define SPECULAR 0x28103058U
#define TEXEL 0x993070d0U
#define SECOND_TEXEL 0xb0e09048U
#define FACTOR 0xd8586838U

static const struct probe quad = { .diffuse = DIFFUSE, .specular = SPECULAR };

static DWORD set_up_stages(struct fixture *t)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_TEXTUREFACTOR, FACTOR);
    set_texture(t, 0, solid_texture(t, TEXEL));
    set_texture(t, 1, solid_texture(t, SECOND_TEXEL));
    return save_state(t);
}

/* One channel of an operation on a = TEXTURE, b = TFACTOR and c = SPECULAR, at stage 0. */
static float operate(D3DTEXTUREOP op, int channel)
{
    float a = color_channel(TEXEL, channel), a_alpha = color_channel(TEXEL, 3);
    float b = color_channel(FACTOR, channel), b_alpha = color_channel(FACTOR, 3);
    float c = color_channel(SPECULAR, channel), diffuse_alpha = color_channel(DIFFUSE, 3);
    float dot = 0;
    for (int i = 0; i < 3; i++)
        dot += 4 * (color_channel(TEXEL, i) - 0.5f) * (color_channel(FACTOR, i) - 0.5f);
    const float results[] = {
        [D3DTOP_SELECTARG1] = a,
        [D3DTOP_SELECTARG2] = b,
        [D3DTOP_MODULATE] = a * b,
        [D3DTOP_MODULATE2X] = 2 * a * b,
        [D3DTOP_MODULATE4X] = 4 * a * b,
        [D3DTOP_ADD] = a + b,
        [D3DTOP_ADDSIGNED] = a + b - 0.5f,
        [D3DTOP_ADDSIGNED2X] = 2 * (a + b - 0.5f),
        [D3DTOP_SUBTRACT] = a - b,
        [D3DTOP_ADDSMOOTH] = a + b - a * b,
        [D3DTOP_BLENDDIFFUSEALPHA] = a * diffuse_alpha + b * (1 - diffuse_alpha),
        [D3DTOP_BLENDTEXTUREALPHA] = a * a_alpha + b * (1 - a_alpha),
        [D3DTOP_BLENDFACTORALPHA] = a * b_alpha + b * (1 - b_alpha),
        [D3DTOP_BLENDTEXTUREALPHAPM] = a + b * (1 - a_alpha),
        [D3DTOP_BLENDCURRENTALPHA] = a * diffuse_alpha + b * (1 - diffuse_alpha),
        [D3DTOP_PREMODULATE] = a,
        [D3DTOP_MODULATEALPHA_ADDCOLOR] = a + a_alpha * b,
        [D3DTOP_MODULATECOLOR_ADDALPHA] = a * b + a_alpha,
        [D3DTOP_MODULATEINVALPHA_ADDCOLOR] = a + (1 - a_alpha) * b,
        [D3DTOP_MODULATEINVCOLOR_ADDALPHA] = (1 - a) * b + a_alpha,
        [D3DTOP_MULTIPLYADD] = c + a * b,
        [D3DTOP_LERP] = c * a + (1 - c) * b,
    };
    return op == D3DTOP_DOTPRODUCT3 ? dot : results[op];
}

TEST(operations, TAG_PIXEL)
{
    set_up_stages(t);
    set_stage(t, 0, D3DTSS_COLORARG0, D3DTA_SPECULAR);
    set_stage(t, 0, D3DTSS_ALPHAARG0, D3DTA_SPECULAR);
    set_stage(t, 0, D3DTSS_COLORARG2, D3DTA_TFACTOR);
    set_stage(t, 0, D3DTSS_ALPHAARG2, D3DTA_TFACTOR);

    for (D3DTEXTUREOP op = D3DTOP_SELECTARG1; op <= D3DTOP_LERP; op++) {
        if (op == D3DTOP_BUMPENVMAP || op == D3DTOP_BUMPENVMAPLUMINANCE || op == D3DTOP_DOTPRODUCT3)
            continue;
        bool color_only = op > D3DTOP_PREMODULATE && op < D3DTOP_BUMPENVMAP;
        D3DTEXTUREOP alpha_op = color_only ? D3DTOP_SELECTARG2 : op;
        set_stage(t, 0, D3DTSS_COLOROP, op);
        set_stage(t, 0, D3DTSS_ALPHAOP, alpha_op);
        clear_target(t, BACKGROUND);
        EXPECT_ARGB(t, ROW("operation %d", op), draw_probe(t, quad),
                    RGBA(operate(op, 0), operate(op, 1), operate(op, 2), operate(alpha_op, 3)), 2);
    }

    /* The product of these two is negative, so one of them is complemented. */
    float dot = -operate(D3DTOP_DOTPRODUCT3, 0);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_DOTPRODUCT3);
    set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_TEXTURE | D3DTA_COMPLEMENT);
    EXPECT_ARGB(t, "a dot product fills alpha too", draw_probe(t, quad), RGBA(dot, dot, dot, dot),
                2);
}

#define SELECT(stage, argument) \
    TS(stage, COLOROP, D3DTOP_SELECTARG1), TS(stage, COLORARG1, argument)
#define SELECT_ALPHA(stage, argument) \
    TS(stage, ALPHAOP, D3DTOP_SELECTARG1), TS(stage, ALPHAARG1, argument)

TEST(arguments_and_registers, TAG_PIXEL | TAG_X32)
{
    static const struct {
        const char *name;
        D3DCOLOR expected;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "disabled at stage 0",
          DIFFUSE,
          { TS(0, COLOROP, D3DTOP_DISABLE), SELECT(1, D3DTA_TEXTURE) } },
        { "a disabled stage ends the cascade",
          TEXEL,
          { SELECT(0, D3DTA_TEXTURE), SELECT(2, D3DTA_TFACTOR) } },
        { "CURRENT starts as diffuse",
          DIFFUSE,
          { SELECT(0, D3DTA_CURRENT), SELECT_ALPHA(0, D3DTA_CURRENT) } },
        { "TEMP starts as 0",
          0xff000000,
          { SELECT(0, D3DTA_TEMP), SELECT_ALPHA(0, D3DTA_TEMP | D3DTA_COMPLEMENT) } },
        { "specular, and the factor's alpha",
          0xd8103058,
          { SELECT(0, D3DTA_SPECULAR), SELECT_ALPHA(0, D3DTA_TFACTOR) } },
        { "both modifiers",
          0x99272727,
          { SELECT(0, D3DTA_TFACTOR | D3DTA_ALPHAREPLICATE | D3DTA_COMPLEMENT) } },
        { "a disabled alpha passes through", 0x99e09048, { SELECT(1, D3DTA_TEXTURE) } },
        { "TEMP leaves CURRENT alone",
          0x66f0b0f0,
          { SELECT(0, D3DTA_TEXTURE), TS(0, RESULTARG, D3DTA_TEMP), TS(1, COLOROP, D3DTOP_ADD),
            TS(1, COLORARG1, D3DTA_TEMP) } },
        /* min(texel + factor, 1) - second texel; blue would be 0xc0 unsaturated. */
        { "each stage saturates",
          0x990048b7,
          { TS(0, COLOROP, D3DTOP_ADD), TS(0, COLORARG2, D3DTA_TFACTOR),
            TS(1, COLOROP, D3DTOP_SUBTRACT), TS(1, COLORARG1, D3DTA_CURRENT),
            TS(1, COLORARG2, D3DTA_TEXTURE) } },
        /* Weighted by 0x99, the alpha that stage 0 left. */
        { "BLENDCURRENTALPHA is not diffuse",
          0x99aa8042,
          { TS(1, COLOROP, D3DTOP_BLENDCURRENTALPHA), TS(1, COLORARG2, D3DTA_TFACTOR) } },
        { "PREMODULATE by the next texture",
          0x992a3f3b,
          { TS(0, COLOROP, D3DTOP_PREMODULATE), SELECT(1, D3DTA_CURRENT) } },
        { "specular is added last",
          0x9940a0ff,
          { SELECT(0, D3DTA_TEXTURE), RS(SPECULARENABLE, TRUE) } },
        { "a missing texture ends the cascade",
          0x99e09048,
          { SELECT(1, D3DTA_TEXTURE), SELECT(2, D3DTA_TEXTURE), SELECT(3, D3DTA_TFACTOR) } },
        { "its alpha is the diffuse one",
          0x66586838,
          { SELECT(1, D3DTA_TEXTURE), SELECT(2, D3DTA_TFACTOR), SELECT_ALPHA(2, D3DTA_TEXTURE) } },
        { "an unknown operation disables", DIFFUSE, { TS(0, COLOROP, 0x1002) } },
    };
    DWORD baseline = set_up_stages(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        EXPECT_ARGB(t, cases[i].name, draw_probe(t, quad), cases[i].expected, 2);
    }
}

TEST(eight_textures, TAG_PIXEL)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    EXPECT_ARGB(t, "default states without a texture", draw_probe(t, quad), DIFFUSE, 0);

    /* Each stage adds a bit of its own. */
    for (DWORD stage = 0; stage < 8; stage++) {
        set_texture(t, stage, solid_texture(t, 1U << (3 * stage + 2)));
        set_stage(t, stage, D3DTSS_COLOROP, D3DTOP_ADD);
    }
    EXPECT_RGB(t, "the sum", draw_probe(t, (struct probe){ 0 }), 0x924924, 0);
}

TEST(bump_mapping, TAG_PIXEL)
{
    /* du = 0.5, dv = -0.25, luminance 0.4 */
    const DWORD bump = 0x0066e040;
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_texture(t, 0, make_texture(t, 1, 1, D3DFMT_X8L8V8U8, &bump));
    set_texture(t, 1, ramp_texture(t));
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    const float matrix[4] = { 0.4f, 0.1f, -0.2f, 0.8f };
    for (int i = 0; i < 4; i++) {
        set_stage_float(t, 0, D3DTSS_BUMPENVMAT00 + i, matrix[i]);
        set_stage_float(t, 1, D3DTSS_BUMPENVMAT00 + i, 5); /* only texbem reads this one */
    }
    set_stage_float(t, 0, D3DTSS_BUMPENVLSCALE, 0.5f);
    set_stage_float(t, 0, D3DTSS_BUMPENVLOFFSET, 0.3f);

    const struct probe at = { .diffuse = DIFFUSE, .sets[1] = { 0.25f, 0.5f, 0, 0.5f } };
    const float du = 0.5f * matrix[0] - 0.25f * matrix[2],
                dv = 0.5f * matrix[1] - 0.25f * matrix[3];
    const float alpha = color_channel(DIFFUSE, 3);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_BUMPENVMAP);
    EXPECT_ARGB(t, "offset", draw_probe(t, at), RGBA(0.25f + du, 0.5f + dv, 0, alpha), 2);

    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_BUMPENVMAPLUMINANCE);
    EXPECT_RGB(t, "luminance", draw_probe(t, at), RGBA((0.25f + du) / 2, (0.5f + dv) / 2), 2);

    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_BUMPENVMAP);
    set_stage(t, 1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    EXPECT_RGB(t, "offset after projection", draw_probe(t, at), RGBA(0.5f + du, 1 + dv), 2);
}
