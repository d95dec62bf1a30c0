#include "monitor.h"

#include "rect.h"

#include <stdlib.h>

enum { ASSUMED_RATE = 60, MAX_SYSTEM_MODES = 1024 };

static const D3DFORMAT mode_formats[] = { D3DFMT_R5G6B5, D3DFMT_X8R8G8B8 };

/* Games take these for granted. A monitor that lacks one is given it, by scaling. */
static const SIZE classic_sizes[] = { { 640, 480 }, { 800, 600 }, { 1024, 768 } };
/* What else a short list keeps, besides the desktop's size. */
static const SIZE common_sizes[] = { { 1152, 864 },  { 1280, 720 },  { 1280, 960 },
                                     { 1280, 1024 }, { 1600, 1200 }, { 1920, 1080 } };

D3DFORMAT display_format_for(D3DFORMAT back_buffer)
{
    switch (back_buffer) {
    case D3DFMT_X8R8G8B8:
    case D3DFMT_A8R8G8B8:
        return D3DFMT_X8R8G8B8;
    case D3DFMT_X1R5G5B5:
    case D3DFMT_A1R5G5B5:
        return D3DFMT_X1R5G5B5;
    case D3DFMT_R5G6B5:
        return D3DFMT_R5G6B5;
    default:
        return D3DFMT_UNKNOWN;
    }
}

bool is_display_format(D3DFORMAT format)
{
    return format != D3DFMT_UNKNOWN && display_format_for(format) == format;
}

bool has_modes(D3DFORMAT format)
{
    return format == mode_formats[0] || format == mode_formats[1];
}

static bool read_settings(const struct monitor *monitor, DWORD index, DEVMODEW *settings)
{
    *settings = (DEVMODEW){ .dmSize = sizeof *settings };
    return EnumDisplaySettingsW(monitor_device_name(monitor), index, settings);
}

static D3DDISPLAYMODE mode_from_settings(const DEVMODEW *settings)
{
    return (D3DDISPLAYMODE){
        .Width = settings->dmPelsWidth,
        .Height = settings->dmPelsHeight,
        /* Both 0 and 1 stand for "the hardware's default". */
        .RefreshRate =
            settings->dmDisplayFrequency > 1 ? settings->dmDisplayFrequency : ASSUMED_RATE,
        .Format = settings->dmBitsPerPel == 16 ? D3DFMT_R5G6B5 : D3DFMT_X8R8G8B8,
    };
}

static DEVMODEW current_settings(const struct monitor *monitor)
{
    DEVMODEW settings;
    if (!read_settings(monitor, ENUM_CURRENT_SETTINGS, &settings) || !settings.dmPelsWidth) {
        settings.dmPelsWidth = GetSystemMetrics(SM_CXSCREEN);
        settings.dmPelsHeight = GetSystemMetrics(SM_CYSCREEN);
    }
    return settings;
}

uint32_t monitors_find(struct monitor monitors[MAX_MONITORS], bool short_lists)
{
    uint32_t count = 1;
    DISPLAY_DEVICEW device = { .cb = sizeof device };
    for (DWORD i = 0; EnumDisplayDevicesW(NULL, i, &device, 0); i++) {
        if (device.StateFlags & DISPLAY_DEVICE_MIRRORING_DRIVER)
            continue; /* of remote-control software: attached to the desktop, but no monitor */
        if (device.StateFlags & DISPLAY_DEVICE_PRIMARY_DEVICE)
            memcpy(monitors[0].name, device.DeviceName, sizeof device.DeviceName);
        else if ((device.StateFlags & DISPLAY_DEVICE_ATTACHED_TO_DESKTOP) && count < MAX_MONITORS)
            memcpy(monitors[count++].name, device.DeviceName, sizeof device.DeviceName);
    }
    for (uint32_t i = 0; i < count; i++)
        monitors[i].short_list = short_lists;
    return count;
}

void monitor_destroy(struct monitor *monitor)
{
    free(monitor->list.modes);
    monitor->list = (struct mode_list){ 0 };
}

static uint64_t mode_rank(const D3DDISPLAYMODE *mode)
{
    return (uint64_t)mode->Width << 40 | (uint64_t)mode->Height << 20 |
           (uint64_t)(mode->Format == D3DFMT_X8R8G8B8) << 19 | mode->RefreshRate;
}

static int compare_modes(const void *a, const void *b)
{
    return (mode_rank(a) > mode_rank(b)) - (mode_rank(a) < mode_rank(b));
}

/* A rate of 0 matches any. */
static bool list_holds(const struct mode_list *list, uint32_t width, uint32_t height, uint32_t rate)
{
    for (const D3DDISPLAYMODE *mode = list->modes; mode < list->modes + list->count; mode++)
        if (mode->Width == width && mode->Height == height && (!rate || mode->RefreshRate == rate))
            return true;
    return false;
}

static void list_add(struct mode_list *list, D3DDISPLAYMODE mode, bool once_per_size)
{
    if (list->count == MAX_SYSTEM_MODES * ARRAY_SIZE(mode_formats) ||
        list_holds(list, mode.Width, mode.Height, once_per_size ? 0 : mode.RefreshRate))
        return;
    for (size_t i = 0; i < ARRAY_SIZE(mode_formats); i++) {
        mode.Format = mode_formats[i];
        list->modes[list->count++] = mode;
    }
}

