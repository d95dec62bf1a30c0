#include "tessellator.h"

#include "workspace.h"
#include "vector.h"

static_assert(2 * (MAX_PATCH_SEGMENTS + 1) * VERTEX_REGISTER_COUNT * sizeof(struct vec4) <=
                  MESH_BYTES,
              "a mesh must hold two rows of a patch");

uint32_t tessellator_segments(float count, uint32_t most)
{
    return count >= 1 ? (uint32_t)MIN(count, (float)most) : 1;
}

/* ---- Vertices ---- */

void tessellator_begin(struct mesh *mesh, struct geometry *geometry,
                       const struct vertex_layout *layout)
{
    mesh_begin(mesh, geometry, kept_draw_piece);
    mesh->layout.transformed = layout->transformed;
    FOR_EACH_BIT(index, layout->registers) {
        enum vertex_type type = layout->elements[index].type;
        if (type == VERTEX_SHORT2 || type == VERTEX_SHORT4)
            type = type == VERTEX_SHORT2 ? VERTEX_FLOAT2 : VERTEX_FLOAT4;
        mesh_add_register(mesh, index, type);
    }
}

uint32_t tessellator_discrete_registers(const struct state *state,
                                        const struct vertex_layout *layout)
{
    uint32_t discrete = state->vertex_shader->function ? 0 : 1U << REGISTER_INDICES;
    FOR_EACH_BIT(index, layout->registers)
        discrete |= (uint32_t)(layout->elements[index].type == VERTEX_UBYTE4) << index;
    return discrete & layout->registers;
}

void tessellator_store(const struct mesh *mesh, uint8_t *vertex, uint32_t index, struct vec4 value)
{
    struct vertex_element element = mesh->layout.elements[index];
    uint8_t *to = vertex + element.offset;
    if (element.type <= VERTEX_FLOAT4) {
        for (uint32_t i = 0; i <= element.type; i++)
            memcpy(to + i * sizeof(float), &vec4_components(&value)[i], sizeof(float));
        return;
    }
    uint32_t bytes = element.type == VERTEX_COLOR ? vec4_to_color(value) : vec4_to_bytes(value);
    memcpy(to, &bytes, sizeof bytes);
}

/* ---- The grid ----
 *
 * It is as fine as the finest edge. On a coarser edge each grid point moves to the nearest of the
 * edge's own, which collapses some triangles and leaves no crack. */

struct grid {
    const struct domain *domain;
    uint32_t columns, rows;
};

static uint32_t nearest_step(uint32_t step, uint32_t steps, uint32_t edge_steps)
{
    return (2 * step * edge_steps + steps) / (2 * steps);
}

static struct domain_point triangle_point(const struct grid *grid, uint32_t column, uint32_t row)
{
    const uint32_t *edges = grid->domain->segments;
    uint32_t steps = grid->rows;
    if (row == 0)
        return (struct domain_point){ nearest_step(column, steps, edges[0]), edges[0], 0,
                                      edges[0] };
    if (column == 0)
        return (struct domain_point){ 0, edges[2], nearest_step(row, steps, edges[2]), edges[2] };
    if (column + row < steps)
        return (struct domain_point){ column, steps, row, steps };
    uint32_t v = nearest_step(row, steps, edges[1]);
    return (struct domain_point){ edges[1] - v, edges[1], v, edges[1] };
}

static struct domain_point square_point(const struct grid *grid, uint32_t column, uint32_t row)
{
    const uint32_t *edges = grid->domain->segments;
    uint32_t u_parts = row == 0 ? edges[0] : row == grid->rows ? edges[2] : grid->columns;
    uint32_t v_parts = column == 0 ? edges[3] : column == grid->columns ? edges[1] : grid->rows;
    return (struct domain_point){ nearest_step(column, grid->columns, u_parts), u_parts,
                                  nearest_step(row, grid->rows, v_parts), v_parts };
}

static uint32_t row_length(const struct grid *grid, uint32_t row)
{
    return grid->columns + 1 - (grid->domain->triangular ? row : 0);
}

static void add_row(struct mesh *mesh, const struct grid *grid, uint32_t row)
{
    const struct domain *domain = grid->domain;
    for (uint32_t column = 0; column < row_length(grid, row); column++) {
        struct domain_point point = domain->triangular ? triangle_point(grid, column, row)
                                                       : square_point(grid, column, row);
        domain->place(domain->surface, point, mesh_add_vertex(mesh));
    }
}

void tessellator_run(struct mesh *mesh, const struct domain *domain)
{
    const uint32_t *edges = domain->segments;
    struct grid grid = { domain, MAX(edges[0], edges[2]), MAX(edges[1], edges[3]) };
    if (domain->triangular)
        grid.columns = grid.rows = MAX(grid.columns, edges[1]);

    for (uint32_t row = 0; row < grid.rows; row++) {
        uint32_t upper_length = row_length(&grid, row);
        uint32_t lower_length = row_length(&grid, row + 1);
        bool upper_is_kept = mesh_keep_room(mesh, upper_length + lower_length, 2 * grid.columns);
        if (row == 0 || !upper_is_kept)
            add_row(mesh, &grid, row);
        uint32_t lower = mesh->vertex_count;
        uint32_t upper = lower - upper_length;
        add_row(mesh, &grid, row + 1);

        for (uint32_t i = 0; i + 1 < upper_length; i++) {
            mesh_add_triangle(mesh, upper + i, upper + i + 1, lower + i);
            if (i + 1 < lower_length)
                mesh_add_triangle(mesh, upper + i + 1, lower + i + 1, lower + i);
        }
    }
}
