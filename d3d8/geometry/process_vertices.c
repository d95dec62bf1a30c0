/* ProcessVertices: the vertex stage on the CPU, into a buffer. */
#include "clipping.h"
#include "destination.h"
#include "fetch.h"
#include "vector.h"

/* What a w of 0 counts as, so that such a vertex can still be clipped when it is drawn. */
#define SMALLEST_W 1e-20F

/* One batch of results, and where its first vertex goes. */
struct store {
    const struct destination *destination;
    struct evaluator_batch *batch;
    uint8_t *first;
    uint32_t count;
};

static uint8_t *element_of(const struct store *s, uint32_t index)
{
    return s->first + s->destination->layout.elements[index].offset;
}

/* Returns whether a vertex was not in front of the eye. */
static bool store_positions(const struct store *s, const D3DVIEWPORT8 *viewport)
{
    float half_width = (float)viewport->Width / 2;
    float half_height = (float)viewport->Height / 2;
    __m128 scale = _mm_setr_ps(half_width, -half_height, viewport->MaxZ - viewport->MinZ, 1);
    __m128 offset = _mm_setr_ps((float)viewport->X + half_width, (float)viewport->Y + half_height,
                                viewport->MinZ, 0);

    bool behind_eye = false;
    uint8_t *to = element_of(s, REGISTER_POSITION);
    for (uint32_t i = 0; i < s->count; i++, to += s->destination->stride) {
        struct vec4 clip = s->batch->outputs[OUTPUT_POSITION][i];
        behind_eye |= clip.w <= 0;
        __m128 device =
            _mm_setr_ps(clip.x, clip.y, clip.z, 1) / (clip.w != 0 ? clip.w : SMALLEST_W);
        __m128 screen = device * scale + offset;
        memcpy(to, &screen, sizeof screen);
    }
    return behind_eye;
}

static inline void store_floats_sized(const struct store *s, uint8_t *to, const struct vec4 *values,
                                      size_t size)
{
    for (uint32_t i = 0; i < s->count; i++, to += s->destination->stride)
        memcpy(to, &values[i], size * sizeof(float));
}

/* Each size is spelled out, so that no copy becomes a call. */
static void store_floats(const struct store *s, uint8_t *to, const struct vec4 *values,
                         uint32_t size)
{
    if (size == 1)
        store_floats_sized(s, to, values, 1);
    else if (size == 2)
        store_floats_sized(s, to, values, 2);
    else if (size == 3)
        store_floats_sized(s, to, values, 3);
    else
        store_floats_sized(s, to, values, 4);
}

static void store_colors(const struct store *s, uint32_t index, const struct vec4 *colors)
{
    uint8_t *to = element_of(s, index);
    for (uint32_t i = 0; i < s->count; i++, to += s->destination->stride) {
        uint32_t color = vec4_to_color(colors[i]);
        memcpy(to, &color, sizeof color);
    }
}

/* Into the specular alpha. */
static void store_fog(const struct store *s, const struct vec4 *factors)
{
    uint8_t *to = element_of(s, REGISTER_SPECULAR) + 3;
    for (uint32_t i = 0; i < s->count; i++, to += s->destination->stride)
        *to = (uint8_t)vec4_to_bytes(vec4_scale(factors[i], 255));
}

static void store_attributes(const struct store *s, const struct draw_call *call,
                             const uint32_t *vertices)
{
    const struct destination *d = s->destination;
    struct vec4(*outputs)[EVALUATOR_BATCH] = s->batch->outputs;
    if (d->ports & 1U << OUTPUT_POINT_SIZE)
        store_floats(s, element_of(s, REGISTER_POINT_SIZE), outputs[OUTPUT_POINT_SIZE], 1);
    if (d->ports & 1U << VARYING_DIFFUSE)
        store_colors(s, REGISTER_DIFFUSE, outputs[VARYING_DIFFUSE]);
    if (d->ports & 1U << VARYING_SPECULAR)
        store_colors(s, REGISTER_SPECULAR, outputs[VARYING_SPECULAR]);
    if (d->ports & 1U << VARYING_FOG)
        store_fog(s, outputs[VARYING_FOG]);

    for (uint32_t i = 0; i < d->coordinate_count; i++) {
        struct coordinate_route route = d->coordinates[i];
        struct vec4 *values = route.copied ? s->batch->inputs[route.source] : outputs[route.source];
        if (route.copied)
            fetch_register(call, route.source, FETCH_VALUES, vertices, s->count, values);
        store_floats(s, s->first + route.offset, values, route.size);
    }
}

