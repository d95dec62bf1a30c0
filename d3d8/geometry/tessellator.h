/* Draws curved surfaces. A kernel makes their vertices, in video memory. The CPU runs the same job
 * while the kernel compiles, and for a draw whose vertices it needs itself. */
#pragma once
#include "geometry.h"
#include "surface_memory.h"

enum { MAX_PATCH_SEGMENTS = 256 };

struct tessellator {
    const struct packed_words *kernel;
    void (*make_row)(surface_job s, job_memory memory, grid_row row); /* its twin */
    /* Writes what follows the job's elements. The memory may be uncached. */
    void (*write_points)(const void *source, struct vec4 *points);
};

/* A job, but for its control points. */
struct tessellation {
    const struct tessellator *tessellator;
    const void *source;
    surface_job shape;
    element elements[2 * VERTEX_REGISTER_COUNT]; /* a generated register may hide a stream's */
    struct vertex_layout layout;                 /* of the vertices that come out */
};

/* A count that a game gave, rounded down and held to 1..most. */
uint32_t tessellator_segments(float count, uint32_t most);
/* The mask of registers that hold numbers of matrices, which cannot be interpolated. */
uint32_t tessellator_discrete_registers(const struct state *state,
                                        const struct vertex_layout *layout);
/* Which of a job's registers is this one of the layout. */
static inline uint32_t tessellator_source(const struct vertex_layout *layout, uint32_t index)
{
    return (uint32_t)__builtin_popcount(layout->registers & ((1U << index) - 1));
}

/* Fills in the grid for the shape's segments, and an element for each of the layout's registers. */
void tessellation_begin(struct tessellation *job, const struct vertex_layout *layout,
                        uint32_t discrete);
void tessellation_add(struct tessellation *job, uint32_t index, enum vertex_type type, element e);
HRESULT tessellation_draw(struct geometry *geometry, const struct tessellation *job);
