/* A desktop of two monitors, side by side. */
#include "desktop.h"

#define MONITORS_TEST(name) TEST(name, TAG_TWO_MONITORS | TAG_WINDOW | TAG_OCTAVO)

static MONITORINFOEXA monitor_of(struct fixture *t, UINT adapter)
{
    MONITORINFOEXA info = { .cbSize = sizeof info };
    REQUIRE(t, GetMonitorInfoA(IDirect3D8_GetAdapterMonitor(t->d3d, adapter), (void *)&info));
    return info;
}

static SIZE size_of(struct fixture *t, UINT adapter)
{
    RECT area = monitor_of(t, adapter).rcMonitor;
    return (SIZE){ area.right - area.left, area.bottom - area.top };
}

static void expect_size(struct fixture *t, const char *row, UINT adapter, SIZE size)
{
    D3DDISPLAYMODE mode;
    REQUIRE_OK(t, IDirect3D8_GetAdapterDisplayMode(t->d3d, adapter, &mode));
    EXPECT(t, row, (LONG)mode.Width == size.cx && (LONG)mode.Height == size.cy);
    EXPECT_SIZE(t, row, size_of(t, adapter), size.cx, size.cy);
}

static HRESULT create_on(struct fixture *t, UINT adapter, HWND focus,
                         D3DPRESENT_PARAMETERS parameters, IDirect3DDevice8 **device)
{
    return IDirect3D8_CreateDevice(t->d3d, adapter, D3DDEVTYPE_HAL, focus,
                                   D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, device);
}

static D3DPRESENT_PARAMETERS fullscreen_in(struct fixture *t, HWND window, UINT width, UINT height)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, width, height);
    parameters.hDeviceWindow = window;
    return parameters;
}

static void expect_monitor_covered(struct fixture *t, const char *row, UINT adapter,
                                   IDirect3DDevice8 *device, HWND window)
{
    IDirect3DDevice8 *usual = t->device;
    t->device = device;
    await_window(t, window);
    clear_quarters(t);
    present(t);
    t->device = usual;
    expect_quarters_shown(t, row, NULL, monitor_of(t, adapter).rcMonitor);
}

MONITORS_TEST(each_is_an_adapter)
{
    REQUIRE(t, IDirect3D8_GetAdapterCount(t->d3d) == 2);
    EXPECT(t, "the primary one is first", monitor_of(t, 0).dwFlags & MONITORINFOF_PRIMARY);
    EXPECT_EQ(t, "the other", monitor_of(t, 1).rcMonitor.left, monitor_of(t, 0).rcMonitor.right);
    EXPECT(t, "they differ in size", size_of(t, 0).cx != size_of(t, 1).cx);
    for (UINT adapter = 0; adapter < 2; adapter++) {
        D3DCAPS8 caps;
        expect_size(t, ROW("adapter %u", adapter), adapter, size_of(t, adapter));
        REQUIRE_OK(t, IDirect3D8_GetDeviceCaps(t->d3d, adapter, D3DDEVTYPE_HAL, &caps));
        EXPECT_EQ(t, "caps", caps.AdapterOrdinal, adapter);
        EXPECT(t, "modes", IDirect3D8_GetAdapterModeCount(t->d3d, adapter) >= 6);
    }
    EXPECT_PTR(t, "past the end", IDirect3D8_GetAdapterMonitor(t->d3d, 2), NULL);
}

MONITORS_TEST(a_window_is_shown_on_either)
{
    LONG border = monitor_of(t, 1).rcMonitor.left;
    const LONG lefts[] = { border + 100, border - TARGET_SIZE / 2, 100 };
    for (size_t i = 0; i < ARRAY_SIZE(lefts); i++) {
        SetWindowPos(t->window, NULL, lefts[i], 50, 0, 0, SWP_NOSIZE | SWP_NOZORDER);
        await_window(t, t->window);
        clear_quarters(t);
        present(t);
        expect_quarters_shown(t, ROW("place %zu", i), NULL,
                              (RECT){ lefts[i], 50, lefts[i] + TARGET_SIZE, 50 + TARGET_SIZE });
        EXPECT_STATUS(t, ROW("place %zu", i), D3D_OK);
    }
}

MONITORS_TEST(fullscreen_takes_only_its_own)
{
    SIZE first = size_of(t, 0), second = size_of(t, 1);
    close_device(t);
    REQUIRE_OK(t, create_on(t, 1, t->window, fullscreen_parameters(t, 640, 480), &t->device));
    expect_size(t, "its own", 1, (SIZE){ 640, 480 });
    expect_size(t, "the other", 0, first);
    expect_monitor_covered(t, "", 1, t->device, t->window);

    IDirect3DSurface8 *shot;
    DEVICE(t, CreateImageSurface, 640, 480, D3DFMT_A8R8G8B8, &shot);
    DEVICE(t, GetFrontBuffer, own(t, shot));
    EXPECT_RGB(t, "the front buffer", pixel_at(read_surface(t, shot), 639, 479), YELLOW, 0);

    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    expect_size(t, "windowed again", 1, second);
}

