/* The SPIR-V that the DLL carries, at a third of its size: gzipped, as tools/glsl/embed writes it.
 */
#pragma once
#include "util.h"

struct packed_words {
    const uint8_t *bytes;
    size_t size;
    size_t count; /* of words */
};

/* For the caller to free. NULL when memory runs out. */
uint32_t *words_unpack(const struct packed_words *packed, size_t *count);
