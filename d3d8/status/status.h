/* Whether a device is usable: one state, which only events change.
 *
 * Threads: any thread may call, with or without the device lock. */
#pragma once
#include "gpu.h"

#include <d3d8.h>
#include <stdatomic.h>

/* In all but the first the device is lost: draws and clears succeed, and are dropped. */
enum device_state {
    DEVICE_USABLE,
    DEVICE_NEEDS_RESET,
    DEVICE_IN_BACKGROUND, /* in fullscreen, and another program has the focus */
    DEVICE_RESETTING,     /* Reset has given up the lock, to change the window */
    DEVICE_RESETTING_IN_BACKGROUND,
    DEVICE_STATE_COUNT
};

enum device_event {
    EVENT_LOSS, /* of the GPU or the display mode; or a Reset is tried */
    EVENT_FOCUS_LOST,
    EVENT_FOCUS_REGAINED,
    EVENT_RESET_BEGUN,
    EVENT_RESET_DONE,
    EVENT_RESET_FAILED,
    EVENT_COUNT
};

/* Zeroed, it is usable. */
struct status {
    _Atomic(enum device_state) state;
};

void status_notify(struct status *status, enum device_event event);

static inline bool status_is_lost(const struct status *status)
{
    return status->state != DEVICE_USABLE;
}

bool status_is_resetting(const struct status *status);
bool status_is_in_background(const struct status *status);

/* Like status_is_lost, but also notices that the gpu has been lost. */
bool status_check_lost(struct status *status, const struct gpu *gpu);
/* The code that a game gets for a result of vk/, which may tell of a loss. */
HRESULT status_take_result(struct status *status, VkResult result);
