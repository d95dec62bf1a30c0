/* The focus, lost at the worst moments. */
#include "desktop.h"

enum { WIDTH = 640, HEIGHT = 480 };

static void leave_at_mode_change(UINT message, WPARAM wparam)
{
    (void)wparam;
    if (message == WM_DISPLAYCHANGE && spy.count[message] == 1)
        SetForegroundWindow(GetDesktopWindow());
}

TEST(lost_during_a_reset, TAG_WINDOW | TAG_OCTAVO)
{
    SIZE desktop = desktop_size();
    await_window(t, t->window);
    spy_on(t->window, leave_at_mode_change);
    try_reset(t, fullscreen_parameters(t, WIDTH, HEIGHT));
    REQUIRE(t, spy.count[WM_DISPLAYCHANGE]);
    EXPECT(t, "the Reset has not taken it back", GetForegroundWindow() != t->window);
    for (DWORD start = GetTickCount(); !IsIconic(t->window) && GetTickCount() - start < 5000;)
        pump_messages(20);
    /* Under Wine 10 the window manager hands the focus to a window that has become fullscreen. */
    if (GetForegroundWindow() == t->window && !IsIconic(t->window)) {
        EXPECT_STATUS(t, "it is in front again", D3D_OK);
        EXPECT_DESKTOP(t, "it is in front again", WIDTH, HEIGHT);
        return;
    }
    EXPECT(t, "it has made way", IsIconic(t->window));
    EXPECT_STATUS(t, "", D3DERR_DEVICELOST);
    EXPECT_DESKTOP(t, "", desktop.cx, desktop.cy);
    EXPECT(t, "the game has heard", spy.count[WM_ACTIVATEAPP] > 0);

    switch_back(t->window);
    EXPECT_OK(t, try_reset(t, fullscreen_parameters(t, WIDTH, HEIGHT)));
    EXPECT_DESKTOP(t, "back again", WIDTH, HEIGHT);
}

TEST(alt_does_not_stay_down, TAG_WINDOW | TAG_OCTAVO, .config = "window=game|window=borderless")
{
    go_fullscreen(t, WIDTH, HEIGHT);
    BYTE keys[256] = { [VK_MENU] = 0x80, [VK_LMENU] = 0x80 };
    REQUIRE(t, SetKeyboardState(keys) && GetKeyState(VK_MENU) < 0);
    switch_away();
    switch_back(t->window);
    EXPECT(t, "", GetKeyState(VK_MENU) >= 0 && GetKeyState(VK_LMENU) >= 0);
}

/* ---- Two threads ---- */

static DWORD WINAPI expect_to_be_kept_waiting(void *parameter)
{
    struct fixture *t = parameter;
    EXPECT_STATUS(t, "", D3DERR_DEVICELOST);
    return 0;
}

static BOOL WINAPI ask_before_minimising(HWND window, int command)
{
    if (command == SW_MINIMIZE) {
        HANDLE thread = CreateThread(NULL, 0, expect_to_be_kept_waiting, test_fixture, 0, NULL);
        WaitForSingleObject(own_handle(test_fixture, thread), INFINITE);
    }
    return ShowWindow(window, command);
}

TEST(no_reset_is_asked_for_on_the_way_out, TAG_WINDOW | TAG_ALONE | TAG_OCTAVO)
{
    replace_import(t, "user32.dll", "ShowWindow", (void *)ask_before_minimising);
    go_fullscreen(t, WIDTH, HEIGHT);
    switch_away();
    switch_back(t->window);
}

struct render_thread {
    struct fixture *t;
    uint64_t random;
    atomic_bool resets_at_will, stops, releases;
    atomic_uint rounds;
};

static DWORD WINAPI render(void *argument)
{
    struct render_thread *self = argument;
    struct fixture *t = self->t;
    while (!self->stops) {
        self->rounds++;
        Sleep(1);
        self->random = self->random * 6364136223846793005U + 1;
        HRESULT state = IDirect3DDevice8_TestCooperativeLevel(t->device);
        bool at_will = self->resets_at_will && self->random >> 60 == 0;
        bool larger = at_will && self->random >> 59 & 1;
        if (state == D3DERR_DEVICENOTRESET || at_will)
            try_reset(t, fullscreen_parameters(t, larger ? 800 : WIDTH, larger ? 600 : HEIGHT));
        else if (state == D3D_OK)
            try_present(t);
    }
    if (self->releases)
        IDirect3DDevice8_Release(t->device);
    return 0;
}

static void switch_at_random(struct fixture *t)
{
    for (int step = 0; step < 6; step++) {
        if (random_below(t, 2)) {
            SetForegroundWindow(GetDesktopWindow());
        } else {
            ShowWindow(t->window, SW_RESTORE);
            SetForegroundWindow(t->window);
        }
        pump_messages(random_below(t, 60));
    }
}

/* The window manager has its own ideas of the focus, so this goes by where that ends up. */
static bool desktop_agrees(struct fixture *t, SIZE desktop)
{
    HRESULT state = IDirect3DDevice8_TestCooperativeLevel(t->device);
    if (GetForegroundWindow() == t->window && !IsIconic(t->window))
        return state == D3D_OK && desktop_size().cx < desktop.cx;
    return state == D3DERR_DEVICELOST && desktop_size().cx == desktop.cx;
}

TEST(interleaved_with_a_render_thread, TAG_WINDOW | TAG_NO_DEVICE | TAG_SLOW | TAG_OCTAVO,
     .acting = "resized")
{
    SIZE desktop = desktop_size();
    for (int round = 0; round < 4; round++) {
        const char *row = ROW("round %d", round);
        D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, WIDTH, HEIGHT);
        switch_back(t->window);
        replace_device(
            t, D3DCREATE_HARDWARE_VERTEXPROCESSING | (round & 1 ? D3DCREATE_MULTITHREADED : 0),
            &parameters);
        struct render_thread thread = { t, random_u32(t), .resets_at_will = true,
                                        .releases = round >= 2 };
        HANDLE handle = own_handle(t, CreateThread(NULL, 0, render, &thread, 0, NULL));
        switch_at_random(t);
        thread.resets_at_will = false;
        for (unsigned begun = thread.rounds; thread.rounds < begun + 2;)
            pump_messages(10);
        bool agrees = false;
        for (int wait = 0; wait < 200 && !agrees; wait++) {
            pump_messages(50);
            agrees = desktop_agrees(t, desktop);
        }
        EXPECT(t, row, agrees);

        thread.stops = true;
        switch_at_random(t);
        while (WaitForSingleObject(handle, 0) == WAIT_TIMEOUT)
            pump_messages(10);
        if (thread.releases)
            t->device = NULL;
        close_device(t);
        EXPECT_DESKTOP(t, row, desktop.cx, desktop.cy);
    }
}

/* As Wine may do by itself, when changes of mode follow each other quickly. */
TEST(the_desktop_mode_is_forgotten, TAG_WINDOW | TAG_OCTAVO)
{
    SIZE desktop = desktop_size();
    go_fullscreen(t, WIDTH, HEIGHT);
    DEVMODEA mode = { .dmSize = sizeof mode };
    REQUIRE(t, EnumDisplaySettingsA(NULL, ENUM_CURRENT_SETTINGS, &mode));
    REQUIRE(t, !ChangeDisplaySettingsA(&mode, CDS_UPDATEREGISTRY | CDS_NORESET));
    close_device(t);
    EXPECT_DESKTOP(t, "", desktop.cx, desktop.cy);
}
