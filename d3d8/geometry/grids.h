/* The triangles of surface_job.h's grids, as index buffers that all surfaces of one shape share. */
#pragma once
#include "hash_table.h"
#include "resource/resource.h"
#include "surface_job.h"

/* Zeroed, there are none. */
struct grids {
    struct hash_table table;
    size_t bytes;
};

/* Of one patch. */
static inline uint32_t grid_triangle_count(const surface_job *shape)
{
    return (shape->triangular ? 1 : 2) * shape->columns * shape->rows;
}

/* For at least the shape's patches. The triangles wind from u towards v. It lasts until
 * grids_forget. NULL when memory runs out. */
struct buffer *grid_indices(struct grids *grids, struct resources *resources,
                            const surface_job *shape);
void grids_forget(struct grids *grids);
