/* Keys also come from the cache on disk, which another release may have written. */
#include "programs.h"
#include "uniforms.h"

static bool all_at_most(const uint8_t *values, size_t count, uint32_t limit)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] > limit)
            return false;
    return true;
}

static uint32_t vertex_light_count(const struct vertex_key *key)
{
    return key->lights[LIGHT_POINT] + key->lights[LIGHT_SPOT] + key->lights[LIGHT_DIRECTIONAL];
}

static bool assembly_is_valid(const struct assembly_key *key, uint32_t corners)
{
    uint32_t least_fill = corners == 3 ? FILL_POINTS : corners;
    return key->fill >= least_fill && key->fill <= corners &&
           key->flags <= (corners ? ASSEMBLY_ALL_FLAGS : 0);
}

static bool vertex_key_is_valid(const struct vertex_key *key)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        const struct coordinate_key *set = &key->coordinates[stage];
        if (set->source > GENERATE_REFLECTION || set->input_size > 4 || set->output_size > 4)
            return false;
        if (key->projected_stages >> stage & 1 && !set->output_size)
            return false;
    }
    uint32_t most_steps = key->shader_hash ? UNIFORM_VERTEX_CONSTANT_COUNT / INDEXED_CONSTANT_STEP
                                           : UNIFORM_WORLD_COUNT / INDEXED_WORLD_STEP;
    return all_at_most(key->inputs, VERTEX_REGISTER_COUNT, INPUT_SHORT4) &&
           all_at_most(key->material_sources, MATERIAL_COLOR_COUNT, FROM_VERTEX_SPECULAR) &&
           key->mode < VERTEX_MODE_COUNT &&
           assembly_is_valid(&key->assembly, assembled_corners(key->mode)) &&
           key->indexed_steps <= most_steps && key->blend_matrices <= 4 &&
           key->lighting <= LIGHTING_STORED && vertex_light_count(key) <= UNIFORM_LIGHT_COUNT &&
           key->fog_mode <= FOG_LINEAR;
}

static bool combiner_is_valid(const struct combiner_key *key)
{
    for (size_t i = 0; i < ARRAY_SIZE(key->arguments); i++)
        if ((key->arguments[i] & ~(ARGUMENT_COMPLEMENT | ARGUMENT_ALPHA_REPLICATE)) >=
            ARGUMENT_SOURCE_COUNT)
            return false;
    return key->op < COMBINE_OP_COUNT;
}

static bool sampler_is_valid(const struct sampler_key *key)
{
    return key->kind <= TEXTURE_KIND_VOLUME && key->divisor <= 3 && key->texels <= TEXEL_SHADOW &&
           (key->border_axes | key->mirror_once_axes) <= 7 && key->filters <= FILTER_ALL;
}

static bool pixel_key_is_valid(const struct pixel_key *key)
{
    for (uint32_t i = 0; i < STAGE_COUNT; i++) {
        const struct stage_key *stage = &key->stages[i];
        if (!combiner_is_valid(&stage->color) || !combiner_is_valid(&stage->alpha) ||
            !sampler_is_valid(&stage->sampler))
            return false;
    }
    return key->features <= PIXEL_ALL_FEATURES && key->stage_count <= STAGE_COUNT &&
           key->fog_mode <= FOG_FROM_VERTEX && key->alpha_test < ALPHA_TEST_COUNT &&
           key->clip_planes < 1U << UNIFORM_PLANE_COUNT;
}

bool shading_key_is_valid(const struct shading_key *key)
{
    const struct vertex_key *vertex = &key->vertex;
    if (key->pixel.features & PIXEL_LIGHTING && vertex_light_count(vertex) > HARDWARE_LIGHT_COUNT)
        return false;
    if (vertex->lighting == LIGHTING_STORED &&
        (key->pixel.features & PIXEL_LIGHTING || vertex->mode == VERTEX_MODE_EVALUATED))
        return false;
    if (assembled_corners(vertex->mode) && key->pixel.features & PIXEL_FLAT_COLORS)
        return false;
    return vertex_key_is_valid(vertex) && pixel_key_is_valid(&key->pixel);
}
