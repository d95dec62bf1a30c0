/* Descriptor set and pipeline layouts, as include/shader_interface.h describes them. */
#pragma once
#include "gpu.h"

struct chunk;

/* Texture layout N holds N stages, so that a draw pays only for the stages that it samples. */
enum { INTERPRETER_LAYOUT = STAGE_COUNT + 1, LAYOUT_COUNT };

/* What present/quad.c binds: a texture layout of this many stages, and these push constants. */
enum { QUAD_TEXTURES = 2 };

struct quad_rectangles {
    struct vec4 destination, source;
};

struct layouts {
    VkDescriptorSetLayout buffers[SET_TEXTURES];
    VkDescriptorSetLayout textures[LAYOUT_COUNT];
    VkPipelineLayout pipelines[LAYOUT_COUNT]; /* all alike up to SET_TEXTURES */
    VkPipelineLayout quad;
    uint32_t window_bytes, uniform_alignment;
};

static inline VkDescriptorType layout_descriptor_type(uint32_t layout, uint32_t binding)
{
    return layout != INTERPRETER_LAYOUT  ? VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER
           : binding == BINDING_SAMPLERS ? VK_DESCRIPTOR_TYPE_SAMPLER
                                         : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
}

VkResult layouts_init(struct gpu *gpu);
void layouts_destroy(struct gpu *gpu);
/* Makes the chunk's descriptor pool and sets. */
VkResult layouts_describe_chunk(struct gpu *gpu, struct chunk *chunk);
