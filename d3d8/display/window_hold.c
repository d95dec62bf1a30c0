#include "window_hold.h"

#include "import_patch.h"
#include "rect.h"

static _Atomic(HWND) held_top;
static atomic_int game_is_placing;

/* ---- The game's calls ---- */

#define AS_THE_GAME(call)      \
    __extension__({            \
        game_is_placing++;     \
        BOOL result_ = (call); \
        game_is_placing--;     \
        result_;               \
    })

static bool is_held(HWND window)
{
    return window && window == held_top;
}

static BOOL WINAPI held_SetWindowPos(HWND window, HWND above, int x, int y, int width, int height,
                                     UINT flags)
{
    return AS_THE_GAME(SetWindowPos(window, above, x, y, width, height, flags));
}

static BOOL WINAPI held_MoveWindow(HWND window, int x, int y, int width, int height, BOOL paint)
{
    return AS_THE_GAME(MoveWindow(window, x, y, width, height, paint));
}

static BOOL WINAPI held_EndDeferWindowPos(HDWP positions)
{
    return AS_THE_GAME(EndDeferWindowPos(positions));
}

static BOOL WINAPI held_ShowWindow(HWND window, int command)
{
    if (command == SW_MAXIMIZE && is_held(window))
        command = IsIconic(window) ? SW_RESTORE : SW_SHOW;
    return ShowWindow(window, command);
}

static BOOL WINAPI held_SetWindowPlacement(HWND window, const WINDOWPLACEMENT *placement)
{
    if (!placement || !is_held(window))
        return SetWindowPlacement(window, placement);
    held_ShowWindow(window, (int)placement->showCmd);
    return TRUE;
}

void window_hold_calls(HWND window)
{
    static const struct import_patch patches[] = {
        IMPORT_PATCH(held_, SetWindowPos),       IMPORT_PATCH(held_, MoveWindow),
        IMPORT_PATCH(held_, EndDeferWindowPos),  IMPORT_PATCH(held_, ShowWindow),
        IMPORT_PATCH(held_, SetWindowPlacement),
    };
    static struct import_set calls = IMPORT_SET(patches);
    held_top = window ? GetAncestor(window, GA_ROOT) : NULL;
    imports_patch(&calls, window);
}

/* ---- Messages ---- */

static void steer(WINDOWPOS *change, RECT place)
{
    change->x = place.left;
    change->y = place.top;
    change->cx = rect_size(place).cx;
    change->cy = rect_size(place).cy;
}

/* A windowed game goes on as if it had got the size that it asks for. */
static void note_own_place(struct screen *screen, const WINDOWPOS *change)
{
    RECT *own = &screen->own_place;
    POINT corner = change->flags & SWP_NOMOVE ? (POINT){ own->left, own->top }
                                              : (POINT){ change->x, change->y };
    SIZE size = change->flags & SWP_NOSIZE ? rect_size(*own) : (SIZE){ change->cx, change->cy };
    if (!game_is_placing || size_equal(size, rect_size(monitor_rect(screen->monitor))))
        return;
    if (!size_equal(size, rect_size(*own))) {
        screen->view.size = window_frame_client_size(&screen->frame, size);
        PostMessageW(screen->window, WM_SIZE, SIZE_RESTORED, 0);
    }
    *own = rect_at(corner, size);
}

/* For a game whose calls we have not reached, such as a packed one. */
static bool covers_its_screen(const struct screen *screen, const WINDOWPOS *change)
{
    RECT monitor = monitor_rect(screen->monitor);
    SIZE size = { change->cx, change->cy };
    return !(change->flags & SWP_NOMOVE) && change->x == monitor.left && change->y == monitor.top &&
           !IsZoomed(change->hwnd) &&
           (size_equal(size, screen->view.size) || size_equal(size, rect_size(monitor)));
}

static void hold_place(struct screen *screen, HWND window, WINDOWPOS *change)
{
    HWND top = screen->frame.window;
    RECT client;
    if (window != top) {
        if (GetClientRect(top, &client))
            steer(change, client);
        return;
    }
    if (change->hwndInsertAfter == HWND_TOPMOST && screen->placement != PLACEMENT_FULLSCREEN)
        change->flags |= SWP_NOZORDER;
    if (screen->placement == PLACEMENT_WINDOWED) {
        if (game_is_placing || covers_its_screen(screen, change))
            change->flags |= SWP_NOMOVE | SWP_NOSIZE;
        return;
    }
    if (!screen->claims_mode)
        note_own_place(screen, change);
    steer(change, monitor_rect(screen->monitor));
}

/* Any size will do, since it is steered. */
static void place_again(HWND window)
{
    SetWindowPos(window, NULL, 0, 0, 1, 1, SWP_NOZORDER | SWP_NOACTIVATE);
}

bool window_hold_message(struct screen *screen, MSG *message)
{
    HWND window = message->hwnd, top = screen->frame.window;
    if (!top)
        return false;
    switch (message->message) {
    case WM_WINDOWPOSCHANGING:
        if (IsIconic(top))
            return false;
        hold_place(screen, window, (WINDOWPOS *)message->lParam);
        return true;
    case WM_GETMINMAXINFO:
        return true;
    case WM_STYLECHANGING:
        if (window == top)
            window_frame_hold(&screen->frame, (int)message->wParam, (STYLESTRUCT *)message->lParam);
        return window == top;
    case WM_WINDOWPOSCHANGED:
        if (window == top)
            window_frame_hold_menu(&screen->frame);
        if (window == top && top != screen->window && !IsIconic(top))
            place_again(screen->window);
        return false;
    case WM_DISPLAYCHANGE:
        if (window == top && screen->placement == PLACEMENT_BORDERLESS && !IsIconic(top))
            place_again(top);
        return false;
    default:
        return false;
    }
}
