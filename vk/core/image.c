#include "image.h"

#include "format.h"

VkExtent3D image_extent(const struct gpu_image *image, uint32_t level)
{
    return (VkExtent3D){ mip_size(image_scaled(image, image->desc.width), level),
                         mip_size(image_scaled(image, image->desc.height), level),
                         mip_size(image->desc.depth, level) };
}

/* A scaled level's size is rounded apart from its logical size; its far edge is the same edge. */
static void scale_span(const struct gpu_image *image, uint32_t start, uint32_t length,
                       uint32_t logical_size, int32_t size, int32_t *from, int32_t *to)
{
    *from = MIN(image_scaled(image, start), size - 1);
    *to = start + length >= logical_size
              ? size
              : CLAMP(image_scaled(image, start + length), *from + 1, size);
}

void region_corners(const struct gpu_region *region, VkOffset3D corners[2])
{
    const struct gpu_image *image = region->image;
    VkExtent3D extent = image_extent(image, region->level);
    scale_span(image, region->x, region->width, mip_size(image->desc.width, region->level),
               (int32_t)extent.width, &corners[0].x, &corners[1].x);
    scale_span(image, region->y, region->height, mip_size(image->desc.height, region->level),
               (int32_t)extent.height, &corners[0].y, &corners[1].y);
    corners[0].z = (int32_t)region->z;
    corners[1].z = (int32_t)(region->z + MAX(region->depth, 1U));
}

RECT region_rect(const struct gpu_region *region)
{
    VkOffset3D corners[2];
    region_corners(region, corners);
    return (RECT){ corners[0].x, corners[0].y, corners[1].x, corners[1].y };
}

struct gpu_region image_region(struct gpu_image *image)
{
    return (struct gpu_region){ image, .width = image->desc.width, .height = image->desc.height };
}

/* Stencil is neither sampled nor read back. */
static VkImageAspectFlags main_aspect(const struct gpu_image *image)
{
    return image->usage.aspects & ~VK_IMAGE_ASPECT_STENCIL_BIT;
}

VkImageSubresourceLayers region_layers(const struct gpu_region *region)
{
    return (VkImageSubresourceLayers){ .aspectMask = main_aspect(region->image),
                                       .mipLevel = region->level,
                                       .baseArrayLayer = region->face,
                                       .layerCount = 1 };
}

static VkImageSubresourceRange whole_range(const struct gpu_image *image)
{
    return (VkImageSubresourceRange){ .aspectMask = image->usage.aspects,
                                      .levelCount = image->desc.levels,
                                      .layerCount = image_faces(image) };
}

static void destroy_now(struct allocator *allocator, struct garbage *garbage)
{
    struct gpu_image *image = CONTAINER_OF(garbage, struct gpu_image, garbage);
    garbage_destroy(allocator, image->framebuffers);
    for (uint32_t i = 0; image->level_views && i < image->desc.levels * image_faces(image); i++)
        VK_DESTROY(allocator->device, vkDestroyImageView, image->level_views[i]);
    VK_DESTROY(allocator->device, vkDestroyImageView, image->view);
    VK_DESTROY(allocator->device, vkDestroyImage, image->usage.image);
    pool_return(allocator, image->allocation);
    free(image->level_views);
    free(image);
}

static void discard(struct gpu *gpu, struct gpu_image *image)
{
    if (image) {
        gpu->image_count--;
        batch_discard(&gpu->batches, &image->garbage, image->allocation.range.size);
    }
}

/* Only the game's own images have companions, so this goes one level deep. */
void gpu_image_destroy(struct gpu *gpu, struct gpu_image *image)
{
    if (!image)
        return;
    discard(gpu, image->resolved);
    discard(gpu, image->unscaled);
    discard(gpu, image->snapshot);
    discard(gpu, image);
}

/* A format's features do not say which kinds and sizes of image it has. */
static bool within_limits(const struct gpu *gpu, const VkImageCreateInfo *info)
{
    const VkPhysicalDeviceLimits *limits = &gpu->device.adapter->properties.limits;
    const VkExtent3D *size = &info->extent;
    bool target = info->usage & (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                 VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    if (target &&
        (size->width > limits->maxFramebufferWidth || size->height > limits->maxFramebufferHeight))
        return false;

    VkImageFormatProperties most;
    return DRIVER(vkGetPhysicalDeviceImageFormatProperties(
               gpu->device.adapter->handle, info->format, info->imageType, info->tiling,
               info->usage, info->flags, &most)) == VK_SUCCESS &&
           size->width <= most.maxExtent.width && size->height <= most.maxExtent.height &&
           size->depth <= most.maxExtent.depth && info->mipLevels <= most.maxMipLevels;
}

static bool make_patchable(const struct gpu *gpu, const struct gpu_image_desc *desc,
                           VkImageCreateInfo *info)
{
    VkImageCreateInfo patchable = *info;
    patchable.flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
    patchable.usage |= VK_IMAGE_USAGE_STORAGE_BIT;
    if (!gpu->device.adapter->features.patches || desc->usage != GPU_USAGE_SAMPLED ||
        desc->kind != TEXTURE_KIND_2D || !format_as_integers(desc->format) ||
        !within_limits(gpu, &patchable))
        return false;
    *info = patchable;
    return true;
}

static VkResult create_handles(struct gpu *gpu, struct gpu_image *image)
{
    const struct gpu_image_desc *desc = &image->desc;
    bool cube = desc->kind == TEXTURE_KIND_CUBE;
    bool volume = desc->kind == TEXTURE_KIND_VOLUME;
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = cube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
        .imageType = volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = desc->format,
        .extent = image_extent(image, 0),
        .mipLevels = desc->levels,
        .arrayLayers = image_faces(image),
        .samples = desc->samples,
        .usage = format_image_usage(desc->format, desc->usage),
    };
    image->patchable = make_patchable(gpu, desc, &info);
    if (!image->patchable && !within_limits(gpu, &info))
        return GIVE_UP(VK_ERROR_OUT_OF_DEVICE_MEMORY, "a %ux%u image is beyond the GPU's limits",
                       info.extent.width, info.extent.height);

    VK_TRY(VK_CREATE(&gpu->device, vkCreateImage, &info, &image->usage.image));
    VK_TRY(pool_bind_image(&gpu->allocator, image->usage.image, &image->allocation));
    debug_name(&gpu->device, VK_OBJECT_TYPE_IMAGE, (uint64_t)image->usage.image, image->name);
    if (!(desc->usage & GPU_USAGE_SAMPLED))
        return VK_SUCCESS;

    VkImageViewUsageCreateInfo only_sampled = { .sType =
                                                    VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
                                                .usage = VK_IMAGE_USAGE_SAMPLED_BIT };
    VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .pNext = image->patchable ? &only_sampled : NULL,
        .image = image->usage.image,
        .viewType = cube     ? VK_IMAGE_VIEW_TYPE_CUBE
                    : volume ? VK_IMAGE_VIEW_TYPE_3D
                             : VK_IMAGE_VIEW_TYPE_2D,
        .format = desc->format,
        .components = desc->swizzle,
        .subresourceRange = whole_range(image),
    };
    view.subresourceRange.aspectMask = main_aspect(image);
    return VK_CREATE(&gpu->device, vkCreateImageView, &view, &image->view);
}

