/* The option confine_pointer. Threads: any thread may call. */
#pragma once
#include "screen.h"

/* At each frame, since games and the system both lift a clip. */
void confinement_follow(struct screen *screen, HWND window);
void confinement_end(struct screen *screen);
