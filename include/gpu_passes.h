/* Full-screen passes: pixel shaders that run over a picture, one after another, at Present or in
 * the middle of a frame. Ownership and threads are as in gpu.h. */
#pragma once
#include "gpu.h"

#include <windows.h>

/* Each is a shader in vk/shaders, and a row in vk/present/passes.c. */
enum gpu_pass_kind {
    GPU_PASS_GAMMA,   /* tables[0]: GPU_GAMMA_ENTRIES x 1 texels, which map each channel */
    GPU_PASS_AVERAGE, /* shrinks */
    GPU_PASS_DETAIL,  /* enlarges along edges */
    GPU_PASS_EDGES,   /* these three, in this order, smooth edges */
    GPU_PASS_EDGE_WEIGHTS,
    GPU_PASS_EDGE_BLEND,
    GPU_PASS_SHARPEN, /* parameters[0].x: from 0 to 1 */
    GPU_PASS_CHANGES, /* comes last, and draws only where the layer's image and tables[1] differ */
    GPU_PASS_KINDS,
};

enum { GPU_MAX_PASSES = 6, GPU_GAMMA_ENTRIES = 256 };

struct gpu_pass {
    enum gpu_pass_kind kind;
    struct gpu_image *tables[2]; /* 2D and sampled, or NULL */
    struct vec4 parameters[2];
};

/* A picture, and what is done to it on its way. The last pass scales it, unless an earlier one is
 * of a kind that does. */
struct gpu_layer {
    struct gpu_image *image; /* 2D, in colour, and sampled or multisampled */
    RECT source;             /* in the image */
    RECT destination;        /* in the target; may reach outside it */
    bool smooth;
    uint32_t pass_count;
    struct gpu_pass passes[GPU_MAX_PASSES];
};

/* Draws a layer onto the first level of a colour target, which may be the layer's own image. The
 * layer's destination is ignored. Call it between draws. */
VkResult gpu_run_passes(struct gpu *gpu, const struct gpu_layer *layer,
                        const struct gpu_region *target);
/* Has the workers compile a pass, so that its first use does not hold up a frame. */
void gpu_expect_pass(struct gpu *gpu, enum gpu_pass_kind kind);
