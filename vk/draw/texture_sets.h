/* Descriptor sets for textures, and their samplers, made once for each combination.
 *
 * Nothing is freed singly. A set names images by ids that are never reused, so a stale one is just
 * never found again; when there are too many, the whole generation goes at once. */
#pragma once
#include "core/image.h"
#include "layouts.h"

struct texture_sets {
    struct gpu *gpu;
    const struct layouts *layouts;
    struct set_generation *generation;                /* NULL until a set is needed */
    struct gpu_image *black[TEXTURE_KIND_VOLUME + 1]; /* by kind; what an empty stage shows */
};

VkResult texture_sets_init(struct texture_sets *sets);
void texture_sets_destroy(struct texture_sets *sets);
/* A set of the given layout; the stages from `count` on are empty. Null when memory runs out. */
VkDescriptorSet texture_set_find(struct texture_sets *sets, uint32_t layout,
                                 const struct gpu_texture *textures, uint32_t count);
