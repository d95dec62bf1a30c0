/* Options that change how the picture looks, read from the screen. */
#include "options.h"

#include <math.h>

enum { LOOKING = TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO };

static void enlarge_window(struct fixture *t, int factor)
{
    SetWindowPos(t->window, NULL, 0, 0, factor * TARGET_SIZE, factor * TARGET_SIZE, SWP_NOZORDER);
    pump_messages(100);
}

/* White above and left of the line x + y = 32.25, in pixel centres. */
static void draw_slanted_edge(struct fixture *t)
{
    static const struct {
        float x, y, z, rhw;
    } corners[] = { { -8, -8, 0, 1 }, { 40.25F, -8, 0, 1 }, { -8, 40.25F, 0, 1 } };
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, corners, sizeof *corners);
}

TEST(render_scale, LOOKING | TAG_X32)
{
    enlarge_window(t, 2);
    for (int scale = 1; scale <= 2; scale++) {
        restart_with(t, ROW("scaling_filter=sharp;render_scale=%d", scale));
        draw_slanted_edge(t);
        draw_rect(t, (RECT){ 40, 40, 43, 45 }, 0, GREEN);
        struct picture target = read_target(t), window = present_and_look(t);
        EXPECT_EQ(t, "the game sees its own size", target.width, TARGET_SIZE);
        EXPECT_EQ(t, "2D art reads back as it was drawn", count_pixels(target, GREEN, 0), 3 * 5);
        EXPECT_EQ(t, "and is shown so", count_pixels(window, GREEN, 0), 6 * 10);

        /* A staircase has steps of the size of the pixels that it was drawn in. */
        unsigned steps = 0;
        for (int y = 8; y < 40; y++)
            for (int x = 0; x < 70; x++)
                steps += pixel_at(window, x, y) != pixel_at(window, x, y + 1) &&
                         pixel_at(window, x + 1, y) != pixel_at(window, x, y);
        EXPECT_EQ(t, ROW("scale %d", scale), steps, 16 * scale);
    }
}

TEST(msaa, LOOKING)
{
    for (int forced = 0; forced <= 1; forced++) {
        restart_with(t, forced ? "msaa=4" : "");
        D3DSURFACE_DESC desc;
        REQUIRE_OK(t, IDirect3DSurface8_GetDesc(back_buffer(t, 0), &desc));
        EXPECT_EQ(t, "unseen by the game", desc.MultiSampleType, D3DMULTISAMPLE_NONE);
        draw_slanted_edge(t);
        D3DCOLOR edge = pixel_at(present_and_look(t), 16, 16) & 0xff;
        EXPECT_EQ(t, ROW("forced %d: %#lx", forced, edge), edge > 0x20 && edge < 0xe0, forced);
    }
}

TEST(scaling_filter, LOOKING)
{
    enlarge_window(t, 4);
    for (int sharp = 0; sharp <= 1; sharp++) {
        restart_with(t, sharp ? "scaling_filter=sharp" : "");
        draw_rect(t, (RECT){ 0, 0, 8, 32 }, 0, WHITE);
        /* Window pixel 32 lies 0.625 of the way from texel 7, white, to texel 8, black. */
        EXPECT_RGB(t, ROW("sharp %d", sharp), pixel_at(present_and_look(t), 32, 9),
                   sharp ? 0 : 0x606060, 2);
    }
}

TEST(true_color, LOOKING)
{
    for (int on = 0; on <= 1; on++) {
        D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
        parameters.BackBufferFormat = D3DFMT_R5G6B5;
        use_options(t, on ? "true_color=on" : "");
        use_device(t, parameters);
        set_state(t, D3DRS_LIGHTING, FALSE);
        draw_full_quad(t, 0.5F, 0x130000);
        /* In five bits that is 2 of 31. */
        EXPECT_RGB(t, "read back", read_center_pixel(t), 0x100000, 0);
        EXPECT_RGB(t, ROW("on %d", on), pixel_at(present_and_look(t), 9, 9),
                   on ? 0x130000 : 0x100000, 1);
    }
}

