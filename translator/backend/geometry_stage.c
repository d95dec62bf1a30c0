/* The modules of the geometry stage, and how a key specialises them. */
#include "bytecode.h"
#include "lines.geom.h"
#include "points.geom.h"
#include "shading_key.h"
#include "strip_phases.comp.h"
#include "triangles.geom.h"

static_assert(VARYING_DIFFUSE == 8 && VARYING_FOG == 10 && VARYING_COVERAGE == COVERAGE_LOCATION,
              "assembly.glsl is behind program.h");

const struct packed_words *geometry_stage_spirv(const struct vertex_key *key)
{
    static const struct packed_words *const modules[] = { NULL, &points_geom, &lines_geom,
                                                          &triangles_geom };
    return modules[assembled_corners(key->mode)];
}

void geometry_stage_constants(const struct vertex_key *key, uint32_t varyings,
                              uint32_t constants[PROGRAM_CONSTANTS])
{
    constants[CONSTANT_VARYINGS] = varyings;
    constants[CONSTANT_FILL] = key->assembly.fill;
    constants[CONSTANT_FLAGS] = key->assembly.flags;
    constants[CONSTANT_WRAP_AXES] = key->assembly.wrap_axes;
}

const struct packed_words *strip_kernel_spirv(void)
{
    return &strip_phases_comp;
}
