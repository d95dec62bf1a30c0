/* Real pixels on a scaled desktop, where Windows otherwise stretches an old game's window. */
#pragma once
#include "config/options.h"

#include <windows.h>

/* A window keeps the awareness that it was made with, so call this as early as can be. `placing`:
 * a window is about to be placed, whatever the options say. */
void dpi_follow_options(const struct options *options, bool placing);
/* Whether it was made too early for that, so that its messages count other pixels than ours. */
bool dpi_window_is_scaled(HWND window);
