#include "pass.h"

/* What a pass is to begin with. */
struct opening {
    const struct gpu_region *color, *depth;
    const struct sampled *sampled;
    VkImageAspectFlags cleared; /* or DISCARD_COLOR */
    VkClearValue values[2];
    bool aside;
};

static uint64_t area_of(VkExtent2D extent)
{
    return (uint64_t)extent.width * extent.height;
}

static bool is_small(const struct pass *pass)
{
    return area_of(pass->extent) < pass->main_area;
}

static bool has_targets_in_segment(const struct pass *pass)
{
    const struct batches *batches = pass->recording->batches;
    return usage_is_drawn_with(batches, &pass->color.image->usage) ||
           (pass->depth.image && usage_is_drawn_with(batches, &pass->depth.image->usage));
}

/* Whether the segment has drawn or copied to any of them. */
static bool depends_on_segment(const struct batches *batches, const struct sampled *sampled)
{
    for (uint32_t i = 0; i < sampled->count; i++)
        if (usage_sampled_after(batches, &sampled->images[i]->usage) != PART_UPLOADS)
            return true;
    return false;
}

static bool needs_main_barrier(const struct batches *batches, const struct sampled *sampled)
{
    for (uint32_t i = 0; i < sampled->count; i++) {
        const struct usage *usage = &sampled->images[i]->usage;
        if (usage->use != USE_SAMPLED && usage_sampled_after(batches, usage) == PART_MAIN)
            return true;
    }
    return false;
}

static void note_sampled(struct batches *batches, const struct sampled *sampled, bool aside)
{
    for (uint32_t i = 0; i < sampled->count; i++)
        usage_note(batches, &sampled->images[i]->usage, USE_SAMPLED, aside ? PART_SIDE : PART_MAIN);
}

/* Moves the recording to where the pass goes, behind the barriers that it needs. */
static void enter_part(struct pass *pass, const struct opening *opening)
{
    struct recording *recording = pass->recording;
    struct batches *batches = recording->batches;
    enum part part = opening->aside ? PART_SIDE : PART_MAIN;
    if (!opening->aside)
        pass_end(pass);
    note_sampled(batches, opening->sampled, opening->aside);
    usage_note(batches, &opening->color->image->usage, USE_COLOR_TARGET, part);
    if (opening->depth->image)
        usage_note(batches, &opening->depth->image->usage, USE_DEPTH_TARGET, part);

    if (opening->aside) {
        /* The side part's barriers are for the main part, and wait for its end: so side passes
         * overlap. */
        recording->commands = batch_part(batches, PART_SIDE);
        batches->cost += COMMAND_COST;
        pass->aside = true;
        pass->side_count++;
        recording_forget_bindings(recording);
    } else {
        recording->commands = batch_commands(batches, PART_MAIN);
        pass->pixel_changes = 0;
    }
}

static bool begin(struct pass *pass, const struct opening *opening)
{
    struct recording *recording = pass->recording;
    struct gpu_output output;
    describe_targets(opening->color, opening->depth, &output);
    VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = render_pass_find(pass->render_passes, &output, opening->cleared),
        .renderArea.extent = framebuffer_extent(opening->color, opening->depth),
        .clearValueCount = opening->cleared & ~DISCARD_COLOR ? ARRAY_SIZE(opening->values) : 0,
        .pClearValues = opening->values,
    };
    if (info.renderPass)
        info.framebuffer =
            framebuffer_find(recording->batches, info.renderPass, opening->color, opening->depth);
    if (!info.framebuffer)
        return false;
    if (!opening->cleared && info.framebuffer == pass->main_framebuffer) {
        note_sampled(recording->batches, opening->sampled, false);
        return pass->open = true;
    }

    enter_part(pass, opening);
    if (!opening->aside) {
        pass->main_framebuffer = info.framebuffer;
        pass->main_area = area_of(info.renderArea.extent);
    }
    debug_label(recording->device, recording->commands, opening->color->image->name);
    RECORD(recording, vkCmdBeginRenderPass, &info, VK_SUBPASS_CONTENTS_INLINE);
    return pass->open = true;
}

/* `clear` may be NULL. */
static NOINLINE bool begin_for_game(struct pass *pass, const struct sampled *sampled,
                                    const struct gpu_clear *clear)
{
    struct opening opening = {
        .color = &pass->color,
        .depth = &pass->depth,
        .sampled = sampled,
        .aside = is_small(pass) && !has_targets_in_segment(pass) &&
                 !depends_on_segment(pass->recording->batches, sampled),
    };
    if (clear) {
        opening.cleared = clear->aspects;
        opening.values[0].color = clear->color;
        opening.values[1].depthStencil = clear->depth_stencil;
    }
    return begin(pass, &opening);
}

