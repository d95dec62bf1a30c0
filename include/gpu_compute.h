/* Storage that shaders index freely, and kernels that work on it ahead of the draws. Ownership and
 * threads are as in gpu.h.
 *
 * The jobs of a kernel share a dispatch, so that one costs no Vulkan call as a rule. */
#pragma once
#include "gpu_draw.h"

enum { GPU_MAX_STORAGE = 32 << 20 };

/* Transient memory: write only, and gone with the batch. */
struct gpu_storage {
    void *data;             /* NULL: it was more than GPU_MAX_STORAGE, or memory ran out */
    uint32_t first;         /* the vector at which shaders find it */
    VkDescriptorSet tables; /* through which they do; tables that are written next have it too */
};

/* At most once after each gpu_prepare_draw. It is aligned to STORAGE_ALIGNMENT. */
struct gpu_storage gpu_take_storage(struct gpu *gpu, uint64_t size);

/* Starts compiling a kernel if need be. One that was not ready stays so until the next batch, so
 * that the passes of a frame agree. */
bool gpu_kernel_is_ready(struct gpu *gpu, const struct packed_words *kernel, bool wait);

struct gpu_job {
    const struct packed_words *kernel; /* which is ready */
    uint32_t groups;                   /* at most MAX_DISPATCHED_GROUPS */
    struct gpu_buffer *output;         /* new, and for vertices; NULL: it writes to its storage */
};

/* Runs a job, which the storage that was taken last describes, ahead of every later draw. False
 * when memory runs out. */
bool gpu_compute(struct gpu *gpu, const struct gpu_job *job, uint32_t first);
