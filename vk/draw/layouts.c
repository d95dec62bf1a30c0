#include "layouts.h"

static VkDescriptorSetLayoutBindingFlagsCreateInfo
binding_flags(const VkDescriptorBindingFlags *flags, uint32_t count)
{
    return (VkDescriptorSetLayoutBindingFlagsCreateInfo){
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
        .bindingCount = count,
        .pBindingFlags = flags,
    };
}

static VkResult create_texture_layout(struct gpu_device *device, uint32_t layout,
                                      VkDescriptorSetLayout *out)
{
    bool interpreter = layout == INTERPRETER_LAYOUT;
    VkDescriptorSetLayoutBinding bindings[STAGE_COUNT];
    VkDescriptorBindingFlags flags[TEXTURE_KIND_VOLUME + 1];
    for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
        flags[i] = VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
    VkDescriptorSetLayoutBindingFlagsCreateInfo gaps = binding_flags(flags, ARRAY_SIZE(flags));
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .pNext = layout_may_have_gaps(device, layout) ? &gaps : NULL,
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

/* Entries are added while draws that read the others wait, and are left when their images go. */
static VkResult create_catalogue_layout(struct gpu_device *device, VkDescriptorSetLayout *out)
{
    VkDescriptorBindingFlags flags = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
                                     VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT |
                                     VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
    VkDescriptorSetLayoutBindingFlagsCreateInfo growing = binding_flags(&flags, 1);
    VkDescriptorSetLayoutBinding binding = {
        .descriptorType = layout_descriptor_type(CATALOGUE_LAYOUT, 0),
        .descriptorCount = CATALOGUE_ENTRIES,
        .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT,
    };
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .pNext = &growing,
        .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT,
        .bindingCount = 1,
        .pBindings = &binding,
    };
    return VK_CREATE(device, vkCreateDescriptorSetLayout, &info, out);
}

static bool has_layout(const struct gpu_features *features, uint32_t layout)
{
    return layout == CATALOGUE_LAYOUT ? features->catalogue
                                      : layout != INTERPRETER_LAYOUT || features->interpreter;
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
    for (uint32_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        if (!has_layout(&device->adapter->features, layout))
            continue;
        VK_TRY(layout == CATALOGUE_LAYOUT
                   ? create_catalogue_layout(device, &layouts->textures[layout])
                   : create_texture_layout(device, layout, &layouts->textures[layout]));
        sets[SET_TEXTURES] = layouts->textures[layout];
        VkPipelineLayoutCreateInfo info = { .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                            .setLayoutCount = ARRAY_SIZE(sets),
                                            .pSetLayouts = sets };
        VK_TRY(VK_CREATE(device, vkCreatePipelineLayout, &info, &layouts->pipelines[layout]));
    }
    return create_quad_layout(device, layouts);
}

VkResult texture_pool_create(struct gpu_device *device, uint32_t layout, uint32_t sets,
                             VkDescriptorPool *out)
{
    bool catalogue = layout == CATALOGUE_LAYOUT;
    uint32_t count = sets * (catalogue ? CATALOGUE_ENTRIES : layout_stages(layout));
    VkDescriptorPoolSize sizes[] = {
        { .type = layout_descriptor_type(layout, BINDING_SAMPLERS), .descriptorCount = count },
        { .type = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
          .descriptorCount = count * TEXTURE_KIND_VOLUME },
    };
    VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .flags = catalogue ? VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT : 0,
        .maxSets = sets,
        .poolSizeCount = layout == INTERPRETER_LAYOUT ? 2 : 1,
        .pPoolSizes = sizes,
    };
    return VK_CREATE(device, vkCreateDescriptorPool, &info, out);
}

VkResult texture_set_allocate(struct gpu_device *device, const struct layouts *layouts,
                              uint32_t layout, VkDescriptorPool pool, VkDescriptorSet *out)
{
    VkDescriptorSetAllocateInfo info = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = pool,
                                         .descriptorSetCount = 1,
                                         .pSetLayouts = &layouts->textures[layout] };
    return VK_CALL(device, vkAllocateDescriptorSets, &info, out);
}

void layouts_destroy(struct gpu_device *device, struct layouts *layouts)
{
    VK_DESTROY(device, vkDestroyPipelineLayout, layouts->quad);
    for (uint32_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        VK_DESTROY(device, vkDestroyPipelineLayout, layouts->pipelines[layout]);
        VK_DESTROY(device, vkDestroyDescriptorSetLayout, layouts->textures[layout]);
    }
}
