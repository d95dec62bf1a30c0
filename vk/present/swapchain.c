#include "core/device.h"
#include "core/instance.h"

/* A hidden window may get no image back for as long as it is hidden. */
#define ACQUIRE_TIMEOUT_NS 500000000U

static bool choose_format(const struct gpu *gpu, struct swapchain *swapchain)
{
    VkSurfaceFormatKHR formats[256];
    uint32_t count = ARRAY_SIZE(formats);
    if (vkGetPhysicalDeviceSurfaceFormatsKHR(gpu->adapter->handle, swapchain->surface, &count,
                                             formats) < 0)
        return false;
    /* Not an sRGB format: the game's values are already what the display should get. */
    swapchain->format = VK_FORMAT_UNDEFINED;
    for (uint32_t i = 0; i < count; i++)
        if (formats[i].colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR &&
            (formats[i].format == VK_FORMAT_B8G8R8A8_UNORM ||
             (formats[i].format == VK_FORMAT_R8G8B8A8_UNORM && !swapchain->format)))
            swapchain->format = formats[i].format;
    return swapchain->format;
}

static bool create_surface(struct gpu *gpu, struct swapchain *swapchain)
{
    const struct gpu_adapter *adapter = gpu->adapter;
    VkWin32SurfaceCreateInfoKHR info = { VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR,
                                         .hinstance = GetModuleHandleW(NULL),
                                         .hwnd = swapchain->window };
    VkSurfaceKHR surface;
    if (!adapter->features.swapchain ||
        vkCreateWin32SurfaceKHR(adapter->instance->handle, &info, NULL, &surface) != VK_SUCCESS)
        return false;
    swapchain->surface = surface;
    VkBool32 supported = VK_FALSE;
    vkGetPhysicalDeviceSurfaceSupportKHR(adapter->handle, adapter->queue_family, surface,
                                         &supported);
    return supported && choose_format(gpu, swapchain);
}

static VkPresentModeKHR choose_present_mode(const struct gpu *gpu,
                                            const struct swapchain *swapchain)
{
    VkPresentModeKHR modes[16];
    uint32_t count = ARRAY_SIZE(modes);
    VkPresentModeKHR chosen = VK_PRESENT_MODE_FIFO_KHR; /* the one that is always there */
    if (swapchain->vsync || vkGetPhysicalDeviceSurfacePresentModesKHR(
                                gpu->adapter->handle, swapchain->surface, &count, modes) < 0)
        return chosen;
    for (uint32_t i = 0; i < count; i++)
        if (modes[i] == VK_PRESENT_MODE_IMMEDIATE_KHR ||
            (modes[i] == VK_PRESENT_MODE_MAILBOX_KHR && chosen == VK_PRESENT_MODE_FIFO_KHR))
            chosen = modes[i];
    return chosen;
}

static VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR *caps, SIZE client)
{
    if (caps->currentExtent.width != UINT32_MAX)
        return caps->currentExtent;
    return (VkExtent2D){
        CLAMP((uint32_t)client.cx, caps->minImageExtent.width, caps->maxImageExtent.width),
        CLAMP((uint32_t)client.cy, caps->minImageExtent.height, caps->maxImageExtent.height)
    };
}

