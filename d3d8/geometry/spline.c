/* Rectangular and triangular patches, each of which is one job. */
#include "patches.h"

#include "spline.comp.h"
#include "spline_formulas.h"
#include "tessellator.h"

static_assert(BASIS_BEZIER == D3DBASIS_BEZIER && BASIS_INTERPOLATE == D3DBASIS_INTERPOLATE,
              "surface_job.h numbers the bases as Direct3D does");

struct spline {
    const struct patch *patch;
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

static void write_points(const void *source, struct vec4 *points)
{
    const struct patch *patch = source;
    size_t registers = (size_t)__builtin_popcount(patch->layout.registers);
    memcpy(points, patch->values,
           registers * patch->shape.width * patch->shape.height * sizeof *points);
}

static HRESULT tessellate(struct geometry *geometry, const void *source)
{
    static const struct tessellator tessellator = { &spline_comp, tessellate_row, write_points };
    const struct spline *spline = source;
    const struct patch *patch = spline->patch;
    struct patch_shape shape = patch->shape;
    struct tessellation job = {
        &tessellator,
        patch,
        .shape = { .triangular = shape.triangular,
                   .patch_count = 1,
                   .point_count = shape.width * shape.height,
                   .basis = shape.basis,
                   .degree = shape.degree,
                   .width = shape.width,
                   .height = shape.height },
    };
    memcpy(job.shape.segments, spline->segments, sizeof job.shape.segments);
    tessellation_begin(&job, &patch->layout, spline->discrete);
    FOR_EACH_BIT(index, patch->generated.normals) {
        uint32_t position =
            tessellator_source(&patch->layout, patch->generated.normal_source[index]);
        tessellation_add(&job, index, VERTEX_FLOAT3,
                         (element){ ELEMENT_SURFACE_NORMAL, .source = position });
    }
    FOR_EACH_BIT(index, patch->generated.coordinates)
        tessellation_add(&job, index, VERTEX_FLOAT2, (element){ .kind = ELEMENT_COORDINATES });
    return tessellation_draw(geometry, &job);
}

HRESULT spline_draw(struct geometry *geometry, const struct patch *patch,
                    const uint32_t segments[4])
{
    struct spline spline = {
        patch, tessellator_discrete_registers(geometry->inputs->state, &patch->layout), segments
    };
    if (!patch->hash)
        return kept_draw(geometry, NULL, tessellate, &spline);
    const uint32_t manner[] = { spline.discrete, segments[0], segments[1], segments[2],
                                segments[3] };
    uint64_t hash = hash_on(patch->hash, manner, sizeof manner);
    return kept_draw(geometry, &hash, tessellate, &spline);
}
