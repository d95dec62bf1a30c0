/* Sharing the cores with the game.
 *
 * Wine may not pass a worker's low priority on. With only two cores, a thread that the game waits
 * for then often sits out a whole time slice of a compiler's. So there, and nowhere else, workers
 * keep to one core, and the driver's presenting threads can be kept to the other. */
#pragma once
#include "util.h"

#include <windows.h>

enum core { CORE_OF_GAME, CORE_OF_WORKERS };

/* How many the game lets the process run on. At least 1. */
uint32_t cores_count(void);
/* The first call takes the caller's core for the game's, and takes the loader lock. */
void cores_note_game(void);
/* For the calling thread, and the threads that a driver then starts from it. Returns what
 * cores_restore takes. */
DWORD_PTR cores_keep_to(enum core core);
void cores_restore(DWORD_PTR before);
