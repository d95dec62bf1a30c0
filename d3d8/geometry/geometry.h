/* Vertex work on the CPU: what Vulkan's rasteriser cannot do as Direct3D does, patches, and
 * ProcessVertices. Ordinary triangles and points never come here. */
#pragma once
#include "draw/draw.h"

struct geometry;

/* Bit N is set when primitive type N must go through geometry_draw; lines always must. Valid until
 * DIRTY_DETOURS, DIRTY_SHADING, DIRTY_LAYOUT or DIRTY_TARGET, so it must be cheap. */
uint32_t geometry_detours(const struct device *dev);
/* Turns the call into triangles or points, and passes those to draw_generated. */
HRESULT geometry_draw(struct device *dev, const struct draw_call *call);
/* Frees dev->geometry, which is made on first use. */
void geometry_destroy(struct device *dev);