static VkResult create_images(struct gpu *gpu, struct swapchain *swapchain)
{
    VkSurfaceCapabilitiesKHR caps;
    VK_TRY(
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->adapter->handle, swapchain->surface, &caps));
    if (!(caps.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT))
        return VK_ERROR_FEATURE_NOT_PRESENT;
    swapchain->extent = choose_extent(&caps, swapchain->client);
    if (!swapchain->extent.width || !swapchain->extent.height)
        return VK_SUCCESS;

    /* With vsync each further image is a frame of lag; without it, a third saves waiting. */
    uint32_t count = MAX(caps.minImageCount, swapchain->vsync ? 2U : 3U);
    VkSwapchainCreateInfoKHR info = {
        VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = swapchain->surface,
        .minImageCount = caps.maxImageCount ? MIN(count, caps.maxImageCount) : count,
        .imageFormat = swapchain->format,
        .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
        .imageExtent = swapchain->extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = caps.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                            ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                            : caps.currentTransform,
        /* The lowest bit, which is "opaque" if that is offered. */
        .compositeAlpha = caps.supportedCompositeAlpha & -caps.supportedCompositeAlpha,
        .presentMode = choose_present_mode(gpu, swapchain),
        .clipped = VK_TRUE,
    };
    VK_TRY(VK_CREATE(gpu, vkCreateSwapchainKHR, &info, &swapchain->handle));
    VK_TRY(VK_CALL(gpu, vkGetSwapchainImagesKHR, swapchain->handle, &count, NULL));
    count = MIN(count, (uint32_t)MAX_SWAPCHAIN_IMAGES);
    VK_TRY(VK_CALL(gpu, vkGetSwapchainImagesKHR, swapchain->handle, &count, swapchain->images));

    VkSemaphoreCreateInfo semaphore = { .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO };
    for (; swapchain->image_count < count; swapchain->image_count++)
        VK_TRY(VK_CREATE(gpu, vkCreateSemaphore, &semaphore,
                         &swapchain->drawn[swapchain->image_count]));
    return VK_SUCCESS;
}

static void destroy_images(struct gpu *gpu, struct swapchain *swapchain)
{
    if (!swapchain->handle)
        return;
    batch_drain(gpu);
    gpu->vk.vkDeviceWaitIdle(gpu->device);
    VK_DESTROY(gpu, vkDestroySwapchainKHR, swapchain->handle);
    swapchain->handle = VK_NULL_HANDLE;
    for (; swapchain->image_count; swapchain->image_count--)
        VK_DESTROY(gpu, vkDestroySemaphore, swapchain->drawn[swapchain->image_count - 1]);
}

void swapchain_release(struct gpu *gpu, struct swapchain *swapchain)
{
    destroy_images(gpu, swapchain);
    if (swapchain->surface)
        vkDestroySurfaceKHR(gpu->adapter->instance->handle, swapchain->surface, NULL);
    swapchain->surface = VK_NULL_HANDLE;
}

void swapchain_update(struct gpu *gpu, struct swapchain *swapchain, SIZE client, bool vsync)
{
    if (swapchain->through_gdi ||
        (swapchain->handle && !swapchain->stale && swapchain->vsync == vsync &&
         swapchain->client.cx == client.cx && swapchain->client.cy == client.cy))
        return;

    destroy_images(gpu, swapchain);
    if (swapchain->surface_lost)
        swapchain_release(gpu, swapchain);
    swapchain->stale = swapchain->surface_lost = false;
    swapchain->client = client;
    swapchain->vsync = vsync;
    bool has_surface = swapchain->surface || create_surface(gpu, swapchain);
    VkResult result = has_surface ? create_images(gpu, swapchain) : VK_ERROR_INITIALIZATION_FAILED;
    if (result == VK_SUCCESS)
        return;

    swapchain_release(gpu, swapchain);
    if (result == VK_ERROR_DEVICE_LOST) {
        gpu_require(gpu, result, "vkCreateSwapchainKHR");
    } else if (result != VK_ERROR_OUT_OF_DATE_KHR) { /* which is a resize that is still going on */
        WARN("Vulkan cannot present to this window; going through GDI, which is slower");
        swapchain->through_gdi = true;
    }
}

/* ---- On the worker ---- */

static void note_result(struct gpu *gpu, struct swapchain *swapchain, VkResult result,
                        const char *what)
{
    if (result == VK_ERROR_SURFACE_LOST_KHR)
        swapchain->surface_lost = true;
    if (result == VK_ERROR_DEVICE_LOST)
        gpu_require(gpu, result, what);
    /* Not for "suboptimal", which some drivers say of every swapchain. Resizing is seen anyway. */
    if (result < 0)
        swapchain->stale = true;
}

