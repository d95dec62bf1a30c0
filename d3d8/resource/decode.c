/* DXT, its two-channel cousins, and 4:2:2 YUV. */
#include "decode.h"

#include "conversion.h"

#include <emmintrin.h>
#include <string.h>

enum { SIDE = 4, BLOCK_TEXELS = SIDE * SIDE, HALF_BLOCK_BYTES = 8 };

#define OPAQUE_ALPHA 0xff000000U

static uint64_t load_half_block(const uint8_t *bytes)
{
    uint64_t bits;
    memcpy(&bits, bytes, sizeof bits);
    return bits;
}

static uint32_t expand_565(uint32_t color)
{
    uint32_t red_blue = (color & 0xf800) << 8 | (color & 0x1f) << 3;
    uint32_t green = (color & 0x7e0) << 5;
    return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x300);
}

/* The rounded weighted mean of one channel. */
static inline uint32_t mix(uint32_t a, uint32_t a_weight, uint32_t b, uint32_t b_weight)
{
    uint32_t total = a_weight + b_weight;
    return (a * a_weight + b * b_weight + total / 2) / total;
}

static inline uint32_t mix_rgb(uint32_t a, uint32_t a_weight, uint32_t b, uint32_t b_weight)
{
    uint32_t rgb = 0;
    for (int shift = 0; shift < 24; shift += 8)
        rgb |= mix(a >> shift & 0xff, a_weight, b >> shift & 0xff, b_weight) << shift;
    return rgb;
}

/* Two 5:6:5 colours, then a 2-bit code for each texel. `alone` is DXT1, where the colours also give
 * alpha and their order selects the mode; otherwise alpha is left at zero. */
static inline void decode_colors(uint32_t *texels, size_t stride, const uint8_t *bytes, bool alone)
{
    uint64_t bits = load_half_block(bytes);
    uint32_t first = bits & 0xffff;
    uint32_t second = bits >> 16 & 0xffff;
    uint32_t a = expand_565(first);
    uint32_t b = expand_565(second);
    uint32_t alpha = alone ? OPAQUE_ALPHA : 0;

    uint32_t colors[4] = { alpha | a, alpha | b, 0, 0 };
    if (alone && first <= second) {
        colors[2] = alpha | mix_rgb(a, 1, b, 1);
    } else {
        colors[2] = alpha | mix_rgb(a, 2, b, 1);
        colors[3] = alpha | mix_rgb(a, 1, b, 2);
    }

    uint32_t codes = (uint32_t)(bits >> 32);
    for (int i = 0; i < BLOCK_TEXELS; i++, codes >>= 2)
        texels[i / SIDE * stride + i % SIDE] = colors[codes & 3];
}

/* Two 8-bit values, then a 3-bit code for each texel. */
static inline void decode_ramp(uint8_t values[BLOCK_TEXELS], const uint8_t *bytes)
{
    uint8_t ramp[8] = { bytes[0], bytes[1], [6] = 0, [7] = 255 };
    if (ramp[0] > ramp[1]) {
        for (uint32_t step = 1; step < 7; step++)
            ramp[step + 1] = mix(ramp[0], 7 - step, ramp[1], step);
    } else {
        for (uint32_t step = 1; step < 5; step++)
            ramp[step + 1] = mix(ramp[0], 5 - step, ramp[1], step);
    }

    uint64_t codes = load_half_block(bytes) >> 16;
    for (int i = 0; i < BLOCK_TEXELS; i++, codes >>= 3)
        values[i] = ramp[codes & 7];
}

void decode_dxt1(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    for (; count--; texels += SIDE, blocks += HALF_BLOCK_BYTES)
        decode_colors(texels, stride, blocks, true);
}

void decode_dxt3(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    for (; count--; texels += SIDE, blocks += 2 * HALF_BLOCK_BYTES) {
        decode_colors(texels, stride, blocks + HALF_BLOCK_BYTES, false);
        uint64_t alphas = load_half_block(blocks);
        for (int i = 0; i < BLOCK_TEXELS; i++, alphas >>= 4)
            texels[i / SIDE * stride + i % SIDE] |= (uint32_t)(alphas & 15) * 0x11000000U;
    }
}

