/* How the menu's panel looks. */
#include "panel.h"
#include "steps.h"
#include "theme.h"

#include <stdio.h>

static const struct font title_font = { 18, true }, row_font = { 13.5F, false },
                         small_font = { 12, false }, hint_font = { 11, false },
                         button_font = { 12.5F, true };

struct painter {
    struct canvas *canvas;
    const struct panel *panel;
    const struct layout *layout;
    const struct option_sources *sources;
    struct panel_facts facts;
};

static void put_text(const struct painter *p, struct area area, struct font font, uint32_t color,
                     enum alignment alignment, const char *text)
{
    canvas_text(p->canvas, area, (struct text_style){ font, color, alignment }, text);
}

static bool is_hovered(const struct painter *p, enum part_kind kind, int index)
{
    return p->panel->hovered.kind == kind && p->panel->hovered.index == index;
}

/* "max_fps" as "Max FPS", which a file takes too. */
static struct value_text label_of(const char *name)
{
    static const char *const spellings[] = { "FPS", "FPU",  "GPU",       "HUD",   "ID",
                                             "LOD", "MSAA", "N-patches", "VSync", "Z-bias" };
    struct value_text label = { "" };
    for (struct span rest = span_of(name); rest.length;) {
        struct span word = { rest.start, span_find(rest, "_") };
        rest = span_skip(rest, word.length + 1);
        for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
            word = text_is_word(word, spellings[i]) ? span_of(spellings[i]) : word;
        size_t length = strlen(label.text);
        snprintf(label.text + length, sizeof label.text - length, "%s%.*s", length ? " " : "",
                 MIN(word.length, 32), word.start);
    }
    if (label.text[0] >= 'a')
        label.text[0] -= 'a' - 'A';
    return label;
}

static void paint_header(const struct painter *p)
{
    enum { TOP = 8, TITLE = 26, FACT = 20, WIDTH = PANEL_WIDTH - 2 * PANEL_PADDING };
    struct area line = { PANEL_PADDING, TOP, WIDTH, TITLE };
    put_text(p, line, title_font, COLOR_TEXT, ALIGN_LEFT, "Octavo");
    line = area_inset(line, text_width(title_font, "Octavo "), 0);
    line.y += 2;
    put_text(p, line, small_font, COLOR_FAINT, ALIGN_LEFT, OCTAVO_VERSION);

    char profile[OPTION_TEXT_SIZE] = "No profile";
    if (p->sources->profile)
        snprintf(profile, sizeof profile, "Profile: %s", p->sources->profile->game);
    line = (struct area){ PANEL_PADDING, TOP + TITLE, WIDTH, FACT };
    put_text(p, line, small_font, COLOR_DIM, ALIGN_RIGHT, profile);
    line.width -= text_width(small_font, profile) + PANEL_PADDING;
    put_text(p, line, small_font, COLOR_DIM, ALIGN_LEFT, p->facts.gpu);

    struct area close = p->layout->buttons[BUTTON_CLOSE];
    if (is_hovered(p, PART_BUTTON, BUTTON_CLOSE))
        canvas_fill(p->canvas, close, 6, COLOR_CONTROL);
    struct point center = area_center(close);
    for (int side = -4; side <= 4; side += 8)
        canvas_line(p->canvas, (struct point){ center.x - 4, center.y - (float)side },
                    (struct point){ center.x + 4, center.y + (float)side }, 1.5F, COLOR_DIM);
}

static void paint_tabs(const struct painter *p)
{
    float bottom = p->layout->tabs[0].y + p->layout->tabs[0].height;
    canvas_fill(p->canvas, (struct area){ 1, bottom - 1, PANEL_WIDTH - 2, 1 }, 0, COLOR_SELECTED);
    for (int i = 0; i < GROUP_COUNT; i++) {
        struct area tab = p->layout->tabs[i];
        bool open = i == (int)p->panel->page;
        put_text(p, tab, tab_font, open || is_hovered(p, PART_TAB, i) ? COLOR_TEXT : COLOR_FAINT,
                 ALIGN_CENTER, group_names[i]);
        if (open)
            canvas_fill(p->canvas, (struct area){ tab.x + 4, bottom - 2, tab.width - 8, 2 }, 1,
                        COLOR_ACCENT);
    }
}

/* ---- Rows ---- */

static void paint_switch(const struct painter *p, struct area value, bool on)
{
    struct point center = area_center(value);
    struct area track = { center.x - 16, center.y - 8, 32, 16 };
    struct area knob = { center.x + (on ? 2.0F : -14.0F), center.y - 6, 12, 12 };
    canvas_fill(p->canvas, track, 8, on ? COLOR_ACCENT : COLOR_CONTROL);
    canvas_fill(p->canvas, knob, 6, on ? COLOR_WELL : COLOR_DIM);
}

