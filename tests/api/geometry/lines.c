/* Lines: which pixels they light, and with what. */
#include "scene.h"

#include <math.h>

TEST(ends_and_ties, TAG_PIXEL | TAG_X32)
{
    static const struct {
        const char *name;
        float x0, y0, x1, y1;
        bool last_pixel;
        const char *pixels;
    } cases[] = {
        { "rightwards", 1, 1, 4, 1, true, "11 21 31 41" },
        { "rightwards, open", 1, 1, 4, 1, false, "11 21 31" },
        { "leftwards, open", 4, 1, 1, 1, false, "41 31 21" },
        { "downwards, open", 2, 0, 2, 3, false, "20 21 22" },
        { "upwards", 0, 3, 0, 0, true, "03 02 01 00" },
        { "diagonal", 1, 4, 4, 1, true, "14 23 32 41" },
        { "ties go up", 0, 0, 4, 2, true, "00 10 21 31 42" },
        { "ties go up, reversed", 4, 2, 0, 0, true, "00 10 21 31 42" },
        { "ties go left", 0, 0, 2, 4, true, "00 01 12 13 24" },
        { "starts inside a diamond", 1.25F, 1.125F, 4, 1.125F, false, "11 21 31" },
        { "starts past a diamond", 1.375F, 1.25F, 4, 1.25F, false, "21 31" },
        { "no length", 3, 3, 3, 3, true, "33" },
        { "no length, open", 3, 3, 3, 3, false, "" },
        { "from far outside", -1e6F, 2, 2, 2, true, "02 12 22" },
        { "not a number", NAN, 2, 2, 2, true, "" },
    };
    use_pixel_space(t);
    set_state(t, D3DRS_CULLMODE, D3DCULL_CW);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_state(t, D3DRS_LASTPIXEL, cases[i].last_pixel);
        struct screen_vertex screen[] = { on_screen(cases[i].x0, cases[i].y0, WHITE),
                                          on_screen(cases[i].x1, cases[i].y1, WHITE) };
        struct model_vertex model[] = { in_model(cases[i].x0, cases[i].y0, WHITE),
                                        in_model(cases[i].x1, cases[i].y1, WHITE) };
        expect_pixels(t, cases[i].name, draw_on_screen(t, D3DPT_LINELIST, 1, screen),
                      cases[i].pixels);
        expect_pixels(t, ROW("%s, transformed", cases[i].name),
                      draw_model(t, D3DPT_LINELIST, 1, model), cases[i].pixels);
    }
}

/* |dx| + |dy| from a pixel's centre to the point `at` of the way along a line. */
static double diamond_distance(const struct screen_vertex *ends, int x, int y, double at)
{
    at = fmin(fmax(at, 0), 1);
    return fabs(ends[0].x + (ends[1].x - ends[0].x) * at - x) +
           fabs(ends[0].y + (ends[1].y - ends[0].y) * at - y);
}

TEST(light_the_diamonds_that_they_leave, TAG_PIXEL)
{
    use_pixel_space(t);
    set_state(t, D3DRS_LASTPIXEL, FALSE);
    for (int line = 0; line < 24; line++) {
        struct screen_vertex ends[2];
        for (int i = 0; i < 2; i++) {
            float x = random_float(t, -8, 72);
            ends[i] = on_screen(x, random_float(t, -8, 72), WHITE);
        }
        struct picture picture = draw_on_screen(t, D3DPT_LINELIST, 1, ends);

        unsigned wrong = 0;
        for (int i = 0; i < TARGET_SIZE * TARGET_SIZE; i++) {
            int x = i % TARGET_SIZE;
            int y = i / TARGET_SIZE;
            double nearest =
                fmin(diamond_distance(ends, x, y, (x - ends[0].x) / (ends[1].x - ends[0].x)),
                     diamond_distance(ends, x, y, (y - ends[0].y) / (ends[1].y - ends[0].y)));
            double at_end = diamond_distance(ends, x, y, 1);
            bool close_call = fabs(nearest - 0.5) < 0.02 || fabs(at_end - 0.5) < 0.02;
            bool lit = pixel_at(picture, x, y) != 0;
            wrong += !close_call && lit != (nearest < 0.5 && at_end > 0.5);
        }
        EXPECT_EQ(t, ROW("%g,%g to %g,%g", ends[0].x, ends[0].y, ends[1].x, ends[1].y), wrong, 0);
    }
}

