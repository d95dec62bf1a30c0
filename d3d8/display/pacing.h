/* Holding frames to a rate. */
#pragma once
#include "clock.h"
#include "monitor.h"
#include "parameters.h"

struct pacer {
    int64_t period; /* in microseconds; 0: frames do not wait */
    int64_t due;    /* of the last frame */
    /* The display that GetRasterStatus describes; zeroed until it is needed. */
    D3DDISPLAYMODE raster;
};

void pacer_init(struct pacer *pacer, const struct monitor *monitor, const struct chain_desc *desc,
                float max_fps);
/* The time at which the frame that was just presented ends, or 0 if there is no need to wait. */
int64_t pacer_next(struct pacer *pacer);

D3DRASTER_STATUS pacer_raster_status(struct pacer *pacer, const struct monitor *monitor);