bool swapchain_acquire(struct gpu *gpu, struct swapchain *swapchain, VkSemaphore acquired,
                       bool wait)
{
    if (swapchain->stale)
        return false;
    VkResult result =
        gpu->vk.vkAcquireNextImageKHR(gpu->device, swapchain->handle, wait ? ACQUIRE_TIMEOUT_NS : 0,
                                      acquired, VK_NULL_HANDLE, &swapchain->current);
    note_result(gpu, swapchain, result, "vkAcquireNextImageKHR");
    return result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR;
}

static const VkImageSubresourceRange whole_image = { VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1 };

static VkImageMemoryBarrier transition(VkImage image, VkImageLayout from, VkImageLayout to)
{
    return (VkImageMemoryBarrier){
        VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = from == VK_IMAGE_LAYOUT_GENERAL ? VK_ACCESS_TRANSFER_WRITE_BIT : 0,
        .dstAccessMask = to == VK_IMAGE_LAYOUT_GENERAL ? VK_ACCESS_TRANSFER_WRITE_BIT : 0,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = whole_image,
    };
}

static void record_blit(struct gpu *gpu, const struct swapchain_blit *blit,
                        VkCommandBuffer commands, VkImage target)
{
    const VkOffset3D *from = blit->source;
    const VkOffset3D *to = blit->destination;
    VkExtent3D size = { to[1].x - to[0].x, to[1].y - to[0].y, 1 };
    if (size.width < blit->swapchain->extent.width ||
        size.height < blit->swapchain->extent.height) {
        VK_RECORD(gpu, vkCmdClearColorImage, commands, target, VK_IMAGE_LAYOUT_GENERAL,
                  &(VkClearColorValue){ { 0, 0, 0, 1 } }, 1, &whole_image);
        barrier_before_transfer(gpu, commands);
    }

    VkImageSubresourceLayers layers = { VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1 };
    if (blit->format == blit->swapchain->format && from[1].x - from[0].x == (int32_t)size.width &&
        from[1].y - from[0].y == (int32_t)size.height)
        VK_RECORD(gpu, vkCmdCopyImage, commands, blit->image, VK_IMAGE_LAYOUT_GENERAL, target,
                  VK_IMAGE_LAYOUT_GENERAL, 1,
                  &(VkImageCopy){ layers, from[0], layers, to[0], size });
    else
        VK_RECORD(gpu, vkCmdBlitImage, commands, blit->image, VK_IMAGE_LAYOUT_GENERAL, target,
                  VK_IMAGE_LAYOUT_GENERAL, 1,
                  &(VkImageBlit){ layers, { from[0], from[1] }, layers, { to[0], to[1] } },
                  blit->filter);
}

const VkSemaphore *swapchain_record(struct gpu *gpu, const struct swapchain_blit *blit,
                                    VkCommandBuffer commands)
{
    const struct swapchain *swapchain = blit->swapchain;
    VkImage target = swapchain->images[swapchain->current];
    VkImageMemoryBarrier before =
        transition(target, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    VkImageMemoryBarrier after =
        transition(target, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    VkMemoryBarrier drawn = { VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                              VK_ACCESS_TRANSFER_READ_BIT };

    commands_begin(gpu, commands);
    VK_RECORD(gpu, vkCmdPipelineBarrier, commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
              VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1, &drawn, 0, NULL, 1, &before);
    record_blit(gpu, blit, commands, target);
    VK_RECORD(gpu, vkCmdPipelineBarrier, commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
              VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0, NULL, 0, NULL, 1, &after);
    commands_end(gpu, commands);
    return &swapchain->drawn[swapchain->current];
}

void swapchain_present(struct gpu *gpu, struct swapchain *swapchain)
{
    VkPresentInfoKHR info = { VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                              .waitSemaphoreCount = 1,
                              .pWaitSemaphores = &swapchain->drawn[swapchain->current],
                              .swapchainCount = 1,
                              .pSwapchains = &swapchain->handle,
                              .pImageIndices = &swapchain->current };
    note_result(gpu, swapchain, gpu->vk.vkQueuePresentKHR(gpu->queue, &info), "vkQueuePresentKHR");
}
