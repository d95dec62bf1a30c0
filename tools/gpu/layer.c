/* A Vulkan layer that makes a software driver stand in for other GPUs. Run it through ./acting.
 *
 * ACTING_GPU is a comma-separated list of:
 *   idle        an infinitely fast GPU: commands are recorded and fences signal, but nothing runs
 *   compile=MS  a pipeline that holds shaders takes MS to create; unoptimised linking is free
 *   old         a discrete card of 2012: Vulkan 1.1, no extension but the swapchain, few features,
 *               small limits, no BC or 24-bit formats, images only in video memory, which cannot be
 *               mapped, and incoherent cached memory
 *   amd         it gives AMD as its vendor, and is otherwise as it is
 *   lost=N      the Nth submission loses the device; a device created afterwards works
 *   oom=MIB     allocations fail while they would take the total past MIB
 *   stale=N     every Nth present finds its swapchain out of date, for good, and shows nothing
 * Under the first three the device calls itself discrete. One instance and one device at a time. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <vulkan/vk_layer.h>

#define INSTANCE_HOOKS(X)                      \
    X(GetPhysicalDeviceProperties)             \
    X(GetPhysicalDeviceProperties2)            \
    X(GetPhysicalDeviceFeatures)               \
    X(GetPhysicalDeviceFeatures2)              \
    X(GetPhysicalDeviceMemoryProperties)       \
    X(GetPhysicalDeviceMemoryProperties2)      \
    X(GetPhysicalDeviceFormatProperties)       \
    X(GetPhysicalDeviceFormatProperties2)      \
    X(GetPhysicalDeviceImageFormatProperties)  \
    X(GetPhysicalDeviceImageFormatProperties2) \
    X(EnumerateDeviceExtensionProperties)
#define DEVICE_HOOKS(X)             \
    X(QueueSubmit)                  \
    X(QueueSubmit2)                 \
    X(AcquireNextImageKHR)          \
    X(QueuePresentKHR)              \
    X(DestroySwapchainKHR)          \
    X(WaitForFences)                \
    X(GetFenceStatus)               \
    X(WaitSemaphores)               \
    X(CreateGraphicsPipelines)      \
    X(AllocateMemory)               \
    X(FreeMemory)                   \
    X(GetBufferMemoryRequirements)  \
    X(GetBufferMemoryRequirements2) \
    X(GetImageMemoryRequirements)   \
    X(GetImageMemoryRequirements2)

static struct {
    PFN_vkGetInstanceProcAddr GetInstanceProcAddr;
    PFN_vkGetDeviceProcAddr GetDeviceProcAddr;
#define MEMBER(name) PFN_vk##name name;
    INSTANCE_HOOKS(MEMBER)
    DEVICE_HOOKS(MEMBER)
} next;

static struct roles {
    long idle, compile, old, amd, lost, oom, stale;
} acting;
static atomic_long submissions, presents;
static atomic_bool device_lost;
static _Atomic VkSwapchainKHR stale_swapchain;

/* 0 when absent, 1 when given without a value. */
static long option(const char *name)
{
    const char *list = getenv("ACTING_GPU"), *found = list ? strstr(list, name) : NULL;
    if (!found)
        return 0;
    found += strlen(name);
    return *found == '=' ? atol(found + 1) : 1;
}

/* ---- What the device says of itself ---- */

static void describe(VkPhysicalDeviceProperties *properties)
{
    VkPhysicalDeviceLimits *limits = &properties->limits;
    if (acting.idle || acting.compile || acting.old)
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    if (acting.amd)
        properties->vendorID = 0x1002;
    if (!acting.old)
        return;
    properties->apiVersion = VK_API_VERSION_1_1;
    limits->maxPushConstantsSize = 128;
    limits->maxBoundDescriptorSets = 4;
    limits->maxDescriptorSetUniformBuffersDynamic = 8;
    limits->maxMemoryAllocationCount = 4096;
    limits->maxSamplerAllocationCount = 4000;
    limits->minUniformBufferOffsetAlignment = limits->minStorageBufferOffsetAlignment = 256;
    limits->nonCoherentAtomSize = 256;
    limits->bufferImageGranularity = 1024;
    limits->pointSizeRange[1] = limits->lineWidthRange[1] = 1;
}

static void take_features(VkPhysicalDeviceFeatures *features)
{
    if (acting.old)
        features->geometryShader = features->tessellationShader = features->textureCompressionBC =
            features->largePoints = features->wideLines = features->shaderInt64 =
                features->shaderInt16 = features->shaderFloat64 = VK_FALSE;
}

