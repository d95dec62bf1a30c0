/* Listening in on a game's window, by standing in for its procedure.
 *
 * Threads: any thread may call, with no lock held. Listeners run on the window's thread, and the
 *          keeper is held while they do. */
#pragma once
#include "util.h"

#include <stdatomic.h>
#include <windows.h>

/* Keeps alive whatever a hook is a part of. `hold` fails once that is being destroyed. */
struct hook_keeper {
    void *object;
    bool (*hold)(void *object);
    void (*release)(void *object);
};

/* Sees a message before the game does, and may change its lParam. True keeps it from the game. */
typedef bool window_listener(void *context, MSG *message);

struct window_hook {
    HWND window; /* NULL: not installed */
    window_listener *listener;
    void *context;
    struct hook_keeper keeper;
    /* While this is above zero, the game does not hear from the window. */
    const atomic_int *muted;
    struct window_hook *next;
};

/* Moves the hook to a window, or with NULL takes it off. */
void window_hook_attach(struct window_hook *hook, HWND window);
void window_hooks_detach_all(void);
