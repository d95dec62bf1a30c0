/* The device's cursor. A small one becomes the system's, and moves between frames too. One that is
 * large, or has to be scaled with the picture, is drawn by Present. */
#pragma once
#include "overlay.h"

struct display;
struct surface;

enum { SYSTEM_CURSOR_SIZE = 32 };

struct cursor {
    HCURSOR handle;         /* either this */
    struct overlay overlay; /* or this, once the game has given an image */
    POINT hot_spot;
    bool visible;
};

/* `surface` is A8R8G8B8. */
HRESULT cursor_set_image(struct display *display, struct surface *surface, UINT hot_x, UINT hot_y);
void cursor_move(const struct display *display, POINT to);
/* Returns whether it was shown before. */
bool cursor_show(struct cursor *cursor, bool show);
void cursor_add_layer(const struct cursor *cursor, struct gpu_frame *frame);
/* Leaves no image, and the cursor hidden. */
void cursor_destroy(struct display *display);
