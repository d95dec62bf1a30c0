/* The render passes and framebuffers that Vulkan wants for each set of targets, made once. */
#pragma once
#include "core/image.h"
#include "gpu_draw.h"
#include "hash_table.h"

/* Beside the aspects that a pass clears as it begins: it has no use for the old colours. */
enum { DISCARD_COLOR = 1 << 7 };

struct render_passes {
    struct gpu_device *device;
    struct hash_table table;
};

/* Fills in the formats and the sample count. depth->image may be NULL, here and below. */
void describe_targets(const struct gpu_region *color, const struct gpu_region *depth,
                      struct gpu_output *output);
/* For the formats and samples of `output`, clearing `aspects` as it begins. Null on failure. */
VkRenderPass render_pass_find(struct render_passes *passes, const struct gpu_output *output,
                              VkImageAspectFlags aspects);
void render_passes_destroy(struct render_passes *passes);

/* In physical pixels. */
VkExtent2D framebuffer_extent(const struct gpu_region *color, const struct gpu_region *depth);
/* It lasts as long as the colour image, or the batch. Null on failure. */
VkFramebuffer framebuffer_find(struct batches *batches, VkRenderPass pass,
                               const struct gpu_region *color, const struct gpu_region *depth);
