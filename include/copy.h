/* memcpy for the short runs of a draw or a row of texels, where a call of the C library's costs as
 * much as the copy. It writes in order and never reads `to`, as mapped video memory needs. */
#pragma once
#include "util.h"

#include <emmintrin.h>

enum { COPY_STEP = 2 * sizeof(__m128i), LONGEST_SHORT_COPY = 1024 };

static inline void copy_step(uint8_t *to, const uint8_t *from)
{
    _mm_storeu_si128((__m128i_u *)to, _mm_loadu_si128((const __m128i_u *)from));
    _mm_storeu_si128((__m128i_u *)to + 1, _mm_loadu_si128((const __m128i_u *)from + 1));
}

static inline void copy_run(uint8_t *to, const uint8_t *from, size_t size)
{
    if (UNLIKELY(size < COPY_STEP || size > LONGEST_SHORT_COPY)) {
        memcpy(to, from, size);
        return;
    }
    /* The last step may overlap the one before it. */
    size_t last = size - COPY_STEP;
    for (size_t at = 0; at < last; at += COPY_STEP)
        copy_step(to + at, from + at);
    copy_step(to + last, from + last);
}
