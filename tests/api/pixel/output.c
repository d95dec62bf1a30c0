/* After the colour is known: the alpha, stencil and depth tests, blending, masks and dithering. */
#include "probe.h"

#include <math.h>

#define GREEN 0xff00ff00U
#define RED 0xffff0000U

/* The numbers of D3DCMPFUNC, less 1, are masks of these outcomes. */
static bool compares(D3DCMPFUNC func, int incoming, int other)
{
    return (func - 1) & (incoming < other ? 1 : incoming == other ? 2 : 4);
}

static RECT cell(int x, int y)
{
    return (RECT){ x, y, x + 1, y + 1 };
}

static void expect_comparisons(struct fixture *t, const char *what)
{
    struct picture picture = read_target(t);
    for (D3DCMPFUNC func = D3DCMP_NEVER; func <= D3DCMP_ALWAYS; func++)
        for (int step = -1; step <= 1; step++)
            EXPECT_RGB(t, ROW("%s: function %d, %+d", what, func, step),
                       pixel_at(picture, step + 1, func), compares(func, step, 0) ? GREEN : 0, 0);
}

TEST(alpha_test, TAG_PIXEL | TAG_X32)
{
    set_state(t, D3DRS_ALPHATESTENABLE, TRUE);
    set_state(t, D3DRS_ALPHAREF, 0x1275); /* only the low byte counts */
    for (D3DCMPFUNC func = D3DCMP_NEVER; func <= D3DCMP_ALWAYS; func++) {
        set_state(t, D3DRS_ALPHAFUNC, func);
        for (int step = -1; step <= 1; step++)
            draw_rect(t, cell(step + 1, func), 0, D3DCOLOR_ARGB(0x75 + step, 0, 255, 0));
    }
    expect_comparisons(t, "alpha");

    clear_target(t, BACKGROUND);
    set_state(t, D3DRS_ALPHAFUNC, D3DCMP_GREATER);
    set_state(t, D3DRS_STENCILENABLE, TRUE);
    set_state(t, D3DRS_STENCILPASS, D3DSTENCILOP_INCR);
    set_state(t, D3DRS_STENCILFUNC, D3DCMP_EQUAL);
    draw_rect(t, cell(0, 0), 0.25f, 0x00ff0000);
    draw_rect(t, cell(0, 0), 0.75f, GREEN);
    EXPECT_RGB(t, "a dropped pixel leaves depth and stencil", read_pixel(t, 0, 0), GREEN, 0);
}

TEST(depth_test, TAG_PIXEL)
{
    set_state(t, D3DRS_COLORWRITEENABLE, 0);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0.5f, RED);
    set_state(t, D3DRS_COLORWRITEENABLE, 15);
    for (D3DCMPFUNC func = D3DCMP_NEVER; func <= D3DCMP_ALWAYS; func++) {
        set_state(t, D3DRS_ZFUNC, func);
        for (int step = -1; step <= 1; step++)
            draw_rect(t, cell(step + 1, func), 0.5f + 0.01f * (float)step, GREEN);
    }
    expect_comparisons(t, "depth");

    /* Red is drawn in front with the settings, and then green behind without them. */
    static const struct {
        const char *name;
        D3DCOLOR first, second;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "test and write", RED, RED, { { 0 } } },
        { "no write", RED, GREEN, { RS(ZWRITEENABLE, FALSE) } },
        { "no write, but a test",
          BACKGROUND,
          GREEN,
          { RS(ZWRITEENABLE, FALSE), RS(ZFUNC, D3DCMP_NEVER) } },
        { "neither", RED, GREEN, { RS(ZENABLE, FALSE), RS(ZFUNC, D3DCMP_NEVER) } },
    };
    set_state(t, D3DRS_ZFUNC, D3DCMP_LESS);
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        draw_rect(t, cell(0, 0), 0.25f, RED);
        EXPECT_RGB(t, cases[i].name, read_pixel(t, 0, 0), cases[i].first, 0);
        DEVICE(t, ApplyStateBlock, baseline);
        draw_rect(t, cell(0, 0), 0.75f, GREEN);
        EXPECT_RGB(t, cases[i].name, read_pixel(t, 0, 0), cases[i].second, 0);
    }

    DEVICE(t, SetRenderTarget, NULL, NULL);
    set_state(t, D3DRS_ZFUNC, D3DCMP_NEVER);
    draw_rect(t, cell(0, 0), 0.75f, RED);
    EXPECT_RGB(t, "no depth surface", read_pixel(t, 0, 0), RED, 0);
}

static void draw_at_w(struct fixture *t, float z, float w, D3DCOLOR color)
{
    const struct {
        float x, y, z, rhw;
        D3DCOLOR color;
    } triangle[] = { { 0, 0, z, 1 / w, color },
                     { 99, 0, z, 1 / w, color },
                     { 0, 99, z, 1 / w, color } };
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, triangle, sizeof triangle[0]);
}

