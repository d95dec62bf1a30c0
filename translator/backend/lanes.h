/* The IR's arithmetic on four floats at once, in SSE2. */
#pragma once
#include "ir/ops.h"

#include <emmintrin.h>

static inline __m128 lanes_choose(__m128 mask, __m128 x, __m128 y)
{
    return _mm_or_ps(_mm_and_ps(mask, x), _mm_andnot_ps(mask, y));
}

static inline __m128 lanes_abs(__m128 x)
{
    return _mm_andnot_ps(_mm_set1_ps(-0.0F), x);
}

/* SSE's minimum and maximum give their second operand when either is NaN. */
static inline __m128 lanes_min(__m128 x, __m128 y)
{
    return lanes_choose(_mm_cmpunord_ps(y, y), x, _mm_min_ps(x, y));
}

static inline __m128 lanes_max(__m128 x, __m128 y)
{
    return lanes_choose(_mm_cmpunord_ps(y, y), x, _mm_max_ps(x, y));
}

static inline __m128 lanes_clamp(__m128 x, float low, float high)
{
    return _mm_min_ps(_mm_max_ps(x, _mm_set1_ps(low)), _mm_set1_ps(high));
}

static inline __m128 lanes_less(__m128 x, __m128 y)
{
    return _mm_and_ps(_mm_cmplt_ps(x, y), _mm_set1_ps(1));
}

static inline __m128 lanes_floor(__m128 x)
{
    __m128 truncated = _mm_cvtepi32_ps(_mm_cvttps_epi32(x));
    __m128 has_fraction_bits = _mm_cmplt_ps(lanes_abs(x), _mm_set1_ps(0x1p23F));
    return lanes_choose(has_fraction_bits, truncated - lanes_less(x, truncated), x);
}

/* `value`, or `pole` where x is too near 0. */
static inline __m128 lanes_with_pole(__m128 x, __m128 value, float pole)
{
    return lanes_choose(_mm_cmpge_ps(lanes_abs(x), _mm_set1_ps(IR_TINY)), value, _mm_set1_ps(pole));
}

static inline __m128 lanes_rcp(__m128 x)
{
    return lanes_with_pole(x, 1.0F / x, IR_HUGE);
}

static inline __m128 lanes_rsq(__m128 x)
{
    return lanes_with_pole(x, 1.0F / _mm_sqrt_ps(lanes_abs(x)), IR_HUGE);
}

/* 2^x = 2^floor(x) * sqrt(2) * e^t with t = (fraction - 1/2) * ln 2, by Taylor's series. Whole
 * numbers are exact. */
static inline __m128 lanes_exp2(__m128 x)
{
    x = lanes_clamp(x, -127, IR_EXP2_HIGH); /* an exponent field of 0 makes the power 0 */
    __m128 whole = lanes_floor(x);
    __m128i exponent = _mm_add_epi32(_mm_cvttps_epi32(whole), _mm_set1_epi32(127));
    __m128 power = _mm_castsi128_ps(_mm_slli_epi32(exponent, 23));

    __m128 t = (x - whole - 0.5F) * 0.693147181F;
    __m128 high = 1.0F / 24 + t * (1.0F / 120 + t * (1.0F / 720));
    __m128 series = 1.0F + t * (1.0F + t * (0.5F + t * (1.0F / 6 + t * high)));
    return lanes_choose(_mm_cmpeq_ps(x, whole), power, series * 1.414213562F * power);
}

/* With |x| = 2^e * m, m within a factor sqrt(2) of 1, and s = (m - 1) / (m + 1):
 * log2 |x| = e + 2 / ln 2 * (s + s^3 / 3 + s^5 / 5 + ...). Powers of two are exact. */
static inline __m128 lanes_log2(__m128 x)
{
    __m128i bits = _mm_castps_si128(lanes_abs(x));
    __m128i lowest_m = _mm_castps_si128(_mm_set1_ps(0.707106781F));
    __m128i e = _mm_srai_epi32(_mm_sub_epi32(bits, lowest_m), 23);
    __m128 m = _mm_castsi128_ps(_mm_sub_epi32(bits, _mm_slli_epi32(e, 23)));

    __m128 s = (m - 1.0F) / (m + 1.0F);
    __m128 s2 = s * s;
    __m128 series = s + s * s2 * (1.0F / 3 + s2 * (1.0F / 5 + s2 * (1.0F / 7)));
    return lanes_with_pole(x, _mm_cvtepi32_ps(e) + series * 2.885390082F, -IR_HUGE);
}
