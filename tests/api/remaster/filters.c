/* The full-screen filters, against the true coverage of a shape. */
#include "stage.h"

#include <math.h>
#include <stdio.h>

/* A square about the centre, turned by an angle. */
static const float half_side = 0.62F;

static void draw_square(struct fixture *t, enum vertex_way way, float degrees)
{
    float c = half_side * cosf(degrees / 57.29578F), s = half_side * sinf(degrees / 57.29578F);
    const struct corner corners[] = {
        { -c - s, c - s }, { c - s, c + s }, { s - c, -c - s }, { c + s, s - c }
    };
    clear_target(t, 0);
    draw_in_scene(t, way, corners, 4, WHITE);
}

/* By 16x16 samples in each pixel of a picture `zoom` times as large as the target. */
static struct picture true_square(struct fixture *t, float degrees, int zoom)
{
    int side = zoom * TARGET_SIZE;
    float c = cosf(degrees / 57.29578F), s = sinf(degrees / 57.29578F);
    struct picture picture = { side, side, scratch(t, sizeof(D3DCOLOR) * side * side) };
    for (int i = 0; i < side * side; i++) {
        int inside = 0, column = i % side, row = i / side;
        for (int sample = 0; sample < 256; sample++) {
            int across = column * 16 + sample % 16, down = row * 16 + sample / 16;
            float x = (((float)across + 0.5F) / (16.0F * (float)zoom) - 0.5F) * 2 / TARGET_SIZE - 1;
            float y = 1 - (((float)down + 0.5F) / (16.0F * (float)zoom) - 0.5F) * 2 / TARGET_SIZE;
            inside += fabsf(x * c + y * s) < half_side && fabsf(y * c - x * s) < half_side;
        }
        picture.pixels[i] = (inside * 255 + 128) / 256 * 0x010101;
    }
    return picture;
}

static const float angles[] = { 3, 8, 17, 27, 36, 44 };

static double error_over_angles(struct fixture *t, const char *options, enum vertex_way way)
{
    double sum = 0;
    stage_with(t, options);
    for (size_t i = 0; i < ARRAY_SIZE(angles); i++) {
        draw_square(t, way, angles[i]);
        sum += mean_squared_error(read_target(t), true_square(t, angles[i], 1));
    }
    printf("%s: mean squared error %.1f\n", options, sum / (int)ARRAY_SIZE(angles));
    return sum;
}

TEST(edge_smoothing_halves_the_error, REMASTER | TAG_PIXEL)
{
    double plain = error_over_angles(t, "", BY_MATRICES);
    for (enum vertex_way way = 0; way < VERTEX_WAYS; way++)
        EXPECT(t, ROW("way %d", way), error_over_angles(t, "edge_smoothing=on", way) < plain / 2);
}

TEST(shrinking_averages_the_whole_area, REMASTER | TAG_WINDOW)
{
    double plain = error_over_angles(t, "", BY_MATRICES);
    EXPECT(t, "read back", error_over_angles(t, "render_scale=3", BY_MATRICES) < plain / 8);
    restart_with(t, "render_scale=3");
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    draw_square(t, BY_MATRICES, 17);
    EXPECT(t, "shown",
           mean_squared_error(present_and_look(t), true_square(t, 17, 1)) <
               plain / (int)ARRAY_SIZE(angles) / 8);
}

TEST(detail_beats_smooth, REMASTER | TAG_WINDOW)
{
    double errors[2] = { 0, 0 };
    SetWindowPos(t->window, NULL, 0, 0, 2 * TARGET_SIZE, 2 * TARGET_SIZE, SWP_NOZORDER);
    for (int detail = 0; detail <= 1; detail++) {
        restart_with(t, detail ? "msaa=4;scaling_filter=detail" : "msaa=4");
        set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
        for (size_t i = 0; i < ARRAY_SIZE(angles); i += 2) {
            draw_square(t, BY_MATRICES, angles[i]);
            struct picture shown = present_and_look(t);
            shown.height -= 4;
            errors[detail] += mean_squared_error(shown, true_square(t, angles[i], 2)) / 3;
        }
    }
    printf("mean squared error: smooth %.1f, detail %.1f\n", errors[0], errors[1]);
    EXPECT(t, "", errors[1] < errors[0] * 0.9);
}

