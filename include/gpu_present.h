/* Putting images on screen.
 *
 * Vulkan lets a driver send the window a message from any swapchain call, and the game may answer
 * with any call of its own. So the thread that presents makes those calls itself, in the functions
 * marked "unlocked": they need no lock, and their caller holds none and has its structures whole.
 * The others are as in gpu.h. */
#pragma once
#include "gpu_passes.h"

/* A window that a gpu shows frames in: through a swapchain, or through GDI for as long as none can
 * be had. It follows resizing by itself. */
struct gpu_window;

enum { GPU_MAX_LAYERS = 7 };

struct gpu_frame {
    HWND window;
    /* The picture, then overlays that are blended over it by their alpha. */
    struct gpu_layer layers[GPU_MAX_LAYERS];
    uint32_t layer_count;
    bool keep_outside; /* leave the window as it is outside the picture, instead of black */
};

struct gpu_timing {
    bool vsync;
    bool unlimited; /* neither that nor anything else holds the game back */
    /* With vsync. Zero lets the game start a frame once the last but one is on the screen.
     * Otherwise it is the monitor's period in microseconds, and the game starts as late as is safe.
     */
    int32_t low_latency_period;
};

/* Calls gpu_window_draw with the newest frame, under the gpu's lock, unless the gpu or the frame
 * has gone meanwhile. */
typedef void gpu_draw_function(void *argument, struct gpu_window *window);

/* Reserves the window for gpu_window_show, which must follow. NULL when memory runs out, or when
 * another call is showing a frame there: that one then draws again. */
struct gpu_window *gpu_window_reserve(struct gpu *gpu, HWND handle, const void *owner);
/* Unlocked. Shows a frame, and returns when the next should begin. A window that is minimised,
 * empty or gone shows nothing, which is no error. */
void gpu_window_show(struct gpu_window *window, struct gpu_timing timing, gpu_draw_function *draw,
                     void *argument);
/* Records the frame, and submits the batch. */
void gpu_window_draw(struct gpu_window *window, const struct gpu_frame *frame);
/* Says that the window shows this frame, for the sake of a next one that keeps what is outside. */
void gpu_keep_frame(struct gpu *gpu, const struct gpu_frame *frame);
/* Unlocked. Destroys the surfaces of the windows that `owner` was the last to reserve. */
void gpu_release_windows(const void *owner);
