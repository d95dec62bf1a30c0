/* Vertex shaders 1.0 and 1.1. */
#include "operands.h"
#include "vertex.h"

struct vertex_machine {
    struct vertex *v;
    const struct shader *shader;
    struct ir_value temporaries[VS_TEMPORARY_COUNT]; /* start as zero */
    struct ir_value address;
};

/* ---- Registers ---- */

static struct ir_value defined_value(struct ir_builder *b, const struct shader_instruction *def)
{
    return ir_vector(b, def->value.x, def->value.y, def->value.z, def->value.w);
}

/* A def holds for the whole shader, wherever it stands. */
static struct ir_value read_constant(const struct vertex_machine *m, uint32_t index)
{
    for (uint32_t i = m->shader->instruction_count; i-- > 0;) {
        const struct shader_instruction *def = &m->shader->instructions[i];
        if (def->opcode == OP_DEF && def->destination.index == index)
            return defined_value(m->v->b, def);
    }
    return index < VS_CONSTANT_COUNT ? ir_uniform(m->v->b, UNIFORM_VERTEX_CONSTANTS + index)
                                     : IR_ZERO;
}

static struct ir_value read_relative_constant(const struct vertex_machine *m, int offset)
{
    struct ir_builder *b = m->v->b;
    uint32_t count = MAX(m->v->key->indexed_steps, 1U) * INDEXED_CONSTANT_STEP;
    struct ir_value index = ir_offset(b, m->address, (float)offset);
    struct ir_value value = ir_uniform_indexed(b, UNIFORM_VERTEX_CONSTANTS, count, index);
    for (uint32_t i = 0; i < m->shader->instruction_count; i++) {
        const struct shader_instruction *def = &m->shader->instructions[i];
        if (def->opcode == OP_DEF)
            value = ir_if_zero(b, ir_offset(b, index, -(float)def->destination.index),
                               defined_value(b, def), value);
    }
    return value;
}

/* The register `step` after the one that the source names. */
static struct ir_value read_source(const struct vertex_machine *m,
                                   const struct shader_source *source, int step)
{
    struct ir_builder *b = m->v->b;
    int index = source->index + step;
    struct ir_value value = IR_ZERO;
    if (source->relative)
        value = read_relative_constant(m, index);
    else if (source->file == SHADER_FILE_CONSTANT)
        value = read_constant(m, (uint32_t)index);
    else if (source->file == SHADER_FILE_INPUT && index < VS_INPUT_COUNT)
        value = vertex_input(m->v, (uint32_t)index, ir_origin(b));
    else if (source->file == SHADER_FILE_TEMPORARY && index < VS_TEMPORARY_COUNT)
        value = m->temporaries[index];
    return modify_source(b, value, source);
}

static enum ir_port output_port(const struct shader_destination *destination)
{
    static const enum ir_port raster_ports[RASTER_OUTPUT_COUNT] = {
        [RASTER_POSITION] = OUTPUT_POSITION,
        [RASTER_FOG] = VARYING_FOG,
        [RASTER_POINT_SIZE] = OUTPUT_POINT_SIZE,
    };
    if (destination->file == SHADER_FILE_RASTER_OUTPUT)
        return raster_ports[destination->index];
    return (destination->file == SHADER_FILE_COLOR_OUTPUT ? VARYING_DIFFUSE : VARYING_TEXCOORD0) +
           destination->index;
}

static void write_result(struct vertex_machine *m, const struct shader_destination *destination,
                         struct ir_value value, uint32_t mask)
{
    struct ir_builder *b = m->v->b;
    if (destination->file == SHADER_FILE_ADDRESS) {
        m->address = ir_floor(b, ir_splat(value, 0));
    } else if (destination->file == SHADER_FILE_TEMPORARY) {
        struct ir_value *temporary = &m->temporaries[destination->index];
        *temporary = ir_merge(b, *temporary, value, mask);
    } else {
        enum ir_port port = output_port(destination);
        vertex_set(m->v, port, ir_merge(b, m->v->ports[port], value, mask));
    }
}

/* ---- Instructions ---- */

/* (2^floor(w), w - floor(w), 2^w, 1) */
static struct ir_value partial_exp(struct ir_builder *b, struct ir_value w)
{
    return ir_compose(b, ir_exp2(b, ir_floor(b, w)), ir_fraction(b, w), ir_exp2(b, w), ir_one(b));
}

/* (exponent, mantissa, log2 |w|, 1). A GPU's logarithm may miss a whole number by a hair, so the
 * exponent is the nearest one, less 1 where that leaves the mantissa below 1. */
