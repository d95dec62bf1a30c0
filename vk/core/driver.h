/* What every call into the driver needs. */
#pragma once
#include "fpu.h"
#include "log.h"

#include <volk.h>
#include <windows.h>

/* Drivers divide by zero, and expect to get away with it. */
#define DRIVER(call) \
    __extension__({  \
        FPU_MASKED;  \
        call;        \
    })

/* Returns a failure to the caller, which destroys whatever has been made so far. */
#define VK_TRY(call)              \
    do {                          \
        VkResult tried_ = (call); \
        if (tried_ != VK_SUCCESS) \
            return tried_;        \
    } while (0)
