/* The gamma ramp. The present pass applies it, so the desktop is never left altered. */
#pragma once
#include "overlay.h"

#include <d3d8.h>

struct gamma {
    D3DGAMMARAMP ramp;
    bool is_identity;
    bool table_is_stale;
    struct overlay table;
    int64_t changed_at;
    uint32_t changed_in_frame;
};

void gamma_init(struct gamma *gamma);
/* `frame` counts the frames so far. Returns whether the last one should be shown again. */
bool gamma_change(struct gamma *gamma, const D3DGAMMARAMP *ramp, uint32_t frame);
/* NULL when the ramp changes nothing. */
struct gpu_image *gamma_image(struct gamma *gamma, struct gpu *gpu);