TEST(strip_draws_each_joint_once, TAG_PIXEL)
{
    /* Long enough to span several batches of vertices. */
    enum { SEGMENTS = 60 };
    struct screen_vertex strip[SEGMENTS + 1];
    for (int i = 0; i <= SEGMENTS; i++)
        strip[i] = on_screen((float)i, (float)(i % 2 * 3), 0x404040);
    use_pixel_space(t);
    use_additive_blending(t);
    struct picture picture = draw_on_screen(t, D3DPT_LINESTRIP, SEGMENTS, strip);
    for (int i = 0; i <= SEGMENTS; i += 2)
        EXPECT_RGB(t, ROW("joint %d", i), pixel_at(picture, i, 0), 0x404040, 0);
}

TEST(patterns, TAG_PIXEL)
{
    static const struct {
        const char *name;
        DWORD pattern;
        D3DPRIMITIVETYPE type;
        float xs[4];
        const char *pixels;
    } cases[] = {
        { "no repeat factor", 0x00010000, D3DPT_LINESTRIP, { 0, 2, 4 }, "00 10 20 30" },
        { "low bit first", 0x000d0001, D3DPT_LINESTRIP, { 0, 9, 9 }, "00 20 30" },
        { "from the first vertex", 0x000d0001, D3DPT_LINESTRIP, { 9, 0, 0 }, "90 70 60" },
        { "repeated bits", 0x00050002, D3DPT_LINESTRIP, { 0, 9, 9 }, "00 10 40 50" },
        { "begun off screen", 0x00030001, D3DPT_LINESTRIP, { -14, 9, 9 }, "20 30" },
        { "runs on in a strip", 0x00090001, D3DPT_LINESTRIP, { 0, 2, 9 }, "00 30" },
        { "restarts in a list", 0x00010001, D3DPT_LINELIST, { 0, 2, 2, 9 }, "00 20" },
        { "all clear", 0x00000001, D3DPT_LINESTRIP, { 0, 9, 9 }, "" },
    };
    use_pixel_space(t);
    set_state(t, D3DRS_LASTPIXEL, FALSE);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct screen_vertex vertices[4];
        for (int n = 0; n < 4; n++)
            vertices[n] = on_screen(cases[i].xs[n], 0, WHITE);
        set_state(t, D3DRS_LINEPATTERN, cases[i].pattern);
        expect_pixels(t, cases[i].name, draw_on_screen(t, cases[i].type, 2, vertices),
                      cases[i].pixels);
    }
}

enum { MEANDER_STEP = 3, MEANDER_STEPS = 20, MEANDER_ROWS = 16 };
enum { MEANDER_VERTICES = MEANDER_ROWS * (MEANDER_STEPS + 1) };

/* A path that runs to and fro along every other row, and so lights no pixel twice. */
static POINT meander_point(unsigned vertex)
{
    LONG row = (LONG)vertex / (MEANDER_STEPS + 1), step = (LONG)vertex % (MEANDER_STEPS + 1);
    return (POINT){ MEANDER_STEP * (row % 2 ? MEANDER_STEPS - step : step), 2 * row };
}

/* Walks a strip of it pixel by pixel, the last one included. */
static void expect_meander(struct fixture *t, const char *row, struct picture picture,
                           unsigned first, unsigned lines, WORD bits, unsigned repeat)
{
    unsigned walked = 0, wrong = 0;
    POINT at = meander_point(first);
    for (unsigned next = first + 1; next <= first + lines + 1; walked++) {
        bool lit = (pixel_at(picture, at.x, at.y) & 0xffffff) != 0;
        wrong += lit != (bits >> walked / repeat % 16 & 1);
        POINT goal = meander_point(next);
        at.x += (goal.x > at.x) - (goal.x < at.x);
        at.y += goal.y > at.y;
        next += next > first + lines || (at.x == goal.x && at.y == goal.y);
    }
    EXPECT_EQ(t, row, wrong, 0);
}

