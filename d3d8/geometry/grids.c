#include "grids.h"

struct grid {
    struct grid_key {
        uint32_t triangular, columns, rows, patches;
    } key;
    struct buffer buffer; /* none of the game's */
    uint32_t indices[];
};

static uint32_t *put_triangle(uint32_t *to, uint32_t a, uint32_t b, uint32_t c)
{
    to[0] = a;
    to[1] = b;
    to[2] = c;
    return to + 3;
}

static void write_indices(const surface_job *shape, uint32_t patches, uint32_t *to)
{
    for (uint32_t upper = 0, count = 0; count < patches * (shape->rows + 1); count++) {
        grid_row row = row_at(*shape, count);
        uint32_t lower = upper + row.vertex_count;
        for (uint32_t i = 0; row.number < shape->rows && i + 1 < row.vertex_count; i++) {
            to = put_triangle(to, upper + i, upper + i + 1, lower + i);
            if (i + 1 < row.vertex_count - shape->triangular)
                to = put_triangle(to, upper + i + 1, lower + i + 1, lower + i);
        }
        upper = lower;
    }
}

struct buffer *grid_indices(struct grids *grids, struct resources *resources,
                            const surface_job *shape)
{
    struct grid_key key = { shape->triangular, shape->columns, shape->rows, 1 };
    while (key.patches < shape->patch_count)
        key.patches *= 2;
    struct grid *grid = hash_table_find(&grids->table, &key, sizeof key);
    if (grid)
        return &grid->buffer;

    uint32_t size = 3 * key.patches * grid_triangle_count(shape) * sizeof grid->indices[0];
    grid = malloc(sizeof *grid + size);
    if (!grid)
        return NULL;
    *grid = (struct grid){ key,
                           { { .resources = resources },
                             (uint8_t *)grid->indices,
                             size,
                             .index_size = sizeof grid->indices[0] } };
    write_indices(shape, key.patches, grid->indices);
    if (!hash_table_add(&grids->table, grid, sizeof key)) {
        free(grid);
        return NULL;
    }
    grids->bytes += size;
    return &grid->buffer;
}

void grids_forget(struct grids *grids)
{
    uint32_t cursor = 0;
    for (struct grid *each; (each = hash_table_next(&grids->table, &cursor));)
        residency_drop(&each->buffer);
    hash_table_free_entries(&grids->table);
    grids->bytes = 0;
}
