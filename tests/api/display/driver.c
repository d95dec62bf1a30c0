/* Presenting through a driver that has a monitor, and the habits of those on Windows. */
#include "desktop.h"
#include "harness/display.h"
#include "harness/vulkan_spy.h"

#include <float.h>
#include <string.h>

enum { ON_DISPLAY = TAG_DISPLAY | TAG_WINDOW | TAG_OCTAVO };

static struct display *start_on(struct fixture *t, struct display settings, D3DSWAPEFFECT effect)
{
    struct display *display = use_display(t, settings);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = effect;
    use_device(t, parameters);
    return display;
}

static void show_frames(struct fixture *t, int count, D3DCOLOR color)
{
    for (int frame = 0; frame < count; frame++)
        show_color(t, color);
}

static void expect_swapchain_in_use(struct fixture *t, const char *row,
                                    const struct display *display)
{
    LONG before = display->presents;
    show_frames(t, 10, GREEN);
    EXPECT_EQ(t, row, display->presents - before, 10);
    EXPECT_SHOWN(t, row, t->window, 32, 32, GREEN);
}

/* The game reads its input as Present returns. If only the frame that it has just presented is then
 * waiting, the next is seen within two refreshes. A slow machine cannot fail this; the benchmark
 * times it. The monitor is slower than the desktop's mode, so that no other pacing comes in. */
TEST(only_one_frame_waits_for_the_monitor, ON_DISPLAY, .config = "low_latency=off|low_latency=on")
{
    static const struct display displays[] = {
        { .hertz = 40, .least_images = 2 },
        { .hertz = 40, .least_images = 3 },
        { .hertz = 40, .least_images = 3, .present_wait = true },
    };
    for (size_t i = 0; i < ARRAY_SIZE(displays); i++) {
        const struct display *display = start_on(t, displays[i], D3DSWAPEFFECT_COPY_VSYNC);
        for (int frame = 0; frame < 10; frame++) {
            present(t);
            EXPECT(t, ROW("display %zu, frame %d", i, frame),
                   !frame || display->seen_at[display->presents - 2] <= display_now());
        }
    }
}

static struct fixture *busy_game;
static unsigned driver_messages;
static bool in_window_call, entered_elsewhere;

/* As games do when they are activated or resized. */
static void reset_and_redraw(UINT message, WPARAM wparam)
{
    (void)wparam;
    if (message != WM_NULL)
        return;
    entered_elsewhere |= !in_window_call;
    if (++driver_messages % 16 != 3)
        return;
    if (try_reset(busy_game, default_parameters(busy_game)) == D3D_OK)
        IDirect3DDevice8_Clear(busy_game->device, 0, NULL, D3DCLEAR_TARGET, RED, 1, 0);
    try_present(busy_game);
}

TEST(a_driver_that_sends_messages_enters_the_game_only_in_present, ON_DISPLAY)
{
    struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_DISCARD);
    busy_game = t;
    driver_messages = entered_elsewhere = 0;
    spy_on(t->window, reset_and_redraw);
    display->sends_messages = true;
    for (int frame = 0; frame < 30; frame++) {
        set_texture(t, 0, make_texture(t, 1, 1, D3DFMT_X8R8G8B8, &(D3DCOLOR){ YELLOW }));
        draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0, WHITE);
        EXPECT_RGB(t, ROW("frame %d", frame), read_center_pixel(t), YELLOW, 0);
        release_owned(t);
        in_window_call = true;
        present(t);
        in_window_call = false;
    }
    display->sends_messages = false;
    spy_on(t->window, NULL);
    EXPECT(t, "messages came", driver_messages >= 30);
    EXPECT(t, "never from a draw or a lock", !entered_elsewhere);
    expect_swapchain_in_use(t, "afterwards", display);
}

TEST(a_stalled_present_costs_no_swapchain, ON_DISPLAY)
{
    struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_DISCARD);
    LONG swapchains = display->swapchains;
    display->stall_ms = 2200;
    expect_swapchain_in_use(t, "", display);
    EXPECT_EQ(t, "", display->swapchains, swapchains);
}

TEST(partial_presents_go_through_the_swapchain, ON_DISPLAY)
{
    const RECT part = { 0, 0, 16, 16 };
    const struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_COPY);
    show_frames(t, 3, GREEN);
    LONG before = display->presents;
    clear_target(t, RED);
    DEVICE(t, Present, &part, &part, NULL, NULL);
    EXPECT_EQ(t, "", display->presents, before + 1);
    EXPECT_SHOWN(t, "the part", t->window, 8, 8, RED);
    EXPECT_SHOWN(t, "the rest", t->window, 40, 40, GREEN);
    expect_swapchain_in_use(t, "afterwards", display);
}

TEST(the_swapchain_comes_back, ON_DISPLAY)
{
    const struct display *display =
        start_on(t, (struct display){ .failing_creates = 3 }, D3DSWAPEFFECT_DISCARD);
    show_frames(t, 20, BLUE);
    expect_swapchain_in_use(t, "after failures", display);

    /* A game makes its new device before it releases the old one. */
    IDirect3DDevice8 *first = t->device;
    REQUIRE_OK(t, try_create(t->d3d, D3DCREATE_HARDWARE_VERTEXPROCESSING, default_parameters(t),
                             &t->device));
    expect_swapchain_in_use(t, "beside the old device", display);
    IDirect3DDevice8 *second = t->device;
    t->device = first;
    expect_swapchain_in_use(t, "the old device again", display);
    t->device = second;
    expect_swapchain_in_use(t, "and the new", display);
    IDirect3DDevice8_Release(first);
    expect_swapchain_in_use(t, "after it", display);
}