TEST(a_pattern_runs_on_along_any_strip, TAG_PIXEL | TAG_X32)
{
    enum { BITS = 0xb2c7, REPEAT = 3 };
    struct model_vertex vertices[MEANDER_VERTICES];
    WORD backwards[MEANDER_VERTICES];
    for (unsigned i = 0; i < MEANDER_VERTICES; i++) {
        backwards[i] = MEANDER_VERTICES - 1 - i;
        POINT at = meander_point(backwards[i]);
        vertices[i] = in_model((float)at.x, (float)at.y, WHITE);
    }
    use_pixel_space(t);
    set_state(t, D3DRS_LINEPATTERN, MAKELONG(REPEAT, BITS));
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, vertices, MEANDER_VERTICES, sizeof vertices[0]);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, backwards, sizeof backwards), 0);

    /* The longest take a kernel several rounds. The others of a frame share its dispatch. */
    static const unsigned lengths[] = { MEANDER_VERTICES - 1, 128, 127, 6, 1 };
    for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
        unsigned lines = lengths[i], strips = MEANDER_VERTICES / (lines + 1);
        clear_target(t, 0);
        for (unsigned strip = 0; strip < strips; strip++)
            DEVICE(t, DrawIndexedPrimitive, D3DPT_LINESTRIP, 0, MEANDER_VERTICES,
                   strip * (lines + 1), lines);
        struct picture picture = read_target(t);
        for (unsigned strip = 0; strip < strips; strip++)
            expect_meander(t, ROW("strip %u of %u lines", strip, lines), picture,
                           strip * (lines + 1), lines, BITS, REPEAT);
    }
}

TEST(each_of_several_strips_draws_its_joints_once, TAG_PIXEL)
{
    enum { STRIPS = 4, STEP = 3 };
    use_pixel_space(t);
    use_additive_blending(t);
    clear_target(t, 0);
    DEVICE(t, SetVertexShader, SCREEN_FVF);
    for (int strip = 0; strip < STRIPS; strip++) {
        struct screen_vertex vertices[STRIPS + 2];
        for (int i = 0; i < strip + 3; i++)
            vertices[i] = on_screen((float)(STEP * i), (float)(2 * strip), 0xff404040);
        DEVICE(t, DrawPrimitiveUP, D3DPT_LINESTRIP, strip + 2, vertices, sizeof *vertices);
    }
    struct picture picture = read_target(t);
    for (int strip = 0; strip < STRIPS; strip++)
        for (int x = 0; x <= STEP * (strip + 2); x++)
            EXPECT_RGB(t, ROW("strip %d, x %d", strip, x), pixel_at(picture, x, 2 * strip),
                       0x404040, 1);
}

