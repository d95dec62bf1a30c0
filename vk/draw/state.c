/* The setters of gpu_draw.h: compare, store, and mark for the recorder. */
#include "drawing.h"

static struct recorder *recorder_of(struct gpu *gpu)
{
    return &drawing_of(gpu)->recorder;
}

void gpu_set_viewport(struct gpu *gpu, const VkViewport *viewport, const VkRect2D *scissor)
{
    struct recorder *recorder = recorder_of(gpu);
    __typeof__(recorder->view) view = { .viewport = *viewport };
    float scale = recorder->pass->color.image->desc.scale;
    const uint32_t *most = gpu->device.adapter->properties.limits.maxViewportDimensions;
    view.viewport.x *= scale;
    view.viewport.y *= scale;
    view.viewport.width = MIN(viewport->width * scale, (float)most[0]);
    view.viewport.height = MIN(viewport->height * scale, (float)most[1]);
    if (scissor->extent.width && scissor->extent.height)
        view.scissor = pass_scaled_area(recorder->pass, scissor);
    if (!bytes_equal(&view, &recorder->view, sizeof view)) {
        recorder->view = view;
        recorder->recording.dirty |= RECORD_VIEWPORT;
    }
}

void gpu_set_stencil(struct gpu *gpu, uint8_t reference, uint8_t compare_mask, uint8_t write_mask)
{
    uint8_t values[] = { reference, compare_mask, write_mask };
    if (!bytes_equal(values, recorder_of(gpu)->stencil, sizeof values)) {
        memcpy(recorder_of(gpu)->stencil, values, sizeof values);
        recorder_of(gpu)->recording.dirty |= RECORD_STENCIL;
    }
}

/* Binding a pipeline that has its own strides undoes those that came with the buffers. */
static void set_strides(struct recorder *recorder, const struct gpu_vertex_input *input)
{
    if (recorder->pipeline && recorder->pipeline->takes_strides &&
        bytes_equal(recorder->strides, input->strides, sizeof input->strides))
        return;
    memcpy(recorder->strides, input->strides, sizeof input->strides);
    recorder->recording.dirty |= RECORD_VERTICES;
}

void gpu_set_pipeline(struct gpu *gpu, const struct gpu_pipeline *pipeline,
                      const struct gpu_pipeline_key *key)
{
    struct recorder *recorder = recorder_of(gpu);
    const struct gpu_program *program = pipeline->program;
    if (pipeline->takes_strides)
        set_strides(recorder, &key->input);
    if (pipeline == recorder->pipeline &&
        (!program->dynamic || bytes_equal(key, &recorder->dynamic_state, sizeof *key)))
        return;

    recorder->recording.dirty |= RECORD_PIPELINE;
    if (!recorder->pipeline || recorder->pipeline->program->layout != program->layout)
        recorder->recording.dirty |= RECORD_TEXTURES | RECORD_TEXTURE_SET;
    if (recorder->binding_count != key->input.binding_count)
        recorder->recording.dirty |= RECORD_VERTICES;
    if (program->dynamic)
        recorder->dynamic_state = *key;
    recorder->pipeline = pipeline;
    recorder->binding_count = key->input.binding_count;
    recorder->joinable = key->output.topology < VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP &&
                         key->output.topology != VK_PRIMITIVE_TOPOLOGY_LINE_STRIP;
    recorder->multi_draw = program->desc.multi_draw;
    recorder->entry_vectors =
        program->desc.catalogued ? divide_up(program->desc.texture_count, ENTRIES_PER_VECTOR) : 0;
    recorder->needed = RECORD_ALL & ~RECORD_INDICES;
    if (!program->dynamic && !key->output.stencil_test)
        recorder->needed &= ~RECORD_STENCIL;
}

void gpu_set_image(struct gpu *gpu, uint32_t stage, struct gpu_image *image, uint32_t kind)
{
    struct recorder *recorder = recorder_of(gpu);
    struct gpu_texture *texture = &recorder->textures[stage];
    uint32_t id = image ? image->id : 0;
    texture->image = image;
    if (id == recorder->image_ids[stage] && kind == texture->kind)
        return;
    recorder->image_ids[stage] = id;
    texture->kind = kind;
    recorder->recording.dirty |= RECORD_TEXTURES;
}

void gpu_set_sampler(struct gpu *gpu, uint32_t stage, struct gpu_sampler sampler)
{
    struct recorder *recorder = recorder_of(gpu);
    if (!bytes_equal(&sampler, &recorder->textures[stage].sampler, sizeof sampler)) {
        recorder->textures[stage].sampler = sampler;
        recorder->recording.dirty |= RECORD_TEXTURES;
    }
}

bool gpu_end_textures(struct gpu *gpu, uint32_t count)
{
    struct recorder *recorder = recorder_of(gpu);
    if (UNLIKELY(count != recorder->texture_count)) {
        recorder->texture_count = count;
        recorder->recording.dirty |= RECORD_TEXTURES;
    }
    return recorder->recording.dirty & RECORD_TEXTURES && recorder->entry_vectors;
}

