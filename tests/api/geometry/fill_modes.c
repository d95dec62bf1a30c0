/* Triangles drawn as edges or corners, and cylindrical wrapping. */
#include "scene.h"

#define OUTLINE "11 21 31 41 32 23 14 13 12"

TEST(edges_and_corners_are_culled, TAG_PIXEL | TAG_X32)
{
    static const struct {
        DWORD fill, cull;
        const char *pixels;
    } cases[] = {
        { D3DFILL_WIREFRAME, D3DCULL_CCW, OUTLINE },
        { D3DFILL_WIREFRAME, D3DCULL_NONE, OUTLINE },
        { D3DFILL_WIREFRAME, D3DCULL_CW, "" },
        { D3DFILL_POINT, D3DCULL_CCW, "11 41 14" },
        { D3DFILL_POINT, D3DCULL_CW, "" },
        { D3DFILL_SOLID, D3DCULL_CCW, "11 21 31 12 22 13" },
    };
    const struct model_vertex clockwise[] = { in_model(1, 1, WHITE), in_model(4, 1, WHITE),
                                              in_model(1, 4, WHITE) };
    use_pixel_space(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_state(t, D3DRS_FILLMODE, cases[i].fill);
        set_state(t, D3DRS_CULLMODE, cases[i].cull);
        expect_pixels(t, ROW("fill %lu, cull %lu", cases[i].fill, cases[i].cull),
                      draw_model(t, D3DPT_TRIANGLELIST, 1, clockwise), cases[i].pixels);
    }
}

TEST(flat_colors_come_from_the_first_vertex, TAG_PIXEL)
{
    struct screen_vertex strip[] = { on_screen(0, 0, RED), on_screen(8, 0, GREEN),
                                     on_screen(0, 8, BLUE), on_screen(8, 8, WHITE) };
    struct screen_vertex fan[] = { strip[0], strip[1], strip[3], strip[2] };
    use_pixel_space(t);
    set_state(t, D3DRS_FILLMODE, D3DFILL_WIREFRAME);
    struct picture picture = draw_on_screen(t, D3DPT_TRIANGLESTRIP, 2, strip);
    EXPECT_RGB(t, "smooth", pixel_at(picture, 0, 2), 0xbf0040, 1);

    set_state(t, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    picture = draw_on_screen(t, D3DPT_TRIANGLESTRIP, 2, strip);
    EXPECT_RGB(t, "strip, even", pixel_at(picture, 0, 4), RED, 0);
    EXPECT_RGB(t, "strip, odd", pixel_at(picture, 4, 8), GREEN, 0);
    picture = draw_on_screen(t, D3DPT_TRIANGLEFAN, 2, fan);
    EXPECT_RGB(t, "fan, first", pixel_at(picture, 4, 0), GREEN, 0);
    EXPECT_RGB(t, "fan, second", pixel_at(picture, 0, 4), WHITE, 0);

    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    picture = draw_on_screen(t, D3DPT_TRIANGLELIST, 1, strip);
    EXPECT_EQ(t, "points", count_pixels(picture, RED, 0), 3);
}

TEST(corners_are_sized_sprites, TAG_PIXEL)
{
    struct screen_vertex corners[] = { on_screen(7.5F, 7.5F, WHITE), on_screen(39.5F, 7.5F, WHITE),
                                       on_screen(7.5F, 39.5F, WHITE) };
    use_pixel_space(t);
    use_stripes(t, false);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    set_state_float(t, D3DRS_POINTSIZE, 4);
    struct picture picture = draw_on_screen(t, D3DPT_TRIANGLELIST, 1, corners);
    EXPECT_EQ(t, "own coordinates", count_pixels(picture, RED, 0), 3 * 16);

    set_state(t, D3DRS_POINTSPRITEENABLE, TRUE);
    picture = draw_on_screen(t, D3DPT_TRIANGLELIST, 1, corners);
    EXPECT_RGB(t, "sprite's left", pixel_at(picture, 6, 6), RED, 0);
    EXPECT_RGB(t, "sprite's right", pixel_at(picture, 9, 6), WHITE, 0);
    EXPECT_EQ(t, "sprites", count_pixels(picture, GREEN, 0), 3 * 4);
}

/* From 0.9 to 0.1. A quarter along, the long way is at 0.7 and the short way at 0.95. */
TEST(wrapping_takes_the_short_way, TAG_PIXEL)
{
    static const struct {
        const char *name;
        bool along_v;
        D3DRENDERSTATETYPE state;
        DWORD axes;
        D3DCOLOR quarter, three_quarters;
    } cases[] = {
        { "off", false, D3DRS_WRAP0, 0, BLUE, GREEN },
        { "u", false, D3DRS_WRAP0, D3DWRAP_U, WHITE, RED },
        { "v", true, D3DRS_WRAP0, D3DWRAP_V, WHITE, RED },
        { "another axis", false, D3DRS_WRAP0, D3DWRAP_V, BLUE, GREEN },
        { "another set", false, D3DRS_WRAP1, D3DWRAP_U, BLUE, GREEN },
    };
    struct screen_vertex quad[4];
    for (int i = 0; i < 4; i++) {
        quad[i] = on_screen(i % 2 ? 32 : 0, i >= 2 ? 32 : 0, WHITE);
        quad[i].u = quad[i].v = i % 2 ? 0.1F : 0.9F;
    }
    use_pixel_space(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        use_stripes(t, cases[i].along_v);
        set_state(t, cases[i].state, cases[i].axes);
        struct picture picture = draw_on_screen(t, D3DPT_TRIANGLESTRIP, 2, quad);
        EXPECT_RGB(t, cases[i].name, pixel_at(picture, 8, 16), cases[i].quarter, 0);
        EXPECT_RGB(t, cases[i].name, pixel_at(picture, 24, 16), cases[i].three_quarters, 0);
        EXPECT_EQ(t, cases[i].name, count_lit(picture), 32 * 32);
        picture = draw_on_screen(t, D3DPT_LINELIST, 1, quad);
        EXPECT_RGB(t, ROW("%s, line", cases[i].name), pixel_at(picture, 8, 0), cases[i].quarter, 0);
        set_state(t, cases[i].state, 0);
    }
}

TEST(wrapping_follows_the_coordinate_set, TAG_PIXEL)
{
    static const struct {
        float position[3], sets[2][2];
    } triangle[] = { { { 0, 0, 0.5F }, { { 0 }, { 0.9F } } },
                     { { 32, 0, 0.5F }, { { 0 }, { 0.1F } } },
                     { { 0, 32, 0.5F }, { { 0 }, { 0.9F } } } };
    use_pixel_space(t);
    use_stripes(t, false);
    set_stage(t, 0, D3DTSS_TEXCOORDINDEX, 1);
    set_state(t, D3DRS_WRAP1, D3DWRAP_U);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_TEX2);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, triangle, sizeof triangle[0]);
    EXPECT_RGB(t, "", read_pixel(t, 8, 4), WHITE, 0);

    clear_target(t, 0);
    set_state(t, D3DRS_CULLMODE, D3DCULL_CW);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, triangle, sizeof triangle[0]);
    EXPECT_EQ(t, "culled", count_lit(read_target(t)), 0);
}
