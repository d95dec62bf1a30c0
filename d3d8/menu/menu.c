#include "menu.h"

#include "clock.h"
#include "config/loading.h"
#include "config/values.h"

#include <stdio.h>

enum { WINDOW_LAPSES = MICROSECONDS, NOTICE_TIME = 3 * MICROSECONDS };

static void notify(struct menu *menu, const char *notice)
{
    menu->notice = notice;
    menu->notice_ends_at = clock_now() + NOTICE_TIME;
    canvas_free(&menu->notice_sheet.canvas);
}

static void set_open(struct menu *menu, bool open)
{
    menu->open = menu->panel_is_stale = open;
    menu->pointer_is_adrift = false;
    panel_rest(&menu->panel);
    if (!open) {
        if (sources_have_unsaved(&menu->sources))
            notify(menu, "Your changes are not saved, and last until the game ends");
        return;
    }
    GetCursorPos(&menu->pointer);
    ScreenToClient(menu->window, &menu->pointer);
    if (GetClientRect(menu->window, &menu->room))
        panel_fit(&menu->panel, menu->room.right, menu->room.bottom);
}

static void save(struct menu *menu)
{
    struct save_result result = options_save(&menu->sources);
    snprintf(menu->panel.message, sizeof menu->panel.message, "%s.", result.message);
    menu->panel.message_is_bad = !result.saved;
}

/* Gives the event the pointer's place, as the panel wants it. */
static void follow_pointer(struct menu *menu, struct input_event *event)
{
    RECT room = menu->room;
    if (event->kind == INPUT_POINTER_AT)
        menu->pointer = (POINT){ event->x, event->y };
    else if (event->kind == INPUT_POINTER_BY)
        menu->pointer = (POINT){ CLAMP(menu->pointer.x + event->x, room.left, room.right - 1),
                                 CLAMP(menu->pointer.y + event->y, room.top, room.bottom - 1) };
    else if (event->kind != INPUT_BUTTON_DOWN)
        return;
    if (event->kind != INPUT_BUTTON_DOWN)
        menu->pointer_is_adrift = event->kind == INPUT_POINTER_BY;
    event->x = menu->pointer.x - room.left;
    event->y = menu->pointer.y - room.top;
}

static bool handle_hot_key(struct menu *menu, const struct input_event *event)
{
    const struct options *options = &menu->sources.merged;
    /* A hot key may be a plain letter, and must then be free to be typed. */
    bool is_typed = menu->open && menu->panel.mode != PANEL_BROWSING &&
                    (event->character >= ' ' || menu->panel.mode == PANEL_AWAITING_KEY);
    if (event->kind != INPUT_KEY_DOWN || event->repeated || is_typed)
        return false;
    if (event->key == options->menu_key)
        set_open(menu, !menu->open);
    else if (event->key == options->screenshot_key)
        menu->wants_screenshot = true;
    else
        return false;
    return true;
}

/* Returns whether the options that are wanted may have changed. */
static bool handle(struct menu *menu, struct input_event *event)
{
    bool was_comparing = menu->panel.comparing;
    enum panel_outcome outcome = PANEL_SAME;
    if (!handle_hot_key(menu, event) && menu->open) {
        follow_pointer(menu, event);
        outcome = panel_handle(&menu->panel, &menu->sources, event);
    }
    menu->panel_is_stale |= outcome != PANEL_SAME;
    if (outcome == PANEL_CLOSE)
        set_open(menu, false);
    else if (outcome == PANEL_SAVE)
        save(menu);
    else if (outcome == PANEL_CHANGED_OPTIONS)
        options_share_changes(&menu->sources);

    if (menu->panel.comparing != was_comparing)
        notify(menu, was_comparing ? NULL : "The original picture");
    return outcome == PANEL_CHANGED_OPTIONS || outcome == PANEL_SAVE ||
           menu->panel.comparing != was_comparing;
}

bool menu_take_options(struct menu *menu, struct options *running)
{
    if (!menu->has_new_options)
        return false;
    menu->has_new_options = false;
    struct options before = *running;
    FOR_EACH_OPTION(option) {
        if (option->restart)
            continue;
        if (menu->panel.comparing && option->group == PICTURE)
            option_set(running, option, span_of(option->initial));
        else
            option_copy(running, &menu->sources.merged, option);
    }
    return !bytes_equal(&before, running, sizeof before);
}

static void choose_window(struct menu *menu, HWND window, int64_t now)
{
    if (!menu->window || now - menu->window_shown_at > WINDOW_LAPSES)
        menu->window = window;
    if (menu->window == window)
        menu->window_shown_at = now;
}

void menu_update(struct menu *menu, HWND window)
{
    int64_t now = clock_now();
    choose_window(menu, window, now);
    if (file_watch_refresh(&menu->watch, &menu->sources, now))
        menu->has_new_options = menu->panel_is_stale = true;
    if (now > menu->notice_ends_at && !menu->panel.comparing)
        menu->notice = NULL;
    const char *saved = screenshot_collect(&menu->screenshots);
    if (saved)
        notify(menu, saved);

    for (struct input_event event; input_take(&menu->listener, &event);)
        menu->has_new_options |= handle(menu, &event);
    /* Another program hears the key being let go. */
    if (menu->panel.comparing && !input_has_focus())
        menu->has_new_options |= handle(menu, &(struct input_event){ .kind = INPUT_BUTTON_UP });
}

struct listening menu_listening(const struct menu *menu)
{
    return (struct listening){
        .window = menu->window,
        .menu_key = menu->sources.merged.menu_key,
        .screenshot_key = menu->sources.merged.screenshot_key,
        .captures = menu->open,
    };
}

void menu_see_frame(struct menu *menu, struct gpu *gpu, const struct gpu_frame *frame)
{
    if (!menu->wants_screenshot || frame->window != menu->window)
        return;
    menu->wants_screenshot = false;
    notify(menu, screenshot_take(&menu->screenshots, gpu, &frame->layers[0]));
}

void menu_drop_gpu(struct menu *menu, struct gpu *gpu)
{
    screenshots_finish(&menu->screenshots);
    hud_destroy(&menu->hud, gpu);
    sheet_destroy(&menu->panel_sheet, gpu);
    sheet_destroy(&menu->notice_sheet, gpu);
    sheet_destroy(&menu->pointer_sheet, gpu);
}

void menu_init(struct menu *menu, const struct option_sources *sources, struct options *running)
{
    menu->sources = *sources;
    *running = sources->merged;
    menu->has_new_options = file_watch_refresh(&menu->watch, &menu->sources, clock_now());
    menu_take_options(menu, running);
}

void menu_stop(struct menu *menu)
{
    input_stop(&menu->listener);
    file_watch_stop(&menu->watch);
}
