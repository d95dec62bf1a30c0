/* A gpu, with the parts that draw/ keeps. Only the entry points of include/gpu*.h start from here:
 * what they call takes the part that it works on. */
#pragma once
#include "kernels.h"
#include "patcher.h"
#include "quad.h"
#include "recorder.h"

struct drawing {
    struct recorder recorder;
    struct pass pass;
    struct gpu gpu;
    struct batch_listener listener;
    struct layouts layouts;
    struct render_passes render_passes;
    struct texture_sets texture_sets;
    struct compiler compiler;
    struct quads quads;
    struct patcher patcher;
    struct kernels kernels;
};

static inline struct drawing *drawing_of(const struct gpu *gpu)
{
    return CONTAINER_OF(gpu, struct drawing, gpu);
}

/* With core/'s parts. The device is open. After a failure too, drawing_destroy cleans up. */
VkResult drawing_init(struct drawing *drawing);
void drawing_destroy(struct drawing *drawing);
