/* Where the parts of the menu's panel lie, in points from its corner. */
#pragma once
#include "canvas.h"
#include "config/table.h"

enum { PANEL_WIDTH = 408, PANEL_PADDING = 16, ROW_HEIGHT = 26, HELP_LINE = 15 };

enum button { BUTTON_COMPARE, BUTTON_UNDO, BUTTON_SAVE, BUTTON_CLOSE, BUTTON_COUNT };

struct layout {
    float scale;   /* pixels to a point */
    int left, top; /* of the panel in the window, in pixels */
    float height;
    int row_count; /* that fit at once */
    struct area tabs[GROUP_COUNT], list, scroll_bar, help, hints, buttons[BUTTON_COUNT];
};

extern const struct font tab_font;

/* The scale of all that is drawn over a window of this many pixels. */
float layout_scale(int width, int height);
struct layout layout_for_window(int width, int height);
/* `row` counts from the first that shows. */
struct area layout_row(const struct layout *layout, int row);
/* The part of a row that has its value, and the arrow at one end of that: -1 or 1. */
struct area layout_value(struct area row);
struct area layout_arrow(struct area row, int direction);
