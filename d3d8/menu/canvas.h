/* Drawing smooth shapes and text on the CPU. Lengths are in points, which `scale` makes pixels, and
 * colours are A8R8G8B8, not premultiplied. Whatever falls outside the canvas is cut off. */
#pragma once
#include "font.h"

struct area {
    float x, y, width, height;
};

struct point {
    float x, y;
};

/* Zeroed, it has no pixels. */
struct canvas {
    int width, height;
    float scale;
    uint32_t *pixels;
    struct glyph_memory *glyph_memory;
};

enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };

struct text_style {
    struct font font;
    uint32_t color;
    enum alignment alignment;
};

/* Makes it clear, at this size. False when memory runs out. */
bool canvas_begin(struct canvas *canvas, float width, float height, float scale);
void canvas_free(struct canvas *canvas);

void canvas_fill(struct canvas *canvas, struct area area, float corner_radius, uint32_t color);
/* With round ends. */
void canvas_line(struct canvas *canvas, struct point from, struct point to, float thickness,
                 uint32_t color);
/* Its corners go clockwise. */
void canvas_triangle(struct canvas *canvas, const struct point corners[3], uint32_t color);

float text_width(struct font font, const char *utf8);
/* One line, in the middle of the area's height. It ends in an ellipsis if it is too long. */
void canvas_text(struct canvas *canvas, struct area area, struct text_style style,
                 const char *utf8);
/* As many lines as the area holds, broken at spaces. */
void canvas_paragraph(struct canvas *canvas, struct area area, float line_height,
                      struct text_style style, const char *utf8);

static inline bool area_contains(struct area area, struct point point)
{
    return point.x >= area.x && point.x < area.x + area.width && point.y >= area.y &&
           point.y < area.y + area.height;
}

static inline struct area area_inset(struct area area, float x, float y)
{
    return (struct area){ area.x + x, area.y + y, area.width - 2 * x, area.height - 2 * y };
}

static inline struct point area_center(struct area area)
{
    return (struct point){ area.x + area.width / 2, area.y + area.height / 2 };
}
