#include "panel.h"

#include "steps.h"

#include <stdio.h>

enum { WHEEL_ROWS = 2 };

int page_row_count(enum option_group page)
{
    int count = 0;
    FOR_EACH_OPTION(option)
        count += option->group == page;
    return count;
}

const struct option *page_option(enum option_group page, int row)
{
    const struct option *option = option_table;
    while (option->group != page || row--)
        option++;
    return option;
}

static const struct option *selected_option(const struct panel *panel)
{
    return page_option(panel->page, panel->selected);
}

/* ---- Moving about ---- */

static void scroll_to(struct panel *panel, int row)
{
    int last = MAX(page_row_count(panel->page) - panel->layout.row_count, 0);
    panel->first_shown = CLAMP(row, 0, last);
    panel->selected = CLAMP(panel->selected, panel->first_shown,
                            panel->first_shown + panel->layout.row_count - 1);
}

static void select_row(struct panel *panel, int row)
{
    row = panel->selected = CLAMP(row, 0, page_row_count(panel->page) - 1);
    scroll_to(panel, CLAMP(panel->first_shown, row - panel->layout.row_count + 1, row));
}

static void turn_to(struct panel *panel, int page)
{
    panel->page = (page + GROUP_COUNT) % GROUP_COUNT;
    select_row(panel, 0);
}

/* Past the end of a page comes the next, so the arrows alone reach every option. */
static void move_by_one(struct panel *panel, int direction)
{
    int row = panel->selected + direction;
    if (row < 0 || row == page_row_count(panel->page)) {
        turn_to(panel, (int)panel->page + direction);
        row = direction > 0 ? 0 : MAX_OPTIONS;
    }
    select_row(panel, row);
}

void panel_fit(struct panel *panel, int window_width, int window_height)
{
    panel->layout = layout_for_window(window_width, window_height);
    select_row(panel, panel->selected);
}

void panel_rest(struct panel *panel)
{
    panel->mode = PANEL_BROWSING;
    panel->hovered = panel->pressed = (struct part){ PART_NONE, 0, 0 };
    panel->comparing = false;
    panel->message[0] = 0;
}

/* ---- Changing a value ---- */

static enum panel_outcome set_value(struct panel *panel, struct option_sources *sources,
                                    const char *value)
{
    const struct option *option = selected_option(panel);
    if (sources_set(sources, option, span_trim(span_of(value)))) {
        panel->mode = PANEL_BROWSING;
        return PANEL_CHANGED_OPTIONS;
    }
    snprintf(panel->message, sizeof panel->message, "That will not do. It takes %s.",
             option_describe(option).text);
    panel->message_is_bad = true;
    return PANEL_REDRAW;
}

static enum panel_outcome step(struct panel *panel, struct option_sources *sources, int direction)
{
    const struct option *option = selected_option(panel);
    if (!option_has_steps(option))
        return PANEL_REDRAW;
    struct value_text next = option_step(&sources->merged, option, direction);
    return next.text[0] ? set_value(panel, sources, next.text) : PANEL_REDRAW;
}

static enum panel_outcome activate(struct panel *panel, struct option_sources *sources)
{
    const struct option *option = selected_option(panel);
    if (option->type == OPTION_SWITCH || option->type == OPTION_CHOICE)
        return step(panel, sources, 1);
    panel->mode = option->type == OPTION_KEY ? PANEL_AWAITING_KEY : PANEL_TYPING;
    snprintf(panel->typed, sizeof panel->typed, "%s", option_show(&sources->merged, option).text);
    panel->typed_is_old = true;
    return PANEL_REDRAW;
}

