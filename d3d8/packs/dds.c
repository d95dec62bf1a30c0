/* DirectDraw surfaces, with the old header or that of Direct3D 10. */
#include "decoders.h"

/* Offsets in the file. */
enum {
    AT_HEIGHT = 12,
    AT_WIDTH = 16,
    AT_DEPTH = 24,
    AT_LEVELS = 28,
    AT_FORMAT_FLAGS = 80,
    AT_FOURCC = 84,
    AT_BITS = 88,
    AT_MASKS = 92,
    AT_CAPS2 = 112,
    HEADER_SIZE = 128,
    AT_DXGI_FORMAT = 128,
    AT_DIMENSION = 132,
    AT_MISC = 136,
    LONG_HEADER_SIZE = 148,
};
enum { ALPHA_PIXELS = 1, ALPHA_ONLY = 2, FOURCC = 4, PALETTE = 0x20, LUMINANCE = 0x20000 };
enum { BUMP_LUMINANCE = 0x40000, BUMP = 0x80000 };
enum { CAPS2_CUBE = 0x200, CAPS2_ALL_FACES = 0xfc00, CAPS2_VOLUME = 0x200000 };
enum { DIMENSION_3D = 4, MISC_CUBE = 4 };

static const char unknown_format[] = "its DDS format is none of DXT1 to 5, BC7 and plain colours";

struct surface_file {
    struct texel_masks masks; /* for IMAGE_ARGB */
    uint32_t sign_bits;       /* of the unpacked texel, for bump maps */
    size_t row_alignment;
    const uint8_t *next, *end;
};

static const char *read_dxgi_format(struct pack_image *image, struct surface_file *dds, uint32_t id)
{
    /* sRGB and typeless twins read alike: Direct3D 8 takes every texel as it is. */
    static const struct {
        uint8_t first, last, encoding;
        struct texel_masks masks;
    } formats[] = {
        { 70, 72, .encoding = IMAGE_DXT1 },
        { 73, 75, .encoding = IMAGE_DXT3 },
        { 76, 78, .encoding = IMAGE_DXT5 },
        { 97, 99, .encoding = IMAGE_BC7 },
        { 23, 24, .masks = { 4, { 0x3ff, 0xffc00, 0x3ff00000, 0xc0000000 } } },
        { 27, 29, .masks = { 4, { 0xff, 0xff00, 0xff0000, 0xff000000 } } },
        { 60, 61, .masks = { 1, { 0xff, 0xff, 0xff } } },
        { 65, 65, .masks = { 1, { 0, 0, 0, 0xff } } },
        { 85, 85, .masks = { 2, { 0xf800, 0x7e0, 0x1f } } },
        { 86, 86, .masks = { 2, { 0x7c00, 0x3e0, 0x1f, 0x8000 } } },
        { 87, 87, .masks = { 4, { 0xff0000, 0xff00, 0xff, 0xff000000 } } },
        { 90, 91, .masks = { 4, { 0xff0000, 0xff00, 0xff, 0xff000000 } } },
        { 88, 93, .masks = { 4, { 0xff0000, 0xff00, 0xff } } },
        { 115, 115, .masks = { 2, { 0xf00, 0xf0, 0xf, 0xf000 } } },
    };
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        if (id >= formats[i].first && id <= formats[i].last) {
            image->encoding = formats[i].encoding;
            dds->masks = formats[i].masks;
            return NULL;
        }
    }
    return unknown_format;
}

static const char *read_old_format(struct pack_image *image, struct surface_file *dds,
                                   const uint8_t *file)
{
    uint32_t flags = little32(file + AT_FORMAT_FLAGS), bits = little32(file + AT_BITS);
    if (flags & FOURCC) {
        static const uint8_t dxt[] = { IMAGE_DXT1, IMAGE_DXT3, IMAGE_DXT3, IMAGE_DXT5, IMAGE_DXT5 };
        size_t index = file[AT_FOURCC + 3] - (size_t)'1';
        if (memcmp(file + AT_FOURCC, "DXT", 3) != 0 || index >= ARRAY_SIZE(dxt))
            return unknown_format;
        image->encoding = dxt[index];
        return NULL;
    }

    uint32_t *channels = dds->masks.channels;
    dds->masks.bytes = bits / 8;
    for (size_t i = 0; i < ARRAY_SIZE(dds->masks.channels); i++)
        channels[i] = little32(file + AT_MASKS + 4 * i);
    if (!(flags & (ALPHA_PIXELS | ALPHA_ONLY | BUMP)))
        channels[3] = 0;
    if (flags & LUMINANCE)
        channels[1] = channels[2] = channels[0];
    if (flags & (BUMP | BUMP_LUMINANCE))
        dds->sign_bits = 0x808000 | (flags & BUMP && channels[2] ? 0x80 : 0) |
                         (channels[3] == 0xff000000 ? 0x80000000 : 0);
    return flags & PALETTE || bits % 8 || !texel_masks_valid(&dds->masks) ? unknown_format : NULL;
}

