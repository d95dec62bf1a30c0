/* Two kinds of draw that come by the thousand, and need few of the steps: a small list to stream,
 * and one that is in video memory already. After a draw like them, under no more than other
 * textures and uniforms, they do not even become a struct draw_call. */
#include "steps.h"
#include "copy.h"
#include "fpu.h"

/* This keeps offsets within 32 bits. Other draws take all the steps. */
enum { LAST_FIRST_VERTEX = 1 << 20 };

static bool is_plain_list(const struct renderer *renderer, const struct draw_call *call)
{
    bool plain = call->type == D3DPT_TRIANGLELIST ? renderer->mode == VERTEX_MODE_TRIANGLES
                                                  : renderer->mode == VERTEX_MODE_POINTS;
    return plain && renderer->key.input.binding_count == 1 && renderer->bindings.streams[0] == 0;
}

static void invite_next(struct renderer *renderer, D3DPRIMITIVETYPE type)
{
    enum { ALWAYS = ROUTE_INPUTS | OUTPUT_INPUTS | VIEWPORT_INPUTS | SAMPLER_INPUTS };
    renderer->list =
        (struct last_list){ type, renderer->inputs.enhanced ? 0 : renderer->key.input.strides[0],
                            .ending_bits =
                                type == D3DPT_POINTLIST ? ALWAYS | POINT_ROUTE_INPUTS : ALWAYS };
}

/* For the list's type. */
static uint32_t vertex_count(D3DPRIMITIVETYPE type, uint32_t primitives)
{
    return type == D3DPT_TRIANGLELIST ? 3 * primitives : primitives;
}

static bool follows_like(const struct renderer *renderer, uint32_t stride)
{
    return stride && stride == renderer->list.stride &&
           !(*renderer->dirty & renderer->list.ending_bits);
}

/* ---- Sprites ---- */

void shortcut_open(struct renderer *renderer, const struct draw_call *call)
{
    if (is_plain_list(renderer, call)) {
        invite_next(renderer, call->type);
        renderer->list.open_stride = renderer->list.stride;
    }
}

/* Returns the room for its vertices, or NULL. */
static NOINLINE FLATTEN uint8_t *begin_sprite(struct renderer *renderer, uint32_t count,
                                              uint32_t stride)
{
    FPU_MASKED;
    renderer->list.open_stride = 0;
    if (!follows_like(renderer, stride) || count * stride > GPU_MAX_WRITE ||
        !draw_catch_up(renderer))
        return NULL;
    struct gpu_slice slice;
    uint8_t *to = gpu_stream(renderer->gpu, GPU_LANE_VERTICES, stride, count, &slice);
    gpu_set_vertices(renderer->gpu, 0, slice.buffer, 0);
    if (!gpu_draw(renderer->gpu, (struct gpu_primitives){ .count = count, .first = slice.element }))
        return NULL;
    renderer->list.open_stride = stride;
    return to;
}

static bool are_sprites(const struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t primitives)
{
    return type == renderer->list.type && primitives && primitives < LARGE_DRAW &&
           vertex_count(type, primitives) < LARGE_DRAW;
}

static uint8_t *append(struct renderer *renderer, uint32_t count, const uint8_t *vertices,
                       uint32_t stride)
{
    uint8_t *to = NULL;
    if (LIKELY(stride && stride == renderer->list.open_stride && !*renderer->dirty))
        to = gpu_lengthen_draw(renderer->gpu, count);
    if (!to)
        to = begin_sprite(renderer, count, stride);
    if (LIKELY(to))
        copy_run(to, vertices, (size_t)count * stride);
    return to;
}

bool renderer_append_vertices(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t primitives,
                              const void *vertices, uint32_t stride)
{
    return are_sprites(renderer, type, primitives) &&
           append(renderer, vertex_count(type, primitives), vertices, stride);
}

bool renderer_append_stream(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t primitives,
                            uint32_t first_vertex)
{
    const struct stream *stream = &renderer->inputs.state->streams[0];
    struct buffer *buffer = stream->buffer;
    uint32_t count = vertex_count(type, primitives);
    uint32_t begin = first_vertex * stream->stride, size = count * stream->stride;
    if (!are_sprites(renderer, type, primitives) || first_vertex > LAST_FIRST_VERTEX || !buffer ||
        begin + size > buffer->size || !residency_streams(buffer, size))
        return false;
    uint8_t *to = append(renderer, count, buffer->data + begin, stream->stride);
    if (LIKELY(to)) {
        buffer->residency.streamed += size;
        residency_note_streamed(buffer, begin, size, to);
    }
    return to;
}

/* ---- Meshes ---- */

static bool is_resident_mesh(const struct buffer *vertices, uint32_t stride, uint32_t first_vertex,
                             const struct buffer *indices)
{
    return vertices && indices && stride == vertices->residency.element_size &&
           first_vertex <= LAST_FIRST_VERTEX && first_vertex * stride < vertices->size &&
           residency_is_current(vertices) && residency_is_current(indices);
}

/* Returns what to add to each index. */
static uint32_t bind_mesh(struct gpu *gpu, const struct buffer *vertices, uint32_t first_vertex)
{
    const struct gpu_slice *slice = gpu_buffer_use(gpu, vertices->residency.copy);
    gpu_set_vertices(gpu, 0, slice->buffer, 0);
    return slice->element + first_vertex;
}

bool shortcut_prepare_mesh(struct renderer *renderer, const struct draw_call *call)
{
    const struct draw_stream *stream = &call->streams[0];
    if (call->type != D3DPT_TRIANGLELIST || !is_plain_list(renderer, call) ||
        !is_resident_mesh(stream->buffer, stream->stride, call->first_vertex, call->index_buffer))
        return false;
    vertices_set_stride(renderer, 0, stream->stride);
    vertices_set_topology(renderer, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
    return true;
}

enum step_result shortcut_draw_mesh(struct renderer *renderer, const struct draw_call *call)
{
    invite_next(renderer, call->type);
    return vertices_draw_indexed(
        renderer->gpu, call->index_buffer, draw_call_first_index(call), 3 * call->primitive_count,
        bind_mesh(renderer->gpu, call->streams[0].buffer, call->first_vertex));
}

bool renderer_append_mesh(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t triangles,
                          uint32_t first_index)
{
    const struct state *state = renderer->inputs.state;
    const struct stream *stream = &state->streams[0];
    const struct buffer *indices = state->indices;
    if (type != D3DPT_TRIANGLELIST || renderer->list.type != type ||
        !follows_like(renderer, stream->stride) ||
        !is_resident_mesh(stream->buffer, stream->stride, state->base_vertex, indices))
        return false;
    uint32_t present = indices->size >> indices->index_size / 2;
    if (first_index > present || !triangles || triangles > MAX_PRIMITIVE_COUNT ||
        3 * triangles > present - first_index)
        return false;
    renderer->list.open_stride = 0;
    return draw_catch_up(renderer) &&
           vertices_draw_indexed(renderer->gpu, indices, first_index, 3 * triangles,
                                 bind_mesh(renderer->gpu, stream->buffer, state->base_vertex)) ==
               STEP_DONE;
}
