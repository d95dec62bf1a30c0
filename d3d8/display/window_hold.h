/* Holding a forced window against the game, which goes on placing what it takes for its own.
 *
 * A player moves a framed window by the same messages, so the game's calls are told apart by
 * redirecting them. */
#pragma once
#include "screen.h"

/* For a message to the screen's window, or to the one that it lies in. True if the game is not to
 * hear it. */
bool window_hold_message(struct screen *screen, MSG *message);
/* Redirects the game's calls for a window and its parent, or with NULL for none. */
void window_hold_calls(HWND window);
