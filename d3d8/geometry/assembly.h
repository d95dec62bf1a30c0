/* Draws whose vertices go through the CPU's vertex stage, a batch of primitives at a time. */
#pragma once
#include "geometry.h"

enum {
    POINT_TYPES = 1 << D3DPT_POINTLIST,
    LINE_TYPES = 1 << D3DPT_LINELIST | 1 << D3DPT_LINESTRIP,
    TRIANGLE_TYPES = 1 << D3DPT_TRIANGLELIST | 1 << D3DPT_TRIANGLESTRIP | 1 << D3DPT_TRIANGLEFAN,
    ALL_TYPES = POINT_TYPES | LINE_TYPES | TRIANGLE_TYPES,
};

/* The primitive types that the GPU cannot draw from the game's vertices. */
uint32_t assembly_types(const struct state *state, const struct vertex_layout *layout);
/* Draws primitives that need no tessellating: as finished triangles, or else as they are. */
HRESULT assembly_draw_or_pass(struct geometry *geometry, const struct draw_call *call);
