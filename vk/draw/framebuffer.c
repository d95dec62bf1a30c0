#include "framebuffer.h"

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
    struct render_pass *pass = hash_table_find(&gpu->render_passes, &wanted.key, sizeof wanted.key);
    if (pass)
        return pass->handle;
    pass = malloc(sizeof *pass);
    if (!pass)
        return VK_NULL_HANDLE;
    *pass = wanted;
    if (create_render_pass(gpu, pass) == VK_SUCCESS &&
        hash_table_add(&gpu->render_passes, pass, sizeof pass->key))
        return pass->handle;
    VK_DESTROY(gpu, vkDestroyRenderPass, pass->handle);
    free(pass);
    return VK_NULL_HANDLE;
}

void render_passes_destroy(struct gpu *gpu)
{
    uint32_t cursor = 0;
    for (struct render_pass *pass; (pass = hash_table_next(&gpu->render_passes, &cursor));) {
        VK_DESTROY(gpu, vkDestroyRenderPass, pass->handle);
        free(pass);
    }
    hash_table_clear(&gpu->render_passes);
}

/* ---- Framebuffers ---- */

void framebuffers_destroy(struct gpu *gpu, struct framebuffer *list)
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
    framebuffers_destroy(gpu, CONTAINER_OF(garbage, struct framebuffer, garbage));
}

/* Rounding can leave a scaled depth image a pixel short. */
VkExtent2D framebuffer_extent(const struct gpu_region *color, const struct gpu_region *depth)
{
    VkExtent3D first = image_extent(color->image, color->level);
    VkExtent3D second = depth->image ? image_extent(depth->image, depth->level) : first;
    return (VkExtent2D){ MIN(first.width, second.width), MIN(first.height, second.height) };
}

VkFramebuffer framebuffer_find(struct gpu *gpu, VkRenderPass pass, const struct gpu_region *color,
                               const struct gpu_region *depth)
{
    struct gpu_image *image = color->image;
    struct framebuffer wanted = { .key = { color->level, color->face,
                                           depth->image ? depth->image->id : 0, depth->level,
                                           depth->face },
                                  .garbage.destroy = destroy_discarded };
    uint32_t count = 0;
    for (const struct framebuffer *each = image->framebuffers; each; each = each->next, count++)
        if (bytes_equal(&each->key, &wanted.key, sizeof wanted.key))
            return each->handle;
    if (count >= FRAMEBUFFERS_PER_VIEW * image->desc.levels * image_faces(image)) {
        batch_discard(gpu, &image->framebuffers->garbage, 0);
        image->framebuffers = NULL;
    }

    VkImageView views[2] = { image_target_view(gpu, color) };
    uint32_t view_count = 1;
    if (depth->image)
        views[view_count++] = image_target_view(gpu, depth);
    VkExtent2D extent = framebuffer_extent(color, depth);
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
