#include "kept_meshes.h"

#include "assembly.h"
#include "workspace.h"

/* Beyond either, all are forgotten. An animated surface is a new one in every frame. */
enum { MAX_SURFACES = 8192, MAX_KEPT_BYTES = 16 << 20 };

/* Until it has been seen twice, it has no pieces. */
struct kept_surface {
    uint64_t hash;
    struct piece *pieces, **end;
};

struct draw_call piece_call(const struct piece *piece)
{
    return (struct draw_call){
        .type = D3DPT_TRIANGLELIST,
        .primitive_count = piece->triangle_count,
        .indices = piece->indices->data,
        .index_size = piece->indices->index_size,
        .index_buffer = piece->indices,
        .layout = &piece->layout,
        .streams = { { .size = piece->vertices.size, .stride = piece->stride } },
    };
}

HRESULT piece_draw(struct geometry *geometry, struct piece *piece)
{
    struct draw_call call = piece_call(piece);
    call.streams[0].buffer = &piece->vertices;
    return geometry->output(geometry, &call, GENERATED_ON_GPU);
}

static void drop_pieces(struct kept_surface *known)
{
    while (known->pieces) {
        struct piece *piece = known->pieces;
        known->pieces = piece->next;
        residency_drop(&piece->vertices);
        free(piece);
    }
}

void kept_forget(struct kept_meshes *kept)
{
    uint32_t cursor = 0;
    for (struct kept_surface *each; (each = hash_table_next(&kept->surfaces, &cursor));)
        drop_pieces(each);
    hash_table_free_entries(&kept->surfaces);
    grids_forget(&kept->grids);
    kept->bytes = 0;
}

void kept_take(struct kept_meshes *kept, struct piece *piece)
{
    bool wanted = kept->growing && piece->vertices.residency.copy;
    kept->bytes += wanted ? piece->vertices.size : 0;
    struct piece *held =
        wanted && kept->bytes <= MAX_KEPT_BYTES ? memory_copy(piece, sizeof *piece) : NULL;
    if (!held) {
        kept->growing = NULL;
        residency_drop(&piece->vertices);
        return;
    }
    piece->vertices.residency.copy = NULL;
    *kept->growing->end = held;
    kept->growing->end = &held->next;
}

/* What one piece needs, all need. So if any asks for its data, nothing has been drawn. */
static HRESULT draw_pieces(struct geometry *geometry, struct piece *piece)
{
    HRESULT hr = assembly_passes_triangles(geometry, &piece->layout) ? D3D_OK : GEOMETRY_NEEDS_DATA;
    for (; piece && hr == D3D_OK; piece = piece->next)
        hr = piece_draw(geometry, piece);
    return hr;
}

static void note_surface(struct kept_meshes *kept, uint64_t hash)
{
    struct kept_surface *known = memory_copy(&(struct kept_surface){ .hash = hash }, sizeof *known);
    if (known && !hash_table_add(&kept->surfaces, known, sizeof hash))
        free(known);
}

bool kept_is_likely(const struct draw_call *call)
{
    bool fresh = false;
    FOR_EACH_BIT(number, call->layout->streams)
        fresh |= call->streams[number].buffer && residency_is_fresh(call->streams[number].buffer);
    return !fresh;
}

HRESULT kept_draw(struct geometry *geometry, const uint64_t *hash, surface_maker *make,
                  const void *source)
{
    struct kept_meshes *kept = &geometry->workspace->kept;
    if (kept->surfaces.count >= MAX_SURFACES || kept->bytes + kept->grids.bytes > MAX_KEPT_BYTES)
        kept_forget(kept);
    struct kept_surface *known = hash ? hash_table_find(&kept->surfaces, hash, sizeof *hash) : NULL;
    if (!known) {
        if (hash)
            note_surface(kept, *hash);
        return make(geometry, source);
    }
    if (known->pieces) {
        HRESULT hr = draw_pieces(geometry, known->pieces);
        return hr == GEOMETRY_NEEDS_DATA ? make(geometry, source) : hr;
    }

    kept->growing = known;
    known->end = &known->pieces;
    HRESULT hr = make(geometry, source);
    if (FAILED(hr) || !kept->growing)
        drop_pieces(known);
    kept->growing = NULL;
    return hr;
}
