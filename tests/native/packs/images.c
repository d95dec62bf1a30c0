/* Reading and writing the image files of texture packs. */
#include "packs/png_writer.h"
#include "samples.h"

#include <zlib.h>

static const char *const saved[] = {
    "rgb.png",         "interlaced-16-bit.png",
    "alpha.png",       "alpha-palette.png",
    "baseline.jpg",    "progressive.jpg",
    "cmyk.jpg",        "rgb.bmp",
    "palette-os2.bmp", "runs.bmp",
    "565.bmp",         "alpha.bmp",
    "rgb.tga",         "palette.tga",
    "alpha-runs.tga",  "rgb.dds",
    "dxt1.dds",        "alpha.dds",
    "alpha-dxt5.dds",
};

static void expect_texel(struct fixture *t, const char *row, uint32_t actual, uint32_t expected,
                         int tolerance)
{
    for (int shift = expected >> 24 ? 0 : 24; shift < 32; shift += 8)
        EXPECT_NEAR(t, ROW("%s: %08x for %08x", row, actual, expected), actual >> shift & 0xff,
                    expected >> shift & 0xff, tolerance);
}

TEST(files_as_an_editor_saves_them)
{
    for (size_t i = 0; i < 2 * ARRAY_SIZE(saved); i++) {
        const char *name = saved[i / 2];
        struct sample file = read_sample(t, "image", name);
        struct image_needs needs = plain_needs;
        needs.has_dxt = i % 2;
        struct pack_image image;
        if (!EXPECT_STR(t, name, decode(&image, &file, needs), ""))
            continue;
        EXPECT(t, name, image.width == 22 && image.height == 16 && image.level_count == 5);
        EXPECT_EQ(t, name, image.encoding != IMAGE_ARGB, needs.has_dxt && strstr(name, "dxt"));
        int tolerance = strstr(name, ".jpg") ? 12 : 0;
        expect_texel(t, name, texel_at(&image, 0, 1, 1), 0xffff0000, tolerance);
        expect_texel(t, name, texel_at(&image, 0, 21, 1), 0xff00ff00, tolerance);
        expect_texel(t, name, texel_at(&image, 0, 1, 15), 0xff0000ff, tolerance);
        expect_texel(t, name, texel_at(&image, 0, 21, 15), strstr(name, "alpha") ? 0 : 0xffffff00,
                     tolerance);
        pack_image_free(&image);
    }
}

TEST(a_file_that_is_cut_short_is_refused)
{
    for (size_t i = 0; i < ARRAY_SIZE(saved); i++) {
        struct sample file = read_sample(t, "image", saved[i]);
        struct pack_image image;
        /* The last bytes may be padding. */
        for (file.size -= 8; file.size; file.size--)
            EXPECT_STR(t, ROW("%s of %zu bytes", saved[i], file.size),
                       decode(&image, &file, plain_needs), CAUSE_CUT_SHORT);
    }
}

static void repair_first_chunk(struct sample *png)
{
    put32(png, 29, __builtin_bswap32(crc32(0, png->bytes + 12, 17)));
}

