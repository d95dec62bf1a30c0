/* What a device does to the desktop: the display mode, its window's place, and losing the focus.
 *
 * Threads: these calls run the game's window procedure, so make them with no lock held. */
#pragma once
#include "monitor.h"
#include "parameters.h"
#include "window_frame.h"
#include "window_hook.h"

enum placement {
    PLACEMENT_NONE,       /* the window is the game's own business */
    PLACEMENT_FULLSCREEN, /* as Microsoft's runtime has it: without the focus the device is lost */
    PLACEMENT_BORDERLESS, /* these two are the player's choice, and never lose the device */
    PLACEMENT_WINDOWED,
};

struct screen {
    struct monitor *monitor;
    enum placement placement;
    HWND window;    /* the one that stands for the game's screen; NULL with PLACEMENT_NONE */
    SIZE size;      /* of that screen */
    bool stretched; /* in fullscreen, but the monitor has another mode */
    bool claims_mode;
    atomic_bool inactive; /* in fullscreen, and another program has the focus */

    atomic_bool exclusive; /* these two are for exclusive.c */
    struct device *next_device;

    struct window_frame frame;
    RECT original_place; /* of the window, to go back to after borderless */
    struct window_hook focus_hook, pointer_hook;
    atomic_int muted; /* the game does not hear the messages that we cause */
};

void screen_init(struct device *dev, struct monitor *monitor);
/* Sets the mode and places the window, or gives them back. Fills in a default size. */
void screen_apply(struct device *dev, struct chain_desc *desc);
void screen_destroy(struct device *dev);
/* The size of a window's client area as the game is to see it. Any lock may be held. */
SIZE screen_client_size(const struct screen *screen, HWND window);
