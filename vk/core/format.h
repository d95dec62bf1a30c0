/* What vk/ needs to know of a VkFormat. */
#pragma once
#include "gpu.h"

VkImageAspectFlags format_aspects(VkFormat format);
/* The Vulkan usage of an image with this enum gpu_usage. */
VkImageUsageFlags format_image_usage(VkFormat format, uint32_t usage);
/* For the formats that games rewrite: one whose texel is a single integer of the same size. For the
 * rest, VK_FORMAT_UNDEFINED. */
VkFormat format_as_integers(VkFormat format);
