/* Triangles on their way to a draw, in memory of a fixed size: a full mesh is drawn and emptied. */
#pragma once
#include "geometry.h"

enum { MESH_BYTES = 192 << 10, MESH_INDICES = 24 << 10 };

typedef HRESULT mesh_draw(struct geometry *geometry, const struct draw_call *call);

struct mesh {
    struct geometry *geometry;
    mesh_draw *draw;
    struct vertex_layout layout; /* of one stream */
    uint32_t stride;
    uint32_t vertex_count, index_count;
    HRESULT result; /* the first failure; nothing is drawn after it */
    uint16_t indices[MESH_INDICES];
    uint8_t vertices[MESH_BYTES];
};

/* Starts with a layout that has no registers. */
void mesh_begin(struct mesh *mesh, struct geometry *geometry, mesh_draw *draw);
void mesh_add_register(struct mesh *mesh, uint32_t index, enum vertex_type type);
/* Makes room, by drawing what is there if need be. False if it did: earlier vertices are gone. */
bool mesh_keep_room(struct mesh *mesh, uint32_t vertices, uint32_t triangles);
/* Draws the rest. */
HRESULT mesh_end(struct mesh *mesh);

/* The bytes of a new vertex, whose number is `vertex_count` before the call. */
static inline uint8_t *mesh_add_vertex(struct mesh *mesh)
{
    return &mesh->vertices[mesh->vertex_count++ * mesh->stride];
}

static inline void mesh_add_triangle(struct mesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    uint16_t *indices = &mesh->indices[mesh->index_count];
    indices[0] = (uint16_t)a;
    indices[1] = (uint16_t)b;
    indices[2] = (uint16_t)c;
    mesh->index_count += 3;
}
