#include "virtual_screen.h"

#include "host_process.h"
#include "import_patch.h"
#include "rect.h"
#include "window_hold.h"

#include <windowsx.h>

struct virtual_screen {
    const struct screen *owner; /* NULL: there is none */
    HWND window;
    struct screen_view view; /* filled in by get_current */
    bool is_fullscreen;      /* to the game */
    bool hides_desktop;      /* the option virtual_screen */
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

/* While it is frozen, the game's calls concern these instead of the real pointer. */
static struct {
    atomic_bool frozen;
    POINT position;
    RECT clip; /* empty: none */
} stand_in;

static struct virtual_screen get_current(void)
{
    if (process_is_ending()) /* the lock's holder may be dead */
        return (struct virtual_screen){ 0 };
    AcquireSRWLockShared(&current_lock);
    struct virtual_screen screen = current;
    if (screen.owner)
        screen.view = screen.owner->view;
    ReleaseSRWLockShared(&current_lock);
    return screen;
}

static void set_uses_desktop(bool uses_desktop)
{
    AcquireSRWLockExclusive(&current_lock);
    current.uses_desktop = uses_desktop;
    ReleaseSRWLockExclusive(&current_lock);
}

static bool get_mapping(const struct virtual_screen *screen, struct mapping *mapping)
{
    POINT corner = { 0, 0 };
    if (!screen->owner || !ClientToScreen(screen->window, &corner))
        return false;
    *mapping = (struct mapping){ screen_picture_rect(screen->window, &screen->view),
                                 screen->view.picture };
    OffsetRect(&mapping->real, corner.x, corner.y);
    if (!screen->hides_desktop)
        OffsetRect(&mapping->seen, corner.x, corner.y);
    return !rect_is_empty(mapping->real) && !rect_is_empty(mapping->seen);
}

static POINT clamp_into(POINT point, RECT rect)
{
    return (POINT){ CLAMP(point.x, rect.left, rect.right - 1),
                    CLAMP(point.y, rect.top, rect.bottom - 1) };
}

static BOOL WINAPI virtual_GetCursorPos(POINT *position)
{
    struct virtual_screen screen = get_current();
    struct mapping mapping;
    BOOL result = GetCursorPos(position);
    if (result && stand_in.frozen)
        *position = stand_in.position;
    if (result && !screen.uses_desktop && get_mapping(&screen, &mapping))
        *position = clamp_into(rect_map_pixel(*position, mapping.real, mapping.seen), mapping.seen);
    return result;
}

static BOOL WINAPI virtual_SetCursorPos(int x, int y)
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
    stand_in.position = position;
    return stand_in.frozen || SetCursorPos(position.x, position.y);
}

static BOOL clip_pointer(const RECT *rect)
{
    if (!stand_in.frozen)
        return ClipCursor(rect);
    stand_in.clip = rect ? *rect : (RECT){ 0 };
    return TRUE;
}

static BOOL WINAPI virtual_ClipCursor(const RECT *rect)
{
    struct virtual_screen screen = get_current();
    struct mapping mapping;
    if (!rect || !get_mapping(&screen, &mapping))
        return clip_pointer(rect);
    RECT real = rect_map(rect_intersect(*rect, mapping.seen), mapping.seen, mapping.real);
    return clip_pointer(rect_is_empty(real) ? &mapping.real : &real);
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
        *rect = rect_of_size(get_current().view.size);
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
    return index == SM_CXSCREEN ? screen.view.size.cx : screen.view.size.cy;
}

static const struct import_patch pointer_patches[] = {
    IMPORT_PATCH(virtual_, GetCursorPos),
    IMPORT_PATCH(virtual_, SetCursorPos),
    IMPORT_PATCH(virtual_, ClipCursor),
};
static const struct import_patch desktop_patches[] = {
    IMPORT_PATCH(virtual_, ScreenToClient),  IMPORT_PATCH(virtual_, ClientToScreen),
    IMPORT_PATCH(virtual_, MapWindowPoints), IMPORT_PATCH(virtual_, GetClientRect),
    IMPORT_PATCH(virtual_, GetWindowRect),   IMPORT_PATCH(virtual_, GetSystemMetrics),
};

