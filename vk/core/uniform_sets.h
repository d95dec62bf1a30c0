/* The descriptor sets through which shaders read a buffer of uniforms: those before SET_TEXTURES
 * in include/shader_interface.h, and those of kernels. */
#pragma once
#include "device.h"

struct uniform_layouts {
    VkDescriptorSetLayout sets[SET_TEXTURES], storage;
    uint32_t window_bytes, alignment;
};

struct uniform_sets {
    VkDescriptorPool pool;
    VkDescriptorSet sets[SET_TEXTURES];
};

VkResult uniform_layouts_init(struct gpu_device *device, struct uniform_layouts *layouts);
void uniform_layouts_destroy(struct gpu_device *device, struct uniform_layouts *layouts);

VkResult uniform_sets_create(struct gpu_device *device, const struct uniform_layouts *layouts,
                             VkBuffer buffer, struct uniform_sets *out);
void uniform_sets_destroy(struct gpu_device *device, struct uniform_sets *sets);

/* With `layout` as the layouts' `storage`. Leaves both handles null on failure. */
void storage_set_create(struct gpu_device *device, VkDescriptorSetLayout layout, VkBuffer buffer,
                        VkDescriptorPool *pool, VkDescriptorSet *set);
