/* Options for where the picture goes, and the pointer with it. */
#include "options.h"

enum { WIDTH = 640, HEIGHT = 480, FORCING = TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO };

/* The test's own imports are redirected like a game's, so the truth takes a detour. */
static void *unpatched(const char *name)
{
    return (void *)GetProcAddress(GetModuleHandleA("user32"), name);
}

static void move_real_pointer(int x, int y)
{
    ((BOOL(WINAPI *)(int, int))unpatched("SetCursorPos"))(x, y);
    pump_messages(100);
}

static POINT real_pointer(void)
{
    POINT position;
    ((BOOL(WINAPI *)(POINT *))unpatched("GetCursorPos"))(&position);
    return position;
}

static void expect_point(struct fixture *t, const char *row, POINT actual, LONG x, LONG y)
{
    EXPECT_EQ(t, row, actual.x, x);
    EXPECT_EQ(t, row, actual.y, y);
}

/* The picture at `factor` times its size, in the middle of the desktop. */
static RECT centered(double factor)
{
    SIZE desktop = desktop_size();
    LONG width = (LONG)(WIDTH * factor), height = (LONG)(HEIGHT * factor);
    LONG left = (desktop.cx - width) / 2, top = (desktop.cy - height) / 2;
    return (RECT){ left, top, left + width, top + height };
}

static double fitting_factor(void)
{
    SIZE desktop = desktop_size();
    return min((double)desktop.cx / WIDTH, (double)desktop.cy / HEIGHT);
}

static void start_fullscreen_game(struct fixture *t, const char *options)
{
    SIZE desktop = desktop_size();
    use_options(t, options);
    go_fullscreen(t, WIDTH, HEIGHT);
    clear_quarters(t);
    present(t);

    D3DDISPLAYMODE mode;
    DEVICE(t, GetDisplayMode, &mode);
    EXPECT(t, "the game sees its mode", mode.Width == WIDTH && mode.Height == HEIGHT);
    EXPECT_DESKTOP(t, "the desktop keeps its own", desktop.cx, desktop.cy);
}

static void expect_gamma_works(struct fixture *t)
{
    D3DGAMMARAMP ramp = { 0 };
    ramp.blue[0] = 0xffff;
    IDirect3DDevice8_SetGammaRamp(t->device, 0, &ramp);
    show_color(t, RED);
    EXPECT_SHOWN(t, "gamma", NULL, desktop_size().cx / 2, desktop_size().cy / 2, BLUE);
}

TEST(windowed, FORCING | TAG_X32)
{
    spy_on(t->window, NULL);
    start_fullscreen_game(t, "window=windowed");
    RECT area = centered(1);
    EXPECT(t, "it has a title bar", GetWindowLongA(t->window, GWL_STYLE) & WS_CAPTION);
    expect_quarters_shown(t, "", NULL, area);

    move_real_pointer(area.left + 100, area.top + 50);
    EXPECT_EQ(t, "the pointer", spy.lparam[WM_MOUSEMOVE], MAKELPARAM(100, 50));
    switch_away();
    EXPECT_STATUS(t, "in the background", D3D_OK);
    EXPECT(t, "in the background", !IsIconic(t->window));
    expect_gamma_works(t);
    close_device(t);
    EXPECT(t, "the style is back", !(GetWindowLongA(t->window, GWL_STYLE) & WS_CAPTION));
}

