/* Windows bitmaps. stb_image is not used for them: it refuses the run-length coding and misreads
 * the 56-byte header that editors write, and takes a file that is cut short for a whole one. */
#include "decoders.h"

enum {
    FILE_HEADER_SIZE = 14,
    CORE_HEADER_SIZE = 12,
    INFO_HEADER_SIZE = 40,
    ALPHA_HEADER_SIZE = 56
};
enum { PLAIN, RUNS_OF_8, RUNS_OF_4, BIT_FIELDS, ALPHA_BIT_FIELDS = 6 };
enum { END_OF_ROW, END_OF_PICTURE, JUMP };

struct bitmap {
    uint32_t width, height, bits, compression;
    bool top_down;
    struct texel_masks masks;
    uint32_t palette[256];
    const uint8_t *data;
    size_t size;
};

static const char *read_masks(struct bitmap *bitmap, const uint8_t *header, size_t size)
{
    bitmap->masks = bitmap->bits == 16
                        ? (struct texel_masks){ 2, { 0x7c00, 0x3e0, 0x1f } }
                        : (struct texel_masks){ bitmap->bits / 8, { 0xff0000, 0xff00, 0xff } };
    if (bitmap->compression == PLAIN) {
        bitmap->masks.channels[3] = bitmap->bits == 32 ? 0xff000000 : 0;
        return NULL;
    }
    /* They follow the shortest header, and are part of the longer ones. */
    bool alpha = little32(header) >= ALPHA_HEADER_SIZE || bitmap->compression == ALPHA_BIT_FIELDS;
    uint32_t count = alpha ? 4 : 3;
    if (!lies_within(INFO_HEADER_SIZE, 4 * count, size))
        return CAUSE_CUT_SHORT;
    for (uint32_t i = 0; i < count; i++)
        bitmap->masks.channels[i] = little32(header + INFO_HEADER_SIZE + 4 * i);
    return texel_masks_valid(&bitmap->masks) ? NULL : CAUSE_BAD_HEADER;
}

static void read_palette(struct bitmap *bitmap, const uint8_t *colors, size_t entry_size)
{
    for (size_t i = 0; i < ARRAY_SIZE(bitmap->palette); i++) {
        bitmap->palette[i] = 0xff000000;
        if ((ptrdiff_t)((i + 1) * entry_size) <= bitmap->data - colors)
            bitmap->palette[i] |= little16(colors + i * entry_size) | colors[i * entry_size + 2]
                                                                          << 16;
    }
}

static bool is_known_kind(uint32_t bits, uint32_t compression)
{
    if (compression == RUNS_OF_8 || compression == RUNS_OF_4)
        return bits == (compression == RUNS_OF_8 ? 8 : 4);
    if (compression == BIT_FIELDS || compression == ALPHA_BIT_FIELDS)
        return bits == 16 || bits == 24 || bits == 32;
    return compression == PLAIN && (bits == 24 || (bits <= 32 && __builtin_popcount(bits) == 1));
}

static const char *read_header(struct bitmap *bitmap, const uint8_t *file, size_t size)
{
    const uint8_t *header = file + FILE_HEADER_SIZE;
    uint32_t header_size = little32(header), offset = little32(file + 10);
    if (header_size != CORE_HEADER_SIZE && header_size < INFO_HEADER_SIZE)
        return CAUSE_BAD_HEADER;
    if (!lies_within(FILE_HEADER_SIZE, header_size, size) || offset > size)
        return CAUSE_CUT_SHORT;

    if (header_size == CORE_HEADER_SIZE) {
        *bitmap = (struct bitmap){ little16(header + 4), little16(header + 6),
                                   .bits = little16(header + 10) };
    } else {
        uint32_t height = little32(header + 8);
        bool top_down = height > INT32_MAX;
        *bitmap =
            (struct bitmap){ little32(header + 4), top_down ? -height : height,
                             little16(header + 14), little32(header + 16), .top_down = top_down };
    }
    bitmap->data = file + offset;
    bitmap->size = size - offset;
    if (!is_known_kind(bitmap->bits, bitmap->compression))
        return "it is a kind of BMP that Octavo does not read";
    if (bitmap->bits > 8)
        return read_masks(bitmap, header, size - FILE_HEADER_SIZE);
    read_palette(bitmap, header + header_size, header_size == CORE_HEADER_SIZE ? 3 : 4);
    return NULL;
}