TEST(sharpen_steepens_an_edge_without_a_halo, REMASTER | TAG_PIXEL)
{
    static const BYTE grays[8] = { 96, 96, 96, 104, 136, 144, 144, 144 };
    static const struct corner all[] = {
        { -1.01F, 1.1F }, { 0.99F, 1.1F }, { -1.01F, -1.1F }, { 0.99F, -1.1F }
    };
    BYTE texels[TARGET_SIZE];
    for (int x = 0; x < TARGET_SIZE; x++)
        texels[x] = grays[x % 8];
    stage_with(t, "sharpen=1");
    set_texture(t, 0, make_texture(t, TARGET_SIZE, 1, D3DFMT_L8, texels));
    draw_in_scene(t, BY_MATRICES, all, 4, WHITE);
    struct picture picture = read_target(t);

    /* An unsharp mask of weight 1/5, less the square root of the room below over the highest. */
    for (int x = 2; x <= 5; x++) {
        double least = grays[x - 1], most = grays[x + 1];
        double weight = sqrt(fmin(least, 255 - most) / most) / 5;
        double sharp = (grays[x] - weight * (least + most + 2 * grays[x])) / (1 - 4 * weight);
        EXPECT_RGB(t, ROW("x %d", x), pixel_at(picture, 16 + x, 30),
                   lround(fmin(fmax(sharp, least), most)) * 0x010101, 1);
    }
}

TEST(alpha_smoothing_covers_a_share_of_the_samples, REMASTER)
{
    static const D3DCOLOR texels[] = { 0x00ffffff, 0xffffffff };
    static const struct corner slanted[] = {
        { -1.2F, 1 }, { 0.8F, 1 }, { -0.8F, -1 }, { 1.2F, -1 }
    };
    for (int on = 0; on <= 1; on++) {
        stage_with(t, on ? "msaa=4;alpha_smoothing=on" : "msaa=4");
        set_texture(t, 0, make_texture(t, 2, 1, D3DFMT_A8R8G8B8, texels));
        set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
        set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_CLAMP);
        set_state(t, D3DRS_ALPHATESTENABLE, TRUE);
        set_state(t, D3DRS_ALPHAFUNC, D3DCMP_GREATER);
        set_state(t, D3DRS_ALPHAREF, 128);
        draw_in_scene(t, BY_MATRICES, slanted, 4, WHITE);
        struct picture picture = read_target(t);
        unsigned between = 0;
        for (int y = 4; y < 60; y++)
            for (int x = 20; x < 44; x++)
                between += (pixel_at(picture, x, y) & 255) % 255 != 0;
        EXPECT_EQ(t, ROW("on %d: %u", on, between), between > 20, on);
    }
}

TEST(pixel_lighting_shows_a_light_within_a_polygon, REMASTER | TAG_PIXEL)
{
    static const float wall[4][6] = { { -1, 1, 0.5F, 0, 0, -1 },
                                      { 1, 1, 0.5F, 0, 0, -1 },
                                      { -1, -1, 0.5F, 0, 0, -1 },
                                      { 1, -1, 0.5F, 0, 0, -1 } };
    const D3DLIGHT8 light = { D3DLIGHT_POINT, .Diffuse = { 1, 1, 1, 1 }, .Range = 1,
                              .Attenuation0 = 1 };
    const D3DMATERIAL8 material = { .Diffuse = { 1, 1, 1, 1 } };
    for (int on = 0; on <= 1; on++) {
        stage_with(t, on ? "pixel_lighting=on" : "");
        set_state(t, D3DRS_LIGHTING, TRUE);
        DEVICE(t, SetLight, 0, &light);
        DEVICE(t, LightEnable, 0, TRUE);
        DEVICE(t, SetMaterial, &material);
        DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);
        draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, wall, sizeof *wall);
        struct picture picture = read_target(t);
        for (int x = 32; x < TARGET_SIZE; x += 10) {
            double distance = hypot((x - 32) / 32.0, 0.5);
            long lit = on && distance < 1 ? lround(255 * 0.5 / distance) : 0;
            EXPECT_RGB(t, ROW("on %d, x %d", on, x), pixel_at(picture, x, 32), lit * 0x010101, 1);
        }
    }
}
