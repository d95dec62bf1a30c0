/* The menu's panel: what it shows, and what keys and clicks do to it. Knows nothing of Windows. */
#pragma once
#include "config/sources.h"
#include "event.h"
#include "layout.h"

enum part_kind { PART_NONE, PART_TAB, PART_ROW, PART_VALUE, PART_ARROW, PART_SCROLL, PART_BUTTON };

struct part {
    enum part_kind kind;
    int index;     /* of the group, the row in its page, or the button */
    int direction; /* of an arrow */
};

static inline bool part_is_in_row(struct part part)
{
    return part.kind == PART_ROW || part.kind == PART_VALUE || part.kind == PART_ARROW;
}

enum panel_mode { PANEL_BROWSING, PANEL_TYPING, PANEL_AWAITING_KEY };

/* Zeroed, it shows the first option. */
struct panel {
    struct layout layout;
    enum option_group page;
    int selected, first_shown; /* rows of the page */
    struct part hovered, pressed;
    bool comparing;

    enum panel_mode mode;
    char typed[OPTION_TEXT_SIZE];
    bool typed_is_old; /* the first letter replaces it */

    char message[256]; /* stands in for the help until the next key or click */
    bool message_is_bad;
};

enum panel_outcome { PANEL_SAME, PANEL_REDRAW, PANEL_CHANGED_OPTIONS, PANEL_SAVE, PANEL_CLOSE };

int page_row_count(enum option_group page);
const struct option *page_option(enum option_group page, int row);

void panel_fit(struct panel *panel, int window_width, int window_height);
/* Forgets whatever is half done. */
void panel_rest(struct panel *panel);
/* `event` has the pointer's place in x and y, unless it is about a key or the wheel. */
enum panel_outcome panel_handle(struct panel *panel, struct option_sources *sources,
                                const struct input_event *event);

/* What the panel tells besides the options that are wanted. */
struct panel_facts {
    const char *gpu;
    const struct options *running;
};

/* In paint.c. False when memory runs out. */
bool panel_paint(struct canvas *canvas, const struct panel *panel,
                 const struct option_sources *sources, struct panel_facts facts);
