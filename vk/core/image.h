/* Images, and their two sizes. */
#pragma once
#include "batch.h"
#include "memory.h"

struct gpu_image {
    uint32_t id; /* never reused, unlike the address */
    struct usage usage;
    uint32_t used_in_wave, written_in_wave, drawn_in_segment; /* the last; see draw/pass.h */
    VkImageView view;                                         /* for sampling */
    VkImage handle;
    struct gpu_image_desc desc; /* with the physical sample count, and a scale above zero */
    VkImageAspectFlags aspects;
    struct allocation allocation;
    struct garbage garbage;

    /* Targets only, each made when it is first needed. */
    VkImageView *target_views;        /* by level, then face */
    struct framebuffer *framebuffers; /* of which it is the colour target */
    struct gpu_image *resolved;       /* one sample; what transfers of many go through */
    struct gpu_image *unscaled;       /* logical size; what writes and reads go through */
    struct gpu_image *snapshot;       /* what is sampled while it is also the target */
    struct gpu_image *stand_in;       /* drawn to beside a target of another sample count */
    char name[];
};

/* An edge, in physical pixels. Sizes and regions round alike, so neighbours meet. */
static inline int32_t image_scaled(const struct gpu_image *image, int64_t logical)
{
    return (int32_t)((float)logical * image->desc.scale + 0.5F);
}

static inline uint32_t image_faces(const struct gpu_image *image)
{
    return image->desc.kind == TEXTURE_KIND_CUBE ? 6 : 1;
}

/* The physical size of a level. */
VkExtent3D image_extent(const struct gpu_image *image, uint32_t level);
/* The physical corners of a region: inside its level, and never empty. */
void region_corners(const struct gpu_region *region, VkOffset3D corners[2]);
VkImageSubresourceLayers region_layers(const struct gpu_region *region);

/* As gpu_image_create, but it never submits the batch. */
VkResult image_create(struct gpu *gpu, const struct gpu_image_desc *desc, struct gpu_image **out);
/* Makes *companion, unless it is there, like `image` but for sample count and scale. */
VkResult image_companion(struct gpu *gpu, const struct gpu_image *image, uint32_t samples,
                         float scale, struct gpu_image **companion);
/* The view for drawing to the region's level and face. Null when memory runs out. */
VkImageView image_target_view(struct gpu *gpu, const struct gpu_region *region);
/* Fills every level with zeroes, and `alpha`. */
void image_fill(struct gpu *gpu, struct gpu_image *image, float alpha);
/* Brings image->snapshot up to date. */
VkResult image_take_snapshot(struct gpu *gpu, struct gpu_image *image);
