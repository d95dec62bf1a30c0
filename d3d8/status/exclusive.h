/* Direct3D's exclusive mode: while one device is in fullscreen, the others of the process are lost.
 * It is a rule among devices only, and takes nothing from other windows.
 *
 * Threads: any thread may call. */
#pragma once
#include "status.h"

/* One for each device. Its owner fills in the first four. */
struct exclusive {
    struct status *status;
    const void *creator; /* its IDirect3D8 */
    HWND focus_window;
    UINT adapter;

    atomic_bool held;
    struct exclusive *next;
};

void exclusive_register(struct exclusive *self);
void exclusive_unregister(struct exclusive *self);

void exclusive_take(struct exclusive *self);
void exclusive_give_up(struct exclusive *self);
/* Whether another device's exclusive mode keeps this one lost. */
bool exclusive_blocks(const struct exclusive *self);
