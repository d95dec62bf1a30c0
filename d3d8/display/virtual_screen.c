#include "virtual_screen.h"

#include "import_patch.h"
#include "rect.h"

#include <windowsx.h>

struct virtual_screen {
    const struct screen *owner; /* NULL: there is none */
    HWND window;
    SIZE size;
    enum scaling_option scaling;
    bool hides_desktop; /* the option virtual_screen */
    /* The game has moved the pointer to a place off its own screen. So it goes by the size of the
     * desktop, to measure movement from the middle, and must get back the numbers that it gave. */
    bool uses_desktop;
};

/* One rectangle of the screen: where it really is, and where the game believes it to be. */
struct mapping {
    RECT real, seen;
};

static SRWLOCK current_lock = SRWLOCK_INIT;
static struct virtual_screen current;

static struct virtual_screen get_current(void)
{
    AcquireSRWLockShared(&current_lock);
    struct virtual_screen screen = current;
    ReleaseSRWLockShared(&current_lock);
    return screen;
}

static void set_uses_desktop(bool uses_desktop)
{
    AcquireSRWLockExclusive(&current_lock);
    current.uses_desktop = uses_desktop;
    ReleaseSRWLockExclusive(&current_lock);
}

/* In the client area. Empty while the window is minimised or gone. */
static RECT picture_rect(HWND window, SIZE size, enum scaling_option scaling)
{
    RECT client;
    return GetClientRect(window, &client) ? rect_fit(size, client, scaling) : (RECT){ 0 };
}

static bool get_mapping(const struct virtual_screen *screen, struct mapping *mapping)
{
    POINT corner = { 0, 0 };
    if (!screen->owner || !ClientToScreen(screen->window, &corner))
        return false;
    mapping->real = picture_rect(screen->window, screen->size, screen->scaling);
    OffsetRect(&mapping->real, corner.x, corner.y);
    mapping->seen = rect_at(screen->hides_desktop ? (POINT){ 0, 0 } : corner, screen->size);
    return !rect_is_empty(mapping->real);
}

static POINT clamp_into(POINT point, RECT rect)
{
    return (POINT){ CLAMP(point.x, rect.left, rect.right - 1),
                    CLAMP(point.y, rect.top, rect.bottom - 1) };
}

BOOL WINAPI virtual_GetCursorPos(POINT *position)
{
    struct virtual_screen screen = get_current();
    struct mapping mapping;
    BOOL result = GetCursorPos(position);
    if (result && !screen.uses_desktop && get_mapping(&screen, &mapping))
        *position = clamp_into(rect_map_pixel(*position, mapping.real, mapping.seen), mapping.seen);
    return result;
}

BOOL WINAPI virtual_SetCursorPos(int x, int y)
{
    struct virtual_screen screen = get_current();
    struct mapping mapping;
    POINT position = { x, y };
    if (get_mapping(&screen, &mapping)) {
        bool uses_desktop = !screen.hides_desktop && !PtInRect(&mapping.seen, position);
        set_uses_desktop(uses_desktop);
        if (!uses_desktop)
            position =
                rect_map_pixel(clamp_into(position, mapping.seen), mapping.seen, mapping.real);
    }
    return SetCursorPos(position.x, position.y);
}

static BOOL WINAPI virtual_ClipCursor(const RECT *rect)
{
    struct virtual_screen screen = get_current();
    struct mapping mapping;
    if (!rect || !get_mapping(&screen, &mapping))
        return ClipCursor(rect);
    RECT real = rect_map(rect_intersect(*rect, mapping.seen), mapping.seen, mapping.real);
    return ClipCursor(rect_is_empty(real) ? &mapping.real : &real);
}

/* With the desktop hidden, the game's window is at 0,0 and all client area, like the screen. */

static bool is_virtual(HWND window)
{
    return window && window == get_current().window;
}

