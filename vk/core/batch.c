#include "batch.h"

static struct batch *batch_numbered(struct batches *batches, uint32_t number)
{
    return &batches->ring[number % BATCH_COUNT];
}

/* ---- Recording ---- */

static VkResult allocate(struct gpu_device *device, VkCommandPool pool, uint32_t count,
                         VkCommandBuffer *out)
{
    VkCommandBufferAllocateInfo info = { .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                         .commandPool = pool,
                                         .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
                                         .commandBufferCount = count };
    return VK_CALL(device, vkAllocateCommandBuffers, &info, out);
}

static VkResult add_segment_buffers(struct gpu_device *device, struct command_pool *pool)
{
    if (pool->count == MAX_COMMAND_BUFFERS)
        return VK_ERROR_TOO_MANY_OBJECTS;
    VK_TRY(allocate(device, pool->handle, PART_COUNT, &pool->buffers[pool->count]));
    pool->count += PART_COUNT;
    return VK_SUCCESS;
}

static VkCommandBuffer begin(struct gpu_device *device, VkCommandBuffer commands)
{
    VkCommandBufferBeginInfo info = { .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                      .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT };
    if (!device->lost)
        device_require(device, DRIVER(device->vk.vkBeginCommandBuffer(commands, &info)),
                       "vkBeginCommandBuffer");
    return commands;
}

static void end_last(struct gpu_device *device, const struct batch *batch)
{
    if (batch->recorded_count && !device->lost)
        device_require(
            device,
            DRIVER(device->vk.vkEndCommandBuffer(batch->recorded[batch->recorded_count - 1])),
            "vkEndCommandBuffer");
}

VkCommandBuffer batch_part(struct batches *batches, enum part part)
{
    device_check_caller(batches->device);
    if (!batches->begun[part])
        batches->begun[part] =
            begin(batches->device, batches->current->pool->buffers[batches->next_buffer + part]);
    return batches->begun[part];
}

VkCommandBuffer batch_commands(struct batches *batches, enum part part)
{
    VkCommandBuffer commands = batch_part(batches, part);
    barriers_record(&batches->barriers[part], batches->device, commands);
    batches->cost += COMMAND_COST;
    return commands;
}

void batch_end_pass(struct batches *batches)
{
    batches->listener->ending(batches->listener, END_OF_PASS);
}

static void record_opening(struct batches *batches)
{
    struct batch *batch = batches->current;
    if (!batch->recorded_count)
        batch->recorded[batch->recorded_count++] = begin(batches->device, batch->pool->first);
    barriers_record(&batches->opening, batches->device, batch->recorded[batch->recorded_count - 1]);
}

struct barriers *batch_opening(struct batches *batches)
{
    device_check_caller(batches->device);
    if (batches->opening.image_count == MAX_BARRIERS)
        record_opening(batches);
    return &batches->opening;
}

static void close_part(struct batches *batches, enum part part)
{
    struct batch *batch = batches->current;
    end_last(batches->device, batch);
    batch->recorded[batch->recorded_count++] = batch_commands(batches, part);
    batches->begun[part] = VK_NULL_HANDLE;
}

static void close_segment(struct batches *batches, enum ending ending)
{
    device_check_caller(batches->device);
    batches->listener->ending(batches->listener, ending);
    if (batches->opening.after)
        record_opening(batches);
    for (enum part part = 0; part < PART_COUNT; part++)
        if (batches->begun[part] || batches->barriers[part].after)
            close_part(batches, part);
    batches->segment++;
    batches->next_buffer += PART_COUNT;
}

bool batch_next_segment(struct batches *batches)
{
    if (batches->next_buffer + PART_COUNT == batches->current->pool->count &&
        add_segment_buffers(batches->device, batches->current->pool) != VK_SUCCESS)
        return false;
    close_segment(batches, END_OF_SEGMENT);
    return true;
}

void batch_discard(struct batches *batches, struct garbage *garbage, uint64_t bytes)
{
    garbage->next = batches->current->garbage;
    batches->current->garbage = garbage;
    batches->cost += bytes + COMMAND_COST;
}

/* ---- Submitting ---- */

void garbage_destroy(struct allocator *allocator, struct garbage *list)
{
    while (list) {
        struct garbage *garbage = list;
        list = garbage->next;
        garbage->destroy(allocator, garbage);
    }
}

static void collect_garbage(struct batches *batches, struct batch *batch)
{
    garbage_destroy(batches->transient->allocator, batch->garbage);
    batch->garbage = NULL;
    transient_recycle(batches->transient, &batch->chunks);
}

