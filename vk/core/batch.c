#include "device.h"

/* No GPU that works holds a present back for this long. */
enum { STALLED_MS = 2000 };

static struct batch *batch_numbered(struct gpu *gpu, uint32_t number)
{
    return &gpu->batches.ring[number % BATCH_COUNT];
}

/* ---- Recording ---- */

void commands_begin(struct gpu *gpu, VkCommandBuffer commands)
{
    VkCommandBufferBeginInfo info = { VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                      .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT };
    if (!gpu_is_lost(gpu))
        gpu_require(gpu, gpu->vk.vkBeginCommandBuffer(commands, &info), "vkBeginCommandBuffer");
}

void commands_end(struct gpu *gpu, VkCommandBuffer commands)
{
    if (!gpu_is_lost(gpu))
        gpu_require(gpu, gpu->vk.vkEndCommandBuffer(commands), "vkEndCommandBuffer");
}

void barrier_before_transfer(const struct gpu *gpu, VkCommandBuffer commands)
{
    VkMemoryBarrier barrier = { VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                                VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT };
    VK_RECORD(gpu, vkCmdPipelineBarrier, commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
              VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1, &barrier, 0, NULL, 0, NULL);
}

static VkResult allocate_commands(struct gpu *gpu, const struct batch *batch, uint32_t count,
                                  VkCommandBuffer *out)
{
    VkCommandBufferAllocateInfo info = { VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                         batch->pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, count };
    return VK_CALL(gpu, vkAllocateCommandBuffers, &info, out);
}

static bool add_segment_buffers(struct gpu *gpu, struct batch *batch)
{
    if (batch->buffer_count == MAX_COMMAND_BUFFERS ||
        allocate_commands(gpu, batch, SEGMENT_BUFFERS, &batch->buffers[batch->buffer_count]) !=
            VK_SUCCESS)
        return false;
    batch->buffer_count += SEGMENT_BUFFERS;
    return true;
}

static void close_segment(struct gpu *gpu)
{
    struct batches *batches = &gpu->batches;
    pass_end_wave(gpu);
    recorder_forget_bindings(gpu);
    for (size_t i = 0; i < SEGMENT_BUFFERS; i++) {
        if (!batches->begun[i])
            continue;
        commands_end(gpu, batches->begun[i]);
        batches->current->recorded[batches->current->recorded_count++] = batches->begun[i];
        batches->begun[i] = VK_NULL_HANDLE;
    }
    gpu->pass.side_count = 0;
    batches->segment++;
    batches->next_buffer += SEGMENT_BUFFERS;
}

bool batch_next_segment(struct gpu *gpu)
{
    struct batches *batches = &gpu->batches;
    if (batches->next_buffer + SEGMENT_BUFFERS == batches->current->buffer_count &&
        !add_segment_buffers(gpu, batches->current))
        return false;
    close_segment(gpu);
    return true;
}

VkCommandBuffer batch_commands(struct gpu *gpu, uint32_t which)
{
    struct batches *batches = &gpu->batches;
    if (!batches->begun[which]) {
        batches->begun[which] = batches->current->buffers[batches->next_buffer + which];
        commands_begin(gpu, batches->begun[which]);
    }
    return batches->begun[which];
}

VkCommandBuffer batch_transfer(struct gpu *gpu)
{
    struct batches *batches = &gpu->batches;
    pass_end_wave(gpu);
    batches->cost += COMMAND_COST;
    batches->transfer_segment = batches->segment;
    batches->commands = batch_commands(gpu, SEGMENT_MAIN);
    barrier_before_transfer(gpu, batches->commands);
    return batches->commands;
}

VkCommandBuffer batch_upload(struct gpu *gpu, struct usage *usage, uint32_t mask)
{
    batch_make_room(gpu);
    if (usage->segment == gpu->batches.segment && !batch_next_segment(gpu))
        batch_submit(gpu);
    return batch_upload_new(gpu, usage, mask);
}

VkCommandBuffer batch_upload_new(struct gpu *gpu, struct usage *usage, uint32_t mask)
{
    struct batches *batches = &gpu->batches;
    bool first = !batches->begun[SEGMENT_UPLOADS];
    VkCommandBuffer uploads = batch_commands(gpu, SEGMENT_UPLOADS);
    if (first || (usage->upload_run == batches->upload_run && usage->upload_mask & mask)) {
        barrier_before_transfer(gpu, uploads);
        batches->upload_run++;
    }
    usage->upload_mask = mask | (usage->upload_run == batches->upload_run ? usage->upload_mask : 0);
    usage->upload_run = batches->upload_run;
    batches->cost += COMMAND_COST;
    return uploads;
}