static BOOL WINAPI virtual_ScreenToClient(HWND window, POINT *point)
{
    return is_virtual(window) || ScreenToClient(window, point);
}

static BOOL WINAPI virtual_ClientToScreen(HWND window, POINT *point)
{
    return is_virtual(window) || ClientToScreen(window, point);
}

static int WINAPI virtual_MapWindowPoints(HWND from, HWND to, POINT *points, UINT count)
{
    return MapWindowPoints(is_virtual(from) ? NULL : from, is_virtual(to) ? NULL : to, points,
                           count);
}

static BOOL WINAPI virtual_GetClientRect(HWND window, RECT *rect)
{
    BOOL result = GetClientRect(window, rect);
    if (result && is_virtual(window))
        *rect = rect_of_size(get_current().size);
    return result;
}

static BOOL WINAPI virtual_GetWindowRect(HWND window, RECT *rect)
{
    return is_virtual(window) ? virtual_GetClientRect(window, rect) : GetWindowRect(window, rect);
}

static int WINAPI virtual_GetSystemMetrics(int index)
{
    struct virtual_screen screen = get_current();
    if (!screen.owner || (index != SM_CXSCREEN && index != SM_CYSCREEN))
        return GetSystemMetrics(index);
    return index == SM_CXSCREEN ? screen.size.cx : screen.size.cy;
}

#define PATCH(name)                           \
    {                                         \
#name, (void (*)(void))virtual_##name \
    }

/* The first few concern the pointer alone, and are always wanted. */
enum { POINTER_PATCHES = 3 };
static const struct import_patch patches[] = {
    PATCH(GetCursorPos),   PATCH(SetCursorPos),   PATCH(ClipCursor),
    PATCH(ScreenToClient), PATCH(ClientToScreen), PATCH(MapWindowPoints),
    PATCH(GetClientRect),  PATCH(GetWindowRect),  PATCH(GetSystemMetrics),
};

void virtual_screen_begin(const struct screen *screen)
{
    const struct options *options = screen->options;
    AcquireSRWLockExclusive(&current_lock);
    current = (struct virtual_screen){
        .owner = screen,
        .window = screen->window,
        .size = screen->size,
        .scaling = options->scaling,
        .hides_desktop = options->virtual_screen,
    };
    ReleaseSRWLockExclusive(&current_lock);
    imports_patch(patches, options->virtual_screen ? ARRAY_SIZE(patches) : POINTER_PATCHES, true);
}

void virtual_screen_end(const struct screen *screen)
{
    AcquireSRWLockExclusive(&current_lock);
    bool ends = current.owner == screen;
    if (ends)
        current = (struct virtual_screen){ 0 };
    ReleaseSRWLockExclusive(&current_lock);
    if (ends)
        imports_patch(patches, ARRAY_SIZE(patches), false);
}

void virtual_screen_end_any(void)
{
    const struct screen *owner = get_current().owner;
    if (owner)
        virtual_screen_end(owner);
}

static bool is_in_client_coordinates(UINT message)
{
    return message >= WM_MOUSEFIRST && message <= WM_XBUTTONDBLCLK && message != WM_MOUSEWHEEL;
}

void virtual_screen_translate(void *context, MSG *message)
{
    const struct screen *screen = context;
    SIZE size = screen->size;
    if (message->message == WM_SIZE && message->wParam != SIZE_MINIMIZED)
        message->lParam = MAKELPARAM(size.cx, size.cy);
    if (!is_in_client_coordinates(message->message))
        return;
    RECT picture = picture_rect(message->hwnd, size, screen->options->scaling);
    if (rect_is_empty(picture))
        return;
    POINT point = { GET_X_LPARAM(message->lParam), GET_Y_LPARAM(message->lParam) };
    point = clamp_into(rect_map_pixel(point, picture, rect_of_size(size)), rect_of_size(size));
    message->lParam = MAKELPARAM(point.x, point.y);
}
