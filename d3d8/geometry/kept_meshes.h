/* Tessellated surfaces that a game draws again and again, kept as meshes in video memory. One is
 * known by a hash of all that went into it, so nothing has to say when it changes. */
#pragma once
#include "geometry.h"
#include "grids.h"

/* What one job makes. */
struct piece {
    struct piece *next;
    struct vertex_layout layout;
    uint32_t stride, triangle_count;
    struct buffer vertices; /* none of the game's: it has no data, and at most a copy */
    struct buffer *indices;
};

/* Zeroed, there are none. */
struct kept_meshes {
    struct hash_table surfaces;
    struct grids grids;
    size_t bytes;
    struct kept_surface *growing; /* that is being tessellated for the last time */
};

/* Draws a surface, and gives each of its pieces to kept_take. */
typedef HRESULT surface_maker(struct geometry *geometry, const void *source);

/* False for vertices that the game has just written, which are not worth a hash. */
bool kept_is_likely(const struct draw_call *call);
/* Draws the mesh that `hash` stands for, or else makes it. Without a hash, it is never kept. */
HRESULT kept_draw(struct geometry *geometry, const uint64_t *hash, surface_maker *make,
                  const void *source);
/* Leaves the piece without its copy, which is either kept or dropped. */
void kept_take(struct kept_meshes *kept, struct piece *piece);
void kept_forget(struct kept_meshes *kept);

/* Its stream has neither data nor a buffer. */
struct draw_call piece_call(const struct piece *piece);
/* From its copy. May return GEOMETRY_NEEDS_DATA. */
HRESULT piece_draw(struct geometry *geometry, struct piece *piece);

/* For a hash of several parts. */
static inline uint64_t hash_on(uint64_t before, const void *bytes, size_t size)
{
    return XXH3_64bits_withSeed(bytes, size, before);
}
