#include "uniform_sets.h"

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

static VkResult create_layout(struct gpu_device *device, uint32_t set, VkDescriptorSetLayout *out)
{
    VkDescriptorSetLayoutBinding bindings[TABLE_COUNT];
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .pBindings = bindings
    };
    for (size_t i = 0; i < ARRAY_SIZE(uniform_bindings); i++)
        if (uniform_bindings[i].set == set)
            bindings[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
                .binding = uniform_bindings[i].binding,
                .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                .descriptorCount = 1,
                .stageFlags = uniform_bindings[i].stage,
            };
    return VK_CREATE(device, vkCreateDescriptorSetLayout, &info, out);
}

VkResult uniform_layouts_init(struct gpu_device *device, struct uniform_layouts *layouts)
{
    const VkPhysicalDeviceLimits *limits = &device->adapter->properties.limits;
    layouts->window_bytes =
        MIN(limits->maxUniformBufferRange, VERTEX_WINDOW_VECTORS * sizeof(struct vec4));
    layouts->alignment = MAX(limits->minUniformBufferOffsetAlignment, sizeof(struct vec4));
    for (uint32_t set = 0; set < SET_TEXTURES; set++)
        VK_TRY(create_layout(device, set, &layouts->sets[set]));
    return VK_SUCCESS;
}

void uniform_layouts_destroy(struct gpu_device *device, struct uniform_layouts *layouts)
{
    for (uint32_t set = 0; set < SET_TEXTURES; set++)
        VK_DESTROY(device, vkDestroyDescriptorSetLayout, layouts->sets[set]);
}

VkResult uniform_sets_create(struct gpu_device *device, const struct uniform_layouts *layouts,
                             VkBuffer buffer, struct uniform_sets *out)
{
    enum { COUNT = ARRAY_SIZE(uniform_bindings) };
    VkDescriptorPoolSize size = { .type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                                  .descriptorCount = COUNT };
    VkDescriptorPoolCreateInfo pool = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .maxSets = SET_TEXTURES,
                                        .poolSizeCount = 1,
                                        .pPoolSizes = &size };
    VK_TRY(VK_CREATE(device, vkCreateDescriptorPool, &pool, &out->pool));
    VkDescriptorSetAllocateInfo sets = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = out->pool,
                                         .descriptorSetCount = SET_TEXTURES,
                                         .pSetLayouts = layouts->sets };
    VK_TRY(VK_CALL(device, vkAllocateDescriptorSets, &sets, out->sets));

    VkDescriptorBufferInfo buffers[COUNT];
    VkWriteDescriptorSet writes[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        const struct uniform_binding *binding = &uniform_bindings[i];
        buffers[i] = (VkDescriptorBufferInfo){
            .buffer = buffer,
            .range = MIN(binding->vectors * sizeof(struct vec4), layouts->window_bytes),
        };
        writes[i] = (VkWriteDescriptorSet){ .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = out->sets[binding->set],
                                            .dstBinding = binding->binding,
                                            .descriptorCount = 1,
                                            .descriptorType = size.type,
                                            .pBufferInfo = &buffers[i] };
    }
    VK_DO(device, vkUpdateDescriptorSets, COUNT, writes, 0, NULL);
    return VK_SUCCESS;
}

void uniform_sets_destroy(struct gpu_device *device, struct uniform_sets *sets)
{
    VK_DESTROY(device, vkDestroyDescriptorPool, sets->pool);
}
