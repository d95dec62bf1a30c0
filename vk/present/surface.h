/* A window's Vulkan surface, and the swapchain that suits it. */
#pragma once
#include "core/device.h"

/* Null if this GPU cannot present to the window. */
VkSurfaceKHR surface_open(const struct gpu_adapter *adapter, HWND window);
/* Accepts null. */
void surface_close(const struct gpu_adapter *adapter, VkSurfaceKHR surface);
/* The extent is empty while the window has no area. */
VkResult surface_describe_swapchain(const struct gpu_adapter *adapter, VkSurfaceKHR surface,
                                    SIZE client, bool vsync, VkSwapchainCreateInfoKHR *info);
