/* With vsync: holding the game back, so that frames do not queue up in front of the monitor. */
#pragma once
#include "gpu_present.h"
#include "swapchain.h"

/* Zeroed for each swapchain. Times are clock_now's. */
struct latency {
    uint32_t refused; /* how many images fewer than hoped the driver lets us hold */
    int64_t refresh;  /* when the last frame but one reached the screen, by the best guess */
    int64_t released; /* when the game last went on */
    int64_t cost;     /* from then until it has presented, smoothed */
};

/* Call it after each present. Returns when the game should begin the next frame. */
void latency_wait(struct latency *latency, struct swapchain *swapchain, struct gpu_timing timing);
