/* Creating, losing and destroying a Vulkan device. */
#include "device.h"

#include "draw/framebuffer.h"
#include "instance.h"

#include <stdlib.h>

const char *result_name(VkResult result)
{
    switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY:
        return "out of memory";
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return "out of video memory";
    case VK_ERROR_DEVICE_LOST:
        return "the device is lost";
    case VK_ERROR_MEMORY_MAP_FAILED:
        return "out of address space";
    case VK_ERROR_TOO_MANY_OBJECTS:
        return "too many objects";
    case VK_ERROR_SURFACE_LOST_KHR:
        return "the surface is lost";
    case VK_ERROR_NATIVE_WINDOW_IN_USE_KHR:
        return "the window is in use";
    default:
        return "the driver refused";
    }
}

bool gpu_require(struct gpu *gpu, VkResult result, const char *what)
{
    if (UNLIKELY(result < 0) && !atomic_exchange(&gpu->lost, true))
        log_info("The Vulkan device is lost: %s failed (%s)", what, result_name(result));
    return result >= 0;
}

bool gpu_is_lost(const struct gpu *gpu)
{
    return gpu->lost;
}

void debug_name(const struct gpu *gpu, VkObjectType type, uint64_t handle, const char *name)
{
    VkDebugUtilsObjectNameInfoEXT info = { VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                           type, handle, name };
    if (gpu->adapter->instance->debug_names && name)
        vkSetDebugUtilsObjectNameEXT(gpu->device, &info);
}

void debug_label(const struct gpu *gpu, VkCommandBuffer commands, const char *label)
{
    VkDebugUtilsLabelEXT info = { VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = label };
    if (gpu->adapter->instance->debug_names && !gpu->lost)
        vkCmdInsertDebugUtilsLabelEXT(commands, &info);
}

static VkResult create_handle(struct gpu *gpu)
{
    const struct gpu_adapter *adapter = gpu->adapter;
    const float priority = 1;
    VkDeviceQueueCreateInfo queue = { VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = adapter->queue_family, .queueCount = 1,
                                      .pQueuePriorities = &priority };
    VkPhysicalDeviceFeatures features = {
        .robustBufferAccess = VK_TRUE, /* every GPU has it; it makes wild indices harmless */
        .samplerAnisotropy = adapter->features.anisotropy,
        .depthClamp = adapter->features.depth_clamp,
        .largePoints = adapter->features.large_points,
        .textureCompressionBC = adapter->features.block_compression,
        .fullDrawIndexUint32 = adapter->features.full_indices,
    };
    const char *extensions[1 + DYNAMIC_STATE_EXTENSION_COUNT];
    VkDeviceCreateInfo info = { VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue, .ppEnabledExtensionNames = extensions,
                                .pEnabledFeatures = &features };
    struct dynamic_state_features dynamic_state;
    if (adapter->features.swapchain)
        extensions[info.enabledExtensionCount++] = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    if (adapter->features.dynamic_state) {
        info.pNext = dynamic_state_features_chain(&dynamic_state);
        dynamic_state.blending.extendedDynamicState3SampleMask =
            adapter->features.dynamic_sample_mask;
        for (size_t i = 0; i < DYNAMIC_STATE_EXTENSION_COUNT; i++)
            extensions[info.enabledExtensionCount++] = dynamic_state_extensions[i];
    }

    VkDevice device;
    VkResult result = vkCreateDevice(adapter->handle, &info, NULL, &device);
    if (result != VK_SUCCESS)
        return REFUSE(result, "vkCreateDevice failed: %s", result_name(result));
    gpu->device = device;
    volkLoadDeviceTable(&gpu->vk, device);
    gpu->vk.vkGetDeviceQueue(device, adapter->queue_family, 0, &gpu->queue);
    vkGetPhysicalDeviceMemoryProperties(adapter->handle, &gpu->pools.properties);
    return VK_SUCCESS;
}

static VkResult init(struct gpu *gpu)
{
    VK_TRY(create_handle(gpu));
    memory_warm_software_driver(gpu);
    VK_TRY(layouts_init(gpu));
    VK_TRY(quad_init(gpu));
    VK_TRY(batches_init(gpu));
    VK_TRY(transient_reserve(gpu));
    recorder_forget_bindings(gpu);
    return texture_sets_init(gpu);
}

VkResult gpu_create(const struct gpu_adapter *adapter, struct gpu **out)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    (*out)->adapter = adapter;
    VkResult result = init(*out);
    if (result != VK_SUCCESS) {
        gpu_destroy(*out);
        *out = NULL;
    }
    return result;
}

void gpu_destroy(struct gpu *gpu)
{
    if (gpu && gpu->device) {
        gpu_stop_compiling(gpu);
        texture_sets_destroy(gpu);
        batches_destroy(gpu);
        compiler_destroy(gpu);

        render_passes_destroy(gpu);
        transient_trim(gpu, 0);
        memory_destroy(gpu, &gpu->download);
        pools_trim(gpu);
        layouts_destroy(gpu);
        gpu->vk.vkDestroyDevice(gpu->device, NULL);
    }
    free(gpu);
}

void gpu_reclaim(struct gpu *gpu)
{
    batch_finish(gpu);
    transient_trim(gpu, 2 * RESERVED_CHUNKS);
    memory_destroy(gpu, &gpu->download);
    pools_trim(gpu);
}

struct gpu_statistics gpu_statistics(const struct gpu *gpu)
{
    return (struct gpu_statistics){
        .draws = gpu->recorder.draws,
        .merged_draws = gpu->recorder.merged_draws,
        .memory = gpu->pools.allocated,
        .pipelines = gpu->compiler.finished,
        .compiling = gpu->compiler.unfinished,
    };
}
