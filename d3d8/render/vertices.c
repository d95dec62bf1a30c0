/* Getting a draw's vertices and indices to the GPU: from their copies in video memory, or streamed.
 *
 * With one stream, the Vulkan buffer is bound at its start and the draw says where its vertices
 * are. So neighbouring draws need no binding between them, and can merge. */
#include "steps.h"
#include "copy.h"
#include "geometry/indices.h"

/* Fetching a vertex by its index costs about as much as copying this many in a row. */
enum { GATHER_PRICE = 4 };
/* A shared range that a draw has outgrown gets room for so many times its vertices. */
enum { GROWTH = 8, MAX_GROWN_BYTES = 4 << 20 };

/* ---- Vertices ---- */

/* Vertices of a call, counted from its first_vertex. */
struct span {
    uint32_t first, count;
};

/* Where a draw's vertices have gone. */
struct placement {
    struct span span; /* none when indices into resident vertices were not scanned */
    bool empty;       /* the streams hold none of them, and nothing is bound */
    bool gathered;    /* one for each index, in their order, so that the indices are spent */
    bool ends_lane;   /* they are the last that were streamed, as they are and from one stream */
    uint32_t shift;   /* turns the call's indices into Vulkan's */
    struct gpu_slice streams[MAX_VERTEX_INPUTS]; /* by binding */
};

/* Copies what the stream has from byte `start` on, and zeroes for what it lacks. */
static void copy_bytes(uint8_t *to, const struct draw_stream *stream, uint64_t start, uint32_t size)
{
    uint32_t present = start < stream->size ? MIN(size, stream->size - (uint32_t)start) : 0;
    if (LIKELY(present))
        copy_run(to, stream->data + start, present);
    if (UNLIKELY(present < size))
        memset(to + present, 0, size - present);
    if (stream->buffer)
        stream->buffer->residency.streamed += size;
}

static uint64_t vertex_start(const struct draw_call *call, const struct draw_stream *stream,
                             uint32_t vertex)
{
    return ((uint64_t)call->first_vertex + vertex) * stream->stride;
}

/* Cuts a span to the vertices that at least one stream has. */
static NOINLINE struct span cut_span(const struct renderer *renderer, const struct draw_call *call,
                                     struct span span)
{
    uint32_t most = 0;
    bool stepping = false;
    for (uint32_t binding = 0; binding < renderer->key.input.binding_count; binding++) {
        const struct draw_stream *stream = bound_stream(renderer, call, binding);
        uint64_t start = vertex_start(call, stream, span.first);
        stepping |= stream->stride != 0;
        if (stream->stride && start < stream->size)
            most = MAX(most, divide_up(stream->size - (uint32_t)start, stream->stride));
    }
    if (stepping && most < span.count) {
        NOTE("a draw reaches past the end of its vertex buffer");
        span.count = most;
    }
    return span;
}

static bool span_is_inside(const struct draw_call *call, const struct draw_stream *stream,
                           struct span span)
{
    return vertex_start(call, stream, span.first) + (uint64_t)span.count * stream->stride <=
           stream->size;
}

static void place_resident_stream(struct gpu *gpu, const struct draw_call *call,
                                  const struct draw_stream *stream, struct placement *placed)
{
    const struct residency *residency = &stream->buffer->residency;
    const struct gpu_slice *slice = gpu_buffer_use(gpu, residency->copy);
    bool aligned = LIKELY(residency->element_size == stream->stride);
    placed->streams[0].buffer = slice->buffer;
    placed->streams[0].offset = aligned ? 0 : slice->offset % stream->stride;
    placed->shift =
        (aligned ? slice->element : slice->offset / stream->stride) + call->first_vertex;
}

/* Copies vertex by vertex: to another stride, in the order of the indices, or several times. */
static NOINLINE void repack(uint8_t *to, const struct draw_call *call,
                            const struct draw_stream *stream, const struct placement *placed,
                            uint32_t stride, uint32_t copies)
{
    for (uint32_t n = 0; n < placed->span.count; n++) {
        uint32_t index = placed->gathered ? draw_call_index(call, n) : placed->span.first + n;
        for (uint32_t copy = 0; copy < copies; copy++, to += stride)
            copy_bytes(to, stream, vertex_start(call, stream, index), stride);
    }
}

