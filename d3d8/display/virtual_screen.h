/* The pointer in the game's own coordinates, while its picture is scaled or lies in a window that
 * it did not ask for. Messages are translated, and the game's calls to user32 are redirected.
 *
 * Threads: any thread may call. A process has one virtual screen, the last that began. */
#pragma once
#include "screen.h"

/* These five take the loader's lock, so hold none. */
void virtual_screen_begin(const struct screen *screen);
/* Does nothing unless this screen is the virtual one. */
void virtual_screen_end(const struct screen *screen);
void virtual_screen_end_any(void);
void virtual_screen_reach_new_modules(void);
/* Frees the real pointer from the game, which sees it stand still. It needs no virtual screen. */
void virtual_screen_freeze_pointer(bool freeze);

bool virtual_screen_is_taken(void);
bool virtual_screen_pointer_is_frozen(void);
void virtual_screen_translate(const struct screen_view *view, MSG *message);
/* SetCursorPosition. */
void virtual_screen_move_pointer(POINT to);
