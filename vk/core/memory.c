#include "device.h"

#include <stdlib.h>

/* Blocks grow with their pool: small programs stay small, and large ones stay far below Vulkan's
 * 4096 allocations. */
enum { SMALLEST_BLOCK = 4 << 20, LARGEST_BLOCK = 64 << 20 };

static uint32_t choose_type(const struct gpu *gpu, uint32_t allowed, enum memory_use use)
{
    static const struct {
        VkMemoryPropertyFlags needed, wanted;
    } uses[] = {
        [MEMORY_VIDEO] = { 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT },
        [MEMORY_UPLOAD] = { VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
                                VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                            0 },
        [MEMORY_DOWNLOAD] = { VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
                              VK_MEMORY_PROPERTY_HOST_CACHED_BIT },
    };

    /* Vulkan lists plainer types first, and promises one with what is needed. */
    uint32_t fallback = UINT32_MAX;
    FOR_EACH_BIT(type, allowed) {
        VkMemoryPropertyFlags flags = gpu->pools.properties.memoryTypes[type].propertyFlags;
        if ((flags & uses[use].needed) != uses[use].needed)
            continue;
        if ((flags & uses[use].wanted) == uses[use].wanted)
            return type;
        fallback = MIN(fallback, type);
    }
    return fallback;
}

static VkResult allocate(struct gpu *gpu, uint32_t type, VkDeviceSize size, struct memory *memory)
{
    const VkPhysicalDeviceMemoryProperties *properties = &gpu->pools.properties;
    if (size > properties->memoryHeaps[properties->memoryTypes[type].heapIndex].size ||
        gpu->pools.allocation_count == gpu->adapter->properties.limits.maxMemoryAllocationCount)
        return REFUSE(VK_ERROR_OUT_OF_DEVICE_MEMORY, "an allocation is beyond the GPU's limits");

    VkMemoryAllocateInfo info = { VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, size, type };
    VkResult result = VK_CREATE(gpu, vkAllocateMemory, &info, &memory->handle);
    if (result == VK_SUCCESS) {
        memory->size = size;
        gpu->pools.allocated += size;
        gpu->pools.allocation_count++;
    }
    return result;
}

VkResult memory_create_buffer(struct gpu *gpu, enum memory_use use, VkDeviceSize size,
                              struct memory *out)
{
    enum { GEOMETRY = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT };
    static const VkBufferUsageFlags usages[] = {
        [MEMORY_VIDEO] = GEOMETRY | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
        [MEMORY_UPLOAD] =
            GEOMETRY | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
        [MEMORY_DOWNLOAD] = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };

    *out = (struct memory){ 0 };
    VkBufferCreateInfo info = { VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size,
                                .usage = usages[use] };
    VkResult result = VK_CREATE(gpu, vkCreateBuffer, &info, &out->buffer);
    if (result != VK_SUCCESS)
        return result;

    VkMemoryRequirements needs;
    gpu->vk.vkGetBufferMemoryRequirements(gpu->device, out->buffer, &needs);
    result = allocate(gpu, choose_type(gpu, needs.memoryTypeBits, use), needs.size, out);
    if (result == VK_SUCCESS)
        result = VK_CALL(gpu, vkBindBufferMemory, out->buffer, out->handle, 0);
    if (result == VK_SUCCESS && use != MEMORY_VIDEO)
        result = VK_CALL(gpu, vkMapMemory, out->handle, 0, VK_WHOLE_SIZE, 0, (void **)&out->mapped);
    if (result != VK_SUCCESS)
        memory_destroy(gpu, out);
    return result;
}

void memory_destroy(struct gpu *gpu, struct memory *memory)
{
    VK_DESTROY(gpu, vkDestroyBuffer, memory->buffer);
    VK_DESTROY(gpu, vkFreeMemory, memory->handle);
    gpu->pools.allocated -= memory->size;
    gpu->pools.allocation_count -= memory->size != 0;
    *memory = (struct memory){ 0 };
}

/* Mesa's software driver takes tens of megabytes from malloc for each frame and frees them again,
 * and glibc hands them back to the system, so that page faults cost more than rendering does. Once
 * glibc has seen a block of this size freed, it keeps twice as much. No page of it is touched. */
void memory_warm_software_driver(struct gpu *gpu)
{
    struct memory memory = { 0 };
    if (gpu->adapter->features.software)
        allocate(gpu, 0, 31 << 20, &memory);
    memory_destroy(gpu, &memory);
}