static void paint_arrow(const struct painter *p, int row, struct area area, int direction)
{
    const struct option *option = page_option(p->panel->page, row);
    bool leads_on = option_step(&p->sources->merged, option, direction).text[0];
    bool hovered = is_hovered(p, PART_ARROW, row) && p->panel->hovered.direction == direction;
    struct area arrow = layout_arrow(area, direction);
    if (leads_on && hovered)
        canvas_fill(p->canvas, area_inset(arrow, 3, 3), 5, COLOR_CONTROL);

    uint32_t color = !leads_on                              ? COLOR_CONTROL
                     : hovered || row == p->panel->selected ? COLOR_TEXT
                                                            : COLOR_FAINT;
    struct point center = area_center(arrow), tip = { center.x + 2 * (float)direction, center.y };
    for (int side = -4; side <= 4; side += 8)
        canvas_line(p->canvas, tip,
                    (struct point){ tip.x - 4 * (float)direction, tip.y + (float)side }, 1.5F,
                    color);
}

/* Its end stays in sight, with the caret. */
static void paint_typing(const struct painter *p, struct area value)
{
    struct area field = area_inset(value, 4, 2), line = area_inset(field, 7, 3);
    canvas_fill(p->canvas, field, 5, COLOR_ACCENT);
    canvas_fill(p->canvas, area_inset(field, 1, 1), 4, COLOR_WELL);
    if (p->panel->mode == PANEL_AWAITING_KEY) {
        put_text(p, line, row_font, COLOR_DIM, ALIGN_CENTER, "Press a key");
        return;
    }
    struct span text = span_of(p->panel->typed);
    while (text_width(row_font, text.start) > line.width)
        span_take_character(&text);
    float width = text_width(row_font, text.start);
    if (p->panel->typed_is_old)
        canvas_fill(p->canvas, (struct area){ line.x, line.y, width, line.height }, 0,
                    COLOR_CONTROL);
    put_text(p, line, row_font, COLOR_TEXT, ALIGN_LEFT, text.start);
    canvas_fill(p->canvas, (struct area){ line.x + width + 1, line.y, 1, line.height }, 0,
                COLOR_ACCENT);
}

static void paint_value(const struct painter *p, int row, struct area area)
{
    const struct option *option = page_option(p->panel->page, row);
    struct area value = layout_value(area);
    struct value_text shown = option_show(&p->sources->merged, option);
    uint32_t color = strcmp(shown.text, option->initial) == 0 ? COLOR_DIM : COLOR_ACCENT;
    if (row == p->panel->selected && p->panel->mode != PANEL_BROWSING) {
        paint_typing(p, value);
    } else if (option->type == OPTION_SWITCH) {
        paint_switch(p, value, option_number(&p->sources->merged, option) != 0);
    } else if (option_has_steps(option)) {
        paint_arrow(p, row, area, -1);
        paint_arrow(p, row, area, 1);
        put_text(p, area_inset(value, ROW_HEIGHT, 0), row_font, color, ALIGN_CENTER,
                 label_of(shown.text).text);
    } else {
        canvas_fill(p->canvas, area_inset(value, 4, 3), 5, COLOR_WELL);
        put_text(p, area_inset(value, 10, 0), row_font, color, ALIGN_CENTER, shown.text);
    }
}

static bool awaits_restart(const struct painter *p, const struct option *option)
{
    return option->restart && option_differs(&p->sources->merged, p->facts.running, option);
}

static void paint_row(const struct painter *p, int row, struct area area)
{
    const struct option *option = page_option(p->panel->page, row);
    if (row == p->panel->selected)
        canvas_fill(p->canvas, area, 6, COLOR_SELECTED);
    else if (part_is_in_row(p->panel->hovered) && p->panel->hovered.index == row)
        canvas_fill(p->canvas, area, 6, COLOR_HOVER);

    struct area label = area_inset(area, PANEL_PADDING - area.x, 0);
    label.width = layout_value(area).x - label.x - 4;
    struct value_text name = label_of(option->name);
    put_text(p, label, row_font, COLOR_TEXT, ALIGN_LEFT, name.text);
    if (p->sources->unsaved[option - option_table]) {
        struct area dot = { label.x + text_width(row_font, name.text) + 6, area.y + 11, 5, 5 };
        canvas_fill(p->canvas, dot, 2.5F, COLOR_ACCENT);
    }
    if (option->restart)
        put_text(p, label, hint_font, awaits_restart(p, option) ? COLOR_CAUTION : COLOR_FAINT,
                 ALIGN_RIGHT, "needs restart");
    paint_value(p, row, area);
}

static void paint_list(const struct painter *p)
{
    int count = page_row_count(p->panel->page), shown = MIN(count, p->layout->row_count);
    for (int i = 0; i < shown; i++)
        paint_row(p, p->panel->first_shown + i, layout_row(p->layout, i));
    if (shown == count)
        return;
    struct area thumb = area_inset(p->layout->scroll_bar, 2, 0);
    thumb.y += thumb.height * (float)p->panel->first_shown / (float)count;
    thumb.height *= (float)shown / (float)count;
    canvas_fill(p->canvas, thumb, 2, is_hovered(p, PART_SCROLL, 0) ? COLOR_DIM : COLOR_FAINT);
}

