/* Descriptor sets for textures: the catalogue, or one for each combination.
 *
 * Nothing is freed singly. Images are known by ids that are never reused, so a stale set or entry
 * is just never found again; when there are too many, the whole generation goes at once. */
#pragma once
#include "core/image.h"
#include "layouts.h"

struct texture_sets {
    struct gpu *gpu;
    const struct layouts *layouts;
    struct set_generation *generation;                /* NULL until a set is needed */
    uint32_t edition;                                 /* numbers the generations, from 1 */
    struct gpu_image *black[TEXTURE_KIND_VOLUME + 1]; /* by kind; what an empty stage shows */
};

static inline struct gpu_image *shown_image(const struct texture_sets *sets,
                                            const struct gpu_texture *texture)
{
    return texture->image ? texture->image
                          : sets->black[texture->kind ? texture->kind : TEXTURE_KIND_2D];
}

/* Whether image->listing holds for this sampler. */
static inline bool texture_is_listed(const struct texture_sets *sets, const struct gpu_image *image,
                                     const struct gpu_sampler *sampler)
{
    return image->listing.edition == sets->edition &&
           bytes_equal(&image->listing.sampler, sampler, sizeof *sampler);
}

VkResult texture_sets_init(struct texture_sets *sets);
void texture_sets_destroy(struct texture_sets *sets);
/* A set of the given layout; the stages from `count` on are empty. Null when memory runs out. */
VkDescriptorSet texture_set_find(struct texture_sets *sets, uint32_t layout,
                                 const struct gpu_texture *textures, uint32_t count);
/* Likewise the catalogue, and the number of each stage's entry in it. None is a target. */
VkDescriptorSet texture_entries_find(struct texture_sets *sets, const struct gpu_texture *textures,
                                     uint32_t count, float *numbers);
