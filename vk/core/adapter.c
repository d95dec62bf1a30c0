#include "adapter.h"

#include "driver.h"

/* Optional extensions, in groups that are used whole or not at all. */
static const struct {
    const char *name;
    size_t feature; /* the offset of its flag in struct gpu_features */
} extensions[] = {
#define ROW(name, feature)                           \
    {                                                \
        name, offsetof(struct gpu_features, feature) \
    }
    ROW(VK_KHR_SWAPCHAIN_EXTENSION_NAME, swapchain),
    ROW(VK_KHR_PRESENT_ID_EXTENSION_NAME, present_wait),
    ROW(VK_KHR_PRESENT_WAIT_EXTENSION_NAME, present_wait),
    ROW(VK_EXT_FULL_SCREEN_EXCLUSIVE_EXTENSION_NAME, exclusive_choice),
    ROW(VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME, dynamic_state),
    ROW(VK_EXT_EXTENDED_DYNAMIC_STATE_3_EXTENSION_NAME, dynamic_state),
    ROW(VK_EXT_VERTEX_INPUT_DYNAMIC_STATE_EXTENSION_NAME, dynamic_state),
    ROW(VK_EXT_NON_SEAMLESS_CUBE_MAP_EXTENSION_NAME, non_seamless_cubes),
    ROW(VK_EXT_MULTI_DRAW_EXTENSION_NAME, multi_draw),
    ROW(VK_EXT_DESCRIPTOR_INDEXING_EXTENSION_NAME, catalogue),
    ROW(VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME, patches),
    ROW(VK_KHR_PIPELINE_LIBRARY_EXTENSION_NAME, libraries),
    ROW(VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME, libraries),
    ROW(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, portability_subset),
#undef ROW
};

/* The structures behind those extensions, for asking and for enabling. */
struct feature_chain {
    VkPhysicalDeviceFeatures2 head;
    VkPhysicalDevicePresentIdFeaturesKHR present_id;
    VkPhysicalDevicePresentWaitFeaturesKHR present_wait;
    VkPhysicalDeviceExtendedDynamicStateFeaturesEXT depth_stencil;
    VkPhysicalDeviceExtendedDynamicState3FeaturesEXT blending;
    VkPhysicalDeviceVertexInputDynamicStateFeaturesEXT vertex_input;
    VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT cubes;
    VkPhysicalDeviceMultiDrawFeaturesEXT multi_draw;
    VkPhysicalDeviceShaderDrawParametersFeatures draw_parameters;
    VkPhysicalDeviceDescriptorIndexingFeatures indexing;
    VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR portability;
};

static bool *extension_flag(struct gpu_features *features, size_t extension)
{
    return (bool *)((char *)features + extensions[extension].feature);
}

static void link_if(bool linked, struct feature_chain *chain, void *structure, VkStructureType type)
{
    if (!linked)
        return;
    VkBaseOutStructure link = { .sType = type, .pNext = chain->head.pNext };
    memcpy(structure, &link, sizeof link);
    chain->head.pNext = structure;
}

/* Asks only about the groups that `features` has. */
static void query_features(const struct gpu_adapter *adapter, struct feature_chain *chain)
{
    const struct gpu_features *features = &adapter->features;
    *chain = (struct feature_chain){ .head.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2 };
    link_if(features->present_wait, chain, &chain->present_id,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR);
    link_if(features->present_wait, chain, &chain->present_wait,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR);
    link_if(features->dynamic_state, chain, &chain->depth_stencil,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT);
    link_if(features->dynamic_state, chain, &chain->blending,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT);
    link_if(features->dynamic_state, chain, &chain->vertex_input,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_INPUT_DYNAMIC_STATE_FEATURES_EXT);
    link_if(features->non_seamless_cubes, chain, &chain->cubes,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_NON_SEAMLESS_CUBE_MAP_FEATURES_EXT);
    link_if(features->multi_draw, chain, &chain->multi_draw,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTI_DRAW_FEATURES_EXT);
    link_if(features->multi_draw, chain, &chain->draw_parameters,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DRAW_PARAMETERS_FEATURES);
    link_if(features->catalogue, chain, &chain->indexing,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_INDEXING_FEATURES);
    link_if(features->libraries, chain, &chain->libraries,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT);
    link_if(features->portability_subset, chain, &chain->portability,
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR);
    vkGetPhysicalDeviceFeatures2(adapter->handle, &chain->head);
}

