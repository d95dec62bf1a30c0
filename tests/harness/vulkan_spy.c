#include "vulkan_spy.h"

#include <string.h>

#define SPIED(X)                   \
    X(GetInstanceProcAddr)         \
    X(GetDeviceProcAddr)           \
    X(GetPhysicalDeviceProperties) \
    X(CreateDevice)                \
    X(CreateShaderModule)          \
    X(CreateGraphicsPipelines)     \
    X(DestroyPipeline)             \
    X(CmdBindPipeline)             \
    X(QueuePresentKHR)             \
    X(CreateSwapchainKHR)          \
    X(DestroySurfaceKHR)           \
    X(SetDebugUtilsObjectNameEXT)

struct vulkan_spy vulkan_spy;

static struct {
#define MEMBER(name) PFN_vk##name name;
    SPIED(MEMBER)
} real;

static PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction function);

static PFN_vkVoidFunction VKAPI_CALL spy_GetInstanceProcAddr(VkInstance instance, const char *name)
{
    return intercept(name, real.GetInstanceProcAddr(instance, name));
}

static PFN_vkVoidFunction VKAPI_CALL spy_GetDeviceProcAddr(VkDevice device, const char *name)
{
    return intercept(name, real.GetDeviceProcAddr(device, name));
}

static void VKAPI_CALL spy_GetPhysicalDeviceProperties(VkPhysicalDevice gpu,
                                                       VkPhysicalDeviceProperties *properties)
{
    real.GetPhysicalDeviceProperties(gpu, properties);
    if (vulkan_spy.disguise)
        vulkan_spy.disguise(properties);
}

static VkResult VKAPI_CALL spy_CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                                            const VkAllocationCallbacks *allocator,
                                            VkDevice *device)
{
    VkPhysicalDeviceProperties properties;
    real.GetPhysicalDeviceProperties(gpu, &properties);
    memcpy(vulkan_spy.device_name, properties.deviceName, sizeof properties.deviceName);
    vulkan_spy.has_catalogue = false;
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        vulkan_spy.has_catalogue |=
            !strcmp(info->ppEnabledExtensionNames[i], VK_EXT_DESCRIPTOR_INDEXING_EXTENSION_NAME);
    return real.CreateDevice(gpu, info, allocator, device);
}

static VkResult VKAPI_CALL spy_CreateShaderModule(VkDevice device,
                                                  const VkShaderModuleCreateInfo *info,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkShaderModule *module)
{
    vulkan_spy.compiling++;
    VkResult result = real.CreateShaderModule(device, info, allocator, module);
    vulkan_spy.compiling--;
    return result;
}

static void VKAPI_CALL spy_DestroyPipeline(VkDevice device, VkPipeline pipeline,
                                           const VkAllocationCallbacks *allocator)
{
    vulkan_spy.destroyed_pipelines++;
    real.DestroyPipeline(device, pipeline, allocator);
}

static VkResult VKAPI_CALL spy_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache,
                                                       uint32_t count,
                                                       const VkGraphicsPipelineCreateInfo *infos,
                                                       const VkAllocationCallbacks *allocator,
                                                       VkPipeline *pipelines)
{
    vulkan_spy.compiling++;
    if (vulkan_spy.before_pipeline)
        vulkan_spy.before_pipeline();
    vulkan_spy.pipelines += count;
    VkResult result =
        real.CreateGraphicsPipelines(device, cache, count, infos, allocator, pipelines);
    vulkan_spy.compiling--;
    return result;
}

static void VKAPI_CALL spy_CmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                           VkPipeline pipeline)
{
    vulkan_spy.pipeline_binds++;
    real.CmdBindPipeline(commands, point, pipeline);
}

static VkResult VKAPI_CALL spy_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    if (vulkan_spy.before_present)
        vulkan_spy.before_present();
    return real.QueuePresentKHR(queue, info);
}

static VkResult VKAPI_CALL spy_CreateSwapchainKHR(VkDevice device,
                                                  const VkSwapchainCreateInfoKHR *info,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkSwapchainKHR *swapchain)
{
    vulkan_spy.waits_for_monitor = info->presentMode == VK_PRESENT_MODE_FIFO_KHR;
    vulkan_spy.swapchains++;
    return real.CreateSwapchainKHR(device, info, allocator, swapchain);
}

static void VKAPI_CALL spy_DestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                             const VkAllocationCallbacks *allocator)
{
    if (vulkan_spy.before_surface_goes)
        vulkan_spy.before_surface_goes();
    real.DestroySurfaceKHR(instance, surface, allocator);
}

static VkResult VKAPI_CALL spy_SetDebugUtilsObjectNameEXT(VkDevice device,
                                                          const VkDebugUtilsObjectNameInfoEXT *info)
{
    vulkan_spy.object_names++;
    return real.SetDebugUtilsObjectNameEXT(device, info);
}

static PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction function)
{
#define INTERCEPT(spied)                          \
    if (function && !strcmp(name, "vk" #spied)) { \
        real.spied = (PFN_vk##spied)function;     \
        return (PFN_vkVoidFunction)spy_##spied;   \
    }
    SPIED(INTERCEPT)
    return function;
}

static PFN_vkVoidFunction WINAPI spy_GetProcAddress(HMODULE module, const char *name)
{
    PFN_vkVoidFunction function = (void *)GetProcAddress(module, name);
    return IS_INTRESOURCE(name) ? function : intercept(name, function);
}

void spy_on_vulkan(struct fixture *t)
{
    replace_import(t, "kernel32", "GetProcAddress", (void *)spy_GetProcAddress);
}
