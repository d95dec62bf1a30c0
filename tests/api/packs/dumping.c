/* The option dump_textures. A device finishes its files when it is released. */
#include "packs.h"

#include <stb/stb_image.h>

static unsigned count_dumps(void)
{
    WIN32_FIND_DATAA found;
    HANDLE search = FindFirstFileA("octavo-textures\\dump\\*.*", &found);
    unsigned count = 0;
    for (bool more = search != INVALID_HANDLE_VALUE; more; more = FindNextFileA(search, &found))
        count += !(found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
    FindClose(search);
    return count;
}

static void expect_dump(struct fixture *t, const char *row, uint32_t key, int height,
                        D3DCOLOR last_texel)
{
    note_pixels_read(t);
    size_t size;
    const char *png =
        read_file(t, ROW("octavo-textures/dump/API-TESTS.EXE_0x%08X.png", key), &size);
    int width = 0, rows = 0, channels;
    uint8_t *rgba =
        stbi_load_from_memory((const void *)png, (int)size, &width, &rows, &channels, 4);
    if (EXPECT_EQ(t, row, width, SIDE) && EXPECT_EQ(t, row, rows, height)) {
        const uint8_t *last = rgba + 4 * (SIDE * height - 1);
        EXPECT_ARGB(t, row, D3DCOLOR_RGBA(last[0], last[1], last[2], 0U + last[3]), last_texel, 0);
    }
    stbi_image_free(rgba);
}

TEST(every_kind_of_format, PACK_TEST | TAG_X32)
{
    /* The pattern repeats throughout the texture. */
    static const struct {
        D3DFORMAT format;
        size_t bits, period;
        uint8_t pattern[16];
        D3DCOLOR color;
    } cases[] = {
        { D3DFMT_A8R8G8B8, 32, 4, { 1, 2, 3, 4 }, 0x04030201 },
        { D3DFMT_X8R8G8B8, 32, 4, { 5, 6, 7, 8 }, 0xff070605 },
        { D3DFMT_R8G8B8, 24, 3, { 1, 2, 3 }, 0xff030201 },
        { D3DFMT_R5G6B5, 16, 2, { 0x1f, 0xf8 }, 0xffff00ff },
        { D3DFMT_A4R4G4B4, 16, 2, { 0x21, 0x43 }, 0x44332211 },
        { D3DFMT_A8, 8, 1, { 0x40 }, 0x40000000 },
        { D3DFMT_A4L4, 8, 1, { 0x52 }, 0x55222222 },
        { D3DFMT_P8, 8, 1, { 1 }, 0x40102030 },
        { D3DFMT_A8P8, 16, 2, { 1, 0x99 }, 0x99102030 },
        { D3DFMT_V8U8, 16, 2, { 0x10, 0xf0 }, 0xff9070ff },
        { D3DFMT_X8L8V8U8, 32, 4, { 0xff, 1, 0xc3, 0 }, 0xff7f81c3 },
        { D3DFMT_YUY2, 16, 2, { 235, 128 }, 0xffffffff },
        { D3DFMT_DXT1, 4, 8, { 0xe0, 0x07 }, 0xff00ff00 },
        { D3DFMT_DXT5, 8, 16, { 0x77, [8] = 0x1f }, 0x770000ff },
    };
    uint32_t keys[ARRAY_SIZE(cases)];
    restart_with(t, "dump_textures=on");
    static const PALETTEENTRY palette[256] = { [1] = { 0x10, 0x20, 0x30, 0x40 } };
    DEVICE(t, SetPaletteEntries, 0, palette);
    DEVICE(t, SetCurrentTexturePalette, 0);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        uint8_t bytes[4 * TEXELS];
        for (size_t at = 0; at < sizeof bytes; at++)
            bytes[at] = cases[i].pattern[at % cases[i].period];
        keys[i] = key_of(bytes, cases[i].bits * TEXELS / 8);
        draw_frame(t, make_texture(t, SIDE, SIDE, cases[i].format, bytes));
    }
    close_device(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        expect_dump(t, ROW("format %#x", cases[i].format), keys[i], SIDE, cases[i].color);
    EXPECT_EQ(t, "files", count_dumps(), ARRAY_SIZE(cases));
}

TEST(each_texture_once_and_neither_targets_nor_films, PACK_TEST)
{
    restart_with(t, "");
    draw_frame(t, color_texture(t, D3DPOOL_MANAGED, 1));
    EXPECT_EQ(t, "off", GetFileAttributesA("octavo-textures"), INVALID_FILE_ATTRIBUTES);

    restart_with(t, "dump_textures=on");
    IDirect3DTexture8 *target;
    DEVICE(t, CreateTexture, SIDE, SIDE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
           &target);
    draw_frame(t, own(t, target));
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_MANAGED; pool++) {
        IDirect3DTexture8 *texture = color_texture(t, pool, 0x11);
        draw_frame(t, texture);
        fill_with_color(t, texture, 0x20 + pool);
        draw_frame(t, texture);

        /* Its first frame is also a texture of its own. */
        IDirect3DTexture8 *film = color_texture(t, pool, 0x11);
        for (D3DCOLOR frame = 0; frame < 12; frame++) {
            draw_frame(t, film);
            fill_with_color(t, film, 0x100 + 0x100 * pool + frame);
        }
    }

    IDirect3DCubeTexture8 *cube;
    D3DLOCKED_RECT locked;
    DEVICE(t, CreateCubeTexture, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube);
    REQUIRE_OK(
        t, IDirect3DCubeTexture8_LockRect(cube, D3DCUBEMAP_FACE_NEGATIVE_Z, 0, &locked, NULL, 0));
    ((D3DCOLOR *)locked.pBits)[TEXELS - 1] = 0x12345678;
    REQUIRE_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, D3DCUBEMAP_FACE_NEGATIVE_Z, 0));
    draw_frame(t, own(t, cube));

    close_device(t);
    static const D3DCOLOR colors[] = { 0x11, 0x20, 0x21 };
    for (size_t i = 0; i < ARRAY_SIZE(colors); i++)
        expect_dump(t, ROW("%#lx", colors[i]), key_of_color(colors[i]), SIDE, colors[i]);
    expect_dump(t, "cube", key_of_color(0), 6 * SIDE, 0x12345678);
    EXPECT_EQ(t, "files", count_dumps(), ARRAY_SIZE(colors) + 1);
}
