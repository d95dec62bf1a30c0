#include "copy.h"

/* A multiple of every texel and block size in use. */
enum { STAGING_ALIGNMENT = 16 };

/* The four arguments by which Vulkan's copies name their ends, after usage_transfer. */
#define ENDS(to, from)                                                     \
    (from)->usage.image, use_layout((from)->usage.use), (to)->usage.image, \
        use_layout((to)->usage.use)

static VkCommandBuffer begin(struct gpu *gpu, struct gpu_image *to, struct gpu_image *from)
{
    return usage_transfer(&gpu->batches, &to->usage, &from->usage);
}

static VkBufferImageCopy buffer_copy(const struct gpu_region *region, VkDeviceSize offset)
{
    VkOffset3D corners[2];
    region_corners(region, corners);
    return (VkBufferImageCopy){
        .bufferOffset = offset,
        .imageSubresource = region_layers(region),
        .imageOffset = corners[0],
        .imageExtent = { .width = corners[1].x - corners[0].x,
                         .height = corners[1].y - corners[0].y,
                         .depth = corners[1].z - corners[0].z },
    };
}

static VkExtent3D physical_size(const struct gpu_region *region)
{
    return buffer_copy(region, 0).imageExtent;
}

static VkImageCopy image_copy(const struct gpu_region *to, const struct gpu_region *from)
{
    VkBufferImageCopy source = buffer_copy(from, 0), target = buffer_copy(to, 0);
    return (VkImageCopy){ .srcSubresource = source.imageSubresource,
                          .srcOffset = source.imageOffset,
                          .dstSubresource = target.imageSubresource,
                          .dstOffset = target.imageOffset,
                          .extent = target.imageExtent };
}

bool same_physical_size(const struct gpu_region *a, const struct gpu_region *b)
{
    VkExtent3D first = physical_size(a), second = physical_size(b);
    return first.width == second.width && first.height == second.height;
}

void copy_region(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    VkImageCopy copy = image_copy(to, from);
    VkImageResolve resolve = { .srcSubresource = copy.srcSubresource,
                               .srcOffset = copy.srcOffset,
                               .dstSubresource = copy.dstSubresource,
                               .dstOffset = copy.dstOffset,
                               .extent = copy.extent };
    VkCommandBuffer commands = begin(gpu, to->image, from->image);
    if (from->image->desc.samples == to->image->desc.samples)
        VK_RECORD(&gpu->device, vkCmdCopyImage, commands, ENDS(to->image, from->image), 1, &copy);
    else
        VK_RECORD(&gpu->device, vkCmdResolveImage, commands, ENDS(to->image, from->image), 1,
                  &resolve);
}

