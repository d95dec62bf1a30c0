#include "memory.h"

#include "uniform_sets.h"

/* Blocks grow with their pool: small programs stay small, and large ones stay far below Vulkan's
 * 4096 allocations. */
enum { SMALLEST_BLOCK = 4 << 20, LARGEST_BLOCK = 64 << 20 };

enum {
    VIDEO = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    MAPPABLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    PLAIN_PROPERTIES = VIDEO | MAPPABLE | COHERENT | CACHED, /* others need features */
    GEOMETRY = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
    STORAGE = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
};

/* Mappable video memory is often a heap of only 256 MiB, which the whole system shares. */
static const struct {
    VkMemoryPropertyFlags needed, wanted, unwanted;
    VkBufferUsageFlags buffer_usage;
} uses[] = {
    [MEMORY_VIDEO] = { 0, VIDEO, MAPPABLE, GEOMETRY | STORAGE | VK_BUFFER_USAGE_TRANSFER_DST_BIT },
    [MEMORY_UPLOAD] = { MAPPABLE | COHERENT, 0, VIDEO,
                        GEOMETRY | STORAGE | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                            VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
                            VK_BUFFER_USAGE_TRANSFER_SRC_BIT },
    [MEMORY_DOWNLOAD] = { MAPPABLE, CACHED, VIDEO, VK_BUFFER_USAGE_TRANSFER_DST_BIT },
    [MEMORY_MAPPED_VIDEO] = { MAPPABLE | COHERENT, VIDEO, 0,
                              STORAGE | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT },
};

struct needs {
    VkMemoryRequirements memory;
    bool prefers_dedicated, requires_dedicated;
};

/* Of an image, or else of a buffer. */
static struct needs ask_needs(struct gpu_device *device, VkImage image, VkBuffer buffer)
{
    VkMemoryDedicatedRequirements dedicated = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS
    };
    VkMemoryRequirements2 answer = { .sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2,
                                     .pNext = &dedicated };
    VkImageMemoryRequirementsInfo2 of_image = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, .image = image
    };
    VkBufferMemoryRequirementsInfo2 of_buffer = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, .buffer = buffer
    };
    if (image)
        VK_DO(device, vkGetImageMemoryRequirements2, &of_image, &answer);
    else
        VK_DO(device, vkGetBufferMemoryRequirements2, &of_buffer, &answer);
    return (struct needs){ answer.memoryRequirements, dedicated.prefersDedicatedAllocation,
                           dedicated.requiresDedicatedAllocation };
}

/* The best of the allowed types, or VK_MAX_MEMORY_TYPES. Of equals, Vulkan lists the faster first.
 */
static uint32_t choose_type(const struct allocator *allocator, uint32_t allowed,
                            enum memory_use use)
{
    uint32_t best = VK_MAX_MEMORY_TYPES;
    int best_score = -1;
    FOR_EACH_BIT(type, allowed) {
        VkMemoryPropertyFlags flags = allocator->properties.memoryTypes[type].propertyFlags;
        int score = 2 * !(uses[use].wanted & ~flags) + !(uses[use].unwanted & flags);
        if (!(uses[use].needed & ~flags) && !(flags & ~PLAIN_PROPERTIES) && score > best_score) {
            best = type;
            best_score = score;
        }
    }
    return best;
}

bool memory_has_mapped_video(const struct allocator *allocator)
{
    uint32_t all = UINT32_MAX >> (VK_MAX_MEMORY_TYPES - allocator->properties.memoryTypeCount);
    return choose_type(allocator, all, MEMORY_MAPPED_VIDEO) !=
           choose_type(allocator, all, MEMORY_UPLOAD);
}

/* For `image` or `buffer` alone, if either is given. */
static VkResult allocate(struct allocator *allocator, uint32_t type, VkDeviceSize size,
                         VkImage image, VkBuffer buffer, struct memory *memory)
{
    struct gpu_device *device = allocator->device;
    const VkPhysicalDeviceMemoryProperties *properties = &allocator->properties;
    if (type == VK_MAX_MEMORY_TYPES ||
        size > properties->memoryHeaps[properties->memoryTypes[type].heapIndex].size ||
        allocator->allocation_count == device->adapter->properties.limits.maxMemoryAllocationCount)
        return GIVE_UP(VK_ERROR_OUT_OF_DEVICE_MEMORY, "an allocation is beyond the GPU's limits");

    VkMemoryDedicatedAllocateInfo owner = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, .image = image, .buffer = buffer
    };
    VkMemoryAllocateInfo info = { .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                  .pNext = image || buffer ? &owner : NULL,
                                  .allocationSize = size,
                                  .memoryTypeIndex = type };
    VK_TRY(VK_CREATE(device, vkAllocateMemory, &info, &memory->handle));
    memory->size = size;
    memory->coherent = properties->memoryTypes[type].propertyFlags & COHERENT;
    allocator->allocated += size;
    allocator->allocation_count++;
    return VK_SUCCESS;
}

