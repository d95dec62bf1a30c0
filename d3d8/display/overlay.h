/* A small picture from the CPU, for the present pass to read. Zeroed, it has no image. */
#pragma once
#include "gpu_present.h"

struct overlay {
    struct gpu_image *image;
    SIZE size;
};

/* Takes tightly packed A8R8G8B8 rows. When video memory runs out, `image` is left NULL. */
void overlay_write(struct gpu *gpu, struct overlay *overlay, SIZE size, const uint32_t *pixels);
void overlay_destroy(struct gpu *gpu, struct overlay *overlay);
/* Does nothing without an image. */
void overlay_add_layer(const struct overlay *overlay, RECT destination, struct gpu_frame *frame);
