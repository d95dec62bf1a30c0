#include "barriers.h"

static const struct {
    VkImageLayout layout;
    VkPipelineStageFlags stages;
    VkAccessFlags reads, writes;
} uses[] = {
    [USE_NONE] = { VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0, 0 },
    [USE_COPY_SOURCE] = { VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                          VK_ACCESS_TRANSFER_READ_BIT, 0 },
    [USE_COPY_TARGET] = { VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT, 0,
                          VK_ACCESS_TRANSFER_WRITE_BIT },
    [USE_COPY_WITHIN] = { VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                          VK_ACCESS_TRANSFER_READ_BIT, VK_ACCESS_TRANSFER_WRITE_BIT },
    [USE_PATCHED] = { VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, 0,
                      VK_ACCESS_SHADER_WRITE_BIT },
    [USE_COMPUTED] = { VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                       VK_ACCESS_SHADER_READ_BIT, VK_ACCESS_SHADER_WRITE_BIT },
    [USE_TRANSIENT] = { VK_IMAGE_LAYOUT_UNDEFINED,
                        VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
                        VK_ACCESS_MEMORY_READ_BIT, VK_ACCESS_HOST_WRITE_BIT },
    [USE_GEOMETRY] = { VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_VERTEX_INPUT_BIT,
                       VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT | VK_ACCESS_INDEX_READ_BIT, 0 },
    [USE_SAMPLED] = { VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                      VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_ACCESS_SHADER_READ_BIT, 0 },
    [USE_COLOR_TARGET] = { VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                           VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                           VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                           VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT },
    [USE_DEPTH_TARGET] = { VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                           VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                               VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
                           VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                           VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT },
    [USE_PRESENTED] = { VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0,
                        0 },
};

VkImageLayout use_layout(enum use use)
{
    return uses[use].layout;
}

bool use_writes(enum use use)
{
    return uses[use].writes;
}

void barriers_add(struct barriers *barriers, VkImage image, VkImageAspectFlags aspects,
                  enum use from, enum use to)
{
    VkAccessFlags accesses = uses[to].reads | uses[to].writes;
    barriers->before |= uses[from].stages;
    barriers->after |= uses[to].stages;
    if (!image) {
        barriers->buffer_writes |= uses[from].writes;
        barriers->buffer_accesses |= accesses;
        return;
    }
    barriers->images[barriers->image_count++] = (VkImageMemoryBarrier){
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = uses[from].writes,
        .dstAccessMask = accesses,
        .oldLayout = uses[from].layout,
        .newLayout = uses[to].layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = { .aspectMask = aspects,
                              .levelCount = VK_REMAINING_MIP_LEVELS,
                              .layerCount = VK_REMAINING_ARRAY_LAYERS },
    };
}

void barriers_record(struct barriers *barriers, struct gpu_device *device, VkCommandBuffer commands)
{
    VkMemoryBarrier buffers = { .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                .srcAccessMask = barriers->buffer_writes,
                                .dstAccessMask = barriers->buffer_accesses };
    if (!barriers->after)
        return;
    VK_RECORD(device, vkCmdPipelineBarrier, commands, barriers->before, barriers->after, 0,
              buffers.dstAccessMask != 0, &buffers, 0, NULL, barriers->image_count,
              barriers->images);
    memset(barriers, 0, offsetof(struct barriers, images));
}
