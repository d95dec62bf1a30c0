/* A GPU that is lost, runs out of memory, keeps outdating its swapchain, or waits for the window.
 */
#include "../resource/resources.h"
#include "harness/vulkan_spy.h"
#include "small_game.h"

/* What a game does about a lost device. The replacement may be lost in the making too. */
static void recover(struct fixture *t, struct small_game *game)
{
    small_game_release_video(game);
    for (int attempt = 0; attempt < 2 && FAILED(IDirect3DDevice8_TestCooperativeLevel(t->device));
         attempt++) {
        EXPECT_HR(t, "while lost", IDirect3DDevice8_TestCooperativeLevel(t->device),
                  D3DERR_DEVICENOTRESET);
        EXPECT_HR(t, "while lost", IDirect3DDevice8_Present(t->device, NULL, NULL, NULL, NULL),
                  D3DERR_DEVICELOST);
        reset_to_defaults(t);
    }
    DEVICE(t, TestCooperativeLevel);
    REQUIRE_OK(t, small_game_load_video(game));
}

/* More than the staging memory holds, so that loading submits work of its own. */
static void load_level(struct fixture *t)
{
    for (int i = 0; i < 6; i++)
        IDirect3DTexture8_PreLoad(plain_texture(t, 1024, 1, D3DPOOL_MANAGED));
}

static void play_through_a_loss(struct fixture *t)
{
    enum { FRAMES = 14, RESIZE_FRAME = 2 };
    struct small_game game = { .device = t->device };
    REQUIRE_OK(t, small_game_load(&game));
    load_level(t);
    REQUIRE_OK(t, small_game_load_video(&game));

    int losses = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        const char *row = ROW("frame %d", frame);
        HRESULT hr = small_game_draw(&game);
        if (SUCCEEDED(hr) && small_game_expect_frame(t, row, &game))
            hr = IDirect3DDevice8_Present(t->device, NULL, NULL, NULL, NULL);
        if (SUCCEEDED(hr) && frame == RESIZE_FRAME) {
            REQUIRE_OK(t, small_game_load(&game));
            load_level(t);
            small_game_release_video(&game);
            hr = reset_to_defaults(t);
            REQUIRE_OK(t, small_game_load_video(&game));
        }
        if (FAILED(hr)) {
            EXPECT_HR(t, row, hr, D3DERR_DEVICELOST);
            losses++;
            recover(t, &game);
        }
    }
    /* A Reset that meets a lost GPU replaces it, and the game need never know. */
    EXPECT(t, "at most one loss", losses <= 1);
    EXPECT_CONTAINS(t, "the GPU was lost", read_log(t), "Vulkan device is lost");
    EXPECT_OK(t, small_game_draw(&game));
    small_game_expect_frame(t, "the last frame", &game);
    small_game_release(&game);
}

TEST(a_lost_gpu_is_a_lost_device, TAG_WINDOW, .acting = "lost=1|lost=6")
{
    play_through_a_loss(t);
}

TEST(whenever_it_is_lost, TAG_WINDOW | TAG_SLOW,
     .acting = "lost=2|lost=3|lost=4|lost=5|lost=7|lost=8|lost=9|lost=10|lost=11|lost=12|lost=13|"
               "lost=14|lost=15|lost=16|lost=17|lost=18|lost=19|lost=20")
{
    play_through_a_loss(t);
}

TEST(an_outdated_swapchain_goes_unnoticed, TAG_WINDOW, .acting = "stale=1|stale=3")
{
    for (DWORD frame = 1; frame <= 8; frame++) {
        clear_target(t, frame * 0x1f0f00);
        present(t);
        DEVICE(t, TestCooperativeLevel);
        EXPECT_RGB(t, ROW("frame %lu", frame),
                   await_screen_pixel(t, t->window, 9, 9, frame * 0x1f0f00, 0), frame * 0x1f0f00,
                   0);
    }
}

