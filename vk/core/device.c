#include "device.h"

#include "adapter.h"
#include "host_process.h"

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

bool device_require(struct gpu_device *device, VkResult result, const char *what)
{
    if (UNLIKELY(result < 0) && !atomic_exchange(&device->lost, true))
        log_info("The Vulkan device is lost: %s failed (%s)", what, result_name(result));
    return result >= 0;
}

NOINLINE bool device_check_caller(struct gpu_device *device)
{
    if (LIKELY(!process_is_ending()))
        return true;
    device->lost = true;
    return false;
}

/* ---- The queue ---- */

static bool lock_queue(struct gpu_device *device)
{
    if (!device_check_caller(device))
        return false;
    EnterCriticalSection(&device->queue_lock);
    return true;
}

bool queue_submit(struct gpu_device *device, const VkSubmitInfo *submit, VkFence fence)
{
    if (device->lost || !lock_queue(device))
        return false;
    VkResult result = DRIVER(device->vk.vkQueueSubmit(device->queue, 1, submit, fence));
    LeaveCriticalSection(&device->queue_lock);
    return device_require(device, result, "vkQueueSubmit");
}

VkResult queue_present(struct gpu_device *device, const VkPresentInfoKHR *present)
{
    if (!lock_queue(device))
        return VK_ERROR_DEVICE_LOST;
    VkResult result = DRIVER(device->vk.vkQueuePresentKHR(device->queue, present));
    LeaveCriticalSection(&device->queue_lock);
    return result;
}

void queue_wait_idle(struct gpu_device *device)
{
    if (!lock_queue(device))
        return;
    DRIVER(device->vk.vkDeviceWaitIdle(device->handle));
    LeaveCriticalSection(&device->queue_lock);
}

/* ---- Names ---- */

void debug_name(const struct gpu_device *device, VkObjectType type, uint64_t handle,
                const char *name)
{
    VkDebugUtilsObjectNameInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = type,
        .objectHandle = handle,
        .pObjectName = name,
    };
    if (device->adapter->instance->debug_names && name)
        DRIVER(vkSetDebugUtilsObjectNameEXT(device->handle, &info));
}

void debug_label(const struct gpu_device *device, VkCommandBuffer commands, const char *label)
{
    VkDebugUtilsLabelEXT info = { .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                  .pLabelName = label };
    if (device->adapter->instance->debug_names && !device->lost)
        DRIVER(vkCmdInsertDebugUtilsLabelEXT(commands, &info));
}

/* ---- Lifetime ---- */

static bool is_wines_own(PFN_vkQueuePresentKHR function)
{
    HMODULE dll = NULL;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                           GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       (const char *)(uintptr_t)function, &dll);
    return dll && dll == GetModuleHandleA("winevulkan.dll");
}

VkResult device_open(struct gpu_device *device, const struct gpu_adapter *adapter)
{
    if (!device_check_caller(device))
        return VK_ERROR_DEVICE_LOST;
    FPU_MASKED;
    VkDevice handle;
    VkResult result = adapter_create_device(adapter, &handle);
    if (result != VK_SUCCESS)
        return GIVE_UP(result, "vkCreateDevice failed: %s", result_name(result));
    device->adapter = adapter;
    device->handle = handle;
    InitializeCriticalSection(&device->queue_lock);
    volkLoadDeviceTable(&device->vk, handle);
    device->presents_outside_wine = is_wines_own(device->vk.vkQueuePresentKHR);
    device->vk.vkGetDeviceQueue(handle, adapter->queue_family, 0, &device->queue);
    return VK_SUCCESS;
}

void device_close(struct gpu_device *device)
{
    VK_DO(device, vkDestroyDevice, NULL);
    DeleteCriticalSection(&device->queue_lock);
}
