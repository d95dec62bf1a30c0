/* Direct3D's vertex stage on the CPU, for the vertices of one call.
 *
 * A processor needs no clean-up. It lasts until the state changes or the next one begins. */
#pragma once
#include "workspace.h"

enum {
    COLOR_PORTS = 1 << VARYING_DIFFUSE | 1 << VARYING_SPECULAR,
    CLIP_PORTS = 1 << VARYING_CLIP0 | 1 << VARYING_CLIP1,
    PORTS_FOR_PIXELS = 1 << OUTPUT_COUNT, /* stands for the varyings that the pixel stage reads */
};

struct processor {
    struct geometry *geometry;
    const struct draw_call *call;
    struct evaluator_batch *batch; /* holds the results */
    uint32_t ports;                /* those asked for that the vertex stage writes */
    uint32_t clip_planes;          /* bit N: the clip ports hold the distance from plane N */
    bool lights_in_groups;
    struct evaluator *evaluator;
};

/* `software`: the excess lights count too. */
HRESULT processor_begin(struct processor *processor, struct geometry *geometry,
                        const struct draw_call *call, uint32_t ports, bool software);
/* For at most EVALUATOR_BATCH vertices below fetch_limit. Colours come out within 0..1. */
HRESULT processor_run(struct processor *processor, const uint32_t *vertices, uint32_t count);
/* Frees the cached programs. */
void processor_forget(struct workspace *workspace);
