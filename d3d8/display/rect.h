/* Arithmetic on Win32's rectangles. */
#pragma once
#include "config/options.h"
#include "fpu.h"

#include <windows.h>

static inline RECT rect_of_size(SIZE size)
{
    return (RECT){ 0, 0, size.cx, size.cy };
}

static inline SIZE rect_size(RECT rect)
{
    return (SIZE){ rect.right - rect.left, rect.bottom - rect.top };
}

static inline bool size_equal(SIZE a, SIZE b)
{
    return a.cx == b.cx && a.cy == b.cy;
}

static inline bool rect_is_empty(RECT rect)
{
    return rect.right <= rect.left || rect.bottom <= rect.top;
}

static inline RECT rect_intersect(RECT a, RECT b)
{
    return (RECT){ MAX(a.left, b.left), MAX(a.top, b.top), MIN(a.right, b.right),
                   MIN(a.bottom, b.bottom) };
}

static inline bool rect_contains(RECT outer, RECT inner)
{
    return outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right &&
           outer.bottom >= inner.bottom;
}

static inline RECT rect_at(POINT corner, SIZE size)
{
    return (RECT){ corner.x, corner.y, corner.x + size.cx, corner.y + size.cy };
}

static inline RECT rect_centered(SIZE size, RECT within)
{
    POINT corner = { (within.left + within.right - size.cx) / 2,
                     (within.top + within.bottom - size.cy) / 2 };
    return rect_at(corner, size);
}

/* Where a coordinate goes when one span is stretched onto another. In doubles, since a game's
 * rectangles may hold any number. */
static inline LONG span_map(double x, double from, double from_end, double to, double to_end)
{
    double mapped = __builtin_floor(to + (x - from) * (to_end - to) / (from_end - from));
    return (LONG)CLAMP(mapped, INT32_MIN / 2, INT32_MAX / 2);
}

/* The pixel of `to` under the centre of a pixel of `from`, which is not empty. */
static inline POINT rect_map_pixel(POINT pixel, RECT from, RECT to)
{
    FPU_MASKED; /* the game's own calls for the pointer come here too */
    return (POINT){ span_map(pixel.x + 0.5, from.left, from.right, to.left, to.right),
                    span_map(pixel.y + 0.5, from.top, from.bottom, to.top, to.bottom) };
}

static inline RECT rect_map(RECT rect, RECT from, RECT to)
{
    FPU_MASKED;
    return (RECT){ span_map(rect.left, from.left, from.right, to.left, to.right),
                   span_map(rect.top, from.top, from.bottom, to.top, to.bottom),
                   span_map(rect.right, from.left, from.right, to.left, to.right),
                   span_map(rect.bottom, from.top, from.bottom, to.top, to.bottom) };
}

/* Widescreen is to stretch nothing. */
static inline enum scaling_option picture_scaling(const struct options *options)
{
    return options->widescreen && options->scaling == SCALING_STRETCH ? SCALING_ASPECT
                                                                      : options->scaling;
}

/* Where a picture goes in an area of another size. */
static inline RECT rect_fit(SIZE picture, RECT area, enum scaling_option scaling)
{
    SIZE room = rect_size(area);
    LONG factor = MIN(room.cx / picture.cx, room.cy / picture.cy);
    if (scaling == SCALING_STRETCH)
        return area;
    if (scaling == SCALING_INTEGER && factor > 0)
        return rect_centered((SIZE){ picture.cx * factor, picture.cy * factor }, area);
    return rect_centered((SIZE){ MIN(room.cx, room.cy * picture.cx / picture.cy),
                                 MIN(room.cy, room.cx * picture.cy / picture.cx) },
                         area);
}
