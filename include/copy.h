/* memcpy for the short runs of a draw or a row of texels, where a call of the C library's costs as
 * much as the copy. It writes in order and never reads `to`, as mapped video memory needs. */
#pragma once
#include "util.h"

#include <emmintrin.h>

enum { LONGEST_SHORT_COPY = 1024 };

static inline void copy_run(uint8_t *to, const uint8_t *from, size_t size)
{
    const size_t step = sizeof(__m128i);
    if (UNLIKELY(size < 2 * step || size > LONGEST_SHORT_COPY)) {
        memcpy(to, from, size);
        return;
    }
    /* The last two steps may overlap those before them. */
    size_t last = size - 2 * step;
    for (size_t at = 0;; at += 2 * step) {
        at = MIN(at, last);
        _mm_storeu_si128((__m128i_u *)(to + at), _mm_loadu_si128((const __m128i_u *)(from + at)));
        _mm_storeu_si128((__m128i_u *)(to + at + step),
                         _mm_loadu_si128((const __m128i_u *)(from + at + step)));
        if (at == last)
            return;
    }
}
