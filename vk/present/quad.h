/* The one draw that vk/ makes for itself: a rectangle of one image onto another. */
#pragma once
#include "gpu.h"

#include <windows.h>

struct quad {
    struct gpu_image *image;
    struct gpu_image *ramp;   /* may be NULL */
    RECT source, destination; /* in physical pixels */
    bool smooth, blend;
};

VkResult quad_init(struct gpu *gpu);
/* Has the workers compile what quads onto such a target need. */
void quad_expect(struct gpu *gpu, VkFormat format);
VkResult quad_draw(struct gpu *gpu, struct gpu_image *target, const struct quad *quad);
