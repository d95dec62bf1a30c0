/* Samplers, made once for each state, and destroyed together. */
#pragma once
#include "core/device.h"
#include "gpu_draw.h"
#include "hash_table.h"

/* An image as one stage sees it. */
struct sampled_key {
    uint32_t image_id;
    struct gpu_sampler sampler;
};

static_assert(sizeof(struct sampled_key) == 16, "sampled_key: padding or a new field");

/* Null when memory runs out. */
VkSampler sampler_find(struct gpu_device *device, struct hash_table *samplers,
                       const struct gpu_sampler *key);
void samplers_destroy(struct gpu_device *device, struct hash_table *samplers);
