/* What a draw does, as far as that tells the scene from the interface. */
#pragma once
#include "geometry/geometry.h"

struct draw_traits {
    bool tests_depth, writes_depth;
    bool perspective; /* its corners are at different distances from an eye */
    bool distant;     /* or at one distance, as a billboard's are */
    bool slanted;     /* its depth changes within a primitive */
    bool at_front;    /* all of it has depth 0 */

    /* The rest is known only without perspective. */
    bool rectangles;  /* it draws upright rectangles */
    bool full_width;  /* and nothing else, each from one side of the target to the other */
    bool full_height; /* each from top to bottom too */
};

/* From the state alone where that settles it, and else from the first few primitives. */
struct draw_traits draw_traits(struct geometry *geometry, const struct draw_call *call);

/* Games are a pixel or so out when they mean a whole side. Edges are in Direct3D's coordinates. */
static inline bool spans_side(double from, double to, uint32_t length)
{
    return from <= 1 && to >= length - 1.5;
}
