#include "framebuffer.h"

#include "core/format.h"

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
    VkFramebuffer handle;
    struct garbage garbage; /* which also links those of one image */
};

void describe_targets(const struct gpu_region *color, const struct gpu_region *depth,
                      struct gpu_output *output)
{
    output->color_format = color->image->desc.format;
    output->depth_format = depth->image ? depth->image->desc.format : VK_FORMAT_UNDEFINED;
    output->samples = color->image->desc.samples;
}

static VkAttachmentLoadOp load_op(const struct render_pass *pass, VkImageAspectFlags aspect)
{
    if (aspect == VK_IMAGE_ASPECT_COLOR_BIT && pass->key.cleared & DISCARD_COLOR)
        return VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    return pass->key.cleared & aspect ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD;
}

/* Everything is stored: no game says that it has finished with a target. */
static VkAttachmentDescription attachment(const struct render_pass *pass, VkFormat format,
                                          VkImageAspectFlags aspect, enum use use)
{
    bool stencil = format_aspects(format) & VK_IMAGE_ASPECT_STENCIL_BIT;
    return (VkAttachmentDescription){
        .format = format,
        .samples = pass->key.samples,
        .loadOp = load_op(pass, aspect),
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp =
            stencil ? load_op(pass, VK_IMAGE_ASPECT_STENCIL_BIT) : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = stencil ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = use_layout(use),
        .finalLayout = use_layout(use),
    };
}

static VkResult create_render_pass(struct render_passes *passes, struct render_pass *pass)
{
    bool has_depth = pass->key.depth_format != VK_FORMAT_UNDEFINED;
    VkAttachmentDescription attachments[] = {
        attachment(pass, pass->key.color_format, VK_IMAGE_ASPECT_COLOR_BIT, USE_COLOR_TARGET),
        attachment(pass, pass->key.depth_format, VK_IMAGE_ASPECT_DEPTH_BIT, USE_DEPTH_TARGET),
    };
    VkAttachmentReference references[] = {
        { .attachment = 0, .layout = attachments[0].initialLayout },
        { .attachment = 1, .layout = attachments[1].initialLayout }
    };
    VkSubpassDescription subpass = { .colorAttachmentCount = 1,
                                     .pColorAttachments = references,
                                     .pDepthStencilAttachment = has_depth ? &references[1] : NULL };
    VkRenderPassCreateInfo info = { .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                    .attachmentCount = 1 + has_depth,
                                    .pAttachments = attachments,
                                    .subpassCount = 1,
                                    .pSubpasses = &subpass };
    return VK_CREATE(passes->device, vkCreateRenderPass, &info, &pass->handle);
}

VkRenderPass render_pass_find(struct render_passes *passes, const struct gpu_output *output,
                              VkImageAspectFlags aspects)
{
    struct render_pass wanted = { .key = { output->color_format, output->depth_format,
                                           output->samples, (uint8_t)aspects } };
    struct render_pass *pass = hash_table_find(&passes->table, &wanted.key, sizeof wanted.key);
    if (pass)
        return pass->handle;
    pass = malloc(sizeof *pass);
    if (!pass)
        return VK_NULL_HANDLE;
    *pass = wanted;
    if (create_render_pass(passes, pass) == VK_SUCCESS &&
        hash_table_add(&passes->table, pass, sizeof pass->key))
        return pass->handle;
    VK_DESTROY(passes->device, vkDestroyRenderPass, pass->handle);
    free(pass);
    return VK_NULL_HANDLE;
}

void render_passes_destroy(struct render_passes *passes)
{
    uint32_t cursor = 0;
    for (struct render_pass *pass; (pass = hash_table_next(&passes->table, &cursor));) {
        VK_DESTROY(passes->device, vkDestroyRenderPass, pass->handle);
        free(pass);
    }
    hash_table_clear(&passes->table);
}

/* ---- Framebuffers ---- */

static void framebuffer_destroy(struct allocator *allocator, struct garbage *garbage)
{
    struct framebuffer *framebuffer = CONTAINER_OF(garbage, struct framebuffer, garbage);
    VK_DESTROY(allocator->device, vkDestroyFramebuffer, framebuffer->handle);
    free(framebuffer);
}

static void discard_framebuffers(struct batches *batches, struct gpu_image *image)
{
    while (image->framebuffers) {
        struct garbage *garbage = image->framebuffers;
        image->framebuffers = garbage->next;
        batch_discard(batches, garbage, 0);
    }
}

/* Rounding can leave a scaled depth image a pixel short. */
VkExtent2D framebuffer_extent(const struct gpu_region *color, const struct gpu_region *depth)
{
    VkExtent3D first = image_extent(color->image, color->level);
    VkExtent3D second = depth->image ? image_extent(depth->image, depth->level) : first;
    return (VkExtent2D){ .width = MIN(first.width, second.width),
                         .height = MIN(first.height, second.height) };
}

VkFramebuffer framebuffer_find(struct batches *batches, VkRenderPass pass,
                               const struct gpu_region *color, const struct gpu_region *depth)
{
    struct gpu_image *image = color->image;
    struct framebuffer wanted = { .key = { color->level, color->face,
                                           depth->image ? depth->image->id : 0, depth->level,
                                           depth->face },
                                  .garbage.destroy = framebuffer_destroy };
    uint32_t count = 0;
    for (const struct garbage *link = image->framebuffers; link; link = link->next, count++) {
        const struct framebuffer *each = CONTAINER_OF(link, struct framebuffer, garbage);
        if (bytes_equal(&each->key, &wanted.key, sizeof wanted.key))
            return each->handle;
    }
    if (count >= FRAMEBUFFERS_PER_VIEW * image->desc.levels * image_faces(image))
        discard_framebuffers(batches, image);

    VkImageView views[2] = { image_level_view(batches->device, color, color->image->desc.format) };
    uint32_t view_count = 1;
    if (depth->image)
        views[view_count++] = image_level_view(batches->device, depth, depth->image->desc.format);
    VkExtent2D extent = framebuffer_extent(color, depth);
    VkFramebufferCreateInfo info = { .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                     .renderPass = pass,
                                     .attachmentCount = view_count,
                                     .pAttachments = views,
                                     .width = extent.width,
                                     .height = extent.height,
                                     .layers = 1 };
    struct framebuffer *created =
        views[0] && views[view_count - 1] ? malloc(sizeof *created) : NULL;
    if (!created ||
        VK_CREATE(batches->device, vkCreateFramebuffer, &info, &wanted.handle) != VK_SUCCESS) {
        free(created);
        return VK_NULL_HANDLE;
    }
    wanted.garbage.next = image->framebuffers;
    *created = wanted;
    image->framebuffers = &created->garbage;
    return created->handle;
}