TEST(w_buffering, TAG_PIXEL | TAG_OCTAVO)
{
    set_state(t, D3DRS_ZENABLE, D3DZB_USEW);
    for (int perspective = 0; perspective < 2; perspective++) {
        set_transform(t, D3DTS_PROJECTION, perspective ? perspective_matrix() : identity_matrix());
        clear_target(t, BACKGROUND);
        draw_at_w(t, 0.25f, 30, RED);
        draw_at_w(t, 0.75f, 20, GREEN);
        draw_at_w(t, 0.125f, 21, RED);
        EXPECT_RGB(t, ROW("perspective %d", perspective), read_center_pixel(t), GREEN, 0);
    }

    /* Halfway between the planes at 1 and 101; z would be 0.99 there. */
    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, BACKGROUND, 0.5f, 0);
    EXPECT_RGB(t, "beyond", draw_probe(t, (struct probe){ .z = 52, .diffuse = GREEN }), BACKGROUND,
               0);
    EXPECT_RGB(t, "short of it", draw_probe(t, (struct probe){ .z = 50, .diffuse = GREEN }), GREEN,
               0);
}

/* Whether a quad with the bias, so much behind one without, comes out in front. */
static bool lifted(struct fixture *t, float z, DWORD bias, float behind)
{
    clear_target(t, BACKGROUND);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_ZBIAS, 0);
    draw_full_quad(t, z, RED);
    set_state(t, D3DRS_ZBIAS, bias);
    draw_full_quad(t, z + behind, GREEN);
    return read_center_pixel(t) == GREEN;
}

TEST(z_bias, TAG_PIXEL | TAG_OCTAVO)
{
    EXPECT(t, "clips nothing at the near plane", lifted(t, 0, 16, 0));
    set_state(t, D3DRS_ZFUNC, D3DCMP_LESS);
    EXPECT(t, "none", !lifted(t, 0.5f, 0, 0));
    EXPECT(t, "coplanar", lifted(t, 0.5f, 1, 0));
    EXPECT(t, "4 steps against 5", !lifted(t, 0.5f, 4, 5.0f / 65535));
    EXPECT(t, "6 steps against 5", lifted(t, 0.5f, 6, 5.0f / 65535));
}

TEST(z_bias_scale, TAG_PIXEL | TAG_OCTAVO, .config = "zbias_scale=4")
{
    EXPECT(t, "4 steps against 5", !lifted(t, 0.5f, 1, 5.0f / 65535));
    EXPECT(t, "8 steps against 5", lifted(t, 0.5f, 2, 5.0f / 65535));
}

/* Reads the top left pixel's stencil value, a bit at a time. */
static DWORD read_stencil(struct fixture *t, DWORD baseline)
{
    DEVICE(t, ApplyStateBlock, baseline);
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET, 0, 0, 0);
    set_state(t, D3DRS_ZENABLE, FALSE);
    set_state(t, D3DRS_ALPHABLENDENABLE, TRUE);
    set_state(t, D3DRS_DESTBLEND, D3DBLEND_ONE);
    set_state(t, D3DRS_STENCILFUNC, D3DCMP_EQUAL);
    set_state(t, D3DRS_STENCILREF, 255);
    for (DWORD bit = 1; bit < 256; bit *= 2) {
        set_state(t, D3DRS_STENCILMASK, bit);
        draw_rect(t, cell(0, 0), 0, bit);
    }
    return read_pixel(t, 0, 0);
}

#define PASS(op) RS(STENCILPASS, D3DSTENCILOP_##op)

