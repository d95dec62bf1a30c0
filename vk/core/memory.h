/* Vulkan memory: whole allocations, and pools that share them out. */
#pragma once
#include "gpu.h"
#include "ranges.h"

enum memory_use { MEMORY_VIDEO, MEMORY_UPLOAD, MEMORY_DOWNLOAD };

/* One allocation, with a buffer over all of it unless it is for images. */
struct memory {
    VkDeviceMemory handle;
    VkBuffer buffer;
    uint8_t *mapped; /* NULL for MEMORY_VIDEO */
    VkDeviceSize size;
};

/* Images and buffers never share a block, so their granularity does not matter. */
struct pool {
    struct pool_block *blocks;
    uint64_t size;
};

struct pool_block {
    struct pool_block *next;
    struct pool *pool;
    struct memory memory;
    struct ranges ranges;
};

struct allocation {
    struct pool_block *block;
    struct range range;
};

struct pools {
    VkPhysicalDeviceMemoryProperties properties;
    struct pool images[VK_MAX_MEMORY_TYPES];
    struct pool buffers;
    uint64_t allocated;
    uint32_t allocation_count;
};

/* On failure `out` is zeroed. */
VkResult memory_create_buffer(struct gpu *gpu, enum memory_use use, VkDeviceSize size,
                              struct memory *out);
/* Accepts, and leaves, a zeroed one. */
void memory_destroy(struct gpu *gpu, struct memory *memory);

void memory_warm_software_driver(struct gpu *gpu);

VkResult pool_bind_image(struct gpu *gpu, VkImage image, struct allocation *out);
VkResult pool_take_buffer(struct gpu *gpu, uint32_t size, uint32_t alignment,
                          struct allocation *out);
/* Accepts a zeroed one. */
void pool_return(struct gpu *gpu, struct allocation allocation);
/* Frees the empty blocks that pools keep in hand. */
void pools_trim(struct gpu *gpu);