TEST(borderless, FORCING | TAG_X32)
{
    spy_on(t->window, NULL);
    start_fullscreen_game(t, "window=borderless");
    double factor = fitting_factor();
    RECT area = centered(factor);
    expect_quarters_shown(t, "", NULL, area);
    EXPECT_SHOWN(t, "a bar", NULL, 0, 0, area.left || area.top ? 0 : RED);

    POINT position;
    move_real_pointer(area.left + (int)(100.5 * factor), area.top + (int)(400.5 * factor));
    EXPECT_EQ(t, "messages", spy.lparam[WM_MOUSEMOVE], MAKELPARAM(100, 400));
    GetCursorPos(&position);
    expect_point(t, "GetCursorPos", position, 100, 400);
    SetCursorPos(600, 10);
    expect_point(t, "SetCursorPos", real_pointer(), area.left + (int)(600.5 * factor),
                 area.top + (int)(10.5 * factor));
    IDirect3DDevice8_SetCursorPosition(t->device, 7, 8, 0);
    GetCursorPos(&position);
    expect_point(t, "SetCursorPosition", position, 7, 8);

    SetCursorPos(WIDTH + 50, HEIGHT + 50);
    GetCursorPos(&position);
    expect_point(t, "a game that goes by the desktop", position, WIDTH + 50, HEIGHT + 50);

    RECT clip = { 0, 0, WIDTH, HEIGHT };
    ClipCursor(&clip);
    GetClipCursor(&clip);
    ClipCursor(NULL);
    expect_point(t, "ClipCursor", (POINT){ clip.left, clip.top }, area.left, area.top);
    expect_point(t, "ClipCursor", (POINT){ clip.right, clip.bottom }, area.right, area.bottom);

    expect_gamma_works(t);
    close_device(t);
    SetCursorPos(30, 40);
    expect_point(t, "afterwards", real_pointer(), 30, 40);
}

TEST(borderless_for_a_windowed_game, FORCING)
{
    t->window = make_window(t, WS_OVERLAPPEDWINDOW | WS_VISIBLE, NULL, 40, 40, WIDTH, HEIGHT);
    pump_messages(150);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.BackBufferWidth = parameters.BackBufferHeight = 0;
    use_options(t, "window=borderless");
    use_device(t, parameters);
    REQUIRE_OK(t, try_reset(t, parameters));
    await_window(t, t->window);
    EXPECT_EQ(t, "the game keeps its size", read_target(t).width, WIDTH);
    clear_quarters(t);
    present(t);
    expect_quarters_shown(t, "", NULL, centered(fitting_factor()));

    RECT client;
    close_device(t);
    GetClientRect(t->window, &client);
    EXPECT(t, "and gets its window back", client.right == WIDTH && client.bottom == HEIGHT);
}

TEST(virtual_screen, FORCING)
{
    RECT area = centered(1), window, client;
    for (int on = 0; on <= 1; on++) {
        const char *row = on ? "with" : "without";
        start_fullscreen_game(t, on ? "window=windowed;virtual_screen=on" : "window=windowed");
        move_real_pointer(area.left + 100, area.top + 50);
        POINT position;
        GetCursorPos(&position);
        expect_point(t, row, position, (on ? 0 : area.left) + 100, (on ? 0 : area.top) + 50);
        ScreenToClient(t->window, &position);
        expect_point(t, row, position, 100, 50);
        GetWindowRect(t->window, &window);
        GetClientRect(t->window, &client);
        EXPECT_EQ(t, row, EqualRect(&window, &client), on);
        EXPECT_EQ(t, row, GetSystemMetrics(SM_CXSCREEN), on ? WIDTH : desktop_size().cx);
    }
}

TEST(scaling, FORCING)
{
    SIZE desktop = desktop_size();
    start_fullscreen_game(t, "window=borderless;scaling=stretch");
    expect_quarters_shown(t, "stretch", NULL, (RECT){ 0, 0, desktop.cx, desktop.cy });

    start_fullscreen_game(t, "window=windowed;scaling=integer");
    RECT frame = { 0, 0, WIDTH + 100, HEIGHT + 80 };
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    SetWindowPos(t->window, NULL, 0, 0, frame.right - frame.left, frame.bottom - frame.top, 0);
    pump_messages(150);
    clear_quarters(t);
    present(t);
    expect_quarters_shown(t, "integer", t->window, (RECT){ 50, 40, 50 + WIDTH, 40 + HEIGHT });
    EXPECT_SHOWN(t, "integer", t->window, 49, 40, 0);
    EXPECT_SHOWN(t, "integer", t->window, 50, 39, 0);
}

TEST(render_scale_desktop, FORCING)
{
    start_fullscreen_game(t, "render_scale=desktop;scaling_filter=smooth");
    RECT area = centered(fitting_factor());
    expect_quarters_shown(t, "", NULL, area);
    int middle = (area.left + area.right) / 2;
    EXPECT_SHOWN(t, "an edge is not blurred", NULL, middle - 1, area.top, RED);
    EXPECT_SHOWN(t, "an edge is not blurred", NULL, middle, area.top, GREEN);
    switch_away();
    EXPECT_STATUS(t, "it is still fullscreen", D3DERR_DEVICELOST);
}
