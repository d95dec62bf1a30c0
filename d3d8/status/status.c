#include "status.h"

#define USABLE DEVICE_USABLE
#define LOST DEVICE_NEEDS_RESET
#define BEHIND DEVICE_IN_BACKGROUND
#define RESET DEVICE_RESETTING
#define RESET_BEHIND DEVICE_RESETTING_IN_BACKGROUND

/* A loss during a Reset is most often the Reset's own change of mode, so it does not count. */
/* clang-format off */
static const enum device_state transitions[DEVICE_STATE_COUNT][EVENT_COUNT] = {
    /*                 loss          focus lost    regained  reset begun   done    failed */
    [USABLE]       = { LOST,         BEHIND,       USABLE,   RESET,        USABLE, LOST   },
    [LOST]         = { LOST,         BEHIND,       LOST,     RESET,        LOST,   LOST   },
    [BEHIND]       = { BEHIND,       BEHIND,       LOST,     RESET_BEHIND, BEHIND, BEHIND },
    [RESET]        = { RESET,        RESET_BEHIND, RESET,    RESET,        USABLE, LOST   },
    [RESET_BEHIND] = { RESET_BEHIND, RESET_BEHIND, RESET,    RESET_BEHIND, BEHIND, BEHIND },
};
/* clang-format on */

void status_notify(struct status *status, enum device_event event)
{
    enum device_state state = status->state;
    while (!atomic_compare_exchange_weak(&status->state, &state, transitions[state][event]))
        continue;
}

bool status_is_resetting(const struct status *status)
{
    enum device_state state = status->state;
    return state == DEVICE_RESETTING || state == DEVICE_RESETTING_IN_BACKGROUND;
}

bool status_is_in_background(const struct status *status)
{
    enum device_state state = status->state;
    return state == DEVICE_IN_BACKGROUND || state == DEVICE_RESETTING_IN_BACKGROUND;
}

bool status_check_lost(struct status *status, const struct gpu *gpu)
{
    if (!status_is_lost(status) && gpu_is_lost(gpu))
        status_notify(status, EVENT_LOSS);
    return status_is_lost(status);
}

HRESULT status_take_result(struct status *status, VkResult result)
{
    switch (result) {
    case VK_ERROR_DEVICE_LOST:
        status_notify(status, EVENT_LOSS);
        return D3DERR_DEVICELOST;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_MEMORY_MAP_FAILED:
        return E_OUTOFMEMORY;
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
    case VK_ERROR_TOO_MANY_OBJECTS:
        return D3DERR_OUTOFVIDEOMEMORY;
    default:
        return result < 0 ? D3DERR_NOTAVAILABLE : D3D_OK;
    }
}