TEST(managed_textures_overflow_video_memory, .acting = "oom=32|oom=80")
{
    enum { COUNT = 128, SIDE = 512 }; /* 128 MiB */
    IDirect3DTexture8 *textures[COUNT];
    for (int i = 0; i < COUNT; i++) {
        textures[i] = plain_texture(t, SIDE, 1, D3DPOOL_MANAGED);
        paint_level(t, textures[i], 0, NULL, 0, GREEN + i);
    }
    for (int frame = 0; frame < 2; frame++) {
        clear_target(t, 0);
        for (int i = 0; i < COUNT; i++)
            draw_texture(t, textures[i], (RECT){ i % 16, i / 16, i % 16 + 1, i / 16 + 1 });
        struct picture picture = read_target(t);
        for (int i = 0; i < COUNT; i++)
            EXPECT_ARGB(t, ROW("frame %d, texture %d", frame, i), pixel_at(picture, i % 16, i / 16),
                        GREEN + i, 0);
        present(t);
    }
}

TEST(managed_buffers_overflow_video_memory, .acting = "oom=32")
{
    enum { COUNT = 24, SIZE = 2 << 20 };
    struct point {
        float x, y, z, rhw;
        D3DCOLOR color;
    } *points = scratch(t, SIZE);
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE);
    for (int i = 0; i < COUNT; i++) {
        for (int corner = 0; corner < 3; corner++)
            points[corner] = (struct point){ (float)i + (corner == 1 ? 1.5f : -0.5f),
                                             corner == 2 ? 1.0f : -0.5f, 0, 1, GREEN + i };
        DEVICE(t, SetStreamSource, 0, make_vertex_buffer(t, points, SIZE), sizeof *points);
        for (int repeat = 0; repeat < 3; repeat++)
            DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, SIZE / sizeof *points / 3);
    }
    struct picture picture = read_target(t);
    for (int i = 0; i < COUNT; i++)
        EXPECT_ARGB(t, ROW("buffer %d", i), pixel_at(picture, i, 0), GREEN + i, 0);
}

/* Returns how many targets of 4 MiB fit. They are the fixture's. */
static int fill_video_memory(struct fixture *t)
{
    for (int count = 0; count < 100; count++) {
        IDirect3DSurface8 *target;
        HRESULT hr = IDirect3DDevice8_CreateRenderTarget(t->device, 1024, 1024, D3DFMT_A8R8G8B8, 0,
                                                         FALSE, &target);
        if (FAILED(hr)) {
            EXPECT_HR(t, "when it is full", hr, D3DERR_OUTOFVIDEOMEMORY);
            return count;
        }
        own(t, target);
    }
    return FAIL(t, "the default pool", "never ran out");
}

TEST(the_default_pool_runs_out_and_recovers, .acting = "oom=64")
{
    struct small_game game = { .device = t->device };
    REQUIRE_OK(t, small_game_load(&game));
    REQUIRE_OK(t, small_game_load_video(&game));
    EXPECT_OK(t, small_game_draw(&game));
    int count = fill_video_memory(t);
    EXPECT(t, ROW("%d targets take half of it", count), count >= 8);

    EXPECT_OK(t, small_game_draw(&game));
    small_game_expect_frame(t, "while it is full", &game);
    present(t);

    release_owned(t);
    for (int i = 0; i < count; i++)
        IDirect3DTexture8_PreLoad(plain_texture(t, 1024, 1, D3DPOOL_MANAGED));
    int again = fill_video_memory(t);
    EXPECT(t, ROW("%d fit again, by evicting, as against %d", again, count),
           again >= count / 2 + 1);
    small_game_release(&game);
}

static HWND driver_window;
static atomic_uint unanswered;

/* Vulkan lets a driver on Windows do this from vkQueuePresentKHR. */
static void send_to_window(void)
{
    unanswered += !SendMessageTimeoutA(driver_window, WM_NULL, 0, 0, SMTO_NORMAL, 20000, NULL);
}

TEST(a_driver_that_sends_messages_hangs_no_game, TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO,
     .acting = "compile=1")
{
    spy_on_vulkan(t);
    driver_window = t->window;
    vulkan_spy.before_present = send_to_window;
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    for (int frame = 0; frame < 10; frame++) {
        clear_target(t, 0x10 * frame);
        present(t);
    }
    EXPECT_EQ(t, "", unanswered, 0);
    EXPECT_RGB(t, "", await_screen_pixel(t, t->window, 9, 9, 0x90, 0), 0x90, 0);
}