TEST(stencil_operations, TAG_PIXEL)
{
    static const struct {
        const char *name;
        DWORD before, after;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "KEEP", 0x35, 0x35, { PASS(KEEP) } },
        { "ZERO", 0x35, 0, { PASS(ZERO) } },
        { "REPLACE", 0x35, 0x6c, { PASS(REPLACE), RS(STENCILREF, 0x6c) } },
        { "INCRSAT", 0x35, 0x36, { PASS(INCRSAT) } },
        { "INCRSAT at the top", 255, 255, { PASS(INCRSAT) } },
        { "DECRSAT", 0x35, 0x34, { PASS(DECRSAT) } },
        { "DECRSAT at 0", 0, 0, { PASS(DECRSAT) } },
        { "INVERT", 0x35, 0xca, { PASS(INVERT) } },
        { "INCR wraps", 255, 0, { PASS(INCR) } },
        { "DECR wraps", 0, 255, { PASS(DECR) } },
        { "write mask", 0x35, 0x3a, { PASS(INVERT), RS(STENCILWRITEMASK, 0x0f) } },
        { "disabled", 0x35, 0x35, { PASS(ZERO), RS(STENCILENABLE, FALSE) } },
        { "the stencil test fails",
          0x35,
          0x36,
          { PASS(ZERO), RS(STENCILFAIL, D3DSTENCILOP_INCR), RS(STENCILZFAIL, D3DSTENCILOP_DECR),
            RS(STENCILFUNC, D3DCMP_NEVER), RS(ZFUNC, D3DCMP_NEVER) } },
        { "the depth test fails",
          0x35,
          0x34,
          { PASS(ZERO), RS(STENCILFAIL, D3DSTENCILOP_INCR), RS(STENCILZFAIL, D3DSTENCILOP_DECR),
            RS(ZFUNC, D3DCMP_NEVER) } },
    };
    set_state(t, D3DRS_STENCILENABLE, TRUE);
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        DEVICE(t, Clear, 0, NULL, D3DCLEAR_STENCIL, 0, 0, cases[i].before);
        draw_rect(t, cell(0, 0), 0, RED);
        EXPECT_EQ(t, cases[i].name, read_stencil(t, baseline), cases[i].after);
    }
}

TEST(stencil_test, TAG_PIXEL)
{
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_STENCIL, 0, 0, 0xa5);
    set_state(t, D3DRS_STENCILENABLE, TRUE);
    set_state(t, D3DRS_STENCILMASK, 0x0f);
    for (D3DCMPFUNC func = D3DCMP_NEVER; func <= D3DCMP_ALWAYS; func++) {
        set_state(t, D3DRS_STENCILFUNC, func);
        for (int step = -1; step <= 1; step++) {
            set_state(t, D3DRS_STENCILREF, 0x35 + step);
            draw_rect(t, cell(step + 1, func), 0, GREEN);
        }
    }
    expect_comparisons(t, "stencil");
}

/* ---- Blending ---- */

#define SOURCE 0x60d03080U
#define DESTINATION 0xb8287048U

struct blend {
    D3DBLEND source, destination;
    D3DBLENDOP op;
};

static float blend_factor(D3DBLEND factor, int channel, D3DCOLOR destination)
{
    float s = color_channel(SOURCE, channel), s_alpha = color_channel(SOURCE, 3);
    float d = color_channel(destination, channel), d_alpha = color_channel(destination, 3);
    const float factors[] = {
        [D3DBLEND_ONE] = 1,
        [D3DBLEND_SRCCOLOR] = s,
        [D3DBLEND_INVSRCCOLOR] = 1 - s,
        [D3DBLEND_SRCALPHA] = s_alpha,
        [D3DBLEND_INVSRCALPHA] = 1 - s_alpha,
        [D3DBLEND_DESTALPHA] = d_alpha,
        [D3DBLEND_INVDESTALPHA] = 1 - d_alpha,
        [D3DBLEND_DESTCOLOR] = d,
        [D3DBLEND_INVDESTCOLOR] = 1 - d,
        [D3DBLEND_SRCALPHASAT] = channel == 3 ? 1 : fminf(s_alpha, 1 - d_alpha),
        [D3DBLEND_BOTHSRCALPHA] = s_alpha,
        [D3DBLEND_BOTHINVSRCALPHA] = 1 - s_alpha,
    };
    return factors[factor];
}

static D3DCOLOR blended(struct blend blend, D3DCOLOR destination)
{
    float result[4];
    for (int i = 0; i < 4; i++) {
        float s = color_channel(SOURCE, i), d = color_channel(destination, i);
        float s_factor = blend_factor(blend.source, i, destination);
        float d_factor = blend.source >= D3DBLEND_BOTHSRCALPHA
                             ? 1 - s_factor
                             : blend_factor(blend.destination, i, destination);
        const float results[] = {
            [D3DBLENDOP_ADD] = s * s_factor + d * d_factor,
            [D3DBLENDOP_SUBTRACT] = s * s_factor - d * d_factor,
            [D3DBLENDOP_REVSUBTRACT] = d * d_factor - s * s_factor,
            [D3DBLENDOP_MIN] = fminf(s, d),
            [D3DBLENDOP_MAX] = fmaxf(s, d),
        };
        result[i] = results[blend.op];
    }
    return pack_color(result);
}

static void check_blends(struct fixture *t, const struct blend *cases, int count, D3DCOLOR opaque)
{
    clear_target(t, DESTINATION);
    set_state(t, D3DRS_ALPHABLENDENABLE, TRUE);
    for (int i = 0; i < count; i++) {
        set_state(t, D3DRS_SRCBLEND, cases[i].source);
        set_state(t, D3DRS_DESTBLEND, cases[i].destination);
        set_state(t, D3DRS_BLENDOP, cases[i].op);
        draw_rect(t, cell(i, 0), 0, SOURCE);
    }
    struct picture picture = read_target(t);
    for (int i = 0; i < count; i++)
        EXPECT_ARGB(t,
                    ROW("%d, %d, operation %d", cases[i].source, cases[i].destination, cases[i].op),
                    pixel_at(picture, i, 0), blended(cases[i], DESTINATION | opaque) | opaque, 2);
}

