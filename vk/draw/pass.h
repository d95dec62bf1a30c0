/* The open render pass. A pass begins with the first draw or clear that needs it, and
 * lasts until the targets change or a transfer comes between.
 *
 * Games leave their scene to draw a shadow or an impostor, and come back to use it. If that small
 * pass depends on nothing in the segment it is a side pass: it runs ahead of the segment's main
 * part, and the pass that it interrupted goes on unbroken. */
#pragma once
#include "framebuffer.h"
#include "recording.h"

struct pass {
    bool open;
    bool aside;                     /* the open pass is a side pass */
    uint32_t side_count;            /* in this segment */
    VkFramebuffer main_framebuffer; /* of the pass that the main part is in, open or left */
    uint64_t main_area;
    uint32_t pixel_changes;         /* since it began; counted for software drivers only */
    struct gpu_region color, depth; /* depth.image may be NULL */
    uint32_t color_id, depth_id;    /* tell a new image from an old one at the same address */
    VkExtent2D extent;              /* physical */
    struct recording *recording;
    struct render_passes *render_passes;
};

/* What a draw samples. */
struct sampled {
    struct gpu_image *images[STAGE_COUNT];
    uint32_t count;
};

/* Sees that a pass is open on the game's targets, in which a draw can sample these. */
bool pass_prepare(struct pass *pass, const struct sampled *sampled);
/* Begins one for a draw of vk/'s own. With `discard`, that draw replaces every pixel. */
bool pass_begin_on(struct pass *pass, struct gpu_image *target, const struct sampled *sampled,
                   bool discard);
/* Records the pending draw, and ends the open pass and the one that was left. */
void pass_end(struct pass *pass);

/* The samples of the two match. */
void pass_set_targets(struct pass *pass, const struct gpu_region *color,
                      const struct gpu_region *depth);
/* As gpu_clear. */
bool pass_clear(struct pass *pass, const struct gpu_clear *asked, const VkRect2D *area);
/* A rectangle of the game's target, in physical pixels and cut to the pass. */
VkRect2D pass_scaled_area(const struct pass *pass, const VkRect2D *area);
