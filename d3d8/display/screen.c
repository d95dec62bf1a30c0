#include "screen.h"

#include "confinement.h"
#include "dpi.h"
#include "focus.h"
#include "host_process.h"
#include "log.h"
#include "mode_change.h"
#include "rect.h"
#include "virtual_screen.h"
#include "window_hold.h"

/* ---- The window ---- */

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
    if (IsIconic(top) || (IsZoomed(top) && screen->placement != PLACEMENT_FULLSCREEN))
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
        move_window(top, moves_back ? HWND_NOTOPMOST : NULL, screen->own_place,
                    moves_back ? 0 : SWP_NOZORDER | SWP_NOMOVE | SWP_NOSIZE);
    virtual_screen_end(screen);
    screen->window = NULL;
}

static bool on_window_message(void *context, MSG *message)
{
    struct screen *screen = context;
    if (screen->muted)
        return false;
    if (message->message == WM_ACTIVATEAPP && !message->wParam) {
        confinement_end(screen);
        focus_release_alt();
    }
    if (message->hwnd == screen->window)
        virtual_screen_translate(&screen->view, message);
    return screen_is_forced(screen) && window_hold_message(screen, message);
}

/* With NULL, it stops listening. */
static void listen_to(struct screen *screen, HWND window)
{
    HWND top = GetAncestor(window, GA_ROOT);
    window_hook_attach(&screen->window_hook, window);
    window_hook_attach(&screen->parent_hook, top == window ? NULL : top);
}

/* ---- The monitor ---- */

static void give_back_monitor(struct screen *screen)
{
    if (screen->claims_mode)
        screen->monitor->claimed = (D3DDISPLAYMODE){ 0 };
    if (screen->exclusive.held && !screen->stretched)
        monitors_restore();
    screen->claims_mode = false;
    exclusive_give_up(&screen->exclusive);
}

/* A finer or wider picture would be wasted on a monitor in the game's own mode. */
bool screen_keeps_desktop_mode(const struct options *options)
{
    return options->render_scale == RENDER_SCALE_DESKTOP || options->render_scale > 1 ||
           options->widescreen || options->scaling_filter == FILTER_DETAIL;
}

static void take_monitor(struct screen *screen, const struct chain_desc *desc)
{
    screen->stretched = screen->keeps_mode ||
                        !monitor_set_mode(screen->monitor, desc->width, desc->height, desc->rate);
    if (screen->stretched && !screen->keeps_mode) {
        log_info("The monitor refuses %ux%u, so the picture is scaled.", desc->width, desc->height);
        monitors_restore();
    }
    D3DDISPLAYMODE real = monitor_real_mode(screen->monitor);
    screen->real_mode =
        screen->stretched ? (SIZE){ (LONG)real.Width, (LONG)real.Height } : chain_desc_size(desc);
    exclusive_take(&screen->exclusive);
}

static void claim_mode(struct screen *screen, const struct chain_desc *desc)
{
    struct monitor *monitor = screen->monitor;
    monitor->claim_is_real = screen->exclusive.held && !screen->stretched;
    monitor->claimed = (D3DDISPLAYMODE){
        .Width = desc->width,
        .Height = desc->height,
        .RefreshRate = desc->rate ? desc->rate
                       : monitor->claim_is_real
                           ? monitor_real_mode(monitor).RefreshRate
                           : monitor_default_rate(monitor, desc->width, desc->height),
        .Format = display_format_for(desc->format),
    };
    screen->claims_mode = true;
}

/* ---- Out of the way, and back ---- */

void screen_withdraw(struct screen *screen)
{
    HWND top = GetAncestor(screen->window, GA_ROOT);
    screen->muted++;
    confinement_end(screen);
    give_back_monitor(screen);
    if (IsWindowVisible(top)) {
        ShowWindow(top, SW_MINIMIZE);
        window_frame_restore(&screen->frame);
    }
    screen->muted--;
}

/* The mode comes back only with the Reset. */
void screen_cover_monitor(struct screen *screen)
{
    RECT monitor = monitor_rect(screen->monitor);
    POINT corner = { monitor.left, monitor.top };
    screen->muted++;
    if (IsWindowVisible(screen->window))
        place_window(screen, screen->stretched ? monitor : rect_at(corner, screen->view.size));
    screen->muted--;
}

/* ---- Entering and leaving ---- */

static bool is_game_window(HWND window)
{
    return process_owns_window(window) && IsWindowVisible(window) && !IsIconic(window) &&
           GetAncestor(window, GA_PARENT) == GetDesktopWindow();
}

/* Mods make a windowed device only to find its methods, so such a device gets the screen when it
 * presents, and only if no other has it. */
static enum placement choose_placement(const struct screen *screen, const struct chain_desc *desc,
                                       bool presenting)
{
    enum window_option wanted = screen->options->window;
    if (desc->fullscreen)
        return wanted == WINDOW_BORDERLESS ? PLACEMENT_BORDERLESS
               : wanted == WINDOW_WINDOWED ? PLACEMENT_WINDOWED
                                           : PLACEMENT_FULLSCREEN;
    if (wanted != WINDOW_BORDERLESS || !desc->window)
        return PLACEMENT_NONE;
    bool stays = screen->window == desc->window && screen->frame.window == desc->window;
    return stays || (presenting && !virtual_screen_is_taken() && is_game_window(desc->window))
               ? PLACEMENT_BORDERLESS
               : PLACEMENT_NONE;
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
    listen_to(screen, NULL);
    screen->placement = PLACEMENT_NONE;
    screen->stretched = false;
    status_notify(screen->status, EVENT_FOCUS_REGAINED);
}

