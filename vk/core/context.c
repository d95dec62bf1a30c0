#include "context.h"

VkResult context_init(struct gpu *gpu, struct batch_listener *listener)
{
    allocator_init(&gpu->allocator, &gpu->device);
    gpu->transient.allocator = &gpu->allocator;
    gpu->transient.layouts = &gpu->uniform_layouts;
    VK_TRY(batches_init(&gpu->batches, &gpu->transient, listener));
    VK_TRY(uniform_layouts_init(&gpu->device, &gpu->uniform_layouts));
    gpu->allocator.storage_layout = gpu->uniform_layouts.storage;
    return transient_reserve(&gpu->transient);
}

static void trim(struct gpu *gpu, uint32_t spare_chunks)
{
    transient_trim(&gpu->transient, spare_chunks);
    memory_destroy(&gpu->allocator, &gpu->download);
    pools_trim(&gpu->allocator);
}

void context_destroy(struct gpu *gpu)
{
    batches_destroy(&gpu->batches);
    trim(gpu, 0);
    uniform_layouts_destroy(&gpu->device, &gpu->uniform_layouts);
}

void context_reclaim(struct gpu *gpu)
{
    batch_finish(&gpu->batches);
    trim(gpu, 2 * RESERVED_CHUNKS);
}

bool gpu_is_lost(const struct gpu *gpu)
{
    return gpu->device.lost;
}

void gpu_collect(struct gpu *gpu)
{
    batch_collect(&gpu->batches);
}
