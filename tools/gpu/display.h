/* What a test shares with the stand-in of display.c, which exports it as `display_state`. */
#pragma once
#include <stdbool.h>
#include <windows.h>

enum { DISPLAY_HISTORY = 1024 };

struct display {
    /* Set by the test, before it makes a Direct3D object. */
    int hertz;           /* of the monitor; with 0, a frame is seen as soon as it is presented */
    int least_images;    /* minImageCount: 2 as on Windows, or 3 as on X11 */
    bool present_wait;   /* offers VK_KHR_present_id and VK_KHR_present_wait */
    bool sends_messages; /* swapchain calls send the window a message, as Vulkan allows */

    /* Set by the test at any time. Counts go down as they take effect. */
    volatile LONG stall_ms;         /* the next present takes this long */
    volatile LONG failing_creates;  /* of swapchains */
    volatile LONG failing_compiles; /* of pipelines */
    volatile LONG stale_acquires;   /* each leaves its swapchain out of date */
    volatile LONG suboptimal_to;    /* swapchains numbered up to this one are suboptimal */

    /* Kept by the stand-in. */
    volatile LONG swapchains; /* made so far; the first is number 1 */
    volatile LONG presents;
    volatile LONG unmasked_calls;    /* that arrived with a floating-point exception unmasked */
    DWORD image_usage;               /* of the newest swapchain */
    double seen_at[DISPLAY_HISTORY]; /* by display_now, for present n at n % DISPLAY_HISTORY */
};

/* Milliseconds. */
static inline double display_now(void)
{
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart * 1000 / (double)frequency.QuadPart;
}
