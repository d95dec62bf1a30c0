/* Packs on disk: where they may lie, what is wrong with them, and changes while the game runs. */
#include "packs.h"

#include <string.h>

static const D3DCOLOR original = 0xff102030;

TEST(files_that_change_while_the_game_runs, PACK_TEST | TAG_X32)
{
    uint32_t key = key_of_color(original);
    restart_with(t, "");
    IDirect3DTexture8 *texture = color_texture(t, D3DPOOL_DEFAULT, original);
    write_color(t, "Dump/z_0x%x.tga", key, 0xffffffff);
    await_log(t, texture, "files for 0 textures");

    write_color(t, "a/b/c/%%s_0x%x.tga", key, 0xffff0000);
    EXPECT_SOON(t, "new", texture, 0xffff0000);
    write_color(t, "a/b/c/%%s_0x%x.tga", key, 0xff00ff00);
    EXPECT_SOON(t, "saved again", texture, 0xff00ff00);
    write_pack_file(t, "a/b/c/%%s_0x%x.tga", key, "BM", 2);
    EXPECT_SOON(t, "damaged", texture, original);
    if (gpu_executes()) /* the key of this texture comes from reading it back */
        await_log(t, texture, ROW("skipped a/b/c/%%s_0x%x.tga: the file is cut short", key));
    write_color(t, "a/b/c/%%s_0x%x.tga", key, 0xff0000ff);
    EXPECT_SOON(t, "mended", texture, 0xff0000ff);

    const char *line = ROW("0x%08X|Wall.tga\r\n", key);
    write_color(t, "later/wall.tga", 0, 0xffffff00);
    write_pack_file(t, "later/texmod.def", 0, line, strlen(line));
    EXPECT_SOON(t, "a later pack", texture, 0xffffff00);
    REQUIRE(t, DeleteFileA("octavo-textures/later/texmod.def"));
    EXPECT_SOON(t, "which goes", texture, 0xff0000ff);
    REQUIRE(t, DeleteFileA(ROW("octavo-textures/a/b/c/%%s_0x%x.tga", key)));
    EXPECT_SOON(t, "none", texture, original);

    write_pack_file(t, "old.tpf", 0, "?", 1);
    await_log(t, texture, "skipped old.tpf: a .tpf is");
}

/* One block of DXT1, all of it the first colour, stored in a ZIP. */
TEST(a_dds_in_an_archive, PACK_TEST)
{
    /* clang-format off */
    static const uint32_t dds[34] = {
        0x20534444, 124, 0x1007, 4, 4, [19] = 32, 4, MAKEFOURCC('D', 'X', 'T', '1'), [32] = 0xf81f,
    };
    enum { NAME = 14, ENTRY = 30 + NAME + sizeof dds };
    uint32_t crc = ~key_of(dds, sizeof dds);
    const uint16_t local[15] = { 0x4b50, 0x0403, [7] = crc, crc >> 16, sizeof dds, 0, sizeof dds, 0, NAME };
    const uint16_t central[23] = { 0x4b50, 0x0201, [8] = crc, crc >> 16, sizeof dds, 0, sizeof dds, 0, NAME };
    const uint16_t end[11] = { 0x4b50, 0x0605, [4] = 1, 1, sizeof central + NAME, 0, ENTRY };
    /* clang-format on */
    const char *name = ROW("0x%08x.dds", key_of_color(original));
    uint8_t archive[ENTRY + sizeof central + NAME + sizeof end], *at = archive;
    at = mempcpy(mempcpy(mempcpy(at, local, sizeof local), name, NAME), dds, sizeof dds);
    memcpy(mempcpy(mempcpy(at, central, sizeof central), name, NAME), end, sizeof end);

    write_pack_file(t, "pack.ZIP", 0, archive, sizeof archive);
    restart_with(t, "");
    EXPECT_SOON(t, "", color_texture(t, D3DPOOL_MANAGED, original), 0xffff00ff);
}
