/* Merging draws, and recording them with the state that changed. */
#include "recorder.h"

#include "compiler.h"
#include "core/copy.h"
#include "pipeline.h"

/* Mesa's software driver keeps a 30 KiB copy of this state for each change until the pass ends.
 * Short passes let it use the same, cached, memory again. */
enum { PIXEL_STATE = RECORD_PIPELINE | RECORD_PIXEL_UNIFORMS | RECORD_TEXTURES };
enum { SOFTWARE_PASS_CHANGES = 256 };

static bool is_target(const struct pass *pass, const struct gpu_image *image)
{
    return image->id == pass->color_id || image->id == pass->depth_id;
}

/* Vulkan leaves it undefined what a draw samples from its own target. Games expect what was there
 * before the draw, so each such draw gets a copy. */
static NOINLINE bool take_snapshots(struct recorder *recorder, struct gpu_texture *textures)
{
    for (uint32_t i = 0; i < recorder->texture_count; i++) {
        textures[i] = recorder->textures[i];
        struct gpu_image *image = textures[i].image;
        if (!image || !is_target(recorder->pass, image))
            continue;
        if (copy_to_snapshot(recorder->texture_sets->gpu, image) != VK_SUCCESS)
            return false;
        textures[i].image = image->snapshot;
    }
    return true;
}

static bool samples_its_target(const struct recorder *recorder)
{
    for (uint32_t i = 0; i < recorder->texture_count; i++)
        if (recorder->textures[i].image && is_target(recorder->pass, recorder->textures[i].image))
            return true;
    return false;
}

static bool find_set(struct recorder *recorder, const struct gpu_texture *textures)
{
    uint32_t layout = recorder->pipeline->program->layout;
    VkDescriptorSet set = VK_NULL_HANDLE;
    if (layout == CATALOGUE_LAYOUT)
        set = texture_entries_find(recorder->texture_sets, textures, recorder->texture_count,
                                   recorder->entries.numbers);
    else if (layout)
        set = texture_set_find(recorder->texture_sets, layout, textures, recorder->texture_count);
    if (set != recorder->sets[SET_TEXTURES])
        recorder->recording.dirty |= RECORD_TEXTURE_SET;
    recorder->sets[SET_TEXTURES] = set;
    return set || !layout;
}

/* Opens a pass in which the textures can be sampled, and finds their set if they have changed. */
static bool prepare_textures(struct recorder *recorder, bool feedback)
{
    struct gpu_texture snapshots[STAGE_COUNT];
    const struct gpu_texture *textures = feedback ? snapshots : recorder->textures;
    if ((feedback && !take_snapshots(recorder, snapshots)) ||
        (recorder->recording.dirty & RECORD_TEXTURES && !find_set(recorder, textures)))
        return false;

    struct sampled sampled;
    sampled.count = 0;
    for (uint32_t i = 0; i < recorder->texture_count; i++)
        if (textures[i].image)
            sampled.images[sampled.count++] = textures[i].image;
    return pass_prepare(recorder->pass, &sampled);
}

/* All that other textures take, if they are in the bound catalogue and need no barrier but among
 * the uploads. */
static void change_entries(struct recorder *recorder)
{
    struct recording *recording = &recorder->recording;
    for (uint32_t i = 0; i < recorder->texture_count; i++) {
        const struct gpu_texture *texture = &recorder->textures[i];
        struct gpu_image *image = shown_image(recorder->texture_sets, texture);
        if (UNLIKELY(!texture_is_listed(recorder->texture_sets, image, &texture->sampler)))
            return;
        if (LIKELY(image->usage.use == USE_SAMPLED))
            usage_note_again(recording->batches, &image->usage);
        else if (!usage_sample_upload(recording->batches, &image->usage))
            return;
        recorder->entries.numbers[i] = image->listing.number;
    }
    recording->dirty &= ~RECORD_TEXTURES;
}

