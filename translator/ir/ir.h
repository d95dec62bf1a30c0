/* The IR: a list of instructions without branches, each of which makes one vec4 from earlier ones.
 * Lowering writes it through builder.h; the back ends read it. */
#pragma once
#include "program.h"

/* An instruction's result as a source reads it. Zeroed, it is the number 0. */
struct ir_value {
    uint16_t id;     /* the instruction's position in the list */
    uint8_t swizzle; /* two bits for each component, x lowest, as in Direct3D */
    bool negate;
};

enum { IR_X = 1, IR_Y = 2, IR_Z = 4, IR_W = 8, IR_XY = 3, IR_XYZ = 7, IR_XYZW = 15 };
enum { IR_IDENTITY = 0xe4 }; /* the swizzle xyzw */

/* What a program reads and writes. Varyings come first, numbered by their location. */
enum ir_port {
    VARYING_TEXCOORD0,
    VARYING_DIFFUSE = VARYING_TEXCOORD0 + STAGE_COUNT,
    VARYING_SPECULAR,
    VARYING_FOG,
    VARYING_CLIP0, /* distances from user planes, four in each */
    VARYING_CLIP1,
    VARYING_COVERAGE,     /* from geometry/: a pixel is outside where a component is negative */
    VARYING_FLAT_DIFFUSE, /* these two come from a triangle's first vertex */
    VARYING_FLAT_SPECULAR,
    VARYING_COUNT,

    OUTPUT_POSITION = VARYING_COUNT, /* vertex programs */
    OUTPUT_POINT_SIZE,               /* x */
    OUTPUT_COLOR,                    /* pixel programs */
    OUTPUT_DEPTH,                    /* x, which the builder holds to 0..1 */
    OUTPUT_KILL,                     /* x: negative drops the pixel; written by ir_kill */
    OUTPUT_COUNT
};

enum ir_builtin {
    BUILTIN_CORNER,         /* vertex programs: the vertex index modulo 4, in every component */
    BUILTIN_PIXEL_POSITION, /* pixel programs: physical x and y (centres at .5), depth, 1 / w */
    BUILTIN_POINT_COORD,    /* pixel programs: (u, v, 0, 1) */
    BUILTIN_COUNT
};

/* builder.h gives the meaning of each. */
enum ir_op {
    IR_LITERAL,
    IR_UNIFORM, /* `index`: the slot, and once finished the place in the block */
    IR_INPUT,   /* `index`: the vertex register, and once finished the location; or the varying */
    IR_BUILTIN, /* `index`: enum ir_builtin */
    IR_INDEXED, /* `count` uniforms from `index` */
    IR_MERGE,   /* `index`: the components that come from the second source */
    IR_ADD,
    IR_MUL,
    IR_MAD,
    IR_MIN,
    IR_MAX,
    IR_DOT3,
    IR_DOT4,
    IR_ABS,
    IR_FLOOR,
    IR_SATURATE,
    IR_RCP,
    IR_RSQ,
    IR_EXP2,
    IR_LOG2,
    IR_LESS,
    IR_SELECT,
    IR_PALETTE,
    IR_SAMPLE, /* this and the rest: `index` is the stage */
    IR_SAMPLE_LEVEL,
    IR_QUERY_LEVEL,
    IR_TEXTURE_SIZE,
    IR_OP_COUNT
};

struct ir_instruction {
    uint8_t op;   /* enum ir_op */
    uint8_t live; /* once finished: the components that something reads */
    bool exact;   /* once finished: the position depends on it */
    uint16_t index, count;
    union {
        struct ir_value sources[3];
        float literal[4];
    };
};

/* A finished program. Nothing in it is dead. */
struct ir_code {
    uint32_t written; /* bit N: outputs[N] is set */
    struct ir_value outputs[OUTPUT_COUNT];
    uint32_t count;
    struct ir_instruction instructions[];
};

static inline uint32_t ir_source_count(enum ir_op op)
{
    if (op <= IR_BUILTIN)
        return 0;
    if (op == IR_MAD || op == IR_SELECT)
        return 3;
    return (op >= IR_MERGE && op <= IR_DOT4) || op == IR_LESS || op == IR_SAMPLE_LEVEL ? 2 : 1;
}

/* Which component of the instruction's result is component `i` of the value. */
static inline uint32_t ir_component(struct ir_value value, uint32_t i)
{
    return value.swizzle >> (2 * i) & 3;
}
