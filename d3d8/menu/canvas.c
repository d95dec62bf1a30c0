#include "canvas.h"

#include "config/text.h"

#include <math.h>

enum { ELLIPSIS = 0x2026 };
static const float capital_height = 0.711F; /* of the em */

/* Not lrintf, which goes by a rounding mode that the game may have set. */
static int nearest(float value)
{
    return (int)floorf(value + 0.5F);
}

bool canvas_begin(struct canvas *canvas, float width, float height, float scale)
{
    int columns = MAX(nearest(width * scale), 1), rows = MAX(nearest(height * scale), 1);
    size_t size = (size_t)columns * rows * sizeof *canvas->pixels;
    if (columns != canvas->width || rows != canvas->height) {
        canvas_free(canvas);
        canvas->width = columns;
        canvas->height = rows;
        canvas->pixels = malloc(size);
        canvas->glyph_memory = malloc(sizeof *canvas->glyph_memory);
    }
    if (!canvas->pixels || !canvas->glyph_memory) {
        canvas_free(canvas);
        return false;
    }
    canvas->scale = scale;
    memset(canvas->pixels, 0, size);
    return true;
}

void canvas_free(struct canvas *canvas)
{
    free(canvas->pixels);
    free(canvas->glyph_memory);
    *canvas = (struct canvas){ 0 };
}

/* ---- Shapes ---- */

