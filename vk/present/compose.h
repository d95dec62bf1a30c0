/* From a frame's layers to one picture. */
#pragma once
#include "gpu_present.h"
#include "passes.h"

struct composer {
    struct gpu *gpu;
    struct passes passes;
    bool warm;               /* the usual pipelines have been asked for */
    struct canvas *canvases; /* of the windows that are being updated in parts */
};

/* Fills `target`, which stands for the window's client area. */
VkResult compose(struct composer *composer, const struct gpu_frame *frame, SIZE client,
                 struct gpu_image *target);
/* The same for the picture alone, which leaves the rest of the target as it is. */
VkResult compose_picture(struct composer *composer, const struct gpu_layer *layer, SIZE client,
                         struct gpu_image *target);
/* Composes the frame, waits for it, and paints it in the window. */
void compose_through_gdi(struct composer *composer, const struct gpu_frame *frame, SIZE client);
/* As gpu_keep_frame. */
void compose_keep(struct composer *composer, const struct gpu_frame *frame, SIZE client);
/* Destroys the canvases, and the scratch images. */
void composer_destroy(struct composer *composer);
