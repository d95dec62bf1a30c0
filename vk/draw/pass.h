/* Render passes and framebuffers. A pass begins with the first draw or clear that needs it, and
 * lasts until the targets change or a transfer comes between.
 *
 * A wave is a run of passes that share no image, unless all of them only sample it. It begins by
 * waiting for all earlier work, and its passes may overlap. */
#pragma once
#include "gpu_draw.h"
#include "hash_table.h"

struct framebuffer;

struct pass {
    bool open, wave_open;
    uint32_t wave;                  /* counted from 1 */
    uint32_t pixel_changes;         /* since it began; counted for software drivers only */
    struct gpu_region color, depth; /* depth.image may be NULL */
    uint32_t color_id, depth_id;    /* tell a new image from an old one at the same address */
    VkExtent2D extent;              /* physical */
    struct hash_table render_passes;
};

/* For the formats and samples of `output`, clearing `aspects` as it begins. Null on failure. */
VkRenderPass render_pass_find(struct gpu *gpu, const struct gpu_output *output,
                              VkImageAspectFlags aspects);
/* Begins a pass on the given targets, which need not be the game's. `clear` may be NULL. */
bool pass_begin_on(struct gpu *gpu, const struct gpu_region *color, const struct gpu_region *depth,
                   const struct gpu_clear *clear);
/* Records the pending draw, and ends the pass if one is open. */
void pass_end(struct gpu *gpu);
/* The same, and the next pass waits for all that is recorded before it. */
void pass_end_wave(struct gpu *gpu);
/* A rectangle of the game's target, in physical pixels and cut to the pass. */
VkRect2D pass_scaled_area(const struct gpu *gpu, const VkRect2D *area);
void pass_destroy_framebuffers(struct gpu *gpu, struct framebuffer *list);
void passes_destroy(struct gpu *gpu);
