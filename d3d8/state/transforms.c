/* Matrices and clip planes. */
#include "matrix.h"
#include "parts.h"

/* Places in state.matrices. */
enum {
    MATRIX_VIEW,
    MATRIX_PROJECTION,
    MATRIX_TEXTURE0,
    MATRIX_WORLD0 = MATRIX_TEXTURE0 + STAGE_COUNT,
};

uint32_t matrix_index(uint32_t transform)
{
    if (transform - D3DTS_WORLD < WORLD_MATRIX_COUNT)
        return MATRIX_WORLD0 + (transform - D3DTS_WORLD);
    if (transform - D3DTS_TEXTURE0 < STAGE_COUNT)
        return MATRIX_TEXTURE0 + (transform - D3DTS_TEXTURE0);
    if (transform == D3DTS_VIEW)
        return MATRIX_VIEW;
    return transform == D3DTS_PROJECTION ? MATRIX_PROJECTION : NO_MATRIX;
}

static enum dirty matrix_dirty(uint32_t index)
{
    if (index > MATRIX_WORLD0)
        return DIRTY_BLEND_WORLDS;
    if (index >= MATRIX_TEXTURE0)
        return DIRTY_TEXTURE_MATRICES;
    return index == MATRIX_VIEW ? DIRTY_VIEW : DIRTY_PROJECTION;
}

static bool projects(const struct state *state)
{
    return !matrix_w_is_constant(&state->worlds[0]) || !matrix_w_is_constant(&state->view);
}

/* Many objects differ from the last only in their place, which leaves normals as they are unless a
 * matrix projects. */
static void change_world(struct state_store *store, const void *value)
{
    enum { AXES = offsetof(D3DMATRIX, _41) };
    D3DMATRIX *world = &store->state.worlds[0];
    bool turns = copy_changes(world, value, AXES);
    bool moves = copy_changes(world->m[3], (const char *)value + AXES, sizeof world->m[3]);
    if (turns || (moves && projects(&store->state)))
        store->dirty |= DIRTY_WORLD | DIRTY_WORLD_AXES;
    else if (moves)
        store->dirty |= DIRTY_WORLD;
}

void put_matrix(struct state_store *store, uint32_t index, const void *value)
{
    if (UNLIKELY(index >= MATRIX_WORLD0 + store->state.world_count)) {
        store->state.world_count = index - MATRIX_WORLD0 + 1;
        store->dirty |= DIRTY_BLEND_WORLDS | DIRTY_SHADING;
        fingerprint_renew(store);
    }
    if (index == MATRIX_WORLD0)
        change_world(store, value);
    else if (copy_changes(&store->state.matrices[index], value, sizeof(D3DMATRIX)))
        store->dirty |= matrix_dirty(index);
}

HRESULT state_set_matrix(struct state_store *store, uint32_t index, const D3DMATRIX *matrix)
{
    return member_set(store, MEMBER_MATRIX, put_matrix, index, matrix);
}

void state_multiply_matrix(struct state_store *store, uint32_t index, const D3DMATRIX *matrix)
{
    struct matrix current = matrix_load(&store->state.matrices[index]);
    struct matrix product = matrix_load(matrix);
    for (size_t row = 0; row < ARRAY_SIZE(product.rows); row++)
        product.rows[row] = vector_transform(product.rows[row], &current);
    put_matrix(store, index, &product);
}

void put_clip_plane(struct state_store *store, uint32_t index, const void *value)
{
    if (copy_changes(&store->state.clip_planes[index], value, sizeof(struct vec4)))
        store->dirty |= DIRTY_CLIP_PLANES;
}

HRESULT state_set_clip_plane(struct state_store *store, uint32_t index, const float *plane)
{
    return member_set(store, MEMBER_CLIP_PLANE, put_clip_plane, index, plane);
}
