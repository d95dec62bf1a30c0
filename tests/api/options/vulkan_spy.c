#include "vulkan_spy.h"

#include "../display/desktop.h"

#include <string.h>
#include <vulkan/vulkan_core.h>

#define SPIED(X)               \
    X(GetInstanceProcAddr)     \
    X(GetDeviceProcAddr)       \
    X(CreateGraphicsPipelines) \
    X(CreateSwapchainKHR)      \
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

static VkResult VKAPI_CALL spy_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache,
                                                       uint32_t count,
                                                       const VkGraphicsPipelineCreateInfo *infos,
                                                       const VkAllocationCallbacks *allocator,
                                                       VkPipeline *pipelines)
{
    vulkan_spy.pipelines += count;
    return real.CreateGraphicsPipelines(device, cache, count, infos, allocator, pipelines);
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
