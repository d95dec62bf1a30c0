/* The render passes and framebuffers that Vulkan wants for each set of targets, made once. */
#pragma once
#include "gpu_draw.h"

struct framebuffer;

/* For the formats and samples of `output`, clearing `aspects` as it begins. Null on failure. */
VkRenderPass render_pass_find(struct gpu *gpu, const struct gpu_output *output,
                              VkImageAspectFlags aspects);
void render_passes_destroy(struct gpu *gpu);

/* In physical pixels. depth->image may be NULL. */
VkExtent2D framebuffer_extent(const struct gpu_region *color, const struct gpu_region *depth);
/* It lasts as long as the colour image, or the batch. Null on failure. */
VkFramebuffer framebuffer_find(struct gpu *gpu, VkRenderPass pass, const struct gpu_region *color,
                               const struct gpu_region *depth);
void framebuffers_destroy(struct gpu *gpu, struct framebuffer *list);
