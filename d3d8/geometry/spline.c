/* The surfaces of rectangular and triangular patches.
 *
 * Sums are kept in doubles, so that neighbours round to the same floats along their shared edge. */
#include "patches.h"

#include "tessellator.h"
#include "vector.h"

enum { MAX_DEGREE = 5, MAX_TERMS = (MAX_DEGREE + 1) * (MAX_DEGREE + 1) };

/* What a control point gives to a value, and to its derivatives in u and v. */
enum { VALUE, SLOPE_U, SLOPE_V, FACTOR_COUNT };

struct terms {
    uint32_t count;
    uint32_t points[MAX_TERMS];
    double factors[FACTOR_COUNT][MAX_TERMS];
};

/* The same along one side of a rectangle, for degree + 1 points from `first`. */
struct curve_terms {
    uint32_t first;
    double values[MAX_DEGREE + 1], slopes[MAX_DEGREE + 1];
};

struct spline {
    const struct patch *patch;
    const struct mesh *mesh;
    uint32_t discrete;
    const uint32_t *segments;
};

const char *spline_fault(const struct patch_shape *shape)
{
    uint32_t degree = shape->degree;
    if (degree != D3DORDER_LINEAR && degree != D3DORDER_CUBIC && degree != D3DORDER_QUINTIC)
        return "its order is not linear, cubic or quintic";
    if (shape->triangular && shape->basis != D3DBASIS_BEZIER)
        return "a triangular patch must be a Bezier patch";
    if (shape->triangular)
        return shape->width == (degree + 1) * (degree + 2) / 2
                   ? NULL
                   : "the number of its vertices does not fit its order";
    if (shape->width <= degree || shape->height <= degree)
        return "a side has too few vertices for its order";
    if (shape->basis == D3DBASIS_BEZIER)
        return (shape->width - 1) % degree || (shape->height - 1) % degree
                   ? "a side is no whole number of Bezier curves"
                   : NULL;
    if (shape->basis == D3DBASIS_INTERPOLATE)
        return degree == D3DORDER_CUBIC ? NULL : "an interpolating patch must be cubic";
    return shape->basis == D3DBASIS_BSPLINE ? NULL : "its basis is unknown";
}

/* ---- Bases ---- */

/* Bezier curves and uniform B-splines both raise their degree by mixing neighbours, as de Casteljau
 * and de Boor did. The derivative is the difference of neighbours one degree down. */
static void raise_degree(struct curve_terms *terms, uint32_t degree, bool bezier, double t)
{
    terms->values[0] = 1;
    for (uint32_t d = 1; d <= degree; d++) {
        for (uint32_t i = d + 1; i-- > 0;) {
            double before = i > 0 ? terms->values[i - 1] : 0;
            double here = i < d ? terms->values[i] : 0;
            terms->values[i] = bezier ? t * before + (1 - t) * here
                                      : ((t + d - i) * before + (1 + i - t) * here) / d;
            terms->slopes[i] = (before - here) * (bezier ? d : 1);
        }
    }
}

static void catmull_rom(struct curve_terms *terms, double t)
{
    /* Twice the coefficients of 1, t, t^2 and t^3. */
    static const double rows[4][4] = {
        { 0, -1, 2, -1 }, { 2, 0, -5, 3 }, { 0, 1, 4, -3 }, { 0, 0, -1, 1 }
    };
    for (uint32_t i = 0; i < 4; i++) {
        const double *c = rows[i];
        terms->values[i] = (c[0] + t * (c[1] + t * (c[2] + t * c[3]))) / 2;
        terms->slopes[i] = (c[1] + t * (2 * c[2] + t * 3 * c[3])) / 2;
    }
}

static struct curve_terms curve_at(const struct patch_shape *shape, uint32_t points, double at)
{
    bool bezier = shape->basis == D3DBASIS_BEZIER;
    uint32_t spans = bezier ? (points - 1) / shape->degree : points - shape->degree;
    uint32_t span = MIN((uint32_t)(at * spans), spans - 1);
    double t = at * spans - span;

    struct curve_terms terms = { .first = bezier ? span * shape->degree : span };
    if (shape->basis == D3DBASIS_INTERPOLATE)
        catmull_rom(&terms, t);
    else
        raise_degree(&terms, shape->degree, bezier, t);
    return terms;
}

static void add_term(struct terms *terms, uint32_t point, double value, double slope_u,
                     double slope_v)
{
    terms->points[terms->count] = point;
    terms->factors[VALUE][terms->count] = value;
    terms->factors[SLOPE_U][terms->count] = slope_u;
    terms->factors[SLOPE_V][terms->count++] = slope_v;
}

static void rectangle_terms(const struct patch_shape *shape, double u, double v,
                            struct terms *terms)
{
    struct curve_terms across = curve_at(shape, shape->width, u);
    struct curve_terms down = curve_at(shape, shape->height, v);
    for (uint32_t y = 0; y <= shape->degree; y++)
        for (uint32_t x = 0; x <= shape->degree; x++)
            add_term(terms, (down.first + y) * shape->width + across.first + x,
                     across.values[x] * down.values[y], across.slopes[x] * down.values[y],
                     across.values[x] * down.slopes[y]);
}

