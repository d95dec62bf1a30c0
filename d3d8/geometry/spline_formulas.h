/* The surfaces of rectangular and triangular patches. Also read as GLSL.
 *
 * A weight has the same bits from either end of an edge, and sums carry what they round off. So
 * neighbours come to the same floats along the edge that they share. */
#include "surface_memory.h"

#define MAX_DEGREE 5
#define MAX_TERMS ((MAX_DEGREE + 1) * (MAX_DEGREE + 1))

/* What control points give to a value, and to its derivatives in u and v. */
STRUCT(terms)
{
    uint32_t count;
    uint32_t points[MAX_TERMS];
    float values[MAX_TERMS], slopes_u[MAX_TERMS], slopes_v[MAX_TERMS];
};

/* The same along one side of a rectangle, for degree + 1 points from `first`. */
STRUCT(curve_terms)
{
    uint32_t first;
    float values[MAX_DEGREE + 1], slopes[MAX_DEGREE + 1];
};

/* A weight, moved by a share of the way to a third. */
FUNCTION float moved_inwards(float weight, float share)
{
    EXACT float moved = weight + (1.0F / 3 - weight) * share;
    return moved;
}

/* ---- Rectangles. `t` runs through a span, and `r` is the rest. ---- */

/* Bezier curves and uniform B-splines both raise their degree by mixing neighbours, as de Casteljau
 * and de Boor did. The derivative is the difference of neighbours one degree down. */
FUNCTION curve_terms raise_degree(uint32_t degree, bool bezier, float t, float r)
{
    curve_terms curve UNSET;
    curve.values[0] = 1;
    for (uint32_t d = 1; d <= degree; d++) {
        for (uint32_t i = d + 1; i-- > 0;) {
            float before = i > 0 ? curve.values[i - 1] : 0;
            float here = i < d ? curve.values[i] : 0;
            EXACT float mixed =
                bezier ? t * before + r * here
                       : ((t + TO_FLOAT(d - i)) * before + (r + TO_FLOAT(i)) * here) / TO_FLOAT(d);
            curve.values[i] = mixed;
            curve.slopes[i] = (before - here) * (bezier ? TO_FLOAT(d) : 1);
        }
    }
    return curve;
}

FUNCTION curve_terms catmull_rom(float t, float r)
{
    curve_terms curve UNSET;
    for (uint32_t side = 0; side < 2; side++) {
        float gone = side == 0 ? t : r, left = side == 0 ? r : t, way = side == 0 ? 0.5F : -0.5F;
        EXACT float outer = -0.5F * gone * left * left;
        EXACT float inner = left * (1 + gone * (1 - 1.5F * gone));
        curve.values[3 * side] = outer;
        curve.values[1 + side] = inner;
        curve.slopes[3 * side] = way * left * (3 * gone - 1);
        curve.slopes[1 + side] = way * gone * (9 * gone - 10);
    }
    return curve;
}

FUNCTION curve_terms curve_at(surface_job s, uint32_t points, uint32_t at, uint32_t parts,
                              float inwards)
{
    bool bezier = s.basis == BASIS_BEZIER;
    uint32_t spans = bezier ? (points - 1) / s.degree : points - s.degree;
    uint32_t span = MIN(at * spans / parts, spans - 1), within = at * spans - span * parts;
    float t = moved_inwards(fraction(within, parts), inwards);
    float r = inwards > 0 ? 1 - t : fraction(parts - within, parts);
    curve_terms curve =
        s.basis == BASIS_INTERPOLATE ? catmull_rom(t, r) : raise_degree(s.degree, bezier, t, r);
    curve.first = bezier ? span * s.degree : span;
    return curve;
}

FUNCTION terms rectangle_terms(surface_job s, grid_point point, float inwards)
{
    curve_terms across = curve_at(s, s.width, point.u, point.u_parts, inwards);
    curve_terms down = curve_at(s, s.height, point.v, point.v_parts, inwards);
    terms all UNSET;
    all.count = 0;
    for (uint32_t y = 0; y <= s.degree; y++) {
        for (uint32_t x = 0; x <= s.degree; x++, all.count++) {
            all.points[all.count] = (down.first + y) * s.width + across.first + x;
            all.values[all.count] = across.values[x] * down.values[y];
            all.slopes_u[all.count] = across.slopes[x] * down.values[y];
            all.slopes_v[all.count] = across.values[x] * down.slopes[y];
        }
    }
    return all;
}

