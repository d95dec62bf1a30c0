/* A game of 3:4 on the test's desktop, so that there is room on both sides. */
#include "stage.h"

enum { WIDTH = 192, HEIGHT = 256, GRAY = 0x404040 };

static const struct corner screen[] = { { -1, 1 }, { 1, 1 }, { -1, -1 }, { 1, -1 } };

/* The screen's pixel for a point in the game's clip space. */
static POINT shown_at(float x, float y)
{
    SIZE desktop = desktop_size();
    float half_width = (float)desktop.cy * WIDTH / HEIGHT / 2;
    return (POINT){ (LONG)((float)desktop.cx / 2 + x * half_width),
                    (LONG)((1 - y) * (float)desktop.cy / 2) };
}

#define EXPECT_SHOWN_AT(t, row, at_x, at_y, rgb) \
    EXPECT_SHOWN(t, row, NULL, shown_at(at_x, at_y).x, shown_at(at_x, at_y).y, rgb)

static void draw_band(struct fixture *t, enum vertex_way way, bool in_scene, float reach, float top,
                      D3DCOLOR color)
{
    const struct corner band[] = {
        { -reach, top }, { reach, top }, { -reach, top - 0.2F }, { reach, top - 0.2F }
    };
    (in_scene ? draw_in_scene : draw_flat)(t, way, band, 4, color);
}

TEST(the_scene_widens_and_the_interface_stays, REMASTER | TAG_WINDOW,
     .config = "render_scale=1|render_scale=2;msaa=4")
{
    spy_on(t->window, NULL);
    use_options(t, "window=borderless;widescreen=on");
    go_fullscreen(t, WIDTH, HEIGHT);
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (enum vertex_way way = 0; way < VERTEX_WAYS; way++) {
        const char *row = ROW("way %d", way);
        clear_target(t, GRAY);
        draw_band(t, way, true, 1.4F, 0.6F, GREEN);
        draw_band(t, way, false, 0.9F, -0.4F, YELLOW);
        struct picture read = read_target(t);
        present(t);
        EXPECT_EQ(t, row, read.width, WIDTH);
        EXPECT_RGB(t, row, pixel_at(read, 5, HEIGHT * 3 / 4), GRAY, 0);
        EXPECT_RGB(t, row, pixel_at(read, 15, HEIGHT * 3 / 4), YELLOW, 0);
        for (int side = -1; side <= 1; side += 2) {
            EXPECT_SHOWN_AT(t, row, 1.37F * (float)side, 0.5F, GREEN);
            EXPECT_SHOWN_AT(t, row, 1.43F * (float)side, 0.5F, GRAY);
            EXPECT_SHOWN_AT(t, row, 0.87F * (float)side, -0.5F, YELLOW);
            EXPECT_SHOWN_AT(t, row, 0.93F * (float)side, -0.5F, GRAY);
        }

        clear_target(t, GRAY);
        draw_band(t, way, true, 1.4F, 0.6F, GREEN);
        draw_flat(t, way, screen, 4, RED);
        present(t);
        EXPECT_SHOWN(t, ROW("%s, a fade", row), NULL, 0, 99, RED);
        EXPECT_SHOWN(t, ROW("%s, a fade", row), NULL, desktop_size().cx - 1, 99, RED);

        clear_target(t, GRAY);
        draw_band(t, way, false, 0.9F, -0.4F, YELLOW);
        present(t);
        EXPECT_SHOWN_AT(t, ROW("%s, a flat menu", row), 0.95F, 0, GRAY);
        EXPECT_SHOWN_AT(t, ROW("%s, keeps its bars", row), 1.05F, 0, 0);
    }

    POINT at = shown_at(0.505F, 0.495F);
    UNPATCHED(SetCursorPos)(at.x, at.y);
    pump_messages(100);
    EXPECT_EQ(t, "the pointer", spy.lparam[WM_MOUSEMOVE], MAKELPARAM(WIDTH * 3 / 4, HEIGHT / 4));
}

/* A reflection is clamped to its last column, so a dark one would show as a wide band. */
TEST(a_mirror_is_whole_at_any_scale, REMASTER | TAG_WINDOW,
     .config = "render_scale=1.1|render_scale=1.3|render_scale=2.25")
{
    static const struct corner wall[] = { { -2, 2 }, { 2, 2 }, { -2, -2 }, { 2, -2 } };
    static const D3DMATRIX past_both_sides = { ._11 = 3, ._31 = -1, ._32 = 0.5F };
    IDirect3DTexture8 *mirror;
    IDirect3DSurface8 *color, *depth;
    use_options(t, "window=borderless;widescreen=on;msaa=4");
    go_fullscreen(t, WIDTH, HEIGHT);
    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, CreateTexture, WIDTH, HEIGHT, 1, D3DUSAGE_RENDERTARGET, D3DFMT_X8R8G8B8,
           D3DPOOL_DEFAULT, &mirror);
    own(t, mirror);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(mirror, 0, &color));
    DEVICE(t, CreateDepthStencilSurface, WIDTH, HEIGHT, D3DFMT_D16, D3DMULTISAMPLE_NONE, &depth);
    DEVICE(t, SetRenderTarget, own(t, color), own(t, depth));
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0, 1, 0);
    draw_in_scene(t, BY_MATRICES, wall, 4, WHITE);

    DEVICE(t, SetRenderTarget, back_buffer(t, 0), NULL);
    set_texture(t, 0, mirror);
    set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_CLAMP);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    DEVICE(t, SetTransform, D3DTS_TEXTURE0, &past_both_sides);
    draw_flat(t, BY_MATRICES, screen, 4, WHITE);
    struct picture read = read_target(t);
    EXPECT_RGB(t, "left", pixel_at(read, 9, 9), WHITE, 0);
    EXPECT_RGB(t, "right", pixel_at(read, WIDTH - 9, 9), WHITE, 0);
}
