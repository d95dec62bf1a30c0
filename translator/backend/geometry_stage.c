/* The modules of the geometry stage, and how a key specialises them. */
#include "lines.geom.h"
#include "points.geom.h"
#include "shading_key.h"
#include "triangles.geom.h"

static_assert(VARYING_DIFFUSE == 8 && VARYING_FOG == 10 && VARYING_COVERAGE == 13,
              "assembly.glsl is behind program.h");

struct geometry_stage geometry_stage_for(const struct vertex_key *key, uint32_t varyings)
{
    static const struct {
        const uint32_t *words;
        size_t count;
    } modules[] = {
        { NULL, 0 },
        { points_geom, ARRAY_SIZE(points_geom) },
        { lines_geom, ARRAY_SIZE(lines_geom) },
        { triangles_geom, ARRAY_SIZE(triangles_geom) },
    };
    uint32_t corners = assembled_corners(key->mode);
    return (struct geometry_stage){ modules[corners].words,
                                    modules[corners].count,
                                    { [CONSTANT_VARYINGS] = varyings,
                                      [CONSTANT_FILL] = key->assembly.fill,
                                      [CONSTANT_FLAGS] = key->assembly.flags,
                                      [CONSTANT_WRAP_AXES] = key->assembly.wrap_axes } };
}