static const char *read_header(struct pack_image *image, struct surface_file *dds,
                               const uint8_t *file, size_t size)
{
    bool is_long = size >= HEADER_SIZE && memcmp(file + AT_FOURCC, "DX10", 4) == 0;
    size_t header_size = is_long ? LONG_HEADER_SIZE : HEADER_SIZE;
    if (size < header_size)
        return CAUSE_CUT_SHORT;
    *dds = (struct surface_file){ .row_alignment = 1, file + header_size, file + size };

    uint32_t caps = little32(file + AT_CAPS2);
    bool cube = is_long ? little32(file + AT_MISC) & MISC_CUBE : caps & CAPS2_CUBE;
    bool volume = is_long ? little32(file + AT_DIMENSION) == DIMENSION_3D : caps & CAPS2_VOLUME;
    if (cube && !is_long && (caps & CAPS2_ALL_FACES) != CAPS2_ALL_FACES)
        return "it is a cube map without all six faces";
    if (cube && volume)
        return CAUSE_BAD_HEADER;
    image->width = little32(file + AT_WIDTH);
    image->height = little32(file + AT_HEIGHT);
    image->depth = volume ? little32(file + AT_DEPTH) : 1;
    image->faces = cube ? CUBE_FACES : 1;
    return is_long ? read_dxgi_format(image, dds, little32(file + AT_DXGI_FORMAT))
                   : read_old_format(image, dds, file);
}

static size_t stored_pitch(const struct pack_image *image, const struct surface_file *dds,
                           struct level_shape shape)
{
    if (image->encoding != IMAGE_ARGB)
        return shape.row_size;
    return align_up(shape.width * dds->masks.bytes, dds->row_alignment);
}

static uint64_t stored_size(const struct pack_image *image, const struct surface_file *dds,
                            uint32_t levels)
{
    uint64_t size = 0;
    for (uint32_t level = 0; level < levels; level++) {
        struct level_shape shape = pack_image_level(image, level);
        size += (uint64_t)stored_pitch(image, dds, shape) * shape.rows * shape.layers;
    }
    return size;
}

static void take_face(struct pack_image *image, struct surface_file *dds, uint32_t level,
                      uint32_t face)
{
    struct level_shape shape = pack_image_level(image, level);
    size_t rows = (size_t)shape.rows * shape.layers / image->faces;
    uint8_t *out = image->levels[level] + face * rows * shape.row_size;
    for (; rows--; out += shape.row_size, dds->next += stored_pitch(image, dds, shape)) {
        if (image->encoding != IMAGE_ARGB) {
            memcpy(out, dds->next, shape.row_size);
            continue;
        }
        uint32_t *texels = (uint32_t *)out;
        texels_unpack(texels, dds->next, shape.width, &dds->masks);
        for (uint32_t x = 0; dds->sign_bits && x < shape.width; x++)
            texels[x] ^= dds->sign_bits;
    }
}

const char *dds_read(struct pack_image *image, const uint8_t *file, size_t size,
                     const struct image_needs *needs)
{
    struct surface_file dds;
    const char *cause = read_header(image, &dds, file, size);
    if (!cause)
        cause =
            pack_image_admit(image, image->encoding == IMAGE_ARGB ? PLAIN_WORKING_BYTES : 2, needs);
    if (cause)
        return cause;

    /* Writers disagree on the flag for levels, and on whether rows are padded to four bytes. */
    uint32_t levels = CLAMP(little32(file + AT_LEVELS), 1, pack_image_full_chain(image));
    size_t available = dds.end - dds.next;
    dds.row_alignment = 4;
    if (stored_size(image, &dds, levels) != available)
        dds.row_alignment = 1;
    if (stored_size(image, &dds, levels) > available)
        return CAUSE_CUT_SHORT;

    while (image->level_count < levels)
        if (!pack_image_add_level(image))
            return CAUSE_NO_MEMORY;
    for (uint32_t face = 0; face < image->faces; face++)
        for (uint32_t level = 0; level < levels; level++)
            take_face(image, &dds, level, face);
    return NULL;
}
