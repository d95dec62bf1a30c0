/* No bytes upset the reading of an image, and what is accepted is whole and of the wanted shape. */
#include "fuzz.h"
#include "packs/image.h"

#include <zlib.h>

/* Or no changed PNG would get as far as its decoder. */
static void repair_png_checksums(uint8_t *file, size_t size)
{
    for (size_t at = 8;
         lies_within(at, 12, size) && lies_within(at + 12, big32(file + at), size);) {
        uint32_t length = big32(file + at);
        uint32_t crc = __builtin_bswap32(crc32(0, file + at + 4, 4 + length));
        memcpy(file + at + 8 + length, &crc, sizeof crc);
        at += 12 + length;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *file = size ? memory_copy(data, size) : NULL;
    if (!file)
        return 0;
    if (file[0] == 0x89)
        repair_png_checksums(file, size);

    uint8_t choices = file[size - 1];
    struct image_needs needs = {
        .faces = choices % 8 == 1 ? CUBE_FACES : 1,
        .depth = choices % 8 == 3 ? 2 : 1,
        .volume = choices % 8 == 3,
        .signed_channels = choices % 8 == 4 ? 3 : 0,
        .has_dxt = !(choices & 8),
        .has_bc7 = true,
        .max_side = MAX_IMAGE_SIDE,
        .memory = 256 << 10,
    };
    struct pack_image image;
    const char *cause = pack_image_decode(&image, file, size, &needs);
    PROMISE(!cause == (image.level_count > 0));
    PROMISE(cause || (image.faces == needs.faces && (image.depth == 1 || needs.volume)));
    PROMISE(pack_image_size(&image) <= 4 * needs.memory);
    for (uint32_t level = 0; level < image.level_count; level++)
        memset(image.levels[level], 0, pack_image_level(&image, level).size);
    pack_image_free(&image);
    free(file);
    return 0;
}