/* A menu or an editor presents once, and waits for input. */
TEST(a_stale_acquire_keeps_the_frame, ON_DISPLAY)
{
    struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_DISCARD);
    for (LONG stale = 1; stale <= 5; stale += 2) {
        display->stale_acquires = stale;
        show_color(t, RED + stale * 40);
        EXPECT_SHOWN(t, ROW("%ld in a row", stale), t->window, 32, 32, RED + stale * 40);
    }
}

TEST(a_suboptimal_swapchain_is_replaced_once, ON_DISPLAY)
{
    struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_DISCARD);
    LONG before = display->suboptimal_to = display->swapchains;
    show_frames(t, 20, GREEN);
    EXPECT_EQ(t, "one is", display->swapchains, before + 1);
    display->suboptimal_to = MAXLONG;
    show_frames(t, 40, GREEN);
    EXPECT_EQ(t, "all are", display->swapchains, before + 2);
}

TEST(overlays_can_draw_on_the_swapchain, ON_DISPLAY)
{
    enum { COLOR_ATTACHMENT_USAGE = 0x10 };
    const struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_DISCARD);
    EXPECT(t, "", display->image_usage & COLOR_ATTACHMENT_USAGE);
}

/* Delphi runs with these unmasked, and drivers' compilers divide by zero. */
TEST(the_driver_sees_exceptions_masked, ON_DISPLAY,
     .config = "mask_fpu_exceptions=off|mask_fpu_exceptions=on")
{
    const struct display *display = use_display(t, (struct display){ 0 });
    _clearfp();
    _controlfp(_EM_INEXACT | _EM_UNDERFLOW | _EM_DENORMAL, _MCW_EM);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE, NULL);
    _controlfp(_EM_INEXACT | _EM_UNDERFLOW | _EM_DENORMAL, _MCW_EM);
    draw_full_quad(t, 0.5F, GREEN);
    present(t);
    release_direct3d(t);
    bool masked = _controlfp(0, 0) & _EM_ZERODIVIDE;
    _controlfp(_MCW_EM, _MCW_EM);
    EXPECT_EQ(t, "calls with one unmasked", display->unmasked_calls, 0);
    EXPECT_EQ(t, "the game's own masks", masked, strstr(t->run.config, "=on") != NULL);
}

TEST(a_pipeline_that_is_always_refused_evicts_little, ON_DISPLAY, .config = "interpreter=never")
{
    enum { TEXTURES = 8, DRAWS = 50 };
    const RECT all = { 0, 0, TARGET_SIZE, TARGET_SIZE };
    struct display *display = start_on(t, (struct display){ 0 }, D3DSWAPEFFECT_DISCARD);
    IDirect3DTexture8 *last = NULL;
    for (int i = 0; i < TEXTURES; i++) {
        set_texture(t, 0, last = make_texture(t, 1, 1, D3DFMT_X8R8G8B8, &(D3DCOLOR){ GREEN }));
        draw_rect(t, all, 0, WHITE);
    }
    /* This change shows only if the texture is evicted. */
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DTexture8_LockRect(last, 0, &locked, NULL, D3DLOCK_NO_DIRTY_UPDATE));
    *(D3DCOLOR *)locked.pBits = RED;
    IDirect3DTexture8_UnlockRect(last, 0);

    static const float corners[3][4] = { { 0, 0, 0, 1 }, { 9, 0, 0, 1 }, { 0, 9, 0, 1 } };
    set_texture(t, 0, NULL);
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW);
    display->failing_compiles = MAXLONG;
    for (int i = 0; i < DRAWS; i++)
        EXPECT_HR(t, "",
                  IDirect3DDevice8_DrawPrimitiveUP(t->device, D3DPT_TRIANGLELIST, 1, corners,
                                                   sizeof *corners),
                  D3DERR_OUTOFVIDEOMEMORY);
    display->failing_compiles = 0;
    set_texture(t, 0, last);
    draw_rect(t, all, 0, WHITE);
    EXPECT_RGB(t, "the newest texture", read_center_pixel(t), GREEN, 0);
}

static IDirect3DDevice8 *rival;

static void present_rival(void)
{
    vulkan_spy.before_surface_goes = NULL;
    IDirect3DDevice8_Present(rival, NULL, NULL, NULL, NULL);
}

/* Wine 10 corrupts its heap over a window's second surface, which two threads could bring about. */
TEST(no_surface_is_made_while_the_last_is_going,
     TAG_WINDOW | TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    spy_on_vulkan(t);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    REQUIRE_OK(t, try_create(t->d3d, D3DCREATE_HARDWARE_VERTEXPROCESSING, parameters, &rival));
    IDirect3DSwapChain8 *chain;
    DEVICE(t, CreateAdditionalSwapChain, &parameters, &chain);
    REQUIRE_OK(t, IDirect3DSwapChain8_Present(chain, NULL, NULL, NULL, NULL));

    unsigned made = vulkan_spy.swapchains;
    vulkan_spy.before_surface_goes = present_rival;
    IDirect3DSwapChain8_Release(chain);
    EXPECT(t, "the surface went", !vulkan_spy.before_surface_goes);
    EXPECT_EQ(t, "meanwhile", vulkan_spy.swapchains, made);
    EXPECT_OK(t, IDirect3DDevice8_Present(rival, NULL, NULL, NULL, NULL));
    EXPECT_EQ(t, "afterwards", vulkan_spy.swapchains, made + 1);
    IDirect3DDevice8_Release(rival);
}
