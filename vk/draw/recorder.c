/* Merging draws, and recording them with the state that changed. */
#include "core/device.h"
#include "core/image.h"
#include "pipeline.h"

/* Mesa's software driver keeps a 30 KiB copy of this state for each change until the pass ends.
 * Short passes let it use the same, cached, memory again. */
enum { PIXEL_STATE = RECORD_PIPELINE | RECORD_PIXEL_UNIFORMS | RECORD_TEXTURES };
enum { SOFTWARE_PASS_CHANGES = 256 };

void recorder_forget_bindings(struct gpu *gpu)
{
    gpu->recorder.dirty = RECORD_ALL;
    gpu->recorder.recorded_pipeline = NULL;
}

void recorder_forget_transients(struct gpu *gpu)
{
    memset(gpu->recorder.sets, 0, sizeof gpu->recorder.sets);
}

uint32_t gpu_batch_number(const struct gpu *gpu)
{
    return gpu->batches.number;
}

uint32_t gpu_prepare_draw(struct gpu *gpu)
{
    batch_make_room(gpu);
    return gpu->batches.number;
}

void recorder_flush(struct gpu *gpu)
{
    struct recorder *recorder = &gpu->recorder;
    const struct gpu_primitives *draw = &recorder->pending.primitives;
    if (!recorder->pending.blocks)
        return;
    if (draw->indexed)
        VK_RECORD(gpu, vkCmdDrawIndexed, gpu->batches.commands, draw->count,
                  recorder->pending.blocks, draw->first, draw->vertex_offset,
                  recorder->pending.first_block);
    else
        VK_RECORD(gpu, vkCmdDraw, gpu->batches.commands, draw->count, recorder->pending.blocks,
                  draw->first, recorder->pending.first_block);
    recorder->pending.blocks = 0;
    recorder->merged_draws++;
    gpu->batches.cost += COMMAND_COST;
}

static bool is_target(const struct gpu *gpu, const struct gpu_image *image)
{
    return image->id == gpu->pass.color_id || image->id == gpu->pass.depth_id;
}

/* Vulkan leaves it undefined what a draw samples from its own target. Games expect what was there
 * before the draw, so each such draw gets a copy. */
static NOINLINE VkDescriptorSet find_set_with_snapshots(struct gpu *gpu, uint32_t layout)
{
    const struct recorder *recorder = &gpu->recorder;
    struct gpu_texture textures[STAGE_COUNT];
    for (uint32_t i = 0; i < recorder->texture_count; i++) {
        textures[i] = recorder->textures[i];
        struct gpu_image *image = textures[i].image;
        if (!image || !is_target(gpu, image))
            continue;
        if (image_take_snapshot(gpu, image) != VK_SUCCESS)
            return VK_NULL_HANDLE;
        textures[i].image = image->snapshot;
    }
    return texture_set_find(gpu, layout, textures, recorder->texture_count);
}

/* Sets *feedback when the set serves one draw only. */
static bool find_texture_set(struct gpu *gpu, bool *feedback)
{
    struct recorder *recorder = &gpu->recorder;
    uint32_t layout = recorder->pipeline->program->layout;
    for (uint32_t i = 0; i < recorder->texture_count; i++) {
        struct gpu_image *image = recorder->textures[i].image;
        if (image && is_target(gpu, image))
            *feedback = true;
        else if (image && image->written_in_wave == gpu->pass.wave)
            pass_end_wave(gpu);
    }
    VkDescriptorSet *set = &recorder->sets[SET_TEXTURES];
    *set = !layout     ? VK_NULL_HANDLE
           : *feedback ? find_set_with_snapshots(gpu, layout)
                       : texture_set_find(gpu, layout, recorder->textures, recorder->texture_count);
    return *set || !layout;
}

static bool samples_what_segment_drew(const struct gpu *gpu)
{
    const struct recorder *recorder = &gpu->recorder;
    for (uint32_t i = 0; i < recorder->texture_count; i++) {
        const struct gpu_image *image = recorder->textures[i].image;
        if (image && image->drawn_in_segment == gpu->batches.segment)
            return true;
    }
    return false;
}

static void note_textures(struct gpu *gpu)
{
    const struct recorder *recorder = &gpu->recorder;
    for (uint32_t i = 0; i < recorder->texture_count; i++) {
        struct gpu_image *image = recorder->textures[i].image;
        if (image) {
            image->usage.segment = gpu->batches.segment;
            image->used_in_wave = gpu->pass.wave;
        }
    }
}

static void bind_sets(struct gpu *gpu, uint32_t first, uint32_t count, const uint32_t *offsets,
                      uint32_t offset_count)
{
    const struct recorder *recorder = &gpu->recorder;
    if (recorder->sets[first])
        VK_RECORD(gpu, vkCmdBindDescriptorSets, gpu->batches.commands,
                  VK_PIPELINE_BIND_POINT_GRAPHICS, recorder->pipeline->program->pipeline_layout,
                  first, count, &recorder->sets[first], offset_count, offsets);
}

static void record_sets(struct gpu *gpu, uint32_t dirty)
{
    const struct recorder *recorder = &gpu->recorder;
    if (dirty & RECORD_WINDOW)
        bind_sets(gpu, SET_VERTEX_UNIFORMS, 1, &recorder->window_offset, 1);
    if (dirty & RECORD_TABLES)
        bind_sets(gpu, SET_TABLES, 1, recorder->table_offsets, TABLE_COUNT);
    bool textures = dirty & RECORD_TEXTURES && recorder->sets[SET_TEXTURES];
    if (dirty & RECORD_PIXEL_UNIFORMS && recorder->sets[SET_PIXEL_UNIFORMS])
        bind_sets(gpu, SET_PIXEL_UNIFORMS, 1 + textures, &recorder->pixel_offset, 1);
    else if (textures)
        bind_sets(gpu, SET_TEXTURES, 1, NULL, 0);
}

