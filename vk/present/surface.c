#include "surface.h"

#include "core/instance.h"

/* One on the screen, one queued and one being drawn. Lag is kept down by waiting, not by want of
 * images, which would halve the rate of a game that is a little too slow. */
enum { WANTED_IMAGES = 3 };

/* Overlay layers draw on the images too, and some add no usage of their own. */
enum { IMAGE_USAGE = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT };

VkSurfaceKHR surface_open(const struct gpu_adapter *adapter, HWND window)
{
    FPU_MASKED;
    VkWin32SurfaceCreateInfoKHR info = { .sType = VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR,
                                         .hinstance = GetModuleHandleW(NULL),
                                         .hwnd = window };
    VkSurfaceKHR surface;
    if (!adapter->features.swapchain ||
        vkCreateWin32SurfaceKHR(adapter->instance->handle, &info, NULL, &surface) != VK_SUCCESS)
        return VK_NULL_HANDLE;
    VkBool32 supported = VK_FALSE;
    vkGetPhysicalDeviceSurfaceSupportKHR(adapter->handle, adapter->queue_family, surface,
                                         &supported);
    if (supported)
        return surface;
    surface_close(adapter, surface);
    return VK_NULL_HANDLE;
}

void surface_close(const struct gpu_adapter *adapter, VkSurfaceKHR surface)
{
    if (surface)
        DRIVER(vkDestroySurfaceKHR(adapter->instance->handle, surface, NULL));
}

/* Not an sRGB format: the game's values are already what the display should get. */
static VkFormat choose_format(const struct gpu_adapter *adapter, VkSurfaceKHR surface)
{
    VkSurfaceFormatKHR formats[256];
    uint32_t count = ARRAY_SIZE(formats);
    VkFormat chosen = VK_FORMAT_UNDEFINED;
    if (vkGetPhysicalDeviceSurfaceFormatsKHR(adapter->handle, surface, &count, formats) < 0)
        return chosen;
    for (uint32_t i = 0; i < count; i++)
        if (formats[i].colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR &&
            (formats[i].format == VK_FORMAT_B8G8R8A8_UNORM ||
             (formats[i].format == VK_FORMAT_R8G8B8A8_UNORM && !chosen)))
            chosen = formats[i].format;
    return chosen;
}

static VkPresentModeKHR choose_present_mode(const struct gpu_adapter *adapter, VkSurfaceKHR surface,
                                            bool vsync)
{
    VkPresentModeKHR modes[16];
    uint32_t count = ARRAY_SIZE(modes);
    VkPresentModeKHR chosen = VK_PRESENT_MODE_FIFO_KHR; /* the one that is always there */
    if (vsync ||
        vkGetPhysicalDeviceSurfacePresentModesKHR(adapter->handle, surface, &count, modes) < 0)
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
        .width = CLAMP((uint32_t)client.cx, caps->minImageExtent.width, caps->maxImageExtent.width),
        .height =
            CLAMP((uint32_t)client.cy, caps->minImageExtent.height, caps->maxImageExtent.height),
    };
}

VkResult surface_describe_swapchain(const struct gpu_adapter *adapter, VkSurfaceKHR surface,
                                    SIZE client, bool vsync, VkSwapchainCreateInfoKHR *info)
{
    /* Left to itself, a driver may take the screen, and then Alt+Tab and overlays flicker. */
    static const VkSurfaceFullScreenExclusiveInfoEXT never_exclusive = {
        .sType = VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_INFO_EXT,
        .fullScreenExclusive = VK_FULL_SCREEN_EXCLUSIVE_DISALLOWED_EXT,
    };
    FPU_MASKED;
    VkSurfaceCapabilitiesKHR caps;
    VK_TRY(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(adapter->handle, surface, &caps));
    uint32_t count = MAX(caps.minImageCount, (uint32_t)WANTED_IMAGES);
    *info = (VkSwapchainCreateInfoKHR){
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .pNext = adapter->features.exclusive_choice ? &never_exclusive : NULL,
        .surface = surface,
        .minImageCount = caps.maxImageCount ? MIN(count, caps.maxImageCount) : count,
        .imageFormat = choose_format(adapter, surface),
        .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
        .imageExtent = choose_extent(&caps, client),
        .imageArrayLayers = 1,
        .imageUsage = IMAGE_USAGE,
        .preTransform = caps.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                            ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                            : caps.currentTransform,
        /* The lowest bit, which is "opaque" if that is offered. */
        .compositeAlpha = caps.supportedCompositeAlpha & -caps.supportedCompositeAlpha,
        .presentMode = choose_present_mode(adapter, surface, vsync),
        .clipped = VK_TRUE,
    };
    bool usable = info->imageFormat && !(IMAGE_USAGE & ~caps.supportedUsageFlags);
    return usable ? VK_SUCCESS : VK_ERROR_FORMAT_NOT_SUPPORTED;
}
