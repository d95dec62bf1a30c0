/* Which formats a GPU has. */
#include "format.h"

#include "driver.h"

VkImageAspectFlags format_aspects(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_X8_D24_UNORM_PACK32:
    case VK_FORMAT_D32_SFLOAT:
        return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_FORMAT_D16_UNORM_S8_UINT:
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_D32_SFLOAT_S8_UINT:
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    default:
        return VK_IMAGE_ASPECT_COLOR_BIT;
    }
}

VkFormat format_as_integers(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_R8_UNORM:
        return VK_FORMAT_R8_UINT;
    case VK_FORMAT_R8G8_UNORM:
    case VK_FORMAT_R8G8_SNORM:
    case VK_FORMAT_R5G6B5_UNORM_PACK16:
    case VK_FORMAT_A1R5G5B5_UNORM_PACK16:
    case VK_FORMAT_B4G4R4A4_UNORM_PACK16:
        return VK_FORMAT_R16_UINT;
    case VK_FORMAT_B8G8R8A8_UNORM:
        return VK_FORMAT_R32_UINT;
    case VK_FORMAT_R16G16B16A16_SNORM:
        return VK_FORMAT_R32G32_UINT;
    default:
        return VK_FORMAT_UNDEFINED;
    }
}

static bool is_color(VkFormat format)
{
    return format_aspects(format) == VK_IMAGE_ASPECT_COLOR_BIT;
}

VkImageUsageFlags format_image_usage(VkFormat format, uint32_t usage)
{
    VkImageUsageFlags flags = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    if (usage & GPU_USAGE_SAMPLED)
        flags |= VK_IMAGE_USAGE_SAMPLED_BIT;
    if (usage & GPU_USAGE_TARGET)
        flags |= is_color(format) ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                  : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return flags;
}

static bool format_has_features(const struct gpu_adapter *adapter, VkFormat format,
                                VkFormatFeatureFlags features)
{
    VkFormatProperties properties;
    DRIVER(vkGetPhysicalDeviceFormatProperties(adapter->handle, format, &properties));
    return (properties.optimalTilingFeatures & features) == features;
}

bool gpu_format_supported(const struct gpu_adapter *adapter, VkFormat format, uint32_t usage)
{
    VkFormatFeatureFlags needed =
        VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    if (usage & GPU_USAGE_SAMPLED)
        needed |= VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT |
                  (is_color(format) ? VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT : 0);
    if (usage & GPU_USAGE_TARGET)
        needed |= is_color(format)
                      ? VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT |
                            VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT |
                            VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT
                      : VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return format_has_features(adapter, format, needed);
}

uint32_t gpu_sample_counts(const struct gpu_adapter *adapter, VkFormat format)
{
    VkImageFormatProperties properties;
    if (DRIVER(vkGetPhysicalDeviceImageFormatProperties(
            adapter->handle, format, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL,
            format_image_usage(format, GPU_USAGE_TARGET), 0, &properties)) != VK_SUCCESS)
        return 0;

    /* Only counts that every kind of attachment has, so that colour and depth round alike. */
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    return properties.sampleCounts & limits->framebufferColorSampleCounts &
           limits->framebufferDepthSampleCounts & limits->framebufferStencilSampleCounts;
}

uint32_t gpu_physical_samples(const struct gpu_adapter *adapter, VkFormat format, uint32_t wanted)
{
    uint32_t chosen = 1;
    FOR_EACH_BIT(bit, wanted > 1 ? gpu_sample_counts(adapter, format) : 0) {
        if (chosen < wanted)
            chosen = 1U << bit;
    }
    return chosen;
}
