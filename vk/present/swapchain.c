#include "swapchain.h"

/* Some drivers offer to tell when a frame is seen, and on some routes to the screen never do. */
enum { MAX_VAIN_WAITS = 2 };

enum { NANOSECONDS_PER_MICROSECOND = 1000 };

VkResult swapchain_create(struct swapchain *swapchain, struct allocator *allocator,
                          const VkSwapchainCreateInfoKHR *info)
{
    struct gpu_device *device = allocator->device;
    VkFenceCreateInfo fence = { .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO };
    VkSemaphoreCreateInfo semaphore = { .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO };
    VkImage handles[MAX_SWAPCHAIN_IMAGES];
    uint32_t count;
    *swapchain = (struct swapchain){ .allocator = allocator };
    VK_TRY(VK_CREATE(device, vkCreateSwapchainKHR, info, &swapchain->handle));
    VK_TRY(VK_CREATE(device, vkCreateFence, &fence, &swapchain->fence));
    VK_TRY(VK_CREATE(device, vkCreateFence, &fence, &swapchain->probe));
    VK_TRY(VK_CALL(device, vkGetSwapchainImagesKHR, swapchain->handle, &count, NULL));
    count = MIN(count, (uint32_t)MAX_SWAPCHAIN_IMAGES);
    VK_TRY(VK_CALL(device, vkGetSwapchainImagesKHR, swapchain->handle, &count, handles));

    struct gpu_image_desc desc = { .format = info->imageFormat,
                                   .kind = TEXTURE_KIND_2D,
                                   .usage = GPU_USAGE_TARGET,
                                   .width = info->imageExtent.width,
                                   .height = info->imageExtent.height,
                                   .name = "swapchain" };
    swapchain->image_count = count;
    for (uint32_t i = 0; i < count; i++) {
        swapchain->images[i] = image_wrap(handles[i], &desc);
        if (!swapchain->images[i])
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        VK_TRY(VK_CREATE(device, vkCreateSemaphore, &semaphore, &swapchain->drawn[i]));
    }
    return VK_SUCCESS;
}

void swapchain_destroy(struct swapchain *swapchain)
{
    if (!swapchain->handle)
        return;
    struct gpu_device *device = swapchain->allocator->device;
    queue_wait_idle(device);
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        image_unwrap(swapchain->allocator, swapchain->images[i]);
    VK_DESTROY(device, vkDestroySwapchainKHR, swapchain->handle);
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        VK_DESTROY(device, vkDestroySemaphore, swapchain->drawn[i]);
    VK_DESTROY(device, vkDestroyFence, swapchain->fence);
    VK_DESTROY(device, vkDestroyFence, swapchain->probe);
    *swapchain = (struct swapchain){ 0 };
}

static bool succeeded(struct swapchain *swapchain, VkResult result, const char *what)
{
    if (result == VK_ERROR_DEVICE_LOST)
        device_require(swapchain->allocator->device, result, what);
    if (result < 0)
        swapchain->failure = result;
    swapchain->suboptimal |= result == VK_SUBOPTIMAL_KHR;
    return result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR;
}

#define ATTEMPT(swapchain, function, ...) \
    succeeded(swapchain, VK_ASK((swapchain)->allocator->device, function, __VA_ARGS__), #function)

/* Some drivers wait in the acquiring, and others leave that to the fence. */
static bool hold_another(struct swapchain *swapchain, uint64_t timeout)
{
    if (!swapchain->arriving)
        swapchain->arriving =
            ATTEMPT(swapchain, vkAcquireNextImageKHR, swapchain->handle, timeout, VK_NULL_HANDLE,
                    swapchain->fence, &swapchain->held[swapchain->held_count]);
    if (!swapchain->arriving ||
        !ATTEMPT(swapchain, vkWaitForFences, 1, &swapchain->fence, VK_TRUE, timeout))
        return false;
    swapchain->arriving = false;
    swapchain->held_count++;
    return ATTEMPT(swapchain, vkResetFences, 1, &swapchain->fence);
}

bool swapchain_hold(struct swapchain *swapchain, uint32_t count, int64_t microseconds)
{
    while (!swapchain->failure && swapchain->held_count < count)
        if (!hold_another(swapchain, microseconds * NANOSECONDS_PER_MICROSECOND))
            return false;
    return !swapchain->failure;
}

void swapchain_present(struct swapchain *swapchain)
{
    struct gpu_device *device = swapchain->allocator->device;
    uint32_t index = swapchain->held[0];
    swapchain->held_count--;
    memmove(swapchain->held, swapchain->held + 1, sizeof swapchain->held - sizeof index);
    swapchain->presents++;
    VkPresentIdKHR id = { .sType = VK_STRUCTURE_TYPE_PRESENT_ID_KHR,
                          .swapchainCount = 1,
                          .pPresentIds = &swapchain->presents };
    VkPresentInfoKHR info = { .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                              .pNext = device->adapter->features.present_wait ? &id : NULL,
                              .waitSemaphoreCount = 1,
                              .pWaitSemaphores = &swapchain->drawn[index],
                              .swapchainCount = 1,
                              .pSwapchains = &swapchain->handle,
                              .pImageIndices = &index };
    succeeded(swapchain, queue_present(device, &info), "vkQueuePresentKHR");
}

bool swapchain_can_await(const struct swapchain *swapchain)
{
    return swapchain->allocator->device->adapter->features.present_wait &&
           swapchain->vain_waits < MAX_VAIN_WAITS;
}

bool swapchain_await(struct swapchain *swapchain, uint64_t present, int64_t microseconds)
{
    if (swapchain->failure)
        return false;
    VkResult result = VK_ASK(swapchain->allocator->device, vkWaitForPresentKHR, swapchain->handle,
                             present, microseconds * NANOSECONDS_PER_MICROSECOND);
    /* Mesa 25.0 reports a lost device when the time runs out. A real loss shows at the next frame.
     */
    bool seen =
        result != VK_ERROR_DEVICE_LOST && succeeded(swapchain, result, "vkWaitForPresentKHR");
    swapchain->vain_waits = seen ? 0 : swapchain->vain_waits + 1;
    return seen;
}

static bool end_probe(struct swapchain *swapchain, uint64_t timeout)
{
    if (swapchain->probing &&
        ATTEMPT(swapchain, vkWaitForFences, 1, &swapchain->probe, VK_TRUE, timeout))
        swapchain->probing = !ATTEMPT(swapchain, vkResetFences, 1, &swapchain->probe);
    return !swapchain->probing;
}

/* The batches have fences too, but those are under the gpu's lock. */
bool swapchain_await_gpu(struct swapchain *swapchain, int64_t microseconds)
{
    VkSubmitInfo nothing = { .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO };
    if (!end_probe(swapchain, 0))
        return false;
    swapchain->probing = queue_submit(swapchain->allocator->device, &nothing, swapchain->probe);
    return end_probe(swapchain, microseconds * NANOSECONDS_PER_MICROSECOND);
}
