/* The state that the next draw wants, what of it the command buffer lacks, and the pending draw. */
#pragma once
#include "gpu_draw.h"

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
    RECORD_TEXTURES = 1 << 9,
    RECORD_ALL = (1 << 10) - 1,
};

struct recorder {
    uint32_t dirty;  /* enum record */
    uint32_t needed; /* what the pipeline cares about, indices aside */
    uint32_t block;  /* the vertex uniforms' place in their window, which is the first instance */
    bool joinable;   /* two draws' vertices can be joined: the topology is a list */
    struct {
        struct gpu_primitives primitives;
        uint32_t first_block, blocks; /* no blocks: nothing is pending */
    } pending;

    const struct gpu_pipeline *pipeline, *recorded_pipeline;
    VkDescriptorSet sets[SET_TEXTURES + 1];
    uint32_t window_offset, pixel_offset, table_offsets[TABLE_COUNT];
    VkBuffer index_buffer;
    uint32_t index_size;
    uint32_t texture_count, binding_count;
    struct gpu_texture textures[STAGE_COUNT];
    uint32_t image_ids[STAGE_COUNT];
    VkBuffer vertex_buffers[MAX_VERTEX_INPUTS];
    VkDeviceSize vertex_offsets[MAX_VERTEX_INPUTS];
    struct gpu_pipeline_key dynamic_state, recorded_state;
    struct {
        VkViewport viewport;
        VkRect2D scissor;
    } view;
    uint8_t stencil[3]; /* reference, compare mask, write mask */

    uint64_t draws, merged_draws;
};

/* Records the pending draw. */
void recorder_flush(struct gpu *gpu);
/* After a new command buffer, or a draw of vk/'s own. */
void recorder_forget_bindings(struct gpu *gpu);
/* After a new batch, whose transient memory is another. */
void recorder_forget_transients(struct gpu *gpu);
