/* Draws whose vertices go through the CPU's vertex stage, a batch of primitives at a time. */
#pragma once
#include "draw/draw.h"

/* The axes, of each stage's coordinates, that wrap round a cylinder. Returns the mask of stages
 * that have any and are in use. */
uint32_t assembly_wrapped_stages(const struct device *dev, uint8_t axes[STAGE_COUNT]);
/* Whether the game has made the target multisampled, and then switched antialiasing off. */
bool assembly_needs_whole_pixels(const struct device *dev);

/* Draws the primitives as finished triangles. */
HRESULT assembly_draw(struct device *dev, const struct draw_call *call);
/* Only updates the clip status. */
HRESULT assembly_measure(struct device *dev, const struct draw_call *call);