static void use_target(struct fixture *t, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples)
{
    IDirect3DSurface8 *target;
    DEVICE(t, CreateRenderTarget, TARGET_SIZE, TARGET_SIZE, format, samples, FALSE, &target);
    DEVICE(t, SetRenderTarget, own(t, target), NULL);
}

TEST(blending, TAG_PIXEL)
{
    struct blend cases[D3DBLEND_BOTHINVSRCALPHA + 4];
    int count = 0;
    for (D3DBLEND factor = D3DBLEND_ZERO; factor <= D3DBLEND_BOTHINVSRCALPHA; factor++)
        cases[count++] = (struct blend){ factor, 1 + (factor + 2) % 10, D3DBLENDOP_ADD };
    for (D3DBLENDOP op = D3DBLENDOP_SUBTRACT; op <= D3DBLENDOP_MAX; op++)
        cases[count++] = (struct blend){ D3DBLEND_INVSRCALPHA, D3DBLEND_DESTALPHA, op };
    check_blends(t, cases, count, 0);

    static const struct blend without_alpha[] = {
        { D3DBLEND_DESTALPHA, D3DBLEND_INVDESTALPHA, D3DBLENDOP_ADD },
        { D3DBLEND_INVDESTALPHA, D3DBLEND_DESTALPHA, D3DBLENDOP_ADD },
        { D3DBLEND_SRCALPHASAT, D3DBLEND_SRCALPHA, D3DBLENDOP_ADD },
    };
    use_target(t, D3DFMT_X8R8G8B8, D3DMULTISAMPLE_NONE);
    check_blends(t, without_alpha, ARRAY_SIZE(without_alpha), 0xff000000);
}

TEST(write_mask, TAG_PIXEL)
{
    static const D3DCOLOR channels[] = { 0x00ff0000, 0x0000ff00, 0x000000ff, 0xff000000 };
    for (int i = 0; i < 4; i++) {
        clear_target(t, DESTINATION);
        set_state(t, D3DRS_COLORWRITEENABLE, 1U << i);
        draw_rect(t, cell(0, 0), 0, SOURCE);
        EXPECT_ARGB(t, ROW("bit %d", i), read_pixel(t, 0, 0),
                    (SOURCE & channels[i]) | (DESTINATION & ~channels[i]), 0);
    }
}

TEST(sample_mask, TAG_PIXEL)
{
    set_state(t, D3DRS_MULTISAMPLEMASK, 0);
    draw_rect(t, cell(0, 0), 0, GREEN);
    EXPECT_RGB(t, "a single sample", read_pixel(t, 0, 0), GREEN, 0);

    use_target(t, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_4_SAMPLES);
    static const DWORD masks[] = { 0xf0, 0x4, 0x9, 0xe, 0xf };
    for (int count = 0; count <= 4; count++) {
        clear_target(t, 0);
        set_state(t, D3DRS_MULTISAMPLEMASK, masks[count]);
        draw_rect(t, cell(0, 0), 0, GREEN);
        EXPECT_RGB(t, ROW("%d of 4", count), read_pixel(t, 0, 0), RGBA(0, (float)count / 4), 2);
    }
}

/* How many pixels of a 4x4 tile have the lowest bit of five in their red. */
static unsigned dithered_up(struct fixture *t, BYTE red)
{
    clear_target(t, 0);
    draw_rect(t, (RECT){ 8, 8, 12, 12 }, 0, D3DCOLOR_XRGB(red, 0, 0));
    return count_pixels(read_target(t), 0x080000, 1);
}

TEST(dithering, TAG_PIXEL | TAG_OCTAVO)
{
    set_state(t, D3DRS_DITHERENABLE, TRUE);
    EXPECT_EQ(t, "not at 32 bits", dithered_up(t, 7), 16);

    /* One step of five bits is 255 / 31. */
    use_target(t, D3DFMT_R5G6B5, D3DMULTISAMPLE_NONE);
    EXPECT_EQ(t, "black stays black", dithered_up(t, 0), 0);
    EXPECT_NEAR(t, "a quarter of a step", dithered_up(t, 2), 4, 1);
    EXPECT_NEAR(t, "three quarters", dithered_up(t, 6), 12, 1);
    set_state(t, D3DRS_DITHERENABLE, FALSE);
    EXPECT_EQ(t, "disabled", dithered_up(t, 2), 0);
}
