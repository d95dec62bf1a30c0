/* Formulas that vertex and pixel programs share. */
#pragma once
#include "ir/builder.h"
#include "shading_key.h"

static inline struct ir_value ir_one(struct ir_builder *b)
{
    return ir_scalar(b, 1);
}

/* (0, 0, 0, 1): what stands in for missing components, coordinates and textures. */
static inline struct ir_value ir_origin(struct ir_builder *b)
{
    return ir_vector(b, 0, 0, 0, 1);
}

static inline struct ir_value ir_scale(struct ir_builder *b, struct ir_value x, float factor)
{
    return ir_mul(b, x, ir_scalar(b, factor));
}

static inline struct ir_value ir_offset(struct ir_builder *b, struct ir_value x, float term)
{
    return ir_add(b, x, ir_scalar(b, term));
}

/* 1 - x */
static inline struct ir_value ir_complement(struct ir_builder *b, struct ir_value x)
{
    return ir_sub(b, ir_one(b), x);
}

/* 2x - 1 */
static inline struct ir_value ir_signed(struct ir_builder *b, struct ir_value x)
{
    return ir_mad(b, x, ir_scalar(b, 2), ir_scalar(b, -1));
}

static inline struct ir_value ir_round(struct ir_builder *b, struct ir_value x)
{
    return ir_floor(b, ir_offset(b, x, 0.5F));
}

/* test > 0 ? x : y */
static inline struct ir_value ir_if_positive(struct ir_builder *b, struct ir_value test,
                                             struct ir_value x, struct ir_value y)
{
    return ir_select(b, ir_negate(test), y, x);
}

/* test == 0 ? x : y */
static inline struct ir_value ir_if_zero(struct ir_builder *b, struct ir_value test,
                                         struct ir_value x, struct ir_value y)
{
    return ir_select(b, ir_negate(ir_abs(b, test)), x, y);
}

/* x^y where x is above 0, and 0 elsewhere. */
static inline struct ir_value ir_positive_power(struct ir_builder *b, struct ir_value x,
                                                struct ir_value y)
{
    return ir_if_positive(b, x, ir_pow(b, x, y), IR_ZERO);
}

/* terms.x + terms.y * d + terms.z * d^2 */
static inline struct ir_value quadratic(struct ir_builder *b, struct ir_value terms,
                                        struct ir_value d)
{
    return ir_mad(b, ir_mad(b, ir_splat(terms, 2), d, ir_splat(terms, 1)), d, ir_splat(terms, 0));
}

/* 1 for no fog, down to 0. `parameters` are laid out as UNIFORM_TABLE_FOG. */
static inline struct ir_value fog_factor(struct ir_builder *b, enum fog_mode mode,
                                         struct ir_value parameters, struct ir_value distance)
{
    struct ir_value factor;
    if (mode == FOG_LINEAR)
        factor = ir_mul(b, ir_sub(b, ir_splat(parameters, 0), distance), ir_splat(parameters, 1));
    else if (mode == FOG_EXP)
        factor = ir_exp2(b, ir_mul(b, distance, ir_splat(parameters, 2)));
    else
        factor = ir_exp2(b, ir_mul(b, ir_mul(b, distance, distance), ir_splat(parameters, 3)));
    return ir_saturate(b, factor);
}

/* What rides in the varyings besides the obvious:
 *   VARYING_FOG              the vertex's fog factor, then z and w in clip space
 *   VARYING_SCREEN           PIXEL_SCALED_ART: where the game put the vertex, margin included
 *   VARYING_CAMERA_POSITION  PIXEL_LIGHTING
 *   VARYING_NORMAL           PIXEL_LIGHTING; w is its length */
#define VARYING_SCREEN VARYING_CLIP1
#define VARYING_CAMERA_POSITION VARYING_CLIP1
#define VARYING_NORMAL VARYING_COVERAGE