bool extension_listed(const VkExtensionProperties *list, uint32_t count, const char *name)
{
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(list[i].extensionName, name) == 0)
            return true;
    return false;
}

static void query_properties(const struct gpu_adapter *adapter, void *structure)
{
    VkPhysicalDeviceProperties2 query = { .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                          .pNext = structure };
    vkGetPhysicalDeviceProperties2(adapter->handle, &query);
}

/* Layers over Direct3D 12 are slower and less complete than the driver beneath them. */
static bool is_layered(const struct gpu_adapter *adapter, bool names_its_driver)
{
    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES
    };
    if (names_its_driver)
        query_properties(adapter, &driver);
    return driver.driverID == VK_DRIVER_ID_MESA_DOZEN ||
           strstr(adapter->properties.deviceName, "Direct3D12");
}

static void find_extensions(struct gpu_adapter *adapter)
{
    struct gpu_features *features = &adapter->features;
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, NULL);
    VkExtensionProperties *offered = calloc(count + 1, sizeof *offered);
    if (!offered ||
        vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, offered) < 0)
        count = 0;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        *extension_flag(features, i) = true;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        *extension_flag(features, i) &= extension_listed(offered, count, extensions[i].name);
    adapter->layered = is_layered(
        adapter, adapter->properties.apiVersion >= VK_API_VERSION_1_2 ||
                     extension_listed(offered, count, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME));
    free(offered);

    features->swapchain &= adapter->instance->has_surfaces;
    features->present_wait &= features->swapchain;
    features->exclusive_choice &= features->swapchain && adapter->instance->has_surface_queries;
}

static bool can_hold_catalogue(const struct gpu_adapter *adapter,
                               const VkPhysicalDeviceDescriptorIndexingFeatures *has)
{
    enum { COMPONENTS = INTERPRETER_COMPONENTS + 4 * MAX_CARRIED_VECTORS };
    if (!has->shaderSampledImageArrayNonUniformIndexing ||
        !has->descriptorBindingSampledImageUpdateAfterBind ||
        !has->descriptorBindingUpdateUnusedWhilePending || !has->descriptorBindingPartiallyBound)
        return false;
    VkPhysicalDeviceDescriptorIndexingProperties most = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_INDEXING_PROPERTIES
    };
    query_properties(adapter, &most);
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    return MIN(most.maxPerStageDescriptorUpdateAfterBindSamplers,
               most.maxPerStageDescriptorUpdateAfterBindSampledImages) >= CATALOGUE_ENTRIES &&
           MIN(limits->maxVertexOutputComponents, limits->maxFragmentInputComponents) >= COMPONENTS;
}

static bool links_quickly(const struct gpu_adapter *adapter)
{
    VkPhysicalDeviceGraphicsPipelineLibraryPropertiesEXT libraries = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_PROPERTIES_EXT
    };
    query_properties(adapter, &libraries);
    return libraries.graphicsPipelineLibraryFastLinking;
}

