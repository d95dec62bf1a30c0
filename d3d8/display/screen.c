#include "screen.h"

#include "log.h"
#include "rect.h"
#include "virtual_screen.h"

#include <stdatomic.h>

static void move_window(HWND window, HWND above, RECT rect, UINT flags)
{
    SIZE size = rect_size(rect);
    SetWindowPos(window, above, rect.left, rect.top, size.cx, size.cy,
                 flags | SWP_FRAMECHANGED | SWP_NOACTIVATE);
}

/* Only a top-level window can cover a monitor. A child is made to fill the one that it lies in. */
static void place_window(struct screen *screen, RECT client)
{
    HWND top = GetAncestor(screen->window, GA_ROOT);
    bool framed = screen->placement == PLACEMENT_WINDOWED;
    if (IsIconic(top))
        ShowWindow(top, SW_SHOWNOACTIVATE);
    window_frame_change(&screen->frame, top, framed);

    RECT outer = client;
    if (framed) {
        RECT monitor = monitor_rect(screen->monitor);
        AdjustWindowRect(&outer, WS_OVERLAPPEDWINDOW, FALSE);
        OffsetRect(&outer, 0, MAX(monitor.top - outer.top, 0)); /* keeps the title bar in reach */
    }
    move_window(top, screen->placement == PLACEMENT_FULLSCREEN ? HWND_TOPMOST : HWND_NOTOPMOST,
                outer, 0);
    if (top != screen->window)
        move_window(screen->window, HWND_TOP, rect_of_size(rect_size(client)), 0);
    if (!IsWindowVisible(top))
        ShowWindow(top, SW_SHOW);
}

static void give_back_window(struct screen *screen)
{
    HWND top = screen->frame.window;
    window_frame_restore(&screen->frame);
    /* After fullscreen it is the game that moves its window back, as it must under Microsoft's
     * runtime. A game that was windowed all along knows nothing of having to. */
    bool moves_back = screen->placement == PLACEMENT_BORDERLESS && !screen->claims_mode;
    if (top)
        move_window(top, NULL, screen->original_place,
                    SWP_NOZORDER | (moves_back ? 0 : SWP_NOMOVE | SWP_NOSIZE));
    virtual_screen_end(screen);
    screen->window = NULL;
}

static void give_back_monitor(struct screen *screen)
{
    if (screen->claims_mode)
        screen->monitor->claimed = (D3DDISPLAYMODE){ 0 };
    if (screen->exclusive.held && !screen->stretched)
        monitors_restore();
    screen->claims_mode = false;
    exclusive_give_up(&screen->exclusive);
}

static void lose_focus(struct screen *screen)
{
    HWND top = GetAncestor(screen->window, GA_ROOT);
    status_notify(screen->status, EVENT_FOCUS_LOST);
    screen->muted++;
    give_back_monitor(screen);
    if (IsWindowVisible(top)) {
        ShowWindow(top, SW_MINIMIZE);
        window_frame_restore(&screen->frame);
    }
    screen->muted--;
}

/* The mode comes back only with the Reset. */
static void cover_monitor_again(struct screen *screen)
{
    RECT monitor = monitor_rect(screen->monitor);
    status_notify(screen->status, EVENT_FOCUS_REGAINED);
    screen->muted++;
    if (IsWindowVisible(screen->window))
        place_window(screen, screen->stretched
                                 ? monitor
                                 : rect_at((POINT){ monitor.left, monitor.top }, screen->size));
    screen->muted--;
}

/* Every monitor but the first may move when another changes its mode. */
static void check_mode(struct screen *screen)
{
    D3DDISPLAYMODE mode = monitor_real_mode(screen->monitor);
    if (screen->stretched || (LONG)mode.Width != screen->size.cx ||
        (LONG)mode.Height != screen->size.cy)
        status_notify(screen->status, EVENT_LOSS);
    else if (screen->exclusive.held && screen->exclusive.adapter != D3DADAPTER_DEFAULT)
        cover_monitor_again(screen);
}

static void on_focus_message(void *context, MSG *message)
{
    struct screen *screen = context;
    bool inactive = status_is_in_background(screen->status);
    if (message->message == WM_ACTIVATEAPP && !message->wParam && !inactive)
        lose_focus(screen);
    else if (message->message == WM_ACTIVATEAPP && message->wParam && inactive)
        cover_monitor_again(screen);
    else if (message->message == WM_DISPLAYCHANGE)
        check_mode(screen);
    /* Games swallow system commands in fullscreen, and could then never be restored. */
    else if (message->message == WM_SYSCOMMAND && (message->wParam & 0xfff0) == SC_RESTORE)
        DefWindowProcW(message->hwnd, WM_SYSCOMMAND, message->wParam, message->lParam);
}

void screen_init(struct screen *screen, const struct screen_desc *desc)
{
    screen->options = desc->options;
    screen->monitor = desc->monitor;
    screen->exclusive = desc->exclusive;
    screen->status = desc->exclusive.status;
    screen->focus_hook = screen->pointer_hook =
        (struct window_hook){ .context = screen, .keeper = desc->keeper, .muted = &screen->muted };
    screen->focus_hook.listener = on_focus_message;
    screen->pointer_hook.listener = virtual_screen_translate;
    exclusive_register(&screen->exclusive);
}

