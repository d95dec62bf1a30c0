#include "core/device.h"
#include "core/image.h"

/* Framebuffers of depth images that are gone would otherwise pile up on a colour image. */
enum { FRAMEBUFFERS_PER_VIEW = 4 };

struct render_pass {
    struct {
        uint8_t color_format, depth_format, samples, cleared;
    } key;
    VkRenderPass handle;
};

struct framebuffer {
    struct {
        uint32_t level, face, depth_id, depth_level, depth_face;
    } key;
    struct framebuffer *next;
    VkFramebuffer handle;
    struct garbage garbage;
};

static VkAttachmentDescription attachment(const struct render_pass *pass, VkFormat format,
                                          VkImageAspectFlags aspect)
{
    VkImageAspectFlags cleared = pass->key.cleared;
    return (VkAttachmentDescription){
        .format = format,
        .samples = pass->key.samples,
        .loadOp = cleared & aspect ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD,
        .stencilLoadOp = cleared & VK_IMAGE_ASPECT_STENCIL_BIT ? VK_ATTACHMENT_LOAD_OP_CLEAR
                                                               : VK_ATTACHMENT_LOAD_OP_LOAD,
        .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
        .finalLayout = VK_IMAGE_LAYOUT_GENERAL,
    };
}

static VkResult create_render_pass(struct gpu *gpu, struct render_pass *pass)
{
    bool has_depth = pass->key.depth_format != VK_FORMAT_UNDEFINED;
    VkAttachmentDescription attachments[] = {
        attachment(pass, pass->key.color_format, VK_IMAGE_ASPECT_COLOR_BIT),
        attachment(pass, pass->key.depth_format, VK_IMAGE_ASPECT_DEPTH_BIT),
    };
    VkAttachmentReference references[] = { { 0, VK_IMAGE_LAYOUT_GENERAL },
                                           { 1, VK_IMAGE_LAYOUT_GENERAL } };
    VkSubpassDescription subpass = { .colorAttachmentCount = 1,
                                     .pColorAttachments = references,
                                     .pDepthStencilAttachment = has_depth ? &references[1] : NULL };
    VkRenderPassCreateInfo info = { VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                    .attachmentCount = 1 + has_depth, .pAttachments = attachments,
                                    .subpassCount = 1, .pSubpasses = &subpass };
    return VK_CREATE(gpu, vkCreateRenderPass, &info, &pass->handle);
}

VkRenderPass render_pass_find(struct gpu *gpu, const struct gpu_output *output,
                              VkImageAspectFlags aspects)
{
    struct render_pass wanted = { .key = { output->color_format, output->depth_format,
                                           output->samples, (uint8_t)aspects } };
    struct render_pass *pass =
        hash_table_find(&gpu->pass.render_passes, &wanted.key, sizeof wanted.key);
    if (pass)
        return pass->handle;
    pass = malloc(sizeof *pass);
    if (!pass)
        return VK_NULL_HANDLE;
    *pass = wanted;
    if (create_render_pass(gpu, pass) == VK_SUCCESS &&
        hash_table_add(&gpu->pass.render_passes, pass, sizeof pass->key))
        return pass->handle;
    VK_DESTROY(gpu, vkDestroyRenderPass, pass->handle);
    free(pass);
    return VK_NULL_HANDLE;
}

void passes_destroy(struct gpu *gpu)
{
    uint32_t cursor = 0;
    for (struct render_pass *pass; (pass = hash_table_next(&gpu->pass.render_passes, &cursor));) {
        VK_DESTROY(gpu, vkDestroyRenderPass, pass->handle);
        free(pass);
    }
    hash_table_clear(&gpu->pass.render_passes);
}

/* ---- Framebuffers ---- */

void pass_destroy_framebuffers(struct gpu *gpu, struct framebuffer *list)
{
    while (list) {
        struct framebuffer *next = list->next;
        VK_DESTROY(gpu, vkDestroyFramebuffer, list->handle);
        free(list);
        list = next;
    }
}

static void destroy_discarded(struct gpu *gpu, struct garbage *garbage)
{
    pass_destroy_framebuffers(gpu, CONTAINER_OF(garbage, struct framebuffer, garbage));
}

/* Rounding can leave a scaled depth image a pixel short. */
static VkExtent2D common_extent(const struct gpu_region *color, const struct gpu_region *depth)
{
    VkExtent3D first = image_extent(color->image, color->level);
    VkExtent3D second = depth->image ? image_extent(depth->image, depth->level) : first;
    return (VkExtent2D){ MIN(first.width, second.width), MIN(first.height, second.height) };
}

