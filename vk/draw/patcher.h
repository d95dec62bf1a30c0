/* Rewriting textures that are in use with a compute shader. A game may do that hundreds of times a
 * frame, and RADV takes ten times as long to record a copy as a dispatch. */
#pragma once
#include "compiler.h"
#include "core/image.h"

struct patcher {
    struct gpu *gpu;
    struct compiler *compiler;
    struct job job; /* makes the three handles */
    bool asked;
    uint32_t bound_segment; /* whose uploads have the pipeline bound */
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
};

/* As gpu_image_convert. Without a conversion, the texels are the image's own. */
void *patcher_write(struct patcher *patcher, const struct gpu_region *region, size_t size,
                    const struct gpu_conversion *conversion);
/* After the compiler's workers have stopped. */
void patcher_destroy(struct patcher *patcher);
