#include "kernels.h"

#include "core/buffer.h"
#include "pipeline.h"

/* As kernel.glsl reads it. */
struct group_list {
    VkDispatchIndirectCommand count;
    uint32_t unused;
    struct group {
        uint32_t job, number, output, unused;
    } groups[MAX_DISPATCHED_GROUPS];
};

/* What follows storage in its chunk: a list, and tables without code, each with its alignment. */
enum { HEADROOM = sizeof(struct group_list) + 2 * PALETTE_VECTORS * sizeof(struct vec4) + 256 };

struct gpu_storage storage_take(struct transient *transient, uint64_t size)
{
    if (size > GPU_MAX_STORAGE ||
        !transient_keep_room(transient, STORAGE_ALIGNMENT + (uint32_t)size + HEADROOM))
        return (struct gpu_storage){ 0 };
    struct gpu_slice slice;
    void *data = transient_take(transient, (uint32_t)size, STORAGE_ALIGNMENT, &slice);
    return (struct gpu_storage){ data, slice.offset / sizeof(struct vec4),
                                 transient->lanes[LANE_OTHER].chunk->uniforms.sets[SET_TABLES] };
}

/* ---- Compiling ---- */

static VkResult create_layout(struct kernels *kernels)
{
    VkDescriptorSetLayout storage = kernels->gpu->allocator.storage_layout;
    VkPushConstantRange list = { .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
                                 .size = sizeof(uint32_t) };
    VkPipelineLayoutCreateInfo info = { .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        .setLayoutCount = 2,
                                        .pSetLayouts =
                                            (VkDescriptorSetLayout[]){ storage, storage },
                                        .pushConstantRangeCount = 1,
                                        .pPushConstantRanges = &list };
    return VK_CREATE(&kernels->gpu->device, vkCreatePipelineLayout, &info, &kernels->layout);
}

static void compile(struct job *job)
{
    struct kernel *kernel = CONTAINER_OF(job, struct kernel, job);
    const struct kernels *kernels = kernel->kernels;
    kernel->pipeline = compute_pipeline_create(&kernels->gpu->device, kernel->code, kernel->layout,
                                               kernels->compiler->cache);
}

static struct kernel *find(const struct kernels *kernels, const struct packed_words *code)
{
    struct kernel *kernel = kernels->first;
    while (kernel && kernel->code != code)
        kernel = kernel->next;
    return kernel;
}

static struct kernel *add(struct kernels *kernels, const struct packed_words *code,
                          VkPipelineLayout layout, bool wait)
{
    struct kernel *kernel = malloc(sizeof *kernel);
    if (!kernel)
        return NULL;
    *kernel = (struct kernel){ kernels->first, code, kernels, layout, .job.run = compile };
    if (wait)
        compile(&kernel->job);
    else
        workers_add(kernels->compiler->workers, &kernel->job, JOB_SOON);
    return kernels->first = kernel;
}

struct kernel *kernel_request(struct kernels *kernels, const struct packed_words *code,
                              VkPipelineLayout layout, bool wait)
{
    struct kernel *kernel = find(kernels, code);
    if (UNLIKELY(!kernel))
        kernel = add(kernels, code, layout, wait);
    if (UNLIKELY(!kernel))
        return NULL;
    uint32_t batch = kernels->gpu->batches.number;
    if (job_is_pending(&kernel->job))
        kernel->first_batch = batch + 1;
    return batch >= kernel->first_batch && kernel->pipeline ? kernel : NULL;
}

bool kernel_is_ready(struct kernels *kernels, const struct packed_words *code, bool wait)
{
    return (kernels->layout || create_layout(kernels) == VK_SUCCESS) &&
           kernel_request(kernels, code, kernels->layout, wait);
}

