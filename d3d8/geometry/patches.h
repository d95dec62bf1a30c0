/* Curved surfaces, which are tessellated ahead of the vertex stage. */
#pragma once
#include "workspace.h"

/* ---- npatch.c ---- */

/* Into how many parts the edges of such triangles are cut. 1: they are not N-patches. */
uint32_t npatch_segments(const struct shading_inputs *inputs, const struct vertex_layout *layout);
HRESULT npatch_draw(struct geometry *geometry, const struct draw_call *call, uint32_t segments);

/* ---- spline.c ---- */

struct patch {
    struct patch *next;
    UINT handle;
    uint64_t hash; /* of all that follows; 0: its mesh is not to be kept */
    struct patch_shape shape;
    struct vertex_layout layout;
    struct generated_registers generated;
    struct vec4 values[]; /* all points of each of the layout's registers in turn */
};

/* NULL if Direct3D has such a patch, and otherwise the reason. */
const char *spline_fault(const struct patch_shape *shape);
/* `segments` has a count for each edge. */
HRESULT spline_draw(struct geometry *geometry, const struct patch *patch,
                    const uint32_t segments[4]);

/* ---- patch_cache.c ---- */

/* Frees the patches that have handles. */
void patches_forget(struct workspace *workspace);
