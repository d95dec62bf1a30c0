/* A Vulkan swapchain, and the images of it that we hold.
 *
 * Threads: one at a time. It touches no batch, and so needs no lock of the gpu's. Any call may run
 *          the game's window procedure. */
#pragma once
#include "core/image.h"

enum { MAX_SWAPCHAIN_IMAGES = 16 };

struct swapchain {
    struct allocator *allocator;
    VkSwapchainKHR handle; /* null: there is none */
    VkResult failure;      /* once set, it shows nothing more */
    bool suboptimal;       /* has been said of it */
    uint64_t presents;     /* which is also the last one's id */
    uint32_t vain_waits;   /* for a frame to be seen, in a row */

    uint32_t image_count;
    struct gpu_image *images[MAX_SWAPCHAIN_IMAGES];
    /* One per image: only acquiring an image again proves that its present has waited. */
    VkSemaphore drawn[MAX_SWAPCHAIN_IMAGES];

    /* Acquired, oldest first. They are waited for on the CPU, so no batch has to. */
    uint32_t held[MAX_SWAPCHAIN_IMAGES], held_count;
    bool arriving; /* held[held_count] is acquired, and the fence will say when it is free */
    VkFence fence;

    VkFence probe; /* of swapchain_await_gpu */
    bool probing;
};

/* After this many, a swapchain is taken to be past the resizing that it was made in. */
enum { SETTLING_PRESENTS = 16 };

static inline bool swapchain_is_settled(const struct swapchain *swapchain)
{
    return swapchain->presents >= SETTLING_PRESENTS;
}

/* On failure too, swapchain_destroy cleans up. */
VkResult swapchain_create(struct swapchain *swapchain, struct allocator *allocator,
                          const VkSwapchainCreateInfoKHR *info);
/* Waits for the GPU. Accepts, and leaves, a zeroed one. */
void swapchain_destroy(struct swapchain *swapchain);

/* Acquires images until it holds `count`. False on failure, or if one takes too long. */
bool swapchain_hold(struct swapchain *swapchain, uint32_t count, int64_t microseconds);
/* Presents the oldest image that it holds, which has been drawn. */
void swapchain_present(struct swapchain *swapchain);
bool swapchain_can_await(const struct swapchain *swapchain);
/* Only if it can. Whether that present has reached the screen in time. */
bool swapchain_await(struct swapchain *swapchain, uint64_t present, int64_t microseconds);
/* Whether the GPU has finished all that it was given in time. */
bool swapchain_await_gpu(struct swapchain *swapchain, int64_t microseconds);
