/* Filling a program's block: where each slot's value lies, and when it goes stale. */
#include "derive.h"

#include <stdlib.h>

static_assert((int)UNIFORM_WORLD_COUNT == WORLD_MATRIX_COUNT &&
                  (int)UNIFORM_PLANE_COUNT == CLIP_PLANE_COUNT &&
                  (int)UNIFORM_VERTEX_CONSTANT_COUNT == VERTEX_CONSTANT_COUNT &&
                  (int)UNIFORM_PIXEL_CONSTANT_COUNT == PIXEL_CONSTANT_COUNT,
              "the slots must match the state");

/* Values that are worked out together, in this order, and the state that they come from. */
#define GROUPS(X)                                                                           \
    X(axes, DIRTY_WORLD_AXES | DIRTY_VIEW | DIRTY_PROJECTION)                               \
    X(origin, DIRTY_WORLD | DIRTY_VIEW | DIRTY_PROJECTION)                                  \
    X(normal_matrix, DIRTY_WORLD_AXES | DIRTY_VIEW)                                         \
    X(ambient, DIRTY_MATERIAL | DIRTY_LIGHTS)                                               \
    X(lights, LIGHT_INPUTS)                                                                 \
    X(viewport, DIRTY_VIEWPORT | DIRTY_VERTEX_FACTORS)                                      \
    X(screen, DIRTY_VIEWPORT | DIRTY_OUTPUT | DIRTY_TARGET)                                 \
    X(points, DIRTY_POINTS | DIRTY_VIEWPORT | DIRTY_TARGET)                                 \
    X(camera_planes, DIRTY_CLIP_PLANES | DIRTY_VIEW)                                        \
    X(blend_matrices, DIRTY_WORLD | DIRTY_BLEND_WORLDS | DIRTY_VIEW)                        \
    X(indexed_matrices, DIRTY_BLEND_WORLDS | DIRTY_VIEW)                                    \
    X(pixel_constants, DIRTY_PIXEL_CONSTANTS)                                               \
    X(pixel_factors, DIRTY_PIXEL_FACTORS)                                                   \
    X(fog, DIRTY_FOG)                                                                       \
    X(depth_terms, DIRTY_PROJECTION | DIRTY_VIEWPORT | DIRTY_LAYOUT | DIRTY_VERTEX_FACTORS) \
    X(target, DIRTY_TARGET)                                                                 \
    X(stages, DIRTY_PIXEL_FACTORS | DIRTY_TEXTURES | DIRTY_SAMPLERS | DIRTY_TARGET)

enum group {
#define X(name, inputs) GROUP_##name,
    GROUPS(X)
#undef X
        GROUP_COUNT
};

static_assert(GROUP_COUNT <= 32, "a set of groups is one word");

static const struct {
    uniform_deriver *derive;
    uint32_t inputs;
} groups[GROUP_COUNT] = {
#define X(name, inputs) { derive_##name, inputs },
    GROUPS(X)
#undef X
};

/* A run of slots lasts until the next one starts. It is state, or derived, or else put into the
 * file by whoever writes a block. */
