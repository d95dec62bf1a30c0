/* MULTISAMPLEANTIALIAS and MULTISAMPLEMASK, for each kind of primitive. */
#include "scene.h"

static void use_four_samples(struct fixture *t)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = D3DSWAPEFFECT_DISCARD;
    parameters.Flags = 0;
    parameters.MultiSampleType = D3DMULTISAMPLE_4_SAMPLES;
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters);
    use_pixel_space(t);
}

static unsigned count_partial(struct picture picture)
{
    return count_lit(picture) - count_pixels(picture, WHITE, 0);
}

TEST(antialiasing_off_goes_by_the_center, TAG_PIXEL | TAG_X32)
{
    const struct screen_vertex upper[] = { on_screen(0, 0, WHITE), on_screen(5, 0, WHITE),
                                           on_screen(5, 5, WHITE) };
    const struct screen_vertex lower[] = { on_screen(0, 5, WHITE), on_screen(0, 0, WHITE),
                                           on_screen(5, 5, WHITE) };
    const struct screen_vertex point = on_screen(2.25F, 2.25F, WHITE);
    use_four_samples(t);
    set_state_float(t, D3DRS_POINTSIZE, 2);
    EXPECT(t, "triangle", count_partial(draw_on_screen(t, D3DPT_TRIANGLELIST, 1, upper)) >= 10);
    EXPECT(t, "point", count_partial(draw_on_screen(t, D3DPT_POINTLIST, 1, &point)) >= 4);

    set_state(t, D3DRS_MULTISAMPLEANTIALIAS, FALSE);
    expect_pixels(t, "upper", draw_on_screen(t, D3DPT_TRIANGLELIST, 1, upper),
                  "00 10 20 30 40 11 21 31 41 22 32 42 33 43 44");
    expect_pixels(t, "lower", draw_on_screen(t, D3DPT_TRIANGLELIST, 1, lower),
                  "01 02 12 03 13 23 04 14 24 34");
    expect_pixels(t, "point", draw_on_screen(t, D3DPT_POINTLIST, 1, &point), "22 32 23 33");
}

/* Shaded triangles in perspective. Some reach behind the eye. */
static struct picture draw_random_triangles(struct fixture *t, uint64_t seed)
{
    enum { TRIANGLES = 12 };
    D3DMATRIX projection = { .m = { { 1 }, { 0, 1 }, { 0, 0, 1, 1 }, { 0, 0, -0.01F, 0 } } };
    DEVICE(t, SetTransform, D3DTS_PROJECTION, &projection);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    set_state(t, D3DRS_MULTISAMPLEANTIALIAS, FALSE);

    struct model_vertex vertices[3 * TRIANGLES];
    t->run.random = seed;
    for (int i = 0; i < 3 * TRIANGLES; i++) {
        vertices[i] = in_model(0, 0, random_u32(t));
        vertices[i].x = random_float(t, -2, 2);
        vertices[i].y = random_float(t, -2, 2);
        vertices[i].z = i == 0 || i == 4 ? -1 : random_float(t, 1, 3);
    }
    return draw_model(t, D3DPT_TRIANGLELIST, TRIANGLES, vertices);
}

TEST(antialiasing_off_looks_like_one_sample, TAG_PIXEL)
{
    uint64_t seed = t->run.random;
    use_pixel_space(t);
    struct picture plain = draw_random_triangles(t, seed);
    static D3DCOLOR expected[TARGET_SIZE * TARGET_SIZE];
    memcpy(expected, plain.pixels, sizeof expected);
    EXPECT(t, "", count_lit(plain) > 1000);

    use_four_samples(t);
    struct picture sampled = draw_random_triangles(t, seed);
    unsigned differing = 0;
    for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
        differing += color_distance(sampled.pixels[i], expected[i]) > 2;
    /* Of some 1,000 edge pixels, a few have their centres within a rasteriser's precision. */
    EXPECT_NEAR(t, "", differing, 0, 24);
}

TEST(antialiasing_off_leaves_no_seam, TAG_PIXEL)
{
    const struct screen_vertex fan[] = {
        on_screen(20, 30, 0x404040),  on_screen(-8, -8, 0x404040),
        on_screen(20, -8, 0x404040),  on_screen(70, -20, 0x404040),
        on_screen(80, 30, 0x404040),  on_screen(70.3F, 71.9F, 0x404040),
        on_screen(-30, 80, 0x404040), on_screen(-8, -8, 0x404040),
    };
    use_four_samples(t);
    use_additive_blending(t);
    set_state(t, D3DRS_MULTISAMPLEANTIALIAS, FALSE);
    EXPECT_EQ(t, "", count_pixels(draw_on_screen(t, D3DPT_TRIANGLEFAN, 6, fan), 0x404040, 0),
              TARGET_SIZE * TARGET_SIZE);
}

TEST(mask_spares_lines, TAG_PIXEL)
{
    static const struct {
        DWORD mask;
        D3DCOLOR rgb;
    } cases[] = { { 0, 0 }, { 0x2, 0x404040 }, { 0x9, 0x808080 }, { 0xfffffff7, 0xbfbfbf } };
    const struct screen_vertex triangle[] = { on_screen(0, 0, WHITE), on_screen(8, 0, WHITE),
                                              on_screen(0, 8, WHITE) };
    const struct screen_vertex line[] = { on_screen(0, 0, WHITE), on_screen(4, 2, WHITE) };

    use_pixel_space(t);
    set_state(t, D3DRS_MULTISAMPLEMASK, 0);
    EXPECT_RGB(t, "one sample", pixel_at(draw_on_screen(t, D3DPT_TRIANGLELIST, 1, triangle), 2, 2),
               WHITE, 0);

    use_four_samples(t);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        const char *row = ROW("mask %#lx, antialiasing %d", cases[i / 2].mask, (int)(i % 2));
        set_state(t, D3DRS_MULTISAMPLEMASK, cases[i / 2].mask);
        set_state(t, D3DRS_MULTISAMPLEANTIALIAS, i % 2);
        expect_pixels(t, row, draw_on_screen(t, D3DPT_LINELIST, 1, line), "00 10 21 31 42");
        EXPECT_RGB(t, row, pixel_at(draw_on_screen(t, D3DPT_TRIANGLELIST, 1, triangle), 2, 2),
                   cases[i / 2].rgb, 1);
    }
}
