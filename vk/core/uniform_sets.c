#include "uniform_sets.h"

enum {
    VERTEX = VK_SHADER_STAGE_VERTEX_BIT,
    GEOMETRY = VK_SHADER_STAGE_GEOMETRY_BIT,
    PIXEL = VK_SHADER_STAGE_FRAGMENT_BIT,
    KERNEL = VK_SHADER_STAGE_COMPUTE_BIT,
};

/* Behind the sets of draws. */
enum { STORAGE_SET = SET_TEXTURES };

/* Every buffer, in the order of its set and binding. One without a length is storage. */
static const struct buffer_binding {
    uint32_t set, binding, stages, vectors;
} buffer_bindings[] = {
    { SET_VERTEX_UNIFORMS, 0, VERTEX, VERTEX_WINDOW_VECTORS },
    { SET_TABLES, BINDING_PALETTE, PIXEL, PALETTE_VECTORS },
    { SET_TABLES, BINDING_VERTEX_CODE, VERTEX, CODE_VECTORS },
    { SET_TABLES, BINDING_PIXEL_CODE, PIXEL, CODE_VECTORS },
    { SET_TABLES, BINDING_STORAGE, VERTEX | GEOMETRY, 0 },
    { SET_PIXEL_UNIFORMS, 0, PIXEL, PIXEL_UNIFORM_VECTORS },
    { STORAGE_SET, 0, KERNEL, 0 },
};

enum { BINDING_COUNT = ARRAY_SIZE(buffer_bindings) };

static VkDescriptorType binding_type(const struct buffer_binding *binding)
{
    return binding->vectors ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC
                            : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
}

static VkResult create_layout(struct gpu_device *device, uint32_t set, VkDescriptorSetLayout *out)
{
    VkDescriptorSetLayoutBinding bindings[BINDING_COUNT];
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .pBindings = bindings
    };
    for (size_t i = 0; i < BINDING_COUNT; i++)
        if (buffer_bindings[i].set == set)
            bindings[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
                .binding = buffer_bindings[i].binding,
                .descriptorType = binding_type(&buffer_bindings[i]),
                .descriptorCount = 1,
                .stageFlags = buffer_bindings[i].stages,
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
    return create_layout(device, STORAGE_SET, &layouts->storage);
}

void uniform_layouts_destroy(struct gpu_device *device, struct uniform_layouts *layouts)
{
    for (uint32_t set = 0; set < SET_TEXTURES; set++)
        VK_DESTROY(device, vkDestroyDescriptorSetLayout, layouts->sets[set]);
    VK_DESTROY(device, vkDestroyDescriptorSetLayout, layouts->storage);
}

/* Makes `count` sets from `first` on, in a pool of their own, and points them at the buffer. */
static VkResult create_sets(struct gpu_device *device, uint32_t first, uint32_t count,
                            const VkDescriptorSetLayout *layouts, VkBuffer buffer,
                            VkDescriptorPool *pool, VkDescriptorSet *sets)
{
    VkDescriptorPoolSize sizes[] = {
        { .type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, .descriptorCount = BINDING_COUNT },
        { .type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .descriptorCount = 1 },
    };
    VkDescriptorPoolCreateInfo room = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .maxSets = count,
                                        .poolSizeCount = ARRAY_SIZE(sizes),
                                        .pPoolSizes = sizes };
    VK_TRY(VK_CREATE(device, vkCreateDescriptorPool, &room, pool));
    VkDescriptorSetAllocateInfo wanted = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = *pool,
                                           .descriptorSetCount = count,
                                           .pSetLayouts = layouts };
    VK_TRY(VK_CALL(device, vkAllocateDescriptorSets, &wanted, sets));

    VkDescriptorBufferInfo buffers[BINDING_COUNT];
    VkWriteDescriptorSet writes[BINDING_COUNT];
    uint32_t written = 0;
    for (size_t i = 0; i < BINDING_COUNT; i++) {
        const struct buffer_binding *binding = &buffer_bindings[i];
        if (binding->set - first >= count)
            continue;
        uint32_t bytes = MIN(binding->vectors * sizeof(struct vec4),
                             device->adapter->properties.limits.maxUniformBufferRange);
        buffers[i] =
            (VkDescriptorBufferInfo){ .buffer = buffer, .range = bytes ? bytes : VK_WHOLE_SIZE };
        writes[written++] = (VkWriteDescriptorSet){ .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                                    .dstSet = sets[binding->set - first],
                                                    .dstBinding = binding->binding,
                                                    .descriptorCount = 1,
                                                    .descriptorType = binding_type(binding),
                                                    .pBufferInfo = &buffers[i] };
    }
    VK_DO(device, vkUpdateDescriptorSets, written, writes, 0, NULL);
    return VK_SUCCESS;
}

VkResult uniform_sets_create(struct gpu_device *device, const struct uniform_layouts *layouts,
                             VkBuffer buffer, struct uniform_sets *out)
{
    return create_sets(device, 0, SET_TEXTURES, layouts->sets, buffer, &out->pool, out->sets);
}

void uniform_sets_destroy(struct gpu_device *device, struct uniform_sets *sets)
{
    VK_DESTROY(device, vkDestroyDescriptorPool, sets->pool);
}

void storage_set_create(struct gpu_device *device, VkDescriptorSetLayout layout, VkBuffer buffer,
                        VkDescriptorPool *pool, VkDescriptorSet *set)
{
    if (create_sets(device, STORAGE_SET, 1, &layout, buffer, pool, set) == VK_SUCCESS)
        return;
    VK_DESTROY(device, vkDestroyDescriptorPool, *pool);
    *pool = VK_NULL_HANDLE;
    *set = VK_NULL_HANDLE;
}
