/* Listening in on a game's window, by standing in for its procedure.
 *
 * Threads: any thread may call, with no lock held. Listeners run on the window's thread, and the
 *          device stays alive while they do. */
#pragma once
#include "util.h"

#include <stdatomic.h>
#include <windows.h>

struct device;

/* Sees a message before the game does, and may change its lParam. */
typedef void window_listener(struct device *dev, MSG *message);

struct window_hook {
    HWND window; /* NULL: not installed */
    struct device *dev;
    window_listener *listener;
    /* While this is above zero, neither the game nor the listener hears from the window. */
    const atomic_int *muted;
    struct window_hook *next;
};

/* Moves the hook to a window, or with NULL takes it off. */
void window_hook_attach(struct window_hook *hook, HWND window);
void window_hooks_detach_all(void);
