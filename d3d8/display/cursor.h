/* The device's cursor. A small one becomes the system's, and moves between frames too. One that is
 * large, or has to be scaled with the picture, is drawn by Present. */
#pragma once
#include "overlay.h"

struct cursor {
    HCURSOR handle;         /* either this */
    struct overlay overlay; /* or this, once the game has given an image */
    POINT hot_spot;
    bool visible;
};

void cursor_add_layer(struct device *dev, struct gpu_frame *frame);
/* Leaves no image, and the cursor hidden. */
void cursor_destroy(struct device *dev);
