/* The menu's panel, worked by keys and clicks. */
#include "harness/native.h"
#include "menu/panel.h"
#include "menu/steps.h"

static struct option_sources sources;
static struct panel panel;

static void start(int width, int height)
{
    sources = (struct option_sources){ 0 };
    panel = (struct panel){ 0 };
    sources_merge(&sources);
    panel_fit(&panel, width, height);
}

static enum panel_outcome press(uint32_t key)
{
    struct input_event event = { .kind = INPUT_KEY_DOWN, .key = key };
    return panel_handle(&panel, &sources, &event);
}

static void type(const char *text)
{
    for (; *text; text++)
        panel_handle(&panel, &sources,
                     &(struct input_event){ .kind = INPUT_KEY_DOWN, .character = *text });
}

static enum panel_outcome click(struct area area)
{
    const struct layout *layout = &panel.layout;
    struct input_event event = { .kind = INPUT_BUTTON_DOWN,
                                 .x = layout->left + (int)(area_center(area).x * layout->scale),
                                 .y = layout->top + (int)(area_center(area).y * layout->scale) };
    return panel_handle(&panel, &sources, &event);
}

static const struct option *selected(void)
{
    return page_option(panel.page, panel.selected);
}

static void go_to(const char *name)
{
    while (strcmp(selected()->name, name) != 0)
        press(KEY_DOWN);
}

static const char *changed(void)
{
    static char text[1024];
    settings_show(&sources.merged, text, sizeof text);
    return text;
}

TEST(the_arrows_reach_every_option_and_every_stop)
{
    start(640, 480);
    EXPECT_PTR(t, "the first", selected(), option_table);
    for (size_t i = 0; i < option_count; i++, press(KEY_DOWN)) {
        const struct option *option = selected();
        EXPECT(t, option->name, !sources.unsaved[option - option_table]);
        EXPECT(t, option->name, panel.selected - panel.first_shown < panel.layout.row_count);
        if (!option_has_steps(option))
            continue;
        EXPECT_EQ(t, option->name, press(KEY_RIGHT), PANEL_CHANGED_OPTIONS);
        EXPECT(t, option->name, strcmp(option_show(&sources.merged, option).text, option->initial));
        EXPECT_EQ(t, option->name, press(KEY_LEFT), PANEL_CHANGED_OPTIONS);
        EXPECT_STR(t, option->name, changed(), "");
        for (struct span rest = span_of(option->stops ? option->stops : ""); rest.length;) {
            struct span stop = { rest.start, span_find(rest, " ") };
            EXPECT(t, option->name, option_set(&(struct options){ 0 }, option, stop));
            rest = span_skip(rest, stop.length + 1);
        }
    }
    EXPECT_PTR(t, "round again", selected(), option_table);
}

TEST(values_are_typed_and_keys_are_pressed)
{
    start(640, 480);
    go_to("max_fps");
    press(KEY_ENTER);
    type("1");
    EXPECT_EQ(t, "too low", press(KEY_ENTER), PANEL_REDRAW);
    EXPECT_CONTAINS(t, "", panel.message, "5 to 1000");
    type("009");
    press(KEY_BACKSPACE);
    press(KEY_ENTER);
    EXPECT_STR(t, "", changed(), "max_fps = 100");
    press(KEY_LEFT);
    EXPECT_STR(t, "from between two stops", changed(), "max_fps = 90");
    press(KEY_DELETE);

    go_to("menu_key");
    press(KEY_ENTER);
    press(KEY_ALT | 0x12); /* the modifier itself */
    press(KEY_ALT | KEY_HOME);
    EXPECT_STR(t, "", changed(), "menu_key = Alt+Home");
    press(KEY_ENTER);
    EXPECT_EQ(t, "only cancels", press(KEY_ESCAPE), PANEL_REDRAW);
    EXPECT_EQ(t, "", press('S'), PANEL_SAVE);
    press('U');
    EXPECT_STR(t, "undone", changed(), "");
    EXPECT_EQ(t, "", press(KEY_ESCAPE), PANEL_CLOSE);
}

TEST(it_fits_and_is_clicked_at_any_size)
{
    static const int sizes[][2] = { { 320, 240 }, { 640, 480 }, { 1280, 800 }, { 3840, 2160 } };
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        const char *row = ROW("%dx%d", sizes[i][0], sizes[i][1]);
        start(sizes[i][0], sizes[i][1]);
        click(panel.layout.tabs[DISPLAY]);
        click(layout_arrow(layout_row(&panel.layout, 0), -1));
        EXPECT_STR(t, row, changed(), "window = borderless");
        EXPECT_EQ(t, row, click(panel.layout.buttons[BUTTON_SAVE]), PANEL_SAVE);

        struct canvas canvas = { 0 };
        struct panel_facts facts = { "A GPU \xFF with a \u4E0A very, very, very, very, long name, "
                                     "which has to be cut short",
                                     &sources.merged };
        REQUIRE(t, panel_paint(&canvas, &panel, &sources, facts));
        EXPECT(t, row, panel.layout.left + canvas.width <= sizes[i][0]);
        EXPECT(t, row, panel.layout.top + canvas.height <= sizes[i][1]);
        EXPECT(t, row, canvas.height > sizes[i][1] * 3 / 4);
        canvas_free(&canvas);
    }
}
