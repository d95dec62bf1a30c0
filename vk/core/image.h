/* Images, and their two sizes. */
#pragma once
#include "context.h"
#include "usage.h"

/* The entry of the catalogue that an image was last found in, which spares draw/ a search. */
struct listing {
    uint32_t edition; /* 0: none */
    struct gpu_sampler sampler;
    float number;
};

struct gpu_image {
    uint32_t id; /* never reused, unlike the address */
    struct listing listing;
    struct usage usage;         /* with its handle and aspects */
    VkImageView view;           /* for sampling */
    struct gpu_image_desc desc; /* with the physical sample count, and a scale above zero */
    struct allocation allocation;
    struct garbage garbage;

    bool patchable;           /* a shader can write its texels as integers */
    VkImageView *level_views; /* to draw to or patch; by level, then face; made when needed */

    /* Targets only, each made when it is first needed. */
    struct garbage *framebuffers; /* of which it is the colour target; they go with it */
    struct gpu_image *resolved;   /* one sample; what transfers of many go through */
    struct gpu_image *unscaled;   /* logical size; what writes and reads go through */
    struct gpu_image *snapshot;   /* what is sampled while it is also the target */
    char name[];
};

/* An edge, in physical pixels. Sizes and regions round alike, so neighbours meet. */
static inline int32_t image_scaled(const struct gpu_image *image, uint32_t logical)
{
    return (int32_t)((float)logical * image->desc.scale + 0.5F);
}

static inline uint32_t image_faces(const struct gpu_image *image)
{
    return image->desc.kind == TEXTURE_KIND_CUBE ? 6 : 1;
}

static inline bool image_is_color(const struct gpu_image *image)
{
    return image->usage.aspects == VK_IMAGE_ASPECT_COLOR_BIT;
}

/* The physical size of a level. */
VkExtent3D image_extent(const struct gpu_image *image, uint32_t level);
/* The physical corners of a region: inside its level, and never empty. */
void region_corners(const struct gpu_region *region, VkOffset3D corners[2]);
/* The same, as a rectangle. */
RECT region_rect(const struct gpu_region *region);
/* All of the first level and face. */
struct gpu_region image_region(struct gpu_image *image);
VkImageSubresourceLayers region_layers(const struct gpu_region *region);

/* As gpu_image_create, but it never submits the batch. */
VkResult image_create(struct gpu *gpu, const struct gpu_image_desc *desc, struct gpu_image **out);
/* Stands for an image of a swapchain, and touches no batch. NULL when memory runs out. */
struct gpu_image *image_wrap(VkImage handle, const struct gpu_image_desc *desc);
/* The GPU has finished with it. Accepts NULL. */
void image_unwrap(struct allocator *allocator, struct gpu_image *image);
/* Makes *companion, unless it is there, like `image` but for sample count and scale. */
VkResult image_companion(struct gpu *gpu, const struct gpu_image *image, uint32_t samples,
                         float scale, struct gpu_image **companion);
/* The view for writing to the region's level and face, always in the same format. Null when memory
 * runs out. */
VkImageView image_level_view(struct gpu_device *device, const struct gpu_region *region,
                             VkFormat format);
/* Fills every level with zeroes, and `alpha`. Never submits the batch. */
void image_fill(struct gpu *gpu, struct gpu_image *image, float alpha);
