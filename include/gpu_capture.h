/* Reading a picture back without making the game's thread wait.
 *
 * Ownership: a capture is destroyed before its gpu. Threads: as in gpu.h, unless said. */
#pragma once
#include "gpu_passes.h"

struct gpu_capture;

/* Starts to copy the layer's source, through its passes and at its physical size, and submits the
 * batch. NULL on failure. */
struct gpu_capture *gpu_capture_begin(struct gpu *gpu, const struct gpu_layer *layer);
/* Any thread, with no lock. Tightly packed X8R8G8B8 rows, which last as long as the capture; NULL
 * if the device is lost. */
const uint32_t *gpu_capture_wait(struct gpu_capture *capture, SIZE *size);
/* It has been waited for. */
void gpu_capture_destroy(struct gpu_capture *capture);