TEST(hud, LOOKING | TAG_X32)
{
    enlarge_window(t, 4);
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "hud=on" : "");
        for (int frame = 0; frame < 3; frame++)
            show_color(t, BLUE);
        clear_target(t, BLUE);
        struct picture window = present_and_look(t);
        EXPECT_EQ(t, "text", count_pixels(window, WHITE, 64) > 300, on);
        EXPECT_EQ(t, "a panel", color_distance(pixel_at(window, 4, 4), 0xff000000 | BLUE) > 99, on);
        EXPECT_RGB(t, "the game beside it", pixel_at(window, 200, 200), BLUE, 0);
        EXPECT_EQ(t, "not in the game's buffers", count_pixels(read_target(t), WHITE, 0), 0);
    }
}

/* Each level of a 64x64 texture has a colour of its own. */
static const D3DCOLOR level_colors[] = { RED, GREEN, BLUE, YELLOW, WHITE };

/* Draws with this many texels to a pixel along each axis. */
static D3DCOLOR sample_levels(struct fixture *t, float across, float down, DWORD filter)
{
    IDirect3DTexture8 *texture;
    D3DCOLOR *texels = scratch(t, sizeof *texels * 64 * 64);
    DEVICE(t, CreateTexture, 64, 64, ARRAY_SIZE(level_colors), 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED,
           &texture);
    for (UINT level = 0; level < ARRAY_SIZE(level_colors); level++) {
        for (int i = 0; i < 64 * 64; i++)
            texels[i] = level_colors[level];
        fill_level(t, texture, level, texels);
    }
    set_texture(t, 0, own(t, texture));
    set_stage(t, 0, D3DTSS_MINFILTER, filter);
    set_stage(t, 0, D3DTSS_MAGFILTER, filter);
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);

    D3DMATRIX scale = identity_matrix();
    scale._11 = across;
    scale._22 = down;
    DEVICE(t, SetTransform, D3DTS_TEXTURE0, &scale);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    draw_full_quad(t, 0.5F, 0xffffffff);
    return pixel_at(present_and_look(t), 20, 20);
}

TEST(lod_bias, LOOKING)
{
    restart_with(t, "");
    EXPECT_RGB(t, "without", sample_levels(t, 2, 2, D3DTEXF_LINEAR), level_colors[1], 1);
    restart_with(t, "lod_bias=2");
    EXPECT_RGB(t, "softer", sample_levels(t, 2, 2, D3DTEXF_LINEAR), level_colors[3], 1);
    restart_with(t, "lod_bias=-1");
    EXPECT_RGB(t, "sharper", sample_levels(t, 2, 2, D3DTEXF_LINEAR), level_colors[0], 1);
}

TEST(anisotropy, LOOKING)
{
    restart_with(t, "");
    D3DCAPS8 caps;
    DEVICE(t, GetDeviceCaps, &caps);
    if (caps.MaxAnisotropy < 8)
        SKIP(t, "the GPU has no anisotropic filter");
    EXPECT_RGB(t, "without", sample_levels(t, 1, 8, D3DTEXF_LINEAR), level_colors[3], 1);
    restart_with(t, "anisotropy=16");
    EXPECT_RGB(t, "with", sample_levels(t, 1, 8, D3DTEXF_LINEAR), level_colors[0], 1);
    EXPECT_RGB(t, "point-sampled art", sample_levels(t, 1, 8, D3DTEXF_POINT), level_colors[3], 1);
}

TEST(npatches, LOOKING)
{
    /* The normals of the lower edge lean apart, as on a ball, so that the edge bulges down. */
    const float lean = sqrtf(0.5F);
    const struct {
        float position[3], normal[3];
    } corners[] = {
        { { -0.75F, 0, 0.5F }, { -lean, -lean, 0 } },
        { { 0, 0.75F, 0.5F }, { 0, 1, 0 } },
        { { 0.75F, 0, 0.5F }, { lean, -lean, 0 } },
    };
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "npatches=8" : "");
        set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
        DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);
        draw_vertices(t, D3DPT_TRIANGLELIST, 1, corners, sizeof *corners);
        /* By 3/4 of the control points' 0.25, which is six pixels. */
        struct picture window = present_and_look(t);
        EXPECT_RGB(t, ROW("on %d", on), pixel_at(window, 32, 36), on ? WHITE : 0, 0);
        EXPECT_RGB(t, "past the bulge", pixel_at(window, 32, 40), 0, 0);
    }
}
