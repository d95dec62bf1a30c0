/* Telling the scene from the interface, which no option may change but in size. */
#include "stage.h"

static const struct corner wedge[] = { { -0.9F, 0.8F }, { 0.9F, 0.5F }, { -0.7F, -0.9F } };
static const struct corner panel[] = {
    { -0.5F, 0.5F }, { 0.25F, 0.5F }, { -0.5F, 0 }, { 0.25F, 0 }
};
static const struct corner screen[] = { { -1, 1 }, { 1, 1 }, { -1, -1 }, { 1, -1 } };

static void set_noise(struct fixture *t, int side)
{
    D3DCOLOR *texels = scratch(t, sizeof *texels * side * side);
    for (int i = 0; i < side * side; i++)
        texels[i] = (i * 2654435761U) >> 8;
    set_texture(t, 0, make_texture(t, side, side, D3DFMT_X8R8G8B8, texels));
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
}

TEST(the_split_is_shown, REMASTER | TAG_PIXEL)
{
    stage_with(t, "show_scene_split=on");
    for (enum vertex_way way = 0; way < VERTEX_WAYS; way++) {
        clear_target(t, 0);
        draw_in_scene(t, way, wedge, 3, 0);
        draw_flat(t, way, panel, 4, 0);
        struct picture picture = read_target(t);
        EXPECT_RGB(t, ROW("way %d, scene", way), pixel_at(picture, 14, 40), 0x006600, 1);
        EXPECT_RGB(t, ROW("way %d, interface", way), pixel_at(picture, 28, 24), 0x660066, 1);
    }
}

static struct picture draw_menu(struct fixture *t, const char *options, enum vertex_way way)
{
    stage_with(t, options);
    set_noise(t, 16);
    draw_flat(t, way, screen, 4, 0x808080);
    draw_flat(t, way, panel, 4, WHITE);
    return read_target(t);
}

TEST(flat_drawing_is_only_larger, REMASTER | TAG_PIXEL)
{
    static const char *const options[] = { "render_scale=3", "msaa=4", "render_scale=2;msaa=4",
                                           "edge_smoothing=on;sharpen=1" };
    for (enum vertex_way way = 0; way < VERTEX_WAYS; way++) {
        struct picture plain = draw_menu(t, "", way);
        for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
            struct picture changed = draw_menu(t, options[i], way);
            int worst = 0;
            for (int at = 0; at < TARGET_SIZE * TARGET_SIZE; at++)
                worst = max(worst, color_distance(plain.pixels[at], changed.pixels[at]));
            EXPECT_NEAR(t, ROW("way %d, %s", way, options[i]), worst, 0, 4);
        }
    }
}

/* The panel is drawn before the scene, after it, and between two parts of it. */
TEST(effects_spare_the_interface, REMASTER)
{
    static const struct corner low[] = { { -0.9F, -0.2F }, { 0.9F, -0.4F }, { -0.7F, -0.9F } };
    struct picture pictures[2][3];
    for (int on = 0; on <= 1; on++) {
        stage_with(t, on ? "edge_smoothing=on;sharpen=1" : "");
        for (int order = 0; order < 3; order++) {
            clear_target(t, 0);
            if (order > 0)
                draw_in_scene(t, BY_MATRICES, low, 3, WHITE);
            set_noise(t, 16);
            draw_flat(t, PRETRANSFORMED, panel, 4, WHITE);
            set_texture(t, 0, NULL);
            if (order != 1)
                draw_in_scene(t, BY_MATRICES, low, 3, GREEN);
            pictures[on][order] = read_target(t);
        }
    }
    for (int order = 0; order < 3; order++) {
        unsigned changed[2] = { 0, 0 };
        for (int at = 0; at < TARGET_SIZE * TARGET_SIZE; at++)
            changed[at / TARGET_SIZE > 34] +=
                pictures[0][order].pixels[at] != pictures[1][order].pixels[at];
        EXPECT_EQ(t, ROW("order %d, the panel", order), changed[0], 0);
        EXPECT(t, ROW("order %d, the scene", order), changed[1] > 40);
    }
}