static void block_destroy(struct gpu *gpu, struct pool_block *block)
{
    struct pool_block **link = &block->pool->blocks;
    while (*link != block)
        link = &(*link)->next;
    *link = block->next;
    block->pool->size -= block->memory.size;
    memory_destroy(gpu, &block->memory);
    ranges_destroy(&block->ranges);
    free(block);
}

static VkResult block_create(struct gpu *gpu, struct pool *pool, uint32_t size)
{
    struct pool_block *block = calloc(1, sizeof *block);
    if (!block)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkResult result = pool == &gpu->pools.buffers
                          ? memory_create_buffer(gpu, MEMORY_VIDEO, size, &block->memory)
                          : allocate(gpu, pool - gpu->pools.images, size, &block->memory);
    block->pool = pool;
    block->next = pool->blocks;
    pool->blocks = block;
    pool->size += block->memory.size;
    if (result == VK_SUCCESS && !ranges_init(&block->ranges, size))
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result != VK_SUCCESS)
        block_destroy(gpu, block);
    return result;
}

static bool take_from_blocks(struct pool *pool, uint32_t size, uint32_t alignment,
                             struct allocation *out)
{
    for (out->block = pool->blocks; out->block; out->block = out->block->next)
        if (ranges_take(&out->block->ranges, size, alignment, &out->range))
            return true;
    return false;
}

static VkResult pool_take(struct gpu *gpu, struct pool *pool, uint32_t size, uint32_t alignment,
                          struct allocation *out)
{
    if (take_from_blocks(pool, size, alignment, out))
        return VK_SUCCESS;

    /* When memory is short, a smaller block may still be had. */
    uint32_t block_size = CLAMP(pool->size / 4, SMALLEST_BLOCK, LARGEST_BLOCK);
    VkResult result = block_create(gpu, pool, MAX(block_size, size));
    while (result == VK_ERROR_OUT_OF_DEVICE_MEMORY && block_size > size) {
        block_size /= 4;
        result = block_create(gpu, pool, MAX(block_size, size));
    }
    if (result != VK_SUCCESS)
        return result;
    return take_from_blocks(pool, size, alignment, out) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VkResult pool_bind_image(struct gpu *gpu, VkImage image, struct allocation *out)
{
    VkMemoryRequirements needs;
    gpu->vk.vkGetImageMemoryRequirements(gpu->device, image, &needs);
    if (needs.size > INT32_MAX)
        return REFUSE(VK_ERROR_OUT_OF_DEVICE_MEMORY, "an image needs 2 GiB or more");
    struct pool *pool = &gpu->pools.images[choose_type(gpu, needs.memoryTypeBits, MEMORY_VIDEO)];
    /* Rounded up, or each image would leave a sliver that every later search has to pass. */
    VkResult result =
        pool_take(gpu, pool, align_up(needs.size, needs.alignment), needs.alignment, out);
    if (result != VK_SUCCESS)
        return result;
    return VK_CALL(gpu, vkBindImageMemory, image, out->block->memory.handle, out->range.offset);
}

VkResult pool_take_buffer(struct gpu *gpu, uint32_t size, uint32_t alignment,
                          struct allocation *out)
{
    return pool_take(gpu, &gpu->pools.buffers, size, alignment, out);
}

void pool_return(struct gpu *gpu, struct allocation allocation)
{
    struct pool_block *block = allocation.block;
    if (!block)
        return;
    ranges_return(&block->ranges, allocation.range);
    /* The newest block stays, or one resource made and destroyed each frame would allocate. */
    if (!block->ranges.taken &&
        (block != block->pool->blocks || block->memory.size > LARGEST_BLOCK))
        block_destroy(gpu, block);
}

static void pool_trim(struct gpu *gpu, struct pool *pool)
{
    struct pool_block *next;
    for (struct pool_block *block = pool->blocks; block; block = next) {
        next = block->next;
        if (!block->ranges.taken)
            block_destroy(gpu, block);
    }
}

void pools_trim(struct gpu *gpu)
{
    for (size_t i = 0; i < ARRAY_SIZE(gpu->pools.images); i++)
        pool_trim(gpu, &gpu->pools.images[i]);
    pool_trim(gpu, &gpu->pools.buffers);
}
