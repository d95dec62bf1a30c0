#include "core/device.h"
#include "core/image.h"
#include "framebuffer.h"

static void describe_targets(const struct gpu_region *color, const struct gpu_region *depth,
                             struct gpu_output *output)
{
    output->color_format = color->image->desc.format;
    output->depth_format = depth->image ? depth->image->desc.format : VK_FORMAT_UNDEFINED;
    output->samples = color->image->desc.samples;
}

static bool is_in_flight(const struct gpu *gpu, const struct gpu_image *image)
{
    return image && image->used_in_wave == gpu->pass.wave;
}

static void wait_for_earlier_work(struct gpu *gpu)
{
    VkMemoryBarrier barrier = { VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                                VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT };
    VK_RECORD(gpu, vkCmdPipelineBarrier, gpu->batches.commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
              VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, 0, 1, &barrier, 0, NULL, 0, NULL);
}

static void note_target(struct gpu *gpu, struct gpu_image *image)
{
    if (!image)
        return;
    image->usage.segment = image->drawn_in_segment = gpu->batches.segment;
    if (!gpu->pass.aside)
        image->used_in_wave = image->written_in_wave = gpu->pass.wave;
}

static bool is_in_segment(const struct gpu *gpu, const struct gpu_image *image)
{
    return image && image->usage.segment == gpu->batches.segment;
}

static uint64_t area_of(VkExtent2D extent)
{
    return (uint64_t)extent.width * extent.height;
}

static bool is_small(const struct pass *pass)
{
    return area_of(pass->extent) < pass->main_area;
}

static bool has_targets_in_segment(const struct gpu *gpu)
{
    return is_in_segment(gpu, gpu->pass.color.image) || is_in_segment(gpu, gpu->pass.depth.image);
}

static void enter_side(struct gpu *gpu)
{
    gpu->batches.commands = batch_commands(gpu, SEGMENT_SIDE);
    if (!gpu->pass.side_count++)
        wait_for_earlier_work(gpu);
    gpu->pass.aside = true;
    recorder_forget_bindings(gpu);
}

static void enter_main(struct gpu *gpu, const struct gpu_image *color,
                       const struct gpu_image *depth)
{
    pass_end(gpu);
    gpu->batches.commands = batch_commands(gpu, SEGMENT_MAIN);
    if (!gpu->pass.wave_open || is_in_flight(gpu, color) || is_in_flight(gpu, depth)) {
        wait_for_earlier_work(gpu);
        gpu->pass.wave++;
        gpu->pass.wave_open = true;
    }
    gpu->pass.pixel_changes = 0;
}

static bool begin(struct gpu *gpu, const struct gpu_region *color, const struct gpu_region *depth,
                  const struct gpu_clear *clear, bool aside)
{
    struct pass *pass = &gpu->pass;
    struct gpu_output output;
    describe_targets(color, depth, &output);
    VkClearValue values[2] = { 0 };
    VkRenderPassBeginInfo info = {
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = render_pass_find(gpu, &output, clear ? clear->aspects : 0),
        .renderArea.extent = framebuffer_extent(color, depth),
        .clearValueCount = clear ? ARRAY_SIZE(values) : 0,
        .pClearValues = values,
    };
    if (info.renderPass)
        info.framebuffer = framebuffer_find(gpu, info.renderPass, color, depth);
    if (!info.framebuffer)
        return false;
    if (clear) {
        values[0].color = clear->color;
        values[1].depthStencil = clear->depth_stencil;
    } else if (info.framebuffer == pass->main_framebuffer) {
        return pass->open = true;
    }

    if (aside) {
        enter_side(gpu);
    } else {
        enter_main(gpu, color->image, depth->image);
        pass->main_framebuffer = info.framebuffer;
        pass->main_area = area_of(info.renderArea.extent);
    }
    debug_label(gpu, gpu->batches.commands, color->image->name);
    VK_RECORD(gpu, vkCmdBeginRenderPass, gpu->batches.commands, &info, VK_SUBPASS_CONTENTS_INLINE);
    note_target(gpu, color->image);
    note_target(gpu, depth->image);
    gpu->batches.cost += COMMAND_COST;
    return pass->open = true;
}

bool pass_begin(struct gpu *gpu, const struct gpu_clear *clear, bool independent)
{
    struct pass *pass = &gpu->pass;
    return begin(gpu, &pass->color, &pass->depth, clear,
                 independent && is_small(pass) && !has_targets_in_segment(gpu) &&
                     gpu->batches.transfer_segment != gpu->batches.segment);
}

bool pass_begin_on(struct gpu *gpu, struct gpu_image *target)
{
    return begin(gpu, &(struct gpu_region){ .image = target }, &(struct gpu_region){ 0 }, NULL,
                 false);
}

