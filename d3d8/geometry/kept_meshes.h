/* Tessellated surfaces that a game draws again and again, kept as meshes in video memory. One is
 * known by a hash of all that went into it, so nothing has to say when it changes. */
#pragma once
#include "hash_table.h"
#include "mesh.h"

/* Zeroed, there are none. */
struct kept_meshes {
    struct hash_table surfaces;
    size_t bytes;
    struct kept_surface *growing; /* that is being tessellated for the last time */
};

/* Draws a surface by a mesh whose `draw` is kept_draw_piece. */
typedef HRESULT tessellation(struct geometry *geometry, const void *surface);

/* Draws the mesh that `hash` stands for, or else tessellates. */
HRESULT kept_draw(struct geometry *geometry, uint64_t hash, tessellation *tessellate,
                  const void *surface);
mesh_draw kept_draw_piece;
void kept_forget(struct kept_meshes *kept);

/* For a hash of several parts. */
static inline uint64_t hash_on(uint64_t before, const void *bytes, size_t size)
{
    const uint64_t both[] = { before, hash_bytes(bytes, size) };
    return hash_bytes(both, sizeof both);
}
