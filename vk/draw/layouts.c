#include "core/device.h"

enum { VERTEX = VK_SHADER_STAGE_VERTEX_BIT, PIXEL = VK_SHADER_STAGE_FRAGMENT_BIT };

/* Every uniform buffer, in the order of its set and binding. */
static const struct uniform_binding {
    uint32_t set, binding, stage, vectors;
} uniform_bindings[] = {
    { SET_VERTEX_UNIFORMS, 0, VERTEX, VERTEX_WINDOW_VECTORS },
    { SET_TABLES, BINDING_PALETTE, PIXEL, PALETTE_VECTORS },
    { SET_TABLES, BINDING_VERTEX_CODE, VERTEX, CODE_VECTORS },
    { SET_TABLES, BINDING_PIXEL_CODE, PIXEL, CODE_VECTORS },
    { SET_PIXEL_UNIFORMS, 0, PIXEL, PIXEL_UNIFORM_VECTORS },
};

static VkResult create_set_layout(struct gpu *gpu, const VkDescriptorSetLayoutBinding *bindings,
                                  uint32_t count, VkDescriptorSetLayout *out)
{
    VkDescriptorSetLayoutCreateInfo info = { VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                             .bindingCount = count, .pBindings = bindings };
    return VK_CREATE(gpu, vkCreateDescriptorSetLayout, &info, out);
}

static VkResult create_buffer_layout(struct gpu *gpu, uint32_t set)
{
    VkDescriptorSetLayoutBinding bindings[TABLE_COUNT];
    uint32_t count = 0;
    for (size_t i = 0; i < ARRAY_SIZE(uniform_bindings); i++)
        if (uniform_bindings[i].set == set)
            bindings[count++] =
                (VkDescriptorSetLayoutBinding){ uniform_bindings[i].binding,
                                                VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1,
                                                uniform_bindings[i].stage, NULL };
    return create_set_layout(gpu, bindings, count, &gpu->layouts.buffers[set]);
}

static VkResult create_texture_layout(struct gpu *gpu, uint32_t layout)
{
    VkDescriptorSetLayoutBinding bindings[STAGE_COUNT];
    bool interpreter = layout == INTERPRETER_LAYOUT;
    uint32_t count = interpreter ? TEXTURE_KIND_VOLUME + 1 : layout;
    for (uint32_t i = 0; i < count; i++)
        bindings[i] = (VkDescriptorSetLayoutBinding){ i, layout_descriptor_type(layout, i),
                                                      interpreter ? STAGE_COUNT : 1, PIXEL, NULL };
    return create_set_layout(gpu, bindings, count, &gpu->layouts.textures[layout]);
}

static VkResult create_quad_layout(struct gpu *gpu)
{
    VkPushConstantRange range = { VERTEX, 0, sizeof(struct quad_rectangles) };
    VkPipelineLayoutCreateInfo info = { VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        .setLayoutCount = 1,
                                        .pSetLayouts = &gpu->layouts.textures[QUAD_TEXTURES],
                                        .pushConstantRangeCount = 1,
                                        .pPushConstantRanges = &range };
    return VK_CREATE(gpu, vkCreatePipelineLayout, &info, &gpu->layouts.quad);
}

VkResult layouts_init(struct gpu *gpu)
{
    struct layouts *layouts = &gpu->layouts;
    const VkPhysicalDeviceLimits *limits = &gpu->adapter->properties.limits;
    layouts->window_bytes =
        MIN(limits->maxUniformBufferRange, VERTEX_WINDOW_VECTORS * sizeof(struct vec4));
    layouts->uniform_alignment = MAX(limits->minUniformBufferOffsetAlignment, sizeof(struct vec4));

    VkDescriptorSetLayout sets[SET_TEXTURES + 1];
    for (uint32_t set = 0; set < SET_TEXTURES; set++) {
        VK_TRY(create_buffer_layout(gpu, set));
        sets[set] = layouts->buffers[set];
    }
    uint32_t count = gpu->adapter->features.interpreter ? LAYOUT_COUNT : INTERPRETER_LAYOUT;
    for (uint32_t layout = 0; layout < count; layout++) {
        VK_TRY(create_texture_layout(gpu, layout));
        sets[SET_TEXTURES] = layouts->textures[layout];
        VkPipelineLayoutCreateInfo info = { VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                            .setLayoutCount = ARRAY_SIZE(sets),
                                            .pSetLayouts = sets };
        VK_TRY(VK_CREATE(gpu, vkCreatePipelineLayout, &info, &layouts->pipelines[layout]));
    }
    return create_quad_layout(gpu);
}

void layouts_destroy(struct gpu *gpu)
{
    VK_DESTROY(gpu, vkDestroyPipelineLayout, gpu->layouts.quad);
    for (uint32_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        VK_DESTROY(gpu, vkDestroyPipelineLayout, gpu->layouts.pipelines[layout]);
        VK_DESTROY(gpu, vkDestroyDescriptorSetLayout, gpu->layouts.textures[layout]);
    }
    for (uint32_t set = 0; set < SET_TEXTURES; set++)
        VK_DESTROY(gpu, vkDestroyDescriptorSetLayout, gpu->layouts.buffers[set]);
}

VkResult layouts_describe_chunk(struct gpu *gpu, struct chunk *chunk)
{
    enum { COUNT = ARRAY_SIZE(uniform_bindings) };
    VkDescriptorPoolSize size = { VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, COUNT };
    VkDescriptorPoolCreateInfo pool = { VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .maxSets = SET_TEXTURES, .poolSizeCount = 1,
                                        .pPoolSizes = &size };
    VK_TRY(VK_CREATE(gpu, vkCreateDescriptorPool, &pool, &chunk->pool));
    VkDescriptorSetAllocateInfo sets = { VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                         chunk->pool, SET_TEXTURES, gpu->layouts.buffers };
    VK_TRY(VK_CALL(gpu, vkAllocateDescriptorSets, &sets, chunk->sets));

    VkDescriptorBufferInfo buffers[COUNT];
    VkWriteDescriptorSet writes[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        const struct uniform_binding *binding = &uniform_bindings[i];
        buffers[i] = (VkDescriptorBufferInfo){ chunk->memory.buffer, 0,
                                               MIN(binding->vectors * sizeof(struct vec4),
                                                   gpu->layouts.window_bytes) };
        writes[i] = (VkWriteDescriptorSet){ VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = chunk->sets[binding->set],
                                            .dstBinding = binding->binding,
                                            .descriptorCount = 1,
                                            .descriptorType = size.type,
                                            .pBufferInfo = &buffers[i] };
    }
    gpu->vk.vkUpdateDescriptorSets(gpu->device, COUNT, writes, 0, NULL);
    return VK_SUCCESS;
}