bool pass_prepare(struct pass *pass, const struct sampled *sampled)
{
    struct batches *batches = pass->recording->batches;
    if (pass->aside ? depends_on_segment(batches, sampled) : needs_main_barrier(batches, sampled))
        pass_end(pass);
    if (!pass->open)
        return begin_for_game(pass, sampled, NULL);
    note_sampled(batches, sampled, pass->aside);
    return true;
}

bool pass_begin_on(struct pass *pass, struct gpu_image *target, const struct sampled *sampled,
                   bool discard)
{
    pass_end(pass);
    return begin(pass, &(struct opening){ .color = &(struct gpu_region){ .image = target },
                                          .depth = &(struct gpu_region){ 0 },
                                          .sampled = sampled,
                                          .cleared = discard ? DISCARD_COLOR : 0 });
}

/* A pass of the main part is not ended yet, since the game may come back to it. */
static void leave(struct pass *pass)
{
    struct recording *recording = pass->recording;
    if (!pass->open)
        return;
    device_check_caller(recording->device);
    recording_flush(recording);
    if (pass->aside) {
        VK_RECORD(recording->device, vkCmdEndRenderPass, recording->commands);
        recording->commands = recording->batches->begun[PART_MAIN];
        recording_forget_bindings(recording);
    }
    pass->open = pass->aside = false;
    recording->dirty |= RECORD_PASS;
}

void pass_end(struct pass *pass)
{
    leave(pass);
    if (pass->main_framebuffer)
        VK_RECORD(pass->recording->device, vkCmdEndRenderPass, pass->recording->commands);
    pass->main_framebuffer = VK_NULL_HANDLE;
}

static bool same_target(const struct gpu_region *a, const struct gpu_region *b, uint32_t b_id)
{
    return (a->image ? a->image->id : 0) == b_id && a->level == b->level && a->face == b->face;
}

void pass_set_targets(struct pass *pass, const struct gpu_region *color,
                      const struct gpu_region *depth)
{
    if (same_target(color, &pass->color, pass->color_id) &&
        same_target(depth, &pass->depth, pass->depth_id))
        return;
    leave(pass);
    pass->color = *color;
    pass->depth = *depth;
    pass->color_id = color->image->id;
    pass->depth_id = depth->image ? depth->image->id : 0;
    pass->extent = framebuffer_extent(color, depth);
    pass->recording->dirty |= RECORD_TEXTURES; /* one of them may be the new target */
    /* A game that takes turns with a few small targets has come round to the first again. */
    if (pass->side_count > 1 && is_small(pass) && has_targets_in_segment(pass))
        batch_next_segment(pass->recording->batches);
}

VkRect2D pass_scaled_area(const struct pass *pass, const VkRect2D *area)
{
    struct gpu_region region = pass->color;
    region.x = area->offset.x;
    region.y = area->offset.y;
    region.width = area->extent.width;
    region.height = area->extent.height;
    VkOffset3D corners[2];
    region_corners(&region, corners);
    int32_t right = MIN(corners[1].x, (int32_t)pass->extent.width);
    int32_t bottom = MIN(corners[1].y, (int32_t)pass->extent.height);
    VkOffset2D corner = { .x = MIN(corners[0].x, right - 1), .y = MIN(corners[0].y, bottom - 1) };
    return (VkRect2D){ .offset = corner,
                       .extent = { .width = right - corner.x, .height = bottom - corner.y } };
}

bool pass_clear(struct pass *pass, const struct gpu_clear *asked, const VkRect2D *area)
{
    struct gpu_clear clear = *asked;
    clear.aspects &=
        VK_IMAGE_ASPECT_COLOR_BIT | (pass->depth.image ? pass->depth.image->usage.aspects : 0);
    if (!clear.aspects)
        return true;
    batch_make_room(pass->recording->batches);

    /* Clearing everything as a pass begins is what GPUs do fastest. */
    VkClearRect rect = { .rect = pass_scaled_area(pass, area), .layerCount = 1 };
    bool whole = rect.rect.extent.width == pass->extent.width &&
                 rect.rect.extent.height == pass->extent.height;
    if (!pass->open) {
        if (!begin_for_game(pass, &(struct sampled){ 0 }, whole ? &clear : NULL))
            return false;
        if (whole)
            return true;
    }

    VkClearAttachment attachments[] = {
        { .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .clearValue.color = clear.color },
        { .aspectMask = clear.aspects & ~VK_IMAGE_ASPECT_COLOR_BIT,
          .clearValue.depthStencil = clear.depth_stencil },
    };
    uint32_t first = !(clear.aspects & VK_IMAGE_ASPECT_COLOR_BIT);
    uint32_t end = attachments[1].aspectMask ? 2 : 1;
    device_check_caller(pass->recording->device);
    recording_flush(pass->recording);
    RECORD(pass->recording, vkCmdClearAttachments, end - first, attachments + first, 1, &rect);
    pass->recording->batches->cost += COMMAND_COST;
    return true;
}
