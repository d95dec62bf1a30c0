#include "scratch.h"

static bool is_among(const struct gpu_image *image, struct gpu_image *const *images, size_t count)
{
    for (size_t i = 0; image && i < count; i++)
        if (images[i] == image)
            return true;
    return false;
}

static uint32_t idle_time(const struct scratch *scratch, const struct scratch_slot *slot)
{
    return slot->image ? scratch->gpu->batches.number - slot->last_batch : UINT32_MAX;
}

static bool fits(const struct gpu_image *image, const struct gpu_image_desc *desc)
{
    return image && image->desc.format == desc->format && image->desc.width == desc->width &&
           image->desc.height == desc->height;
}

struct gpu_image *scratch_take(struct scratch *scratch, VkFormat format, VkExtent3D size,
                               struct gpu_image *const *busy, size_t count)
{
    struct gpu_image_desc desc = { .format = format,
                                   .kind = TEXTURE_KIND_2D,
                                   .usage = GPU_USAGE_SAMPLED | GPU_USAGE_TARGET,
                                   .width = size.width,
                                   .height = size.height,
                                   .name = "scratch" };
    struct scratch_slot *chosen = NULL;
    for (struct scratch_slot *slot = scratch->slots; slot < scratch->slots + SCRATCH_IMAGES;
         slot++) {
        if (is_among(slot->image, busy, count))
            continue;
        if (fits(slot->image, &desc)) {
            slot->last_batch = scratch->gpu->batches.number;
            return slot->image;
        }
        if (!chosen || idle_time(scratch, slot) > idle_time(scratch, chosen))
            chosen = slot;
    }
    if (!chosen)
        return NULL;
    gpu_image_destroy(scratch->gpu, chosen->image);
    image_create(scratch->gpu, &desc, &chosen->image);
    chosen->last_batch = scratch->gpu->batches.number;
    return chosen->image;
}

void scratch_trim(struct scratch *scratch, uint32_t batches)
{
    for (struct scratch_slot *slot = scratch->slots; slot < scratch->slots + SCRATCH_IMAGES; slot++)
        if (slot->image && idle_time(scratch, slot) >= batches) {
            gpu_image_destroy(scratch->gpu, slot->image);
            slot->image = NULL;
        }
}
