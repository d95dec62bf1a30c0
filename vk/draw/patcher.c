#include "patcher.h"

#include "conversion.h"
#include "core/format.h"
#include "patch.comp.h"

/* As patch.comp has them. */
enum { GROUP_SIDE = 8, BINDING_COUNT = 2 };
static const VkDescriptorType binding_types[BINDING_COUNT] = { VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                                                               VK_DESCRIPTOR_TYPE_STORAGE_BUFFER };

struct patch {
    uint32_t x, y, width, height;
    uint32_t row_bytes, unused;
    struct gpu_conversion conversion;
    uint8_t texels[];
};

static VkResult create_layouts(struct gpu_device *device, struct patcher *patcher)
{
    VkDescriptorSetLayoutBinding bindings[BINDING_COUNT];
    for (uint32_t i = 0; i < BINDING_COUNT; i++)
        bindings[i] = (VkDescriptorSetLayoutBinding){ .binding = i,
                                                      .descriptorType = binding_types[i],
                                                      .descriptorCount = 1,
                                                      .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT };
    VkDescriptorSetLayoutCreateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR,
        .bindingCount = BINDING_COUNT,
        .pBindings = bindings,
    };
    if (!patcher->set_layout)
        VK_TRY(VK_CREATE(device, vkCreateDescriptorSetLayout, &set, &patcher->set_layout));
    VkPipelineLayoutCreateInfo layout = { .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                          .setLayoutCount = 1,
                                          .pSetLayouts = &patcher->set_layout };
    return VK_CREATE(device, vkCreatePipelineLayout, &layout, &patcher->layout);
}

/* A software driver compiles at the dispatch anyway. */
static const struct kernel *find_kernel(struct patcher *patcher)
{
    struct gpu_device *device = &patcher->gpu->device;
    if (!patcher->layout && create_layouts(device, patcher) != VK_SUCCESS)
        return NULL;
    return kernel_request(patcher->kernels, &patch_comp, patcher->layout,
                          device->adapter->features.software);
}

static void dispatch(struct patcher *patcher, VkCommandBuffer commands, VkImageView view,
                     const VkDescriptorBufferInfo *source, const struct gpu_region *region)
{
    struct gpu *gpu = patcher->gpu;
    VkDescriptorImageInfo target = { .imageView = view, .imageLayout = use_layout(USE_PATCHED) };
    VkWriteDescriptorSet writes[BINDING_COUNT];
    for (uint32_t i = 0; i < BINDING_COUNT; i++)
        writes[i] = (VkWriteDescriptorSet){ .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstBinding = i,
                                            .descriptorCount = 1,
                                            .descriptorType = binding_types[i] };
    writes[0].pImageInfo = &target;
    writes[1].pBufferInfo = source;
    VK_RECORD(&gpu->device, vkCmdPushDescriptorSetKHR, commands, VK_PIPELINE_BIND_POINT_COMPUTE,
              patcher->layout, 0, BINDING_COUNT, writes);
    VK_RECORD(&gpu->device, vkCmdDispatch, commands, divide_up(region->width, GROUP_SIDE),
              divide_up(region->height, GROUP_SIDE), 1);
}

void *patcher_write(struct patcher *patcher, const struct gpu_region *region, size_t size,
                    const struct gpu_conversion *conversion)
{
    struct gpu *gpu = patcher->gpu;
    struct gpu_image *image = region->image;
    /* A texture that is filled once is spared the views. */
    bool in_use = image->usage.use == USE_SAMPLED || image->usage.use == USE_PATCHED;
    uint32_t bytes = align_up(sizeof(struct patch) + size, sizeof(uint32_t));
    if (!image->patchable || !in_use || bytes > CHUNK_SIZE ||
        (!conversion && size > sizeof(uint32_t) * region->width * region->height))
        return NULL;
    const struct kernel *kernel = find_kernel(patcher);
    VkImageView view =
        kernel ? image_level_view(&gpu->device, region, format_as_integers(image->desc.format))
               : VK_NULL_HANDLE;
    if (!view)
        return NULL;

    VkCommandBuffer commands =
        usage_upload(&gpu->batches, &image->usage, USE_PATCHED, 1U << region->level);
    uint32_t alignment = gpu->device.adapter->properties.limits.minStorageBufferOffsetAlignment;
    struct gpu_slice staging;
    struct patch *patch =
        transient_take(&gpu->transient, bytes, MAX(alignment, sizeof(struct vec4)), &staging);
    uint32_t row_bytes = size / region->height;
    *patch =
        (struct patch){ region->x,
                        region->y,
                        region->width,
                        region->height,
                        row_bytes,
                        .conversion = conversion ? *conversion
                                                 : (struct gpu_conversion){
                                                       CONVERT_NOTHING,
                                                       .texel_bytes = row_bytes / region->width } };
    VkDescriptorBufferInfo source = { .buffer = staging.buffer,
                                      .offset = staging.offset,
                                      .range = bytes };
    kernel_bind(kernel, commands);
    dispatch(patcher, commands, view, &source, region);
    return patch->texels;
}

void patcher_destroy(struct patcher *patcher)
{
    struct gpu_device *device = &patcher->gpu->device;
    VK_DESTROY(device, vkDestroyPipelineLayout, patcher->layout);
    VK_DESTROY(device, vkDestroyDescriptorSetLayout, patcher->set_layout);
}
