/* Descriptor set and pipeline layouts, as include/shader_interface.h describes them. */
#pragma once
#include "core/uniform_sets.h"

/* Texture layout N holds N stages, so that a draw pays only for the stages that it samples. */
enum { INTERPRETER_LAYOUT = STAGE_COUNT + 1, CATALOGUE_LAYOUT, LAYOUT_COUNT };

/* What quad.c binds: a texture layout of this many stages, and these push constants. */
enum { QUAD_INPUTS = 4, QUAD_PARAMETERS = 2 };
enum { QUAD_STAGES = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT };

struct quad_constants {
    struct vec4 destination, source, parameters[QUAD_PARAMETERS];
};

struct layouts {
    VkDescriptorSetLayout textures[LAYOUT_COUNT];
    VkPipelineLayout pipelines[LAYOUT_COUNT]; /* all alike up to SET_TEXTURES */
    VkPipelineLayout quad;
};

static inline uint32_t layout_stages(uint32_t layout)
{
    return MIN(layout, (uint32_t)STAGE_COUNT);
}

/* Whether the descriptors that a draw does not read can be left unwritten. */
static inline bool layout_may_have_gaps(const struct gpu_device *device, uint32_t layout)
{
    return layout == INTERPRETER_LAYOUT && device->adapter->features.catalogue;
}

static inline VkDescriptorType layout_descriptor_type(uint32_t layout, uint32_t binding)
{
    return layout != INTERPRETER_LAYOUT  ? VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER
           : binding == BINDING_SAMPLERS ? VK_DESCRIPTOR_TYPE_SAMPLER
                                         : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
}

static inline VkWriteDescriptorSet layout_write(VkDescriptorSet set, uint32_t layout,
                                                uint32_t binding, uint32_t element,
                                                const VkDescriptorImageInfo *descriptor)
{
    return (VkWriteDescriptorSet){ .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set,
                                   .dstBinding = binding,
                                   .dstArrayElement = element,
                                   .descriptorCount = 1,
                                   .descriptorType = layout_descriptor_type(layout, binding),
                                   .pImageInfo = descriptor };
}

VkResult layouts_init(struct gpu_device *device, const struct uniform_layouts *uniforms,
                      struct layouts *layouts);
void layouts_destroy(struct gpu_device *device, struct layouts *layouts);

VkResult texture_pool_create(struct gpu_device *device, uint32_t layout, uint32_t sets,
                             VkDescriptorPool *out);
VkResult texture_set_allocate(struct gpu_device *device, const struct layouts *layouts,
                              uint32_t layout, VkDescriptorPool pool, VkDescriptorSet *out);