static const struct run {
    uint32_t first;
    uint32_t state_offset, state_inputs;
    enum group group;
} runs[] = {
#define STATE(member, inputs) .state_offset = offsetof(struct state, member), inputs
#define DERIVED(name) .group = GROUP_##name
    { UNIFORM_VERTEX_CONSTANTS, STATE(vertex_constants, DIRTY_VERTEX_CONSTANTS) },
    { UNIFORM_PROJECTION, STATE(projection, DIRTY_PROJECTION) },
    { UNIFORM_TEXTURE_MATRICES, STATE(texture_matrices, DIRTY_TEXTURE_MATRICES) },
    { UNIFORM_CLIP_PLANES, STATE(clip_planes, DIRTY_CLIP_PLANES) },
    { UNIFORM_MATERIAL, STATE(material, DIRTY_MATERIAL) },
    { UNIFORM_TO_CLIP, DERIVED(axes) },
    { UNIFORM_TO_CLIP + ORIGIN_ROW, DERIVED(origin) },
    { UNIFORM_TO_CAMERA, DERIVED(axes) },
    { UNIFORM_TO_CAMERA + ORIGIN_ROW, DERIVED(origin) },
    { UNIFORM_NORMAL_MATRIX, DERIVED(normal_matrix) },
    { UNIFORM_AMBIENT, DERIVED(ambient) },
    { UNIFORM_VIEWPORT, DERIVED(viewport) },
    { UNIFORM_SCREEN_SCALE, DERIVED(screen) },
    { UNIFORM_VERTEX_FACTORS, DERIVED(viewport) },
    { UNIFORM_VERTEX_FOG, DERIVED(fog) },
    { UNIFORM_POINT_SIZE, DERIVED(points) },
    { UNIFORM_CAMERA_PLANES, DERIVED(camera_planes) },
    { UNIFORM_LIGHTS, DERIVED(lights) },
    { UNIFORM_PIXEL_CONSTANTS, DERIVED(pixel_constants) },
    { UNIFORM_TEXTURE_FACTOR, DERIVED(pixel_factors) },
    { UNIFORM_FOG_COLOR, DERIVED(fog) },
    { UNIFORM_FOG_DISTANCE, DERIVED(depth_terms) },
    { UNIFORM_TARGET, DERIVED(target) },
    { UNIFORM_CHOICE, .group = GROUP_COUNT },
    { UNIFORM_STAGES, DERIVED(stages) },
    { UNIFORM_BLEND_TO_CAMERA, DERIVED(blend_matrices) },
    { UNIFORM_BLEND_TO_CAMERA + UNINDEXED_WORLDS * MATRIX_ROWS, DERIVED(indexed_matrices) },
    { UNIFORM_BLEND_NORMAL_MATRICES, DERIVED(blend_matrices) },
    { UNIFORM_BLEND_NORMAL_MATRICES + UNINDEXED_WORLDS * NORMAL_MATRIX_ROWS,
      DERIVED(indexed_matrices) },
#undef STATE
#undef DERIVED
};

void uniform_file_init(struct uniform_file *file)
{
    for (uint32_t byte = 0; byte < DIRTY_BYTES; byte++)
        for (uint32_t bits = 0; bits <= UINT8_MAX; bits++)
            for (uint32_t group = 0; group < GROUP_COUNT; group++)
                if (groups[group].inputs & bits << 8 * byte)
                    file->outdated_by[byte][bits] |= 1U << group;
}

static void add_slot(struct uniform_plan *plan, const struct state *state,
                     const struct uniform_file *file, uint32_t slot)
{
    const struct run *run = &runs[ARRAY_SIZE(runs) - 1];
    while (run->first > slot)
        run--;

    const void *source = &file->values[slot];
    if (run->state_inputs) {
        const char *first = (const char *)state + run->state_offset;
        source = first + (slot - run->first) * sizeof(struct vec4);
        plan->inputs |= run->state_inputs;
    } else if (run->group < GROUP_COUNT) {
        plan->groups |= 1U << run->group;
        plan->inputs |= groups[run->group].inputs;
    }
    plan->sources[plan->count++] = source;
}

bool uniform_plan_add(struct uniform_plan *plan, const struct state *state,
                      const struct uniform_file *file, const struct program *program)
{
    const void **sources =
        realloc(plan->sources, (plan->count + program->uniform_vectors + 1) * sizeof *sources);
    if (!sources)
        return false;
    plan->sources = sources;
    for (uint32_t i = 0; i < program->uniform_range_count; i++)
        for (uint32_t step = 0; step < program->uniform_ranges[i].count; step++)
            add_slot(plan, state, file, program->uniform_ranges[i].first + step);
    if (plan->groups & 1U << GROUP_normal_matrix)
        plan->groups |= 1U << GROUP_axes | 1U << GROUP_origin;
    return true;
}

void uniform_plan_destroy(struct uniform_plan *plan)
{
    free(plan->sources);
    *plan = (struct uniform_plan){ 0 };
}

void uniforms_write(struct uniform_file *file, const struct shading_inputs *inputs,
                    const struct uniform_plan *plan, struct vec4 *block)
{
    uint32_t missing = plan->groups & ~file->current;
    file->current |= missing;
    FOR_EACH_BIT(group, missing)
        groups[group].derive(inputs, file->values);

    const void *const *sources = plan->sources;
    uint32_t count = plan->count;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < count; i++)
        _mm_store_ps(&block[i].x, _mm_loadu_ps(sources[i]));
}
