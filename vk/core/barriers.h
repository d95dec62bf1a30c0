/* What each use of an image or buffer means to Vulkan, and barriers gathered into one call. */
#pragma once
#include "device.h"

enum use {
    USE_NONE, /* new, or with contents that do not matter */
    USE_COPY_SOURCE,
    USE_COPY_TARGET,
    USE_COPY_WITHIN,
    USE_PATCHED,
    USE_COMPUTED,
    USE_TRANSIENT, /* read by anything, and then written by the CPU again */
    USE_GEOMETRY,
    USE_SAMPLED,
    USE_COLOR_TARGET,
    USE_DEPTH_TARGET,
    USE_PRESENTED,
};

enum { MAX_BARRIERS = 32 };

struct barriers {
    VkPipelineStageFlags before, after; /* both zero when there are none */
    VkAccessFlags buffer_writes, buffer_accesses;
    uint32_t image_count;
    VkImageMemoryBarrier images[MAX_BARRIERS];
};

VkImageLayout use_layout(enum use use);
bool use_writes(enum use use);

/* For all of an image, or without one for buffers. There is room for it. */
void barriers_add(struct barriers *barriers, VkImage image, VkImageAspectFlags aspects,
                  enum use from, enum use to);
/* Outside a render pass. Leaves none. */
void barriers_record(struct barriers *barriers, struct gpu_device *device,
                     VkCommandBuffer commands);
