#include "samples.h"

#include "native/config/source_root.h"
#include "resource/decode.h"

#include <stdio.h>

const struct image_needs plain_needs = {
    .faces = 1,
    .depth = 1,
    .has_dxt = true,
    .has_bc7 = true,
    .max_side = MAX_IMAGE_SIDE,
    .memory = 1 << 30,
};

struct sample read_sample(struct fixture *t, const char *folder, const char *name)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/tests/fuzz/seeds/%s/%s", SOURCE_ROOT, folder, name);
    FILE *stream = fopen(path, "rb");
    REQUIRE(t, stream);
    struct sample file;
    file.size = fread(file.bytes, 1, sizeof file.bytes, stream);
    fclose(stream);
    return file;
}

void append(struct sample *file, const void *bytes, size_t size)
{
    assert(size <= sizeof file->bytes - file->size);
    memcpy(file->bytes + file->size, bytes, size);
    file->size += size;
}

void put32(struct sample *file, size_t offset, uint32_t value)
{
    memcpy(file->bytes + offset, &value, sizeof value);
}

struct sample dds_header(const char *fourcc, uint32_t width, uint32_t height, uint32_t levels)
{
    /* clang-format off */
    const uint32_t header[32] = {
        0x20534444, 124, 0x1007, height, width, [7] = levels,
        [19] = 32, fourcc ? 4 : 0x41, fourcc ? little32((const uint8_t *)fourcc) : 0,
        32, 0xff0000, 0xff00, 0xff, 0xff000000,
    };
    /* clang-format on */
    struct sample file = { 0 };
    append(&file, header, sizeof header);
    return file;
}

const char *decode(struct pack_image *image, const struct sample *file, struct image_needs needs)
{
    uint8_t *bytes = memory_copy(file->bytes, MAX(file->size, 1U));
    const char *cause = pack_image_decode(image, bytes, file->size, &needs);
    free(bytes);
    return cause ? cause : "";
}

uint32_t texel_at(const struct pack_image *image, uint32_t level, uint32_t x, uint32_t y)
{
    struct level_shape shape = pack_image_level(image, level);
    const uint8_t *row = image->levels[level] + y / shape.row_height * shape.row_size;
    if (image->encoding == IMAGE_ARGB)
        return little32(row + 4 * x);
    uint32_t texels[16];
    if (image->encoding == IMAGE_DXT1)
        decode_dxt1(texels, 4, row + x / 4 * 8, 1);
    else
        (image->encoding == IMAGE_DXT3 ? decode_dxt3 : decode_dxt5)(texels, 4, row + x / 4 * 16, 1);
    return texels[y % 4 * 4 + x % 4];
}
