/* Pixel shaders 1.0 to 1.4: registers and arithmetic.
 *
 * The hardware of the time computed in fixed point: constants span -1..1, and results are clamped
 * to MAX_PIXEL_SHADER_VALUE. Bounds follow the values, so that few results need that clamp. */
#include "pixel_machine.h"

#include <math.h>

/* ---- Registers ---- */

static float modified_bound(float bound, enum source_modifier modifier)
{
    return modifier <= MODIFIER_NEGATE ? bound : 2 * bound + 1;
}

static struct ranged read_register(const struct pixel_machine *m, enum shader_file file,
                                   uint32_t index)
{
    switch (file) {
    case SHADER_FILE_TEMPORARY:
        return m->temporaries[index];
    case SHADER_FILE_CONSTANT:
        return (struct ranged){ m->constants[index], 1 };
    case SHADER_FILE_INPUT:
        return (struct ranged){ m->p->colors[index], 1 };
    default:
        return m->is_1_4 ? (struct ranged){ pixel_coordinates(m->p, index), INFINITY }
                         : m->textures[index];
    }
}

struct ranged pixel_read_source(const struct pixel_machine *m, const struct shader_source *source)
{
    struct ranged plain = read_register(m, source->file, (uint32_t)source->index);
    return (struct ranged){ modify_source(m->p->b, plain.value, source),
                            modified_bound(plain.bound, source->modifier) };
}

void pixel_write_result(struct pixel_machine *m, const struct shader_destination *destination,
                        struct ranged result)
{
    struct ranged *file = destination->file == SHADER_FILE_TEMPORARY ? m->temporaries : m->textures;
    struct ranged *target = &file[destination->index];
    target->value = ir_merge(m->p->b, target->value, result.value, destination->mask);
    target->bound =
        destination->mask == WRITE_ALL ? result.bound : MAX(target->bound, result.bound);
}

static void define_constant(struct pixel_machine *m, const struct shader_instruction *def)
{
    struct vec4 c = def->value;
    m->constants[def->destination.index] =
        ir_vector(m->p->b, CLAMP(c.x, -1.0F, 1.0F), CLAMP(c.y, -1.0F, 1.0F),
                  CLAMP(c.z, -1.0F, 1.0F), CLAMP(c.w, -1.0F, 1.0F));
}

/* ---- Arithmetic ---- */

/* `s` holds the bounds of the sources. */
static float result_bound(enum shader_opcode opcode, const float s[SHADER_MAX_SOURCES])
{
    switch (opcode) {
    case OP_ADD:
    case OP_SUB:
        return s[0] + s[1];
    case OP_MUL:
    case OP_MAD:
        return s[0] * s[1] + s[2];
    case OP_DP3:
        return 3 * s[0] * s[1];
    case OP_DP4:
        return 4 * s[0] * s[1];
    case OP_LRP:
        return s[0] * (s[1] + s[2]) + s[2];
    case OP_CND:
    case OP_CMP:
        return MAX(s[1], s[2]);
    case OP_BEM:
        return INFINITY;
    default:
        return s[0];
    }
}

static struct ir_value compute(const struct pixel_machine *m,
                               const struct shader_instruction *instruction,
                               const struct ir_value s[SHADER_MAX_SOURCES])
{
    struct ir_builder *b = m->p->b;
    switch (instruction->opcode) {
    case OP_CND:
        /* Before 1.4, Windows drivers skip the test of a cnd that is co-issued for colour. */
        if (!m->is_1_4 && instruction->coissue && instruction->destination.mask != WRITE_W)
            return s[1];
        return ir_if_positive(b, ir_offset(b, s[0], -0.5F), s[1], s[2]);
    case OP_CMP:
        return ir_select(b, s[0], s[1], s[2]);
    case OP_BEM:
        return bump_coordinates(m->p, instruction->destination.index, s[0], s[1]);
    default:
        return common_arithmetic(b, instruction->opcode, s);
    }
}

/* Coordinates on their way to a dependent read keep their range: games tile them far beyond it. */
static struct ranged limit_range(const struct pixel_machine *m, struct ranged result)
{
    if (result.bound <= MAX_PIXEL_SHADER_VALUE || (m->feeds_coordinates && isinf(result.bound)))
        return result;
    struct ir_builder *b = m->p->b;
    struct ir_value most = ir_scalar(b, MAX_PIXEL_SHADER_VALUE);
    return (struct ranged){ ir_clamp(b, result.value, ir_negate(most), most),
                            MAX_PIXEL_SHADER_VALUE };
}

static struct ranged evaluate(const struct pixel_machine *m,
                              const struct shader_instruction *instruction)
{
    struct ir_builder *b = m->p->b;
    struct ir_value values[SHADER_MAX_SOURCES] = { 0 };
    float bounds[SHADER_MAX_SOURCES] = { 0 };
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        struct ranged source = pixel_read_source(m, &instruction->sources[i]);
        values[i] = source.value;
        bounds[i] = source.bound;
    }

    float scale = ldexpf(1, instruction->destination.shift);
    struct ir_value value = ir_scale(b, compute(m, instruction, values), scale);
    if (instruction->destination.saturate)
        return (struct ranged){ ir_saturate(b, value), 1 };
    return limit_range(m,
                       (struct ranged){ value, result_bound(instruction->opcode, bounds) * scale });
}

static bool is_arithmetic(const struct shader_instruction *instruction)
{
    enum shader_opcode opcode = instruction->opcode;
    return opcode != OP_NOP && opcode != OP_DEF && opcode != OP_PHASE &&
           !is_texture_instruction(opcode);
}

/* Runs one instruction or a co-issued pair, and returns how many that was. */
static uint32_t execute(struct pixel_machine *m, const struct shader_instruction *first,
                        const struct shader_instruction *end)
{
    if (first->opcode == OP_PHASE)
        m->feeds_coordinates = false;
    if (is_texture_instruction(first->opcode))
        lower_texture_instruction(m, first);
    if (!is_arithmetic(first))
        return 1;

    uint32_t count = first + 1 < end && first[1].coissue && is_arithmetic(&first[1]) ? 2 : 1;
    struct ranged results[2];
    for (uint32_t i = 0; i < count; i++)
        results[i] = evaluate(m, &first[i]);
    for (uint32_t i = 0; i < count; i++)
        pixel_write_result(m, &first[i].destination, results[i]);
    return count;
}

struct ir_value lower_pixel_shader(const struct pixel *p, const struct shader *shader)
{
    struct pixel_machine m = { .p = p, .is_1_4 = shader->version >= 0x0104 };
    for (uint32_t i = 0; i < PS_CONSTANT_COUNT; i++)
        m.constants[i] = ir_uniform(p->b, UNIFORM_PIXEL_CONSTANTS + i);

    const struct shader_instruction *end = shader->instructions + shader->instruction_count;
    for (const struct shader_instruction *next = shader->instructions; next < end; next++) {
        m.feeds_coordinates |= next->opcode == OP_PHASE;
        if (next->opcode == OP_DEF)
            define_constant(&m, next);
    }
    for (const struct shader_instruction *next = shader->instructions; next < end;)
        next += execute(&m, next, end);

    /* Colour above 1 shines through fog, and only the target clamps it. */
    struct ir_value result = m.temporaries[0].value;
    return ir_merge(p->b, ir_saturate(p->b, result), ir_max(p->b, result, IR_ZERO), IR_XYZ);
}