static void blend(struct canvas *canvas, int x, int y, uint32_t color, float coverage)
{
    if (coverage <= 0 || x < 0 || y < 0 || x >= canvas->width || y >= canvas->height)
        return;
    uint32_t *pixel = &canvas->pixels[y * canvas->width + x], below = *pixel;
    uint32_t own = (uint32_t)((float)(color >> 24) * MIN(coverage, 1) + 0.5F);
    uint32_t alpha = own + ((below >> 24) * (255 - own) + 127) / 255;
    uint32_t share = alpha ? own * 256 / alpha : 0;
    uint32_t outer = (color & 0xff00ff) * share + (below & 0xff00ff) * (256 - share);
    uint32_t green = (color & 0xff00) * share + (below & 0xff00) * (256 - share);
    *pixel = alpha << 24 | (outer >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

static void fill_row(struct canvas *canvas, int left, int right, int y, uint32_t color)
{
    uint32_t *row = &canvas->pixels[y * canvas->width];
    for (int x = MAX(left, 0); x < MIN(right, canvas->width); x++)
        if (color >> 24 == 0xff || !row[x])
            row[x] = color;
        else
            blend(canvas, x, y, color, 1);
}

/* Its sides lie between pixels, to be sharp. */
void canvas_fill(struct canvas *canvas, struct area area, float corner_radius, uint32_t color)
{
    float scale = canvas->scale;
    int left = nearest(area.x * scale), right = left + MAX(nearest(area.width * scale), 1);
    int top = nearest(area.y * scale), bottom = top + MAX(nearest(area.height * scale), 1);
    int radius = MIN(nearest(corner_radius * scale), MIN(right - left, bottom - top) / 2);
    for (int y = MAX(top, 0); y < MIN(bottom, canvas->height); y++) {
        float up = (float)(radius - MIN(y - top, bottom - 1 - y)) - 0.5F;
        int curved = up > 0 ? radius : 0;
        for (int i = 0; i < curved; i++) {
            float out = (float)(radius - i) - 0.5F;
            float coverage = (float)radius + 0.5F - sqrtf(out * out + up * up);
            blend(canvas, left + i, y, color, coverage);
            blend(canvas, right - 1 - i, y, color, coverage);
        }
        fill_row(canvas, left + curved, right - curved, y, color);
    }
}

/* How far a point lies within a shape of these corners. */
typedef float depth_in_shape(const struct point *corners, struct point point);

static float depth_in_line(const struct point *ends, struct point point)
{
    float dx = ends[1].x - ends[0].x, dy = ends[1].y - ends[0].y;
    float x = point.x - ends[0].x, y = point.y - ends[0].y;
    float along = CLAMP((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1);
    x -= along * dx;
    y -= along * dy;
    return -sqrtf(x * x + y * y);
}

static float depth_in_triangle(const struct point *corners, struct point point)
{
    float depth = INFINITY;
    for (int i = 0; i < 3; i++) {
        struct point from = corners[i], to = corners[(i + 1) % 3];
        float dx = to.x - from.x, dy = to.y - from.y;
        float inside = dx * (point.y - from.y) - dy * (point.x - from.x);
        depth = MIN(depth, inside / sqrtf(dx * dx + dy * dy));
    }
    return depth;
}

static void fill_shape(struct canvas *canvas, depth_in_shape *depth, const struct point *corners,
                       int count, float margin, uint32_t color)
{
    struct point least = corners[0], most = corners[0];
    for (int i = 1; i < count; i++) {
        least = (struct point){ MIN(least.x, corners[i].x), MIN(least.y, corners[i].y) };
        most = (struct point){ MAX(most.x, corners[i].x), MAX(most.y, corners[i].y) };
    }
    float scale = canvas->scale;
    for (int y = (int)((least.y - margin) * scale); y <= (int)((most.y + margin) * scale); y++) {
        for (int x = (int)((least.x - margin) * scale); x <= (int)((most.x + margin) * scale);
             x++) {
            struct point center = { ((float)x + 0.5F) / scale, ((float)y + 0.5F) / scale };
            blend(canvas, x, y, color, (depth(corners, center) + margin) * scale + 0.5F);
        }
    }
}

void canvas_line(struct canvas *canvas, struct point from, struct point to, float thickness,
                 uint32_t color)
{
    fill_shape(canvas, depth_in_line, (struct point[]){ from, to }, 2, thickness / 2, color);
}

void canvas_triangle(struct canvas *canvas, const struct point corners[3], uint32_t color)
{
    fill_shape(canvas, depth_in_triangle, corners, 3, 0, color);
}

/* ---- Text ---- */

/* Takes a character off the text, and gives its advance. */
static float take_letter(struct font font, struct span *text, uint32_t *character)
{
    *character = span_take_character(text);
    struct span rest = *text;
    return font_advance(font, *character, rest.length ? span_take_character(&rest) : 0);
}

static float span_width(struct font font, struct span text)
{
    float width = 0;
    for (uint32_t character; text.length;)
        width += take_letter(font, &text, &character);
    return width;
}

float text_width(struct font font, const char *utf8)
{
    return span_width(font, span_of(utf8));
}

/* The longest start of the text that is no wider. */
static struct span part_within(struct font font, struct span text, float width)
{
    struct span part = { text.start, 0 };
    for (uint32_t character; text.length && (width -= take_letter(font, &text, &character)) >= 0;)
        part.length = (int)(text.start - part.start);
    return part;
}

static void draw_letter(struct canvas *canvas, struct text_style style, uint32_t character,
                        struct point pen)
{
    struct font font = { style.font.size * canvas->scale, style.font.bold };
    float x = pen.x * canvas->scale, whole = floorf(x);
    struct glyph glyph = font_draw(font, character, x - whole, canvas->glyph_memory);
    int left = (int)whole + glyph.left, top = nearest(pen.y * canvas->scale) + glyph.top;
    for (int row = 0; row < glyph.height; row++) {
        for (int column = 0; column < glyph.width; column++) {
            /* Blending ignores gamma, which would leave light letters too thin. */
            float coverage = (float)glyph.coverage[row * glyph.width + column] / 255;
            blend(canvas, left + column, top + row, style.color,
                  coverage * (1.5F - 0.5F * coverage));
        }
    }
}

static void draw_span(struct canvas *canvas, struct area area, struct text_style style,
                      struct span text)
{
    float width = span_width(style.font, text);
    bool cut = width > area.width;
    if (cut) {
        text = part_within(style.font, text, area.width - font_advance(style.font, ELLIPSIS, 0));
        width = area.width;
    }
    struct point pen = { area.x + (area.width - width) * (float)style.alignment / 2,
                         area_center(area).y + style.font.size * capital_height / 2 };
    for (uint32_t character; text.length;) {
        float advance = take_letter(style.font, &text, &character);
        draw_letter(canvas, style, character, pen);
        pen.x += advance;
    }
    if (cut)
        draw_letter(canvas, style, ELLIPSIS, pen);
}

void canvas_text(struct canvas *canvas, struct area area, struct text_style style, const char *utf8)
{
    draw_span(canvas, area, style, span_of(utf8));
}

void canvas_paragraph(struct canvas *canvas, struct area area, float line_height,
                      struct text_style style, const char *utf8)
{
    struct area line = { area.x, area.y, area.width, line_height };
    struct span rest = span_of(utf8);
    for (int left = (int)(area.height / line_height); left > 0 && rest.length; left--) {
        struct span part = left > 1 ? part_within(style.font, rest, area.width) : rest;
        int space = part.length;
        while (space && part.length < rest.length && rest.start[space] != ' ')
            space--;
        part.length = space ? space : part.length;
        draw_span(canvas, line, style, part);
        rest = span_trim(span_skip(rest, part.length));
        line.y += line_height;
    }
}
