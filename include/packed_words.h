/* The SPIR-V that the DLL carries, at a third of its size: each word in LEB128, as tools/glsl/embed
 * writes it. */
#pragma once
#include "util.h"

struct packed_words {
    const uint8_t *bytes;
    size_t count; /* of words */
};

/* For the caller to free. NULL when memory runs out. */
static inline uint32_t *words_unpack(const struct packed_words *packed, size_t *count)
{
    uint32_t *words = calloc(packed->count, sizeof *words);
    const uint8_t *next = packed->bytes;
    for (size_t i = 0; words && i < packed->count; i++)
        for (uint32_t shift = 0; !shift || next[-1] & 0x80; shift += 7)
            words[i] |= (uint32_t)(*next++ & 0x7f) << shift;
    *count = packed->count;
    return words;
}