static bool lacks(VkFormat format)
{
    return acting.old &&
           (format == VK_FORMAT_D24_UNORM_S8_UINT || format == VK_FORMAT_X8_D24_UNORM_PACK32 ||
            (format >= VK_FORMAT_R8G8B8_UNORM && format <= VK_FORMAT_B8G8R8_SRGB) ||
            format >= VK_FORMAT_BC1_RGB_UNORM_BLOCK);
}

static void split_memory(VkPhysicalDeviceMemoryProperties *memory)
{
    if (acting.old)
        *memory = (VkPhysicalDeviceMemoryProperties){
            3,
            { { VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0 },
              { VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 1 },
              { VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 1 } },
            2,
            { { 1u << 30, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT }, { 1u << 31, 0 } }
        };
}

static void GetPhysicalDeviceProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *out)
{
    next.GetPhysicalDeviceProperties(gpu, out);
    describe(out);
}

static void GetPhysicalDeviceProperties2(VkPhysicalDevice gpu, VkPhysicalDeviceProperties2 *out)
{
    next.GetPhysicalDeviceProperties2(gpu, out);
    describe(&out->properties);
}

static void GetPhysicalDeviceFeatures(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures *out)
{
    next.GetPhysicalDeviceFeatures(gpu, out);
    take_features(out);
}

static void GetPhysicalDeviceFeatures2(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2 *out)
{
    if (acting.old) /* chained structures stay as the caller left them */
        GetPhysicalDeviceFeatures(gpu, &out->features);
    else
        next.GetPhysicalDeviceFeatures2(gpu, out);
}

static void GetPhysicalDeviceMemoryProperties(VkPhysicalDevice gpu,
                                              VkPhysicalDeviceMemoryProperties *out)
{
    next.GetPhysicalDeviceMemoryProperties(gpu, out);
    split_memory(out);
}

static void GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice gpu,
                                               VkPhysicalDeviceMemoryProperties2 *out)
{
    next.GetPhysicalDeviceMemoryProperties2(gpu, out);
    split_memory(&out->memoryProperties);
}

static void GetPhysicalDeviceFormatProperties(VkPhysicalDevice gpu, VkFormat format,
                                              VkFormatProperties *out)
{
    next.GetPhysicalDeviceFormatProperties(gpu, lacks(format) ? VK_FORMAT_UNDEFINED : format, out);
}

static void GetPhysicalDeviceFormatProperties2(VkPhysicalDevice gpu, VkFormat format,
                                               VkFormatProperties2 *out)
{
    next.GetPhysicalDeviceFormatProperties2(gpu, lacks(format) ? VK_FORMAT_UNDEFINED : format, out);
}

static VkResult GetPhysicalDeviceImageFormatProperties(VkPhysicalDevice gpu, VkFormat format,
                                                       VkImageType type, VkImageTiling tiling,
                                                       VkImageUsageFlags usage,
                                                       VkImageCreateFlags flags,
                                                       VkImageFormatProperties *out)
{
    return lacks(format) ? VK_ERROR_FORMAT_NOT_SUPPORTED
                         : next.GetPhysicalDeviceImageFormatProperties(gpu, format, type, tiling,
                                                                       usage, flags, out);
}

static VkResult
GetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice gpu,
                                        const VkPhysicalDeviceImageFormatInfo2 *info,
                                        VkImageFormatProperties2 *out)
{
    return lacks(info->format) ? VK_ERROR_FORMAT_NOT_SUPPORTED
                               : next.GetPhysicalDeviceImageFormatProperties2(gpu, info, out);
}

static VkResult EnumerateDeviceExtensionProperties(VkPhysicalDevice gpu, const char *layer,
                                                   uint32_t *count, VkExtensionProperties *out)
{
    if (!acting.old || layer)
        return next.EnumerateDeviceExtensionProperties(gpu, layer, count, out);
    if (out && !*count)
        return VK_INCOMPLETE;
    if (out)
        *out = (VkExtensionProperties){ VK_KHR_SWAPCHAIN_EXTENSION_NAME,
                                        VK_KHR_SWAPCHAIN_SPEC_VERSION };
    *count = 1;
    return VK_SUCCESS;
}

/* ---- Memory ---- */

static struct {
    VkDeviceMemory memory;
    VkDeviceSize size;
} allocations[4096];
static pthread_mutex_t allocations_lock = PTHREAD_MUTEX_INITIALIZER;

