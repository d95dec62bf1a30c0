/* Sharing the keyboard and the mouse with the game. We hear them wherever the game does: in its
 * window's messages, and in what it reads from DirectInput. The game gets all but our hot keys,
 * until the menu captures them.
 *
 * Threads: any thread may call. */
#pragma once
#include "event.h"

#include <windows.h>

enum { INPUT_QUEUE_SIZE = 64 };

struct listening {
    HWND window; /* NULL: not listening */
    uint32_t menu_key, screenshot_key;
    bool captures;
};

/* One for each device. Zeroed, it hears nothing. */
struct listener {
    struct listening wanted;
    HWND top_window;
    DWORD thread;
    HHOOK hook;      /* one listener has it for all of that thread */
    DWORD hooked_by; /* the hook ends with this thread */
    DWORD renewed_at, checked_at;
    uint32_t first, count;
    struct input_event queue[INPUT_QUEUE_SIZE];
    struct listener *next;
};

/* Call it at every frame, with no lock held: a capture lapses once the game stops presenting, since
 * no menu could then be seen. */
void input_listen(struct listener *listener, struct listening wanted);
void input_stop(struct listener *listener);
void input_stop_all(void);
bool input_take(struct listener *listener, struct input_event *out);
/* Whether the keyboard is this process's. */
bool input_has_focus(void);

/* ---- For the ways in ---- */

enum input_way { WAY_MESSAGES = 1, WAY_DIRECT_INPUT = -1 };

/* The window is that of the message, or NULL. Mouse buttons are keys, such as VK_LBUTTON. Each
 * returns whether to keep it from the game. With `peek` it only answers that. */
bool input_key_down(enum input_way way, HWND window, uint32_t key, bool repeated, bool peek);
bool input_key_up(enum input_way way, uint32_t code, bool peek);
void input_wheel(enum input_way way, int amount);
void input_pointer_at(HWND window, POINT point);
void input_pointer_by(int x, int y);
bool input_is_captured(void);
/* For a game that polls. */
bool input_hides_key(enum input_way way, uint32_t code);
/* Gives polling back to a game whose capture has lapsed. */
void input_settle(void);

/* message_input.c */
HHOOK message_input_hook(DWORD thread);
/* direct_input.c. Hooks whichever DirectInput the game has loaded by now. */
void direct_input_hook(void);
void direct_input_unhook(void);
/* polled_input.c. Hides the keys and holds the pointer still, for games that ask Windows. */
void polled_input_redirect(bool redirect);
