/* A program as code for the interpreter. */
#include "bytecode.h"

#include "ir/ir.h"

#include <stdlib.h>
#include <string.h>

static_assert(SMOOTH_VARYINGS == VARYING_FLAT_DIFFUSE, "bytecode.h is behind program.h");
static_assert(SMOOTH_VARYINGS + FLAT_VARYINGS == VARYING_COUNT, "bytecode.h is behind program.h");
static_assert(INPUT_PIXEL_POSITION == INPUT_BUILTINS + BUILTIN_PIXEL_POSITION &&
                  REGISTER_POSITION_OUT == OUTPUT_POSITION &&
                  REGISTER_KILL_OUT == OUTPUT_KILL - OUTPUT_COLOR && SOURCE_IN_ORDER == IR_IDENTITY,
              "bytecode.h is behind program.h");

static uint32_t register_count(const struct program *program)
{
    return program->stage == SHADER_PIXEL ? PIXEL_REGISTERS : VERTEX_REGISTERS;
}

/* The one that is taken from register 0. */
static enum ir_port first_port(const struct program *program)
{
    return program->stage == SHADER_PIXEL ? OUTPUT_COLOR : VARYING_TEXCOORD0;
}

/* A sample mask would cost every draw its early depth test. */
static uint32_t interpreted_outputs(const struct program *program)
{
    return program->outputs & ~(1U << OUTPUT_SAMPLE_MASK);
}

struct code_vector {
    uint32_t head, sources[3];
};

/* Where the result of an instruction of the IR is kept, and for how long. */
struct home {
    uint32_t source;      /* a number and its flag */
    uint32_t last_reader; /* 0: only outputs read it */
    uint32_t ports;       /* the outputs that it goes to */
};

enum { NOTHING_FRESH = UINT16_MAX + 1 };

struct assembler {
    const struct program *program;
    struct home *homes;
    struct code_vector *table;
    uint32_t next_instruction, next_literal;
    uint32_t fresh;    /* the instruction of the IR whose result the table's last one makes */
    uint64_t busy;     /* registers */
    uint64_t reserved; /* registers of outputs */
};

static uint32_t add_literal(struct assembler *a, const float value[4])
{
    memcpy(&a->table[a->next_literal], value, sizeof a->table[0]);
    return SOURCE_LITERAL | a->next_literal++;
}

/* The cheapest swizzle that gives the same in the components of `mask`. */
static uint32_t simplest_swizzle(struct ir_value value, uint32_t mask)
{
    uint32_t fields = 0, repeated = 0;
    FOR_EACH_BIT(i, mask) {
        fields |= 3U << (2 * i);
        repeated = SOURCE_REPEATING(ir_component(value, i));
    }
    if (!((value.swizzle ^ SOURCE_IN_ORDER) & fields))
        return SOURCE_IN_ORDER;
    return (value.swizzle ^ repeated) & fields ? value.swizzle : repeated;
}

static uint32_t encode_source(const struct assembler *a, struct ir_value value, uint32_t mask)
{
    return a->homes[value.id].source | simplest_swizzle(value, mask) << SOURCE_SWIZZLE_SHIFT |
           (value.negate ? SOURCE_NEGATE : 0);
}

static void add_source(struct code_vector *instruction, uint32_t source)
{
    instruction->sources[instruction->head >> OPERATION_SOURCES_SHIFT] = source;
    instruction->head += 1U << OPERATION_SOURCES_SHIFT;
}

static struct code_vector *add_instruction(struct assembler *a, uint32_t op, uint32_t result)
{
    struct code_vector *added = &a->table[a->next_instruction++];
    added->head = op | result << OPERATION_RESULT_SHIFT;
    return added;
}

static void release(struct assembler *a, const struct home *home)
{
    if (home->source < register_count(a->program))
        a->busy &= ~(1ULL << home->source);
}

/* The register of an output that takes the value as it is, which saves a copy. Else a free one. */
static uint32_t choose_register(struct assembler *a, struct home *home)
{
    FOR_EACH_BIT(port, home->ports) {
        struct ir_value output = a->program->code->outputs[port];
        if (!output.negate && simplest_swizzle(output, ir_output_mask(port)) == SOURCE_IN_ORDER) {
            home->ports &= ~(1U << port);
            return port - first_port(a->program);
        }
    }
    return (uint32_t)__builtin_ctzll(~(a->busy | a->reserved));
}

/* The same operation, with a result that has just been made as its last source if it can be. */
static struct ir_instruction reordered(struct ir_instruction in, uint32_t fresh)
{
    bool commutes = in.op == IR_ADD || in.op == IR_MUL || in.op == IR_DOT3 || in.op == IR_DOT4;
    if ((commutes || in.op == IR_MERGE) && in.sources[0].id == fresh) {
        struct ir_value first = in.sources[0];
        in.sources[0] = in.sources[1];
        in.sources[1] = first;
        in.index ^= in.op == IR_MERGE ? IR_XYZW : 0;
    }
    return in;
}