static VkResult AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
                               const VkAllocationCallbacks *allocator, VkDeviceMemory *memory)
{
    VkMemoryAllocateInfo real = *info;
    if (acting.old)
        real.memoryTypeIndex = 0;
    if (!acting.oom)
        return next.AllocateMemory(device, &real, allocator, memory);

    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkDeviceSize total = info->allocationSize;
    int vacant = -1;
    pthread_mutex_lock(&allocations_lock);
    for (int i = 0; i < 4096; i++) {
        total += allocations[i].size;
        if (!allocations[i].size)
            vacant = i;
    }
    if (vacant >= 0 && total <= (VkDeviceSize)acting.oom << 20)
        result = next.AllocateMemory(device, &real, allocator, memory);
    if (result == VK_SUCCESS)
        allocations[vacant].memory = *memory, allocations[vacant].size = info->allocationSize;
    pthread_mutex_unlock(&allocations_lock);
    return result;
}

static void FreeMemory(VkDevice device, VkDeviceMemory memory,
                       const VkAllocationCallbacks *allocator)
{
    pthread_mutex_lock(&allocations_lock);
    for (int i = 0; acting.oom && i < 4096; i++)
        if (allocations[i].memory == memory)
            allocations[i].size = 0;
    pthread_mutex_unlock(&allocations_lock);
    next.FreeMemory(device, memory, allocator);
}

static void allow_types(VkMemoryRequirements *requirements, uint32_t types)
{
    if (acting.old)
        requirements->memoryTypeBits = types;
}

static void GetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *out)
{
    next.GetBufferMemoryRequirements(device, buffer, out);
    allow_types(out, 7);
}

static void GetBufferMemoryRequirements2(VkDevice device,
                                         const VkBufferMemoryRequirementsInfo2 *info,
                                         VkMemoryRequirements2 *out)
{
    next.GetBufferMemoryRequirements2(device, info, out);
    allow_types(&out->memoryRequirements, 7);
}

static void GetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements *out)
{
    next.GetImageMemoryRequirements(device, image, out);
    allow_types(out, 1);
}

static void GetImageMemoryRequirements2(VkDevice device, const VkImageMemoryRequirementsInfo2 *info,
                                        VkMemoryRequirements2 *out)
{
    next.GetImageMemoryRequirements2(device, info, out);
    allow_types(&out->memoryRequirements, 1);
}

/* ---- Work, and its failures ---- */

static bool submission_is_lost(void)
{
    if (++submissions == acting.lost)
        device_lost = true;
    return device_lost;
}

static VkResult QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits,
                            VkFence fence)
{
    VkSubmitInfo kept[count + 1];
    for (uint32_t i = 0; i < count; i++) {
        kept[i] = submits[i];
        kept[i].commandBufferCount *= !acting.idle;
    }
    return submission_is_lost() ? VK_ERROR_DEVICE_LOST
                                : next.QueueSubmit(queue, count, kept, fence);
}

static VkResult QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *submits,
                             VkFence fence)
{
    VkSubmitInfo2 kept[count + 1];
    for (uint32_t i = 0; i < count; i++) {
        kept[i] = submits[i];
        kept[i].commandBufferInfoCount *= !acting.idle;
    }
    return submission_is_lost() ? VK_ERROR_DEVICE_LOST
                                : next.QueueSubmit2(queue, count, kept, fence);
}

static VkResult AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                    VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    return swapchain == stale_swapchain
               ? VK_ERROR_OUT_OF_DATE_KHR
               : next.AcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index);
}

/* A present that is rejected still waits for its semaphores. */
static VkResult reject_present(VkQueue queue, const VkPresentInfoKHR *info)
{
    VkPipelineStageFlags stages[info->waitSemaphoreCount + 1];
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++)
        stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    VkSubmitInfo wait = { .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                          .waitSemaphoreCount = info->waitSemaphoreCount,
                          .pWaitSemaphores = info->pWaitSemaphores,
                          .pWaitDstStageMask = stages };
    next.QueueSubmit(queue, 1, &wait, VK_NULL_HANDLE);
    return VK_ERROR_OUT_OF_DATE_KHR;
}

static VkResult QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    if (device_lost)
        return VK_ERROR_DEVICE_LOST;
    if (acting.stale && ++presents % acting.stale == 0)
        stale_swapchain = info->pSwapchains[0];
    return info->pSwapchains[0] == stale_swapchain ? reject_present(queue, info)
                                                   : next.QueuePresentKHR(queue, info);
}