void batch_discard(struct gpu *gpu, struct garbage *garbage, uint64_t bytes)
{
    garbage->next = gpu->batches.current->garbage;
    gpu->batches.current->garbage = garbage;
    gpu->batches.cost += bytes + COMMAND_COST;
}

/* ---- Submitting ---- */

static bool queue_submit(struct gpu *gpu, const VkSubmitInfo *submits, uint32_t count,
                         VkFence fence)
{
    return !gpu_is_lost(gpu) &&
           gpu_require(gpu, gpu->vk.vkQueueSubmit(gpu->queue, count, submits, fence),
                       "vkQueueSubmit");
}

static void submit_and_present(struct gpu *gpu, struct batch *batch)
{
    static const VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo submits[2] = {
        { VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = batch->recorded_count,
          .pCommandBuffers = batch->recorded },
        { VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &batch->acquired, &transfer, 1,
          &batch->present_commands, 1, NULL },
    };
    struct swapchain *swapchain = gpu_is_lost(gpu) ? NULL : batch->blit.swapchain;
    uint32_t first = 0;

    /* One submission is cheaper, but the GPU must not stand idle while we wait for the display. */
    bool acquired = swapchain && swapchain_acquire(gpu, swapchain, batch->acquired, false);
    if (swapchain && !acquired) {
        first = 1;
        acquired = queue_submit(gpu, submits, 1, VK_NULL_HANDLE) &&
                   swapchain_acquire(gpu, swapchain, batch->acquired, true);
    }
    if (acquired)
        submits[1].pSignalSemaphores = swapchain_record(gpu, &batch->blit, batch->present_commands);
    batch->fenced = queue_submit(gpu, submits + first, 1 + acquired - first, batch->fence);
    if (acquired && batch->fenced)
        swapchain_present(gpu, swapchain);
}

static bool submitter_step(void *argument)
{
    struct gpu *gpu = argument;
    struct batches *batches = &gpu->batches;
    if (batches->submitted == batches->queued)
        return false;
    struct batch *batch = batch_numbered(gpu, batches->submitted);
    workers_unlock(&batches->submitter);
    submit_and_present(gpu, batch);
    workers_lock(&batches->submitter);
    batches->submitted++;
    return true;
}

/* Vulkan lets a driver send the window a message from within a present, and this thread may be the
 * one that must answer. Answering runs the game's window procedure in the midst of our work, so it
 * is a last resort, and needed once only. */
static void answer_stalled_driver(struct batches *batches)
{
    MSG message;
    if (!HIWORD(GetQueueStatus(QS_SENDMESSAGE)))
        return;
    WARN("the driver waits for the window; presenting on the game's thread from now on");
    batches->presents_here = true;
    workers_unlock(&batches->submitter);
    PeekMessageW(&message, NULL, 0, 0, PM_NOREMOVE | PM_QS_SENDMESSAGE);
    workers_lock(&batches->submitter);
}

/* Waits until no more than `left` batches are with the worker. */
static void await_submitter(struct gpu *gpu, uint32_t left)
{
    struct batches *batches = &gpu->batches;
    workers_lock(&batches->submitter);
    for (DWORD start = GetTickCount(); batches->queued - batches->submitted > left;) {
        if (!workers_wait(&batches->submitter)) {
            gpu_require(gpu, VK_ERROR_DEVICE_LOST, "the submitting thread");
            batches->submitted = batches->queued;
        } else if (GetTickCount() - start > STALLED_MS && !gpu->adapter->features.software) {
            answer_stalled_driver(batches);
        }
    }
    workers_unlock(&batches->submitter);
}

void batch_drain(struct gpu *gpu)
{
    await_submitter(gpu, 0);
}

static void collect_garbage(struct gpu *gpu, struct batch *batch)
{
    while (batch->garbage) {
        struct garbage *garbage = batch->garbage;
        batch->garbage = garbage->next;
        garbage->destroy(gpu, garbage);
    }
    transient_recycle(gpu, &batch->chunks);
}

static void retire_oldest(struct gpu *gpu)
{
    struct batch *batch = batch_numbered(gpu, gpu->batches.retired++);
    await_submitter(gpu, gpu->batches.number - gpu->batches.retired);
    if (batch->fenced &&
        gpu_require(gpu,
                    gpu->vk.vkWaitForFences(gpu->device, 1, &batch->fence, VK_TRUE, UINT64_MAX),
                    "vkWaitForFences"))
        gpu_require(gpu, gpu->vk.vkResetFences(gpu->device, 1, &batch->fence), "vkResetFences");
    /* Fences say nothing on a lost device, and what it was given may still be running. */
    if (gpu_is_lost(gpu)) {
        batch_drain(gpu);
        gpu->vk.vkDeviceWaitIdle(gpu->device);
    }

    gpu_require(gpu, gpu->vk.vkResetCommandPool(gpu->device, batch->pool, 0), "vkResetCommandPool");
    collect_garbage(gpu, batch);
    batch->recorded_count = 0;
    batch->fenced = false;
    batch->blit.swapchain = NULL;
}

