/* The texture instructions of pixel shaders. The destination's number is also the stage. */
#include "pixel_machine.h"

#include <math.h>

enum { IS_TEXTURE = 1, SAMPLES = 2, READS_COORDINATES = 4 };

/* What each does with its own stage. In 1.4 the source names the coordinates instead. */
static const uint8_t traits[OP_TEXDEPTH + 1] = {
    [OP_TEXCOORD] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEXKILL] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEX] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXBEM] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXBEML] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXREG2AR] = IS_TEXTURE | SAMPLES,
    [OP_TEXREG2GB] = IS_TEXTURE | SAMPLES,
    [OP_TEXREG2RGB] = IS_TEXTURE | SAMPLES,
    [OP_TEXDP3] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEXDP3TEX] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXM3X2PAD] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEXM3X2TEX] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXM3X2DEPTH] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEXM3X3PAD] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEXM3X3] = IS_TEXTURE | READS_COORDINATES,
    [OP_TEXM3X3TEX] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXM3X3SPEC] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXM3X3VSPEC] = IS_TEXTURE | SAMPLES | READS_COORDINATES,
    [OP_TEXDEPTH] = IS_TEXTURE,
};

static uint32_t traits_of(enum shader_opcode opcode)
{
    return opcode < ARRAY_SIZE(traits) ? traits[opcode] : 0;
}

bool is_texture_instruction(enum shader_opcode opcode)
{
    return traits_of(opcode) & IS_TEXTURE;
}

struct stage_use pixel_shader_stage_use(const struct shader *shader)
{
    struct stage_use use = { 0 };
    for (uint32_t i = 0; i < shader->instruction_count; i++) {
        const struct shader_instruction *instruction = &shader->instructions[i];
        uint32_t trait = traits_of(instruction->opcode);
        if (trait & SAMPLES)
            use.textures |= 1U << instruction->destination.index;
        if (!(trait & READS_COORDINATES))
            continue;
        bool from_source = shader->version >= 0x0104 && instruction->source_count;
        use.coordinates |=
            1U << (from_source ? instruction->sources[0].index : instruction->destination.index);
    }
    return use;
}

/* x / y, and 1 where y is 0. */
static struct ir_value quotient(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return ir_if_zero(b, y, ir_one(b), ir_div(b, x, y));
}

static void write_depth(struct ir_builder *b, struct ir_value z_and_w)
{
    ir_output(b, OUTPUT_DEPTH, quotient(b, ir_splat(z_and_w, 0), ir_splat(z_and_w, 1)));
}

/* ---- Version 1.4 ---- */

static struct ranged load_1_4(const struct pixel_machine *m,
                              const struct shader_instruction *instruction)
{
    struct ir_builder *b = m->p->b;
    const struct shader_source *source = &instruction->sources[0];
    struct ir_value at = pixel_read_source(m, source).value;
    if (source->modifier == MODIFIER_DIVIDE_Z || source->modifier == MODIFIER_DIVIDE_W) {
        struct ir_value divisor = ir_splat(at, source->modifier == MODIFIER_DIVIDE_Z ? 2 : 3);
        at = quotient(b, at, divisor);
    }
    if (instruction->opcode == OP_TEXCOORD)
        return (struct ranged){ at, INFINITY };
    return (struct ranged){ sample_stage(m->p, instruction->destination.index, at), 1 };
}

/* ---- Earlier versions ---- */

/* Adds the stage's row to the product, and its fourth coordinate to the eye vector. */
static struct ir_value multiply_row(struct pixel_machine *m, uint32_t stage, struct ir_value vector)
{
    struct ir_builder *b = m->p->b;
    struct ir_value row = pixel_coordinates(m->p, stage);
    uint32_t lane = 1U << MIN(m->rows, 2U);
    m->product = ir_merge(b, m->rows ? m->product : IR_ZERO, ir_dot3(b, row, vector), lane);
    m->eye = ir_merge(b, m->eye, ir_splat(row, 3), lane);
    m->rows++;
    return m->product;
}

