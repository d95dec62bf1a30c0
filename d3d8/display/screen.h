/* What a device does to the desktop: the display mode, its window's place, and losing the focus.
 *
 * Threads: these calls run the game's window procedure, so make them with no lock held. */
#pragma once
#include "config/options.h"
#include "monitor.h"
#include "parameters.h"
#include "status/exclusive.h"
#include "window_frame.h"
#include "window_hook.h"

enum placement {
    PLACEMENT_NONE,       /* the window is the game's own business */
    PLACEMENT_FULLSCREEN, /* as Microsoft's runtime has it: without the focus the device is lost */
    PLACEMENT_BORDERLESS, /* these two are the player's choice, and never lose the device */
    PLACEMENT_WINDOWED,
};

struct screen_desc {
    const struct options *options;
    struct monitor *monitor;
    struct exclusive exclusive;
    struct hook_keeper keeper;
};

struct screen {
    const struct options *options;
    struct status *status;
    struct monitor *monitor;
    enum placement placement;
    HWND window;    /* the one that stands for the game's screen; NULL with PLACEMENT_NONE */
    SIZE size;      /* of that screen */
    bool stretched; /* in fullscreen, but the monitor has another mode */
    bool claims_mode;
    struct exclusive exclusive;

    struct window_frame frame;
    RECT original_place; /* of the window, to go back to after borderless */
    struct window_hook focus_hook, pointer_hook;
    atomic_int muted; /* the game does not hear the messages that we cause */
};

void screen_init(struct screen *screen, const struct screen_desc *desc);
/* Sets the mode and places the window, or gives them back. Fills in a default size, of at most
 * `most` on a side. */
void screen_apply(struct screen *screen, struct chain_desc *desc, uint32_t most);
void screen_destroy(struct screen *screen);
/* The size of a window's client area as the game is to see it. Any lock may be held. */
SIZE screen_client_size(const struct screen *screen, HWND window);

/* Puts that size into a description that has none. */
void screen_default_size(const struct screen *screen, struct chain_desc *desc, uint32_t most);