static enum step_result stream_vertices(struct gpu *gpu, const struct draw_call *call,
                                        const struct draw_stream *stream, struct placement *placed)
{
    struct span span = placed->span;
    struct gpu_slice slice;
    uint8_t *to = gpu_stream(gpu, GPU_LANE_VERTICES, stream->stride, span.count, &slice);
    if (UNLIKELY(!to))
        return STEP_NO_VIDEO_MEMORY;
    placed->streams[0].buffer = slice.buffer;
    placed->streams[0].offset = 0;
    placed->shift = slice.element - span.first;
    placed->ends_lane = true;
    if (UNLIKELY(placed->gathered)) {
        repack(to, call, stream, placed, stream->stride, 1);
        return STEP_DONE;
    }

    uint32_t begin = (uint32_t)vertex_start(call, stream, span.first);
    uint32_t size = span.count * stream->stride;
    copy_bytes(to, stream, begin, size);
    if (stream->buffer)
        residency_note_streamed(stream->buffer, begin, size, to);
    return STEP_DONE;
}

/* Games fill a buffer once, and draw from it for each light, layer or material. Others append to
 * it, and draw all of it again. */
static NOINLINE enum step_result stream_shared(struct gpu *gpu, const struct draw_call *call,
                                               const struct draw_stream *stream,
                                               struct placement *placed)
{
    struct shared_range *shared = &stream->buffer->residency.shared;
    uint32_t stride = stream->stride, batch = gpu_batch_number(gpu);
    uint32_t begin = (uint32_t)vertex_start(call, stream, placed->span.first);
    uint32_t end = begin + placed->span.count * stride;
    bool overlaps = shared->batch == batch && shared->stride == stride && begin >= shared->begin &&
                    begin < shared->end;
    if (!overlaps || end > shared->room_end) {
        uint32_t count = placed->span.count;
        if (overlaps)
            count = MAX(count, MIN(GROWTH * count,
                                   MIN(stream->size - begin, (uint32_t)MAX_GROWN_BYTES) / stride));
        *shared =
            (struct shared_range){ begin, begin, begin + count * stride, stride, .batch = batch };
        shared->to = gpu_stream(gpu, GPU_LANE_VERTICES, stride, count, &shared->slice);
        if (!shared->to) {
            shared->end = 0;
            return STEP_NO_VIDEO_MEMORY;
        }
    }
    if (end > shared->end) {
        uint8_t *to = shared->to + (shared->end - shared->begin);
        copy_bytes(to, stream, shared->end, end - shared->end);
        residency_note_streamed(stream->buffer, shared->end, end - shared->end, to);
        shared->end = end;
    }
    placed->streams[0] = (struct gpu_slice){ .buffer = shared->slice.buffer };
    placed->shift = shared->slice.element + call->first_vertex - shared->begin / stride;
    return STEP_DONE;
}

static bool can_share(const struct draw_stream *stream, const struct placement *placed)
{
    return placed->span.count >= LARGE_DRAW && !placed->gathered && stream->buffer &&
           !stream->buffer->locked_end;
}

/* Where the streams would begin if they had all their vertices before the span. That is the same
 * from draw to draw, if they are resident or the game appends to them, and needs no binding. */
static void bind_further_back(const struct gpu_vertex_input *input, uint32_t vertices,
                              struct placement *placed)
{
    for (uint32_t binding = 0; binding < input->binding_count; binding++)
        if (vertices > INT32_MAX ||
            (uint64_t)vertices * input->strides[binding] > placed->streams[binding].offset)
            return;
    for (uint32_t binding = 0; binding < input->binding_count; binding++)
        placed->streams[binding].offset -= vertices * input->strides[binding];
    placed->shift += vertices;
}

/* Any number of streams, of any kind. */
static NOINLINE enum step_result place_streams(struct renderer *renderer,
                                               const struct draw_call *call, uint32_t resident,
                                               struct placement *placed)
{
    const struct gpu_vertex_input *input = &renderer->key.input;
    struct span span = placed->span;
    uint32_t copies = renderer->mode == VERTEX_MODE_QUADS ? 4 : 1;
    uint64_t starts[MAX_VERTEX_INPUTS + 1] = { 0 };
    placed->streams[0] = (struct gpu_slice){ 0 };
    for (uint32_t binding = 0; binding < input->binding_count; binding++) {
        const struct draw_stream *stream = bound_stream(renderer, call, binding);
        if (placed->gathered || vertex_start(call, stream, span.first) >= stream->size)
            resident &= ~(1U << binding);
        uint32_t stride = input->strides[binding], extent = renderer->bindings.extents[binding];
        uint64_t size = ((uint64_t)MAX(span.count, 1U) * copies - 1) * stride + MAX(extent, stride);
        starts[binding + 1] = starts[binding] + (resident >> binding & 1 ? 0 : size);
    }
    if (starts[input->binding_count] > MAX_STREAMED_BYTES)
        return REFUSE(STEP_TOO_LARGE, "a draw's vertices take more than %d MiB",
                      MAX_STREAMED_BYTES >> 20);
    struct gpu_slice slice = { 0 };
    uint32_t words = divide_up((uint32_t)starts[input->binding_count], 4);
    uint8_t *to = words ? gpu_stream(renderer->gpu, GPU_LANE_VERTICES, 4, words, &slice) : NULL;
    if (words && !to)
        return STEP_NO_VIDEO_MEMORY;

