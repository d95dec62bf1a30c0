/* One window's Vulkan surface and swapchain.
 *
 * Threads: the game's thread builds and destroys it, since drivers may talk to the window, and only
 * with the submitting worker drained. The worker acquires, records and presents. */
#pragma once
#include "gpu.h"

#include <stdatomic.h>
#include <windows.h>

enum { MAX_SWAPCHAIN_IMAGES = 16 };

struct swapchain {
    struct swapchain *next;
    const struct gpu_presenter *owner; /* the last to show in it */
    HWND window;
    bool through_gdi; /* for good: it has no surface */
    bool vsync;
    SIZE client; /* the window's size when it was built */
    atomic_bool stale, surface_lost;

    VkSurfaceKHR surface;
    VkSwapchainKHR handle; /* null while the window has no area */
    VkFormat format;
    VkExtent2D extent;
    uint32_t image_count, current;
    VkImage images[MAX_SWAPCHAIN_IMAGES];
    /* One per image: only acquiring an image again proves that its present has waited. */
    VkSemaphore drawn[MAX_SWAPCHAIN_IMAGES];
};

struct swapchain_blit {
    struct swapchain *swapchain;
    VkImage image;
    VkFormat format;
    VkFilter filter;
    VkOffset3D source[2], destination[2];
};

/* Builds it again if it no longer fits the window; gives way to GDI if it cannot. */
void swapchain_update(struct gpu *gpu, struct swapchain *swapchain, SIZE client, bool vsync);
/* Destroys its Vulkan objects. */
void swapchain_release(struct gpu *gpu, struct swapchain *swapchain);

/* False when there is no image, or without `wait` none just yet. */
bool swapchain_acquire(struct gpu *gpu, struct swapchain *swapchain, VkSemaphore acquired,
                       bool wait);
/* Fills the acquired image. Returns the semaphore that the commands must signal. */
const VkSemaphore *swapchain_record(struct gpu *gpu, const struct swapchain_blit *blit,
                                    VkCommandBuffer commands);
void swapchain_present(struct gpu *gpu, struct swapchain *swapchain);