/* Returns what binding another pipeline has overwritten. */
static uint32_t record_pipeline(struct gpu *gpu)
{
    struct recorder *recorder = &gpu->recorder;
    bool stays = recorder->pipeline == recorder->recorded_pipeline;
    if (!stays)
        VK_RECORD(gpu, vkCmdBindPipeline, gpu->batches.commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                  recorder->pipeline->handle);
    if (recorder->pipeline->program->dynamic) {
        pipeline_set_state(gpu, gpu->batches.commands, &recorder->dynamic_state,
                           stays ? &recorder->recorded_state : NULL);
        recorder->recorded_state = recorder->dynamic_state;
    }
    recorder->recorded_pipeline = recorder->pipeline;
    return stays ? 0 : recorder->needed & RECORD_STENCIL;
}

static void record_fixed_state(struct gpu *gpu, uint32_t dirty)
{
    const struct recorder *recorder = &gpu->recorder;
    VkCommandBuffer commands = gpu->batches.commands;
    if (dirty & RECORD_VIEWPORT) {
        VK_RECORD(gpu, vkCmdSetViewport, commands, 0, 1, &recorder->view.viewport);
        VK_RECORD(gpu, vkCmdSetScissor, commands, 0, 1, &recorder->view.scissor);
    }
    if (dirty & RECORD_STENCIL) {
        VkStencilFaceFlags faces = VK_STENCIL_FACE_FRONT_AND_BACK;
        VK_RECORD(gpu, vkCmdSetStencilReference, commands, faces, recorder->stencil[0]);
        VK_RECORD(gpu, vkCmdSetStencilCompareMask, commands, faces, recorder->stencil[1]);
        VK_RECORD(gpu, vkCmdSetStencilWriteMask, commands, faces, recorder->stencil[2]);
    }
    if (dirty & RECORD_VERTICES && recorder->binding_count)
        VK_RECORD(gpu, vkCmdBindVertexBuffers, commands, 0, recorder->binding_count,
                  recorder->vertex_buffers, recorder->vertex_offsets);
    if (dirty & RECORD_INDICES)
        VK_RECORD(gpu, vkCmdBindIndexBuffer, commands, recorder->index_buffer, 0,
                  recorder->index_size == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
}

static NOINLINE bool record_state(struct gpu *gpu, uint32_t needed)
{
    bool feedback = false;
    uint32_t dirty = gpu->recorder.dirty & needed;
    if (dirty & RECORD_TEXTURES && !find_texture_set(gpu, &feedback))
        return false;
    if (gpu->pass.aside && samples_what_segment_drew(gpu))
        pass_end(gpu);
    if (gpu->adapter->features.software && dirty & PIXEL_STATE &&
        ++gpu->pass.pixel_changes > SOFTWARE_PASS_CHANGES)
        pass_end(gpu);
    if (!gpu->pass.open && !pass_begin(gpu, NULL, !samples_what_segment_drew(gpu)))
        return false;

    dirty = gpu->recorder.dirty & needed; /* the pass may be in another command buffer */
    if (gpu->recorder.dirty & (RECORD_TEXTURES | RECORD_PASS))
        note_textures(gpu);
    if (dirty & RECORD_PIPELINE)
        dirty |= record_pipeline(gpu);
    record_fixed_state(gpu, dirty);
    record_sets(gpu, dirty);
    gpu->recorder.dirty &= ~(dirty | RECORD_PASS);
    if (feedback)
        gpu->recorder.dirty |= RECORD_TEXTURES;
    return true;
}

/* With equal uniforms, a draw that starts where the last ended lengthens it. With the next block of
 * uniforms, a draw of the same primitives is one more instance. */
static bool merge(struct recorder *recorder, const struct gpu_primitives *draw)
{
    struct gpu_primitives *pending = &recorder->pending.primitives;
    uint32_t blocks = recorder->pending.blocks;
    if (!blocks || draw->indexed != pending->indexed ||
        draw->vertex_offset != pending->vertex_offset)
        return false;
    if (blocks == 1 && recorder->block == recorder->pending.first_block) {
        if (!recorder->joinable || draw->first != pending->first + pending->count)
            return false;
        pending->count += draw->count;
        return true;
    }
    if (recorder->block != recorder->pending.first_block + blocks ||
        draw->first != pending->first || draw->count != pending->count)
        return false;
    recorder->pending.blocks++;
    return true;
}

bool gpu_draw(struct gpu *gpu, struct gpu_primitives primitives)
{
    struct recorder *recorder = &gpu->recorder;
    uint32_t needed = recorder->needed | (primitives.indexed ? RECORD_INDICES : 0);
    uint32_t dirty = recorder->dirty & needed;
    recorder->draws++;
    if (!dirty && merge(recorder, &primitives))
        return true;

    recorder_flush(gpu);
    if (dirty && !record_state(gpu, needed))
        return false;
    recorder->pending.primitives = primitives;
    recorder->pending.first_block = recorder->block;
    recorder->pending.blocks = 1;
    return true;
}
