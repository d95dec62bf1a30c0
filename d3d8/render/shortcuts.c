/* Two kinds of draw that come by the thousand, and need few of the steps: a small list to stream,
 * and triangles that are in video memory already. After a draw like them, under no more than other
 * textures and uniforms, they do not even become a struct draw_call. */
#include "steps.h"
#include "copy.h"
#include "fpu.h"

/* This keeps offsets within 32 bits. Other draws take all the steps. */
enum { LAST_FIRST_VERTEX = 1 << 20 };

/* Of uniforms that are written again only so that draws merge, in vectors. */
enum { LARGEST_REPEATED_BLOCK = 32 };

static bool is_plain(const struct renderer *renderer, const struct draw_call *call)
{
    bool plain = call->type >= D3DPT_TRIANGLELIST ? renderer->mode == VERTEX_MODE_TRIANGLES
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
    if (call->type <= D3DPT_TRIANGLELIST && is_plain(renderer, call)) {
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
    return type == renderer->list.type && type <= D3DPT_TRIANGLELIST && primitives &&
           primitives < LARGE_DRAW && vertex_count(type, primitives) < LARGE_DRAW;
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

static bool is_resident(const struct buffer *vertices, uint32_t stride, uint32_t first_vertex)
{
    return vertices && stride == vertices->residency.element_size &&
           first_vertex <= LAST_FIRST_VERTEX && first_vertex * stride < vertices->size &&
           residency_is_current(vertices);
}

/* For a first vertex that it has. */
static bool has_vertices(const struct buffer *vertices, uint32_t first_vertex, uint32_t count)
{
    return (uint64_t)(first_vertex + count) * vertices->residency.element_size <= vertices->size;
}

/* Returns what to add to each index. */
static uint32_t bind_mesh(struct gpu *gpu, const struct buffer *vertices, uint32_t first_vertex)
{
    const struct gpu_slice *slice = gpu_buffer_use(gpu, vertices->residency.copy);
    gpu_set_vertices(gpu, 0, slice->buffer, 0);
    return slice->element + first_vertex;
}

static enum step_result draw_in_order(struct gpu *gpu, uint32_t count, uint32_t first)
{
    return gpu_draw(gpu, (struct gpu_primitives){ .count = count, .first = first })
               ? STEP_DONE
               : STEP_NO_VIDEO_MEMORY;
}

bool shortcut_prepare_mesh(struct renderer *renderer, const struct draw_call *call)
{
    static_assert(D3DPT_TRIANGLEFAN - D3DPT_TRIANGLELIST ==
                      VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN - VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                  "lists, strips and fans are in one order");
    const struct draw_stream *stream = &call->streams[0];
    if (call->type < D3DPT_TRIANGLELIST || !is_plain(renderer, call) ||
        !is_resident(stream->buffer, stream->stride, call->first_vertex))
        return false;
    if (call->indices ? !call->index_buffer || !residency_is_current(call->index_buffer)
                      : !has_vertices(stream->buffer, call->first_vertex,
                                      draw_vertex_count(call->type, call->primitive_count)))
        return false;
    if (UNLIKELY(call->type == D3DPT_TRIANGLEFAN) && !vertices_keep_fan(renderer, call, true))
        return false;
    vertices_set_stride(renderer, 0, stream->stride);
    vertices_set_topology(renderer,
                          VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST + (call->type - D3DPT_TRIANGLELIST));
    return true;
}

enum step_result shortcut_draw_mesh(struct renderer *renderer, const struct draw_call *call)
{
    invite_next(renderer, call->type);
    uint32_t count = draw_vertex_count(call->type, call->primitive_count);
    uint32_t first = bind_mesh(renderer->gpu, call->streams[0].buffer, call->first_vertex);
    return call->indices ? vertices_draw_indexed(renderer->gpu, call->index_buffer,
                                                 draw_call_first_index(call), count, first)
                         : draw_in_order(renderer->gpu, count, first);
}

/* How many vertices or indices a mesh takes, or 0 if it does not follow its like. */
static uint32_t following_mesh(const struct renderer *renderer, D3DPRIMITIVETYPE type,
                               uint32_t triangles, uint32_t first_vertex)
{
    const struct stream *stream = &renderer->inputs.state->streams[0];
    bool follows = type >= D3DPT_TRIANGLELIST && type == renderer->list.type && triangles &&
                   triangles <= MAX_PRIMITIVE_COUNT && follows_like(renderer, stream->stride) &&
                   is_resident(stream->buffer, stream->stride, first_vertex);
    return follows ? draw_vertex_count(type, triangles) : 0;
}

/* Under equal uniforms only a list that goes on from the last one merges. For any other, writing a
 * small block of uniforms again costs less than a call of the driver. */
static bool catch_up_to_merge(struct renderer *renderer, uint32_t first, uint32_t count)
{
    struct last_list *list = &renderer->list;
    if (!*renderer->dirty) {
        bool goes_on = list->type == D3DPT_TRIANGLELIST && first == list->end;
        list->end = first + count;
        if (!goes_on && renderer->resources->adapter->features.multi_draw &&
            !renderer->interpreted &&
            renderer->plans[SHADER_VERTEX].count <= LARGEST_REPEATED_BLOCK)
            renderer->stale |= STALE_VERTEX_UNIFORMS;
    }
    list->open_stride = 0;
    return draw_catch_up(renderer);
}

bool renderer_append_mesh(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t triangles,
                          uint32_t first_index)
{
    const struct state *state = renderer->inputs.state;
    const struct buffer *indices = state->indices;
    uint32_t count = following_mesh(renderer, type, triangles, state->base_vertex);
    if (!count || !indices || !residency_is_current(indices))
        return false;
    uint32_t present = indices->size >> indices->index_size / 2;
    if (first_index > present || count > present - first_index)
        return false;
    return catch_up_to_merge(renderer, first_index, count) &&
           vertices_draw_indexed(
               renderer->gpu, indices, first_index, count,
               bind_mesh(renderer->gpu, state->streams[0].buffer, state->base_vertex)) == STEP_DONE;
}

bool renderer_append_unindexed(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t triangles,
                               uint32_t first_vertex)
{
    const struct buffer *vertices = renderer->inputs.state->streams[0].buffer;
    uint32_t count = following_mesh(renderer, type, triangles, first_vertex);
    if (!count || !has_vertices(vertices, first_vertex, count))
        return false;
    return catch_up_to_merge(renderer, first_vertex, count) &&
           draw_in_order(renderer->gpu, count, bind_mesh(renderer->gpu, vertices, first_vertex)) ==
               STEP_DONE;
}
