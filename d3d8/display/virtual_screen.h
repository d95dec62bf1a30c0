/* The pointer in the game's own coordinates, while its picture is scaled or lies in a window that
 * it did not ask for. Messages are translated, and the game's calls to user32 are redirected.
 *
 * Threads: any thread may call. A process has one virtual screen, the last that began. */
#pragma once

#include "screen.h"

void virtual_screen_begin(const struct screen *screen);
/* Does nothing unless this screen is the virtual one. */
void virtual_screen_end(const struct screen *screen);
void virtual_screen_end_any(void);
window_listener virtual_screen_translate;

/* As the game sees them. Without a virtual screen they are the system's. */
BOOL WINAPI virtual_GetCursorPos(POINT *position);
BOOL WINAPI virtual_SetCursorPos(int x, int y);
