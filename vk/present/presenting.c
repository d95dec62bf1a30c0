/* Making a whole gpu, and the entry points that need all of one. */
#include "presenting.h"

#include "core/copy.h"

VkResult gpu_create(const struct gpu_adapter *adapter, struct gpu **out)
{
    struct presenting *presenting = calloc(1, sizeof *presenting);
    *out = NULL;
    if (!presenting)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    struct gpu *gpu = &presenting->drawing.gpu;
    presenting->references = 1;
    presenting->composer =
        (struct composer){ .gpu = gpu,
                           .passes = { .quads = &presenting->drawing.quads, .scratch.gpu = gpu } };
    VkResult result = device_open(&gpu->device, adapter);
    if (result == VK_SUCCESS)
        result = drawing_init(&presenting->drawing);
    if (result != VK_SUCCESS) {
        presenting_release(presenting);
        return result;
    }
    *out = gpu;
    return VK_SUCCESS;
}

void presenting_release(struct presenting *presenting)
{
    if (--presenting->references)
        return;
    struct gpu_device *device = &presenting->drawing.gpu.device;
    if (device->handle) {
        composer_destroy(&presenting->composer);
        drawing_destroy(&presenting->drawing);
        device_close(device);
    }
    free(presenting);
}

void gpu_reclaim(struct gpu *gpu)
{
    scratch_trim(&presenting_of(gpu)->composer.passes.scratch, 0);
    context_reclaim(gpu);
}

struct gpu_statistics gpu_statistics(const struct gpu *gpu)
{
    const struct drawing *drawing = drawing_of(gpu);
    return (struct gpu_statistics){
        .draws = drawing->recorder.draws,
        .merged_draws = drawing->recorder.recording.recorded_draws,
        .memory = gpu->allocator.allocated,
        .pipelines = drawing->compiler.finished,
        .compiling = compiler_backlog(&drawing->compiler),
    };
}

VkResult gpu_run_passes(struct gpu *gpu, const struct gpu_layer *layer,
                        const struct gpu_region *target)
{
    struct gpu_image *image = layer->image;
    struct gpu_layer sampled = *layer;
    batch_make_room(&gpu->batches);
    if (image->desc.samples > 1) {
        VK_TRY(image_companion(gpu, image, 1, image->desc.scale, &image->resolved));
        sampled.image = image->resolved;
        struct gpu_region area = layer_region(layer), resolved = layer_region(&sampled);
        copy_region(gpu, &resolved, &area);
    }
    return passes_run(&presenting_of(gpu)->composer.passes, &sampled, target->image,
                      region_rect(target), false);
}

void gpu_expect_pass(struct gpu *gpu, enum gpu_pass_kind kind)
{
    passes_expect(&presenting_of(gpu)->composer.passes, kind);
}
