/* What the player does to a running game: the menu, its keys, and edits to the files of options.
 *
 * Threads: under the device lock, unless said. */
#pragma once
#include "config/watch.h"
#include "hud.h"
#include "input.h"
#include "panel.h"
#include "screenshot.h"

struct menu {
    struct option_sources sources;
    struct file_watch watch;
    bool has_new_options; /* which the device has yet to take */

    struct listener listener;
    HWND window; /* the one that it shows in, of those that the device presents to */
    int64_t window_shown_at;
    RECT room; /* in that window */

    bool open;
    struct panel panel;
    bool panel_is_stale;
    POINT pointer;          /* in the window */
    bool pointer_is_adrift; /* from the system's */

    const char *notice; /* NULL: none */
    int64_t notice_ends_at;
    bool wants_screenshot;
    struct screenshots screenshots;

    struct hud hud;
    struct sheet panel_sheet, notice_sheet, pointer_sheet;
};

/* For a zeroed menu. Gives the options that the device starts with. */
void menu_init(struct menu *menu, const struct option_sources *sources, struct options *running);
/* Takes out its hooks, and ends its watch. With no lock held. */
void menu_stop(struct menu *menu);

/* For each frame that is presented to a window: acts on the player's input and edits. */
void menu_update(struct menu *menu, HWND window);
/* Brings in those of the new options that need no restart. Returns whether any differ. */
bool menu_take_options(struct menu *menu, struct options *running);
/* What to pass to input_listen, once the lock is given up. */
struct listening menu_listening(const struct menu *menu);
/* Takes a screenshot of the frame's picture, if one is wanted. */
void menu_see_frame(struct menu *menu, struct gpu *gpu, const struct gpu_frame *frame);
/* Leaves nothing on the gpu. */
void menu_drop_gpu(struct menu *menu, struct gpu *gpu);

/* In layers.c. Puts the HUD, the panel, the notice and the pointer over a frame. */
void menu_add_layers(struct menu *menu, const struct resources *resources, struct gpu_frame *frame);