/* ---- Help and buttons ---- */

static const char *origin_of(const struct painter *p, const struct option *option)
{
    static const char *const origins[SOURCE_COUNT + 1] = {
        [SOURCE_PRESET] = "Set by the preset.",
        [SOURCE_PLAYER] = "Set by your defaults for all games.",
        [SOURCE_PROFILE] = "Set by the game's profile.",
        [SOURCE_GAME] = "Set in octavo.ini.",
        [SOURCE_FALLBACK] = "Saved in application data.",
        [SOURCE_VARIABLE] = "Set by OCTAVO_CONFIG.",
        [SOURCE_MENU] = "Saved.",
        [SOURCE_NONE] = "",
    };
    size_t i = option - option_table;
    enum option_source source = sources_winner(p->sources, option);
    if (source == SOURCE_MENU && p->sources->settings[SOURCE_VARIABLE].states[i] == SETTING_GIVEN)
        return "OCTAVO_CONFIG will outrank this in the next run.";
    if (awaits_restart(p, option))
        return p->sources->unsaved[i] ? "Save, and restart the game." : "Restart the game.";
    return p->sources->unsaved[i] ? "Not saved yet." : origins[source];
}

static void paint_help(const struct painter *p)
{
    const struct panel *panel = p->panel;
    bool points = part_is_in_row(panel->hovered) && panel->mode == PANEL_BROWSING;
    const struct option *option =
        page_option(panel->page, points ? panel->hovered.index : panel->selected);
    canvas_fill(p->canvas, area_inset(p->layout->help, 1, 0), 0, COLOR_WELL);

    struct area text = area_inset(p->layout->help, PANEL_PADDING, 7);
    struct text_style style = { small_font, COLOR_DIM, ALIGN_LEFT };
    if (panel->message[0]) {
        style.color = panel->message_is_bad ? COLOR_CAUTION : COLOR_ACCENT;
        canvas_paragraph(p->canvas, text, HELP_LINE, style, panel->message);
        return;
    }
    const char *origin = origin_of(p, option);
    text.height -= origin[0] ? HELP_LINE : 0;
    canvas_paragraph(p->canvas, text, HELP_LINE, style, option->help);
    put_text(p, (struct area){ text.x, text.y + text.height, text.width, HELP_LINE }, small_font,
             awaits_restart(p, option) ? COLOR_CAUTION : COLOR_ACCENT, ALIGN_LEFT, origin);
}

static void paint_button(const struct painter *p, enum button button, const char *name,
                         const char *key, bool enabled)
{
    bool strong = enabled && button == BUTTON_SAVE;
    bool hovered = enabled && is_hovered(p, PART_BUTTON, button);
    struct area area = p->layout->buttons[button];
    canvas_fill(p->canvas, area, 6, strong ? COLOR_ACCENT : enabled ? COLOR_SELECTED : COLOR_HOVER);
    if (hovered)
        canvas_fill(p->canvas, area, 6, 0x24ffffff);
    area = area_inset(area, 11, 0);
    put_text(p, area, button_font,
             strong    ? COLOR_WELL
             : enabled ? COLOR_TEXT
                       : COLOR_FAINT,
             ALIGN_LEFT, name);
    put_text(p, area, hint_font, strong ? COLOR_SELECTED : COLOR_FAINT, ALIGN_RIGHT, key);
}

static void paint_footer(const struct painter *p)
{
    static const char *const hints[] = {
        [PANEL_BROWSING] =
            "Arrows change  ·  Enter edits  ·  Del resets  ·  Tab for more  ·  Esc closes",
        [PANEL_TYPING] = "Enter accepts  ·  Esc cancels",
        [PANEL_AWAITING_KEY] = "Backspace for none  ·  Esc cancels",
    };
    bool unsaved = sources_have_unsaved(p->sources);
    paint_button(p, BUTTON_COMPARE, "Compare", "hold C", true);
    paint_button(p, BUTTON_UNDO, "Undo", "U", unsaved);
    paint_button(p, BUTTON_SAVE, "Save", "S", unsaved);
    put_text(p, p->layout->hints, hint_font, COLOR_FAINT, ALIGN_CENTER, hints[p->panel->mode]);
}

bool panel_paint(struct canvas *canvas, const struct panel *panel,
                 const struct option_sources *sources, struct panel_facts facts)
{
    struct painter p = { canvas, panel, &panel->layout, sources, facts };
    if (!canvas_begin(canvas, PANEL_WIDTH, p.layout->height, p.layout->scale))
        return false;
    struct area whole = { 0, 0, PANEL_WIDTH, p.layout->height };
    canvas_fill(canvas, whole, 10, COLOR_CONTROL); /* an edge, against a dark game */
    canvas_fill(canvas, area_inset(whole, 1, 1), 9, COLOR_PANEL);
    paint_header(&p);
    paint_tabs(&p);
    paint_list(&p);
    paint_help(&p);
    paint_footer(&p);
    return true;
}
