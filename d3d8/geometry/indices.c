#include "indices.h"

#include <emmintrin.h>

enum { PER_VECTOR = sizeof(__m128i) / sizeof(uint16_t) };

static __m128i load_indices(const struct draw_call *call, uint32_t first)
{
    return _mm_loadu_si128((const void *)((const uint16_t *)call->indices + first));
}

static void put(void *out, uint32_t out_size, uint32_t n, uint32_t index)
{
    if (out_size == 2)
        ((uint16_t *)out)[n] = (uint16_t)index;
    else
        ((uint32_t *)out)[n] = index;
}

static uint32_t lowest_lane(__m128i lanes)
{
    lanes = _mm_min_epi16(lanes, _mm_srli_si128(lanes, 8));
    lanes = _mm_min_epi16(lanes, _mm_srli_si128(lanes, 4));
    lanes = _mm_min_epi16(lanes, _mm_srli_si128(lanes, 2));
    return _mm_cvtsi128_si32(lanes) & 0xffff;
}

/* SSE2 has only a signed minimum: flipping the top bit orders unsigned numbers as signed ones, and
 * flipping all the others orders them in reverse. */
static struct index_range scan_vectors(const struct draw_call *call, uint32_t count)
{
    const __m128i forward = _mm_set1_epi16(INT16_MIN);
    const __m128i reverse = _mm_set1_epi16(INT16_MAX);
    __m128i last = load_indices(call, count - PER_VECTOR);
    __m128i low = _mm_xor_si128(last, forward);
    __m128i high = _mm_xor_si128(last, reverse);
    for (uint32_t n = 0; n + PER_VECTOR < count; n += PER_VECTOR) {
        low = _mm_min_epi16(low, _mm_xor_si128(load_indices(call, n), forward));
        high = _mm_min_epi16(high, _mm_xor_si128(load_indices(call, n), reverse));
    }
    return (struct index_range){ lowest_lane(low) ^ 0x8000, lowest_lane(high) ^ 0x7fff };
}

struct index_range indices_scan(const struct draw_call *call, uint32_t count)
{
    if (call->index_size == 2 && count >= PER_VECTOR)
        return scan_vectors(call, count);
    struct index_range range = { UINT32_MAX, 0 };
    for (uint32_t n = 0; n < count; n++) {
        uint32_t index = draw_call_index(call, n);
        range = (struct index_range){ MIN(range.lowest, index), MAX(range.highest, index) };
    }
    return range;
}

void indices_copy(void *out, uint32_t out_size, const struct draw_call *call, uint32_t count,
                  uint32_t delta)
{
    uint32_t n = 0;
    if (out_size == 2 && call->index_size == 2)
        for (; n + PER_VECTOR <= count; n += PER_VECTOR)
            _mm_storeu_si128((void *)((uint16_t *)out + n),
                             _mm_add_epi16(load_indices(call, n), _mm_set1_epi16((int16_t)delta)));
    for (; n < count; n++)
        put(out, out_size, n, draw_call_index(call, n) + delta);
}

/* Two triangles at a time, of four neighbouring indices. Returns how many it has written. */
static uint32_t write_short_strip(uint16_t *out, const struct draw_call *call, uint32_t delta)
{
    uint32_t n = 0;
    for (; n + 2 <= call->primitive_count; n += 2, out += 6) {
        __m128i four = _mm_loadl_epi64((const void *)((const uint16_t *)call->indices + n));
        four = _mm_add_epi16(four, _mm_set1_epi16((int16_t)delta));
        uint32_t last = _mm_cvtsi128_si32(_mm_shufflelo_epi16(four, _MM_SHUFFLE(0, 0, 2, 3)));
        _mm_storel_epi64((void *)out, _mm_shufflelo_epi16(four, _MM_SHUFFLE(1, 2, 1, 0)));
        memcpy(out + 4, &last, sizeof last);
    }
    return n;
}

static uint32_t write_short_fan(uint16_t *out, const struct draw_call *call, uint32_t delta)
{
    const uint8_t *indices = call->indices;
    uint16_t centre = (uint16_t)(draw_call_index(call, 0) + delta), rim[2];
    for (uint32_t n = 0; n < call->primitive_count; n++, out += 3) {
        memcpy(rim, indices + (n + 1) * sizeof rim[0], sizeof rim);
        out[0] = (uint16_t)(rim[0] + delta);
        out[1] = (uint16_t)(rim[1] + delta);
        out[2] = centre;
    }
    return call->primitive_count;
}

static inline void write_corners(void *out, uint32_t out_size, D3DPRIMITIVETYPE type,
                                 uint32_t count, uint32_t delta)
{
    for (uint32_t n = 0; n < count; n++) {
        uint32_t corners[3];
        draw_triangle_corners(type, n, corners);
#pragma GCC unroll 3
        for (uint32_t i = 0; i < 3; i++)
            put(out, out_size, 3 * n + i, corners[i] + delta);
    }
}

/* Each case is a loop of its own, with nothing to decide within it. */
static void write_unindexed(void *out, uint32_t out_size, const struct draw_call *call,
                            uint32_t delta)
{
    if (call->type == D3DPT_TRIANGLEFAN && out_size == 2)
        write_corners(out, 2, D3DPT_TRIANGLEFAN, call->primitive_count, delta);
    else if (call->type == D3DPT_TRIANGLEFAN)
        write_corners(out, 4, D3DPT_TRIANGLEFAN, call->primitive_count, delta);
    else if (out_size == 2)
        write_corners(out, 2, D3DPT_TRIANGLESTRIP, call->primitive_count, delta);
    else
        write_corners(out, 4, D3DPT_TRIANGLESTRIP, call->primitive_count, delta);
}

void indices_write_list(void *out, uint32_t out_size, const struct draw_call *call, uint32_t delta)
{
    if (!call->indices) {
        write_unindexed(out, out_size, call, delta);
        return;
    }
    uint32_t n = 0;
    if (call->index_size == 2 && out_size == 2)
        n = (call->type == D3DPT_TRIANGLEFAN ? write_short_fan : write_short_strip)(out, call,
                                                                                    delta);
    for (; n < call->primitive_count; n++) {
        uint32_t corners[3];
        draw_triangle_corners(call->type, n, corners);
        for (uint32_t i = 0; i < 3; i++)
            put(out, out_size, 3 * n + i, draw_call_index(call, corners[i]) + delta);
    }
}

void indices_write_quads(void *out, uint32_t out_size, uint32_t quad_count)
{
    static const uint8_t corners[] = { 0, 1, 2, 2, 1, 3 };
    for (uint32_t n = 0; n < quad_count; n++)
        for (uint32_t i = 0; i < ARRAY_SIZE(corners); i++)
            put(out, out_size, ARRAY_SIZE(corners) * n + i, 4 * n + corners[i]);
}
