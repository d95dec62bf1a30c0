/* Truevision TGA. stb_image is not used for it: it drops the alpha of 16-bit files, and shows
 * whatever was in memory for a file that is cut short. */
#include "decoders.h"

enum { HEADER_SIZE = 18 };
enum { MAPPED = 1, TRUE_COLOR, GRAY, HAS_RUNS = 8 };
enum { ALPHA_BITS = 0x0f, RIGHT_TO_LEFT = 0x10, TOP_DOWN = 0x20 };
enum { RUN_REPEATS = 0x80, RUN_LENGTH = 0x7f };

struct targa {
    uint32_t type, flags;
    bool has_runs;
    uint32_t texel_bytes, map_first, map_count, map_bits;
    struct texel_masks masks; /* of a texel, or of an entry in the map */
    const uint8_t *next, *end;
    uint32_t *colors; /* the map, unpacked */
};

static bool is_color_depth(uint32_t bits)
{
    return bits == 15 || bits == 16 || bits == 24 || bits == 32;
}

bool tga_is_plausible(const uint8_t *head)
{
    uint32_t type = head[2] & ~HAS_RUNS, bits = head[16];
    if (head[1] > 1)
        return false;
    if (type == TRUE_COLOR)
        return is_color_depth(bits);
    return (bits == 8 || bits == 16) &&
           (type == GRAY || (type == MAPPED && head[1] && is_color_depth(head[7])));
}

static struct texel_masks masks_of(const struct targa *targa, uint32_t bits)
{
    if (targa->type == GRAY)
        return (struct texel_masks){ bits / 8, { 0xff, 0xff, 0xff, bits == 16 ? 0xff00 : 0 } };
    if (bits >= 24)
        return (struct texel_masks){ bits / 8,
                                     { 0xff0000, 0xff00, 0xff, bits == 32 ? 0xff000000 : 0 } };
    bool alpha = bits == 16 && targa->flags & ALPHA_BITS;
    return (struct texel_masks){ 2, { 0x7c00, 0x3e0, 0x1f, alpha ? 0x8000 : 0 } };
}

static const char *take_texels(struct targa *targa, uint32_t *out, size_t count)
{
    const uint8_t *in = targa->next;
    if (count * targa->texel_bytes > (size_t)(targa->end - in))
        return CAUSE_CUT_SHORT;
    targa->next += count * targa->texel_bytes;
    if (targa->type != MAPPED)
        texels_unpack(out, in, count, &targa->masks);
    for (size_t i = 0; targa->type == MAPPED && i < count; i++) {
        uint32_t index =
            (targa->texel_bytes == 1 ? in[i] : little16(in + 2 * i)) - targa->map_first;
        if (index >= targa->map_count)
            return "a pixel is not in its palette";
        out[i] = targa->colors[index];
    }
    return NULL;
}

/* Runs may cross the ends of rows. */
static const char *take_runs(struct targa *targa, uint32_t *out, size_t count)
{
    while (count) {
        if (targa->next == targa->end)
            return CAUSE_CUT_SHORT;
        uint8_t run = *targa->next++;
        size_t length = MIN((run & RUN_LENGTH) + 1U, count);
        const char *cause = take_texels(targa, out, run & RUN_REPEATS ? 1 : length);
        if (cause)
            return cause;
        for (size_t i = 1; run & RUN_REPEATS && i < length; i++)
            out[i] = out[0];
        out += length;
        count -= length;
    }
    return NULL;
}

/* Mirroring is its own inverse, so each pair of texels trades places. */
static void put_top_left_first(uint32_t *texels, uint32_t width, uint32_t height, uint32_t flags)
{
    for (uint32_t y = 0; y < height; y++) {
        for (uint32_t x = 0; x < width; x++) {
            uint32_t *here = &texels[y * width + x];
            uint32_t *there = &texels[(flags & TOP_DOWN ? y : height - 1 - y) * width +
                                      (flags & RIGHT_TO_LEFT ? width - 1 - x : x)];
            if (here < there) {
                uint32_t texel = *here;
                *here = *there;
                *there = texel;
            }
        }
    }
}

const char *tga_read(struct pack_image *image, const uint8_t *file, size_t size,
                     const struct image_needs *needs)
{
    struct targa targa = {
        .type = file[2] & ~HAS_RUNS,
        .has_runs = file[2] & HAS_RUNS,
        .map_first = little16(file + 3),
        .map_count = file[1] ? little16(file + 5) : 0,
        .map_bits = file[7],
        .texel_bytes = divide_up(file[16], 8),
        .flags = file[17],
        .end = file + size,
    };
    targa.masks = masks_of(&targa, targa.type == MAPPED ? targa.map_bits : file[16]);
    uint32_t width = little16(file + 12), height = little16(file + 14);
    const char *cause = pack_image_start(image, width, height, PLAIN_WORKING_BYTES, needs);
    if (cause)
        return cause;
    size_t map_offset = HEADER_SIZE + file[0];
    size_t map_size = targa.map_count * divide_up(targa.map_bits, 8);
    if (!lies_within(map_offset, map_size, size))
        return CAUSE_CUT_SHORT;
    targa.next = file + map_offset + map_size;

    uint32_t *texels = pack_image_add_level(image);
    targa.colors = texels ? calloc(targa.map_count + 1, sizeof *targa.colors) : NULL;
    if (!targa.colors)
        return CAUSE_NO_MEMORY;
    if (targa.type == MAPPED)
        texels_unpack(targa.colors, file + map_offset, targa.map_count, &targa.masks);
    size_t count = (size_t)width * height;
    cause = targa.has_runs ? take_runs(&targa, texels, count) : take_texels(&targa, texels, count);
    free(targa.colors);
    if (cause)
        return cause;

    put_top_left_first(texels, width, height, targa.flags);
    if (!(targa.flags & ALPHA_BITS))
        texels_drop_unused_alpha(texels, count);
    return NULL;
}
