#include "samplers.h"

struct sampler_entry {
    struct gpu_sampler key;
    VkSampler handle;
};

static VkResult create_sampler(struct gpu_device *device, const struct gpu_sampler *key,
                               VkSampler *out)
{
    const struct gpu_adapter *adapter = device->adapter;
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    float bias = adapter->features.lod_bias ? (float)key->lod_bias / GPU_LOD_STEPS : 0;
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .flags = adapter->features.non_seamless_cubes
                     ? VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT
                     : 0,
        .magFilter = key->mag_filter,
        .minFilter = key->min_filter,
        .mipmapMode = key->mip_filter,
        .addressModeU = key->address[0],
        .addressModeV = key->address[1],
        .addressModeW = key->address[2],
        .mipLodBias = CLAMP(bias, -limits->maxSamplerLodBias, limits->maxSamplerLodBias),
        .anisotropyEnable = key->anisotropy > 1 && adapter->features.anisotropy,
        .maxAnisotropy = CLAMP((float)key->anisotropy, 1, limits->maxSamplerAnisotropy),
        .minLod = key->top_level,
        /* A quarter keeps to one level, yet still tells minifying from magnifying. */
        .maxLod = key->mipmapped ? VK_LOD_CLAMP_NONE : (float)key->top_level + 0.25F,
    };
    return VK_CREATE(device, vkCreateSampler, &info, out);
}

VkSampler sampler_find(struct gpu_device *device, struct hash_table *samplers,
                       const struct gpu_sampler *key)
{
    struct sampler_entry *entry = hash_table_find(samplers, key, sizeof *key);
    if (entry)
        return entry->handle;
    entry = malloc(sizeof *entry);
    if (!entry)
        return VK_NULL_HANDLE;
    entry->key = *key;
    if (create_sampler(device, key, &entry->handle) == VK_SUCCESS &&
        hash_table_add(samplers, entry, sizeof *key))
        return entry->handle;
    VK_DESTROY(device, vkDestroySampler, entry->handle);
    free(entry);
    return VK_NULL_HANDLE;
}

void samplers_destroy(struct gpu_device *device, struct hash_table *samplers)
{
    uint32_t cursor = 0;
    for (struct sampler_entry *entry; (entry = hash_table_next(samplers, &cursor));)
        VK_DESTROY(device, vkDestroySampler, entry->handle);
    hash_table_free_entries(samplers);
}
