#include "catalogue.h"

VkResult catalogue_open(struct gpu_device *device, struct catalogue *catalogue,
                        const struct layouts *layouts)
{
    if (!catalogue->pool)
        VK_TRY(texture_pool_create(device, CATALOGUE_LAYOUT, 1, &catalogue->pool));
    if (!catalogue->set)
        VK_TRY(texture_set_allocate(device, layouts, CATALOGUE_LAYOUT, catalogue->pool,
                                    &catalogue->set));
    return VK_SUCCESS;
}

void catalogue_destroy(struct gpu_device *device, struct catalogue *catalogue)
{
    VK_DESTROY(device, vkDestroyDescriptorPool, catalogue->pool);
    hash_table_free_entries(&catalogue->entries);
}

const struct catalogue_entry *catalogue_find(const struct catalogue *catalogue,
                                             const struct gpu_image *image,
                                             const struct gpu_sampler *key)
{
    struct sampled_key pair = { image->id, *key };
    return hash_table_find(&catalogue->entries, &pair, sizeof pair);
}

bool catalogue_add(struct gpu_device *device, struct catalogue *catalogue,
                   const struct gpu_image *image, const struct gpu_sampler *key, VkSampler sampler)
{
    uint32_t number = catalogue->entries.count;
    struct catalogue_entry *entry =
        memory_copy(&(struct catalogue_entry){ { image->id, *key }, (float)number }, sizeof *entry);
    if (!entry || !hash_table_add(&catalogue->entries, entry, sizeof entry->key)) {
        free(entry);
        return false;
    }
    VkDescriptorImageInfo descriptor = { .sampler = sampler,
                                         .imageView = image->view,
                                         .imageLayout = use_layout(USE_SAMPLED) };
    VkWriteDescriptorSet write =
        layout_write(catalogue->set, CATALOGUE_LAYOUT, 0, number, &descriptor);
    VK_DO(device, vkUpdateDescriptorSets, 1, &write, 0, NULL);
    return true;
}