void kernels_destroy(struct kernels *kernels)
{
    while (kernels->first) {
        struct kernel *kernel = kernels->first;
        kernels->first = kernel->next;
        VK_DESTROY(&kernels->gpu->device, vkDestroyPipeline, kernel->pipeline);
        free(kernel);
    }
    VK_DESTROY(&kernels->gpu->device, vkDestroyPipelineLayout, kernels->layout);
}

/* ---- Running ---- */

void kernel_bind(const struct kernel *kernel, VkCommandBuffer commands)
{
    struct kernels *kernels = kernel->kernels;
    struct gpu *gpu = kernels->gpu;
    if (kernels->bound != kernel || kernels->bound_segment != gpu->batches.segment)
        VK_RECORD(&gpu->device, vkCmdBindPipeline, commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                  kernel->pipeline);
    kernels->bound = kernel;
    kernels->bound_segment = gpu->batches.segment;
}

static bool dispatch(struct kernel *kernel, struct memory *storage, struct memory *output)
{
    struct kernels *kernels = kernel->kernels;
    struct gpu *gpu = kernels->gpu;
    VkDescriptorSet sets[] = { [SET_JOBS] = memory_storage_set(&gpu->allocator, storage),
                               [SET_RESULTS] = memory_storage_set(&gpu->allocator, output) };
    if (!sets[SET_JOBS] || !sets[SET_RESULTS])
        return false;
    struct gpu_slice list;
    kernel->list =
        transient_take(&gpu->transient, sizeof *kernel->list, sizeof(struct group), &list);
    kernel->groups = 0;
    kernel->segment = gpu->batches.segment;
    kernel->storage = storage;
    kernel->output = output;

    /* The results share their buffer with others, whose use nothing tracks. */
    enum use neighbors = output == storage ? USE_TRANSIENT : USE_GEOMETRY;
    struct barriers *barriers = &gpu->batches.barriers[PART_UPLOADS];
    barriers_add(barriers, VK_NULL_HANDLE, 0, neighbors, USE_COMPUTED);
    if (output != storage)
        barriers_add(barriers, VK_NULL_HANDLE, 0, USE_COPY_TARGET, USE_COMPUTED);
    VkCommandBuffer commands = batch_commands(&gpu->batches, PART_UPLOADS);
    uint32_t first_group =
        (list.offset + offsetof(struct group_list, groups)) / sizeof(struct group);
    kernel_bind(kernel, commands);
    VK_RECORD(&gpu->device, vkCmdBindDescriptorSets, commands, VK_PIPELINE_BIND_POINT_COMPUTE,
              kernels->layout, 0, ARRAY_SIZE(sets), sets, 0, NULL);
    VK_RECORD(&gpu->device, vkCmdPushConstants, commands, kernels->layout,
              VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof first_group, &first_group);
    VK_RECORD(&gpu->device, vkCmdDispatchIndirect, commands, list.buffer, list.offset);
    barriers_add(barriers, VK_NULL_HANDLE, 0, USE_COMPUTED, neighbors);
    return true;
}

bool kernel_run(struct kernels *kernels, const struct gpu_job *job, uint32_t first)
{
    struct gpu *gpu = kernels->gpu;
    struct kernel *kernel = find(kernels, job->kernel);
    struct memory *storage = &gpu->transient.lanes[LANE_OTHER].chunk->memory;
    struct memory *output = job->output ? &job->output->allocation.block->memory : storage;
    bool joins = kernel->segment == gpu->batches.segment && kernel->storage == storage &&
                 kernel->output == output && kernel->groups + job->groups <= MAX_DISPATCHED_GROUPS;
    if (!joins && !dispatch(kernel, storage, output))
        return false;

    uint32_t word = (job->output ? job->output->slice.offset : 0) / sizeof(uint32_t);
    for (uint32_t number = 0; number < job->groups; number++)
        kernel->list->groups[kernel->groups++] = (struct group){ first, number, word, 0 };
    kernel->list->count = (VkDispatchIndirectCommand){ .x = kernel->groups, .y = 1, .z = 1 };
    return true;
}
