/* A fullscreen game and the focus.
 *
 * The window's thread hears of the focus, while any thread may Reset, and both change the screen.
 * One of them at a time is its changer. The window's thread never waits for that, since the changer
 * may be waiting for it: it notes what it has missed, and is reminded when the change is over. */
#pragma once
#include "screen.h"

/* Waits for the window's thread to finish its own change. May be nested. */
void focus_begin_change(struct screen *screen);
void focus_end_change(struct screen *screen);

/* Whether another thread is the changer. */
bool focus_is_changing(const struct screen *screen);

window_listener focus_on_message;
/* Brings the game to the front. */
void focus_take(HWND focus, HWND device_window);
/* Whether the game has lost the focus, and no window of its process has it. Any lock may be held.
 */
bool focus_is_elsewhere(const struct screen *screen);
/* The Alt of Alt+Tab comes up in another program, and Wine may then hold it down in this thread for
 * good, which leaves the game's shortcuts dead. */
void focus_release_alt(void);