MONITORS_TEST(the_front_buffer_is_the_adapters_monitor)
{
    RECT monitor = monitor_of(t, 1).rcMonitor;
    SIZE size = size_of(t, 1);
    close_device(t);
    SetWindowPos(t->window, NULL, monitor.left + 100, 50, 0, 0, SWP_NOSIZE | SWP_NOZORDER);
    REQUIRE_OK(t, create_on(t, 1, t->window, default_parameters(t), &t->device));
    await_window(t, t->window);
    show_color(t, GREEN);

    IDirect3DSurface8 *shot;
    DEVICE(t, CreateImageSurface, size.cx, size.cy, D3DFMT_A8R8G8B8, &shot);
    DEVICE(t, GetFrontBuffer, own(t, shot));
    struct picture picture = read_surface(t, shot);
    EXPECT_RGB(t, "", pixel_at(picture, 100, 50), GREEN, 0);
    EXPECT_EQ(t, "", count_pixels(picture, GREEN, 0), TARGET_SIZE * TARGET_SIZE);
}

MONITORS_TEST(borderless_covers_the_adapters_monitor)
{
    SIZE size = size_of(t, 1);
    use_options(t, "window=borderless;scaling=stretch");
    REQUIRE_OK(t, create_on(t, 1, t->window, fullscreen_parameters(t, 640, 480), &t->device));
    EXPECT_SIZE(t, "its mode stays", size_of(t, 1), size.cx, size.cy);
    expect_monitor_covered(t, "", 1, t->device, t->window);
}

MONITORS_TEST(devices_with_one_focus_window_share_exclusive_mode)
{
    SIZE first = size_of(t, 0), second = size_of(t, 1);
    HWND window = make_window(t, WS_POPUP | WS_VISIBLE, NULL, first.cx + 10, 10, 50, 50);
    IDirect3DDevice8 *other, *refused;
    SetForegroundWindow(t->window);
    go_fullscreen(t, 800, 600);
    EXPECT_HR(t, "with another focus window",
              create_on(t, 1, window, fullscreen_in(t, window, 640, 480), &refused),
              D3DERR_DEVICELOST);
    EXPECT_HR(t, "on a monitor that is taken",
              create_on(t, 0, t->window, fullscreen_in(t, window, 640, 480), &refused),
              D3DERR_DEVICELOST);
    REQUIRE_OK(t, create_on(t, 1, t->window, fullscreen_in(t, window, 640, 480), &other));
    own(t, other);

    expect_size(t, "first", 0, (SIZE){ 800, 600 });
    expect_size(t, "second", 1, (SIZE){ 640, 480 });
    expect_monitor_covered(t, "second", 1, other, window);
    expect_monitor_covered(t, "first", 0, t->device, t->window);

    /* The second monitor moves when the first one's mode changes, and its window must follow. */
    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 640, 480)));
    expect_monitor_covered(t, "second, moved", 1, other, window);

    /* Microsoft's runtime was seen to restore every monitor. */
    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    expect_size(t, "one leaves", 0, first);
    expect_size(t, "one leaves", 1, second);
    pump_messages(150);
    EXPECT_HR(t, "the other", IDirect3DDevice8_TestCooperativeLevel(other), D3DERR_DEVICENOTRESET);
    D3DPRESENT_PARAMETERS parameters = fullscreen_in(t, window, 640, 480);
    REQUIRE_OK(t, IDirect3DDevice8_Reset(other, &parameters));
    expect_monitor_covered(t, "the other, reset", 1, other, window);
    EXPECT_STATUS(t, "the one that left", D3D_OK);
}

MONITORS_TEST(switching_away_loses_both_devices)
{
    SIZE first = size_of(t, 0), second = size_of(t, 1);
    HWND window = make_window(t, WS_POPUP | WS_VISIBLE, NULL, first.cx + 10, 10, 50, 50);
    D3DPRESENT_PARAMETERS parameters = fullscreen_in(t, window, 640, 480);
    IDirect3DDevice8 *other;
    SetForegroundWindow(t->window);
    go_fullscreen(t, 800, 600);
    REQUIRE_OK(t, create_on(t, 1, t->window, parameters, &other));
    own(t, other);
    pump_messages(150);

    switch_away();
    EXPECT_STATUS(t, "first", D3DERR_DEVICELOST);
    EXPECT_HR(t, "second", IDirect3DDevice8_TestCooperativeLevel(other), D3DERR_DEVICELOST);
    expect_size(t, "first", 0, first);
    expect_size(t, "second", 1, second);

    switch_back(t->window);
    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 800, 600)));
    REQUIRE_OK(t, IDirect3DDevice8_Reset(other, &parameters));
    expect_monitor_covered(t, "first, back", 0, t->device, t->window);
    expect_monitor_covered(t, "second, back", 1, other, window);
}
