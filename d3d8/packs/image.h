/* From the bytes of an image file to all the levels of a texture. Pure: any thread may call. */
#pragma once
#include "bytes.h"

/* docs/texture-packs.md states these. */
enum {
    MAX_IMAGE_FILE_SIZE = 384 << 20,
    MAX_IMAGE_SIDE = 16384,
    MAX_IMAGE_TEXELS = 8192 * 8192,
};
enum { MAX_IMAGE_LEVELS = 15, IMAGE_HEAD_SIZE = 18, CUBE_FACES = 6, BLOCK_SIDE = 4 };

enum image_encoding { IMAGE_ARGB, IMAGE_DXT1, IMAGE_DXT3, IMAGE_DXT5, IMAGE_BC7 };

struct pack_image {
    enum image_encoding encoding;
    uint32_t width, height, depth, faces;
    uint32_t level_count;
    uint8_t *levels[MAX_IMAGE_LEVELS]; /* each has its faces or slices end to end, tightly packed */
};

/* What the texture that is to be replaced, and the GPU, ask of an image. */
struct image_needs {
    uint32_t faces, depth; /* of the texture; both are 1 unless it is a cube or a volume */
    bool volume;
    /* Bit N: channel N of red, green, blue and alpha is signed, and 128 in a file stands for 0. If
     * any is, all four come out signed. */
    uint32_t signed_channels;
    bool has_dxt, has_bc7;
    uint32_t max_side;
    size_t memory; /* that decoding may take */
};

/* Refuses a file by its first bytes, of which it needs IMAGE_HEAD_SIZE. */
const char *pack_image_check_head(const uint8_t *head, size_t size);
/* Returns a cause, and leaves the image empty; or NULL. */
const char *pack_image_decode(struct pack_image *image, const uint8_t *file, size_t size,
                              const struct image_needs *needs);
/* Leaves it empty. */
void pack_image_free(struct pack_image *image);

struct level_shape {
    uint32_t width, height;
    uint32_t layers;           /* faces or slices */
    uint32_t row_height, rows; /* a row is of texels, or of blocks */
    size_t row_size, layer_size, size;
};

struct level_shape pack_image_level(const struct pack_image *image, uint32_t level);
/* Of all levels, in bytes. */
size_t pack_image_size(const struct pack_image *image);
