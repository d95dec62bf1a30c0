#include "focus.h"

#include "host_process.h"
#include "rect.h"

static UINT reminder_message(void)
{
    static atomic_uint message;
    if (!message)
        message = RegisterWindowMessageW(L"Octavo focus reminder");
    return message;
}

/* A game that never had the focus gets no message when another program keeps it. */
static bool another_program_is_in_front(void)
{
    HWND foreground = GetForegroundWindow();
    return foreground && foreground != GetDesktopWindow() && !process_owns_window(foreground);
}

bool focus_is_changing(const struct screen *screen)
{
    DWORD changer = screen->changer;
    return changer && changer != GetCurrentThreadId();
}

/* Activation is per thread, so a window of the game's own, a video's say, can make it inactive. */
bool focus_is_elsewhere(const struct screen *screen)
{
    return (focus_is_changing(screen) || status_is_in_background(screen->status)) &&
           !process_owns_window(GetForegroundWindow());
}

/* ---- Taking turns ---- */

static bool try_change(struct screen *screen)
{
    DWORD nobody = 0;
    if (!atomic_compare_exchange_strong(&screen->changer, &nobody, GetCurrentThreadId()))
        return false;
    screen->changes = 1;
    return true;
}

void focus_begin_change(struct screen *screen)
{
    if (screen->changer == GetCurrentThreadId()) {
        screen->changes++;
        return;
    }
    /* The changer may be sending a message to a window of this thread. */
    for (MSG message; !try_change(screen); Sleep(1))
        PeekMessageW(&message, NULL, 0, 0, PM_NOREMOVE | PM_QS_SENDMESSAGE);
}

void focus_end_change(struct screen *screen)
{
    if (--screen->changes)
        return;
    HWND listening = screen->focus_hook.window;
    screen->changer = 0;
    if (listening && (screen->missed != HEARD_NOTHING ||
                      (!status_is_in_background(screen->status) && another_program_is_in_front())))
        PostMessageW(listening, reminder_message(), 0, 0);
}

/* ---- Messages ---- */

static void on_activation(struct screen *screen, bool active)
{
    if (!active)
        focus_release_alt();
    /* Noted first, so that a change which ends just now cannot overlook it. */
    screen->missed = active ? HEARD_RETURNING : HEARD_LEAVING;
    if (!try_change(screen))
        return;
    screen->missed = HEARD_NOTHING;
    if (screen->placement == PLACEMENT_FULLSCREEN &&
        active == status_is_in_background(screen->status)) {
        /* As under Microsoft's runtime, a device that is making way asks this thread to Reset. */
        status_notify(screen->status, active ? EVENT_FOCUS_REGAINED : EVENT_LOSS);
        (active ? screen_cover_monitor : screen_withdraw)(screen);
        if (!active)
            status_notify(screen->status, EVENT_FOCUS_LOST);
    }
    focus_end_change(screen);
}

/* Says it again, so that the game hears it too. Our own changes move the focus as well: they
 * minimise the window, and activate a device window that may be another thread's. */
static void catch_up(struct screen *screen, HWND focus)
{
    if (screen->changer)
        return;
    enum activation missed = atomic_exchange(&screen->missed, HEARD_NOTHING);
    HWND top = GetAncestor(screen->window, GA_ROOT), foreground = GetForegroundWindow();
    if (status_is_in_background(screen->status)) {
        if (missed == HEARD_RETURNING && process_owns_window(foreground) && !IsIconic(top))
            SendMessageW(focus, WM_ACTIVATEAPP, TRUE, 0);
    } else if (another_program_is_in_front() ||
               (missed == HEARD_LEAVING && (foreground != top || top == focus))) {
        SendMessageW(focus, WM_ACTIVATEAPP, FALSE, 0);
    }
}

/* Every monitor but the first may move when another changes its mode. */
static void on_mode_change(struct screen *screen)
{
    if (!try_change(screen))
        return;
    D3DDISPLAYMODE mode = monitor_real_mode(screen->monitor);
    if (!size_equal((SIZE){ (LONG)mode.Width, (LONG)mode.Height }, screen->real_mode))
        status_notify(screen->status, EVENT_LOSS);
    else if (screen->exclusive.held && screen->exclusive.adapter != D3DADAPTER_DEFAULT)
        screen_cover_monitor(screen);
    focus_end_change(screen);
}

bool focus_on_message(void *context, MSG *message)
{
    struct screen *screen = context;
    if (message->message == WM_ACTIVATEAPP)
        on_activation(screen, message->wParam);
    else if (message->message == WM_DISPLAYCHANGE)
        on_mode_change(screen);
    else if (message->message == reminder_message())
        catch_up(screen, message->hwnd);
    /* Games swallow system commands in fullscreen, and could then never be restored. */
    else if (message->message == WM_SYSCOMMAND && (message->wParam & 0xfff0) == SC_RESTORE &&
             !screen->muted)
        DefWindowProcW(message->hwnd, WM_SYSCOMMAND, message->wParam, message->lParam);
    return message->message == reminder_message();
}

void focus_release_alt(void)
{
    BYTE keys[256];
    if (!GetKeyboardState(keys))
        return;
    keys[VK_MENU] = keys[VK_LMENU] = keys[VK_RMENU] = 0;
    SetKeyboardState(keys);
}

/* ---- Taking it ---- */

/* By an ordinary window of another thread. */
static bool is_covered(HWND window)
{
    DWORD thread = GetWindowThreadProcessId(window, NULL);
    for (HWND above = window; (above = GetWindow(above, GW_HWNDPREV));) {
        if (GetWindowLongW(above, GWL_EXSTYLE) & WS_EX_TOPMOST)
            break;
        if (IsWindowVisible(above) && GetWindowThreadProcessId(above, NULL) != thread)
            return true;
    }
    return false;
}

/* The game does hear of this, since it may wait to be activated. Once it has heard, an active
 * device window will do: window managers hand that the focus whenever it reappears. */
void focus_take(HWND focus, HWND device_window)
{
    static _Atomic(HWND) last_focus;
    bool has_heard = atomic_exchange(&last_focus, focus) == focus;
    HWND foreground = GetForegroundWindow();
    bool is_active = foreground == focus || (has_heard && foreground == device_window);
    if (is_active && !is_covered(foreground))
        return;
    SetWindowPos(focus, HWND_TOP, 0, 0, 0, 0, SWP_NOMOVE | SWP_NOSIZE);
    SetForegroundWindow(focus);
}
