/* What a device does to the desktop: the display mode, and its window's place.
 *
 * Threads: unless said, these calls run the game's window procedure, so make them with no lock
 *          held. One thread at a time changes a screen: see focus.h. */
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

/* A placed window, as the game is to see it. */
struct screen_view {
    SIZE size;    /* of its client area: a fullscreen game's mode */
    SIZE shape;   /* of its picture */
    RECT picture; /* where in the client area it believes that to be */
    enum scaling_option scaling;
};

struct screen {
    const struct options *options;
    struct status *status;
    struct monitor *monitor;
    enum placement placement;
    HWND window; /* the one that stands for the game's screen; NULL with PLACEMENT_NONE */
    struct screen_view view;
    bool claims_mode; /* the game is a fullscreen one */
    bool keeps_mode;  /* in fullscreen, the options want the desktop's mode kept */
    bool stretched;   /* in fullscreen, but the monitor has another mode */
    SIZE real_mode;   /* as we left it */
    RECT confined_to; /* the clip that we gave the pointer; empty: none */
    struct exclusive exclusive;

    struct window_frame frame;
    RECT own_place; /* where the game would have its window, to go back to after borderless */
    struct window_hook focus_hook, window_hook, parent_hook;
    atomic_int muted; /* the game does not hear the messages that we cause */

    _Atomic(DWORD) changer; /* the thread that is changing all this; 0: none */
    uint32_t changes;       /* how deeply */
    _Atomic(enum activation{ HEARD_NOTHING, HEARD_LEAVING, HEARD_RETURNING }) missed;
};

void screen_init(struct screen *screen, const struct screen_desc *desc);
/* Sets the mode and places the window, or gives them back. Fills in a default size, of at most
 * `most` on a side. */
void screen_apply(struct screen *screen, struct chain_desc *desc, uint32_t most);
/* Ahead of a Present: follows the options, and does what waits for a frame. */
void screen_follow(struct screen *screen, const struct chain_desc *desc);
void screen_destroy(struct screen *screen);

/* For focus.c, as the screen's changer. */
void screen_withdraw(struct screen *screen);
void screen_cover_monitor(struct screen *screen);

/* ---- Any lock may be held for these ---- */

/* Whether fullscreen leaves the monitor in the desktop's mode, and scales the picture. */
bool screen_keeps_desktop_mode(const struct options *options);
/* Whether the window is other than the game believes. */
bool screen_is_forced(const struct screen *screen);
/* The size of a window's client area as the game is to see it. */
SIZE screen_client_size(const struct screen *screen, HWND window);
/* Puts that size into a description that has none. */
void screen_default_size(const struct screen *screen, struct chain_desc *desc, uint32_t most);
/* Where the picture really is, in the client area. Empty while the window is minimised or gone. */
RECT screen_picture_rect(HWND window, const struct screen_view *view);
