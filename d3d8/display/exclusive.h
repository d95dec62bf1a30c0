/* Direct3D's exclusive mode: while one device is in fullscreen, the others of the process are lost.
 * It is a rule among devices only, and takes nothing from other windows.
 *
 * Threads: any thread may call. */
#pragma once
#include "util.h"

struct device;

void exclusive_add_device(struct device *dev);
void exclusive_remove_device(struct device *dev);
void exclusive_take(struct device *dev);
void exclusive_give_up(struct device *dev);
/* Whether another device's exclusive mode keeps this one lost. */
bool exclusive_blocks(const struct device *dev);
