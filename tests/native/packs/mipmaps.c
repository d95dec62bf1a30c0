/* The levels that are made for a file which lacks them. */
#include "samples.h"

enum { SIDE = 64 };

static struct pack_image image_of(struct fixture *t, uint32_t width, uint32_t height,
                                  const uint32_t *texels)
{
    struct sample file = dds_header(NULL, width, height, 1);
    append(&file, texels, sizeof *texels * width * height);
    struct pack_image image;
    REQUIRE(t, !*decode(&image, &file, plain_needs));
    return image;
}

static double coverage(const struct pack_image *image, uint32_t level)
{
    uint32_t side = mip_size(image->width, level), passing = 0;
    for (uint32_t i = 0; i < side * side; i++)
        passing += texel_at(image, level, i % side, i / side) >> 24 > 128;
    return (double)passing / (side * side);
}

TEST(a_texel_is_the_mean_of_those_above)
{
    static const struct {
        const char *name;
        uint32_t width, height, texels[4], mean;
    } cases[] = {
        { "square", 2, 2, { 0xff000000, 0xff400000, 0xff008000, 0xff0000c0 }, 0xff102030 },
        { "odd", 3, 1, { 0xff300000, 0xff003000, 0xff000030 }, 0xff101010 },
        { "glass", 1, 2, { 0x40000000, 0x80202020 }, 0x60101010 },
        { "invisible", 1, 2, { 0x000000, 0x202020 }, 0x101010 },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct pack_image image = image_of(t, cases[i].width, cases[i].height, cases[i].texels);
        EXPECT_EQ(t, cases[i].name, texel_at(&image, 1, 0, 0), cases[i].mean);
        pack_image_free(&image);
    }
}

TEST(cut_outs_keep_their_coverage_and_their_colour)
{
    static const char *const names[] = { "sparse leaves", "dense leaves", "wires" };
    for (size_t row = 0; row < ARRAY_SIZE(names); row++) {
        uint32_t texels[SIDE * SIDE];
        for (uint32_t i = 0; i < ARRAY_SIZE(texels); i++) {
            bool solid = row == 2 ? i % 4 == 0 : random_below(t, 10) < (row ? 8 : 2);
            texels[i] = solid ? 0xff00c000 : 0;
        }
        struct pack_image image = image_of(t, SIDE, SIDE, texels);
        for (uint32_t level = 1; level <= 4; level++)
            EXPECT_NEAR(t, ROW("%s, level %u", names[row], level), coverage(&image, level),
                        coverage(&image, 0), 0.04);
        EXPECT_NEAR(t, names[row], texel_at(&image, 6, 0, 0) & 0xffffff, 0xc000, 0x100);
        pack_image_free(&image);
    }
}

/* Every block is red, with only its left column solid. */
TEST(dxt_stays_compressed_and_keeps_its_coverage)
{
    static const struct {
        const char *fourcc;
        enum image_encoding encoding;
        uint32_t block[4];
    } cases[] = {
        { "DXT1", IMAGE_DXT1, { 0xf800f800, 0xfcfcfcfc } },
        { "DXT2", IMAGE_DXT3, { 0x000f000f, 0x000f000f, 0xf800f800, 0 } },
        { "DXT3", IMAGE_DXT3, { 0x000f000f, 0x000f000f, 0xf800f800, 0 } },
        { "DXT4", IMAGE_DXT5, { 0x824800ff, 0x24824824, 0xf800f800, 0 } },
        { "DXT5", IMAGE_DXT5, { 0x824800ff, 0x24824824, 0xf800f800, 0 } },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sample file = dds_header(cases[i].fourcc, SIDE, SIDE, 0);
        for (int block = 0; block < SIDE * SIDE / 16; block++)
            append(&file, cases[i].block, i ? 16 : 8);
        struct pack_image image;
        REQUIRE(t, !*decode(&image, &file, plain_needs));
        EXPECT(t, cases[i].fourcc, image.encoding == cases[i].encoding && image.level_count == 7);
        for (uint32_t level = 0; level <= 4; level++) {
            const char *row = ROW("%s, level %u", cases[i].fourcc, level);
            EXPECT_NEAR(t, row, coverage(&image, level), 0.25, 0.01);
            for (uint32_t x = 0; x < 4; x++) {
                uint32_t texel = texel_at(&image, level, x, 0);
                EXPECT(t, row, texel >> 24 < 128 || (texel & 0xffffff) == 0xff0000);
            }
        }
        pack_image_free(&image);
    }
}

TEST(a_file_keeps_its_own_levels)
{
    struct sample file = dds_header(NULL, 4, 1, 2);
    append(&file, (uint32_t[]){ 1, 1, 1, 1, 0x10, 0x30 }, 24);
    struct pack_image image;
    REQUIRE(t, !*decode(&image, &file, plain_needs));
    EXPECT_EQ(t, "given", texel_at(&image, 1, 1, 0), 0x30);
    EXPECT_EQ(t, "made from the last given", texel_at(&image, 2, 0, 0), 0x20);
    pack_image_free(&image);
}
