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
/* Takes off a menu that the game has put on, and keeps it for later. */
void window_frame_hold_menu(struct window_frame *frame);
/* For WM_STYLECHANGING: keeps our frame, and notes the game's for later. */
void window_frame_hold(struct window_frame *frame, int index, STYLESTRUCT *change);
/* What the game's own frame would leave of a window. */
SIZE window_frame_client_size(const struct window_frame *frame, SIZE outer);
/* Leaves styles alone that the game has set in the meantime. */
void window_frame_restore(struct window_frame *frame);