/* Hints that the instruction just added can take its last source from the one before it. */
static void forward(struct assembler *a, const struct ir_instruction *in, uint32_t id)
{
    struct code_vector *added = &a->table[a->next_instruction - 1];
    uint32_t last = ir_source_count(in->op) - 1;
    if (in->sources[last].id != a->fresh || in->op == IR_INDEXED)
        return;
    added->sources[last] |= SOURCE_PREVIOUS;

    const struct home *home = &a->homes[a->fresh];
    bool is_needed = home->last_reader != id || a->reserved >> home->source & 1;
    for (uint32_t i = 0; i < last; i++)
        is_needed |= in->sources[i].id == a->fresh;
    if (!is_needed)
        added[-1].head |= RESULT_UNSTORED << OPERATION_RESULT_SHIFT;
}

static bool assemble_operation(struct assembler *a, uint32_t id)
{
    const struct ir_instruction operation = reordered(a->program->code->instructions[id], a->fresh);
    const struct ir_instruction *in = &operation;
    uint32_t source_count = ir_source_count(in->op);
    for (uint32_t i = 0; i < source_count; i++)
        if (a->homes[in->sources[i].id].last_reader == id)
            release(a, &a->homes[in->sources[i].id]);

    uint32_t result = choose_register(a, &a->homes[id]);
    if (result >= register_count(a->program))
        return false;
    a->busy |= 1ULL << result;
    a->homes[id].source = result;

    struct code_vector *added = add_instruction(a, in->op, result);
    for (uint32_t i = 0; i < source_count; i++)
        add_source(added, encode_source(a, in->sources[i],
                                        ir_source_mask(in, i, a->program->texture_kinds)));
    if (in->op == IR_INDEXED)
        add_source(added, add_literal(a, (float[4]){ in->index, in->count }) |
                              IR_IDENTITY << SOURCE_SWIZZLE_SHIFT);
    else if (in->op == IR_MERGE)
        added->head |= (uint32_t)in->index << OPERATION_DETAIL_SHIFT;
    else if (in->op >= IR_SAMPLE)
        added->head |= (uint32_t)TEXTURE_UNIT(a->program->texture_kinds[in->index], in->index)
                       << OPERATION_DETAIL_SHIFT;
    forward(a, in, id);
    a->fresh = id;
    return true;
}

static void place_sources(struct assembler *a)
{
    const struct ir_code *code = a->program->code;
    for (uint32_t id = 0; id < code->count; id++) {
        const struct ir_instruction *in = &code->instructions[id];
        uint32_t *source = &a->homes[id].source;
        if (in->op == IR_LITERAL) {
            *source = add_literal(a, in->literal);
        } else if (in->op == IR_UNIFORM) {
            *source = SOURCE_UNIFORM | in->index;
        } else if (in->op == IR_INPUT) {
            *source = SOURCE_INPUT | ir_input_location(a->program, in->index);
        } else if (in->op == IR_BUILTIN) {
            *source = SOURCE_INPUT | (INPUT_BUILTINS + in->index);
        }
        for (uint32_t i = 0; i < ir_source_count(in->op); i++)
            a->homes[in->sources[i].id].last_reader = id;
    }
    FOR_EACH_BIT(port, interpreted_outputs(a->program))
        a->homes[code->outputs[port].id].ports |= 1U << port;
}

static bool assemble(struct assembler *a)
{
    const struct ir_code *code = a->program->code;
    /* The interpreter takes one of these from every program, and starts it harmless. */
    uint32_t always = a->program->stage == SHADER_PIXEL ? OUTPUT_KILL : OUTPUT_POINT_SIZE;
    a->reserved = (interpreted_outputs(a->program) | 1U << always) >> first_port(a->program);
    place_sources(a);

    for (uint32_t id = 0; id < code->count; id++) {
        if (ir_source_count(code->instructions[id].op) && !assemble_operation(a, id))
            return false;
        FOR_EACH_BIT(port, a->homes[id].ports) {
            add_source(add_instruction(a, IR_MERGE, port - first_port(a->program)),
                       encode_source(a, code->outputs[port], ir_output_mask(port)));
            a->fresh = NOTHING_FRESH;
        }
        if (!a->homes[id].last_reader)
            release(a, &a->homes[id]);
    }
    add_instruction(a, OPERATION_END, 0);
    return true;
}

struct words program_to_bytecode(const struct program *program)
{
    const struct ir_code *code = program->code;
    /* The header, at most one copy to each output, and the end. */
    uint32_t instructions_end = 2 + (uint32_t)__builtin_popcount(interpreted_outputs(program));
    uint32_t literals = 0;
    for (uint32_t id = 0; id < code->count; id++) {
        enum ir_op op = code->instructions[id].op;
        instructions_end += ir_source_count(op) != 0;
        literals += op == IR_LITERAL || op == IR_INDEXED;
    }
    uint32_t length = instructions_end + literals;
    if (length > CODE_VECTORS || program->reads_storage)
        return (struct words){ 0 };

    struct home *homes = calloc(code->count + 1, sizeof *homes);
    struct code_vector *table = calloc(length, sizeof *table);
    struct assembler a = { program,
                           homes,
                           table,
                           .next_instruction = 1,
                           .next_literal = instructions_end,
                           .fresh = NOTHING_FRESH };
    bool assembled = homes && table && assemble(&a);
    free(homes);
    if (!assembled) {
        free(table);
        return (struct words){ 0 };
    }
    table[0] = (struct code_vector){ program->uniform_vectors, { program->varyings } };
    return (struct words){ &table->head, 4 * (size_t)length };
}
