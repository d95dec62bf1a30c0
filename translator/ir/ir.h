/* The IR: a list of instructions without branches, each of which makes one vec4 from earlier ones.
 * Lowering writes it through builder.h; the back ends read it. */
#pragma once
#include "ops.h"
#include "program.h"

/* An instruction's result as a source reads it. Zeroed, it is the number 0. */
struct ir_value {
    uint16_t id;     /* the instruction's position in the list */
    uint8_t swizzle; /* two bits for each component, x lowest, as in Direct3D */
    bool negate;
};

enum { IR_X = 1, IR_Y = 2, IR_Z = 4, IR_W = 8, IR_XY = 3, IR_XYZ = 7, IR_XYZW = 15 };
enum { IR_IDENTITY = 0xe4 };   /* the swizzle xyzw */
enum { IR_SLOT_COUNT = 8192 }; /* uniform slots are numbered below this */

enum ir_op {
#define X(name, number, sources) name = (number),
    IR_OPS(X)
#undef X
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
    struct ir_value outputs[OUTPUT_COUNT];
    uint32_t count;
    struct ir_instruction instructions[];
};

static inline uint32_t ir_source_count(enum ir_op op)
{
#define X(name, number, sources) [name] = (sources),
    static const uint8_t counts[] = { IR_OPS(X) };
#undef X
    return counts[op];
}

/* Which component of the instruction's result is component `i` of the value. */
static inline uint32_t ir_component(struct ir_value value, uint32_t i)
{
    return value.swizzle >> (2 * i) & 3;
}

/* `part`, read through the swizzle and sign of `view`. */
static inline struct ir_value ir_seen_through(struct ir_value part, struct ir_value view)
{
    struct ir_value seen = { part.id, 0, part.negate != view.negate };
    for (uint32_t i = 0; i < 4; i++)
        seen.swizzle |= ir_component(part, ir_component(view, i)) << (2 * i);
    return seen;
}

/* Which components of source number `source` the live components of an instruction depend on. */
uint32_t ir_source_mask(const struct ir_instruction *instruction, uint32_t source,
                        const uint8_t texture_kinds[STAGE_COUNT]);

/* The components of an output that count. */
static inline uint32_t ir_output_mask(enum ir_port port)
{
    return port == OUTPUT_POINT_SIZE || port >= OUTPUT_DEPTH ? IR_X : IR_XYZW;
}

/* The location of the vertex register or varying that an IR_INPUT of the program names. */
uint32_t ir_input_location(const struct program *program, uint32_t index);