void image_fill(struct gpu *gpu, struct gpu_image *image, float alpha)
{
    VkCommandBuffer commands = usage_overwrite(&gpu->batches, &image->usage);
    VkImageLayout layout = use_layout(image->usage.use);
    VkImageSubresourceRange range = whole_range(image);
    if (image_is_color(image))
        VK_RECORD(&gpu->device, vkCmdClearColorImage, commands, image->usage.image, layout,
                  &(VkClearColorValue){ .float32 = { 0, 0, 0, alpha } }, 1, &range);
    else
        VK_RECORD(&gpu->device, vkCmdClearDepthStencilImage, commands, image->usage.image, layout,
                  &(VkClearDepthStencilValue){ .depth = 0 }, 1, &range);
}

struct gpu_image *image_wrap(VkImage handle, const struct gpu_image_desc *desc)
{
    static atomic_uint last_id;
    size_t name_length = desc->name ? strlen(desc->name) : 0;
    struct gpu_image *image = calloc(1, sizeof *image + name_length + 1);
    if (!image)
        return NULL;
    if (name_length)
        memcpy(image->name, desc->name, name_length + 1);
    image->id = ++last_id;
    image->usage.image = handle;
    image->usage.aspects = format_aspects(desc->format);
    image->garbage.destroy = destroy_now;
    image->desc = *desc;
    image->desc.name = image->name;
    image->desc.levels = MAX(desc->levels, 1U);
    image->desc.scale = desc->scale > 0 ? desc->scale : 1;
    image->desc.samples = 1;
    return image;
}

void image_unwrap(struct allocator *allocator, struct gpu_image *image)
{
    if (!image)
        return;
    image->usage.image = VK_NULL_HANDLE;
    destroy_now(allocator, &image->garbage);
}

VkResult image_create(struct gpu *gpu, const struct gpu_image_desc *desc, struct gpu_image **out)
{
    struct gpu_image *image = image_wrap(VK_NULL_HANDLE, desc);
    *out = NULL;
    if (!image)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    image->desc.samples = gpu_physical_samples(gpu->device.adapter, desc->format, desc->samples);
    if (image->desc.samples > 1)
        image->desc.usage &= ~GPU_USAGE_SAMPLED;

    VkResult result = create_handles(gpu, image);
    if (result != VK_SUCCESS) {
        destroy_now(&gpu->allocator, &image->garbage);
        return result;
    }
    if (desc->usage & GPU_USAGE_TARGET)
        image_fill(gpu, image, 0);
    gpu->image_count++;
    *out = image;
    return VK_SUCCESS;
}

VkResult gpu_image_create(struct gpu *gpu, const struct gpu_image_desc *desc,
                          struct gpu_image **out)
{
    batch_make_room(&gpu->batches);
    return image_create(gpu, desc, out);
}

VkResult image_companion(struct gpu *gpu, const struct gpu_image *image, uint32_t samples,
                         float scale, struct gpu_image **companion)
{
    if (*companion)
        return VK_SUCCESS;
    struct gpu_image_desc desc = image->desc;
    desc.samples = samples;
    desc.scale = scale;
    if (image_is_color(image))
        desc.usage |= GPU_USAGE_SAMPLED;
    return image_create(gpu, &desc, companion);
}

VkImageView image_level_view(struct gpu_device *device, const struct gpu_region *region,
                             VkFormat format)
{
    struct gpu_image *image = region->image;
    if (!image->level_views)
        image->level_views =
            calloc((size_t)image->desc.levels * image_faces(image), sizeof(VkImageView));
    if (!image->level_views)
        return VK_NULL_HANDLE;

    VkImageView *view = &image->level_views[region->level * image_faces(image) + region->face];
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->usage.image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = { .aspectMask = image->usage.aspects,
                              .baseMipLevel = region->level,
                              .levelCount = 1,
                              .baseArrayLayer = region->face,
                              .layerCount = 1 },
    };
    if (!*view)
        VK_CREATE(device, vkCreateImageView, &info, view);
    return *view;
}