/* ---- Triangles, whose degree is raised in the same way ---- */

FUNCTION terms triangle_terms(surface_job s, grid_point point, float inwards)
{
    float u = moved_inwards(fraction(point.u, point.u_parts), inwards);
    float v = moved_inwards(fraction(point.v, point.u_parts), inwards);
    float w = moved_inwards(fraction(point.u_parts - point.u - point.v, point.u_parts), inwards);
    terms all UNSET;
    all.count = s.width;
    all.values[0] = 1;
    for (uint32_t d = 1; d <= s.degree; d++) {
        for (uint32_t row = d + 1; row-- > 0;) {
            for (uint32_t k = 0; k <= row; k++) {
                uint32_t i = row * (row + 1) / 2 + k;
                float here = row < d ? all.values[i] : 0;
                float before_u = k < row ? all.values[i - row] : 0;
                float before_v = k > 0 ? all.values[i - row - 1] : 0;
                EXACT float mixed = w * here + u * before_u + v * before_v;
                all.points[i] = i;
                all.values[i] = mixed;
                all.slopes_u[i] = (before_u - here) * TO_FLOAT(d);
                all.slopes_v[i] = (before_v - here) * TO_FLOAT(d);
            }
        }
    }
    return all;
}

/* ---- Vertices ---- */

FUNCTION vector heaviest_point(job_memory memory, uint32_t source, terms all)
{
    uint32_t heaviest = 0;
    for (uint32_t i = 1; i < all.count; i++)
        heaviest = all.values[i] > all.values[heaviest] ? i : heaviest;
    return control_point(memory, source, all.points[heaviest]);
}

/* What all points have in common stays exact: no basis overshoots them by as much as they differ.
 */
FUNCTION vector blend_points(job_memory memory, uint32_t source, terms all)
{
    vector low = heaviest_point(memory, source, all), high = low;
    EXACT vector sum = ZERO_VECTOR, lost = ZERO_VECTOR;
    for (uint32_t i = 0; i < all.count; i++) {
        if (all.values[i] == 0)
            continue;
        vector point = control_point(memory, source, all.points[i]);
        EXACT vector term = point * all.values[i], next = sum + term, taken = next - sum;
        lost += (sum - (next - taken)) + (term - taken);
        sum = next;
        low = least_of(low, point);
        high = most_of(high, point);
    }
    sum += lost;
    return least_of(most_of(sum, low - (high - low)), high + (high - low));
}

/* Measured from a point nearby, so that an edge which has shrunk to that point adds no noise. */
FUNCTION vector surface_normal(job_memory memory, uint32_t source, terms all)
{
    vector origin = heaviest_point(memory, source, all), along_u = ZERO_VECTOR,
           along_v = ZERO_VECTOR;
    for (uint32_t i = 0; i < all.count; i++) {
        vector offset = control_point(memory, source, all.points[i]) - origin;
        along_u += offset * all.slopes_u[i];
        along_v += offset * all.slopes_v[i];
    }
    vector across = cross_xyz(along_u, along_v);
    return direction_of(across);
}

FUNCTION vector value_at(surface_job s, job_memory memory, element e, grid_point point)
{
    if (e.kind == ELEMENT_COORDINATES)
        return make_vector(fraction(point.u, point.u_parts), fraction(point.v, point.v_parts), 0,
                           1);
    /* A normal is taken a hair inside, because an edge that has shrunk to a point has no tangent.
     */
    float inwards = e.kind == ELEMENT_SURFACE_NORMAL ? 1e-4F : 0;
    terms all =
        s.triangular != 0 ? triangle_terms(s, point, inwards) : rectangle_terms(s, point, inwards);
    if (e.kind == ELEMENT_SURFACE_NORMAL)
        return surface_normal(memory, e.source, all);
    return e.kind == ELEMENT_NEAREST ? heaviest_point(memory, e.source, all)
                                     : blend_points(memory, e.source, all);
}

FUNCTION void tessellate_row(surface_job s, job_memory memory, grid_row row)
{
    uint32_t word = row.first_word;
    for (uint32_t column = 0; column < row.vertex_count; column++) {
        for (uint32_t i = 0; i < s.element_count; i++) {
            element e = element_at(memory, i);
            store_element(memory, word, e, value_at(s, memory, e, point_at(s, column, row.number)));
            word += element_words(e);
        }
    }
}
