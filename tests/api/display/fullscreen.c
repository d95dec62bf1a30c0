/* Display modes, and what a fullscreen device does to windows. */
#include "desktop.h"

static void expect_mode(struct fixture *t, const char *row, UINT width, UINT height,
                        D3DFORMAT format)
{
    D3DDISPLAYMODE of_device, of_adapter;
    DEVICE(t, GetDisplayMode, &of_device);
    REQUIRE_OK(t, IDirect3D8_GetAdapterDisplayMode(t->d3d, 0, &of_adapter));
    EXPECT_BYTES(t, row, &of_adapter, &of_device, sizeof of_device);
    EXPECT(t, row, of_device.Width == width && of_device.Height == height);
    EXPECT_EQ(t, row, of_device.Format, format);
    EXPECT_DESKTOP(t, row, width, height);
}

static void expect_screen_covered(struct fixture *t, const char *row)
{
    await_window(t, t->window);
    clear_quarters(t);
    present(t);
    expect_quarters_shown(t, row, NULL, (RECT){ 0, 0, desktop_size().cx, desktop_size().cy });
}

TEST(modes_are_set_and_restored, TAG_WINDOW | TAG_X32)
{
    SIZE desktop = desktop_size();
    go_fullscreen(t, 800, 600);
    expect_mode(t, "created", 800, 600, D3DFMT_X8R8G8B8);
    expect_screen_covered(t, "created");

    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    parameters.BackBufferFormat = D3DFMT_R5G6B5;
    REQUIRE_OK(t, try_reset(t, parameters));
    expect_mode(t, "16 bits", 640, 480, D3DFMT_R5G6B5);
    expect_screen_covered(t, "16 bits");

    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    expect_mode(t, "windowed", desktop.cx, desktop.cy, D3DFMT_X8R8G8B8);

    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 1024, 768)));
    expect_screen_covered(t, "once more");
    close_device(t);
    EXPECT_DESKTOP(t, "released", desktop.cx, desktop.cy);

    go_fullscreen(t, 640, 480);
    expect_screen_covered(t, "a new device on the same window");
}

TEST(frame_goes_and_comes_back, TAG_WINDOW | TAG_NO_DEVICE)
{
    t->window = make_window(t, WS_OVERLAPPEDWINDOW, NULL, 50, 50, 200, 100);
    HMENU menu = CreateMenu();
    AppendMenuA(menu, MF_STRING, 1, "File");
    SetMenu(t->window, menu);
    LONG style = GetWindowLongA(t->window, GWL_STYLE);
    go_fullscreen(t, 640, 480);
    EXPECT(t, "shown", IsWindowVisible(t->window));
    EXPECT(t, "on top", GetWindowLongA(t->window, GWL_EXSTYLE) & WS_EX_TOPMOST);
    EXPECT_PTR(t, "in front", GetForegroundWindow(), t->window);
    expect_screen_covered(t, "no frame or menu shows");

    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    EXPECT_EQ(t, "restored", GetWindowLongA(t->window, GWL_STYLE), style | WS_VISIBLE);
    EXPECT_PTR(t, "restored", GetMenu(t->window), menu);

    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 640, 480)));
    SetWindowLongA(t->window, GWL_STYLE, (LONG)(WS_POPUP | WS_VISIBLE));
    close_device(t);
    EXPECT_EQ(t, "the game's own change stays",
              (DWORD)GetWindowLongA(t->window, GWL_STYLE) & (WS_POPUP | WS_CAPTION), WS_POPUP);
}

TEST(child_as_device_window, TAG_WINDOW | TAG_OCTAVO)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    parameters.hDeviceWindow = make_window(t, WS_CHILD | WS_VISIBLE, t->window, 5, 5, 20, 20);
    use_device(t, parameters);
    expect_screen_covered(t, "");
}

TEST(focus_window_is_activated_though_the_device_window_is, TAG_WINDOW)
{
    HWND focus = make_window(t, WS_POPUP | WS_VISIBLE, NULL, 0, 0, 100, 100);
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    close_device(t);
    pump_messages(300); /* the window manager gives a new window the focus */
    switch_back(t->window);
    EXPECT_PTR(t, "before", GetForegroundWindow(), t->window);

    spy_on(focus, NULL);
    REQUIRE_OK(t, IDirect3D8_CreateDevice(t->d3d, 0, D3DDEVTYPE_HAL, focus,
                                          D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters,
                                          &t->device));
    EXPECT(t, "it hears", spy.count[WM_ACTIVATE] > 0 && spy.count[WM_SETFOCUS] > 0);
}

