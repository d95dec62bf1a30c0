/* How a target's image differs from what the game sees, and pairing targets that differ in it. */
#pragma once
#include "texture.h"

static inline bool layouts_equal(struct image_layout a, struct image_layout b)
{
    return a.scale == b.scale && a.samples == b.samples && a.margin == b.margin;
}

/* An image that holds a level: as all of itself, or among the others of its texture. */
struct placed_image {
    struct gpu_image *image;
    uint32_t margin;
    bool is_one_level;
};

/* What the image ought to have just now. */
struct image_layout texture_wanted_layout(const struct texture *texture);
/* All but the name. */
struct gpu_image_desc texture_image_desc(const struct texture *texture, struct image_layout layout);
/* Copies a level between two images of it, with as much of the margins as both have. */
VkResult level_copy_image(const struct level *level, struct placed_image to,
                          struct placed_image from);

/* If draws go to this texture's stand-in, brings their results into its own image. */
void stand_in_retire(const struct texture *texture);
/* Destroys the stand-in, and what surface_remember has kept. */
void texture_drop_spares(struct texture *texture);

/* If it is either party to surface_lend_contents, copies the contents back. Accepts NULL. */
void loan_settle(const struct texture *party);