static bool is_common(D3DDISPLAYMODE mode)
{
    for (size_t i = 0; i < ARRAY_SIZE(common_sizes); i++)
        if ((LONG)mode.Width == common_sizes[i].cx && (LONG)mode.Height == common_sizes[i].cy)
            return true;
    return false;
}

static BOOL CALLBACK list_modes(INIT_ONCE *once, void *parameter, void **context)
{
    (void)once, (void)context;
    struct monitor *monitor = parameter;
    struct mode_list *list = &monitor->list;
    list->modes = calloc(MAX_SYSTEM_MODES * ARRAY_SIZE(mode_formats), sizeof *list->modes);
    if (!list->modes)
        return FALSE;

    list_add(list, monitor_real_mode(monitor), true);
    DEVMODEW settings;
    for (DWORD i = 0; read_settings(monitor, i, &settings); i++) {
        D3DDISPLAYMODE mode = mode_from_settings(&settings);
        if (settings.dmBitsPerPel >= 16 && (!monitor->short_list || is_common(mode)))
            list_add(list, mode, monitor->short_list);
    }
    for (size_t i = 0; i < ARRAY_SIZE(classic_sizes); i++) {
        D3DDISPLAYMODE mode = { classic_sizes[i].cx, classic_sizes[i].cy, ASSUMED_RATE, 0 };
        list_add(list, mode, true);
    }
    qsort(list->modes, list->count, sizeof *list->modes, compare_modes);
    return TRUE;
}

const struct mode_list *monitor_modes(struct monitor *monitor)
{
    InitOnceExecuteOnce(&monitor->listed, list_modes, monitor, NULL);
    return &monitor->list;
}

bool monitor_lists_size(struct monitor *monitor, uint32_t width, uint32_t height)
{
    const struct mode_list *list = monitor_modes(monitor);
    return list->count && list_holds(list, width, height, 0);
}

D3DDISPLAYMODE monitor_real_mode(const struct monitor *monitor)
{
    DEVMODEW settings = current_settings(monitor);
    return mode_from_settings(&settings);
}

D3DDISPLAYMODE monitor_seen_mode(const struct monitor *monitor)
{
    D3DDISPLAYMODE claimed = monitor->claimed;
    return claimed.Width ? claimed : monitor_real_mode(monitor);
}

D3DDISPLAYMODE monitor_checked_mode(const struct monitor *monitor)
{
    D3DDISPLAYMODE seen = monitor_seen_mode(monitor);
    if (!monitor->claim_is_real)
        return seen;
    D3DDISPLAYMODE real = monitor_real_mode(monitor);
    return real.Width == seen.Width && real.Height == seen.Height ? seen : real;
}

struct monitor_search {
    const WCHAR *name;
    HMONITOR handle;
};

static BOOL CALLBACK match_monitor(HMONITOR handle, HDC dc, RECT *rect, LPARAM parameter)
{
    (void)dc, (void)rect;
    struct monitor_search *search = (struct monitor_search *)parameter;
    MONITORINFOEXW info = { .cbSize = sizeof info };
    if (GetMonitorInfoW(handle, (MONITORINFO *)&info) &&
        (search->name ? !wcscmp(info.szDevice, search->name) : info.dwFlags & MONITORINFOF_PRIMARY))
        search->handle = handle;
    return !search->handle;
}

HMONITOR monitor_handle(const struct monitor *monitor)
{
    struct monitor_search search = { .name = monitor_device_name(monitor) };
    EnumDisplayMonitors(NULL, NULL, match_monitor, (LPARAM)&search);
    return search.handle;
}

/* Not from the mode, which is in real pixels: windows of a game that ignores the DPI are not. */
RECT monitor_rect(const struct monitor *monitor)
{
    MONITORINFO info = { .cbSize = sizeof info };
    if (GetMonitorInfoW(monitor_handle(monitor), &info))
        return info.rcMonitor;
    return rect_of_size((SIZE){ GetSystemMetrics(SM_CXSCREEN), GetSystemMetrics(SM_CYSCREEN) });
}

uint32_t monitor_default_rate(struct monitor *monitor, uint32_t width, uint32_t height)
{
    const struct mode_list *list = monitor_modes(monitor);
    uint32_t desktop = monitor_real_mode(monitor).RefreshRate, best = 0;
    for (const D3DDISPLAYMODE *mode = list->modes; mode < list->modes + list->count; mode++)
        if (mode->Width == width && mode->Height == height &&
            (!best || mode->RefreshRate <= desktop))
            best = mode->RefreshRate;
    return best ? best : desktop;
}

uint32_t monitor_refresh_rate(HMONITOR handle)
{
    MONITORINFOEXW info = { .cbSize = sizeof info };
    struct monitor monitor = { 0 };
    if (GetMonitorInfoW(handle, (MONITORINFO *)&info))
        memcpy(monitor.name, info.szDevice, sizeof monitor.name);
    return monitor_real_mode(&monitor).RefreshRate;
}
