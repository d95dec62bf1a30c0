/* Which thread presents. As a rule it is the game's: a driver may send the window a message, and
 * waking another thread costs CPU time. But some drivers wait in those calls, for the frame to be
 * drawn or for the window system to answer. If such a one cannot send messages, it gets a thread.
 *
 * Threads: whoever has reserved the window. */
#pragma once
#include "swapchain.h"
#include "worker.h"

struct presenter {
    HWND window;
    struct swapchain *swapchain;
    int32_t waits; /* of late: timed presents that waited, less those that did not */
    struct workers *thread;
    struct job job;
};

/* As swapchain_present. False if that is left to the thread, which has the swapchain meanwhile.
 * `unlimited` is as in struct gpu_timing. */
bool presenter_present(struct presenter *presenter, bool unlimited);
/* Takes the swapchain back. */
void presenter_finish(struct presenter *presenter);
void presenter_destroy(struct presenter *presenter);
