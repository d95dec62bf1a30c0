/* The command buffer that draws go to: what it lacks, and the draw that is yet to be recorded. */
#pragma once
#include "core/batch.h"

enum record {
    RECORD_PASS = 1 << 0,
    RECORD_PIPELINE = 1 << 1,
    RECORD_VIEWPORT = 1 << 2,
    RECORD_STENCIL = 1 << 3,
    RECORD_VERTICES = 1 << 4,
    RECORD_INDICES = 1 << 5,
    RECORD_WINDOW = 1 << 6,
    RECORD_TABLES = 1 << 7,
    RECORD_PIXEL_UNIFORMS = 1 << 8,
    RECORD_TEXTURE_SET = 1 << 9,
    RECORD_TEXTURES = 1 << 10, /* they have yet to be found, and made ready to sample */
    RECORD_ALL = (1 << 11) - 1,
};

/* Far below the least maxMultiDrawCount, which is 1024. */
enum { MAX_MERGED_DRAWS = 256 };

/* Draws with consecutive blocks of uniforms: either the instances of one, or one for each block. */
struct pending_draws {
    uint32_t first_block, blocks; /* no blocks: nothing is pending */
    bool indexed;
    uint32_t count;
    VkMultiDrawIndexedInfoEXT
        draws[MAX_MERGED_DRAWS]; /* a VkMultiDrawInfoEXT is the start of one */
};

struct recording {
    uint32_t dirty;           /* enum record */
    VkCommandBuffer commands; /* that of the open pass */
    const struct gpu_pipeline *pipeline;
    struct gpu_device *device;
    struct batches *batches;
    uint64_t recorded_draws;
    struct pending_draws pending;
};

/* Records a command in the open pass. */
#define RECORD(recording, function, ...) \
    VK_RECORD((recording)->device, function, (recording)->commands, __VA_ARGS__)

/* Records the pending draws. */
void recording_flush(struct recording *recording);
/* After a new command buffer, or a draw of vk/'s own. */
void recording_forget_bindings(struct recording *recording);
