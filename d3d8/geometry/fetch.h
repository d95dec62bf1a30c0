/* Reading a draw's primitives and vertices from the game's memory. */
#pragma once
#include "draw_call.h"

/* How many vertices lie wholly inside all of the call's streams. Only those may be fetched. */
uint32_t fetch_limit(const struct draw_call *call);

/* The primitives of a call, one after another. */
struct primitive_walk {
    const struct draw_call *call;
    uint32_t corner_count; /* 1, 2 or 3 */
    uint32_t next, end, vertex_limit;
};

struct primitive_walk primitive_walk_begin(const struct draw_call *call);
/* Gives the vertices in winding order, the one that colours a flat primitive first. Passes over a
 * primitive that leaves the streams. False at the end. */
bool primitive_walk_next(struct primitive_walk *walk, uint32_t corners[3]);
/* The same for up to `most` triangles. Returns how many there were. */
uint32_t primitive_walk_triangles(struct primitive_walk *walk, uint32_t most,
                                  uint32_t *restrict corners);

enum fetch_form {
    FETCH_AS_GPU, /* integers as unsigned fractions, which is what programs expect */
    FETCH_VALUES, /* the numbers that Direct3D means */
};

/* One register of each vertex. An unbound stream holds zeroes. */
void fetch_register(const struct draw_call *call, uint32_t index, enum fetch_form form,
                    const uint32_t *vertices, uint32_t count, struct vec4 *values);
