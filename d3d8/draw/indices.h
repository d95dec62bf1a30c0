/* Scanning and rewriting indices. */
#pragma once
#include "draw.h"

struct index_range {
    uint32_t lowest, highest;
};

/* The Nth vertex of a call, before `first_vertex` is added. */
static inline uint32_t draw_call_index(const struct draw_call *call, uint32_t n)
{
    if (!call->indices)
        return n;
    uint32_t index = 0;
    if (call->index_size == 2)
        memcpy(&index, (const uint16_t *)call->indices + n, 2);
    else
        memcpy(&index, (const uint32_t *)call->indices + n, 4);
    return index;
}

/* Games misstate the range, and hardware never minded, so it is taken from the indices. */
struct index_range indices_scan(const struct draw_call *call, uint32_t count);
/* Writes the call's `count` indices as they are, plus `delta`. */
void indices_copy(void *out, uint32_t out_size, const struct draw_call *call, uint32_t count,
                  uint32_t delta);
/* Writes a strip or a fan as a list with the same windings and first vertices, plus `delta`. */
void indices_write_list(void *out, uint32_t out_size, const struct draw_call *call, uint32_t delta);
/* Writes two triangles for each four vertices. */
void indices_write_quads(void *out, uint32_t out_size, uint32_t quad_count);
