/* Scanning and rewriting indices. */
#pragma once
#include "draw_call.h"

struct index_range {
    uint32_t lowest, highest;
};

/* Games misstate the range, and hardware never minded, so it is taken from the indices. */
struct index_range indices_scan(const struct draw_call *call, uint32_t count);
/* Writes the call's `count` indices as they are, plus `delta`. */
void indices_copy(void *out, uint32_t out_size, const struct draw_call *call, uint32_t count,
                  uint32_t delta);
/* Writes a strip or a fan as a list with the same windings and first vertices, plus `delta`. */
void indices_write_list(void *out, uint32_t out_size, const struct draw_call *call, uint32_t delta);
/* Writes two triangles for each four vertices. */
void indices_write_quads(void *out, uint32_t out_size, uint32_t quad_count);