static enum placement choose_placement(const struct options *options, const struct chain_desc *desc)
{
    if (options->window == WINDOW_BORDERLESS &&
        (desc->fullscreen || GetAncestor(desc->window, GA_PARENT) == GetDesktopWindow()))
        return PLACEMENT_BORDERLESS;
    if (!desc->fullscreen)
        return PLACEMENT_NONE;
    return options->window == WINDOW_WINDOWED ? PLACEMENT_WINDOWED : PLACEMENT_FULLSCREEN;
}

static void leave(struct screen *screen)
{
    if (screen->placement == PLACEMENT_NONE)
        return;
    screen->muted++;
    give_back_window(screen);
    give_back_monitor(screen);
    screen->muted--;
    window_hook_attach(&screen->focus_hook, NULL);
    window_hook_attach(&screen->pointer_hook, NULL);
    screen->placement = PLACEMENT_NONE;
    screen->stretched = false;
    status_notify(screen->status, EVENT_FOCUS_REGAINED);
}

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
static void take_focus(HWND focus, HWND device_window)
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

/* A higher internal resolution would be wasted on a monitor in the game's own mode. */
static void take_monitor(struct screen *screen, const struct chain_desc *desc)
{
    float scale = screen->options->render_scale;
    bool keeps_mode = scale == RENDER_SCALE_DESKTOP || scale > 1;
    screen->stretched =
        keeps_mode || !monitor_set_mode(screen->monitor, desc->width, desc->height, desc->rate);
    if (screen->stretched && !keeps_mode) {
        log_info("The monitor refuses %ux%u, so the picture is scaled.", desc->width, desc->height);
        monitors_restore();
    }
    exclusive_take(&screen->exclusive);
}

static void claim_mode(struct screen *screen, const struct chain_desc *desc)
{
    screen->monitor->claimed = (D3DDISPLAYMODE){
        .Width = desc->width,
        .Height = desc->height,
        .RefreshRate = desc->rate ? desc->rate : monitor_real_mode(screen->monitor).RefreshRate,
        .Format = display_format_for(desc->format),
    };
    screen->monitor->claim_is_real = screen->exclusive.held && !screen->stretched;
    screen->claims_mode = true;
}

static void enter(struct screen *screen, const struct chain_desc *desc, enum placement placement)
{
    HWND focus = screen->exclusive.focus_window ? screen->exclusive.focus_window : desc->window;
    focus = GetAncestor(focus, GA_ROOT);
    if (desc->fullscreen &&
        (screen->placement == PLACEMENT_NONE || status_is_in_background(screen->status)))
        take_focus(focus, desc->window);
    status_notify(screen->status, EVENT_FOCUS_REGAINED);

    SIZE size = chain_desc_size(desc);
    /* The player may have moved or resized a forced window, and a Reset need not undo that. */
    bool stays = placement == PLACEMENT_WINDOWED && screen->window == desc->window &&
                 screen->size.cx == size.cx && screen->size.cy == size.cy;
    screen->muted++;
    window_hook_attach(&screen->focus_hook, placement == PLACEMENT_FULLSCREEN ? focus : NULL);
    if (screen->window != desc->window) {
        give_back_window(screen);
        GetWindowRect(desc->window, &screen->original_place);
    }
    screen->placement = placement;
    screen->window = desc->window;
    screen->size = size;

    if (placement == PLACEMENT_FULLSCREEN)
        take_monitor(screen, desc);
    if (desc->fullscreen)
        claim_mode(screen, desc);
    else
        give_back_monitor(screen);

    bool is_virtual = placement != PLACEMENT_FULLSCREEN || screen->stretched;
    window_hook_attach(&screen->pointer_hook, is_virtual ? desc->window : NULL);
    RECT monitor = monitor_rect(screen->monitor);
    if (!stays || !screen->frame.window)
        place_window(screen,
                     placement == PLACEMENT_WINDOWED ? rect_centered(size, monitor) : monitor);
    if (is_virtual)
        virtual_screen_begin(screen);
    else
        virtual_screen_end(screen);
    screen->muted--;
}

void screen_apply(struct screen *screen, struct chain_desc *desc, uint32_t most)
{
    enum placement placement = choose_placement(screen->options, desc);
    if (placement == PLACEMENT_NONE)
        leave(screen);
    screen_default_size(screen, desc, most);
    if (placement != PLACEMENT_NONE)
        enter(screen, desc, placement);
}

void screen_destroy(struct screen *screen)
{
    leave(screen);
    exclusive_unregister(&screen->exclusive);
}

SIZE screen_client_size(const struct screen *screen, HWND window)
{
    RECT client = { 0 };
    if (window == screen->window)
        return screen->size;
    GetClientRect(window, &client);
    return rect_size(client);
}

void screen_default_size(const struct screen *screen, struct chain_desc *desc, uint32_t most)
{
    if (desc->width && desc->height)
        return;
    SIZE client = screen_client_size(screen, desc->window);

    desc->width = desc->width ? desc->width : (uint32_t)CLAMP(client.cx, 1, (LONG)most);
    desc->height = desc->height ? desc->height : (uint32_t)CLAMP(client.cy, 1, (LONG)most);
}
