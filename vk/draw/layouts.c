#include "layouts.h"

static VkResult create_texture_layout(struct gpu_device *device, uint32_t layout,
                                      VkDescriptorSetLayout *out)
{
    bool interpreter = layout == INTERPRETER_LAYOUT;
    VkDescriptorSetLayoutBinding bindings[STAGE_COUNT];
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = interpreter ? TEXTURE_KIND_VOLUME + 1 : layout,
        .pBindings = bindings,
    };
    for (uint32_t i = 0; i < info.bindingCount; i++)
        bindings[i] = (VkDescriptorSetLayoutBinding){
            .binding = i,
            .descriptorType = layout_descriptor_type(layout, i),
            .descriptorCount = interpreter ? STAGE_COUNT : 1,
            .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT,
        };
    return VK_CREATE(device, vkCreateDescriptorSetLayout, &info, out);
}

static VkResult create_quad_layout(struct gpu_device *device, struct layouts *layouts)
{
    VkPushConstantRange range = { .stageFlags = QUAD_STAGES,
                                  .size = sizeof(struct quad_constants) };
    VkPipelineLayoutCreateInfo info = { .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        .setLayoutCount = 1,
                                        .pSetLayouts = &layouts->textures[QUAD_INPUTS],
                                        .pushConstantRangeCount = 1,
                                        .pPushConstantRanges = &range };
    return VK_CREATE(device, vkCreatePipelineLayout, &info, &layouts->quad);
}

VkResult layouts_init(struct gpu_device *device, const struct uniform_layouts *uniforms,
                      struct layouts *layouts)
{
    VkDescriptorSetLayout sets[SET_TEXTURES + 1];
    memcpy(sets, uniforms->sets, sizeof uniforms->sets);
    uint32_t count = device->adapter->features.interpreter ? LAYOUT_COUNT : INTERPRETER_LAYOUT;
    for (uint32_t layout = 0; layout < count; layout++) {
        VK_TRY(create_texture_layout(device, layout, &layouts->textures[layout]));
        sets[SET_TEXTURES] = layouts->textures[layout];
        VkPipelineLayoutCreateInfo info = { .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                            .setLayoutCount = ARRAY_SIZE(sets),
                                            .pSetLayouts = sets };
        VK_TRY(VK_CREATE(device, vkCreatePipelineLayout, &info, &layouts->pipelines[layout]));
    }
    return create_quad_layout(device, layouts);
}

void layouts_destroy(struct gpu_device *device, struct layouts *layouts)
{
    VK_DESTROY(device, vkDestroyPipelineLayout, layouts->quad);
    for (uint32_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        VK_DESTROY(device, vkDestroyPipelineLayout, layouts->pipelines[layout]);
        VK_DESTROY(device, vkDestroyDescriptorSetLayout, layouts->textures[layout]);
    }
}