void copy_filtered(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from,
                   bool smooth)
{
    if (same_physical_size(to, from) && to->image->desc.format == from->image->desc.format) {
        copy_region(gpu, to, from);
        return;
    }
    VkImageBlit blit = { .srcSubresource = region_layers(from),
                         .dstSubresource = region_layers(to) };
    region_corners(from, blit.srcOffsets);
    region_corners(to, blit.dstOffsets);
    VkCommandBuffer commands = begin(gpu, to->image, from->image);
    VK_RECORD(&gpu->device, vkCmdBlitImage, commands, ENDS(to->image, from->image), 1, &blit,
              smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}

/* Repeats or drops whole columns, or whole rows, with a copy for each. */
static void stretch_one_way(struct gpu *gpu, const struct gpu_region *to,
                            const struct gpu_region *from, bool rows)
{
    const VkImageCopy whole = image_copy(to, from);
    uint32_t given = rows ? physical_size(from).height : physical_size(from).width;
    uint32_t wanted = rows ? whole.extent.height : whole.extent.width;
    VkCommandBuffer commands = begin(gpu, to->image, from->image);
    for (uint32_t i = 0; i < wanted; i++) {
        VkImageCopy strip = whole;
        *(rows ? &strip.srcOffset.y : &strip.srcOffset.x) +=
            (int32_t)((2 * i + 1) * given / (2 * wanted));
        *(rows ? &strip.dstOffset.y : &strip.dstOffset.x) += (int32_t)i;
        *(rows ? &strip.extent.height : &strip.extent.width) = 1;
        VK_RECORD(&gpu->device, vkCmdCopyImage, commands, ENDS(to->image, from->image), 1, &strip);
    }
}

/* Many GPUs cannot blit to a depth image. */
static VkResult stretch_depth(struct gpu *gpu, const struct gpu_region *to,
                              const struct gpu_region *from)
{
    struct gpu_region between = { .width = physical_size(to).width,
                                  .height = physical_size(from).height };
    struct gpu_image_desc desc = { to->image->desc.format, .kind = TEXTURE_KIND_2D,
                                   .width = between.width, .height = between.height };
    VK_TRY(image_create(gpu, &desc, &between.image));
    stretch_one_way(gpu, &between, from, false);
    stretch_one_way(gpu, to, &between, true);
    gpu_image_destroy(gpu, between.image);
    return VK_SUCCESS;
}

VkResult copy_stretched(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from)
{
    /* Within one image, a filter could reach what the blit writes. */
    bool smooth = physical_size(to).width < physical_size(from).width && to->image != from->image;
    if (!image_is_color(to->image) && !same_physical_size(to, from))
        return stretch_depth(gpu, to, from);
    copy_filtered(gpu, to, from, smooth);
    return VK_SUCCESS;
}

VkResult copy_to_snapshot(struct gpu *gpu, struct gpu_image *image)
{
    VK_TRY(image_companion(gpu, image, 1, image->desc.scale, &image->snapshot));
    VkCommandBuffer commands = begin(gpu, image->snapshot, image);
    for (uint32_t level = 0; level < image->desc.levels; level++) {
        VkImageSubresourceLayers layers = { .aspectMask = image->usage.aspects,
                                            .mipLevel = level,
                                            .layerCount = image_faces(image) };
        VkImageCopy whole = { .srcSubresource = layers,
                              .dstSubresource = layers,
                              .extent = image_extent(image, level) };
        VK_RECORD(&gpu->device, vkCmdCopyImage, commands, ENDS(image->snapshot, image), 1, &whole);
    }
    return VK_SUCCESS;
}

/* ---- To and from the CPU ---- */

void *copy_from_cpu(struct gpu *gpu, const struct gpu_region *region, size_t size)
{
    struct gpu_slice staging;
    if (!region) {
        batch_make_room(&gpu->batches);
        return transient_take(&gpu->transient, size, STAGING_ALIGNMENT, &staging);
    }
    struct usage *usage = &region->image->usage;
    VkCommandBuffer commands =
        usage_upload(&gpu->batches, usage, USE_COPY_TARGET, 1U << region->level);
    void *texels = transient_take(&gpu->transient, size, STAGING_ALIGNMENT, &staging);
    VkBufferImageCopy upload = buffer_copy(region, staging.offset);
    VK_RECORD(&gpu->device, vkCmdCopyBufferToImage, commands, staging.buffer, usage->image,
              use_layout(usage->use), 1, &upload);
    return texels;
}

static VkResult make_download_buffer(struct gpu *gpu, size_t size)
{
    if (gpu->download.size >= size + STAGING_ALIGNMENT)
        return VK_SUCCESS;
    memory_destroy(&gpu->allocator, &gpu->download);
    return memory_create_buffer(&gpu->allocator, MEMORY_DOWNLOAD,
                                align_up(size + STAGING_ALIGNMENT, 1 << 16), &gpu->download);
}

void copy_to_download(struct gpu *gpu, const struct gpu_region *region, const struct memory *to)
{
    struct usage *usage = &region->image->usage;
    VkCommandBuffer commands = usage_transfer(&gpu->batches, NULL, usage);
    VkBufferImageCopy download = buffer_copy(region, 0);
    VkMemoryBarrier to_host = { .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                .dstAccessMask = VK_ACCESS_HOST_READ_BIT };
    VK_RECORD(&gpu->device, vkCmdCopyImageToBuffer, commands, usage->image, use_layout(usage->use),
              to->buffer, 1, &download);
    VK_RECORD(&gpu->device, vkCmdPipelineBarrier, commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
              VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0, NULL, 0, NULL);
}

VkResult copy_to_cpu(struct gpu *gpu, const struct gpu_region *region, size_t size,
                     const void **texels)
{
    VK_TRY(make_download_buffer(gpu, size));
    copy_to_download(gpu, region, &gpu->download);
    batch_finish(&gpu->batches);
    if (gpu->device.lost)
        return VK_ERROR_DEVICE_LOST;
    *texels = gpu->download.mapped;
    return memory_fetch(&gpu->allocator, &gpu->download);
}