TEST(shading, TAG_PIXEL)
{
    struct screen_vertex ends[] = { on_screen(2, 2, RED), on_screen(6, 2, BLUE) };
    use_pixel_space(t);
    struct picture picture = draw_on_screen(t, D3DPT_LINELIST, 1, ends);
    EXPECT_RGB(t, "first pixel", pixel_at(picture, 2, 2), RED, 1);
    EXPECT_RGB(t, "a quarter along", pixel_at(picture, 3, 2), 0xbf0040, 1);
    EXPECT_RGB(t, "last pixel", pixel_at(picture, 6, 2), BLUE, 1);

    /* The far end has three times the w, so midway it weighs a quarter. */
    ends[1].rhw = 1.0F / 3;
    picture = draw_on_screen(t, D3DPT_LINELIST, 1, ends);
    EXPECT_RGB(t, "perspective", pixel_at(picture, 4, 2), 0xbf0040, 1);

    set_state(t, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    picture = draw_on_screen(t, D3DPT_LINELIST, 1, ends);
    EXPECT_EQ(t, "flat", count_pixels(picture, RED, 0), 5);

    use_stripes(t, false);
    ends[0].u = 0.125F;
    ends[1] = (struct screen_vertex){ 5, 2, 0.5F, 1, 0, 0.875F, 0 };
    picture = draw_on_screen(t, D3DPT_LINELIST, 1, ends);
    EXPECT_RGB(t, "texture", pixel_at(picture, 3, 2), GREEN, 0);
    EXPECT_RGB(t, "texture", pixel_at(picture, 4, 2), BLUE, 0);
}

TEST(depth_and_clipping, TAG_PIXEL)
{
    struct model_vertex ends[] = { in_model(0, 1, WHITE), in_model(9, 1, WHITE) };
    use_pixel_space(t);
    ends[0].z = -0.625F;
    ends[1].z = 1.625F;
    expect_pixels(t, "near and far", draw_model(t, D3DPT_LINELIST, 1, ends), "31 41 51 61");

    ends[0].z = 0;
    ends[1].z = 1;
    EXPECT_EQ(t, "ends on the planes", count_lit(draw_model(t, D3DPT_LINELIST, 1, ends)), 10);

    set_state(t, D3DRS_ZENABLE, TRUE);
    clear_target(t, 0);
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 0.3F, 0);
    draw_vertices(t, D3DPT_LINELIST, 1, ends, sizeof ends[0]);
    expect_pixels(t, "depth test", read_target(t), "01 11 21");

    DEVICE(t, SetClipPlane, 5, ((float[]){ 1, 0, 0, -6.5F }));
    set_state(t, D3DRS_CLIPPLANEENABLE, 1 << 5);
    expect_pixels(t, "user plane", draw_model(t, D3DPT_LINELIST, 1, ends), "71 81 91");
    set_state(t, D3DRS_CLIPPLANEENABLE, 0);

    /* w is z. From the middle of the screen, past the eye on its right. */
    D3DMATRIX projection = { .m = { { 1 }, { 0, 1 }, { 0, 0, 1, 1 }, { 0, 0, -0.125F, 0 } } };
    DEVICE(t, SetTransform, D3DTS_PROJECTION, &projection);
    ends[0] = ends[1] = in_model(0, 0, WHITE);
    ends[0].z = 2;
    ends[1].x = 2;
    ends[1].z = -2;
    struct picture picture = draw_model(t, D3DPT_LINELIST, 1, ends);
    EXPECT_EQ(t, "behind the eye", count_lit(picture), TARGET_SIZE / 2);
    EXPECT_RGB(t, "behind the eye", pixel_at(picture, TARGET_SIZE - 1, TARGET_SIZE / 2), WHITE, 0);
}

TEST(indices_and_viewport, TAG_PIXEL | TAG_OCTAVO)
{
    const struct model_vertex vertices[] = { in_model(0, 0, 0), in_model(0, 16, WHITE),
                                             in_model(64, 16, WHITE) };
    /* The second line leaves the buffer. */
    static const DWORD indices[] = { 0, 0, 1, 0, 0x7fffffff };
    use_pixel_space(t);
    DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 2, 4, 4, 4, 0, 1 }));
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, vertices, ARRAY_SIZE(vertices), sizeof vertices[0]);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX32, indices, sizeof indices), 1);
    DEVICE(t, DrawIndexedPrimitive, D3DPT_LINELIST, 0, 2, 1, 2);
    expect_pixels(t, "", read_target(t), "25 35 45 55");
}

TEST(more_than_a_mesh_holds, TAG_PIXEL)
{
    enum { COUNT = TARGET_SIZE * TARGET_SIZE };
    struct screen_vertex *ends = scratch(t, 2 * COUNT * sizeof *ends);
    for (int i = 0; i < COUNT; i++) {
        int y = i / TARGET_SIZE;
        ends[2 * i] = ends[2 * i + 1] = on_screen((float)(i % TARGET_SIZE), (float)y, 0x404040);
    }
    use_pixel_space(t);
    use_additive_blending(t);
    EXPECT_EQ(t, "", count_pixels(draw_on_screen(t, D3DPT_LINELIST, COUNT, ends), 0x404040, 0),
              COUNT);
}

TEST(stay_a_logical_pixel_wide, TAG_PIXEL | TAG_OCTAVO, .config = "render_scale=2")
{
    struct screen_vertex ends[] = { on_screen(1, 1, WHITE), on_screen(4, 1, WHITE) };
    use_pixel_space(t);
    expect_pixels(t, "", draw_on_screen(t, D3DPT_LINELIST, 1, ends), "11 21 31 41");
}
