/* Where a draw's first primitives land on the target, whatever kind of vertices it has. */
#pragma once
#include "raster.h"

enum { PROBE_PRIMITIVES = 8 };

struct probe {
    uint32_t primitive_count, corner_count;
    bool leaves_view; /* a corner lies behind the eye, or nowhere; its point means nothing */
    struct screen_point points[PROBE_PRIMITIVES * 3]; /* `corner_count` for each primitive */
};

/* Looks at no more than `most` primitives, and at none if memory runs out. */
void geometry_probe(struct geometry *geometry, const struct draw_call *call, uint32_t most,
                    struct probe *probe);
