#include "dpi.h"

#include "screen.h"

#define PER_MONITOR_AWARE_V2 ((HANDLE)-4)

/* Windows before 10 lacks them. */
static void *find_function(const char *name)
{
    return (void *)GetProcAddress(GetModuleHandleW(L"user32.dll"), name);
}

void dpi_follow_options(const struct options *options, bool placing)
{
    bool places = placing || options->window != WINDOW_GAME || screen_keeps_desktop_mode(options);
    if (options->dpi_aware == AUTO_OFF || (options->dpi_aware == AUTO_DECIDE && !places))
        return;
    BOOL(WINAPI * set_context)(HANDLE) = find_function("SetProcessDpiAwarenessContext");
    if (!set_context || !set_context(PER_MONITOR_AWARE_V2))
        SetProcessDPIAware();
}

bool dpi_window_is_scaled(HWND window)
{
    UINT(WINAPI * of_window)(HWND) = find_function("GetDpiForWindow");
    UINT(WINAPI * of_system)(void) = find_function("GetDpiForSystem");
    return of_window && of_system && of_window(window) == USER_DEFAULT_SCREEN_DPI &&
           of_system() != USER_DEFAULT_SCREEN_DPI;
}