static void bind_sets(struct recorder *recorder, uint32_t first, uint32_t count,
                      const uint32_t *offsets, uint32_t offset_count)
{
    if (recorder->sets[first])
        RECORD(&recorder->recording, vkCmdBindDescriptorSets, VK_PIPELINE_BIND_POINT_GRAPHICS,
               recorder->pipeline->program->pipeline_layout, first, count, &recorder->sets[first],
               offset_count, offsets);
}

static void record_sets(struct recorder *recorder, uint32_t dirty)
{
    if (dirty & RECORD_WINDOW)
        bind_sets(recorder, SET_VERTEX_UNIFORMS, 1, &recorder->window_offset, 1);
    bool textures = dirty & RECORD_TEXTURE_SET && recorder->sets[SET_TEXTURES];
    bool pixel = dirty & RECORD_PIXEL_UNIFORMS && recorder->sets[SET_PIXEL_UNIFORMS];
    bool tables = dirty & RECORD_TABLES && recorder->sets[SET_TABLES];
    /* Neighbouring sets take one call. */
    if (tables)
        bind_sets(recorder, SET_TABLES, 1 + pixel + (pixel && textures), recorder->offsets,
                  TABLE_COUNT + pixel);
    else if (pixel)
        bind_sets(recorder, SET_PIXEL_UNIFORMS, 1 + textures, &recorder->offsets[TABLE_COUNT], 1);
    if (textures && !pixel)
        bind_sets(recorder, SET_TEXTURES, 1, NULL, 0);
}

/* Returns what binding another pipeline has overwritten. */
static uint32_t record_pipeline(struct recorder *recorder)
{
    bool stays = recorder->pipeline == recorder->recording.pipeline;
    if (!stays)
        RECORD(&recorder->recording, vkCmdBindPipeline, VK_PIPELINE_BIND_POINT_GRAPHICS,
               recorder->pipeline->handle);
    if (recorder->pipeline->program->dynamic) {
        pipeline_set_state(recorder->recording.device, recorder->recording.commands,
                           &recorder->dynamic_state, stays ? &recorder->recorded_state : NULL);
        recorder->recorded_state = recorder->dynamic_state;
    }
    recorder->recording.pipeline = recorder->pipeline;
    return stays ? 0 : recorder->needed & RECORD_STENCIL;
}

static void record_vertex_buffers(struct recorder *recorder)
{
    if (!recorder->pipeline->takes_strides) {
        RECORD(&recorder->recording, vkCmdBindVertexBuffers, 0, recorder->binding_count,
               recorder->vertex_buffers, recorder->vertex_offsets);
        return;
    }
    VkDeviceSize strides[MAX_VERTEX_INPUTS];
    for (uint32_t i = 0; i < recorder->binding_count; i++)
        strides[i] = recorder->strides[i];
    RECORD(&recorder->recording, vkCmdBindVertexBuffers2EXT, 0, recorder->binding_count,
           recorder->vertex_buffers, recorder->vertex_offsets, NULL, strides);
}