static uint32_t *row_of(const struct bitmap *bitmap, uint32_t *texels, uint32_t y)
{
    return texels + (size_t)(bitmap->top_down ? y : bitmap->height - 1 - y) * bitmap->width;
}

/* Indices fill each byte from the top. */
static uint32_t color_at(const struct bitmap *bitmap, const uint8_t *indices, uint32_t x)
{
    uint32_t bit = x * bitmap->bits;
    return bitmap->palette[(uint8_t)(indices[bit / 8] << bit % 8) >> (8 - bitmap->bits)];
}

static const char *read_rows(const struct bitmap *bitmap, uint32_t *texels)
{
    size_t row_size = divide_up(bitmap->width * bitmap->bits, 8), pitch = align_up(row_size, 4);
    if (!lies_within(pitch * (bitmap->height - 1), row_size, bitmap->size))
        return CAUSE_CUT_SHORT;
    for (uint32_t y = 0; y < bitmap->height; y++) {
        uint32_t *row = row_of(bitmap, texels, y);
        if (bitmap->bits > 8)
            texels_unpack(row, bitmap->data + y * pitch, bitmap->width, &bitmap->masks);
        for (uint32_t x = 0; bitmap->bits <= 8 && x < bitmap->width; x++)
            row[x] = color_at(bitmap, bitmap->data + y * pitch, x);
    }
    if (bitmap->bits == 32 && bitmap->compression == PLAIN)
        texels_drop_unused_alpha(texels, (size_t)bitmap->width * bitmap->height);
    return NULL;
}

/* Pairs of a count and the indices to repeat. With a count of 0, the second byte is a command, or
 * the count of the indices that follow. What is jumped over stays transparent. */
static const char *read_runs(const struct bitmap *bitmap, uint32_t *texels)
{
    uint32_t x = 0, y = 0;
    for (size_t at = 0; y < bitmap->height;) {
        if (!lies_within(at, 2, bitmap->size))
            return CAUSE_CUT_SHORT;
        const uint8_t *pair = bitmap->data + at;
        bool repeats = pair[0];
        uint32_t count = repeats ? pair[0] : pair[1];
        at += 2;
        if (!repeats && count == END_OF_PICTURE)
            break;
        if (!repeats && count != END_OF_ROW)
            at += count == JUMP ? 2 : align_up(divide_up(count * bitmap->bits, 8), 2);
        if (at > bitmap->size)
            return CAUSE_CUT_SHORT;

        if (!repeats && count <= JUMP) {
            x = count == JUMP ? MIN(x + pair[2], bitmap->width) : 0;
            y += count == JUMP ? pair[3] : 1;
            continue;
        }
        uint32_t *row = row_of(bitmap, texels, y);
        for (uint32_t i = 0; i < count && x < bitmap->width; i++)
            row[x++] = repeats ? color_at(bitmap, pair + 1, i % (8 / bitmap->bits))
                               : color_at(bitmap, pair + 2, i);
    }
    return NULL;
}

const char *bmp_read(struct pack_image *image, const uint8_t *file, size_t size,
                     const struct image_needs *needs)
{
    struct bitmap bitmap;
    const char *cause = read_header(&bitmap, file, size);
    if (!cause)
        cause = pack_image_start(image, bitmap.width, bitmap.height, PLAIN_WORKING_BYTES, needs);
    if (cause)
        return cause;
    uint32_t *texels = pack_image_add_level(image);
    if (!texels)
        return CAUSE_NO_MEMORY;
    bool has_runs = bitmap.compression == RUNS_OF_8 || bitmap.compression == RUNS_OF_4;
    return has_runs ? read_runs(&bitmap, texels) : read_rows(&bitmap, texels);
}
