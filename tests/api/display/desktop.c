#include "desktop.h"

#include <stdio.h>

enum { SETTLING_TIME = 150 };

struct spy spy;
static void (*spy_handler)(UINT message, WPARAM wparam);

D3DPRESENT_PARAMETERS fullscreen_parameters(const struct fixture *t, UINT width, UINT height)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.BackBufferWidth = width;
    parameters.BackBufferHeight = height;
    parameters.Windowed = FALSE;
    return parameters;
}

HRESULT try_reset(struct fixture *t, D3DPRESENT_PARAMETERS parameters)
{
    return IDirect3DDevice8_Reset(t->device, &parameters);
}

HRESULT try_present(struct fixture *t)
{
    return IDirect3DDevice8_Present(t->device, NULL, NULL, NULL, NULL);
}

HRESULT try_create(IDirect3D8 *d3d, DWORD behavior, D3DPRESENT_PARAMETERS parameters,
                   IDirect3DDevice8 **device)
{
    return IDirect3D8_CreateDevice(d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL,
                                   parameters.hDeviceWindow, behavior, &parameters, device);
}

RECT real_client_rect(HWND window)
{
    WINDOWINFO info = { .cbSize = sizeof info }; /* which no option redirects */
    GetWindowInfo(window, &info);
    return info.rcClient;
}

struct picture read_front_buffer(struct fixture *t, SIZE size)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateImageSurface, size.cx, size.cy, D3DFMT_A8R8G8B8, &surface);
    DEVICE(t, GetFrontBuffer, own(t, surface));
    return read_surface(t, surface);
}

void await_window(struct fixture *t, HWND window)
{
    /* Each time another colour, so that an old picture cannot pass for the new one. */
    static D3DCOLOR mark = 0x800000;
    mark ^= 0x800080;
    for (DWORD start = GetTickCount(); IsWindowVisible(window);) {
        pump_messages(SETTLING_TIME);
        show_color(t, mark);
        pump_messages(50);
        if (!gpu_executes())
            break;
        RECT client = real_client_rect(window);
        LONG x = (client.left + client.right) / 2, y = (client.top + client.bottom) / 2;
        RECT area = { x, y, x + 1, y + 1 };
        if (count_pixels(read_screen(t, area), mark, 8) || GetTickCount() - start > 10000)
            break;
    }
    clear_target(t, 0);
}

void use_device(struct fixture *t, D3DPRESENT_PARAMETERS parameters)
{
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters);
    await_window(t, parameters.hDeviceWindow);
}

void go_fullscreen(struct fixture *t, UINT width, UINT height)
{
    use_device(t, fullscreen_parameters(t, width, height));
}

void close_device(struct fixture *t)
{
    release_owned(t);
    ULONG references_left = t->device ? IDirect3DDevice8_Release(t->device) : 0;
    t->device = NULL;
    REQUIRE(t, references_left == 0);
}

void use_options(struct fixture *t, const char *options)
{
    close_device(t);
    if (t->d3d)
        IDirect3D8_Release(t->d3d);

    char usual[256] = "", combined[512];
    GetEnvironmentVariableA("OCTAVO_CONFIG", usual, sizeof usual);
    snprintf(combined, sizeof combined, "%s;%s", usual, options);
    SetEnvironmentVariableA("OCTAVO_CONFIG", combined);
    t->d3d = create_d3d();
    SetEnvironmentVariableA("OCTAVO_CONFIG", usual);
    REQUIRE(t, t->d3d);
}

IDirect3DSurface8 *back_buffer(struct fixture *t, UINT index)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, GetBackBuffer, index, D3DBACKBUFFER_TYPE_MONO, &surface);
    return own(t, surface);
}

void show_color(struct fixture *t, D3DCOLOR color)
{
    clear_target(t, color);
    present(t);
}

static const D3DCOLOR quarter_colors[2][2] = { { RED, GREEN }, { BLUE, YELLOW } };

void clear_quarters(struct fixture *t)
{
    D3DVIEWPORT8 viewport;
    DEVICE(t, GetViewport, &viewport);
    LONG width = (LONG)viewport.Width / 2, height = (LONG)viewport.Height / 2;
    for (int y = 0; y < 2; y++) {
        for (int x = 0; x < 2; x++) {
            D3DRECT quarter = { x * width, y * height, (x + 1) * width, (y + 1) * height };
            DEVICE(t, Clear, 1, &quarter, D3DCLEAR_TARGET, quarter_colors[y][x], 0, 0);
        }
    }
}

void expect_quarters_shown(struct fixture *t, const char *row, HWND window, RECT area)
{
    enum { BLUR = 4 };
    int middle_x = (area.left + area.right) / 2, middle_y = (area.top + area.bottom) / 2;
    const int xs[] = { area.left, middle_x - BLUR, middle_x + BLUR, area.right - 1 };
    const int ys[] = { area.top, middle_y - BLUR, middle_y + BLUR, area.bottom - 1 };
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4; x++)
            if (!EXPECT_SHOWN(t, ROW("%s, at %d,%d", row, xs[x], ys[y]), window, xs[x], ys[y],
                              quarter_colors[y / 2][x / 2]))
                return;
}

double milliseconds_for_frames(struct fixture *t, unsigned count)
{
    LARGE_INTEGER start, end, frequency;
    QueryPerformanceFrequency(&frequency);
    for (int i = 0; i < 3; i++) /* the first ones are slow, and could pass for paced */
        present(t);
    QueryPerformanceCounter(&start);
    for (unsigned i = 0; i < count; i++)
        present(t);
    QueryPerformanceCounter(&end);
    return 1000.0 * (double)(end.QuadPart - start.QuadPart) / (double)frequency.QuadPart;
}

SIZE desktop_size(void)
{
    DEVMODEA mode = { .dmSize = sizeof mode };
    EnumDisplaySettingsA(NULL, ENUM_CURRENT_SETTINGS, &mode);
    return (SIZE){ (LONG)mode.dmPelsWidth, (LONG)mode.dmPelsHeight };
}

SIZE await_desktop_size(LONG width, LONG height)
{
    SIZE size = desktop_size();
    for (int i = 0; i < 100 && (size.cx != width || size.cy != height); i++) {
        Sleep(50);
        size = desktop_size();
    }
    DEVMODEA chosen = { .dmSize = sizeof chosen };
    if (size.cx != width && EnumDisplaySettingsA(NULL, ENUM_REGISTRY_SETTINGS, &chosen))
        printf("the user's own mode is %lux%lu\n", chosen.dmPelsWidth, chosen.dmPelsHeight);
    return size;
}

void switch_away(void)
{
    SetForegroundWindow(GetDesktopWindow());
    pump_messages(SETTLING_TIME);
}

void switch_back(HWND window)
{
    /* A window manager that is still minimising the window takes the focus away again. */
    DWORD start = GetTickCount();
    do {
        ShowWindow(window, SW_RESTORE);
        SetForegroundWindow(window);
        pump_messages(SETTLING_TIME);
    } while ((GetForegroundWindow() != window || IsIconic(window)) &&
             GetTickCount() - start < 5000);
}

static LRESULT CALLBACK spy_procedure(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    if (message < WM_USER) {
        spy.count[message]++;
        spy.lparam[message] = lparam;
    }
    if (spy_handler)
        spy_handler(message, wparam);
    return DefWindowProcA(window, message, wparam, lparam);
}

void spy_on(HWND window, void (*handler)(UINT message, WPARAM wparam))
{
    spy = (struct spy){ 0 };
    spy_handler = handler;
    SetWindowLongPtrA(window, GWLP_WNDPROC, (LONG_PTR)spy_procedure);
}
