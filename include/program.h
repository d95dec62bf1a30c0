/* A program in the IR, and what its three back ends make of it.
 *
 * Ownership: a program is immutable, and belongs to whoever lowered it.
 * Threads:   pure functions. */
#pragma once
#include "packed_words.h"
#include "shader.h"
#include "shader_interface.h"

/* What a program reads and writes. Varyings come first, numbered by their location. */
enum ir_port {
    VARYING_TEXCOORD0,
    VARYING_DIFFUSE = VARYING_TEXCOORD0 + STAGE_COUNT,
    VARYING_SPECULAR,
    VARYING_FOG,
    VARYING_CLIP0, /* distances from user planes, four in each */
    VARYING_CLIP1,
    VARYING_COVERAGE,     /* of whole pixels: one is outside where a component is negative */
    VARYING_FLAT_DIFFUSE, /* these two come from a triangle's first vertex */
    VARYING_FLAT_SPECULAR,
    VARYING_COUNT,

    OUTPUT_POSITION = VARYING_COUNT, /* vertex programs */
    OUTPUT_POINT_SIZE,               /* x */
    OUTPUT_COLOR,                    /* pixel programs */
    OUTPUT_DEPTH,                    /* x, which the builder holds to 0..1 */
    OUTPUT_KILL,                     /* x: negative drops the pixel; written by ir_kill */
    OUTPUT_SAMPLE_MASK,              /* x: the mask as a number; the interpreter ignores it */
    OUTPUT_COUNT
};

enum ir_builtin {
    BUILTIN_CORNER,         /* vertex programs: the vertex index modulo 4, in every component */
    BUILTIN_PIXEL_POSITION, /* pixel programs: physical x and y (centres at .5), depth, 1 / w */
    BUILTIN_POINT_COORD,    /* pixel programs: (u, v, 0, 1) */
    BUILTIN_COUNT
};

struct uniform_range {
    uint16_t first, count; /* slots, as include/uniforms.h numbers them */
};

struct ir_code; /* translator/ir/ */

struct program {
    enum shader_stage stage;
    /* The slots that it reads. Laid end to end they are its block of `uniform_vectors` vec4. */
    struct uniform_range *uniform_ranges;
    uint32_t uniform_range_count;
    uint32_t uniform_vectors;
    uint32_t outputs;  /* bit N: it writes port N */
    uint32_t varyings; /* bit N: it writes, or as a pixel program reads, varying N */
    /* Vertex programs: the register that each input location takes. */
    uint8_t inputs[MAX_VERTEX_INPUTS];
    uint32_t input_count;
    bool reads_storage; /* in a loop, which only SPIR-V has */
    /* Pixel programs. */
    uint8_t texture_kinds[STAGE_COUNT]; /* TEXTURE_KIND_*, or 0 where the stage is not sampled */
    bool reads_palette;
    bool asks_about_levels; /* it does more with a texture than IR_SAMPLE */
    bool writes_depth;
    uint32_t centroid_varyings; /* a mask; the interpreter ignores it */

    struct ir_code *code;
};

struct words {
    uint32_t *data;
    size_t count;
};

/* Accepts NULL. */
void program_destroy(struct program *program);

enum { MAX_JOINED = 5 };

/* One program that gives the results of whichever part UNIFORM_CHOICE names. NULL when memory runs
 * out, or when it would cost a GPU noticeably more than the cheapest part does. */
struct program *programs_join(const struct program *const *parts, uint32_t count);
/* The UNIFORM_CHOICE that names a part. */
struct vec4 joint_choice(uint32_t part);

/* How a vertex program finds its block among those of the draws that were merged. A GPU loads a
 * block that it has found by the draw once, and one that it has found by the instance per vertex.
 */
enum block_choice { BLOCK_BY_INSTANCE, BLOCK_BY_DRAW };

/* Where a pair of programs finds its data. Zeroed, it asks nothing of the GPU. */
struct linkage {
    enum block_choice blocks;
    /* The vectors that a block carries to the pixels: all of their uniforms or none, and the
     * entries of their textures. Without those, each stage has a binding of its own. */
    uint32_t carried_uniforms, carried_entries;
};

/* The last stage that a pixel program samples, plus one. */
uint32_t program_texture_count(const struct program *pixel);
/* That of a GPU which has the catalogue. */
struct linkage catalogue_linkage(const struct program *pixel);

/* A SPIR-V 1.3 module with the entry point "main". The caller frees `data`, which is NULL when
 * memory runs out. */
struct words program_to_spirv(const struct program *program, struct linkage linkage);

/* The program as the interpreter's code table, likewise. `data` is NULL too when it needs a
 * loop, more than CODE_VECTORS or more registers than the interpreter has. */
struct words program_to_bytecode(const struct program *program);

enum interpreter_form {
    INTERPRETER_WRITES_DEPTH = 1, /* which changes how a GPU tests it */
    INTERPRETER_INDEXES = 2,      /* its arrays of textures: a feature, and a third of the code */
    /* Compiles in well under half the time, and runs slower. It indexes, and
     * takes no program that writes depth or asks about levels. */
    INTERPRETER_QUICK = 4,
};

/* The interpreter's own SPIR-V. `form` is a set of enum interpreter_form. */
const struct packed_words *interpreter_spirv(enum shader_stage stage, uint32_t form);