TEST(absurd_files_are_refused_with_their_cause)
{
    static const struct {
        const char *name;
        size_t offset;
        const char *bytes;
        size_t size;
        const char *cause;
    } cases[] = {
        { "rgb.png", 0, "GIF89a", 6, "not a PNG" },
        { "rgb.png", 44, "\xff\x01", 2, "checksum" },
        { "rgb.png", 16, "\0\0\x40\x01", 4, "16384" },
        { "rgb.png", 16, "\0\0\x40\0\0\0\x40\0", 8, "8192x8192" },
        { "rgb.png", 16, "\0\0\0\x01\0\0\0\x01", 8, "damaged" }, /* inflates far beyond its size */
        { "rgb.bmp", 18, "\xff\xff\xff\xff", 4, "16384" },
        { "rgb.bmp", 22, "\0\0\0\x80", 4, "16384" },
        { "rgb.bmp", 30, "\x04", 1, "kind of BMP" },
        { "rgb.tga", 12, "\0\0", 2, "is 0" },
        { "palette.tga", 3, "\x01", 1, "palette" },
        { "dxt1.dds", 84, "BC5U", 4, "format" },
        { "dxt1.dds", 112, "\0\x06", 2, "six faces" },
        { "rgb.dds", 92, "\x05", 1, "format" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sample file = read_sample(t, "image", cases[i].name);
        memcpy(file.bytes + cases[i].offset, cases[i].bytes, cases[i].size);
        if (strstr(cases[i].name, ".png"))
            repair_first_chunk(&file);
        struct pack_image image;
        EXPECT_CONTAINS(t, ROW("row %zu", i), decode(&image, &file, plain_needs), cases[i].cause);
    }

    struct pack_image image;
    struct sample file = read_sample(t, "image", "baseline.jpg");
    uint8_t *tables = file.bytes;
    while (big16(tables) != 0xffc4)
        tables++;
    memset(tables + 5, 0xff, 16);
    EXPECT_STR(t, "too many codes", decode(&image, &file, plain_needs), CAUSE_BAD_HEADER);

    file = read_sample(t, "image", "rgb.png");
    struct image_needs needs = plain_needs;
    needs.max_side = 16;
    EXPECT_CONTAINS(t, "small GPU", decode(&image, &file, needs), "this GPU");
    needs.memory = 22 * 16;
    EXPECT_STR(t, "little memory", decode(&image, &file, needs), CAUSE_NO_MEMORY);
}

/* Two texels each, of kinds that ImageMagick does not write. */
TEST(rarer_kinds_of_tga_and_bmp)
{
#define BYTES(text) text, sizeof(text) - 1
#define TGA(type, bits, flags) "\0\0" type "\0\0\0\0\0\0\0\0\0\2\0\1\0" bits flags
#define BMP(offset, header_size, bits, compression)                                    \
    "BM\0\0\0\0\0\0\0\0" offset "\0\0\0" header_size "\0\0\0\2\0\0\0\1\0\0\0\1\0" bits \
    "\0" compression "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
    static const struct {
        const char *name, *bytes;
        size_t size;
        uint32_t left, right;
    } cases[] = {
        { "1555", BYTES(TGA("\2", "\20", "\1") "\0\xfc\x1f\0"), 0xffff0000, 0x000000ff },
        { "grey with alpha", BYTES(TGA("\3", "\20", "\10") "\x40\x80\0\xff"), 0x80404040,
          0xff000000 },
        { "right to left", BYTES(TGA("\3", "\10", "\20") "\1\2"), 0xff020202, 0xff010101 },
        { "unused alpha", BYTES(TGA("\2", "\40", "\0") "\1\2\3\0\4\5\6\0"), 0xff030201,
          0xff060504 },
        { "invisible", BYTES(TGA("\2", "\40", "\10") "\1\2\3\0\4\5\6\0"), 0x030201, 0x060504 },
        { "padded", BYTES(BMP("\66", "\50", "\40", "\0") "\1\2\3\0\4\5\6\0"), 0xff030201,
          0xff060504 },
        { "old alpha", BYTES(BMP("\66", "\50", "\40", "\0") "\1\2\3\7\4\5\6\0"), 0x07030201,
          0x060504 },
        { "56-byte header",
          BYTES(BMP("\106", "\70", "\40", "\3") "\0\0\0\xff\0\0\xff\0\0\xff\0\0\xff\0\0\0"
                                                "\1\2\3\4\5\6\7\10"),
          0x01040302, 0x05080706 },
        { "runs of 4 bits",
          BYTES(BMP("\76", "\50", "\4", "\2") "\1\2\3\0\4\5\6\0"
                                              "\2\x10\0\1"),
          0xff060504, 0xff030201 },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sample file = { 0 };
        append(&file, cases[i].bytes, cases[i].size);
        struct pack_image image;
        if (!EXPECT_STR(t, cases[i].name, decode(&image, &file, plain_needs), ""))
            continue;
        EXPECT_EQ(t, cases[i].name, texel_at(&image, 0, 0, 0), cases[i].left);
        EXPECT_EQ(t, cases[i].name, texel_at(&image, 0, 1, 0), cases[i].right);
        pack_image_free(&image);
    }
}

TEST(bc7_needs_a_gpu_that_has_it)
{
    struct sample file = dds_header("DX10", 4, 4, 1);
    append(&file, (uint32_t[9]){ 98, 3, 0, 1, 0, 0x40, 1, 2, 3 }, 36);
    struct image_needs needs = plain_needs;
    struct pack_image image;
    REQUIRE(t, !*decode(&image, &file, needs));
    EXPECT_EQ(t, "", image.encoding, IMAGE_BC7);
    EXPECT_BYTES(t, "", image.levels[0], file.bytes + 148, 16);
    pack_image_free(&image);
    needs.has_bc7 = false;
    EXPECT_CONTAINS(t, "", decode(&image, &file, needs), "no BC7");
}

TEST(cubes_and_volumes_take_their_own_dds_or_a_column)
{
    enum { CUBE = 0xfe00, VOLUME = 0x200000 };
    static const struct {
        uint32_t height, depth, caps, wanted_faces, wanted_depth;
        const char *cause;
    } cases[] = {
        { 1, 0, CUBE, 6, 1, "" },         { 6, 0, 0, 6, 1, "" },
        { 1, 6, VOLUME, 1, 4, "" },       { 6, 0, 0, 1, 6, "" },
        { 1, 0, 0, 6, 1, "six squares" }, { 6, 0, 0, 1, 4, "its slices" },
        { 1, 0, CUBE, 1, 1, "is not" },   { 1, 6, VOLUME, 1, 1, "is not" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sample file = dds_header(NULL, 1, cases[i].height, 1);
        put32(&file, 24, cases[i].depth);
        put32(&file, 112, cases[i].caps);
        append(&file, (uint32_t[]){ 0, 1, 2, 3, 4, 5 }, 24);
        struct image_needs needs = plain_needs;
        needs.faces = cases[i].wanted_faces;
        needs.depth = cases[i].wanted_depth;
        needs.volume = needs.depth > 1;
        struct pack_image image;
        EXPECT_CONTAINS(t, ROW("row %zu", i), decode(&image, &file, needs), cases[i].cause);
        EXPECT_EQ(t, ROW("row %zu", i), image.faces * image.depth, *cases[i].cause ? 0 : 6);
        for (uint32_t layer = 0; layer < image.faces * image.depth; layer++)
            EXPECT_EQ(t, ROW("row %zu", i), texel_at(&image, 0, 0, layer), layer);
        pack_image_free(&image);
    }
}

TEST(written_pngs_read_back)
{
    enum { WIDTH = 37, HEIGHT = 50 };
    uint32_t pixels[WIDTH * HEIGHT];
    for (size_t i = 0; i < ARRAY_SIZE(pixels); i++)
        pixels[i] = random_u32(t);
    for (int alpha = 0; alpha <= 1; alpha++) {
        size_t size;
        uint8_t *png = png_encode(pixels, WIDTH, HEIGHT, alpha, &size);
        struct pack_image image;
        REQUIRE(t, png && !pack_image_decode(&image, png, size, &plain_needs));
        for (uint32_t i = 0; i < ARRAY_SIZE(pixels); i++)
            EXPECT_EQ(t, ROW("alpha %d", alpha), texel_at(&image, 0, i % WIDTH, i / WIDTH),
                      pixels[i] | (alpha ? 0 : 0xff000000));
        pack_image_free(&image);
        free(png);
    }
}
