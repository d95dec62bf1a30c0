/* Options that change while the game runs, saving them, and screenshots. */
#include "player.h"

#include <stdio.h>

static void write_text(struct fixture *t, const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(t, file);
    fputs(text, file);
    fclose(file);
}

static void use_own_app_data(struct fixture *t)
{
    char folder[MAX_PATH];
    REQUIRE(t, GetFullPathNameA("data", sizeof folder, folder, NULL));
    REQUIRE(t, CreateDirectoryA("data", NULL) && CreateDirectoryA("data\\Octavo", NULL));
    SetEnvironmentVariableA("LOCALAPPDATA", folder);
}

static bool find_screenshot(WIN32_FIND_DATAW *file)
{
    HANDLE search = FindFirstFileW(L"octavo-screenshots\\*.png", file);
    return search != INVALID_HANDLE_VALUE && FindClose(search);
}

struct screenshot {
    UINT width, height;
    D3DCOLOR under_menu;
};

/* Reads it with the system's decoder, and deletes it. */
static struct screenshot take_screenshot(struct fixture *t)
{
    WIN32_FIND_DATAW file;
    WCHAR path[2 * MAX_PATH];
    tap_with_ctrl_shift(t, 'S');
    EXPECT_SOON(t, "a screenshot", find_screenshot(&file));
    wsprintfW(path, L"octavo-screenshots\\%s", file.cFileName);

    HMODULE library = LoadLibraryA("gdiplus");
#define GDI_PLUS(name, types, ...) \
    REQUIRE(t, !((int(WINAPI *) types)(void *)GetProcAddress(library, name))(__VA_ARGS__))
    const ULONG_PTR version_1[4] = { 1 };
    ULONG_PTR token;
    void *image;
    struct screenshot shot;
    GDI_PLUS("GdiplusStartup", (void *, const void *, void *), &token, version_1, NULL);
    GDI_PLUS("GdipCreateBitmapFromFile", (WCHAR *, void **), path, &image);
    GDI_PLUS("GdipGetImageWidth", (void *, UINT *), image, &shot.width);
    GDI_PLUS("GdipGetImageHeight", (void *, UINT *), image, &shot.height);
    GDI_PLUS("GdipBitmapGetPixel", (void *, UINT, UINT, D3DCOLOR *), image, shot.width * 3 / 4,
             shot.height / 2, &shot.under_menu);
    GDI_PLUS("GdipDisposeImage", (void *), image);
    REQUIRE(t, DeleteFileW(path));
    return shot;
}

TEST(screenshots_and_comparing, PLAYING | TAG_SLOW)
{
    start_game(t, "render_scale = 2; msaa = 4", false);
    tap_with_ctrl_shift(t, 'O');
    for (int step = 0; step < 3; step++) {
        bool comparing = step == 1;
        if (step)
            move_key(t, 'C', comparing);
        EXPECT_SEEN(t, ROW("step %d", step), menu_shows(t) != comparing);
        struct screenshot shot = take_screenshot(t);
        EXPECT_EQ(t, ROW("step %d", step), shot.width, comparing ? WIDTH : 2 * WIDTH);
        EXPECT_EQ(t, ROW("step %d", step), shot.height, comparing ? HEIGHT : 2 * HEIGHT);
        EXPECT_ARGB(t, ROW("step %d", step), shot.under_menu, 0xff000000 | BLUE, 0);
    }
}

TEST(edits_take_effect_as_the_game_runs, PLAYING | TAG_SLOW)
{
    use_own_app_data(t);
    write_text(t, "data\\Octavo\\octavo.ini", "hud = on\nhud_position = top left\n");
    start_game(t, "", true);
    EXPECT_SEEN(t, "the player's defaults", hud_shows(t));

    write_text(t, "octavo.ini", "hud_position = bottom-right\nmax_fps = 10\nvsync = off\n");
    EXPECT_SEEN(t, "the game's file", !hud_shows(t) && is_covered(t, WIDTH - 10, HEIGHT - 10));
    /* Only frames that meet the cap are green and a third of the graph's height. */
    RECT third = { WIDTH - 200, HEIGHT - 19, WIDTH, HEIGHT - 18 };
    EXPECT_SEEN(t, "green at the cap", count_pixels(read_screen(t, third), 0x40e040, 0) > 10);

    write_text(t, "octavo.ini", "hud_position = botom\nwindow = borderless\nrender_scale = 1.5\n");
    EXPECT_SOON(t, "the desktop's mode", desktop_size().cx > WIDTH);
    EXPECT_CONTAINS(t, "", read_log(t), "line 1: hud_position cannot be \"botom\"");
    await_window(t, t->window); /* or Wine takes the keys from X again, which has none down */
    EXPECT_EQ(t, "", take_screenshot(t).width, WIDTH * 3 / 2);
    REQUIRE(t, DeleteFileA("octavo.ini"));
    EXPECT_SOON(t, "back in fullscreen", desktop_size().cx == WIDTH);
    EXPECT_SEEN(t, "with the player's defaults", hud_shows(t));
    EXPECT_STATUS(t, "", D3D_OK);
}

static void save_the_hud_toggled(struct fixture *t)
{
    static const BYTE keys[] = { VK_TAB, VK_TAB, VK_RIGHT, 'S', VK_ESCAPE };
    tap_with_ctrl_shift(t, 'O');
    for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
        tap(t, keys[i]);
}

TEST(saving, PLAYING | TAG_SLOW)
{
    static const char saved[] = "; mine\r\nHUD : on  # for now\r\nmsaa=2";
    use_own_app_data(t);
    write_text(t, "octavo.ini", "; mine\r\nHUD : no  # for now\r\nmsaa=2");
    start_game(t, "", false);
    save_the_hud_toggled(t);
    EXPECT_STR(t, "", read_file(t, "octavo.ini", NULL), saved);

    REQUIRE(t, SetFileAttributesA("octavo.ini", FILE_ATTRIBUTE_READONLY));
    start_game(t, "", false);
    save_the_hud_toggled(t);
    EXPECT_STR(t, "read-only", read_file(t, "octavo.ini", NULL), saved);
    EXPECT_CONTAINS(t, "", read_log(t), "Saved in application data");

    /* A second copy of the DLL remembers nothing, like the next run. It works under any name. */
    close_device(t);
    IDirect3D8_Release(t->d3d);
    REQUIRE(t, CopyFileA("d3d8.dll", "d3d8Hooked.dll", FALSE));
    IDirect3D8 *(WINAPI * create)(UINT) =
        (void *)GetProcAddress(LoadLibraryA("d3d8Hooked.dll"), MAKEINTRESOURCEA(5));
    t->d3d = create(D3D_SDK_VERSION);
    use_device(t, default_parameters(t));
    tap_with_ctrl_shift(t, 'O');
    EXPECT_SEEN(t, "the menu, under another name", menu_shows(t));
    EXPECT(t, "the next run", !hud_shows(t));
    SetFileAttributesA("octavo.ini", FILE_ATTRIBUTE_NORMAL);
}