static void update_patches(void)
{
    static struct import_set pointer = IMPORT_SET(pointer_patches);
    static struct import_set desktop = IMPORT_SET(desktop_patches);
    struct virtual_screen screen = get_current();
    imports_patch(&pointer, screen.owner || stand_in.frozen);
    imports_patch(&desktop, screen.hides_desktop);
    window_hold_calls(screen.window);
}

void virtual_screen_begin(const struct screen *screen)
{
    AcquireSRWLockExclusive(&current_lock);
    current = (struct virtual_screen){
        .owner = screen,
        .window = screen->window,
        .is_fullscreen = screen->claims_mode,
        .hides_desktop = screen->options->virtual_screen,
    };
    ReleaseSRWLockExclusive(&current_lock);
    update_patches();
}

void virtual_screen_end(const struct screen *screen)
{
    AcquireSRWLockExclusive(&current_lock);
    bool ends = current.owner == screen;
    if (ends)
        current = (struct virtual_screen){ 0 };
    ReleaseSRWLockExclusive(&current_lock);
    if (ends)
        update_patches();
}

void virtual_screen_end_any(void)
{
    const struct screen *owner = get_current().owner;
    if (owner)
        virtual_screen_end(owner);
}

void virtual_screen_reach_new_modules(void)
{
    if (imports_have_grown())
        update_patches();
}

bool virtual_screen_is_taken(void)
{
    return get_current().owner;
}

/* ---- The pointer ---- */

/* Afterwards it is where the game left it, so that a view which follows it does not jump. */
void virtual_screen_freeze_pointer(bool freeze)
{
    if (freeze == stand_in.frozen)
        return;
    if (freeze) {
        GetCursorPos(&stand_in.position);
        GetClipCursor(&stand_in.clip);
        if (rect_size(stand_in.clip).cx >= GetSystemMetrics(SM_CXVIRTUALSCREEN) &&
            rect_size(stand_in.clip).cy >= GetSystemMetrics(SM_CYVIRTUALSCREEN))
            stand_in.clip = (RECT){ 0 };
        ClipCursor(NULL);
    } else if (process_owns_window(GetForegroundWindow())) {
        SetCursorPos(stand_in.position.x, stand_in.position.y);
        if (!rect_is_empty(stand_in.clip))
            ClipCursor(&stand_in.clip);
    }
    stand_in.frozen = freeze;
    update_patches();
}

bool virtual_screen_pointer_is_frozen(void)
{
    return stand_in.frozen;
}

/* To a fullscreen game, its window and the screen have one origin, so it may mean either. */
void virtual_screen_move_pointer(POINT to)
{
    struct virtual_screen screen = get_current();
    POINT origin = { 0, 0 }, now = { 0, 0 };
    if (screen.is_fullscreen && !screen.hides_desktop)
        ClientToScreen(screen.window, &origin);
    POINT moved = { origin.x + to.x, origin.y + to.y };

    /* Games call this on WM_MOUSEMOVE, which a move to the same place would send again. */
    if (!virtual_GetCursorPos(&now) ||
        !(bytes_equal(&now, &to, sizeof now) || bytes_equal(&now, &moved, sizeof now)))
        virtual_SetCursorPos(moved.x, moved.y);
}

static bool is_in_client_coordinates(UINT message)
{
    return message >= WM_MOUSEFIRST && message <= WM_XBUTTONDBLCLK && message != WM_MOUSEWHEEL;
}

void virtual_screen_translate(const struct screen_view *view, MSG *message)
{
    if (message->message == WM_SIZE && message->wParam != SIZE_MINIMIZED)
        message->lParam = MAKELPARAM(view->size.cx, view->size.cy);
    if (!is_in_client_coordinates(message->message))
        return;
    RECT picture = screen_picture_rect(message->hwnd, view);
    if (rect_is_empty(picture) || rect_is_empty(view->picture))
        return;
    POINT point = { GET_X_LPARAM(message->lParam), GET_Y_LPARAM(message->lParam) };
    point = clamp_into(rect_map_pixel(point, picture, view->picture), view->picture);
    message->lParam = MAKELPARAM(point.x, point.y);
}
