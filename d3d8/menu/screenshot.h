/* Saving pictures as PNG files. The game's thread only starts a copy on the GPU; a worker waits for
 * that, and does the rest. */
#pragma once
#include "gpu_capture.h"
#include "worker.h"

enum { MAX_SCREENSHOTS = 3 };

struct screenshot {
    struct job job;
    struct gpu_capture *capture; /* NULL: this one is free */
    SYSTEMTIME time;
    const char *message; /* for the player, once the job is done */
};

/* Zeroed, there are none. */
struct screenshots {
    struct workers *workers;
    struct screenshot each[MAX_SCREENSHOTS];
};

/* Returns NULL, or why there will be none. */
const char *screenshot_take(struct screenshots *all, struct gpu *gpu,
                            const struct gpu_layer *picture);
/* Tidies up after one that is done, and returns its message. NULL if there is none. */
const char *screenshot_collect(struct screenshots *all);
/* Waits until all are saved. Call it before the gpu is destroyed. */
void screenshots_finish(struct screenshots *all);
