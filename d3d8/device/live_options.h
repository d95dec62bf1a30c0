/* Giving a running device new options. Most are read where they are used; this renews what was
 * derived from the others. Call both with no lock held. */
#pragma once
#include "device.h"

/* Ahead of a Present: places the window as the options want it. */
void device_follow_window(struct device *dev);
/* After it, between two frames: takes what has changed in the menu or the files. */
void device_follow_options(struct device *dev);