/* Mapped memory tries every type in turn. Video memory does not: its failure starts eviction. */
static VkResult allocate_for_buffer(struct allocator *allocator, enum memory_use use,
                                    struct memory *memory)
{
    struct needs needs = ask_needs(allocator->device, VK_NULL_HANDLE, memory->buffer);
    bool dedicated = needs.prefers_dedicated || needs.requires_dedicated;
    uint32_t untried = needs.memory.memoryTypeBits;
    for (uint32_t type = choose_type(allocator, untried, use);;) {
        VkResult result = allocate(allocator, type, needs.memory.size, VK_NULL_HANDLE,
                                   dedicated ? memory->buffer : VK_NULL_HANDLE, memory);
        if (result != VK_ERROR_OUT_OF_DEVICE_MEMORY || use == MEMORY_VIDEO ||
            type == VK_MAX_MEMORY_TYPES)
            return result;
        untried &= ~(1U << type);
        type = choose_type(allocator, untried, use);
        if (type == VK_MAX_MEMORY_TYPES)
            return result;
    }
}

VkResult memory_create_buffer(struct allocator *allocator, enum memory_use use, VkDeviceSize size,
                              struct memory *out)
{
    struct gpu_device *device = allocator->device;
    *out = (struct memory){ 0 };
    VkBufferCreateInfo info = { .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                .size = size,
                                .usage = uses[use].buffer_usage };
    VK_TRY(VK_CREATE(device, vkCreateBuffer, &info, &out->buffer));
    VkResult result = allocate_for_buffer(allocator, use, out);
    if (result == VK_SUCCESS)
        result = VK_CALL(device, vkBindBufferMemory, out->buffer, out->handle, 0);
    if (result == VK_SUCCESS && use != MEMORY_VIDEO)
        result =
            VK_CALL(device, vkMapMemory, out->handle, 0, VK_WHOLE_SIZE, 0, (void **)&out->mapped);
    if (result != VK_SUCCESS)
        memory_destroy(allocator, out);
    return result;
}

/* Coherent memory needs nothing, and under WoW64 Wine may not have mapped it through Vulkan. */
VkResult memory_fetch(struct allocator *allocator, const struct memory *memory)
{
    VkMappedMemoryRange all = { .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
                                .memory = memory->handle,
                                .size = VK_WHOLE_SIZE };
    return memory->coherent ? VK_SUCCESS
                            : VK_CALL(allocator->device, vkInvalidateMappedMemoryRanges, 1, &all);
}

VkDescriptorSet memory_storage_set(struct allocator *allocator, struct memory *memory)
{
    struct gpu_device *device = allocator->device;
    if (!memory->storage_set &&
        memory->size <= device->adapter->properties.limits.maxStorageBufferRange)
        storage_set_create(device, allocator->storage_layout, memory->buffer, &memory->storage_pool,
                           &memory->storage_set);
    return memory->storage_set;
}

void memory_destroy(struct allocator *allocator, struct memory *memory)
{
    VK_DESTROY(allocator->device, vkDestroyDescriptorPool, memory->storage_pool);
    VK_DESTROY(allocator->device, vkDestroyBuffer, memory->buffer);
    VK_DESTROY(allocator->device, vkFreeMemory, memory->handle);
    allocator->allocated -= memory->size;
    allocator->allocation_count -= memory->size != 0;
    *memory = (struct memory){ 0 };
}

/* Mesa's software driver takes tens of megabytes from malloc for each frame and frees them again,
 * and glibc hands them back to the system, so that page faults cost more than rendering does. Once
 * glibc has seen a block of this size freed, it keeps twice as much. No page of it is touched. */
static void warm_software_driver(struct allocator *allocator)
{
    struct memory memory = { 0 };
    if (allocator->device->adapter->features.software)
        allocate(allocator, 0, 31 << 20, VK_NULL_HANDLE, VK_NULL_HANDLE, &memory);
    memory_destroy(allocator, &memory);
}

void allocator_init(struct allocator *allocator, struct gpu_device *device)
{
    allocator->device = device;
    DRIVER(vkGetPhysicalDeviceMemoryProperties(device->adapter->handle, &allocator->properties));
    warm_software_driver(allocator);
}

/* ---- Pools ---- */

static void block_destroy(struct allocator *allocator, struct pool_block *block)
{
    struct pool_block **link = &block->pool->blocks;
    while (*link != block)
        link = &(*link)->next;
    *link = block->next;
    block->pool->size -= block->memory.size;
    block->pool->shortages = 0;
    memory_destroy(allocator, &block->memory);
    ranges_destroy(&block->ranges);
    free(block);
}

