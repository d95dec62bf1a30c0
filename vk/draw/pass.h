/* The open render pass. A pass begins with the first draw or clear that needs it, and
 * lasts until the targets change or a transfer comes between.
 *
 * A wave is a run of passes that share no image, unless all of them only sample it. It begins by
 * waiting for all earlier work, and its passes may overlap.
 *
 * Games leave their scene to draw a shadow or an impostor, and come back to use it. If that small
 * pass depends on nothing in the segment it is a side pass: it joins a wave that runs ahead of the
 * segment's main commands, and the pass that it interrupted goes on unbroken. */
#pragma once
#include "gpu_draw.h"

struct pass {
    bool open, wave_open;
    bool aside;                     /* the open pass is a side pass */
    uint32_t side_count;            /* in this segment */
    VkFramebuffer main_framebuffer; /* of the pass that the main commands are in, open or left */
    uint64_t main_area;
    uint32_t wave;                  /* counted from 1 */
    uint32_t pixel_changes;         /* since it began; counted for software drivers only */
    struct gpu_region color, depth; /* depth.image may be NULL */
    uint32_t color_id, depth_id;    /* tell a new image from an old one at the same address */
    VkExtent2D extent;              /* physical */
};

/* On the game's targets. `clear` may be NULL. `independent`: it samples nothing that the segment
 * has drawn. */
bool pass_begin(struct gpu *gpu, const struct gpu_clear *clear, bool independent);
/* For a draw of vk/'s own. */
bool pass_begin_on(struct gpu *gpu, struct gpu_image *target);
/* Records the pending draw, and ends the open pass and the one that was left. */
void pass_end(struct gpu *gpu);
/* The same, and the next pass waits for all that is recorded before it. */
void pass_end_wave(struct gpu *gpu);
/* A rectangle of the game's target, in physical pixels and cut to the pass. */
VkRect2D pass_scaled_area(const struct gpu *gpu, const VkRect2D *area);
