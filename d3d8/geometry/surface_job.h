/* The job of tessellating a surface, and its grid. A kernel runs it, or else the CPU, a row of
 * vertices at a time. Also read as GLSL.
 *
 * In memory the surface is followed by its elements, then by all control points of each register
 * in turn, and then by the numbers of three points for each N-patch. */
#ifndef SURFACE_JOB_H
#define SURFACE_JOB_H

#include "c_or_glsl.h"

#define ROWS_PER_GROUP 64

/* Numbered as D3DBASIS_*. */
#define BASIS_BEZIER 0U
#define BASIS_INTERPOLATE 2U

STRUCT(surface_job)
{
    uint32_t triangular, columns, rows; /* of the grid, which is as fine as the finest edge */
    uint32_t patch_count;               /* each has a grid of its own */
    /* Round the outline: v = 0 first, then u = 1 (or u + v = 1), and u = 0 last. */
    uint32_t segments[4];
    uint32_t element_count, vertex_words;
    uint32_t point_count, register_count;
    uint32_t basis, degree, width, height; /* unless they are N-patches */
};

/* How an element is made. */
#define ELEMENT_BLENDED 0U
#define ELEMENT_NEAREST 1U /* numbers of matrices, which cannot be blended */
#define ELEMENT_CUBIC_POSITION 2U
#define ELEMENT_QUADRATIC_NORMAL 3U
#define ELEMENT_SURFACE_NORMAL 4U
#define ELEMENT_COORDINATES 5U

/* How it is stored: as so many floats, or as one of these words. */
#define FORM_COLOR 5U
#define FORM_BYTES 6U

STRUCT(element)
{
    uint32_t kind, form;
    uint32_t source;  /* which of the job's registers it is made from */
    uint32_t partner; /* N-patches: a position's normal, and a normal's position */
};

FUNCTION uint32_t element_words(element e)
{
    return e.form >= FORM_COLOR ? 1 : e.form;
}

/* ---- The grid ----
 *
 * On a coarser edge each grid point moves to the nearest of the edge's own, which collapses some
 * triangles and leaves no crack. */

/* u and v as exact fractions, so that two patches agree on the edge between them. In a triangle
 * they weigh its second and third corners, and have one denominator. */
STRUCT(grid_point)
{
    uint32_t u, u_parts;
    uint32_t v, v_parts;
};

/* A GPU's division may miss 1. */
FUNCTION float fraction(uint32_t count, uint32_t parts)
{
    return count == parts ? 1.0F : TO_FLOAT(count) / TO_FLOAT(parts);
}

FUNCTION uint32_t nearest_step(uint32_t at, uint32_t steps, uint32_t edge_steps)
{
    return steps == edge_steps ? at : (2 * at * edge_steps + steps) / (2 * steps);
}

FUNCTION grid_point point_at(surface_job s, uint32_t column, uint32_t row)
{
    bool slant = s.triangular != 0 && row != 0 && column != 0 && column + row == s.rows;
    grid_point point;
    if (s.triangular != 0) {
        point.u_parts = row == 0      ? s.segments[0]
                        : column == 0 ? s.segments[2]
                        : slant       ? s.segments[1]
                                      : s.rows;
        point.v_parts = point.u_parts;
    } else {
        point.u_parts = row == 0 ? s.segments[0] : row == s.rows ? s.segments[2] : s.columns;
        point.v_parts = column == 0 ? s.segments[3] : column == s.columns ? s.segments[1] : s.rows;
    }
    point.v = nearest_step(row, s.rows, point.v_parts);
    point.u = slant ? point.u_parts - point.v : nearest_step(column, s.columns, point.u_parts);
    return point;
}

/* How many of a patch's vertices come before a row. */
FUNCTION uint32_t row_start(surface_job s, uint32_t row)
{
    return row * (s.columns + 1) - s.triangular * (row * (row - 1) / 2);
}

STRUCT(grid_row)
{
    uint32_t patch_number, number, vertex_count, first_word;
};

/* The rows of all patches are counted through. */
FUNCTION grid_row row_at(surface_job s, uint32_t count)
{
    grid_row row;
    row.patch_number = count / (s.rows + 1);
    row.number = count % (s.rows + 1);
    row.vertex_count = s.columns + 1 - s.triangular * row.number;
    row.first_word =
        (row.patch_number * row_start(s, s.rows + 1) + row_start(s, row.number)) * s.vertex_words;
    return row;
}

#endif
