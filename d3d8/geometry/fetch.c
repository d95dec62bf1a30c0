#include "fetch.h"

#include "vector.h"

#include <string.h>

uint32_t fetch_limit(const struct draw_call *call)
{
    uint32_t limit = UINT32_MAX;
    FOR_EACH_BIT(index, call->layout->registers) {
        struct vertex_element element = call->layout->elements[index];
        const struct draw_stream *stream = &call->streams[element.stream];
        uint32_t end = element.offset + vertex_type_size(element.type);
        if (stream->data && stream->size < end)
            return 0;
        if (stream->data && stream->stride)
            limit = MIN(limit, (stream->size - end) / stream->stride + 1);
    }
    return limit;
}

/* ---- Primitives ---- */

struct primitive_walk primitive_walk_begin(const struct draw_call *call)
{
    uint32_t limit = fetch_limit(call);
    return (struct primitive_walk){
        .call = call,
        .corner_count = draw_corner_count(call->type),
        /* Without indices there can be no more primitives than vertices. */
        .end = call->indices ? call->primitive_count : MIN(call->primitive_count, limit),
        .vertex_limit = limit,
    };
}

/* Where in the sequence of vertices the corners of primitive `n` lie. */
static void corner_positions(const struct primitive_walk *walk, uint32_t n, uint32_t positions[3])
{
    if (walk->corner_count == 3) {
        draw_triangle_corners(walk->call->type, n, positions);
        return;
    }
    positions[0] = walk->call->type == D3DPT_LINELIST ? 2 * n : n;
    positions[1] = positions[0] + 1;
}

bool primitive_walk_next(struct primitive_walk *walk, uint32_t corners[3])
{
    while (walk->next < walk->end) {
        uint32_t positions[3] = { 0 };
        corner_positions(walk, walk->next++, positions);
        bool inside = true;
        for (uint32_t i = 0; i < walk->corner_count; i++) {
            uint64_t vertex =
                (uint64_t)walk->call->first_vertex + draw_call_index(walk->call, positions[i]);
            inside &= vertex < walk->vertex_limit;
            corners[i] = (uint32_t)vertex;
        }
        if (inside)
            return true;
    }
    return false;
}

/* The common case, in one sweep. 0 unless all their vertices are inside. */
static uint32_t take_all(const struct primitive_walk *walk, uint32_t most,
                         uint32_t *restrict corners)
{
    const struct draw_call *call = walk->call;
    uint32_t count = MIN(most, walk->end - walk->next), highest = 0;
    for (uint32_t n = 0; n < count; n++) {
        uint32_t positions[3];
        draw_triangle_corners(call->type, walk->next + n, positions);
#pragma GCC unroll 3
        for (uint32_t i = 0; i < 3; i++) {
            uint32_t index = draw_call_index(call, positions[i]);
            highest = MAX(highest, index);
            *corners++ = call->first_vertex + index;
        }
    }
    return (uint64_t)call->first_vertex + highest < walk->vertex_limit ? count : 0;
}

uint32_t primitive_walk_triangles(struct primitive_walk *walk, uint32_t most,
                                  uint32_t *restrict corners)
{
    uint32_t count = take_all(walk, most, corners);
    walk->next += count;
    while (count < most && primitive_walk_next(walk, &corners[3 * count]))
        count++;
    return count;
}

/* ---- Vertices. Nothing is known of their alignment. ---- */

static inline __m128 read_floats(const uint8_t *data, size_t count)
{
    float value[4] = { 0, 0, 0, 1 };
    for (size_t i = 0; i < count; i++)
        memcpy(&value[i], data + i * sizeof(float), sizeof(float));
    return _mm_setr_ps(value[0], value[1], value[2], value[3]);
}

static inline __m128 read_bytes(const uint8_t *data)
{
    int32_t word;
    memcpy(&word, data, sizeof word);
    __m128i shorts = _mm_unpacklo_epi8(_mm_cvtsi32_si128(word), _mm_setzero_si128());
    return _mm_cvtepi32_ps(_mm_unpacklo_epi16(shorts, _mm_setzero_si128()));
}

static inline __m128 read_color(const uint8_t *data)
{
    __m128 bgra = read_bytes(data) / 255.0F;
    return _mm_shuffle_ps(bgra, bgra, _MM_SHUFFLE(3, 0, 1, 2));
}

static __m128 read_shorts(const uint8_t *data, size_t count, enum fetch_form form)
{
    float value[4] = { 0, 0, 0, 1 };
    for (size_t i = 0; i < count; i++) {
        int16_t number;
        memcpy(&number, data + i * sizeof number, sizeof number);
        value[i] = form == FETCH_VALUES ? (float)number : (float)(uint16_t)number / 65535;
    }
    return _mm_loadu_ps(value);
}

void fetch_register(const struct draw_call *call, uint32_t index, enum fetch_form form,
                    const uint32_t *vertices, uint32_t count, struct vec4 *values)
{
    static const uint8_t zeroes[sizeof(struct vec4)];
    struct vertex_element element = call->layout->elements[index];
    const struct draw_stream *stream = &call->streams[element.stream];
    const uint8_t *first = stream->data ? stream->data + element.offset : zeroes;
    size_t stride = stream->data ? stream->stride : 0;

#define READ(type, value)                                       \
    case type:                                                  \
        for (uint32_t i = 0; i < count; i++) {                  \
            const uint8_t *data = first + vertices[i] * stride; \
            values[i] = vec4_of(value);                         \
        }                                                       \
        break

    switch (element.type) {
        READ(VERTEX_FLOAT1, read_floats(data, 1));
        READ(VERTEX_FLOAT2, read_floats(data, 2));
        READ(VERTEX_FLOAT3, read_floats(data, 3));
        READ(VERTEX_FLOAT4, read_floats(data, 4));
        READ(VERTEX_COLOR, read_color(data));
        READ(VERTEX_UBYTE4, read_bytes(data) / (form == FETCH_VALUES ? 1.0F : 255.0F));
        READ(VERTEX_SHORT2, read_shorts(data, 2, form));
        READ(VERTEX_SHORT4, read_shorts(data, 4, form));
    }
#undef READ
}
