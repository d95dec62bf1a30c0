/* Images for work in between, kept from frame to frame for as long as they are asked for. */
#pragma once
#include "core/image.h"

enum { SCRATCH_IMAGES = 12 };

struct scratch {
    struct gpu *gpu;
    struct scratch_slot {
        struct gpu_image *image;
        uint32_t last_batch;
    } slots[SCRATCH_IMAGES];
};

/* A sampled target that is none of the `count` in `busy`. NULL when memory runs out. */
struct gpu_image *scratch_take(struct scratch *scratch, VkFormat format, VkExtent3D size,
                               struct gpu_image *const *busy, size_t count);
/* Destroys those that have lain idle for so many batches. */
void scratch_trim(struct scratch *scratch, uint32_t batches);
