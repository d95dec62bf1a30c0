/* Where a pixel samples its textures: sprites, projection, bump mapping and scaled 2D art. */
#include "formulas.h"
#include "pixel.h"

/* Not negative where `value` is within a 256th of `unit`, either way. */
static struct ir_value negligible(struct ir_builder *b, struct ir_value value, struct ir_value unit)
{
    return ir_sub(b, ir_scale(b, ir_abs(b, unit), 1.0F / 256), ir_abs(b, value));
}

/* 2D art is cut to be sampled at pixel centres. Between them a filter reaches the neighbour in the
 * atlas or the far side of the texture, which shows as a seam. So where the mapping is upright and
 * has no perspective, every physical pixel samples where its logical pixel would have. */
static struct ir_value at_logical_center(struct ir_builder *b, struct ir_value at)
{
    struct ir_value physical = ir_builtin(b, BUILTIN_PIXEL_POSITION);
    struct ir_value logical = ir_mul(b, physical, ir_splat(ir_uniform(b, UNIFORM_TARGET), 3));
    /* The nudge settles a centre that lies on the edge between two texels. */
    struct ir_value center = ir_offset(b, ir_floor(b, logical), 1.0F / 512);

    struct ir_value screen = ir_input(b, VARYING_SCREEN);
    struct ir_value both = ir_merge(b, at, ir_swizzle(screen, "xyxy"), IR_Z | IR_W);
    struct ir_value across = ir_slope_x(b, both);
    struct ir_value down = ir_slope_y(b, both);
    struct ir_value along = ir_merge(b, across, down, IR_Y | IR_W);
    struct ir_value per_pixel = ir_div(b, along, ir_swizzle(along, "zw"));
    struct ir_value moved = ir_mad(b, ir_sub(b, center, screen), per_pixel, at);

    struct ir_value upright = negligible(b, ir_merge(b, down, across, IR_Y), along);
    struct ir_value rhw = ir_splat(physical, 3);
    struct ir_value tilt = ir_add(b, ir_abs(b, ir_slope_x(b, rhw)), ir_abs(b, ir_slope_y(b, rhw)));
    struct ir_value level = negligible(b, tilt, ir_scale(b, rhw, 1.0F / 1024));
    struct ir_value is_art =
        ir_min(b, level, ir_min(b, ir_splat(upright, 0), ir_splat(upright, 1)));
    return ir_merge(b, at, ir_select(b, is_art, moved, at), IR_XY);
}

struct ir_value pixel_coordinates(const struct pixel *p, uint32_t stage)
{
    struct ir_builder *b = p->b;
    if (p->key->features & PIXEL_POINT_COORD)
        return ir_merge(b, ir_one(b), ir_builtin(b, BUILTIN_POINT_COORD), IR_XY);
    struct ir_value at = ir_input(b, VARYING_TEXCOORD0 + stage);
    return p->key->features & PIXEL_SCALED_ART ? at_logical_center(b, at) : at;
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