/* 2N(N.E)/(N.N) - E */
static struct ir_value reflect(struct ir_builder *b, struct ir_value normal, struct ir_value eye)
{
    struct ir_value along = ir_div(b, ir_dot3(b, normal, eye), ir_dot3(b, normal, normal));
    return ir_mad(b, ir_scale(b, normal, 2), along, ir_negate(eye));
}

/* Where the instruction samples, or what it gives if it does not. */
static struct ir_value address(struct pixel_machine *m,
                               const struct shader_instruction *instruction, struct ir_value source)
{
    const struct pixel *p = m->p;
    struct ir_builder *b = p->b;
    uint32_t stage = instruction->destination.index;
    switch (instruction->opcode) {
    case OP_TEXCOORD:
        return ir_saturate(b, ir_merge(b, pixel_coordinates(p, stage), ir_one(b), IR_W));
    case OP_TEX:
        return pixel_projected_coordinates(p, stage);
    case OP_TEXBEM:
    case OP_TEXBEML:
        return bump_coordinates(p, stage, pixel_projected_coordinates(p, stage), source);
    case OP_TEXREG2AR:
        return ir_merge(b, IR_ZERO, ir_swizzle(source, "wx"), IR_XY);
    case OP_TEXREG2GB:
        return ir_merge(b, IR_ZERO, ir_swizzle(source, "yz"), IR_XY);
    case OP_TEXREG2RGB:
        return source;
    case OP_TEXDP3:
        return ir_splat(multiply_row(m, stage, source), 0);
    case OP_TEXM3X3:
        return ir_merge(b, multiply_row(m, stage, source), ir_one(b), IR_W);
    case OP_TEXM3X3SPEC:
        return reflect(b, multiply_row(m, stage, source),
                       pixel_read_source(m, &instruction->sources[1]).value);
    case OP_TEXM3X3VSPEC:
        multiply_row(m, stage, source);
        return reflect(b, m->product, m->eye);
    default:
        return multiply_row(m, stage, source);
    }
}

static struct ranged load_before_1_4(struct pixel_machine *m,
                                     const struct shader_instruction *instruction)
{
    struct ir_builder *b = m->p->b;
    enum shader_opcode opcode = instruction->opcode;
    uint32_t stage = instruction->destination.index;
    struct ir_value source =
        instruction->source_count ? pixel_read_source(m, &instruction->sources[0]).value : IR_ZERO;

    struct ir_value at = address(m, instruction, source);
    if (opcode != OP_TEXM3X2PAD && opcode != OP_TEXM3X3PAD)
        m->rows = 0;
    if (opcode == OP_TEXM3X2DEPTH)
        write_depth(b, at);
    if (!(traits_of(opcode) & SAMPLES))
        return (struct ranged){ at, opcode == OP_TEXCOORD ? 1 : INFINITY };

    struct ir_value texel = sample_stage(m->p, stage, at);
    if (opcode == OP_TEXBEML)
        texel = ir_mul(b, texel, bump_luminance(m->p, stage, source));
    return (struct ranged){ texel, 1 };
}

void lower_texture_instruction(struct pixel_machine *m,
                               const struct shader_instruction *instruction)
{
    const struct shader_destination *destination = &instruction->destination;
    uint32_t index = destination->index;
    if (instruction->opcode == OP_TEXKILL) {
        struct ir_value tested = destination->file == SHADER_FILE_TEMPORARY
                                     ? m->temporaries[index].value
                                     : pixel_coordinates(m->p, index);
        ir_kill(m->p->b, ir_swizzle(tested, "xyz"));
    } else if (instruction->opcode == OP_TEXDEPTH) {
        write_depth(m->p->b, m->temporaries[index].value);
    } else {
        pixel_write_result(m, destination,
                           m->is_1_4 ? load_1_4(m, instruction) : load_before_1_4(m, instruction));
    }
}
