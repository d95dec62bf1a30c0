/* From a key to Vulkan's pipeline state, whether it is compiled in or set while recording. */
#pragma once
#include "core/device.h"
#include "gpu_pipeline.h"

/* The halves are libraries, and have a stage each. */
enum pipeline_part { VERTEX_HALF, PIXEL_HALF, WHOLE_PIPELINE };

struct pipeline_recipe {
    const struct gpu_pipeline_key *key;
    enum pipeline_part part;
    VkShaderModule
        modules[3]; /* vertex, pixel, geometry, or a half's; pipeline_create destroys them */
    uint32_t module_count;
    const uint32_t *constants; /* PROGRAM_CONSTANTS of them, or NULL */
    VkPipelineLayout layout;
    VkRenderPass render_pass;
    VkPipelineCache cache;
    bool dynamic;       /* leave to pipeline_set_state all that it can set */
    bool takes_strides; /* with its vertex buffers, and not from the key */
};

/* These may run on any thread, and return null on failure. The first frees `words`, which are
 * NULL if memory ran out. */
VkShaderModule shader_module_create(struct gpu_device *device, uint32_t *words, size_t count);
VkPipeline pipeline_create(struct gpu_device *device, const struct pipeline_recipe *recipe);
VkPipeline compute_pipeline_create(struct gpu_device *device, const struct packed_words *code,
                                   VkPipelineLayout layout, VkPipelineCache cache);
/* The halves must last as long as the result. */
VkPipeline pipeline_link(struct gpu_device *device, const VkPipeline halves[2],
                         VkPipelineLayout layout);

/* What is left of a key when the state is dynamic. */
struct gpu_output pipeline_static_part(const struct gpu_adapter *adapter,
                                       const struct gpu_output *output);
/* Sets what differs from `before`, or everything if that is NULL. */
void pipeline_set_state(struct gpu_device *device, VkCommandBuffer commands,
                        const struct gpu_pipeline_key *key, const struct gpu_pipeline_key *before);
