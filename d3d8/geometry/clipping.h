/* The clip status, and the clipping that is owed to the results of ProcessVertices. */
#pragma once
#include "processor.h"

/* Whether vertices of this layout, processed in software, have to update the clip status. */
bool clip_status_applies(const struct state *state, const struct vertex_layout *layout);
/* The same for a draw, in the current mode. */
bool clip_status_is_kept(const struct geometry *geometry, const struct vertex_layout *layout);
/* Adds the batch of a processor that was asked for the position and CLIP_PORTS. */
void clip_status_update(const struct processor *processor, uint32_t count);

/* Takes screen positions back to clip space, where the GPU clips them in full. */
struct reclipper {
    D3DVIEWPORT8 viewport;
    uint32_t plane_mask;
    struct vec4 planes[CLIP_PLANE_COUNT]; /* in clip space */
};

/* Whether pre-transformed vertices may need it, and whether those of a call do. */
bool reclip_is_possible(const struct geometry *geometry);
bool reclip_is_needed(const struct geometry *geometry, const struct draw_call *call);
void reclip_begin(struct reclipper *reclipper, const struct state *state);
/* Rewrites the batch's positions, and fills its CLIP_PORTS. */
void reclip_batch(const struct reclipper *reclipper, struct evaluator_batch *batch, uint32_t count);