/* (i + j + k)! / (i! j! k!) * (1 - u - v)^i * u^j * v^k, and 0 where an exponent is negative. */
static double bernstein(int i, int j, int k, double u, double v)
{
    const int exponents[3] = { i, j, k };
    const double bases[3] = { 1 - u - v, u, v };
    double product = i >= 0 && j >= 0 && k >= 0;
    int total = 0;
    for (int axis = 0; axis < 3; axis++)
        for (int n = 1; n <= exponents[axis]; n++)
            product *= bases[axis] * ++total / n;
    return product;
}

static void triangle_terms(const struct patch_shape *shape, double u, double v, struct terms *terms)
{
    int degree = (int)shape->degree;
    for (int row = 0; row <= degree; row++) {
        for (int k = 0; k <= row; k++) {
            int i = degree - row;
            int j = row - k;
            double leaving = bernstein(i - 1, j, k, u, v);
            add_term(terms, terms->count, bernstein(i, j, k, u, v),
                     degree * (bernstein(i, j - 1, k, u, v) - leaving),
                     degree * (bernstein(i, j, k - 1, u, v) - leaving));
        }
    }
}

static void find_terms(const struct patch_shape *shape, double u, double v, struct terms *terms)
{
    terms->count = 0;
    if (shape->triangular)
        triangle_terms(shape, u, v, terms);
    else
        rectangle_terms(shape, u, v, terms);
}

/* ---- Vertices ---- */

static const struct vec4 *control_values(const struct patch *patch, uint32_t index)
{
    uint32_t earlier = (uint32_t)__builtin_popcount(patch->layout.registers & ((1U << index) - 1));
    return &patch->values[earlier * patch->shape.width * patch->shape.height];
}

static struct vec4 sum_terms(const struct terms *terms, uint32_t factor, const struct vec4 *values)
{
    double sum[4] = { 0 };
    for (uint32_t i = 0; i < terms->count; i++) {
        struct vec4 value = values[terms->points[i]];
        for (uint32_t axis = 0; axis < 4; axis++)
            sum[axis] += terms->factors[factor][i] * vec4_components(&value)[axis];
    }
    return (struct vec4){ (float)sum[0], (float)sum[1], (float)sum[2], (float)sum[3] };
}

static uint32_t heaviest_point(const struct terms *terms)
{
    uint32_t heaviest = 0;
    for (uint32_t i = 1; i < terms->count; i++)
        heaviest = terms->factors[VALUE][i] > terms->factors[VALUE][heaviest] ? i : heaviest;
    return terms->points[heaviest];
}

/* Taken a hair inside the patch, because an edge that has shrunk to a point has no tangent. */
static struct vec4 normal_near(const struct patch *patch, uint32_t source, double u, double v)
{
    const double hair = 1e-4;
    struct terms terms;
    find_terms(&patch->shape, u + (1.0 / 3 - u) * hair, v + (1.0 / 3 - v) * hair, &terms);
    const struct vec4 *positions = control_values(patch, source);
    return vec4_direction(
        vec4_cross(sum_terms(&terms, SLOPE_U, positions), sum_terms(&terms, SLOPE_V, positions)));
}

static void place_vertex(const void *surface, struct domain_point point, uint8_t *vertex)
{
    const struct spline *spline = surface;
    const struct patch *patch = spline->patch;
    double u = (double)point.u / point.u_parts;
    double v = (double)point.v / point.v_parts;
    struct terms terms;
    find_terms(&patch->shape, u, v, &terms);

    FOR_EACH_BIT(index, patch->layout.registers) {
        const struct vec4 *values = control_values(patch, index);
        bool discrete = spline->discrete >> index & 1;
        tessellator_store(spline->mesh, vertex, index,
                          discrete ? values[heaviest_point(&terms)]
                                   : sum_terms(&terms, VALUE, values));
    }
    FOR_EACH_BIT(index, patch->generated.normals)
        tessellator_store(spline->mesh, vertex, index,
                          normal_near(patch, patch->generated.normal_source[index], u, v));
    FOR_EACH_BIT(index, patch->generated.coordinates)
        tessellator_store(spline->mesh, vertex, index, (struct vec4){ (float)u, (float)v, 0, 1 });
}

static HRESULT tessellate(struct geometry *geometry, const void *surface)
{
    const struct spline *spline = surface;
    const struct patch *patch = spline->patch;
    struct mesh *mesh = &geometry->workspace->tessellated;
    tessellator_begin(mesh, geometry, &patch->layout);
    FOR_EACH_BIT(index, patch->generated.normals)
        mesh_add_register(mesh, index, VERTEX_FLOAT3);
    FOR_EACH_BIT(index, patch->generated.coordinates)
        mesh_add_register(mesh, index, VERTEX_FLOAT2);

    struct domain domain = { patch->shape.triangular, .place = place_vertex, .surface = spline };
    memcpy(domain.segments, spline->segments, sizeof domain.segments);
    tessellator_run(mesh, &domain);
    return mesh_end(mesh);
}

HRESULT spline_draw(struct geometry *geometry, const struct patch *patch,
                    const uint32_t segments[4])
{
    struct spline spline = {
        patch, &geometry->workspace->tessellated,
        tessellator_discrete_registers(geometry->inputs->state, &patch->layout), segments
    };
    const uint32_t manner[] = { spline.discrete, segments[0], segments[1], segments[2],
                                segments[3] };
    return kept_draw(geometry, hash_on(patch->hash, manner, sizeof manner), tessellate, &spline);
}
