/* The entry points of gpu_draw.h that concern the targets, and put pixels in them. */
#include "drawing.h"

/* Forced multisampling can pair targets whose sample counts differ. The one that the game is not
 * going to sample gives way to a stand-in. */
static void match_samples(struct gpu *gpu, struct gpu_region *color, struct gpu_region *depth)
{
    bool keep_depth = depth->image->desc.usage & GPU_USAGE_SAMPLED;
    struct gpu_region *replaced = keep_depth ? color : depth;
    struct gpu_image *image = replaced->image;
    uint32_t samples = (keep_depth ? depth : color)->image->desc.samples;
    if (image->stand_in && image->stand_in->desc.samples != samples) {
        gpu_image_destroy(gpu, image->stand_in);
        image->stand_in = NULL;
    }
    image_companion(gpu, image, samples, image->desc.scale, &image->stand_in);
    if (image->stand_in)
        replaced->image = image->stand_in;
    else
        *depth = (struct gpu_region){ 0 };
}

void gpu_set_targets(struct gpu *gpu, const struct gpu_region *color_target,
                     const struct gpu_region *depth_target, struct gpu_output *output)
{
    struct gpu_region color = *color_target;
    struct gpu_region depth = depth_target ? *depth_target : (struct gpu_region){ 0 };
    if (depth.image && depth.image->desc.samples != color.image->desc.samples)
        match_samples(gpu, &color, &depth);
    describe_targets(&color, &depth, output);
    pass_set_targets(&drawing_of(gpu)->pass, &color, &depth);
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
