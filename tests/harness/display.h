/* Tests with TAG_DISPLAY run on the stand-in for a monitor and a Windows driver. */
#pragma once
#include "api.h"
#include "gpu/display.h"

/* Starts the stand-in afresh, before the test makes a device. least_images is 2 unless given. */
static inline struct display *use_display(struct fixture *t, struct display settings)
{
    HMODULE stand_in = LoadLibraryA("vulkan-1.dll"); /* for good: it holds the state */
    struct display *(*display_state)(void) = (void *)GetProcAddress(stand_in, "display_state");
    REQUIRE(t, display_state);
    release_direct3d(t);
    if (!settings.least_images)
        settings.least_images = 2;
    *display_state() = settings;
    return display_state();
}
