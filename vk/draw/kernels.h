/* The kernels of gpu_compute.h. A dispatch is recorded with an empty list of workgroups, which the
 * GPU reads only after the batch is submitted. So the jobs that follow add themselves to it. */
#pragma once
#include "compiler.h"
#include "core/context.h"
#include "gpu_compute.h"

struct kernel {
    struct kernel *next;
    const struct packed_words *code;
    struct kernels *kernels;
    VkPipelineLayout layout;
    struct job job; /* makes the pipeline */
    VkPipeline pipeline;
    uint32_t first_batch; /* in which it may be ready */

    /* Its last dispatch. */
    struct group_list *list;
    uint32_t groups, segment;
    const struct memory *storage, *output;
};

struct kernels {
    struct gpu *gpu;
    struct compiler *compiler;
    VkPipelineLayout layout; /* of those that take jobs */
    struct kernel *first;
    const struct kernel *bound; /* in the uploads ... */
    uint32_t bound_segment;     /* ... of this segment */
};

/* After the compiler's workers have stopped. */
void kernels_destroy(struct kernels *kernels);

/* For a kernel with a layout of its own, which must last until kernels_destroy. Starts compiling it
 * if need be, and is NULL until gpu_kernel_is_ready would be true. */
struct kernel *kernel_request(struct kernels *kernels, const struct packed_words *code,
                              VkPipelineLayout layout, bool wait);
/* `commands` are the open segment's uploads. */
void kernel_bind(const struct kernel *kernel, VkCommandBuffer commands);

/* As gpu_take_storage, gpu_kernel_is_ready and gpu_compute. */
struct gpu_storage storage_take(struct transient *transient, uint64_t size);
bool kernel_is_ready(struct kernels *kernels, const struct packed_words *code, bool wait);
bool kernel_run(struct kernels *kernels, const struct gpu_job *job, uint32_t first);