    for (uint32_t binding = 0; binding < input->binding_count; binding++) {
        const struct draw_stream *stream = bound_stream(renderer, call, binding);
        uint64_t start = vertex_start(call, stream, span.first);
        uint32_t stride = input->strides[binding];
        struct gpu_slice *place = &placed->streams[binding];
        if (resident >> binding & 1) {
            const struct residency *residency = &stream->buffer->residency;
            *place = *gpu_buffer_use(renderer->gpu, stride == stream->stride ? residency->copy
                                                                             : residency->padded);
            place->offset += (call->first_vertex + span.first) * stride;
            continue;
        }
        if ((placed->gathered && stride) || stride != stream->stride)
            repack(to + starts[binding], call, stream, placed, stride, copies);
        else
            copy_bytes(to + starts[binding], stream, start, starts[binding + 1] - starts[binding]);
        *place = slice;
        place->offset += (uint32_t)starts[binding];
    }
    placed->shift = 0 - span.first;
    if (copies == 1)
        bind_further_back(input, call->first_vertex + span.first, placed);
    return STEP_DONE;
}

static void bind_streams(const struct renderer *renderer, const struct placement *placed)
{
    gpu_set_vertices(renderer->gpu, 0, placed->streams[0].buffer, placed->streams[0].offset);
    for (uint32_t i = 1; UNLIKELY(i < renderer->key.input.binding_count); i++)
        gpu_set_vertices(renderer->gpu, i, placed->streams[i].buffer, placed->streams[i].offset);
}

/* A mesh whose vertices change in every frame usually keeps its indices. */
static struct index_range resident_range(const struct draw_call *call, uint32_t count)
{
    struct scanned_indices *scanned = &call->index_buffer->residency.scanned;
    uint32_t first = draw_call_first_index(call);
    if (scanned->first != first || scanned->count != count) {
        struct index_range range = indices_scan(call, count);
        *scanned = (struct scanned_indices){ first, count, range.lowest, range.highest };
    }
    return (struct index_range){ scanned->lowest, scanned->highest };
}

/* Streams the vertices that are not resident, and binds all. */
static enum step_result place_vertices(struct renderer *renderer, const struct draw_call *call,
                                       struct vertex_sources sources, struct placement *placed)
{
    /* Indices into resident vertices are not scanned: robust access makes wild ones harmless. */
    const struct draw_stream *stream = bound_stream(renderer, call, 0);
    uint32_t count = draw_vertex_count(call->type, call->primitive_count);
    struct span span = { 0, call->indices ? 0 : count };
    if (call->indices && !sources.all_resident) {
        struct index_range range =
            sources.resident_indices ? resident_range(call, count) : indices_scan(call, count);
        span = (struct span){ range.lowest, MIN(range.highest - range.lowest, UINT32_MAX - 1) + 1 };
    }
    bool inside = span_is_inside(call, stream, span);
    placed->gathered = inside && span.count / GATHER_PRICE > count &&
                       stream->stride >= renderer->bindings.extents[0];
    if (UNLIKELY(placed->gathered))
        span = (struct span){ 0, count };
    placed->span = LIKELY(inside) ? span : cut_span(renderer, call, span);
    placed->empty = !inside && !placed->span.count;
    placed->ends_lane = false;
    if (UNLIKELY(placed->empty))
        return STEP_DONE;

    enum step_result result = STEP_DONE;
    bool single = inside && renderer->key.input.binding_count == 1 &&
                  stream->stride == renderer->key.input.strides[0];
    if (single && sources.all_resident)
        place_resident_stream(renderer->gpu, call, stream, placed);
    else if (single && stream->stride >= renderer->bindings.extents[0] &&
             span.count * stream->stride <= MAX_STREAMED_BYTES)
        result = UNLIKELY(can_share(stream, placed))
                     ? stream_shared(renderer->gpu, call, stream, placed)
                     : stream_vertices(renderer->gpu, call, stream, placed);
    else
        result = place_streams(renderer, call, sources.resident, placed);
    if (LIKELY(result == STEP_DONE))
        bind_streams(renderer, placed);
    return result;
}

/* ---- Indices ---- */

static enum step_result issue(struct gpu *gpu, struct gpu_primitives primitives)
{
    return LIKELY(gpu_draw(gpu, primitives)) ? STEP_DONE : STEP_NO_VIDEO_MEMORY;
}