void gpu_set_vertices(struct gpu *gpu, uint32_t binding, VkBuffer buffer, uint32_t offset)
{
    struct recorder *recorder = recorder_of(gpu);
    if (recorder->vertex_buffers[binding] != buffer ||
        recorder->vertex_offsets[binding] != offset) {
        recorder->vertex_buffers[binding] = buffer;
        recorder->vertex_offsets[binding] = offset;
        recorder->recording.dirty |= RECORD_VERTICES;
    }
}

void gpu_set_indices(struct gpu *gpu, VkBuffer buffer, uint32_t index_size)
{
    struct recorder *recorder = recorder_of(gpu);
    if (recorder->index_buffer != buffer || recorder->index_size != index_size) {
        recorder->index_buffer = buffer;
        recorder->index_size = index_size;
        recorder->recording.dirty |= RECORD_INDICES;
    }
}

void *gpu_stream(struct gpu *gpu, enum gpu_lane which, uint32_t element_size, uint32_t count,
                 struct gpu_slice *slice)
{
    return transient_stream(&gpu->transient, which, element_size, count, slice);
}

static NOINLINE void open_window(struct gpu *gpu, struct lane *lane, uint32_t size)
{
    uint32_t start = align_up(lane->offset, gpu->uniform_layouts.alignment);
    if (!lane->chunk || start + size > lane->chunk->size) {
        transient_open_uniforms(&gpu->transient);
        start = 0;
    }
    *lane =
        (struct lane){ lane->chunk, start,
                       MIN(start + gpu->uniform_layouts.window_bytes, lane->chunk->size), size, 0 };
    recorder_of(gpu)->sets[SET_VERTEX_UNIFORMS] = lane->chunk->uniforms.sets[SET_VERTEX_UNIFORMS];
    recorder_of(gpu)->window_offset = start;
    recorder_of(gpu)->recording.dirty |= RECORD_WINDOW;
}

struct vec4 *gpu_vertex_uniforms(struct gpu *gpu, uint32_t vectors)
{
    struct recorder *recorder = recorder_of(gpu);
    struct lane *lane = &gpu->transient.lanes[LANE_VERTEX_UNIFORMS];
    uint32_t size = MAX(vectors + recorder->entry_vectors, 1U) * sizeof(struct vec4);
    if (UNLIKELY(lane->element_size != size) && lane->chunk) {
        lane->element_size = size;
        lane->element = divide_up(lane->offset - recorder->window_offset, size);
        lane->offset = recorder->window_offset + lane->element * size;
    }
    if (UNLIKELY(!lane->chunk || lane->offset + size > lane->end))
        open_window(gpu, lane, size);
    recorder->block = lane->element++;
    struct vec4 *block = (struct vec4 *)(lane->chunk->memory.mapped + lane->offset);
    lane->offset += size;
    recorder->entry_place = block + vectors;
    return block;
}

static void *take_uniforms(struct gpu *gpu, uint32_t which, uint32_t size, VkDescriptorSet *set,
                           uint32_t *offset)
{
    struct gpu_slice slice;
    void *data = transient_take(&gpu->transient, size, gpu->uniform_layouts.alignment, &slice);
    *set = gpu->transient.lanes[LANE_OTHER].chunk->uniforms.sets[which];
    *offset = slice.offset;
    return data;
}

struct vec4 *gpu_pixel_uniforms(struct gpu *gpu, uint32_t vectors)
{
    struct recorder *recorder = recorder_of(gpu);
    recorder->recording.dirty |= RECORD_PIXEL_UNIFORMS;
    return take_uniforms(gpu, SET_PIXEL_UNIFORMS, vectors * sizeof(struct vec4),
                         &recorder->sets[SET_PIXEL_UNIFORMS], &recorder->offsets[TABLE_COUNT]);
}

struct gpu_tables gpu_write_tables(struct gpu *gpu, const void *const sources[TABLE_COUNT],
                                   const uint32_t sizes[TABLE_COUNT])
{
    struct gpu_tables tables = { .batch = gpu->batches.number };
    uint32_t total = 0, start;
    for (size_t i = 0; i < TABLE_COUNT; i++) {
        tables.offsets[i] = total;
        total += align_up(MAX(sizes[i], 1U), gpu->uniform_layouts.alignment);
    }
    uint8_t *data = take_uniforms(gpu, SET_TABLES, total, &tables.set, &start);
    for (size_t i = 0; i < TABLE_COUNT; i++) {
        if (sizes[i])
            memcpy(data + tables.offsets[i], sources[i], sizes[i]);
        tables.offsets[i] += start;
    }
    return tables;
}

void gpu_set_tables(struct gpu *gpu, const struct gpu_tables *tables)
{
    struct recorder *recorder = recorder_of(gpu);
    if (recorder->sets[SET_TABLES] == tables->set &&
        bytes_equal(recorder->offsets, tables->offsets, sizeof tables->offsets))
        return;
    recorder->sets[SET_TABLES] = tables->set;
    memcpy(recorder->offsets, tables->offsets, sizeof tables->offsets);
    recorder->recording.dirty |= RECORD_TABLES;
}