/* A pass of the main commands is not ended yet, since the game may come back to it. */
static void leave(struct gpu *gpu)
{
    if (!gpu->pass.open)
        return;
    recorder_flush(gpu);
    if (gpu->pass.aside) {
        VK_RECORD(gpu, vkCmdEndRenderPass, gpu->batches.commands);
        gpu->batches.commands = gpu->batches.begun[SEGMENT_MAIN];
        recorder_forget_bindings(gpu);
    }
    gpu->pass.open = gpu->pass.aside = false;
    gpu->recorder.dirty |= RECORD_PASS;
}

void pass_end(struct gpu *gpu)
{
    leave(gpu);
    if (gpu->pass.main_framebuffer)
        VK_RECORD(gpu, vkCmdEndRenderPass, gpu->batches.commands);
    gpu->pass.main_framebuffer = VK_NULL_HANDLE;
}

void pass_end_wave(struct gpu *gpu)
{
    pass_end(gpu);
    gpu->pass.wave_open = false;
}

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

static bool same_target(const struct gpu_region *a, const struct gpu_region *b, uint32_t b_id)
{
    return (a->image ? a->image->id : 0) == b_id && a->level == b->level && a->face == b->face;
}

void gpu_set_targets(struct gpu *gpu, const struct gpu_region *color_target,
                     const struct gpu_region *depth_target, struct gpu_output *output)
{
    struct pass *pass = &gpu->pass;
    struct gpu_region color = *color_target;
    struct gpu_region depth = depth_target ? *depth_target : (struct gpu_region){ 0 };
    if (depth.image && depth.image->desc.samples != color.image->desc.samples)
        match_samples(gpu, &color, &depth);
    describe_targets(&color, &depth, output);
    if (same_target(&color, &pass->color, pass->color_id) &&
        same_target(&depth, &pass->depth, pass->depth_id))
        return;

    leave(gpu);
    pass->color = color;
    pass->depth = depth;
    pass->color_id = color.image->id;
    pass->depth_id = depth.image ? depth.image->id : 0;
    pass->extent = framebuffer_extent(&color, &depth);
    gpu->recorder.dirty |= RECORD_TEXTURES; /* one of them may be the new target */
    /* A game that takes turns with a few small targets has come round to the first again. */
    if (pass->side_count > 1 && is_small(pass) && has_targets_in_segment(gpu))
        batch_next_segment(gpu);
}

VkRect2D pass_scaled_area(const struct gpu *gpu, const VkRect2D *area)
{
    struct gpu_region region = gpu->pass.color;
    region.x = area->offset.x;
    region.y = area->offset.y;
    region.width = area->extent.width;
    region.height = area->extent.height;
    VkOffset3D corners[2];
    region_corners(&region, corners);
    int32_t right = MIN(corners[1].x, (int32_t)gpu->pass.extent.width);
    int32_t bottom = MIN(corners[1].y, (int32_t)gpu->pass.extent.height);
    VkOffset2D corner = { MIN(corners[0].x, right - 1), MIN(corners[0].y, bottom - 1) };
    return (VkRect2D){ corner, { right - corner.x, bottom - corner.y } };
}

bool gpu_clear(struct gpu *gpu, const struct gpu_clear *asked, const VkRect2D *area)
{
    struct pass *pass = &gpu->pass;
    struct gpu_clear clear = *asked;
    clear.aspects &=
        VK_IMAGE_ASPECT_COLOR_BIT | (pass->depth.image ? pass->depth.image->aspects : 0);
    if (!clear.aspects)
        return true;
    batch_make_room(gpu);

    /* Clearing everything as a pass begins is what GPUs do fastest. */
    VkClearRect rect = { pass_scaled_area(gpu, area), 0, 1 };
    bool whole = rect.rect.extent.width == pass->extent.width &&
                 rect.rect.extent.height == pass->extent.height;
    if (!pass->open) {
        if (!pass_begin(gpu, whole ? &clear : NULL, true))
            return false;
        if (whole)
            return true;
    }

    VkClearAttachment attachments[] = {
        { VK_IMAGE_ASPECT_COLOR_BIT, 0, { .color = clear.color } },
        { clear.aspects & ~VK_IMAGE_ASPECT_COLOR_BIT, 0, { .depthStencil = clear.depth_stencil } },
    };
    uint32_t first = !(clear.aspects & VK_IMAGE_ASPECT_COLOR_BIT);
    uint32_t end = attachments[1].aspectMask ? 2 : 1;
    recorder_flush(gpu);
    VK_RECORD(gpu, vkCmdClearAttachments, gpu->batches.commands, end - first, attachments + first,
              1, &rect);
    gpu->batches.cost += COMMAND_COST;
    return true;
}
