/* What image.c and the readers of the file types know of each other. Functions that return a string
 * return a cause, or NULL. What they leave in the image on failure is the caller's to free. */
#pragma once
#include "image.h"

/* Fills in the levels that the file has. `size` is at least IMAGE_HEAD_SIZE. */
typedef const char *image_reader(struct pack_image *image, const uint8_t *file, size_t size,
                                 const struct image_needs *needs);
image_reader png_read, jpeg_read, dds_read, bmp_read, tga_read;

/* TGA has no signature, so this asks whether the header makes sense. */
bool tga_is_plausible(const uint8_t *head);

/* ---- image.c ---- */

/* Checks the image's size against the limits, before anything is allocated for it. Decoding takes
 * at most `working_bytes` for each texel. */
const char *pack_image_admit(const struct pack_image *image, uint32_t working_bytes,
                             const struct image_needs *needs);
/* Describes and admits a plain picture, with no level yet. */
const char *pack_image_start(struct pack_image *image, uint32_t width, uint32_t height,
                             uint32_t working_bytes, const struct image_needs *needs);
/* A zeroed level below the others. NULL when memory runs out. */
void *pack_image_add_level(struct pack_image *image);
/* How many levels there are down to one texel. */
uint32_t pack_image_full_chain(const struct pack_image *image);

/* ---- texels.c ---- */

enum { PLAIN_WORKING_BYTES = 6 }; /* A8R8G8B8, with its mip levels */

struct texel_masks {
    uint32_t bytes;       /* 1 to 4 */
    uint32_t channels[4]; /* red, green, blue, alpha. Absent colours are 0, and absent alpha is 1 */
};

/* Whether each mask is one run of bits within the texel, and there is one at all. */
bool texel_masks_valid(const struct texel_masks *masks);
void texels_unpack(uint32_t *out, const uint8_t *in, size_t count, const struct texel_masks *masks);
/* For files that do not say whether their fourth byte is alpha: all zeroes are only padding. */
void texels_drop_unused_alpha(uint32_t *texels, size_t count);
/* Between R, G, B, A in memory and A8R8G8B8, either way. */
static inline uint32_t swap_red_and_blue(uint32_t texel)
{
    return (texel & 0xff00ff00) | (texel >> 16 & 0xff) | (texel & 0xff) << 16;
}

/* ---- mipmaps.c ---- */

/* Completes the chain of an IMAGE_ARGB image. With `is_color`, alpha is taken for transparency.
 * False when memory runs out. */
bool mipmaps_complete(struct pack_image *image, bool is_color);

/* ---- dxt.c ---- */

/* Both take DXT images, and are false when memory runs out. */
bool dxt_decompress(struct pack_image *image);
bool dxt_complete_mipmaps(struct pack_image *image);