/* Moves on to the next batch, and waits until no more than `left` are unfinished. */
static void open_next(struct gpu *gpu, uint32_t left)
{
    struct batches *batches = &gpu->batches;
    transient_close_lanes(gpu);
    recorder_forget_transients(gpu);
    batches->current = batch_numbered(gpu, ++batches->number);
    batches->next_buffer = 0;
    batches->cost = 0;
    while (batches->number - batches->retired > left)
        retire_oldest(gpu);
}

static void submit_on_worker(struct gpu *gpu)
{
    struct batches *batches = &gpu->batches;
    workers_lock(&batches->submitter);
    batches->queued++;
    workers_unlock(&batches->submitter);
    WakeConditionVariable(&batches->submitter.work_added);
}

static void submit_here(struct gpu *gpu)
{
    struct batches *batches = &gpu->batches;
    batch_drain(gpu);
    submit_and_present(gpu, batches->current);
    workers_lock(&batches->submitter);
    batches->submitted = ++batches->queued;
    workers_unlock(&batches->submitter);
}

NOINLINE void batch_submit(struct gpu *gpu)
{
    close_segment(gpu);
    if (gpu->batches.presents_here && gpu->batches.current->blit.swapchain)
        submit_here(gpu);
    else
        submit_on_worker(gpu);
    open_next(gpu, BATCH_COUNT - 1);
    if (transient_reserve(gpu) != VK_SUCCESS)
        batch_finish(gpu);
}

/* The caller waits anyway, so it submits by itself and saves two switches of thread. */
NOINLINE void batch_finish(struct gpu *gpu)
{
    close_segment(gpu);
    submit_here(gpu);
    open_next(gpu, 0);
}

void batch_make_room(struct gpu *gpu)
{
    if (UNLIKELY(gpu->batches.cost > BATCH_BUDGET))
        batch_submit(gpu);
    else if (UNLIKELY(gpu->transient.spare_count < RESERVED_CHUNKS) &&
             transient_reserve(gpu) != VK_SUCCESS)
        batch_finish(gpu); /* which brings every chunk back */
}

/* ---- Lifetime ---- */

static VkResult batch_init(struct gpu *gpu, struct batch *batch)
{
    VkCommandPoolCreateInfo pool = { VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                     VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                     gpu->adapter->queue_family };
    VkFenceCreateInfo fence = { .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO };
    VkSemaphoreCreateInfo semaphore = { .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO };
    VK_TRY(VK_CREATE(gpu, vkCreateCommandPool, &pool, &batch->pool));
    VK_TRY(VK_CREATE(gpu, vkCreateFence, &fence, &batch->fence));
    VK_TRY(VK_CREATE(gpu, vkCreateSemaphore, &semaphore, &batch->acquired));
    VK_TRY(allocate_commands(gpu, batch, 1, &batch->present_commands));
    return add_segment_buffers(gpu, batch) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VkResult batches_init(struct gpu *gpu)
{
    struct batches *batches = &gpu->batches;
    batches->current = batches->ring;
    batches->segment = 1; /* a zeroed usage names none */
    for (size_t i = 0; i < BATCH_COUNT; i++)
        VK_TRY(batch_init(gpu, &batches->ring[i]));
    return workers_start(&batches->submitter, 1, THREAD_PRIORITY_NORMAL, submitter_step, gpu)
               ? VK_SUCCESS
               : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void batches_destroy(struct gpu *gpu)
{
    batch_drain(gpu);
    workers_stop(&gpu->batches.submitter);
    gpu->vk.vkDeviceWaitIdle(gpu->device);
    for (size_t i = 0; i < BATCH_COUNT; i++)
        VK_DESTROY(gpu, vkDestroyCommandPool, gpu->batches.ring[i].pool);
    for (size_t i = 0; i < BATCH_COUNT; i++) {
        struct batch *batch = &gpu->batches.ring[i];
        collect_garbage(gpu, batch);
        VK_DESTROY(gpu, vkDestroyFence, batch->fence);
        VK_DESTROY(gpu, vkDestroySemaphore, batch->acquired);
    }
}
