/* Small things that every layer uses. C and SSE2, with nothing of Windows. */
#pragma once
#include <assert.h>
#include <emmintrin.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
/* Keeps a rare branch out of the hot function that calls it. */
#define NOINLINE __attribute__((noinline))
/* Inlines all that a hot function calls, in any file, down to what is NOINLINE. */
#define FLATTEN __attribute__((flatten))

/* Runs the statement with `index` at each set bit of a 32-bit mask, lowest first. */
#define FOR_EACH_BIT(index, mask)                                                 \
    for (uint32_t index##_left = (mask), (index);                                 \
         index##_left && ((index) = (uint32_t)__builtin_ctz(index##_left), true); \
         index##_left &= index##_left - 1)

struct vec4 {
    float x, y, z, w;
};

/* Equality of bits, which for floats is what tells whether anything has to be done again. The C
 * library's memcmp may go byte by byte. */
static inline bool bytes_equal(const void *a, const void *b, size_t size)
{
    const char *left = a, *right = b;
    size_t tail = size % sizeof(uint32_t);
    size_t at = 0;
    for (; at + sizeof(__m128i) <= size; at += sizeof(__m128i)) {
        __m128i equal = _mm_cmpeq_epi32(_mm_loadu_si128((const void *)(left + at)),
                                        _mm_loadu_si128((const void *)(right + at)));
        if (_mm_movemask_epi8(equal) != 0xFFFF)
            return false;
    }
    for (; at < size - tail; at += sizeof(uint32_t)) {
        uint32_t words[2];
        memcpy(&words[0], left + at, sizeof(uint32_t));
        memcpy(&words[1], right + at, sizeof(uint32_t));
        if (words[0] != words[1])
            return false;
    }
    return !tail || memcmp(left + size - tail, right + size - tail, tail) == 0;
}

/* A block to free, or NULL when memory runs out. `size` is not zero. */
static inline void *memory_copy(const void *bytes, size_t size)
{
    void *copy = malloc(size);
    return copy ? memcpy(copy, bytes, size) : NULL;
}

/* `alignment` is a power of two. */
static inline size_t align_up(size_t value, size_t alignment)
{
    return (value + alignment - 1) & ~(alignment - 1);
}

static inline uint32_t divide_up(uint32_t value, uint32_t divisor)
{
    return value / divisor + (value % divisor != 0);
}

/* The length of one side of a mip level. */
static inline uint32_t mip_size(uint32_t top, uint32_t level)
{
    return MAX(top >> level, 1U);
}
