/* Putting images on screen. Ownership and threads are as in gpu.h. */
#pragma once
#include "gpu.h"

#include <windows.h>

/* Shows images in one window at a time, through a Vulkan surface made at the first present, or
 * through GDI where none can be had. Follows resizing by itself. Presenters of one gpu that show
 * in the same window share its surface. */
struct gpu_presenter;

enum { GPU_MAX_LAYERS = 3, GPU_GAMMA_ENTRIES = 256 };

struct gpu_layer {
    struct gpu_image *image; /* 2D, sampled, with one sample */
    RECT source;             /* in the image */
    RECT destination;        /* in the client area; may reach outside it */
    bool smooth;
};

struct gpu_frame {
    HWND window;
    /* The picture, then overlays that are blended over it by their alpha. */
    struct gpu_layer layers[GPU_MAX_LAYERS];
    uint32_t layer_count;
    /* NULL, or GPU_GAMMA_ENTRIES x 1 texels, sampled, that map each channel of the picture. */
    struct gpu_image *gamma;
    bool vsync;
    bool keep_outside; /* leave the window as it is outside the picture, instead of black */
};

/* NULL when memory runs out. */
struct gpu_presenter *gpu_presenter_create(struct gpu *gpu);
/* The surface is gone on return. Accepts NULL. */
void gpu_presenter_destroy(struct gpu_presenter *presenter);
/* Ends the frame and queues it; waits only when two are queued already. A window that is minimised,
 * empty or gone shows nothing, which is no error. */
void gpu_present(struct gpu_presenter *presenter, const struct gpu_frame *frame);
