/* Writing, reading and copying images, whatever their physical size and sample count. */
#include "core/copy.h"
#include "drawing.h"

static bool is_plain(const struct gpu_image *image)
{
    return image->desc.samples == 1 && image->desc.scale == 1;
}

/* The same region in an image with one sample: its own, or its companion. */
static VkResult single_sampled(struct gpu *gpu, const struct gpu_region *region,
                               struct gpu_region *out)
{
    struct gpu_image *image = region->image;
    *out = *region;
    if (image->desc.samples == 1)
        return VK_SUCCESS;
    if (!image_is_color(image))
        return GIVE_UP(VK_ERROR_FORMAT_NOT_SUPPORTED, "multisampled depth cannot be copied");
    VK_TRY(image_companion(gpu, image, 1, image->desc.scale, &image->resolved));
    out->image = image->resolved;
    return VK_SUCCESS;
}

/* No transfer turns one sample into many, so that takes a draw. */
static VkResult spread_samples(struct gpu *gpu, const struct gpu_region *to,
                               const struct gpu_region *from)
{
    struct quads *quads = &drawing_of(gpu)->quads;
    RECT area = region_rect(to);
    struct quad quad = { quads->copy, { from->image }, .source = area, .destination = area };
    return quad_draw(quads, to->image, &quad);
}

/* A blit takes one bilinear tap, which is the whole area only when it halves. */
static VkResult stretch(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    const struct gpu_image_desc *source = &from->image->desc, *target = &to->image->desc;
    bool can_draw = source->usage & GPU_USAGE_SAMPLED && target->usage & GPU_USAGE_TARGET &&
                    image_is_color(to->image) && source->kind == TEXTURE_KIND_2D &&
                    target->kind == TEXTURE_KIND_2D && !from->level && !to->level;
    if (!can_draw || source->scale <= target->scale || source->scale == 2 * target->scale)
        return copy_stretched(gpu, to, from);
    struct quads *quads = &drawing_of(gpu)->quads;
    struct quad quad = {
        quads->average, { from->image }, .source = region_rect(from), .destination = region_rect(to)
    };
    return quad_draw(quads, to->image, &quad);
}

static VkResult copy_any(struct gpu *gpu, const struct gpu_region *to,
                         const struct gpu_region *from)
{
    uint32_t samples = to->image->desc.samples;
    if ((samples == 1 || samples == from->image->desc.samples) && same_physical_size(to, from) &&
        image_is_color(from->image) && to->image->desc.format == from->image->desc.format) {
        copy_region(gpu, to, from);
        return VK_SUCCESS;
    }

    struct gpu_region source;
    struct gpu_region target;
    VK_TRY(single_sampled(gpu, from, &source));
    VK_TRY(single_sampled(gpu, to, &target));
    if (source.image != from->image)
        copy_region(gpu, &source, from);
    /* Writes and reads go through the same companion, which is then both ends already. */
    if (target.image != source.image || from->image == to->image)
        VK_TRY(stretch(gpu, &target, &source));
    return target.image == to->image ? VK_SUCCESS : spread_samples(gpu, to, &target);
}

/* As catalogue.h promises. Returns whether it is listed. */
static bool count_as_sampled(struct gpu *gpu, struct gpu_image *image)
{
    if (image->listing.edition)
        usage_note(&gpu->batches, &image->usage, USE_SAMPLED, PART_MAIN);
    return image->listing.edition;
}

static void end_transfer(struct gpu *gpu, struct gpu_image *image)
{
    if (count_as_sampled(gpu, image))
        batch_commands(&gpu->batches, PART_MAIN); /* two barriers in one call would have no order */
}

VkResult gpu_image_copy(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    batch_make_room(&gpu->batches);
    count_as_sampled(gpu, to->image);
    count_as_sampled(gpu, from->image);
    VK_TRY(copy_any(gpu, to, from));
    end_transfer(gpu, to->image);
    end_transfer(gpu, from->image);
    return VK_SUCCESS;
}

/* The same region in an image that buffers can be copied to and from. */
static VkResult plain_region(struct gpu *gpu, const struct gpu_region *region,
                             struct gpu_region *out)
{
    struct gpu_image *image = region->image;
    *out = *region;
    if (is_plain(image))
        return VK_SUCCESS;
    if (image->desc.scale == 1)
        return single_sampled(gpu, region, out);
    VK_TRY(image_companion(gpu, image, 1, 1, &image->unscaled));
    out->image = image->unscaled;
    return VK_SUCCESS;
}

void *gpu_image_write(struct gpu *gpu, const struct gpu_region *region, size_t size)
{
    void *patch = patcher_write(&drawing_of(gpu)->patcher, region, size, NULL);
    if (patch)
        return patch;
    struct gpu_region plain;
    bool possible = plain_region(gpu, region, &plain) == VK_SUCCESS;
    void *texels = copy_from_cpu(gpu, possible ? &plain : NULL, size);
    if (possible && plain.image != region->image)
        copy_any(gpu, region, &plain);
    return texels;
}

void *gpu_image_convert(struct gpu *gpu, const struct gpu_region *region, size_t size,
                        const struct gpu_conversion *conversion)
{
    return patcher_write(&drawing_of(gpu)->patcher, region, size, conversion);
}

VkResult gpu_image_read(struct gpu *gpu, const struct gpu_region *region, size_t size,
                        const void **texels)
{
    struct gpu_region plain;
    count_as_sampled(gpu, region->image);
    VK_TRY(plain_region(gpu, region, &plain));
    if (plain.image != region->image)
        VK_TRY(copy_any(gpu, &plain, region));
    return copy_to_cpu(gpu, &plain, size, texels);
}
