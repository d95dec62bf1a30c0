/* Arithmetic on struct vec4. */
#pragma once
#include "util.h"

#include <emmintrin.h>
#include <math.h>

static inline __m128 vec4_load(struct vec4 a)
{
    return _mm_loadu_ps(&a.x);
}

static inline struct vec4 vec4_of(__m128 lanes)
{
    struct vec4 a;
    _mm_storeu_ps(&a.x, lanes);
    return a;
}

static inline struct vec4 vec4_add(struct vec4 a, struct vec4 b)
{
    return vec4_of(vec4_load(a) + vec4_load(b));
}

static inline struct vec4 vec4_sub(struct vec4 a, struct vec4 b)
{
    return vec4_of(vec4_load(a) - vec4_load(b));
}

static inline struct vec4 vec4_scale(struct vec4 a, float factor)
{
    return vec4_of(vec4_load(a) * factor);
}

/* To 0..1; NaN gives 0. */
static inline struct vec4 vec4_saturate(struct vec4 a)
{
    return vec4_of(_mm_min_ps(_mm_max_ps(vec4_load(a), _mm_setzero_ps()), _mm_set1_ps(1)));
}

static inline float vec4_dot3(struct vec4 a, struct vec4 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vec4 vec4_cross(struct vec4 a, struct vec4 b)
{
    return (struct vec4){ a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x, 0 };
}

/* The direction of xyz, with w at 0. Zero stays zero. */
static inline struct vec4 vec4_direction(struct vec4 a)
{
    float length = sqrtf(vec4_dot3(a, a));
    a.w = 0;
    return vec4_scale(a, length > 0 ? 1 / length : 0);
}

/* The components as an array. */
static inline float *vec4_components(struct vec4 *a)
{
    return (float *)a;
}

/* Each component in 0..255, rounded and held, with x in the low byte. */
static inline uint32_t vec4_to_bytes(struct vec4 a)
{
    __m128i words = _mm_cvttps_epi32(vec4_load(a) + 0.5F);
    __m128i shorts = _mm_packs_epi32(words, words);
    return (uint32_t)_mm_cvtsi128_si32(_mm_packus_epi16(shorts, shorts));
}

/* From red, green, blue and alpha in 0..1 to a D3DCOLOR. */
static inline uint32_t vec4_to_color(struct vec4 a)
{
    __m128 rgba = vec4_load(a) * 255.0F;
    return vec4_to_bytes(vec4_of(_mm_shuffle_ps(rgba, rgba, _MM_SHUFFLE(3, 0, 1, 2))));
}