static void set_view(struct screen *screen, const struct chain_desc *desc, bool is_new_window)
{
    struct screen_view *view = &screen->view;
    RECT client;
    if (!desc->fullscreen && is_new_window && GetClientRect(desc->window, &client) &&
        !rect_is_empty(client))
        view->size = rect_size(client);
    else if (desc->fullscreen || is_new_window || screen->claims_mode)
        view->size = chain_desc_size(desc);
    view->shape = chain_desc_size(desc);
    view->picture = rect_of_size(view->size);
    view->scaling = picture_scaling(screen->options);
}

static void enter(struct screen *screen, const struct chain_desc *desc, enum placement placement)
{
    HWND focus = screen->exclusive.focus_window ? screen->exclusive.focus_window : desc->window;
    focus = GetAncestor(focus, GA_ROOT);
    dpi_follow_options(screen->options, true);
    if (desc->fullscreen &&
        (screen->placement == PLACEMENT_NONE || status_is_in_background(screen->status)))
        focus_take(focus, desc->window);
    status_notify(screen->status, EVENT_FOCUS_REGAINED);

    /* The player may have moved or resized a forced window, and a Reset need not undo that. */
    bool is_new_window = screen->window != desc->window;
    bool stays = placement == PLACEMENT_WINDOWED && screen->placement == placement &&
                 !is_new_window && size_equal(screen->view.size, chain_desc_size(desc));
    bool keeps_mode = screen_keeps_desktop_mode(screen->options);
    screen->muted++;
    window_hook_attach(&screen->focus_hook, placement == PLACEMENT_FULLSCREEN ? focus : NULL);
    if (is_new_window) {
        give_back_window(screen);
        GetWindowRect(desc->window, &screen->own_place);
    }
    set_view(screen, desc, is_new_window);
    if (!desc->fullscreen || placement != screen->placement || keeps_mode != screen->keeps_mode) {
        give_back_monitor(screen);
        screen->stretched = false;
    }
    screen->placement = placement;
    screen->keeps_mode = keeps_mode;
    screen->window = desc->window;

    if (placement == PLACEMENT_FULLSCREEN)
        take_monitor(screen, desc);
    if (desc->fullscreen)
        claim_mode(screen, desc);

    bool is_virtual = screen_is_forced(screen) || dpi_window_is_scaled(desc->window);
    listen_to(screen, is_virtual ? desc->window : NULL);
    RECT monitor = monitor_rect(screen->monitor);
    if (!stays || !screen->frame.window)
        place_window(screen, placement == PLACEMENT_WINDOWED
                                 ? rect_centered(screen->view.size, monitor)
                                 : monitor);
    if (is_virtual)
        virtual_screen_begin(screen);
    else
        virtual_screen_end(screen);
    screen->muted--;
}

void screen_init(struct screen *screen, const struct screen_desc *desc)
{
    screen->options = desc->options;
    screen->monitor = desc->monitor;
    screen->exclusive = desc->exclusive;
    screen->status = desc->exclusive.status;
    screen->focus_hook = screen->window_hook = screen->parent_hook = (struct window_hook){
        .listener = on_window_message,
        .context = screen,
        .keeper = desc->keeper,
        .muted = &screen->muted,
    };
    screen->focus_hook.listener = focus_on_message;
    exclusive_register(&screen->exclusive);
}

void screen_apply(struct screen *screen, struct chain_desc *desc, uint32_t most)
{
    focus_begin_change(screen);
    enum placement placement = choose_placement(screen, desc, false);
    if (placement == PLACEMENT_NONE)
        leave(screen);
    screen_default_size(screen, desc, most);
    /* The player may have switched away since the Reset began. The device then stays lost. */
    if (placement != PLACEMENT_NONE && !focus_is_elsewhere(screen))
        enter(screen, desc, placement);
    focus_end_change(screen);
}

void screen_follow(struct screen *screen, const struct chain_desc *desc)
{
    enum placement placement = choose_placement(screen, desc, true);
    if (placement != screen->placement ||
        (placement == PLACEMENT_FULLSCREEN &&
         screen->keeps_mode != screen_keeps_desktop_mode(screen->options))) {
        focus_begin_change(screen);
        if (placement == PLACEMENT_NONE)
            leave(screen);
        else if (!status_is_lost(screen->status))
            enter(screen, desc, placement);
        focus_end_change(screen);
    }
    virtual_screen_reach_new_modules();
    confinement_follow(screen, desc->window);
}

/* As the process ends, only the desktop is put back: the locks may belong to threads that are dead.
 */
void screen_destroy(struct screen *screen)
{
    confinement_end(screen);
    if (process_is_ending()) {
        monitors_restore_if_changed();
        return;
    }
    leave(screen);
    exclusive_unregister(&screen->exclusive);
}

/* ---- What the game is to see ---- */

bool screen_is_forced(const struct screen *screen)
{
    return screen->placement != PLACEMENT_NONE &&
           (screen->placement != PLACEMENT_FULLSCREEN || screen->stretched);
}

SIZE screen_client_size(const struct screen *screen, HWND window)
{
    RECT client = { 0 };
    if (window && window == screen->window)
        return screen->view.size;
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

RECT screen_picture_rect(HWND window, const struct screen_view *view)
{
    RECT client;
    return GetClientRect(window, &client) ? rect_fit(view->shape, client, view->scaling)
                                          : (RECT){ 0 };
}
