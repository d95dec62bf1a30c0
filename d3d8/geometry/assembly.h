/* Draws whose vertices go through the CPU's vertex stage, a batch of primitives at a time. */
#pragma once
#include "geometry.h"

/* The primitive types that the GPU cannot draw from the game's vertices. */
uint32_t assembly_types(const struct geometry *geometry);
/* Draws primitives that need no tessellating: as finished triangles, or else as they are. */
HRESULT assembly_draw_or_pass(struct geometry *geometry, const struct draw_call *call);