TEST(dialog_stays_visible, TAG_WINDOW)
{
    go_fullscreen(t, 640, 480);
    show_color(t, RED);
    HWND dialog = make_window(t, WS_POPUP | WS_VISIBLE, t->window, 100, 100, 50, 50);
    pump_messages(150);
    HDC dc = GetDC(dialog);
    PatBlt(dc, 0, 0, 50, 50, WHITENESS);
    ReleaseDC(dialog, dc);
    show_color(t, GREEN);
    EXPECT_SHOWN(t, "the game", NULL, 10, 10, GREEN);
    EXPECT_SHOWN(t, "the dialog", dialog, 25, 25, WHITE);
}

TEST(our_messages_are_filtered, TAG_WINDOW)
{
    spy_on(t->window, NULL);
    LONG_PTR procedure = GetWindowLongPtrA(t->window, GWLP_WNDPROC);
    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 640, 480)));
    EXPECT(t, "a change of mode is news", spy.count[WM_DISPLAYCHANGE] > 0);
    EXPECT(t, "the window stays ANSI", !IsWindowUnicode(t->window));
    SendMessageA(t->window, WM_CHAR, 0xe9, 77);
    EXPECT_EQ(t, "others pass", spy.lparam[WM_CHAR], 77);
    close_device(t);
    EXPECT_EQ(t, "", spy.count[WM_SIZE] + spy.count[WM_WINDOWPOSCHANGED], 0);
    EXPECT_EQ(t, "the procedure is back", GetWindowLongPtrA(t->window, GWLP_WNDPROC), procedure);
}

static WNDPROC subclassed;

static LRESULT CALLBACK subclass(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    return CallWindowProcA(subclassed, window, message, wparam, lparam);
}

TEST(game_subclasses_after_us, TAG_WINDOW | TAG_OCTAVO)
{
    spy_on(t->window, NULL);
    go_fullscreen(t, 640, 480);
    subclassed = (WNDPROC)SetWindowLongPtrA(t->window, GWLP_WNDPROC, (LONG_PTR)subclass);
    close_device(t);
    EXPECT_PTR(t, "left in place", GetWindowLongPtrA(t->window, GWLP_WNDPROC), subclass);
    SendMessageA(t->window, WM_CHAR, 'a', 1);
    EXPECT_EQ(t, "the chain is whole", spy.count[WM_CHAR], 1);

    go_fullscreen(t, 640, 480);
    SendMessageA(t->window, WM_CHAR, 'a', 1);
    EXPECT_EQ(t, "and has no loop", spy.count[WM_CHAR], 2);
    switch_away();
    EXPECT_STATUS(t, "the next device listens through it", D3DERR_DEVICELOST);
}

TEST(window_destroyed_first, TAG_WINDOW)
{
    SIZE desktop = desktop_size();
    go_fullscreen(t, 640, 480);
    show_color(t, RED);
    DestroyWindow(t->window);
    EXPECT(t, "", FAILED(try_present(t)));
    close_device(t);
    EXPECT_DESKTOP(t, "", desktop.cx, desktop.cy);
}

TEST(exclusive_mode, TAG_WINDOW | TAG_OCTAVO)
{
    const DWORD behavior = D3DCREATE_HARDWARE_VERTEXPROCESSING;
    IDirect3D8 *d3d = own(t, create_d3d());
    IDirect3DDevice8 *rival, *refused, *late;
    D3DPRESENT_PARAMETERS windowed = default_parameters(t);
    REQUIRE_OK(t, try_create(d3d, behavior, windowed, &rival));
    own(t, rival);

    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 640, 480)));
    EXPECT_HR(t, "the other is lost", IDirect3DDevice8_TestCooperativeLevel(rival),
              D3DERR_DEVICELOST);
    EXPECT_HR(t, "and stays so", IDirect3DDevice8_Reset(rival, &windowed), D3DERR_DEVICELOST);
    EXPECT_HR(t, "a second in fullscreen",
              try_create(d3d, behavior, fullscreen_parameters(t, 800, 600), &refused),
              D3DERR_DEVICELOST);
    REQUIRE_OK(t, try_create(d3d, behavior, windowed, &late));
    own(t, late);
    EXPECT_HR(t, "one made meanwhile", IDirect3DDevice8_TestCooperativeLevel(late),
              D3DERR_DEVICELOST);
    EXPECT_STATUS(t, "the holder", D3D_OK);
    EXPECT_DESKTOP(t, "the holder", 640, 480);

    REQUIRE_OK(t, try_reset(t, windowed));
    EXPECT_HR(t, "afterwards", IDirect3DDevice8_TestCooperativeLevel(rival), D3DERR_DEVICENOTRESET);
    EXPECT_OK(t, IDirect3DDevice8_Reset(rival, &windowed));
}