static void record_fixed_state(struct recorder *recorder, uint32_t dirty)
{
    if (dirty & RECORD_VIEWPORT) {
        RECORD(&recorder->recording, vkCmdSetViewport, 0, 1, &recorder->view.viewport);
        RECORD(&recorder->recording, vkCmdSetScissor, 0, 1, &recorder->view.scissor);
    }
    if (dirty & RECORD_STENCIL) {
        VkStencilFaceFlags faces = VK_STENCIL_FACE_FRONT_AND_BACK;
        RECORD(&recorder->recording, vkCmdSetStencilReference, faces, recorder->stencil[0]);
        RECORD(&recorder->recording, vkCmdSetStencilCompareMask, faces, recorder->stencil[1]);
        RECORD(&recorder->recording, vkCmdSetStencilWriteMask, faces, recorder->stencil[2]);
    }
    if (dirty & RECORD_VERTICES && recorder->binding_count)
        record_vertex_buffers(recorder);
    if (dirty & RECORD_INDICES)
        RECORD(&recorder->recording, vkCmdBindIndexBuffer, recorder->index_buffer, 0,
               recorder->index_size == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
}

static NOINLINE bool record_state(struct recorder *recorder, uint32_t needed)
{
    struct recording *recording = &recorder->recording;
    device_check_caller(recording->device);
    recording_flush(recording);
    if (recording->device->adapter->features.software && recording->dirty & PIXEL_STATE &&
        ++recorder->pass->pixel_changes > SOFTWARE_PASS_CHANGES)
        pass_end(recorder->pass);
    bool feedback = recording->dirty & RECORD_TEXTURES && samples_its_target(recorder);
    if (recording->dirty & (RECORD_TEXTURES | RECORD_PASS) && !prepare_textures(recorder, feedback))
        return false;

    uint32_t dirty = recording->dirty & needed; /* the pass may be in another command buffer */
    if (dirty & RECORD_PIPELINE)
        dirty |= record_pipeline(recorder);
    record_fixed_state(recorder, dirty);
    record_sets(recorder, dirty);
    recording->dirty &= ~dirty;
    if (feedback)
        recording->dirty |= RECORD_TEXTURES;
    return true;
}

static VkMultiDrawIndexedInfoEXT as_draw(struct gpu_primitives primitives)
{
    return (VkMultiDrawIndexedInfoEXT){ .firstIndex = primitives.first,
                                        .indexCount = primitives.count,
                                        .vertexOffset = primitives.vertex_offset };
}

/* With equal uniforms, a draw that starts where the last ended lengthens it. With the next block of
 * uniforms, any draw joins a multi-draw; without those, a draw of the same primitives is one more
 * instance. */
static bool merge(struct recorder *recorder, struct gpu_primitives primitives)
{
    struct pending_draws *pending = &recorder->recording.pending;
    VkMultiDrawIndexedInfoEXT *last = &pending->draws[pending->count - 1];
    uint32_t next_block = pending->first_block + pending->blocks;
    if (recorder->block == next_block && recorder->multi_draw) {
        if (pending->count == MAX_MERGED_DRAWS)
            return false;
        pending->draws[pending->count++] = as_draw(primitives);
        pending->blocks++;
        return true;
    }
    if (primitives.vertex_offset != last->vertexOffset)
        return false;
    if (recorder->block == next_block && primitives.first == last->firstIndex &&
        primitives.count == last->indexCount) {
        pending->blocks++;
        return true;
    }
    if (recorder->block + 1 != next_block || pending->count != pending->blocks ||
        !recorder->joinable || primitives.first != last->firstIndex + last->indexCount)
        return false;
    last->indexCount += primitives.count;
    return true;
}

static void write_entries(struct recorder *recorder)
{
    for (uint32_t i = 0; recorder->entry_place && i < recorder->entry_vectors; i++)
        recorder->entry_place[i] = recorder->entries.vectors[i];
    recorder->entry_place = NULL;
}

bool recorder_draw(struct recorder *recorder, struct gpu_primitives primitives)
{
    enum { TEXTURE_STATE = RECORD_PASS | RECORD_TEXTURE_SET | RECORD_TEXTURES };
    if ((recorder->recording.dirty & TEXTURE_STATE) == RECORD_TEXTURES && recorder->entry_vectors &&
        !recorder->pass->aside)
        change_entries(recorder);

    uint32_t needed = recorder->needed | (primitives.indexed ? RECORD_INDICES : 0);
    uint32_t dirty = recorder->recording.dirty & needed;
    recorder->draws++;
    if (dirty && !record_state(recorder, needed))
        return false;
    write_entries(recorder);

    struct pending_draws *pending = &recorder->recording.pending;
    if (pending->blocks) {
        if (pending->indexed == primitives.indexed && merge(recorder, primitives))
            return true;
        recording_flush(&recorder->recording);
    }
    pending->draws[0] = as_draw(primitives);
    pending->indexed = primitives.indexed;
    pending->first_block = recorder->block;
    pending->count = pending->blocks = 1;
    return true;
}
