/* What vk/ needs to know of a VkFormat. */
#pragma once
#include "gpu.h"

VkImageAspectFlags format_aspects(VkFormat format);
/* The Vulkan usage of an image with this enum gpu_usage. */
VkImageUsageFlags format_image_usage(VkFormat format, uint32_t usage);
