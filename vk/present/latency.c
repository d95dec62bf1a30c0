#include "latency.h"

#include "clock.h"

/* No monitor is this slow, but a window that is covered may not be refreshed at all. */
enum { LONGEST_REFRESH = MICROSECONDS / 10 };

/* A wait that takes this long was ended by a refresh. */
enum { REAL_WAIT = MICROSECONDS / 5000 };

/* Waits until the last frame but one is on the screen. An image comes back when its successor gets
 * there, so without an extension for it, holding all images but two says the same. */
static void await_last_but_one(struct latency *latency, struct swapchain *swapchain)
{
    if (swapchain_can_await(swapchain)) {
        if (swapchain->presents > 1)
            swapchain_await(swapchain, swapchain->presents - 1, LONGEST_REFRESH);
        return;
    }
    uint32_t ahead = MAX(swapchain->image_count, 2U) - 2 - latency->refused;
    /* Vulkan promises one image only, so a driver may keep the others for good. */
    if (!swapchain_hold(swapchain, ahead, LONGEST_REFRESH) && swapchain->held_count)
        latency->refused++;
}

/* Begins the next frame so that it is presented just as this one reaches the screen, which leaves
 * the GPU a whole refresh. If the GPU turns out not to need that, the frame can begin later still.
 */
static void wait_just_in_time(struct latency *latency, struct swapchain *swapchain, int64_t period)
{
    int64_t start = latency->refresh + period - MAX(latency->cost - period / 8, 0);
    if (swapchain_can_await(swapchain) && latency->cost < period &&
        swapchain_await_gpu(swapchain,
                            MAX(latency->refresh + period - latency->cost - clock_now(), 0)) &&
        swapchain_await(swapchain, swapchain->presents, LONGEST_REFRESH))
        latency->refresh = clock_now() - period;
    else
        clock_sleep_until(start);
}

void latency_wait(struct latency *latency, struct swapchain *swapchain, struct gpu_timing timing)
{
    int64_t period = timing.low_latency_period;
    int64_t presented = period ? clock_now() : 0;
    await_last_but_one(latency, swapchain);
    if (!period)
        return;

    /* A guess runs early on purpose, so that a real wait soon corrects it. */
    int64_t now = clock_now();
    latency->refresh =
        now - presented > REAL_WAIT ? now : MIN(latency->refresh + period - period / 64, now);
    latency->cost += (MIN(presented - latency->released, 2 * period) - latency->cost) / 4;
    wait_just_in_time(latency, swapchain, period);
    latency->released = clock_now();
}