static enum panel_outcome type(struct panel *panel, struct option_sources *sources,
                               const struct input_event *event)
{
    size_t length = strlen(panel->typed);
    if (event->key == KEY_ENTER)
        return event->repeated ? PANEL_REDRAW : set_value(panel, sources, panel->typed);
    if (event->key == KEY_BACKSPACE) {
        while (length && (panel->typed[--length] & 0xC0) == 0x80)
            continue;
    } else if (event->character >= ' ' && event->character <= '~') {
        length = panel->typed_is_old ? 0 : length;
        if (length + 1 < sizeof panel->typed)
            panel->typed[length++] = (char)event->character;
    } else {
        return PANEL_REDRAW;
    }
    panel->typed[length] = 0;
    panel->typed_is_old = false;
    return PANEL_REDRAW;
}

static enum panel_outcome take_key(struct panel *panel, struct option_sources *sources,
                                   const struct input_event *event)
{
    if (event->repeated || !key_show(event->key, panel->typed, sizeof panel->typed))
        return PANEL_REDRAW;
    return set_value(panel, sources, event->key == KEY_BACKSPACE ? "off" : panel->typed);
}

static enum panel_outcome press_button(struct panel *panel, struct option_sources *sources,
                                       enum button button)
{
    if (button == BUTTON_CLOSE)
        return PANEL_CLOSE;
    panel->comparing = button == BUTTON_COMPARE;
    if (panel->comparing || !sources_have_unsaved(sources))
        return PANEL_REDRAW;
    if (button == BUTTON_SAVE)
        return PANEL_SAVE;
    sources_drop_unsaved(sources);
    return PANEL_CHANGED_OPTIONS;
}

/* ---- The keyboard ---- */

static enum panel_outcome browse(struct panel *panel, struct option_sources *sources,
                                 const struct input_event *event)
{
    uint32_t code = event->key & KEY_CODE;
    switch (code) {
    case KEY_UP:
    case KEY_DOWN:
        move_by_one(panel, code == KEY_UP ? -1 : 1);
        return PANEL_REDRAW;
    case KEY_HOME:
    case KEY_END:
        select_row(panel, code == KEY_HOME ? 0 : MAX_OPTIONS);
        return PANEL_REDRAW;
    case KEY_TAB:
    case KEY_PAGE_UP:
    case KEY_PAGE_DOWN:
        turn_to(panel, (int)panel->page + (code == KEY_PAGE_UP || event->key & KEY_SHIFT ? -1 : 1));
        return PANEL_REDRAW;
    case KEY_LEFT:
    case KEY_RIGHT:
        return step(panel, sources, code == KEY_LEFT ? -1 : 1);
    case KEY_ENTER:
    case KEY_SPACE:
        return event->repeated ? PANEL_SAME : activate(panel, sources);
    case KEY_DELETE:
        sources_withdraw(sources, selected_option(panel));
        return PANEL_CHANGED_OPTIONS;
    case 'C':
        return press_button(panel, sources, BUTTON_COMPARE);
    case 'U':
        return press_button(panel, sources, BUTTON_UNDO);
    case 'S':
        return press_button(panel, sources, BUTTON_SAVE);
    default:
        return PANEL_REDRAW;
    }
}

static enum panel_outcome press_key(struct panel *panel, struct option_sources *sources,
                                    const struct input_event *event)
{
    /* The player may have been walking backwards when the menu opened. */
    if (panel->mode == PANEL_BROWSING && event->repeated && (event->key & KEY_CODE) > KEY_DOWN)
        return PANEL_SAME;
    panel->message[0] = 0;
    panel->hovered.kind = PART_NONE;
    if (event->key == KEY_ESCAPE) {
        bool closes = panel->mode == PANEL_BROWSING && !event->repeated;
        panel->mode = PANEL_BROWSING;
        return closes ? PANEL_CLOSE : PANEL_REDRAW;
    }
    if (panel->mode == PANEL_BROWSING)
        return browse(panel, sources, event);
    return (panel->mode == PANEL_TYPING ? type : take_key)(panel, sources, event);
}

/* ---- The mouse ---- */