void decode_dxt5(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    for (; count--; texels += SIDE, blocks += 2 * HALF_BLOCK_BYTES) {
        uint8_t alphas[BLOCK_TEXELS];
        decode_ramp(alphas, blocks);
        decode_colors(texels, stride, blocks + HALF_BLOCK_BYTES, false);
        for (int i = 0; i < BLOCK_TEXELS; i++)
            texels[i / SIDE * stride + i % SIDE] |= (uint32_t)alphas[i] << 24;
    }
}

/* Luminance. */
void decode_ati1(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    for (; count--; texels += SIDE, blocks += HALF_BLOCK_BYTES) {
        uint8_t values[BLOCK_TEXELS];
        decode_ramp(values, blocks);
        for (int i = 0; i < BLOCK_TEXELS; i++)
            texels[i / SIDE * stride + i % SIDE] = OPAQUE_ALPHA | values[i] * 0x010101U;
    }
}

/* Green, then red; blue is 1. */
void decode_ati2(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    for (; count--; texels += SIDE, blocks += 2 * HALF_BLOCK_BYTES) {
        uint8_t green[BLOCK_TEXELS];
        uint8_t red[BLOCK_TEXELS];
        decode_ramp(green, blocks);
        decode_ramp(red, blocks + HALF_BLOCK_BYTES);
        for (int i = 0; i < BLOCK_TEXELS; i++)
            texels[i / SIDE * stride + i % SIDE] =
                OPAQUE_ALPHA | red[i] << 16 | green[i] << 8 | 255;
    }
}

static inline __m128i times(__m128i lanes, short factor)
{
    return _mm_mullo_epi16(lanes, _mm_set1_epi16(factor));
}

/* As bytes, in the low half. */
static inline __m128i yuv_channel(__m128i luma, __m128i chroma)
{
    __m128i sum = _mm_srai_epi16(_mm_adds_epi16(luma, chroma), 6);
    return _mm_packus_epi16(sum, sum);
}

/* Four blocks at a time, with a lane for each of their eight texels. */
static inline void decode_four_yuv(uint32_t *texels, __m128i blocks, bool luma_first)
{
    __m128i low = _mm_and_si128(blocks, _mm_set1_epi16(0xff)), high = _mm_srli_epi16(blocks, 8);
    __m128i y = _mm_sub_epi16(luma_first ? low : high, _mm_set1_epi16(16));
    __m128i uv = _mm_sub_epi16(luma_first ? high : low, _mm_set1_epi16(128));
    __m128i u = _mm_shufflehi_epi16(_mm_shufflelo_epi16(uv, 0xa0), 0xa0);
    __m128i v = _mm_shufflehi_epi16(_mm_shufflelo_epi16(uv, 0xf5), 0xf5);
    __m128i luma = _mm_add_epi16(times(y, YUV_LUMA), _mm_srai_epi16(y, 1));
    luma = _mm_add_epi16(luma, _mm_set1_epi16(32)); /* to round */

    __m128i blue = yuv_channel(luma, times(u, YUV_BLUE_U));
    __m128i green = yuv_channel(luma, _mm_add_epi16(times(u, YUV_GREEN_U), times(v, YUV_GREEN_V)));
    __m128i red = yuv_channel(luma, times(v, YUV_RED_V));
    __m128i blue_green = _mm_unpacklo_epi8(blue, green);
    __m128i red_alpha = _mm_unpacklo_epi8(red, _mm_set1_epi8(-1));
    _mm_storeu_si128((__m128i_u *)texels, _mm_unpacklo_epi16(blue_green, red_alpha));
    _mm_storeu_si128((__m128i_u *)texels + 1, _mm_unpackhi_epi16(blue_green, red_alpha));
}

static inline void decode_yuv(uint32_t *texels, const uint8_t *blocks, size_t count,
                              bool luma_first)
{
    for (; count >= 4; count -= 4, texels += 8, blocks += sizeof(__m128i))
        decode_four_yuv(texels, _mm_loadu_si128((const __m128i_u *)blocks), luma_first);
    if (!count)
        return;
    __m128i rest = _mm_setzero_si128();
    uint32_t last[8];
    memcpy(&rest, blocks, count * sizeof(uint32_t));
    decode_four_yuv(last, rest, luma_first);
    memcpy(texels, last, 2 * count * sizeof *last);
}

void decode_yuy2(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    (void)stride;
    decode_yuv(texels, blocks, count, true);
}

void decode_uyvy(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count)
{
    (void)stride;
    decode_yuv(texels, blocks, count, false);
}
