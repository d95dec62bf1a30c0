/* Changing a monitor's mode, and giving the user's own back. Threads: any thread may call. */
#pragma once
#include "monitor.h"

/* A rate of 0, or one that the monitor lacks, means its default. */
bool monitor_set_mode(const struct monitor *monitor, uint32_t width, uint32_t height,
                      uint32_t rate);
/* Puts every monitor back into the mode that the user has chosen. */
void monitors_restore(void);
/* For a game that leaves in fullscreen. */
void monitors_restore_if_changed(void);
