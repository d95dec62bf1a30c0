/* Taking the frame off a game's window or giving it one, and undoing that. */
#pragma once
#include "util.h"

#include <windows.h>

/* Zeroed, it has nothing to undo. */
struct window_frame {
    HWND window;
    LONG style, extended_style; /* the game's */
    LONG changed_style;
    HMENU menu;
};

/* Either takes effect at the next SetWindowPos with SWP_FRAMECHANGED. A framed window has a title
 * bar and can be resized; neither kind has a menu. */
void window_frame_change(struct window_frame *frame, HWND window, bool framed);
/* Leaves styles alone that the game has set in the meantime. */
void window_frame_restore(struct window_frame *frame);
