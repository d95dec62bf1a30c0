/* A frame's way to its window: finding a route, drawing, presenting, and trying again. */
#include "clock.h"
#include "cores.h"
#include "presenting.h"
#include "surface.h"
#include "window.h"

/* A hidden window may get no image back for as long as it is hidden. */
enum { ACQUIRE_LIMIT = MICROSECONDS / 2 };

/* How often a frame is tried through a swapchain, and shown again because a newer one came. */
enum { ATTEMPTS = 3 };

/* The pause between tries to leave GDI doubles up to 2 to the power of this, in frames. */
enum { LONGEST_PAUSE = 4 };

/* Scratch images that no frame has needed for this many batches are destroyed. */
enum { SCRATCH_BATCHES = 256 };

/* ---- Having a swapchain ---- */

static VkResult create_swapchain(struct gpu_window *window)
{
    const struct gpu_adapter *adapter = window->gpu->device.adapter;
    /* A game may make its new device before it releases the old, or never release that. Windows
     * refuses a window's second swapchain, and Wine 10 corrupts its heap over a second surface. */
    if (!window->surface && window_take_over(window))
        window->surface = surface_open(adapter, window->handle);
    if (!window->surface)
        return VK_ERROR_INITIALIZATION_FAILED;
    VkSwapchainCreateInfoKHR info;
    VK_TRY(
        surface_describe_swapchain(adapter, window->surface, window->client, window->vsync, &info));
    if (!info.imageExtent.width || !info.imageExtent.height)
        return VK_ERROR_OUT_OF_DATE_KHR;
    /* Sharing the game's core costs it 2%, which pays only while the driver's caches are cold. */
    DWORD_PTR cores = gpu_compiles_slowly(window->gpu) ? cores_keep_to(CORE_OF_GAME) : 0;
    VkResult result = swapchain_create(&window->swapchain, &window->gpu->allocator, &info);
    cores_restore(cores);
    return result;
}

static void give_way_to_gdi(struct gpu_window *window)
{
    WARN("Vulkan cannot present to this window just now; going through GDI, which is slower");
    window_drop_swapchain(window, true);
    window->frames_until_retry = (1U << MIN(window->failures, (uint32_t)LONGEST_PAUSE)) - 1;
    window->failures++;
}

/* Some drivers call every swapchain suboptimal, so the one that replaces it is not believed. */
static bool still_serves(struct gpu_window *window, SIZE client, bool vsync)
{
    const struct swapchain *swapchain = &window->swapchain;
    if (swapchain_is_settled(swapchain)) {
        window->failures = 0;
        window->ignores_suboptimal &= swapchain->suboptimal;
    }
    return swapchain->handle && !swapchain->failure &&
           (!swapchain->suboptimal || window->ignores_suboptimal) && window->vsync == vsync &&
           window->client.cx == client.cx && window->client.cy == client.cy;
}

static VkResult rebuild(struct gpu_window *window, SIZE client, bool vsync)
{
    window->ignores_suboptimal = window->swapchain.suboptimal;
    window_drop_swapchain(window, window->swapchain.failure == VK_ERROR_SURFACE_LOST_KHR);
    windows_sweep();
    window->client = client;
    window->vsync = vsync;
    VkResult result = create_swapchain(window);
    if (result == VK_ERROR_DEVICE_LOST)
        device_require(&window->gpu->device, result, "vkCreateSwapchainKHR");
    return result;
}

/* For ROUTE_SWAPCHAIN, it holds an image unless the swapchain has failed. */
static enum route find_route(struct gpu_window *window, bool vsync, bool last_resort)
{
    RECT rect;
    if (window->gpu->device.lost || !GetClientRect(window->handle, &rect) || IsRectEmpty(&rect) ||
        IsIconic(window->handle))
        return ROUTE_NOWHERE;
    SIZE client = { rect.right, rect.bottom };
    if (window->frames_until_retry) {
        window->frames_until_retry--;
        window->client = client;
        return ROUTE_GDI;
    }
    if (last_resort ||
        (!still_serves(window, client, vsync) && rebuild(window, client, vsync) != VK_SUCCESS)) {
        give_way_to_gdi(window);
        return ROUTE_GDI;
    }
    bool has_image = swapchain_hold(&window->swapchain, 1, ACQUIRE_LIMIT);
    return has_image || window->swapchain.failure ? ROUTE_SWAPCHAIN : ROUTE_NOWHERE;
}

/* ---- Drawing, under the gpu's lock ---- */

void gpu_window_draw(struct gpu_window *window, const struct gpu_frame *frame)
{
    struct gpu *gpu = window->gpu;
    struct composer *composer = &presenting_of(gpu)->composer;
    const struct swapchain *swapchain = &window->swapchain;
    VkSemaphore done = VK_NULL_HANDLE;
    window->outdated = false;
    /* A fade or a cursor may come at any moment. A software driver compiles at the draw anyway. */
    if (!composer->warm && !gpu->device.adapter->features.software) {
        passes_expect(&composer->passes, GPU_PASS_GAMMA);
        quad_expect(composer->passes.quads, composer->passes.quads->copy, PICTURE_FORMAT, true);
        composer->warm = true;
    }
    if (window->route == ROUTE_GDI)
        compose_through_gdi(composer, frame, window->client);
    if (window->route == ROUTE_SWAPCHAIN) {
        struct gpu_image *target = swapchain->images[swapchain->held[0]];
        usage_forget_contents(&target->usage);
        if (compose(composer, frame, window->client, target) != VK_SUCCESS)
            image_fill(gpu, target, 1);
        usage_note(&gpu->batches, &target->usage, USE_PRESENTED, PART_MAIN);
        done = swapchain->drawn[swapchain->held[0]];
    }
    scratch_trim(&composer->passes.scratch, SCRATCH_BATCHES);
    batch_submit(&gpu->batches, done);
    window->drawn = done && !gpu->device.lost;
}

void gpu_keep_frame(struct gpu *gpu, const struct gpu_frame *frame)
{
    RECT client;
    if (GetClientRect(frame->window, &client) && !IsRectEmpty(&client))
        compose_keep(&presenting_of(gpu)->composer, frame, (SIZE){ client.right, client.bottom });
}

/* ---- Presenting ---- */

/* False if the swapchain has refused the frame. */
static bool try_frame(struct gpu_window *window, struct gpu_timing timing, bool last_resort,
                      gpu_draw_function *draw, void *argument)
{
    struct swapchain *swapchain = &window->swapchain;
    presenter_finish(&window->presenter);
    window->route = find_route(window, timing.vsync, last_resort);
    if (window->route == ROUTE_SWAPCHAIN && swapchain->failure)
        return false;
    window->drawn = false;
    draw(argument, window);
    if (!window->drawn || !presenter_present(&window->presenter, timing.unlimited))
        return true;
    if (timing.vsync)
        latency_wait(&window->latency, swapchain, timing);
    /* A failure while waiting may have cost the frame too. */
    return !swapchain->failure;
}

void gpu_window_show(struct gpu_window *window, struct gpu_timing timing, gpu_draw_function *draw,
                     void *argument)
{
    uint32_t rounds = 0;
    do {
        for (uint32_t attempt = 0; !try_frame(window, timing, attempt == ATTEMPTS, draw, argument);)
            attempt++;
    } while (!window_unreserve(window, ++rounds < ATTEMPTS));
}
