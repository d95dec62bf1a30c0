/* Writing, reading and copying images, whatever their physical size and sample count. */
#include "device.h"
#include "image.h"

/* A multiple of every texel and block size in use. */
enum { STAGING_ALIGNMENT = 16 };

static bool is_plain(const struct gpu_image *image)
{
    return image->desc.samples == 1 && image->desc.scale == 1;
}

static VkExtent3D span(const VkOffset3D corners[2])
{
    return (VkExtent3D){ corners[1].x - corners[0].x, corners[1].y - corners[0].y,
                         corners[1].z - corners[0].z };
}

static VkBufferImageCopy buffer_copy(const struct gpu_region *region, VkDeviceSize offset)
{
    VkOffset3D corners[2];
    region_corners(region, corners);
    return (VkBufferImageCopy){ offset, 0, 0, region_layers(region), corners[0], span(corners) };
}

static bool same_physical_size(const struct gpu_region *a, const struct gpu_region *b)
{
    VkExtent3D first = buffer_copy(a, 0).imageExtent;
    VkExtent3D second = buffer_copy(b, 0).imageExtent;
    return first.width == second.width && first.height == second.height;
}

/* Between regions of one physical size; it resolves if only the source has many samples. */
static void copy(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    VkBufferImageCopy source = buffer_copy(from, 0);
    VkBufferImageCopy target = buffer_copy(to, 0);
    VkCommandBuffer commands = batch_transfer(gpu);
    if (from->image->desc.samples == to->image->desc.samples)
        VK_RECORD(gpu, vkCmdCopyImage, commands, from->image->handle, VK_IMAGE_LAYOUT_GENERAL,
                  to->image->handle, VK_IMAGE_LAYOUT_GENERAL, 1,
                  &(VkImageCopy){ source.imageSubresource, source.imageOffset,
                                  target.imageSubresource, target.imageOffset,
                                  source.imageExtent });
    else
        VK_RECORD(gpu, vkCmdResolveImage, commands, from->image->handle, VK_IMAGE_LAYOUT_GENERAL,
                  to->image->handle, VK_IMAGE_LAYOUT_GENERAL, 1,
                  &(VkImageResolve){ source.imageSubresource, source.imageOffset,
                                     target.imageSubresource, target.imageOffset,
                                     source.imageExtent });
    from->image->usage.segment = to->image->usage.segment = gpu->batches.segment;
}

/* Repeats or drops whole columns, or whole rows, with a copy for each. */
static void stretch_one_way(struct gpu *gpu, const struct gpu_region *to,
                            const struct gpu_region *from, bool rows)
{
    VkBufferImageCopy source = buffer_copy(from, 0);
    VkBufferImageCopy target = buffer_copy(to, 0);
    uint32_t given = rows ? source.imageExtent.height : source.imageExtent.width;
    uint32_t wanted = rows ? target.imageExtent.height : target.imageExtent.width;
    VkCommandBuffer commands = batch_transfer(gpu);
    for (uint32_t i = 0; i < wanted; i++) {
        VkImageCopy strip = { source.imageSubresource, source.imageOffset, target.imageSubresource,
                              target.imageOffset, target.imageExtent };
        *(rows ? &strip.srcOffset.y : &strip.srcOffset.x) +=
            (int32_t)((2 * i + 1) * given / (2 * wanted));
        *(rows ? &strip.dstOffset.y : &strip.dstOffset.x) += (int32_t)i;
        *(rows ? &strip.extent.height : &strip.extent.width) = 1;
        VK_RECORD(gpu, vkCmdCopyImage, commands, from->image->handle, VK_IMAGE_LAYOUT_GENERAL,
                  to->image->handle, VK_IMAGE_LAYOUT_GENERAL, 1, &strip);
    }
    from->image->usage.segment = to->image->usage.segment = gpu->batches.segment;
}

/* Many GPUs cannot blit to a depth image. */
static VkResult stretch_depth(struct gpu *gpu, const struct gpu_region *to,
                              const struct gpu_region *from)
{
    struct gpu_region between = { .width = buffer_copy(to, 0).imageExtent.width,
                                  .height = buffer_copy(from, 0).imageExtent.height };
    struct gpu_image_desc desc = { to->image->desc.format, .kind = TEXTURE_KIND_2D,
                                   .width = between.width, .height = between.height };
    VK_TRY(image_create(gpu, &desc, &between.image));
    stretch_one_way(gpu, &between, from, false);
    stretch_one_way(gpu, to, &between, true);
    gpu_image_destroy(gpu, between.image);
    return VK_SUCCESS;
}

