/* Keys, and finding the file for one among folders, archives and texmod.def files. */
#include "packs/key.h"
#include "samples.h"
#include "support/memory_host.h"

static const char *name_for(const struct memory_host *host, uint32_t key)
{
    const struct pack_file *file = pack_index_find(&host->index, key);
    return file ? file->name : "";
}

TEST(the_key_is_texmods)
{
    uint8_t ones[64], zeroes[8] = { 0 }, rising[64];
    for (size_t i = 0; i < sizeof rising; i++) {
        ones[i] = 0xff;
        rising[i] = (uint8_t)i;
    }
    EXPECT_EQ(t, "digits", key_of_bytes("123456789", 9), 0x340BC6D9);
    EXPECT_EQ(t, "ones", key_of_bytes(ones, sizeof ones), 0xF09E7845);
    EXPECT_EQ(t, "zeroes", key_of_bytes(zeroes, sizeof zeroes), 0x9ADD2096);
    EXPECT_EQ(t, "rising", key_of_bytes(rising, sizeof rising), 0xEFF13173);
}

TEST(names_that_end_in_a_key)
{
    static const struct {
        const char *path;
        uint32_t key;
        bool counts;
        const char *complaint;
    } cases[] = {
        { "GAME.EXE_0x1234ABCD.png", 0x1234abcd, true, "" },
        { "a/b.c/d/anything_0X1234abCD.DdS", 0x1234abcd, true, "" },
        { "0xabc.jpeg", 0xabc, true, "" },
        { "%s%n 0x0000000abc .tga", 0xabc, true, "" },
        { "wall20x1234abcd.bmp", 0x1234abcd, true, "" },
        { "0x0.jpg", 0, true, "" },
        { "title_1920x1080.png", 0x1080, false, "" },
        { "0x11234abcd.png", 0x1234abcd, false, "" },
        { "0x.png", 0, false, "" },
        { "0x1 copy.png", 1, false, "" },
        { "0x1/a.png", 1, false, "" },
        { "__MACOSX/._0x1.png", 1, false, "" },
        { "0x1.webp", 1, false, "0x1.webp:0: its name does not end in .png" },
        { "Pack.TPF", 1, false, "Pack.TPF:0: a .tpf is" },
        { "pack.7z", 1, false, "unpack it" },
        { "pack.zip", 1, false, "not a ZIP" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const char *path = cases[i].path;
        struct memory_host host;
        const struct memory_file file = { path, "text", 4 };
        memory_host_index(&host, &file, 1);
        EXPECT_STR(t, path, name_for(&host, cases[i].key), cases[i].counts ? path : "");
        EXPECT_CONTAINS(t, path, host.complaints, cases[i].complaint);
        EXPECT_EQ(t, path, !*host.complaints, !*cases[i].complaint);
        pack_index_free(&host.index);
    }
}

TEST(the_later_name_wins)
{
    static const char *const pairs[][2] = {
        { "a/0x1.png", "B/0x1.png" },     { "A/z/0x1.png", "b_0x1.png" },
        { "hd/0x1.png", "hd 2/0x1.png" }, { "0x1.dds", "0x1.png" },
        { "0x1.psd", "0x1.png" }, /* only images count */
    };
    for (size_t i = 0; i < 2 * ARRAY_SIZE(pairs); i++) {
        const char *const *pair = pairs[i / 2];
        const struct memory_file files[] = { { .path = pair[i % 2] }, { .path = pair[1 - i % 2] } };
        struct memory_host host;
        memory_host_index(&host, files, 2);
        EXPECT_STR(t, pair[0], name_for(&host, 1), pair[1]);
        pack_index_free(&host.index);
    }
}

TEST(texmod_def_as_people_save_it)
{
#define TEXT(text) text, sizeof(text) - 1
    static const struct {
        const char *text;
        size_t size;
        const char *found, *complaint;
    } cases[] = {
        { TEXT("0x00000ABC|a.png"), "p/a.png", "" },
        { TEXT("\xef\xbb\xbf# note\r\n\r\n 0XaBc\t| \"A.PNG\" \r\n\0"), "p/a.png", "" },
        { TEXT("\xff\xfe"
               "a\0b\0c\0|\0a\0.\0p\0n\0g\0"),
          "p/a.png", "" },
        { TEXT("0xabc|C:\\TexMod\\Out\\a.png"), "p/a.png", "" },
        { TEXT("0xabc|.\\Sub\\a.png"), "p/sub/a.png", "" },
        { TEXT("0xabc|t\xfcr - 1.png"), "p/t\xc3\xbcr - 1.png", "" },
        { TEXT("\r0xabc|../outside.png"), "", "p/TexMod.def:2: there is no image called" },
        { TEXT("0xabc a.png\n0xabc|a.png"), "p/a.png", "p/TexMod.def:1: it does not read" },
        { TEXT("0x100000abc|a.png"), "", "it does not read" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const struct memory_file files[] = {
            { "p/TexMod.def", cases[i].text, cases[i].size },
            { .path = "p/a.png" },
            { .path = "p/sub/a.png" },
            { .path = "p/t\xc3\xbcr \xe2\x80\x93 1.png" },
            { .path = "outside.png" },
        };
        struct memory_host host;
        memory_host_index(&host, files, ARRAY_SIZE(files));
        EXPECT_STR(t, ROW("row %zu", i), name_for(&host, 0xabc), cases[i].found);
        EXPECT_CONTAINS(t, ROW("row %zu", i), host.complaints, cases[i].complaint);
        EXPECT_EQ(t, ROW("row %zu", i), !*host.complaints, !*cases[i].complaint);
        pack_index_free(&host.index);
    }
}

/* The cause, or "" if the archive has this sample under this key. */
static const char *extract(struct fixture *t, const struct sample *archive, uint32_t key,
                           const char *sample_name)
{
    struct memory_host host;
    struct file_contents contents;
    const struct memory_file file = { "a.zip", archive->bytes, archive->size };
    memory_host_index(&host, &file, 1);
    const char *cause = memory_host_read(&host, key, &contents);
    struct sample sample = read_sample(t, "image", sample_name);
    if (!cause && EXPECT_EQ(t, sample_name, contents.size, sample.size))
        EXPECT_BYTES(t, sample_name, contents.bytes, sample.bytes, sample.size);
    free(contents.bytes);
    pack_index_free(&host.index);
    return cause ? cause : "";
}

TEST(archives_as_a_packer_saves_them)
{
    static const char *const names[] = { "deflated.zip", "stored.zip", "zip64.zip",
                                         "streamed.zip" };
    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        struct sample archive = read_sample(t, "archive", names[i]);
        EXPECT_STR(t, names[i], extract(t, &archive, 1, "rgb.tga"), "");
        EXPECT_STR(t, names[i], extract(t, &archive, 2, "rgb.png"), "");
    }
    struct sample archive = read_sample(t, "archive", "encrypted.zip");
    EXPECT_CONTAINS(t, "encrypted", extract(t, &archive, 1, "rgb.tga"), "password");
    archive = read_sample(t, "archive", "bzip2.zip");
    EXPECT_CONTAINS(t, "bzip2", extract(t, &archive, 1, "rgb.tga"), "Deflate");
}

/* `extract` fails the test if it gets other bytes. */
TEST(a_damaged_archive_never_gives_wrong_bytes)
{
    struct sample archive = read_sample(t, "archive", "deflated.zip");
    uint32_t refusals = 0;
    for (size_t i = 0; i < archive.size; i++) {
        archive.bytes[i] ^= 0x10;
        refusals += *extract(t, &archive, 1, "rgb.tga") != 0;
        archive.bytes[i] ^= 0x10;
    }
    EXPECT(t, "", refusals > 0);
}

TEST(an_index_stops_at_its_limit)
{
    struct memory_host host;
    memory_host_index(&host, NULL, 0);
    uint32_t taken = 0;
    while (taken <= MAX_PACK_NAMES && pack_index_count_name(&host.index, &host.host, "a.png"))
        taken++;
    EXPECT_EQ(t, "", taken, MAX_PACK_NAMES);
    EXPECT_CONTAINS(t, "", host.complaints, "250000");
}