static struct ir_value partial_log(struct ir_builder *b, struct ir_value w)
{
    struct ir_value logarithm = ir_log2(b, w);
    struct ir_value nearest = ir_round(b, logarithm);
    struct ir_value rest = ir_mul(b, ir_abs(b, w), ir_exp2(b, ir_negate(nearest)));
    struct ir_value over = ir_less(b, rest, ir_one(b));
    struct ir_value mantissa = ir_max(b, ir_mad(b, rest, over, rest), ir_one(b));
    return ir_compose(b, ir_sub(b, nearest, over), mantissa, logarithm, ir_one(b));
}

static struct ir_value lighting_coefficients(struct ir_builder *b, struct ir_value s)
{
    const float most = 127.9961F;
    struct ir_value power = ir_clamp(b, ir_splat(s, 3), ir_scalar(b, -most), ir_scalar(b, most));
    struct ir_value diffuse = ir_max(b, ir_splat(s, 0), IR_ZERO);
    struct ir_value specular = ir_positive_power(b, ir_splat(s, 1), power);
    return ir_compose(b, ir_one(b), diffuse, ir_if_positive(b, diffuse, specular, IR_ZERO),
                      ir_one(b));
}

static struct ir_value compute(struct ir_builder *b, enum shader_opcode opcode,
                               const struct ir_value s[SHADER_MAX_SOURCES])
{
    struct ir_value w = ir_splat(s[0], 3);
    switch (opcode) {
    case OP_MIN:
        return ir_min(b, s[0], s[1]);
    case OP_MAX:
        return ir_max(b, s[0], s[1]);
    case OP_SLT:
        return ir_less(b, s[0], s[1]);
    case OP_SGE:
        return ir_at_least(b, s[0], s[1]);
    case OP_FRC:
        return ir_fraction(b, s[0]);
    case OP_RCP:
        return ir_rcp(b, w);
    case OP_RSQ:
        return ir_rsq(b, w);
    case OP_EXP:
        return ir_exp2(b, w);
    case OP_LOG:
        return ir_log2(b, w);
    case OP_EXPP:
        return partial_exp(b, w);
    case OP_LOGP:
        return partial_log(b, w);
    case OP_LIT:
        return lighting_coefficients(b, s[0]);
    case OP_DST:
        return ir_compose(b, ir_one(b), ir_mul(b, s[0], s[1]), s[0], s[1]);
    default:
        return common_arithmetic(b, opcode, s);
    }
}

/* Writes nothing until every row is done: games put the result in a source. */
static void multiply_matrix(struct vertex_machine *m, const struct shader_instruction *instruction,
                            struct matrix_shape shape)
{
    struct ir_builder *b = m->v->b;
    struct ir_value s[SHADER_MAX_SOURCES] = { read_source(m, &instruction->sources[0], 0) };
    struct ir_value product = IR_ZERO;
    for (int row = 0; row < shape.rows; row++) {
        s[1] = read_source(m, &instruction->sources[1], row);
        struct ir_value dot = common_arithmetic(b, shape.columns == 4 ? OP_DP4 : OP_DP3, s);
        product = ir_merge(b, product, dot, 1U << row);
    }
    const struct shader_destination *destination = &instruction->destination;
    write_result(m, destination, product, destination->mask & ((1U << shape.rows) - 1));
}

static void execute(struct vertex_machine *m, const struct shader_instruction *instruction)
{
    if (instruction->opcode == OP_NOP || instruction->opcode == OP_DEF)
        return;
    struct matrix_shape shape = shader_matrix_shape(instruction->opcode);
    if (shape.rows) {
        multiply_matrix(m, instruction, shape);
        return;
    }
    struct ir_value s[SHADER_MAX_SOURCES] = { 0 };
    for (uint32_t i = 0; i < instruction->source_count; i++)
        s[i] = read_source(m, &instruction->sources[i], 0);
    write_result(m, &instruction->destination, compute(m->v->b, instruction->opcode, s),
                 instruction->destination.mask);
}

void lower_vertex_shader(struct vertex *v, const struct shader *shader)
{
    struct vertex_machine m = { .v = v, .shader = shader };
    for (uint32_t i = 0; i < shader->instruction_count; i++)
        execute(&m, &shader->instructions[i]);

    /* As in the fixed function, the specular alpha stands in for a fog factor. */
    if (v->written & 1U << VARYING_SPECULAR && !(v->written & 1U << VARYING_FOG))
        vertex_set(v, VARYING_FOG, ir_splat(v->ports[VARYING_SPECULAR], 3));
    v->ports[VARYING_FOG] = ir_saturate(v->b, v->ports[VARYING_FOG]);
    v->plane_slot = UNIFORM_CLIP_PLANES;
    v->plane_position = v->ports[OUTPUT_POSITION];
}
