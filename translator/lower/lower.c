/* From a key to two programs that fit each other. */
#include "programs.h"

static bool shader_matches(const struct shader *shader, enum shader_stage stage, uint64_t hash)
{
    return shader ? shader->stage == stage && shader->hash == hash : hash == 0;
}

bool shading_lower(const struct shading_key *key, const struct shader *const shaders[2],
                   struct program *programs[2])
{
    programs[SHADER_VERTEX] = programs[SHADER_PIXEL] = NULL;

    /* A finished vertex has been through its shader already. */
    const struct shader *function = key->vertex.shader_hash ? shaders[SHADER_VERTEX] : NULL;
    if (!shading_key_is_valid(key) ||
        !shader_matches(function, SHADER_VERTEX, key->vertex.shader_hash) ||
        !shader_matches(shaders[SHADER_PIXEL], SHADER_PIXEL, key->pixel.shader_hash))
        return false;

    /* Pixels first, so that the vertex program computes only what they read. */
    struct program *pixel = lower_pixel_program(key, shaders[SHADER_PIXEL]);
    if (!pixel)
        return false;
    /* The geometry stage declares all that it can pass on, and Vulkan wants each one fed. */
    uint32_t varyings =
        assembled_corners(key->vertex.mode) ? (2U << VARYING_COVERAGE) - 1 : pixel->varyings;
    struct program *vertex = lower_vertex_program(key, function, varyings);
    if (!vertex) {
        program_destroy(pixel);
        return false;
    }
    programs[SHADER_VERTEX] = vertex;
    programs[SHADER_PIXEL] = pixel;
    return true;
}

struct program *shading_lower_position(const struct shading_key *key,
                                       const struct shader *const shaders[2])
{
    return lower_vertex_program(key, shaders[SHADER_VERTEX], 1U << VARYING_COVERAGE);
}