static HRESULT fill_buffer(struct processor *processor, const struct destination *destination,
                           struct buffer *buffer, uint32_t to, uint32_t from, uint32_t count)
{
    struct geometry *geometry = processor->geometry;
    bool clipping = clip_status_applies(geometry->inputs->state, processor->call->layout);
    bool behind_eye = false;
    for (uint32_t done = 0; done < count; done += EVALUATOR_BATCH) {
        struct store s = { destination, processor->batch,
                           buffer->data + (size_t)(to + done) * destination->stride,
                           MIN(count - done, (uint32_t)EVALUATOR_BATCH) };
        uint32_t vertices[EVALUATOR_BATCH];
        for (uint32_t i = 0; i < EVALUATOR_BATCH; i++)
            vertices[i] = from + done + i;
        HRESULT hr = processor_run(processor, vertices, s.count);
        if (FAILED(hr))
            return hr;
        if (clipping)
            clip_status_update(processor, s.count);
        behind_eye |= store_positions(&s, &geometry->inputs->state->viewport);
        store_attributes(&s, processor->call, vertices);
    }
    /* Draws of pre-transformed vertices have to look out for these from now on. */
    buffer->processed = geometry->processed = true;
    geometry->processed_behind_eye |= behind_eye;
    return D3D_OK;
}

static HRESULT prepare(struct geometry *geometry, const struct draw_call *call, DWORD fvf,
                       DWORD flags, struct processor *processor, struct destination *destination)
{
    if (call->layout->transformed)
        return REFUSE(D3DERR_INVALIDCALL, "the source vertices are transformed already");
    if (!workspace_make(geometry))
        return E_OUTOFMEMORY;

    /* All that a function writes is stored, so its program says what the destination needs. */
    bool function = geometry->inputs->state->vertex_shader->function;
    uint32_t all_ports = (1U << OUTPUT_COUNT) - 1;
    HRESULT hr = function ? processor_begin(processor, geometry, call, all_ports, true) : D3D_OK;
    if (SUCCEEDED(hr))
        hr = destination_plan(geometry->inputs->state, function ? processor->ports : 0, fvf, flags,
                              destination);
    if (FAILED(hr) || function)
        return hr;
    return processor_begin(processor, geometry, call,
                           destination->ports | 1U << OUTPUT_POSITION | CLIP_PORTS, true);
}

HRESULT geometry_process(struct geometry *geometry, const struct process_call *process)
{
    struct buffer *buffer = process->buffer;
    uint32_t from = process->from, to = process->to, count = process->count;
    struct draw_call call = { 0 };
    struct processor processor;
    struct destination destination;
    if (!draw_call_bind(geometry->inputs->state, &call))
        return D3DERR_INVALIDCALL;
    HRESULT hr = prepare(geometry, &call, buffer->fvf, process->flags, &processor, &destination);
    if (FAILED(hr))
        return hr;
    if ((uint64_t)from + count > fetch_limit(&call))
        return REFUSE(D3DERR_INVALIDCALL, "%u vertices from %u leave their streams", count, from);
    if ((uint64_t)to + count > buffer->size / destination.stride)
        return REFUSE(D3DERR_INVALIDCALL, "%u vertices from %u leave the destination", count, to);
    if (!count)
        return D3D_OK;

    residency_written(&buffer->residency, to * destination.stride,
                      (to + count) * destination.stride);
    return fill_buffer(&processor, &destination, buffer, to, from, count);
}
