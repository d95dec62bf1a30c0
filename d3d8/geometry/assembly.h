/* Draws whose vertices go through the CPU's vertex stage, a batch of primitives at a time. */
#pragma once
#include "geometry.h"

/* The primitive types that the GPU cannot draw from the game's vertices. */
uint32_t assembly_types(const struct geometry *geometry);
/* Whether triangles of that layout, and of our own making, go to the GPU untouched. */
bool assembly_passes_triangles(const struct geometry *geometry, const struct vertex_layout *layout);
/* Draws primitives that need no tessellating: as finished triangles, or else as they are. */
HRESULT assembly_draw_or_pass(struct geometry *geometry, const struct draw_call *call);
