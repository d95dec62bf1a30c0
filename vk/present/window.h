/* The windows that gpus show frames in, in one list for the process.
 *
 * Threads: any. Whoever has reserved a window has it alone, and nobody waits for one. */
#pragma once
#include "latency.h"
#include "presenter.h"

struct gpu_window {
    HWND handle;
    struct gpu *gpu; /* to which it holds a reference */

    /* Under the list's lock. */
    struct gpu_window *next;
    struct gpu_window *next_idle; /* among those that one thread is destroying */
    const void *owner;
    bool reserved;
    bool released;        /* it is going, or goes when its reservation ends */
    atomic_bool outdated; /* a newer frame came while it was reserved */

    VkSurfaceKHR surface;
    struct swapchain swapchain;
    struct presenter presenter;
    struct latency latency;
    SIZE client; /* the window's size, and the rest of what the swapchain was made for */
    bool vsync;
    bool ignores_suboptimal;
    uint32_t failures, frames_until_retry; /* of making a swapchain */

    enum route { ROUTE_NOWHERE, ROUTE_SWAPCHAIN, ROUTE_GDI } route; /* of the frame being shown */
    bool drawn;
};

/* Ends a reservation. With `unless_outdated`, false, and it goes on, if a newer frame has come. */
bool window_unreserve(struct gpu_window *window, bool unless_outdated);
/* Takes the window from the other gpus. False if one of them is presenting to it just now. */
bool window_take_over(const struct gpu_window *window);
/* Destroys those whose window is gone. */
void windows_sweep(void);
/* Destroys the swapchain, and with `surface_too` the surface. */
void window_drop_swapchain(struct gpu_window *window, bool surface_too);
