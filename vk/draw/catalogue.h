/* One descriptor set that lists images with their samplers, as include/shader_interface.h describes
 * it. It only grows. Zeroed, it is empty and has no set.
 *
 * To a validation layer or a debugger, a draw reads all of it. So it lists no targets, and what it
 * lists counts as sampled right before and after a copy. */
#pragma once
#include "core/image.h"
#include "layouts.h"
#include "samplers.h"

struct catalogue_entry {
    struct sampled_key key;
    float number;
};

struct catalogue {
    VkDescriptorPool pool;
    VkDescriptorSet set;
    struct hash_table entries;
};

/* Makes the set, unless it is there. */
VkResult catalogue_open(struct gpu_device *device, struct catalogue *catalogue,
                        const struct layouts *layouts);
void catalogue_destroy(struct gpu_device *device, struct catalogue *catalogue);

const struct catalogue_entry *catalogue_find(const struct catalogue *catalogue,
                                             const struct gpu_image *image,
                                             const struct gpu_sampler *key);
/* It has room, and lacks the pair. False when memory runs out. */
bool catalogue_add(struct gpu_device *device, struct catalogue *catalogue,
                   const struct gpu_image *image, const struct gpu_sampler *key, VkSampler sampler);
