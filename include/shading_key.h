/* Everything that changes a draw's code, in canonical form, and its lowering to the IR.
 *
 * Keys are hashed and compared as bytes: no padding, pointers, floats or bit-fields, and what is
 * unused is zero. They are also stored in the pipeline cache, which every later release must
 * read: a new field goes at the end of its structure, and zero keeps the old meaning. */
#pragma once
#include "program.h"

/* What the vertex program is given, and has to make of it. */
enum vertex_mode {
    VERTEX_MODE_TRIANGLES,
    VERTEX_MODE_POINTS,    /* Vulkan points: writes a size; sprites use the point coordinate */
    VERTEX_MODE_QUADS,     /* each point four times; the vertex index modulo 4 is the corner:
                              top left, top right, bottom left, bottom right */
    VERTEX_MODE_EVALUATED, /* runs on the CPU, and stops at Direct3D's clip space */
    VERTEX_MODE_FINISHED,  /* triangles made from the outputs of VERTEX_MODE_EVALUATED */
};

struct vertex_key {
    uint64_t shader_hash; /* 0: fixed function */
};

struct pixel_key {
    uint64_t shader_hash; /* 0: the stage cascade */
};

struct shading_key {
    struct vertex_key vertex;
    struct pixel_key pixel;
};

/* Makes programs[SHADER_VERTEX] and programs[SHADER_PIXEL], which fit each other, from the key and
 * the shaders whose hashes it holds (NULL where it holds none). False, with both NULL, when memory
 * runs out or the key is none that this release makes. */
bool shading_lower(const struct shading_key *key, const struct shader *const shaders[2],
                   struct program *programs[2]);
