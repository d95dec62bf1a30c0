/* What vertex and pixel shader instructions have in common. */
#pragma once
#include "formulas.h"
#include "shader/instruction.h"

/* The source's swizzle and modifier, applied to its register. Divisions are left to the texture
 * instructions, which alone can have them. */
static inline struct ir_value modify_source(struct ir_builder *b, struct ir_value value,
                                            const struct shader_source *source)
{
    value = ir_swizzle_bits(value, source->swizzle);
    switch (source->modifier) {
    case MODIFIER_NEGATE:
        return ir_negate(value);
    case MODIFIER_BIAS:
        return ir_offset(b, value, -0.5F);
    case MODIFIER_BIAS_NEGATE:
        return ir_negate(ir_offset(b, value, -0.5F));
    case MODIFIER_BX2:
        return ir_signed(b, value);
    case MODIFIER_BX2_NEGATE:
        return ir_negate(ir_signed(b, value));
    case MODIFIER_COMPLEMENT:
        return ir_complement(b, value);
    case MODIFIER_X2:
        return ir_scale(b, value, 2);
    case MODIFIER_X2_NEGATE:
        return ir_scale(b, value, -2);
    default:
        return value;
    }
}

/* The instructions that both kinds of shader have. Any other opcode moves its first source. */
static inline struct ir_value common_arithmetic(struct ir_builder *b, enum shader_opcode opcode,
                                                const struct ir_value s[SHADER_MAX_SOURCES])
{
    switch (opcode) {
    case OP_ADD:
        return ir_add(b, s[0], s[1]);
    case OP_SUB:
        return ir_sub(b, s[0], s[1]);
    case OP_MUL:
        return ir_mul(b, s[0], s[1]);
    case OP_MAD:
        return ir_mad(b, s[0], s[1], s[2]);
    case OP_DP3:
        return ir_dot3(b, s[0], s[1]);
    case OP_DP4:
        return ir_dot4(b, s[0], s[1]);
    case OP_LRP:
        return ir_lerp(b, s[2], s[1], s[0]);
    default:
        return s[0];
    }
}
