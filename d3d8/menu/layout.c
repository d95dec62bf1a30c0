#include "layout.h"

enum {
    MARGIN = 8, /* round the panel */
    HEADER_HEIGHT = 62,
    TAB_HEIGHT = 28,
    LIST_GAP = 5,
    HELP_HEIGHT = 5 * HELP_LINE + 14,
    BUTTON_HEIGHT = 26,
    HINTS_HEIGHT = 24,
    FOOTER_HEIGHT = 9 + BUTTON_HEIGHT + HINTS_HEIGHT,
    ALL_BUT_ROWS = HEADER_HEIGHT + TAB_HEIGHT + 2 * LIST_GAP + HELP_HEIGHT + FOOTER_HEIGHT,
    LEAST_ROWS = 3,
    MOST_ROWS = 14,
    VALUE_WIDTH = 152,
    /* A point is a pixel up to this size of window, and grows with a larger one. */
    PLAIN_WIDTH = 800,
    PLAIN_HEIGHT = 675,
};

const struct font tab_font = { 12.5F, true };

float layout_scale(int width, int height)
{
    float grown = MIN((float)width / PLAIN_WIDTH, (float)height / PLAIN_HEIGHT);
    float fitting = MIN((float)width / (PANEL_WIDTH + 2 * MARGIN),
                        (float)height / (ALL_BUT_ROWS + LEAST_ROWS * ROW_HEIGHT + 2 * MARGIN));
    return grown > 1 ? MIN(grown, 6) : CLAMP(fitting, 0.5F, 1);
}

/* Each is as wide as its name, and they share what is left. */
static void place_tabs(struct area *tabs)
{
    float x = MARGIN, spare = PANEL_WIDTH - 2 * MARGIN;
    for (int i = 0; i < GROUP_COUNT; i++) {
        tabs[i] =
            (struct area){ 0, HEADER_HEIGHT, text_width(tab_font, group_names[i]), TAB_HEIGHT };
        spare -= tabs[i].width;
    }
    for (int i = 0; i < GROUP_COUNT; i++) {
        tabs[i].x = x;
        tabs[i].width += spare / GROUP_COUNT;
        x += tabs[i].width;
    }
}

static void place_buttons(struct area *buttons, float y)
{
    enum { WIDE = 136, NARROW = 84, GAP = 8, RIGHT = PANEL_WIDTH - PANEL_PADDING };
    buttons[BUTTON_COMPARE] = (struct area){ PANEL_PADDING, y, WIDE, BUTTON_HEIGHT };
    buttons[BUTTON_UNDO] = (struct area){ RIGHT - 2 * NARROW - GAP, y, NARROW, BUTTON_HEIGHT };
    buttons[BUTTON_SAVE] = (struct area){ RIGHT - NARROW, y, NARROW, BUTTON_HEIGHT };
    buttons[BUTTON_CLOSE] =
        (struct area){ PANEL_WIDTH - MARGIN - BUTTON_HEIGHT, MARGIN, BUTTON_HEIGHT, BUTTON_HEIGHT };
}

struct layout layout_for_window(int width, int height)
{
    float scale = layout_scale(width, height);
    int rows = (int)((float)height / scale - 2 * MARGIN - ALL_BUT_ROWS) / ROW_HEIGHT;
    struct layout layout = { .scale = scale, .row_count = CLAMP(rows, LEAST_ROWS, MOST_ROWS) };
    float list_height = (float)layout.row_count * ROW_HEIGHT;
    layout.height = ALL_BUT_ROWS + list_height;
    layout.left = MAX(width - (int)((PANEL_WIDTH + MARGIN) * scale), 0);
    layout.top = MAX(height - (int)(layout.height * scale), 0) / 2;

    float y = HEADER_HEIGHT + TAB_HEIGHT + LIST_GAP;
    layout.list = (struct area){ MARGIN, y, PANEL_WIDTH - 2 * MARGIN, list_height };
    layout.scroll_bar = (struct area){ PANEL_WIDTH - MARGIN, y, MARGIN, list_height };
    y += list_height + LIST_GAP;
    layout.help = (struct area){ 0, y, PANEL_WIDTH, HELP_HEIGHT };
    y = layout.height - HINTS_HEIGHT;
    layout.hints = (struct area){ MARGIN, y, PANEL_WIDTH - 2 * MARGIN, HINTS_HEIGHT };
    place_tabs(layout.tabs);
    place_buttons(layout.buttons, y - BUTTON_HEIGHT);
    return layout;
}

struct area layout_row(const struct layout *layout, int row)
{
    struct area list = layout->list;
    return (struct area){ list.x, list.y + (float)row * ROW_HEIGHT, list.width, ROW_HEIGHT };
}

struct area layout_value(struct area row)
{
    return (struct area){ row.x + row.width - VALUE_WIDTH, row.y, VALUE_WIDTH, row.height };
}

struct area layout_arrow(struct area row, int direction)
{
    struct area arrow = layout_value(row);
    arrow.x += direction > 0 ? arrow.width - ROW_HEIGHT : 0;
    arrow.width = ROW_HEIGHT;
    return arrow;
}
