/* What each GPU can do, and which one to take. */
#include "instance.h"
#include "log.h"

#include <stdlib.h>
#include <string.h>
#include <volk.h>

const char *const dynamic_state_extensions[DYNAMIC_STATE_EXTENSION_COUNT] = {
    VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME,
    VK_EXT_EXTENDED_DYNAMIC_STATE_3_EXTENSION_NAME,
    VK_EXT_VERTEX_INPUT_DYNAMIC_STATE_EXTENSION_NAME,
};

void *dynamic_state_features_chain(struct dynamic_state_features *features)
{
    *features = (struct dynamic_state_features){
        { VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT,
          &features->blending, VK_TRUE },
        { VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT,
          &features->vertex_input, .extendedDynamicState3DepthClampEnable = VK_TRUE,
          .extendedDynamicState3ColorBlendEnable = VK_TRUE,
          .extendedDynamicState3ColorBlendEquation = VK_TRUE,
          .extendedDynamicState3ColorWriteMask = VK_TRUE },
        { VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_INPUT_DYNAMIC_STATE_FEATURES_EXT, NULL,
          VK_TRUE },
    };
    return features;
}

static void find_dynamic_state(struct gpu_adapter *adapter, const VkExtensionProperties *extensions,
                               uint32_t count)
{
    for (size_t i = 0; i < ARRAY_SIZE(dynamic_state_extensions); i++)
        if (!extension_listed(extensions, count, dynamic_state_extensions[i]))
            return;
    struct dynamic_state_features has;
    VkPhysicalDeviceFeatures2 query = { VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                        .pNext = dynamic_state_features_chain(&has) };
    vkGetPhysicalDeviceFeatures2(adapter->handle, &query);
    adapter->features.dynamic_sample_mask = has.blending.extendedDynamicState3SampleMask;
    adapter->features.dynamic_state = has.depth_stencil.extendedDynamicState &&
                                      has.vertex_input.vertexInputDynamicState &&
                                      has.blending.extendedDynamicState3DepthClampEnable &&
                                      has.blending.extendedDynamicState3ColorBlendEnable &&
                                      has.blending.extendedDynamicState3ColorBlendEquation &&
                                      has.blending.extendedDynamicState3ColorWriteMask;
}

static void find_features(struct gpu_adapter *adapter)
{
    VkPhysicalDeviceFeatures core;
    vkGetPhysicalDeviceFeatures(adapter->handle, &core);
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    adapter->features = (struct gpu_features){
        .software = adapter->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU,
        .anisotropy = core.samplerAnisotropy,
        .depth_clamp = core.depthClamp,
        .large_points = core.largePoints,
        .block_compression = core.textureCompressionBC,
        .full_indices = core.fullDrawIndexUint32,
        .interpreter = limits->maxPerStageDescriptorSampledImages >= 3 * STAGE_COUNT &&
                       MIN(limits->maxVertexOutputComponents, limits->maxFragmentInputComponents) >=
                           INTERPRETER_COMPONENTS,
    };

    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, NULL);
    VkExtensionProperties *extensions = calloc(count + 1, sizeof *extensions);
    if (extensions &&
        vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, extensions) >= 0) {
        adapter->features.swapchain =
            adapter->instance->has_surfaces &&
            extension_listed(extensions, count, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
        find_dynamic_state(adapter, extensions, count);
    }
    free(extensions);
}

static bool find_graphics_queue(struct gpu_adapter *adapter)
{
    VkQueueFamilyProperties families[16];
    uint32_t count = ARRAY_SIZE(families);
    vkGetPhysicalDeviceQueueFamilyProperties(adapter->handle, &count, families);
    for (adapter->queue_family = 0; adapter->queue_family < count; adapter->queue_family++)
        if (families[adapter->queue_family].queueFlags & VK_QUEUE_GRAPHICS_BIT)
            return true;
    return false;
}

bool adapter_describe(const struct gpu_instance *instance, VkPhysicalDevice handle,
                      struct gpu_adapter *adapter)
{
    *adapter = (struct gpu_adapter){ .instance = instance, .handle = handle };
    vkGetPhysicalDeviceProperties(handle, &adapter->properties);
    bool too_old = adapter->properties.apiVersion < VK_API_VERSION_1_1;
    if (too_old || !find_graphics_queue(adapter)) {
        log_info("Passing over %s: %s", adapter->properties.deviceName,
                 too_old ? "its driver is older than Vulkan 1.1" : "it cannot draw");
        return false;
    }
    find_features(adapter);

    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(handle, &memory);
    for (uint32_t i = 0; i < memory.memoryHeapCount; i++)
        if (memory.memoryHeaps[i].flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT)
            adapter->video_memory = MAX(adapter->video_memory, memory.memoryHeaps[i].size);
    return true;
}

static bool name_contains(const struct gpu_adapter *adapter, const char *wanted)
{
    for (const char *rest = adapter->properties.deviceName; *wanted && *rest; rest++)
        if (_strnicmp(rest, wanted, strlen(wanted)) == 0)
            return true;
    return false;
}

/* Higher is better. The kind of GPU counts before its memory, since an integrated one calls all of
 * the machine's memory its own. */
static uint64_t rank(const struct gpu_adapter *adapter, const char *wanted, bool prefer_cpu)
{
    VkPhysicalDeviceType type = adapter->properties.deviceType;
    uint64_t kind = type == VK_PHYSICAL_DEVICE_TYPE_CPU              ? (prefer_cpu ? 16 : 0)
                    : type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU   ? 3
                    : type == VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU ? 2
                                                                     : 1;
    kind += name_contains(adapter, wanted) ? 8 : 0;
    return kind << 56 | adapter->video_memory >> 8;
}

const struct gpu_adapter *gpu_choose_adapter(const struct gpu_instance *instance,
                                             const char *wanted, bool prefer_cpu)
{
    const struct gpu_adapter *best = instance->adapters;
    for (uint32_t i = 1; i < instance->adapter_count; i++)
        if (rank(&instance->adapters[i], wanted, prefer_cpu) > rank(best, wanted, prefer_cpu))
            best = &instance->adapters[i];

    if (*wanted && !prefer_cpu && !name_contains(best, wanted))
        log_info("No GPU has \"%s\" in its name", wanted);
    for (uint32_t i = 0; i < instance->adapter_count; i++) {
        const struct gpu_adapter *adapter = &instance->adapters[i];
        const VkPhysicalDeviceProperties *about = &adapter->properties;
        log_info("%s: %s, Vulkan %u.%u, driver %u.%u.%u (%#x), %u MiB",
                 adapter == best ? "GPU" : "Other GPU", about->deviceName,
                 VK_API_VERSION_MAJOR(about->apiVersion), VK_API_VERSION_MINOR(about->apiVersion),
                 about->driverVersion >> 22, VK_API_VERSION_MINOR(about->driverVersion),
                 VK_API_VERSION_PATCH(about->driverVersion), about->driverVersion,
                 (unsigned)(adapter->video_memory >> 20));
    }
    return best;
}
