/* Two kinds of draw that come by the thousand, and need few of the steps: one more sprite under the
 * last one's state, and a list of triangles that is in video memory already. */
#include "steps.h"
#include "copy.h"

/* These keep a sprite's offsets within 32 bits. Other draws take all the steps. */
enum { MOST_TRIANGLES = 128, LAST_FIRST_VERTEX = 1 << 20 };

static bool is_plain_list(const struct renderer *renderer, const struct draw_call *call)
{
    return call->type == D3DPT_TRIANGLELIST && renderer->mode == VERTEX_MODE_TRIANGLES &&
           renderer->key.output.topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST &&
           renderer->key.input.binding_count == 1 && renderer->bindings.streams[0] == 0;
}

/* ---- Sprites ---- */

void shortcut_open(struct renderer *renderer, const struct draw_call *call)
{
    if (is_plain_list(renderer, call) && !renderer->inputs.enhanced)
        renderer->open_stride = renderer->key.input.strides[0];
}

static bool can_append(const struct renderer *renderer, uint32_t triangles, uint32_t stride)
{
    return stride && stride == renderer->open_stride && !*renderer->dirty && triangles &&
           triangles <= MOST_TRIANGLES;
}

static uint8_t *append(struct gpu *gpu, uint32_t triangles, const uint8_t *vertices, uint32_t size)
{
    uint8_t *to = gpu_lengthen_draw(gpu, 3 * triangles);
    if (LIKELY(to))
        copy_run(to, vertices, size);
    return to;
}

bool renderer_append_vertices(struct renderer *renderer, uint32_t triangles, const void *vertices,
                              uint32_t stride)
{
    return can_append(renderer, triangles, stride) &&
           append(renderer->gpu, triangles, vertices, 3 * triangles * stride);
}

bool renderer_append_stream(struct renderer *renderer, uint32_t triangles, uint32_t first_vertex)
{
    const struct stream *stream = &renderer->inputs.state->streams[0];
    struct buffer *buffer = stream->buffer;
    uint32_t begin = first_vertex * stream->stride, size = 3 * triangles * stream->stride;
    if (!can_append(renderer, triangles, stream->stride) || first_vertex > LAST_FIRST_VERTEX ||
        !buffer || begin + size > buffer->size || !residency_streams(buffer, size))
        return false;
    uint8_t *to = append(renderer->gpu, triangles, buffer->data + begin, size);
    if (LIKELY(to)) {
        buffer->residency.streamed += size;
        residency_note_streamed(buffer, begin, size, to);
    }
    return to;
}

/* ---- Meshes ---- */

bool shortcut_has_mesh(const struct renderer *renderer, const struct draw_call *call)
{
    const struct draw_stream *stream = &call->streams[0];
    return call->index_buffer && is_plain_list(renderer, call) && stream->buffer &&
           stream->stride == renderer->key.input.strides[0] &&
           stream->stride == stream->buffer->residency.element_size &&
           call->first_vertex <= LAST_FIRST_VERTEX &&
           call->first_vertex * stream->stride < stream->size &&
           residency_is_current(stream->buffer) && residency_is_current(call->index_buffer);
}

enum step_result shortcut_draw_mesh(struct gpu *gpu, const struct draw_call *call)
{
    const struct gpu_slice *slice = gpu_buffer_use(gpu, call->streams[0].buffer->residency.copy);
    gpu_set_vertices(gpu, 0, slice->buffer, 0);
    return vertices_draw_indexed(gpu, call, slice->element + call->first_vertex);
}
