/* Rewriting textures that are in use with a compute shader. A game may do that hundreds of times a
 * frame, and RADV takes ten times as long to record a copy as a dispatch. */
#pragma once
#include "core/image.h"
#include "kernels.h"

struct patcher {
    struct gpu *gpu;
    struct kernels *kernels;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
};

/* As gpu_image_convert. Without a conversion, the texels are the image's own. */
void *patcher_write(struct patcher *patcher, const struct gpu_region *region, size_t size,
                    const struct gpu_conversion *conversion);
/* After kernels_destroy. */
void patcher_destroy(struct patcher *patcher);
