/* The state that the next draw wants, and how it gets recorded. */
#pragma once
#include "pass.h"
#include "texture_sets.h"

struct recorder {
    struct recording recording;
    uint32_t needed; /* what the pipeline cares about, indices aside */
    uint32_t block;  /* the vertex uniforms' place in their window, which is the first instance */
    bool multi_draw; /* as the program says */
    bool joinable;   /* two draws' vertices can be joined: the topology is a list */

    /* In the catalogue: how many vectors the program wants, and the block that has yet to get them.
     */
    uint32_t entry_vectors;
    struct vec4 *entry_place;
    union {
        float numbers[STAGE_COUNT];
        struct vec4 vectors[STAGE_COUNT / ENTRIES_PER_VECTOR];
    } entries;

    const struct gpu_pipeline *pipeline;
    VkDescriptorSet sets[SET_TEXTURES + 1];
    uint32_t window_offset;
    uint32_t offsets[TABLE_COUNT + 1]; /* of the tables, and then of the pixel uniforms */
    VkBuffer index_buffer;
    uint32_t index_size;
    uint32_t texture_count, binding_count;
    struct gpu_texture textures[STAGE_COUNT];
    uint32_t image_ids[STAGE_COUNT];
    VkBuffer vertex_buffers[MAX_VERTEX_INPUTS];
    VkDeviceSize vertex_offsets[MAX_VERTEX_INPUTS];
    uint16_t strides[MAX_VERTEX_INPUTS]; /* for the last pipeline that took them */
    struct gpu_pipeline_key dynamic_state, recorded_state;
    struct {
        VkViewport viewport;
        VkRect2D scissor;
    } view;
    uint8_t stencil[3]; /* reference, compare mask, write mask */

    struct pass *pass;
    struct texture_sets *texture_sets;
    uint64_t draws;
};

/* As gpu_draw. */
bool recorder_draw(struct recorder *recorder, struct gpu_primitives primitives);

/* Whether the last draw is still pending, under state that the next could share. */
static inline bool recorder_can_lengthen(const struct recorder *recorder)
{
    return recorder->recording.pending.blocks && !(recorder->recording.dirty & recorder->needed);
}

static inline void recorder_lengthen(struct recorder *recorder, uint32_t count)
{
    struct pending_draws *pending = &recorder->recording.pending;
    pending->draws[pending->count - 1].indexCount += count;
    recorder->draws++;
}
