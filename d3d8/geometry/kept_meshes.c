#include "kept_meshes.h"

#include "assembly.h"
#include "workspace.h"

/* Beyond either, all are forgotten. An animated surface is a new one in every frame. */
enum { MAX_SURFACES = 8192, MAX_KEPT_BYTES = 16 << 20 };

/* One fill of a struct mesh. The buffers are none of the game's, and hold `data` between them. */
struct piece {
    struct piece *next;
    struct vertex_layout layout;
    uint32_t stride;
    struct buffer vertices, indices;
    uint8_t data[];
};

/* Until it has been seen twice, it has no pieces. */
struct kept_surface {
    uint64_t hash;
    struct piece *pieces, **end;
};

static void drop_pieces(struct kept_surface *surface)
{
    while (surface->pieces) {
        struct piece *piece = surface->pieces;
        surface->pieces = piece->next;
        residency_drop(&piece->vertices);
        residency_drop(&piece->indices);
        free(piece);
    }
}

void kept_forget(struct kept_meshes *kept)
{
    uint32_t cursor = 0;
    for (struct kept_surface *each; (each = hash_table_next(&kept->surfaces, &cursor));)
        drop_pieces(each);
    hash_table_free_entries(&kept->surfaces);
    kept->bytes = 0;
}

static bool add_piece(struct kept_meshes *kept, struct resources *resources,
                      const struct draw_call *call)
{
    const struct draw_stream *stream = &call->streams[0];
    uint32_t index_bytes = 3 * call->primitive_count * call->index_size;
    size_t size = sizeof(struct piece) + stream->size + index_bytes;
    kept->bytes += size;
    struct piece *piece = kept->bytes <= MAX_KEPT_BYTES ? malloc(size) : NULL;
    if (!piece)
        return false;
    *piece = (struct piece){
        .layout = *call->layout,
        .stride = stream->stride,
        .vertices = { { .resources = resources }, piece->data, stream->size },
        .indices = { { .resources = resources },
                     piece->data + stream->size,
                     index_bytes,
                     .index_size = call->index_size },
    };
    memcpy(piece->vertices.data, stream->data, stream->size);
    memcpy(piece->indices.data, call->indices, index_bytes);
    *kept->growing->end = piece;
    kept->growing->end = &piece->next;
    return true;
}

HRESULT kept_draw_piece(struct geometry *geometry, const struct draw_call *call)
{
    struct kept_meshes *kept = &geometry->workspace->kept;
    if (kept->growing && !add_piece(kept, geometry->resources, call))
        kept->growing = NULL;
    return assembly_draw_or_pass(geometry, call);
}

static HRESULT draw_pieces(struct geometry *geometry, struct piece *piece)
{
    HRESULT hr = D3D_OK;
    for (; piece && SUCCEEDED(hr); piece = piece->next) {
        struct buffer *vertices = &piece->vertices, *indices = &piece->indices;
        struct draw_call call = {
            .type = D3DPT_TRIANGLELIST,
            .primitive_count = indices->size / (3 * indices->index_size),
            .indices = indices->data,
            .index_size = indices->index_size,
            .index_buffer = indices,
            .layout = &piece->layout,
            .streams = { { vertices->data, vertices->size, piece->stride, vertices } },
        };
        hr = assembly_draw_or_pass(geometry, &call);
    }
    return hr;
}

static void note_surface(struct kept_meshes *kept, uint64_t hash)
{
    struct kept_surface *surface =
        memory_copy(&(struct kept_surface){ .hash = hash }, sizeof *surface);
    if (surface && !hash_table_add(&kept->surfaces, surface, sizeof hash))
        free(surface);
}

HRESULT kept_draw(struct geometry *geometry, uint64_t hash, tessellation *tessellate,
                  const void *surface)
{
    struct kept_meshes *kept = &geometry->workspace->kept;
    if (kept->surfaces.count >= MAX_SURFACES || kept->bytes > MAX_KEPT_BYTES)
        kept_forget(kept);
    struct kept_surface *known = hash_table_find(&kept->surfaces, &hash, sizeof hash);
    if (!known) {
        note_surface(kept, hash);
        return tessellate(geometry, surface);
    }
    if (known->pieces)
        return draw_pieces(geometry, known->pieces);

    kept->growing = known;
    known->end = &known->pieces;
    HRESULT hr = tessellate(geometry, surface);
    if (FAILED(hr) || !kept->growing)
        drop_pieces(known);
    kept->growing = NULL;
    return hr;
}