static VkFramebuffer find_framebuffer(struct gpu *gpu, VkRenderPass pass,
                                      const struct gpu_region *color,
                                      const struct gpu_region *depth)
{
    struct gpu_image *image = color->image;
    struct framebuffer wanted = { .key = { color->level, color->face,
                                           depth->image ? depth->image->id : 0, depth->level,
                                           depth->face },
                                  .garbage.destroy = destroy_discarded };
    uint32_t count = 0;
    for (const struct framebuffer *each = image->framebuffers; each; each = each->next, count++)
        if (memcmp(&each->key, &wanted.key, sizeof wanted.key) == 0)
            return each->handle;
    if (count >= FRAMEBUFFERS_PER_VIEW * image->desc.levels * image_faces(image)) {
        batch_discard(gpu, &image->framebuffers->garbage, 0);
        image->framebuffers = NULL;
    }

    VkImageView views[2] = { image_target_view(gpu, color) };
    uint32_t view_count = 1;
    if (depth->image)
        views[view_count++] = image_target_view(gpu, depth);
    VkExtent2D extent = common_extent(color, depth);
    VkFramebufferCreateInfo info = { VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                     .renderPass = pass,
                                     .attachmentCount = view_count,
                                     .pAttachments = views,
                                     .width = extent.width,
                                     .height = extent.height,
                                     .layers = 1 };
    struct framebuffer *created =
        views[0] && views[view_count - 1] ? malloc(sizeof *created) : NULL;
    if (!created || VK_CREATE(gpu, vkCreateFramebuffer, &info, &wanted.handle) != VK_SUCCESS) {
        free(created);
        return VK_NULL_HANDLE;
    }
    wanted.next = image->framebuffers;
    *created = wanted;
    image->framebuffers = created;
    return created->handle;
}

/* ---- The open pass ---- */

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

static void begin_wave(struct gpu *gpu, VkCommandBuffer commands)
{
    VkMemoryBarrier barrier = { VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                                VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT };
    VK_RECORD(gpu, vkCmdPipelineBarrier, commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
              VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, 0, 1, &barrier, 0, NULL, 0, NULL);
    gpu->pass.wave++;
    gpu->pass.wave_open = true;
}

static void note_target(struct gpu *gpu, struct gpu_image *image)
{
    if (image) {
        image->usage.segment = gpu->batches.segment;
        image->used_in_wave = image->written_in_wave = gpu->pass.wave;
    }
}

bool pass_begin_on(struct gpu *gpu, const struct gpu_region *color, const struct gpu_region *depth,
                   const struct gpu_clear *clear)
{
    struct gpu_output output;
    describe_targets(color, depth, &output);
    VkClearValue values[2] = { 0 };
    VkRenderPassBeginInfo info = {
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = render_pass_find(gpu, &output, clear ? clear->aspects : 0),
        .renderArea.extent = common_extent(color, depth),
        .clearValueCount = clear ? ARRAY_SIZE(values) : 0,
        .pClearValues = values,
    };
    if (info.renderPass)
        info.framebuffer = find_framebuffer(gpu, info.renderPass, color, depth);
    if (!info.framebuffer)
        return false;
    if (clear) {
        values[0].color = clear->color;
        values[1].depthStencil = clear->depth_stencil;
    }

    VkCommandBuffer commands = batch_commands(gpu);
    if (!gpu->pass.wave_open || is_in_flight(gpu, color->image) || is_in_flight(gpu, depth->image))
        begin_wave(gpu, commands);
    debug_label(gpu, commands, color->image->name);
    VK_RECORD(gpu, vkCmdBeginRenderPass, commands, &info, VK_SUBPASS_CONTENTS_INLINE);
    note_target(gpu, color->image);
    note_target(gpu, depth->image);
    gpu->batches.cost += COMMAND_COST;
    gpu->pass.open = true;
    gpu->pass.pixel_changes = 0;
    return true;
}

void pass_end(struct gpu *gpu)
{
    if (!gpu->pass.open)
        return;
    recorder_flush(gpu);
    VK_RECORD(gpu, vkCmdEndRenderPass, gpu->batches.commands);
    gpu->pass.open = false;
    gpu->recorder.dirty |= RECORD_PASS;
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

    pass_end(gpu);
    pass->color = color;
    pass->depth = depth;
    pass->color_id = color.image->id;
    pass->depth_id = depth.image ? depth.image->id : 0;
    pass->extent = common_extent(&color, &depth);
    gpu->recorder.dirty |= RECORD_TEXTURES; /* one of them may be the new target */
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
        if (!pass_begin_on(gpu, &pass->color, &pass->depth, whole ? &clear : NULL))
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
