/* N-patches: each triangle becomes the cubic Bezier triangle that its normals suggest (Vlachos et
 * al., "Curved PN Triangles", 2001). Also read as GLSL.
 *
 * Every sum gives the same bits from either end of an edge, so neighbours meet exactly. */
#include "surface_memory.h"

/* One register at the triangle's corners. */
STRUCT(triple)
{
    vector at[3];
};

/* How far the control points lie from where a flat triangle has them. Edge N runs from corner N to
 * the next. */
STRUCT(curvature)
{
    vector edge_start[3], edge_end[3], center;
    vector edge_normal[3];
};

FUNCTION triple read_corners(job_memory memory, uint32_t patch_number, uint32_t source)
{
    triple corners;
    for (uint32_t i = 0; i < 3; i++)
        corners.at[i] = control_point(memory, source, corner_at(memory, 3 * patch_number + i));
    return corners;
}

/* The control point a third of the way along the edge drops into the corner's tangent plane. */
FUNCTION vector drop_to_plane(vector edge, vector normal)
{
    EXACT vector unit = direction_of(normal);
    EXACT vector drop = unit * (-dot_xyz(edge, unit) / 3);
    return drop;
}

FUNCTION curvature measure_curvature(triple positions, triple normals)
{
    curvature c;
    c.center = ZERO_VECTOR;
    for (uint32_t from = 0; from < 3; from++) {
        uint32_t to = (from + 1) % 3;
        vector edge = positions.at[to] - positions.at[from];
        c.edge_start[from] = drop_to_plane(edge, normals.at[from]);
        c.edge_end[from] = drop_to_plane(-edge, normals.at[to]);
        c.center += (c.edge_start[from] + c.edge_end[from]) * 0.25F;

        /* The ends' average, mirrored in the plane across the edge. */
        vector along = direction_of(edge);
        c.edge_normal[from] = along * -dot_xyz(along, normals.at[from] + normals.at[to]);
    }
    return c;
}

FUNCTION vector value_at(uint32_t kind, triple corners, curvature c, grid_point point)
{
    vector weights =
        make_vector(fraction(point.u_parts - point.u - point.v, point.u_parts),
                    fraction(point.u, point.u_parts), fraction(point.v, point.u_parts), 0);
    if (kind == ELEMENT_NEAREST) {
        bool third = weights[2] > weights[0] && weights[2] > weights[1];
        return third ? corners.at[2] : weights[1] > weights[0] ? corners.at[1] : corners.at[0];
    }
    EXACT vector value =
        corners.at[0] * weights[0] + corners.at[1] * weights[1] + corners.at[2] * weights[2];
    if (kind == ELEMENT_BLENDED)
        return value;

    EXACT vector lift = c.center * (6 * weights[0] * weights[1] * weights[2]);
    vector turn = ZERO_VECTOR;
    for (uint32_t from = 0; from < 3; from++) {
        float start = weights[from], end = weights[(from + 1) % 3];
        lift += (c.edge_start[from] * start + c.edge_end[from] * end) * (3 * (start * end));
        turn += c.edge_normal[from] * (2 * (start * end));
    }
    value += kind == ELEMENT_CUBIC_POSITION ? lift : turn;
    return value;
}

FUNCTION void tessellate_row(surface_job s, job_memory memory, grid_row row)
{
    uint32_t word = row.first_word;
    for (uint32_t i = 0; i < s.element_count; i++) {
        element e = element_at(memory, i);
        triple own = read_corners(memory, row.patch_number, e.source);
        curvature c UNSET;
        if (e.kind >= ELEMENT_CUBIC_POSITION) {
            triple other = read_corners(memory, row.patch_number, e.partner);
            bool is_position = e.kind == ELEMENT_CUBIC_POSITION;
            c = measure_curvature(is_position ? own : other, is_position ? other : own);
        }
        for (uint32_t column = 0; column < row.vertex_count; column++)
            store_element(memory, word + column * s.vertex_words, e,
                          value_at(e.kind, own, c, point_at(s, column, row.number)));
        word += element_words(e);
    }
}
