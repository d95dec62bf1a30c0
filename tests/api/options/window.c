/* Options for where the picture goes, and the pointer with it. */
#include "options.h"

#include <string.h>

enum { WIDTH = 640, HEIGHT = 480, FORCING = TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO };

static void move_real_pointer(int x, int y)
{
    UNPATCHED(SetCursorPos)(x, y);
    pump_messages(100);
}

static POINT real_pointer(void)
{
    POINT position;
    UNPATCHED(GetCursorPos)(&position);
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

static void set_cursor_image(struct fixture *t)
{
    IDirect3DSurface8 *image;
    DEVICE(t, CreateImageSurface, 32, 32, D3DFMT_A8R8G8B8, &image);
    DEVICE(t, SetCursorProperties, 0, 0, own(t, image));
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
    start_fullscreen_game(t, "window=borderless;confine_pointer=off");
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
    set_cursor_image(t);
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
    UNPATCHED(SetWindowPos)
    (t->window, NULL, 0, 0, frame.right - frame.left, frame.bottom - frame.top, 0);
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

/* ---- Games that place their own window ---- */

static void expect_quarters_at(struct fixture *t, const char *row, RECT area)
{
    pump_messages(150);
    clear_quarters(t);
    present(t);
    expect_quarters_shown(t, row, NULL, area);
}

TEST(a_forced_window_holds, FORCING)
{
    static const char *const options[] = { "window=borderless", "render_scale=2",
                                           "window=windowed" };
    for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
        bool framed = i == 2;
        start_fullscreen_game(t, options[i]);
        RECT area = centered(framed ? 1 : fitting_factor());
        SetWindowLongA(t->window, GWL_STYLE, (framed ? WS_POPUP : WS_CAPTION) | WS_VISIBLE);
        SetWindowPos(t->window, HWND_TOPMOST, 0, 0, WIDTH, HEIGHT, SWP_FRAMECHANGED);
        expect_quarters_at(t, ROW("%s, SetWindowPos", options[i]), area);
        MoveWindow(t->window, 10, 20, 300, 200, TRUE);
        ShowWindow(t->window, SW_MAXIMIZE);
        SetMenu(t->window, CreateMenu());
        UNPATCHED(SetWindowPos)(t->window, NULL, 0, 0, WIDTH, HEIGHT, SWP_NOZORDER);
        expect_quarters_at(t, ROW("%s, by other ways", options[i]), area);
        EXPECT_EQ(t, options[i], !!(GetWindowLongA(t->window, GWL_STYLE) & WS_CAPTION), framed);
        EXPECT_EQ(t, options[i], !!(GetWindowLongA(t->window, GWL_EXSTYLE) & WS_EX_TOPMOST),
                  i == 1);
        EXPECT_PTR(t, "the keyboard", GetFocus(), t->window);
        close_device(t);
        EXPECT_EQ(t, "its own style comes back",
                  !!(GetWindowLongA(t->window, GWL_STYLE) & WS_CAPTION), !framed);
        DestroyMenu(GetMenu(t->window));
        SetMenu(t->window, NULL);
        SetWindowLongA(t->window, GWL_STYLE, WS_POPUP | WS_VISIBLE);
    }
}

/* As GameMaker does it: one corner of a larger buffer, to a window of that corner's size. */
TEST(borderless_shows_the_source_rectangle, FORCING)
{
    const RECT corner = { 0, 0, WIDTH, HEIGHT };
    t->window = make_window(t, WS_OVERLAPPEDWINDOW | WS_VISIBLE, NULL, 40, 40, WIDTH, HEIGHT);
    spy_on(t->window, NULL);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.BackBufferWidth = parameters.BackBufferHeight = 1024;
    parameters.SwapEffect = D3DSWAPEFFECT_COPY;
    use_options(t, "window=borderless");
    use_device(t, parameters);
    const D3DVIEWPORT8 viewport = { 0, 0, WIDTH, HEIGHT, 0, 1 };
    DEVICE(t, SetViewport, &viewport);

    double factor = fitting_factor();
    RECT area = centered(factor);
    for (int whole = 0; whole <= 1; whole++) {
        const char *row = whole ? "to the whole window" : "to a rectangle";
        clear_quarters(t);
        DEVICE(t, Present, &corner, whole ? NULL : &corner, NULL, NULL);
        expect_quarters_shown(t, row, NULL, area);
        move_real_pointer(area.left + (int)((100.5 + whole) * factor),
                          area.top + (int)(400.5 * factor));
        EXPECT_EQ(t, row, spy.lparam[WM_MOUSEMOVE], MAKELPARAM(100 + whole, 400));
    }
}

/* ---- The pointer ---- */

/* What Microsoft's sample framework does at each WM_MOUSEMOVE, and what other games do. */
TEST(the_pointer_stays_where_the_game_finds_it, FORCING)
{
    start_fullscreen_game(t, "window=windowed");
    set_cursor_image(t);
    RECT area = centered(1);
    move_real_pointer(area.left + 300, area.top + 200);
    for (int to_client = 0; to_client <= 1; to_client++) {
        POINT position;
        GetCursorPos(&position);
        if (to_client)
            ScreenToClient(t->window, &position);
        IDirect3DDevice8_SetCursorPosition(t->device, position.x, position.y, 0);
        expect_point(t, ROW("%d", to_client), real_pointer(), area.left + 300, area.top + 200);
    }
    IDirect3DDevice8_SetCursorPosition(t->device, 7, 8, 0);
    expect_point(t, "a real move", real_pointer(), area.left + 7, area.top + 8);
}

static bool is_confined_to(RECT area)
{
    RECT clip;
    return GetClipCursor(&clip) && EqualRect(&clip, &area);
}

TEST(confine_pointer, FORCING)
{
    static const struct {
        const char *options;
        bool framed, confined;
    } rows[] = {
        { "window=borderless", false, true },
        { "window=borderless;confine_pointer=off", false, false },
        { "window=windowed", true, false },
        { "window=windowed;confine_pointer=on", true, true },
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        const char *row = rows[i].options;
        start_fullscreen_game(t, row);
        RECT area = centered(rows[i].framed ? 1 : fitting_factor());
        EXPECT_EQ(t, row, is_confined_to(area), rows[i].confined);
        switch_away();
        present(t);
        EXPECT(t, ROW("%s, in the background", row), !is_confined_to(area));
        switch_back(t->window);
        present(t);
        EXPECT_EQ(t, ROW("%s, back again", row), is_confined_to(area), rows[i].confined);
        close_device(t);
        EXPECT(t, ROW("%s, afterwards", row), !is_confined_to(area));
    }
}

/* ---- Other modules ---- */

TEST(the_device_of_a_mod_leaves_the_screen_alone, FORCING)
{
    start_fullscreen_game(t, "window=borderless");
    double factor = fitting_factor();
    RECT area = centered(factor);
    HWND hidden = make_window(t, WS_OVERLAPPEDWINDOW, NULL, 40, 40, 100, 100);
    for (int own_window = 0; own_window <= 1; own_window++) {
        const char *row = own_window ? "on a window of its own" : "on the game's window";
        D3DPRESENT_PARAMETERS parameters = default_parameters(t);
        parameters.hDeviceWindow = own_window ? hidden : t->window;
        IDirect3DDevice8 *dummy;
        REQUIRE_OK(t, try_create(t->d3d, D3DCREATE_SOFTWARE_VERTEXPROCESSING, parameters, &dummy));
        EXPECT(t, row, !IsWindowVisible(hidden));
        IDirect3DDevice8_Release(dummy);

        POINT position;
        expect_quarters_at(t, row, area);
        move_real_pointer(area.left + (int)(100.5 * factor), area.top + (int)(400.5 * factor));
        GetCursorPos(&position);
        expect_point(t, row, position, 100, 400);
    }
}

static BOOL(WINAPI *hooked_original)(POINT *);

static BOOL WINAPI hook_of_a_mod(POINT *position)
{
    return hooked_original(position);
}

TEST(a_mod_that_hooks_our_patch_outlasts_us, FORCING | TAG_ALONE)
{
#ifdef _WIN64
    extern void *slot __asm__("__imp_GetCursorPos");
#else
    extern void *slot __asm__("__imp__GetCursorPos@4");
#endif
    DWORD protection;
    start_fullscreen_game(t, "window=borderless");
    REQUIRE(t, VirtualProtect(&slot, sizeof slot, PAGE_EXECUTE_READWRITE, &protection));
    hooked_original = InterlockedExchangePointer(&slot, (void *)hook_of_a_mod);
    release_direct3d(t);
    FreeLibrary(GetModuleHandleA("d3d8.dll"));

    POINT position;
    move_real_pointer(30, 40);
    EXPECT_PTR(t, "its hook stays", slot, hook_of_a_mod);
    hook_of_a_mod(&position);
    expect_point(t, "and still works", position, 30, 40);
}

/* ---- Scaled desktops ---- */

static unsigned awareness_calls;

static BOOL WINAPI count_awareness_call(HANDLE context)
{
    (void)context;
    return ++awareness_calls;
}

static FARPROC WINAPI find_with_awareness_counted(HMODULE module, const char *name)
{
    bool counted = !IS_INTRESOURCE(name) && !strcmp(name, "SetProcessDpiAwarenessContext");
    return counted ? (FARPROC)(void *)count_awareness_call : GetProcAddress(module, name);
}

/* Wine 8 scales no window, so this can only see that the process asks. */
TEST(dpi_aware, FORCING | TAG_ALONE)
{
    static const struct {
        const char *options;
        bool at_once, in_fullscreen;
    } rows[] = {
        { "", false, true },
        { "dpi_aware=on", true, true },
        { "window=borderless", true, true },
        { "window=borderless;dpi_aware=off", false, false },
    };
    replace_import(t, "kernel32.dll", "GetProcAddress", find_with_awareness_counted);
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        awareness_calls = 0;
        use_options(t, rows[i].options);
        EXPECT_EQ(t, rows[i].options, awareness_calls > 0, rows[i].at_once);
        D3DPRESENT_PARAMETERS parameters =
            fullscreen_parameters(t, desktop_size().cx, desktop_size().cy);
        replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters);
        EXPECT_EQ(t, rows[i].options, awareness_calls > 0, rows[i].in_fullscreen);
    }
}
