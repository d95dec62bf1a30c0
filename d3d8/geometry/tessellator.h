/* Cuts a square or a triangle into triangles, for a surface to place. */
#pragma once
#include "mesh.h"

enum { MAX_PATCH_SEGMENTS = 256 };

/* u and v as exact fractions, so that two patches agree on the edge between them. In a triangle
 * they weigh its second and third corners, and have one denominator. */
struct domain_point {
    uint32_t u, u_parts;
    uint32_t v, v_parts;
};

struct domain {
    bool triangular;
    /* Round the outline: v = 0 first, then u = 1 (or u + v = 1), and u = 0 last. */
    uint32_t segments[4];
    /* Writes the vertex at a point, in the mesh's layout. */
    void (*place)(const void *surface, struct domain_point point, uint8_t *vertex);
    const void *surface;
};

/* A count that a game gave, rounded down and held to 1..most. */
uint32_t tessellator_segments(float count, uint32_t most);
/* Begins the mesh, with room in each vertex for the layout's registers. */
void tessellator_begin(struct mesh *mesh, struct geometry *geometry,
                       const struct vertex_layout *layout);
/* The mask of registers that hold numbers of matrices, which cannot be interpolated. */
uint32_t tessellator_discrete_registers(const struct state *state,
                                        const struct vertex_layout *layout);
/* Writes one register of a vertex. */
void tessellator_store(const struct mesh *mesh, uint8_t *vertex, uint32_t index, struct vec4 value);
/* The triangles wind from u towards v. */
void tessellator_run(struct mesh *mesh, const struct domain *domain);
