/* The process that we are a guest in. */
#pragma once
#include "util.h"

#include <windows.h>

/* True from the moment that ExitProcess has killed every other thread. Their locks stay taken, and
 * the driver may be detached: wait for nothing, free nothing, and call no driver. */
bool process_is_ending(void);
/* Keeps this DLL loaded for good, for when somebody else's hook may go on calling it. */
void pin_this_dll(void);
/* False for NULL. */
bool process_owns_window(HWND window);