static void *stream_indices(struct gpu *gpu, uint32_t size, struct gpu_primitives *primitives)
{
    struct gpu_slice slice;
    void *to = gpu_stream(gpu, GPU_LANE_INDICES, size, primitives->count, &slice);
    if (LIKELY(to)) {
        gpu_set_indices(gpu, slice.buffer, size);
        primitives->first = slice.element;
    }
    return to;
}

static NOINLINE enum step_result draw_quads(struct renderer *renderer, const struct draw_call *call)
{
    struct span span = { 0, call->primitive_count };
    if (!call->indices)
        span = cut_span(renderer, call, span);
    if (!span.count)
        return STEP_DONE;
    struct placement placed = { .span = span, .gathered = true };
    enum step_result result = place_streams(renderer, call, 0, &placed);
    if (result != STEP_DONE)
        return result;
    bind_streams(renderer, &placed);

    uint32_t size = 4 * span.count <= UINT16_MAX ? 2 : 4;
    struct gpu_primitives primitives = { .count = 6 * span.count, .indexed = true };
    void *to = stream_indices(renderer->gpu, size, &primitives);
    if (!to)
        return STEP_NO_VIDEO_MEMORY;
    indices_write_quads(to, size, span.count);
    return issue(renderer->gpu, primitives);
}

/* `span` is empty when the indices were not scanned. */
static enum step_result draw_rewritten(struct gpu *gpu, const struct draw_call *call, bool to_list,
                                       struct span span, uint32_t shift)
{
    /* With the shift inside the indices, draws from one chunk differ in nothing else. */
    bool fold = span.count && (uint64_t)(span.first + shift) + span.count <= UINT16_MAX;
    uint32_t count =
        draw_vertex_count(to_list ? D3DPT_TRIANGLELIST : call->type, call->primitive_count);
    uint32_t size = fold ? 2 : call->indices ? call->index_size : 4;
    struct gpu_primitives primitives = { count, 0, fold ? 0 : (int32_t)shift, true };
    void *to = stream_indices(gpu, size, &primitives);
    if (UNLIKELY(!to))
        return STEP_NO_VIDEO_MEMORY;
    if (to_list)
        indices_write_list(to, size, call, fold ? shift : 0);
    else
        indices_copy(to, size, call, count, fold ? shift : 0);
    if (call->index_buffer)
        call->index_buffer->residency.streamed += count * size;
    return issue(gpu, primitives);
}

enum step_result vertices_draw_indexed(struct gpu *gpu, const struct buffer *indices,
                                       uint32_t first, uint32_t count, uint32_t shift)
{
    const struct gpu_slice *slice = gpu_buffer_use(gpu, indices->residency.copy);
    gpu_set_indices(gpu, slice->buffer, indices->index_size);
    return issue(gpu,
                 (struct gpu_primitives){ count, slice->element + first, (int32_t)shift, true });
}

/* The vertices lie in the order of the indices, so a strip or a fan is made of their numbers. */
static NOINLINE enum step_result draw_gathered_list(struct gpu *gpu, const struct draw_call *call,
                                                    const struct placement *placed)
{
    struct draw_call in_order = { .type = call->type, .primitive_count = call->primitive_count };
    return draw_rewritten(gpu, &in_order, true, placed->span, placed->shift);
}

NOINLINE FLATTEN enum step_result vertices_draw(struct renderer *renderer,
                                                const struct draw_call *call,
                                                struct vertex_sources sources)
{
    if (UNLIKELY(renderer->mode == VERTEX_MODE_QUADS))
        return draw_quads(renderer, call);
    struct gpu *gpu = renderer->gpu;
    struct placement placed;
    enum step_result result = place_vertices(renderer, call, sources, &placed);
    if (UNLIKELY(result != STEP_DONE || placed.empty))
        return result;

    if (sources.resident_indices && !placed.gathered)
        return vertices_draw_indexed(gpu, call->index_buffer, draw_call_first_index(call),
                                     draw_vertex_count(call->type, call->primitive_count),
                                     placed.shift);
    bool to_list = becomes_list(renderer, call);
    if (UNLIKELY(placed.gathered) && to_list)
        return draw_gathered_list(gpu, call, &placed);
    if ((call->indices && !placed.gathered) || to_list)
        return draw_rewritten(gpu, call, to_list, placed.span, placed.shift);
    /* Only whole primitives, or the next draw could not be joined on. */
    uint32_t count = draw_vertex_count(call->type, call->primitive_count);
    if (UNLIKELY(placed.span.count != count) && !draw_vertex_count(call->type, 0))
        placed.span.count -= placed.span.count % draw_corner_count(call->type);
    result =
        issue(gpu, (struct gpu_primitives){ .count = placed.span.count, .first = placed.shift });
    if (result == STEP_DONE && placed.ends_lane)
        shortcut_open(renderer, call);
    return result;
}
