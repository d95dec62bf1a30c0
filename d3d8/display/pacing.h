/* Holding frames to a rate. */
#pragma once
#include "clock.h"
#include "gpu_present.h"
#include "monitor.h"

/* What the game and the player ask for. */
struct pace {
    uint32_t interval; /* refreshes per frame; 0: frames do not wait */
    uint32_t rate;     /* of the game's display mode; 0: that of the window's monitor */
    float max_fps;
    bool low_latency;
};

struct pacer {
    struct pace pace;
    int64_t period; /* in microseconds; 0: frames do not wait */
    int64_t due;    /* of the last frame */

    HMONITOR monitor;      /* that the window is on */
    uint32_t monitor_rate; /* 0 until a frame has needed it */
    int64_t looked_at;

    /* The display that GetRasterStatus describes; zeroed until it is needed. */
    D3DDISPLAYMODE raster;
};

void pacer_init(struct pacer *pacer, struct pace pace);
/* Vulkan's part in pacing a frame that is about to be shown in this window. */
struct gpu_timing pacer_timing(struct pacer *pacer, HWND window);
/* The time at which the frame that was just presented ends, or 0 if there is no need to wait. */
int64_t pacer_next(struct pacer *pacer);

D3DRASTER_STATUS pacer_raster_status(struct pacer *pacer, const struct monitor *monitor);
