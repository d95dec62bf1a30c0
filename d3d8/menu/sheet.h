/* A canvas, and the image that shows it over a frame. Zeroed, it has neither. */
#pragma once
#include "canvas.h"
#include "display/overlay.h"
#include "display/rect.h"

struct sheet {
    struct canvas canvas;
    struct overlay overlay;
};

static inline void sheet_upload(struct sheet *sheet, struct gpu *gpu)
{
    const struct canvas *canvas = &sheet->canvas;
    overlay_write(gpu, &sheet->overlay, (SIZE){ canvas->width, canvas->height }, canvas->pixels);
}

static inline void sheet_add_layer(const struct sheet *sheet, POINT corner, struct gpu_frame *frame)
{
    overlay_add_layer(&sheet->overlay, rect_at(corner, sheet->overlay.size), frame);
}

static inline void sheet_destroy(struct sheet *sheet, struct gpu *gpu)
{
    canvas_free(&sheet->canvas);
    overlay_destroy(gpu, &sheet->overlay);
}
