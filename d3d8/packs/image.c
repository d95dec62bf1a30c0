/* Picks the reader for a file, and fits what it read to the texture and the GPU. */
#include "decoders.h"

static image_reader *reader_for(const uint8_t *head)
{
    /* By content, since TexMod's packs often have one type under the name of another. */
    static const struct {
        const char *signature;
        image_reader *read;
    } types[] = {
        { "\x89PNG\r\n\x1a\n", png_read },
        { "\xff\xd8\xff", jpeg_read },
        { "DDS ", dds_read },
        { "BM", bmp_read },
    };
    for (size_t i = 0; i < ARRAY_SIZE(types); i++)
        if (memcmp(head, types[i].signature, strlen(types[i].signature)) == 0)
            return types[i].read;
    return tga_is_plausible(head) ? tga_read : NULL;
}

const char *pack_image_check_head(const uint8_t *head, size_t size)
{
    if (size < IMAGE_HEAD_SIZE)
        return size ? CAUSE_CUT_SHORT : CAUSE_EMPTY;
    return reader_for(head) ? NULL : "it is not a PNG, DDS, TGA, BMP or JPEG image";
}

/* ---- Levels ---- */

struct level_shape pack_image_level(const struct pack_image *image, uint32_t level)
{
    static const uint8_t block_bytes[] = {
        [IMAGE_ARGB] = 4, [IMAGE_DXT1] = 8, [IMAGE_DXT3] = 16, [IMAGE_DXT5] = 16, [IMAGE_BC7] = 16,
    };
    struct level_shape shape = {
        .width = mip_size(image->width, level),
        .height = mip_size(image->height, level),
        .layers = mip_size(image->depth, level) * image->faces,
        .row_height = image->encoding == IMAGE_ARGB ? 1 : BLOCK_SIDE,
    };
    shape.rows = divide_up(shape.height, shape.row_height);
    shape.row_size = divide_up(shape.width, shape.row_height) * block_bytes[image->encoding];
    shape.layer_size = shape.row_size * shape.rows;
    shape.size = shape.layer_size * shape.layers;
    return shape;
}

size_t pack_image_size(const struct pack_image *image)
{
    size_t size = 0;
    for (uint32_t level = 0; level < image->level_count; level++)
        size += pack_image_level(image, level).size;
    return size;
}

uint32_t pack_image_full_chain(const struct pack_image *image)
{
    return 32 - __builtin_clz(image->width | image->height | image->depth);
}

void *pack_image_add_level(struct pack_image *image)
{
    void *level = calloc(pack_image_level(image, image->level_count).size, 1);
    if (level)
        image->levels[image->level_count++] = level;
    return level;
}

void pack_image_free(struct pack_image *image)
{
    for (uint32_t level = 0; level < image->level_count; level++)
        free(image->levels[level]);
    *image = (struct pack_image){ 0 };
}

/* ---- Limits ---- */

const char *pack_image_admit(const struct pack_image *image, uint32_t working_bytes,
                             const struct image_needs *needs)
{
    if (!image->width || !image->height || !image->depth)
        return "one of its sides is 0";
    if (MAX(MAX(image->width, image->height), image->depth) > MAX_IMAGE_SIDE)
        return "it is too large: a side is over the limit of 16384 pixels";
    uint64_t texels = (uint64_t)image->width * image->height * image->depth * image->faces;
    if (texels > MAX_IMAGE_TEXELS)
        return "it is too large: the limit is as many pixels as 8192x8192";
    return texels * working_bytes > needs->memory ? CAUSE_NO_MEMORY : NULL;
}

const char *pack_image_start(struct pack_image *image, uint32_t width, uint32_t height,
                             uint32_t working_bytes, const struct image_needs *needs)
{
    *image = (struct pack_image){ IMAGE_ARGB, width, height, .depth = 1, .faces = 1 };
    return pack_image_admit(image, working_bytes, needs);
}

/* ---- Fitting ---- */

/* A plain picture stands for a cube or a volume if it is a column of their faces or slices. */
static const char *fit_shape(struct pack_image *image, const struct image_needs *needs)
{
    uint32_t layers = needs->faces * needs->depth;
    if (layers > 1 && image->faces * image->depth == 1 && image->encoding == IMAGE_ARGB &&
        image->height % layers == 0) {
        while (image->level_count > 1)
            free(image->levels[--image->level_count]);
        image->height /= layers;
        image->faces = needs->faces;
        image->depth = needs->depth;
    }

    if (needs->faces > 1 && (image->faces == 1 || image->width != image->height))
        return "the texture is a cube map, which needs a cube DDS or a column of six squares";
    if (needs->depth > 1 && image->depth == 1)
        return "the texture is a volume, which needs a volume DDS or a column of its slices";
    if (image->faces > needs->faces || (image->depth > 1 && !needs->volume))
        return "it is a cube map or a volume, and the texture is not";
    if (MAX(MAX(image->width, image->height), image->depth) > needs->max_side)
        return "it is too large for this GPU";
    return NULL;
}

static void make_signed(struct pack_image *image, uint32_t signed_channels)
{
    static const uint8_t channel_of_byte[] = { 2, 1, 0, 3 };
    for (uint32_t level = 0; level < image->level_count; level++) {
        uint8_t *bytes = image->levels[level];
        size_t size = pack_image_level(image, level).size;
        for (size_t i = 0; i < size; i++)
            bytes[i] =
                signed_channels >> channel_of_byte[i % 4] & 1 ? bytes[i] - 128 : bytes[i] / 2;
    }
}

static const char *fit_encoding(struct pack_image *image, const struct image_needs *needs)
{
    /* Vulkan promises blocks for flat, unsigned images only. */
    bool takes_blocks = !needs->volume && !needs->signed_channels;
    if (image->encoding == IMAGE_BC7) {
        if (!takes_blocks)
            return "BC7 cannot replace a volume or a bump map";
        return needs->has_bc7 ? NULL : "this GPU has no BC7";
    }
    if (image->encoding != IMAGE_ARGB) {
        bool stays = takes_blocks && needs->has_dxt;
        if (stays && image->level_count == pack_image_full_chain(image))
            return NULL;
        const char *cause = pack_image_admit(image, PLAIN_WORKING_BYTES + 2, needs);
        if (cause)
            return cause;
        if (stays)
            return dxt_complete_mipmaps(image) ? NULL : CAUSE_NO_MEMORY;
        if (!dxt_decompress(image))
            return CAUSE_NO_MEMORY;
    }

    if (!mipmaps_complete(image, !needs->signed_channels))
        return CAUSE_NO_MEMORY;
    if (needs->signed_channels)
        make_signed(image, needs->signed_channels);
    return NULL;
}

const char *pack_image_decode(struct pack_image *image, const uint8_t *file, size_t size,
                              const struct image_needs *needs)
{
    *image = (struct pack_image){ 0 };
    const char *cause = pack_image_check_head(file, size);
    if (!cause)
        cause = reader_for(file)(image, file, size, needs);
    if (!cause)
        cause = fit_shape(image, needs);
    if (!cause)
        cause = fit_encoding(image, needs);
    if (cause)
        pack_image_free(image);
    return cause;
}
