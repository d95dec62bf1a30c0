/* The entry points of gpu_draw.h that concern the targets, and put pixels in them. */
#include "drawing.h"

void gpu_set_targets(struct gpu *gpu, const struct gpu_region *color,
                     const struct gpu_region *depth, struct gpu_output *output)
{
    const struct gpu_region none = { 0 };
    describe_targets(color, depth ? depth : &none, output);
    pass_set_targets(&drawing_of(gpu)->pass, color, depth ? depth : &none);
}

bool gpu_clear(struct gpu *gpu, const struct gpu_clear *clear, const VkRect2D *area)
{
    return pass_clear(&drawing_of(gpu)->pass, clear, area);
}

uint32_t gpu_batch_number(const struct gpu *gpu)
{
    return gpu->batches.number;
}

uint32_t gpu_prepare_draw(struct gpu *gpu)
{
    batch_make_room(&gpu->batches);
    return gpu->batches.number;
}

bool gpu_draw(struct gpu *gpu, struct gpu_primitives primitives)
{
    return recorder_draw(&drawing_of(gpu)->recorder, primitives);
}

void *gpu_lengthen_draw(struct gpu *gpu, uint32_t count)
{
    struct recorder *recorder = &drawing_of(gpu)->recorder;
    void *to = recorder_can_lengthen(recorder)
                   ? lane_take(&gpu->transient.lanes[GPU_LANE_VERTICES], count)
                   : NULL;
    if (to)
        recorder_lengthen(recorder, count);
    return to;
}
