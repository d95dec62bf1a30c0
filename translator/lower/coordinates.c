/* Where a pixel samples its textures: sprites, projection, bump mapping and scaled 2D art. */
#include "formulas.h"
#include "pixel.h"

struct ir_value pixel_coordinates(const struct pixel *p, uint32_t stage)
{
    struct ir_builder *b = p->b;
    if (p->key->features & PIXEL_POINT_COORD)
        return ir_merge(b, ir_one(b), ir_builtin(b, BUILTIN_POINT_COORD), IR_XY);
    struct ir_value at = ir_input(b, VARYING_TEXCOORD0 + stage);
    if (!stage_is_art(p, stage))
        return at;
    struct ir_value is_unscaled = ir_splat(stage_uniform(p, stage, STAGE_ART), 0);
    return ir_select(b, is_unscaled, art_coordinates(b, p->art, at), at);
}

struct ir_value pixel_projected_coordinates(const struct pixel *p, uint32_t stage)
{
    struct ir_builder *b = p->b;
    struct ir_value at = pixel_coordinates(p, stage);
    uint32_t divisor = p->key->stages[stage].sampler.divisor;
    if (!divisor)
        return at;
    struct ir_value by = ir_splat(at, divisor);
    struct ir_value divided = ir_mul(b, at, ir_if_zero(b, by, IR_ZERO, ir_rcp(b, by)));
    return ir_merge(b, ir_origin(b), divided, (1U << divisor) - 1);
}

struct ir_value bump_coordinates(const struct pixel *p, uint32_t stage, struct ir_value at,
                                 struct ir_value bump)
{
    struct ir_builder *b = p->b;
    struct ir_value matrix = stage_uniform(p, stage, STAGE_BUMP_MATRIX);
    struct ir_value moved = ir_mad(b, ir_splat(bump, 0), matrix, at);
    moved = ir_mad(b, ir_splat(bump, 1), ir_swizzle(matrix, "zw"), moved);
    return ir_merge(b, at, moved, IR_XY);
}

struct ir_value bump_luminance(const struct pixel *p, uint32_t stage, struct ir_value bump)
{
    struct ir_value terms = stage_uniform(p, stage, STAGE_LUMINANCE);
    return ir_saturate(p->b,
                       ir_mad(p->b, ir_splat(bump, 2), ir_splat(terms, 0), ir_splat(terms, 1)));
}