static void find_features(struct gpu_adapter *adapter)
{
    struct gpu_features *features = &adapter->features;
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    struct feature_chain has;
    find_extensions(adapter);
    query_features(adapter, &has);

    features->software = adapter->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    features->anisotropy = has.head.features.samplerAnisotropy;
    features->depth_clamp = has.head.features.depthClamp;
    features->large_points = has.head.features.largePoints;
    features->block_compression = has.head.features.textureCompressionBC;
    features->geometry_stage = has.head.features.geometryShader;
    features->multi_draw = has.multi_draw.multiDraw && has.draw_parameters.shaderDrawParameters;
    features->texture_indexing = has.head.features.shaderSampledImageArrayDynamicIndexing;
    features->catalogue = features->multi_draw && features->texture_indexing &&
                          can_hold_catalogue(adapter, &has.indexing);
    /* AMD's copies are shaders too. Elsewhere they may be cheaper, or storage may cost compression.
     */
    features->patches &= adapter->properties.vendorID == VENDOR_AMD &&
                         has.head.features.shaderStorageImageExtendedFormats &&
                         has.head.features.shaderStorageImageWriteWithoutFormat;
    features->full_indices = has.head.features.fullDrawIndexUint32;
    features->fans = !features->portability_subset || has.portability.triangleFans;
    features->lod_bias = !features->portability_subset || has.portability.samplerMipLodBias;
    features->interpreter = limits->maxPerStageDescriptorSampledImages >= 3 * STAGE_COUNT &&
                            MIN(limits->maxVertexOutputComponents,
                                limits->maxFragmentInputComponents) >= INTERPRETER_COMPONENTS;
    features->present_wait = has.present_id.presentId && has.present_wait.presentWait;
    features->non_seamless_cubes = has.cubes.nonSeamlessCubeMap;
    features->libraries = has.libraries.graphicsPipelineLibrary && links_quickly(adapter);
    features->dynamic_sample_mask = has.blending.extendedDynamicState3SampleMask;
    features->dynamic_state = has.depth_stencil.extendedDynamicState &&
                              has.vertex_input.vertexInputDynamicState &&
                              has.blending.extendedDynamicState3DepthClampEnable &&
                              has.blending.extendedDynamicState3ColorBlendEnable &&
                              has.blending.extendedDynamicState3ColorBlendEquation &&
                              has.blending.extendedDynamicState3ColorWriteMask;
}

static bool find_graphics_queue(struct gpu_adapter *adapter)
{
    VkQueueFamilyProperties families[16];
    uint32_t count = ARRAY_SIZE(families);
    vkGetPhysicalDeviceQueueFamilyProperties(adapter->handle, &count, families);
    enum { WANTED = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT }; /* any GPU that draws has one */
    for (adapter->queue_family = 0; adapter->queue_family < count; adapter->queue_family++)
        if ((families[adapter->queue_family].queueFlags & WANTED) == WANTED)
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

VkResult adapter_create_device(const struct gpu_adapter *adapter, VkDevice *out)
{
    struct gpu_features features = adapter->features;
    struct feature_chain used;
    query_features(adapter, &used);
    /* Of the two long lists, only what we need: a feature can cost by being on. */
    VkPhysicalDeviceFeatures core = {
        .robustBufferAccess = VK_TRUE, /* every GPU has it; it makes wild indices harmless */
        .samplerAnisotropy = features.anisotropy,
        .depthClamp = features.depth_clamp,
        .geometryShader = features.geometry_stage,
        .shaderSampledImageArrayDynamicIndexing = features.texture_indexing,
        .shaderStorageImageExtendedFormats = features.patches,
        .shaderStorageImageWriteWithoutFormat = features.patches,
        .largePoints = features.large_points,
        .textureCompressionBC = features.block_compression,
        .fullDrawIndexUint32 = features.full_indices,
    };
    used.blending = (VkPhysicalDeviceExtendedDynamicState3FeaturesEXT){
        .sType = used.blending.sType,
        .pNext = used.blending.pNext,
        .extendedDynamicState3DepthClampEnable = VK_TRUE,
        .extendedDynamicState3ColorBlendEnable = VK_TRUE,
        .extendedDynamicState3ColorBlendEquation = VK_TRUE,
        .extendedDynamicState3ColorWriteMask = VK_TRUE,
        .extendedDynamicState3SampleMask = features.dynamic_sample_mask,
    };
    used.indexing = (VkPhysicalDeviceDescriptorIndexingFeatures){
        .sType = used.indexing.sType,
        .pNext = used.indexing.pNext,
        .shaderSampledImageArrayNonUniformIndexing = VK_TRUE,
        .descriptorBindingSampledImageUpdateAfterBind = VK_TRUE,
        .descriptorBindingUpdateUnusedWhilePending = VK_TRUE,
        .descriptorBindingPartiallyBound = VK_TRUE,
    };

    const char *names[ARRAY_SIZE(extensions)];
    const float priority = 1;
    VkDeviceQueueCreateInfo queue = { .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = adapter->queue_family,
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority };
    VkDeviceCreateInfo info = { .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = used.head.pNext,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .ppEnabledExtensionNames = names,
                                .pEnabledFeatures = &core };
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (*extension_flag(&features, i))
            names[info.enabledExtensionCount++] = extensions[i].name;
    return vkCreateDevice(adapter->handle, &info, NULL, out);
}