/* The pool that was used last has memory enough, and is in the caches. */
static void pass_pool_on(struct batches *batches, struct batch *retired)
{
    bool untouched = !batches->next_buffer;
    for (enum part part = 0; part < PART_COUNT; part++)
        untouched &= !batches->begun[part];
    struct command_pool *pool = retired->pool;
    if (untouched) {
        retired->pool = batches->current->pool;
        batches->current->pool = pool;
    }
}

static void retire_oldest(struct batches *batches)
{
    struct gpu_device *device = batches->device;
    struct batch *batch = batch_numbered(batches, batches->retired++);
    if (batch->fenced && VK_REQUIRE(device, vkWaitForFences, 1, &batch->fence, VK_TRUE, UINT64_MAX))
        VK_REQUIRE(device, vkResetFences, 1, &batch->fence);
    /* Fences say nothing on a lost device, and what it was given may still be running. */
    if (device->lost)
        queue_wait_idle(device);

    VK_REQUIRE(device, vkResetCommandPool, batch->pool->handle, 0);
    pass_pool_on(batches, batch);
    collect_garbage(batches, batch);
    batch->recorded_count = 0;
    batch->fenced = false;
}

/* Waits until no more than `left` batches are unfinished. */
static void submit(struct batches *batches, VkSemaphore done, uint32_t left)
{
    struct batch *batch = batches->current;
    close_segment(batches, END_OF_BATCH);
    end_last(batches->device, batch);
    VkSubmitInfo info = { .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                          .commandBufferCount = batch->recorded_count,
                          .pCommandBuffers = batch->recorded,
                          .signalSemaphoreCount = done != VK_NULL_HANDLE,
                          .pSignalSemaphores = &done };
    batch->fenced = queue_submit(batches->device, &info, batch->fence);
    batch->chunks = transient_end_batch(batches->transient);

    batches->current = batch_numbered(batches, ++batches->number);
    batches->next_buffer = 0;
    batches->cost = 0;
    while (batches->number - batches->retired > left)
        retire_oldest(batches);
}

NOINLINE void batch_submit(struct batches *batches, VkSemaphore done)
{
    submit(batches, done, BATCH_COUNT - 1);
    if (transient_reserve(batches->transient) != VK_SUCCESS)
        batch_finish(batches);
}

NOINLINE void batch_finish(struct batches *batches)
{
    submit(batches, VK_NULL_HANDLE, 0);
}

static bool is_finished(struct gpu_device *device, const struct batch *batch)
{
    return batch->fenced && VK_ASK(device, vkGetFenceStatus, batch->fence) == VK_SUCCESS;
}

void batch_collect(struct batches *batches)
{
    while (batches->retired != batches->number &&
           is_finished(batches->device, batch_numbered(batches, batches->retired)))
        retire_oldest(batches);
}

void batch_make_room(struct batches *batches)
{
    struct transient *transient = batches->transient;
    if (UNLIKELY(batches->cost + transient->taken_bytes > BATCH_BUDGET))
        batch_submit(batches, VK_NULL_HANDLE);
    else if (UNLIKELY(transient->spare_count < RESERVED_CHUNKS) &&
             transient_reserve(transient) != VK_SUCCESS)
        batch_finish(batches); /* which brings every chunk back */
}

/* ---- Lifetime ---- */

static VkResult batch_init(struct gpu_device *device, struct batch *batch)
{
    VkCommandPoolCreateInfo pool = { .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                     .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                     .queueFamilyIndex = device->adapter->queue_family };
    VkFenceCreateInfo fence = { .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO };
    VK_TRY(VK_CREATE(device, vkCreateCommandPool, &pool, &batch->pool->handle));
    VK_TRY(VK_CREATE(device, vkCreateFence, &fence, &batch->fence));
    VK_TRY(allocate(device, batch->pool->handle, 1, &batch->pool->first));
    return add_segment_buffers(device, batch->pool);
}

VkResult batches_init(struct batches *batches, struct transient *transient,
                      struct batch_listener *listener)
{
    batches->transient = transient;
    batches->device = transient->allocator->device;
    batches->listener = listener;
    batches->current = batches->ring;
    batches->segment = 1;
    for (size_t i = 0; i < BATCH_COUNT; i++) {
        batches->ring[i].pool = &batches->pools[i];
        VK_TRY(batch_init(batches->device, &batches->ring[i]));
    }
    return VK_SUCCESS;
}

void batches_destroy(struct batches *batches)
{
    queue_wait_idle(batches->device);
    batches->current->chunks = transient_end_batch(batches->transient);
    for (size_t i = 0; i < BATCH_COUNT; i++)
        VK_DESTROY(batches->device, vkDestroyCommandPool, batches->pools[i].handle);
    for (size_t i = 0; i < BATCH_COUNT; i++) {
        collect_garbage(batches, &batches->ring[i]);
        VK_DESTROY(batches->device, vkDestroyFence, batches->ring[i].fence);
    }
}
