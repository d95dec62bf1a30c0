/* A Vulkan device and its queue, and how everything else calls them.
 *
 * Threads: any. The queue has a lock of its own, since presenting takes no other. */
#pragma once
#include "driver.h"
#include "gpu.h"

#include <stdatomic.h>

struct gpu_device {
    atomic_bool lost;
    const struct gpu_adapter *adapter;
    VkDevice handle;
    bool presents_outside_wine; /* and so cannot send a window a message */
    VkQueue queue;
    /* Recursive: a present may run the game's window procedure, which may draw. */
    CRITICAL_SECTION queue_lock;
    struct VolkDeviceTable vk;
};

/* Calls a function whose first argument is the device, and which returns nothing. */
#define VK_DO(device, function, ...)                                                            \
    (device_check_caller(device) ? DRIVER((device)->vk.function((device)->handle, __VA_ARGS__)) \
                                 : (void)0)

/* The same for one with a result. */
#define VK_ASK(device, function, ...)                                                           \
    (device_check_caller(device) ? DRIVER((device)->vk.function((device)->handle, __VA_ARGS__)) \
                                 : VK_ERROR_DEVICE_LOST)

/* The same, and logs a failure. */
#define VK_CALL(device, function, ...)                                                           \
    __extension__({                                                                              \
        VkResult called_ = VK_ASK(device, function, __VA_ARGS__);                                \
        called_ < 0 ? GIVE_UP(called_, #function " failed: %s", result_name(called_)) : called_; \
    })

/* The same, where a failure loses the device. True on success. */
#define VK_REQUIRE(device, function, ...) \
    device_require(device, VK_ASK(device, function, __VA_ARGS__), #function)

/* Vulkan leaves the handle undefined on failure; this leaves it null. */
#define VK_CREATE(device, function, info, out)                          \
    __extension__({                                                     \
        VkResult created_ = VK_CALL(device, function, info, NULL, out); \
        if (created_ != VK_SUCCESS)                                     \
            *(out) = VK_NULL_HANDLE;                                    \
        created_;                                                       \
    })

#define VK_DESTROY(device, function, object) \
    ((object) ? VK_DO(device, function, object, NULL) : (void)0)

/* A command buffer that could not be begun takes no commands, and that loses the device. Commands
 * are many, so they leave it to the game's call to have masked floating-point exceptions. */
#define VK_RECORD(device, function, ...) \
    (LIKELY(!(device)->lost) ? (device)->vk.function(__VA_ARGS__) : (void)0)

VkResult device_open(struct gpu_device *device, const struct gpu_adapter *adapter);
void device_close(struct gpu_device *device);

/* False, with the device lost, once the process is ending. */
bool device_check_caller(struct gpu_device *device);
/* For calls that there is no going on without: a failure loses the device. True on success. */
bool device_require(struct gpu_device *device, VkResult result, const char *what);
const char *result_name(VkResult result);

/* False, with the device lost, on failure. */
bool queue_submit(struct gpu_device *device, const VkSubmitInfo *submit, VkFence fence);
VkResult queue_present(struct gpu_device *device, const VkPresentInfoKHR *present);
void queue_wait_idle(struct gpu_device *device);

/* For debuggers. They do nothing unless the instance was asked for names. */
void debug_name(const struct gpu_device *device, VkObjectType type, uint64_t handle,
                const char *name);
void debug_label(const struct gpu_device *device, VkCommandBuffer commands, const char *label);
