/* The one draw that vk/ makes for itself: a rectangle of one image onto another. */
#pragma once
#include "gpu.h"
#include "hash_table.h"

#include <windows.h>

struct quads {
    VkPipelineLayout layout;
    struct hash_table pipelines;
};

struct quad {
    struct gpu_image *image;
    struct gpu_image *ramp;   /* may be NULL */
    RECT source, destination; /* in physical pixels */
    bool smooth, blend;
};

VkResult quad_draw(struct gpu *gpu, struct gpu_image *target, const struct quad *quad);
void quads_destroy(struct gpu *gpu);