static void DestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                const VkAllocationCallbacks *allocator)
{
    if (swapchain == stale_swapchain)
        stale_swapchain = VK_NULL_HANDLE;
    next.DestroySwapchainKHR(device, swapchain, allocator);
}

static VkResult WaitForFences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                              uint64_t timeout)
{
    return device_lost ? VK_ERROR_DEVICE_LOST
                       : next.WaitForFences(device, count, fences, all, timeout);
}

static VkResult GetFenceStatus(VkDevice device, VkFence fence)
{
    return device_lost ? VK_ERROR_DEVICE_LOST : next.GetFenceStatus(device, fence);
}

static VkResult WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout)
{
    return device_lost ? VK_ERROR_DEVICE_LOST : next.WaitSemaphores(device, info, timeout);
}

static VkResult CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                        const VkGraphicsPipelineCreateInfo *infos,
                                        const VkAllocationCallbacks *allocator,
                                        VkPipeline *pipelines)
{
    for (uint32_t i = 0; acting.compile && i < count; i++)
        if (infos[i].stageCount ||
            infos[i].flags & VK_PIPELINE_CREATE_LINK_TIME_OPTIMIZATION_BIT_EXT)
            nanosleep(&(struct timespec){ acting.compile / 1000, acting.compile % 1000 * 1000000 },
                      NULL);
    return next.CreateGraphicsPipelines(device, cache, count, infos, allocator, pipelines);
}

/* ---- Chaining ---- */

static VkResult CreateInstance(const VkInstanceCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkInstance *instance)
{
    VkLayerInstanceCreateInfo *link = (void *)info->pNext;
    while (link->sType != VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO ||
           link->function != VK_LAYER_LINK_INFO)
        link = (void *)link->pNext;
    next.GetInstanceProcAddr = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    acting = (struct roles){ option("idle"), option("compile"), option("old"),  option("amd"),
                             option("lost"), option("oom"),     option("stale") };
    return ((PFN_vkCreateInstance)next.GetInstanceProcAddr(NULL, "vkCreateInstance"))(
        info, allocator, instance);
}

static VkResult CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDevice *device)
{
    for (uint32_t i = 0; acting.old && i < info->enabledExtensionCount; i++)
        if (strcmp(info->ppEnabledExtensionNames[i], VK_KHR_SWAPCHAIN_EXTENSION_NAME) != 0)
            return VK_ERROR_EXTENSION_NOT_PRESENT;

    VkLayerDeviceCreateInfo *link = (void *)info->pNext;
    while (link->sType != VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO ||
           link->function != VK_LAYER_LINK_INFO)
        link = (void *)link->pNext;
    PFN_vkCreateDevice create =
        (PFN_vkCreateDevice)link->u.pLayerInfo->pfnNextGetInstanceProcAddr(NULL, "vkCreateDevice");
    next.GetDeviceProcAddr = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    device_lost = false;
    return create(gpu, info, allocator, device);
}

#define HOOK(hook)                                                            \
    if (strcmp(name, "vk" #hook) == 0 || strcmp(name, "vk" #hook "KHR") == 0) \
        return next.hook = (PFN_vk##hook)below, (PFN_vkVoidFunction)(hook);

PFN_vkVoidFunction acting_device_proc(VkDevice device, const char *name)
{
    PFN_vkVoidFunction below = next.GetDeviceProcAddr(device, name);
    if (!below)
        return NULL;
    if (!strcmp(name, "vkGetDeviceProcAddr"))
        return (PFN_vkVoidFunction)acting_device_proc;
    DEVICE_HOOKS(HOOK)
    return below;
}

PFN_vkVoidFunction acting_instance_proc(VkInstance instance, const char *name)
{
    if (!strcmp(name, "vkGetInstanceProcAddr"))
        return (PFN_vkVoidFunction)acting_instance_proc;
    if (!strcmp(name, "vkGetDeviceProcAddr"))
        return (PFN_vkVoidFunction)acting_device_proc;
    if (!strcmp(name, "vkCreateInstance"))
        return (PFN_vkVoidFunction)CreateInstance;
    if (!strcmp(name, "vkCreateDevice"))
        return (PFN_vkVoidFunction)CreateDevice;
    PFN_vkVoidFunction below = next.GetInstanceProcAddr(instance, name);
    if (!below)
        return NULL;
    INSTANCE_HOOKS(HOOK)
    return below;
}
