/* Vulkan memory: whole allocations, and pools that share them out. */
#pragma once
#include "device.h"
#include "ranges.h"

enum memory_use { MEMORY_VIDEO, MEMORY_UPLOAD, MEMORY_DOWNLOAD, MEMORY_MAPPED_VIDEO };

/* One allocation, with a buffer over all of it unless it is for images. */
struct memory {
    VkDeviceMemory handle;
    VkBuffer buffer;
    uint8_t *mapped; /* NULL for MEMORY_VIDEO */
    VkDeviceSize size;
    bool coherent;
    VkDescriptorPool storage_pool; /* made when a kernel first needs the set */
    VkDescriptorSet storage_set;
};

/* Images and buffers never share a block, so their granularity does not matter. */
struct pool {
    struct pool_block *blocks;
    uint64_t size;
    uint32_t shortages; /* refusals since a block was last freed; each quarters the next block */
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

struct allocator {
    struct gpu_device *device;
    VkPhysicalDeviceMemoryProperties properties;
    struct pool images[VK_MAX_MEMORY_TYPES];
    struct pool buffers;
    struct pool dedicated; /* a block for each image that the driver wants alone */
    uint64_t allocated;
    uint32_t allocation_count;
    VkDescriptorSetLayout storage_layout;
};

void allocator_init(struct allocator *allocator, struct gpu_device *device);

/* Whether there is MEMORY_MAPPED_VIDEO, and it is not what MEMORY_UPLOAD gives anyway. */
bool memory_has_mapped_video(const struct allocator *allocator);
/* On failure `out` is zeroed. */
VkResult memory_create_buffer(struct allocator *allocator, enum memory_use use, VkDeviceSize size,
                              struct memory *out);
/* Lets the CPU see what the GPU has written to MEMORY_DOWNLOAD. */
VkResult memory_fetch(struct allocator *allocator, const struct memory *memory);
/* A set through which kernels reach all of its buffer. Null if that is too long, or on failure. */
VkDescriptorSet memory_storage_set(struct allocator *allocator, struct memory *memory);
/* Accepts, and leaves, a zeroed one. */
void memory_destroy(struct allocator *allocator, struct memory *memory);

VkResult pool_bind_image(struct allocator *allocator, VkImage image, struct allocation *out);
VkResult pool_take_buffer(struct allocator *allocator, uint32_t size, uint32_t alignment,
                          struct allocation *out);
/* Accepts a zeroed one. */
void pool_return(struct allocator *allocator, struct allocation allocation);
/* Frees the empty blocks that pools keep in hand. */
void pools_trim(struct allocator *allocator);
