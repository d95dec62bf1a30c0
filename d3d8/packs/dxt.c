/* DXT images that the GPU cannot take as they are, or whose smaller levels are missing. */
#include "decoders.h"
#include "resource/decode.h"
#include "stb.h"

enum { BLOCK_TEXELS = BLOCK_SIDE * BLOCK_SIDE, HALF_BLOCK_BYTES = 8, TRANSPARENT_CODE = 3 };

struct block_place {
    uint8_t *bytes;
    /* Where each of its texels is in the plain level. Beyond the edge, the last one repeats. */
    uint32_t *texels[BLOCK_TEXELS];
};

typedef void block_action(enum image_encoding encoding, const struct block_place *block);

static void for_each_block(const struct pack_image *image, uint32_t level, uint8_t *plain,
                           block_action *act)
{
    struct level_shape shape = pack_image_level(image, level);
    size_t block_size = shape.row_size / divide_up(shape.width, BLOCK_SIDE);
    struct block_place block = { .bytes = image->levels[level] };
    for (uint32_t layer = 0; layer < shape.layers; layer++) {
        uint32_t *texels = (uint32_t *)plain + layer * shape.width * shape.height;
        for (uint32_t y = 0; y < shape.height; y += BLOCK_SIDE) {
            for (uint32_t x = 0; x < shape.width; x += BLOCK_SIDE, block.bytes += block_size) {
                for (uint32_t i = 0; i < BLOCK_TEXELS; i++)
                    block.texels[i] = texels +
                                      MIN(y + i / BLOCK_SIDE, shape.height - 1) * shape.width +
                                      MIN(x + i % BLOCK_SIDE, shape.width - 1);
                act(image->encoding, &block);
            }
        }
    }
}

static void decode_block(enum image_encoding encoding, const struct block_place *block)
{
    static block_decoder *const decoders[] = {
        [IMAGE_DXT1] = decode_dxt1, [IMAGE_DXT3] = decode_dxt3, [IMAGE_DXT5] = decode_dxt5
    };
    uint32_t texels[BLOCK_TEXELS];
    decoders[encoding](texels, BLOCK_SIDE, block->bytes, 1);
    /* Backwards, so that a texel on the edge is written after those beyond it. */
    for (int i = BLOCK_TEXELS - 1; i >= 0; i--)
        *block->texels[i] = texels[i];
}

/* stb_dxt makes opaque blocks only. With its two colours in rising order, a block has their mean in
 * place of the two steps between them, and a code for transparent. */
static void cut_holes(uint8_t *bytes, uint32_t holes)
{
    uint32_t first = little16(bytes), second = little16(bytes + 2), codes = little32(bytes + 4);
    uint32_t block[2] = { MIN(first, second) | MAX(first, second) << 16, 0 };
    for (uint32_t i = 0; i < BLOCK_TEXELS; i++) {
        uint32_t code = codes >> 2 * i & 3;
        code = code < 2 ? code ^ (first > second) : 2;
        block[1] |= (holes >> i & 1 ? TRANSPARENT_CODE : code) << 2 * i;
    }
    memcpy(bytes, block, sizeof block);
}

static void encode_block(enum image_encoding encoding, const struct block_place *block)
{
    uint32_t rgba[BLOCK_TEXELS], holes = 0;
    uint64_t nibbles = 0;
    for (uint32_t i = 0; i < BLOCK_TEXELS; i++) {
        uint32_t alpha = *block->texels[i] >> 24;
        rgba[i] = swap_red_and_blue(*block->texels[i]);
        nibbles |= (uint64_t)(alpha >> 4) << 4 * i;
        holes |= (uint32_t)(alpha < 128) << i;
    }
    /* The colour of a hole should not count, and stb_dxt wants alpha only where it stores it. */
    uint32_t solid = rgba[__builtin_ctz(~holes) % BLOCK_TEXELS];
    for (uint32_t i = 0; encoding != IMAGE_DXT5 && i < BLOCK_TEXELS; i++)
        rgba[i] = 0xff000000 | (encoding == IMAGE_DXT1 && holes >> i & 1 ? solid : rgba[i]);

    stb_compress_dxt_block(block->bytes + (encoding == IMAGE_DXT3 ? HALF_BLOCK_BYTES : 0),
                           (const uint8_t *)rgba, encoding == IMAGE_DXT5, STB_DXT_NORMAL);
    if (encoding == IMAGE_DXT3)
        memcpy(block->bytes, &nibbles, sizeof nibbles);
    if (encoding == IMAGE_DXT1 && holes)
        cut_holes(block->bytes, holes);
}

/* The levels from `first` on. The caller frees `plain`, whatever the result. */
static bool decode_levels(struct pack_image *plain, const struct pack_image *image, uint32_t first)
{
    *plain = (struct pack_image){ IMAGE_ARGB, mip_size(image->width, first),
                                  mip_size(image->height, first), mip_size(image->depth, first),
                                  .faces = image->faces };
    for (uint32_t level = first; level < image->level_count; level++) {
        uint8_t *texels = pack_image_add_level(plain);
        if (!texels)
            return false;
        for_each_block(image, level, texels, decode_block);
    }
    return true;
}

bool dxt_decompress(struct pack_image *image)
{
    struct pack_image plain;
    bool done = decode_levels(&plain, image, 0);
    pack_image_free(image);
    *image = plain;
    return done;
}

bool dxt_complete_mipmaps(struct pack_image *image)
{
    struct pack_image plain;
    uint32_t last = image->level_count - 1;
    bool done = decode_levels(&plain, image, last) && mipmaps_complete(&plain, true);
    for (uint32_t level = 1; done && level < plain.level_count; level++) {
        done = pack_image_add_level(image);
        if (done)
            for_each_block(image, last + level, plain.levels[level], encode_block);
    }
    pack_image_free(&plain);
    return done;
}
