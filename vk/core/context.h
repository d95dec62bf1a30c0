/* The parts of a gpu that core/ keeps. The folders above wrap it in structures of their own. */
#pragma once
#include "batch.h"

struct gpu {
    struct transient transient;
    struct uniform_layouts uniform_layouts;
    struct batches batches;
    struct allocator allocator;
    struct memory download;
    uint32_t image_count;
    struct gpu_device device;
};

/* The device is open. After a failure too, context_destroy cleans up. */
VkResult context_init(struct gpu *gpu, struct batch_listener *listener);
/* Waits for the GPU, and destroys all but the device. */
void context_destroy(struct gpu *gpu);
/* As gpu_reclaim. */
void context_reclaim(struct gpu *gpu);
