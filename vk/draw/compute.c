/* The entry points of gpu_compute.h. */
#include "drawing.h"

struct gpu_storage gpu_take_storage(struct gpu *gpu, uint64_t size)
{
    return storage_take(&gpu->transient, size);
}

bool gpu_kernel_is_ready(struct gpu *gpu, const struct packed_words *kernel, bool wait)
{
    return kernel_is_ready(&drawing_of(gpu)->kernels, kernel, wait);
}

bool gpu_compute(struct gpu *gpu, const struct gpu_job *job, uint32_t first)
{
    return kernel_run(&drawing_of(gpu)->kernels, job, first);
}