/* Takes over `memory`, even on failure. */
static VkResult block_create(struct allocator *allocator, struct pool *pool, struct memory *memory,
                             uint32_t size)
{
    struct pool_block *block = malloc(sizeof *block);
    struct ranges ranges;
    if (!block || !ranges_init(&ranges, size)) {
        free(block);
        memory_destroy(allocator, memory);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    *block = (struct pool_block){ pool->blocks, pool, *memory, ranges };
    pool->blocks = block;
    pool->size += memory->size;
    return VK_SUCCESS;
}

static VkResult pool_grow(struct allocator *allocator, struct pool *pool, uint32_t size)
{
    struct memory memory = { 0 };
    VK_TRY(pool == &allocator->buffers
               ? memory_create_buffer(allocator, MEMORY_VIDEO, size, &memory)
               : allocate(allocator, pool - allocator->images, size, VK_NULL_HANDLE, VK_NULL_HANDLE,
                          &memory));
    return block_create(allocator, pool, &memory, size);
}

static bool take_from_blocks(struct pool *pool, uint32_t size, uint32_t alignment,
                             struct allocation *out)
{
    for (out->block = pool->blocks; out->block; out->block = out->block->next)
        if (ranges_take(&out->block->ranges, size, alignment, &out->range))
            return true;
    return false;
}

static VkResult pool_take(struct allocator *allocator, struct pool *pool, uint32_t size,
                          uint32_t alignment, struct allocation *out)
{
    if (take_from_blocks(pool, size, alignment, out))
        return VK_SUCCESS;

    /* When memory is short, a smaller block may still be had. A refusal is slow, and under WoW64
     * Wine 10 leaks address space with each, so the next block starts from there. */
    uint32_t block_size = CLAMP(pool->size / 4, SMALLEST_BLOCK, LARGEST_BLOCK);
    block_size >>= 2 * MIN(pool->shortages, 4U);
    VkResult result = pool_grow(allocator, pool, MAX(block_size, size));
    while (result == VK_ERROR_OUT_OF_DEVICE_MEMORY && block_size > size) {
        block_size /= 4;
        pool->shortages++;
        result = pool_grow(allocator, pool, MAX(block_size, size));
    }
    if (result != VK_SUCCESS)
        return result;
    return take_from_blocks(pool, size, alignment, out) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static VkResult take_dedicated(struct allocator *allocator, uint32_t type, uint32_t size,
                               VkImage image, struct allocation *out)
{
    struct pool *pool = &allocator->dedicated;
    struct memory memory = { 0 };
    VK_TRY(allocate(allocator, type, size, image, VK_NULL_HANDLE, &memory));
    VK_TRY(block_create(allocator, pool, &memory, size));
    /* The first block is the new one, and the only one that is not full. */
    return take_from_blocks(pool, size, 1, out) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VkResult pool_bind_image(struct allocator *allocator, VkImage image, struct allocation *out)
{
    struct needs needs = ask_needs(allocator->device, image, VK_NULL_HANDLE);
    VkDeviceSize size = needs.memory.size, alignment = needs.memory.alignment;
    uint32_t type = choose_type(allocator, needs.memory.memoryTypeBits, MEMORY_VIDEO);
    if (size > INT32_MAX || type == VK_MAX_MEMORY_TYPES)
        return GIVE_UP(VK_ERROR_OUT_OF_DEVICE_MEMORY, "no memory suits an image of %u MiB",
                       (unsigned)(size >> 20));

    /* A mere preference must not use up the allocations. */
    uint32_t most = allocator->device->adapter->properties.limits.maxMemoryAllocationCount;
    if (needs.requires_dedicated ||
        (needs.prefers_dedicated && allocator->allocation_count < most / 2))
        VK_TRY(take_dedicated(allocator, type, size, image, out));
    else /* rounded up, or each image would leave a sliver that every later search has to pass */
        VK_TRY(pool_take(allocator, &allocator->images[type], align_up(size, alignment), alignment,
                         out));
    return VK_CALL(allocator->device, vkBindImageMemory, image, out->block->memory.handle,
                   out->range.offset);
}

VkResult pool_take_buffer(struct allocator *allocator, uint32_t size, uint32_t alignment,
                          struct allocation *out)
{
    return pool_take(allocator, &allocator->buffers, size, alignment, out);
}

void pool_return(struct allocator *allocator, struct allocation allocation)
{
    struct pool_block *block = allocation.block;
    if (!block)
        return;
    ranges_return(&block->ranges, allocation.range);
    /* The newest block stays, or one resource made and destroyed each frame would allocate. */
    bool stays = block == block->pool->blocks && block->pool != &allocator->dedicated &&
                 block->memory.size <= LARGEST_BLOCK;
    if (!block->ranges.taken && !stays)
        block_destroy(allocator, block);
}

static void pool_trim(struct allocator *allocator, struct pool *pool)
{
    struct pool_block *next;
    for (struct pool_block *block = pool->blocks; block; block = next) {
        next = block->next;
        if (!block->ranges.taken)
            block_destroy(allocator, block);
    }
}

void pools_trim(struct allocator *allocator)
{
    for (size_t i = 0; i < ARRAY_SIZE(allocator->images); i++)
        pool_trim(allocator, &allocator->images[i]);
    pool_trim(allocator, &allocator->buffers);
}