static struct part part_in_list(const struct panel *panel, struct point point)
{
    int shown = (int)(point.y - panel->layout.list.y) / ROW_HEIGHT;
    int row = panel->first_shown + shown;
    if (row >= page_row_count(panel->page))
        return (struct part){ PART_NONE, 0, 0 };
    struct area area = layout_row(&panel->layout, shown);
    for (int direction = -1; direction <= 1; direction += 2)
        if (option_has_steps(page_option(panel->page, row)) &&
            area_contains(layout_arrow(area, direction), point))
            return (struct part){ PART_ARROW, row, direction };
    return (struct part){ area_contains(layout_value(area), point) ? PART_VALUE : PART_ROW, row,
                          0 };
}

static struct part part_at(const struct panel *panel, struct point point)
{
    const struct layout *layout = &panel->layout;
    for (int i = 0; i < GROUP_COUNT; i++)
        if (area_contains(layout->tabs[i], point))
            return (struct part){ PART_TAB, i, 0 };
    for (int i = 0; i < BUTTON_COUNT; i++)
        if (area_contains(layout->buttons[i], point))
            return (struct part){ PART_BUTTON, i, 0 };
    if (area_contains(layout->list, point))
        return part_in_list(panel, point);
    return (struct part){ area_contains(layout->scroll_bar, point) ? PART_SCROLL : PART_NONE, 0,
                          0 };
}

static enum panel_outcome point_at(struct panel *panel, const struct input_event *event)
{
    const struct layout *layout = &panel->layout;
    struct point point = { (float)(event->x - layout->left) / layout->scale,
                           (float)(event->y - layout->top) / layout->scale };
    struct part before = panel->hovered;
    int first_shown = panel->first_shown;
    panel->hovered = part_at(panel, point);
    if (event->kind == INPUT_BUTTON_DOWN)
        panel->pressed = panel->hovered;
    if (panel->pressed.kind == PART_SCROLL) {
        float share = (point.y - layout->list.y) / layout->list.height;
        scroll_to(panel, (int)(share * (float)page_row_count(panel->page)) - layout->row_count / 2);
    }
    bool same =
        bytes_equal(&before, &panel->hovered, sizeof before) && first_shown == panel->first_shown;
    return same ? PANEL_SAME : PANEL_REDRAW;
}

static enum panel_outcome click(struct panel *panel, struct option_sources *sources)
{
    struct part part = panel->pressed;
    panel->message[0] = 0;
    panel->mode = PANEL_BROWSING;
    if (part.kind == PART_BUTTON)
        return press_button(panel, sources, part.index);
    if (part.kind == PART_TAB)
        turn_to(panel, part.index);
    if (part_is_in_row(part))
        select_row(panel, part.index);
    if (part.kind == PART_ARROW)
        return step(panel, sources, part.direction);
    return part.kind == PART_VALUE ? activate(panel, sources) : PANEL_REDRAW;
}

static enum panel_outcome stop_comparing(struct panel *panel)
{
    bool was_comparing = panel->comparing;
    panel->comparing = false;
    return was_comparing ? PANEL_REDRAW : PANEL_SAME;
}

enum panel_outcome panel_handle(struct panel *panel, struct option_sources *sources,
                                const struct input_event *event)
{
    switch (event->kind) {
    case INPUT_KEY_DOWN:
        return press_key(panel, sources, event);
    case INPUT_KEY_UP:
        return (event->key & KEY_CODE) == 'C' ? stop_comparing(panel) : PANEL_SAME;
    case INPUT_BUTTON_DOWN:
        point_at(panel, event);
        return click(panel, sources);
    case INPUT_BUTTON_UP:
        panel->pressed.kind = PART_NONE;
        return stop_comparing(panel);
    case INPUT_WHEEL:
        if (panel->mode == PANEL_BROWSING)
            scroll_to(panel, panel->first_shown - event->y * WHEEL_ROWS);
        panel->hovered.kind = PART_NONE;
        return PANEL_REDRAW;
    default:
        return point_at(panel, event);
    }
}