/* Between images with one sample. Enlarging repeats texels, so that 2D art stays as it was. */
static VkResult stretch(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    if (to->image->aspects != VK_IMAGE_ASPECT_COLOR_BIT)
        return stretch_depth(gpu, to, from);

    VkImageBlit blit = { .srcSubresource = region_layers(from),
                         .dstSubresource = region_layers(to) };
    region_corners(from, blit.srcOffsets);
    region_corners(to, blit.dstOffsets);
    /* Within one image, a filter could reach what the blit writes. */
    bool smooth =
        span(blit.dstOffsets).width < span(blit.srcOffsets).width && to->image != from->image;
    VK_RECORD(gpu, vkCmdBlitImage, batch_transfer(gpu), from->image->handle,
              VK_IMAGE_LAYOUT_GENERAL, to->image->handle, VK_IMAGE_LAYOUT_GENERAL, 1, &blit,
              smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
    from->image->usage.segment = to->image->usage.segment = gpu->batches.segment;
    return VK_SUCCESS;
}

static VkResult copy_or_stretch(struct gpu *gpu, const struct gpu_region *to,
                                const struct gpu_region *from)
{
    if (!same_physical_size(to, from))
        return stretch(gpu, to, from);
    copy(gpu, to, from);
    return VK_SUCCESS;
}

/* The same region in an image with one sample: its own, or its companion. */
static VkResult single_sampled(struct gpu *gpu, const struct gpu_region *region,
                               struct gpu_region *out)
{
    struct gpu_image *image = region->image;
    *out = *region;
    if (image->desc.samples == 1)
        return VK_SUCCESS;
    if (image->aspects != VK_IMAGE_ASPECT_COLOR_BIT)
        return REFUSE(VK_ERROR_FORMAT_NOT_SUPPORTED, "multisampled depth cannot be copied");
    VK_TRY(image_companion(gpu, image, 1, image->desc.scale, &image->resolved));
    out->image = image->resolved;
    return VK_SUCCESS;
}

/* No transfer turns one sample into many, so that takes a draw. */
static VkResult spread_samples(struct gpu *gpu, const struct gpu_region *to,
                               const struct gpu_region *from)
{
    VkOffset3D corners[2];
    region_corners(to, corners);
    RECT area = { corners[0].x, corners[0].y, corners[1].x, corners[1].y };
    return quad_draw(gpu, to->image,
                     &(struct quad){ .image = from->image, .source = area, .destination = area });
}

static VkResult copy_any(struct gpu *gpu, const struct gpu_region *to,
                         const struct gpu_region *from)
{
    uint32_t samples = to->image->desc.samples;
    if ((samples == 1 || samples == from->image->desc.samples) && same_physical_size(to, from) &&
        from->image->aspects == VK_IMAGE_ASPECT_COLOR_BIT) {
        copy(gpu, to, from);
        return VK_SUCCESS;
    }

    struct gpu_region source;
    struct gpu_region target;
    VK_TRY(single_sampled(gpu, from, &source));
    VK_TRY(single_sampled(gpu, to, &target));
    if (source.image != from->image)
        copy(gpu, &source, from);
    /* Writes and reads go through the same companion, which is then both ends already. */
    if (target.image != source.image || from->image == to->image)
        VK_TRY(copy_or_stretch(gpu, &target, &source));
    return target.image == to->image ? VK_SUCCESS : spread_samples(gpu, to, &target);
}

VkResult gpu_image_copy(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    batch_make_room(gpu);
    return copy_any(gpu, to, from);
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
    struct gpu_region plain;
    bool possible = plain_region(gpu, region, &plain) == VK_SUCCESS;
    VkCommandBuffer commands = batch_upload(gpu, &plain.image->usage, 1U << region->level);
    struct gpu_slice staging;
    void *texels = transient_take(gpu, size, STAGING_ALIGNMENT, &staging);
    if (!possible)
        return texels;

    VkBufferImageCopy upload = buffer_copy(&plain, staging.offset);
    VK_RECORD(gpu, vkCmdCopyBufferToImage, commands, staging.buffer, plain.image->handle,
              VK_IMAGE_LAYOUT_GENERAL, 1, &upload);
    if (plain.image != region->image)
        copy_any(gpu, region, &plain);
    return texels;
}

static VkResult make_download_buffer(struct gpu *gpu, size_t size)
{
    if (gpu->download.size >= size + STAGING_ALIGNMENT)
        return VK_SUCCESS;
    memory_destroy(gpu, &gpu->download);
    return memory_create_buffer(gpu, MEMORY_DOWNLOAD, align_up(size + STAGING_ALIGNMENT, 1 << 16),
                                &gpu->download);
}

VkResult gpu_image_read(struct gpu *gpu, const struct gpu_region *region, size_t size,
                        const void **texels)
{
    struct gpu_region plain;
    VK_TRY(make_download_buffer(gpu, size));
    VK_TRY(plain_region(gpu, region, &plain));
    if (plain.image != region->image)
        VK_TRY(copy_any(gpu, &plain, region));

    VkCommandBuffer commands = batch_transfer(gpu);
    VkBufferImageCopy download = buffer_copy(&plain, 0);
    VkMemoryBarrier to_host = { VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT };
    VK_RECORD(gpu, vkCmdCopyImageToBuffer, commands, plain.image->handle, VK_IMAGE_LAYOUT_GENERAL,
              gpu->download.buffer, 1, &download);
    VK_RECORD(gpu, vkCmdPipelineBarrier, commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
              VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0, NULL, 0, NULL);
    batch_finish(gpu);
    if (gpu_is_lost(gpu))
        return VK_ERROR_DEVICE_LOST;

    VkMappedMemoryRange all = { VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, gpu->download.handle,
                                0, VK_WHOLE_SIZE };
    *texels = gpu->download.mapped;
    return VK_CALL(gpu, vkInvalidateMappedMemoryRanges, 1, &all);
}

VkResult image_take_snapshot(struct gpu *gpu, struct gpu_image *image)
{
    VK_TRY(image_companion(gpu, image, 1, image->desc.scale, &image->snapshot));
    VkCommandBuffer commands = batch_transfer(gpu);
    for (uint32_t level = 0; level < image->desc.levels; level++) {
        VkImageSubresourceLayers layers = { image->aspects, level, 0, image_faces(image) };
        VkImageCopy whole = { layers, { 0 }, layers, { 0 }, image_extent(image, level) };
        VK_RECORD(gpu, vkCmdCopyImage, commands, image->handle, VK_IMAGE_LAYOUT_GENERAL,
                  image->snapshot->handle, VK_IMAGE_LAYOUT_GENERAL, 1, &whole);
    }
    image->usage.segment = gpu->batches.segment;
    return VK_SUCCESS;
}
