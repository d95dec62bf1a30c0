#include "scaled_art.h"

#include "formulas.h"
#include "uniforms.h"

/* Half the step of a rasteriser's grid: what is nearer than this to a centre lies on it. */
#define ON_CENTER (1.0F / 512)
/* In physical pixels. One whose centre lies on the edge between two of the game's belongs to the
 * first, in both stages and whatever the rounding. */
#define EDGE_BIAS (1.0F / 128)
#define LONGEST_STEP 4096.0F

struct ir_value art_move_corner(struct ir_builder *b, struct ir_value screen, bool rectangles)
{
    struct ir_value grid = ir_uniform(b, UNIFORM_GRID);
    struct ir_value margin = ir_merge(b, IR_ZERO, ir_splat(grid, 2), IR_X);
    struct ir_value first_pixel =
        ir_negate(ir_floor(b, ir_offset(b, ir_negate(screen), ON_CENTER)));
    struct ir_value edge = ir_add(b, first_pixel, margin);
    struct ir_value physical =
        ir_floor(b, ir_mad(b, edge, ir_splat(grid, 0), ir_scalar(b, 0.5F + EDGE_BIAS)));
    struct ir_value origin = ir_offset(b, margin, 0.5F);
    struct ir_value moved = ir_mad(b, physical, ir_splat(grid, 1), ir_negate(origin));
    if (!rectangles) {
        struct ir_value past_center = ir_offset(b, ir_sub(b, first_pixel, screen), -ON_CENTER);
        moved = ir_select(b, past_center, screen, moved);
    }
    return ir_merge(b, screen, moved, IR_XY);
}

struct art_steps art_steps(struct ir_builder *b)
{
    struct ir_value physical = ir_swizzle(ir_builtin(b, BUILTIN_PIXEL_POSITION), "xyxy");
    struct ir_value inverse_scale = ir_splat(ir_uniform(b, UNIFORM_GRID), 1);
    struct ir_value pixel =
        ir_floor(b, ir_mul(b, ir_offset(b, physical, -EDGE_BIAS), inverse_scale));
    /* The nudge settles a centre that lies on the edge between two texels. */
    struct ir_value center = ir_offset(b, pixel, ON_CENTER);
    struct ir_value self = ir_mad(b, physical, inverse_scale, ir_scalar(b, -0.5F));

    /* Solves  across * step.x + down * step.y = gap  for both gaps at once, by Cramer's rule. */
    struct ir_value screen = ir_swizzle(ir_input(b, VARYING_SCREEN), "xyxy");
    struct ir_value gaps = ir_sub(b, ir_merge(b, center, self, IR_Z | IR_W), screen);
    struct ir_value across = ir_swizzle(ir_slope_x(b, screen), "yxyx");
    struct ir_value down = ir_swizzle(ir_slope_y(b, screen), "yxyx");
    struct ir_value diagonal = ir_merge(b, down, across, IR_Y | IR_W);
    struct ir_value skew = ir_swizzle(ir_merge(b, across, down, IR_Y | IR_W), "yxyx");
    struct ir_value products = ir_mul(b, ir_swizzle(across, "yx"), down);
    struct ir_value determinant = ir_sub(b, ir_splat(products, 0), ir_splat(products, 1));
    struct ir_value crossed = ir_mul(b, ir_swizzle(gaps, "yxwz"), skew);
    struct ir_value steps = ir_div(b, ir_mad(b, gaps, diagonal, ir_negate(crossed)), determinant);

    struct ir_value longest = ir_scalar(b, LONGEST_STEP);
    steps = ir_clamp(b, steps, ir_negate(longest), longest);
    return (struct art_steps){ steps, ir_swizzle(steps, "zw") };
}

static struct ir_value stepped(struct ir_builder *b, struct ir_value value, struct ir_value step)
{
    struct ir_value across = ir_mad(b, ir_slope_x(b, value), ir_splat(step, 0), value);
    return ir_mad(b, ir_slope_y(b, value), ir_splat(step, 1), across);
}

struct ir_value art_color(struct ir_builder *b, struct art_steps steps, struct ir_value color)
{
    return ir_saturate(b, stepped(b, color, steps.to_center));
}

/* A texture that is turned by other than a right angle has no texels on the game's centres, and
 * keeps the finer picture. */
struct ir_value art_coordinates(struct ir_builder *b, struct art_steps steps, struct ir_value at)
{
    struct ir_value across = ir_abs(b, ir_slope_x(b, at));
    struct ir_value down = ir_abs(b, ir_slope_y(b, at));
    struct ir_value lesser = ir_min(b, across, down);
    struct ir_value spare = ir_sub(b, ir_scale(b, ir_max(b, across, down), 1.0F / 64), lesser);
    struct ir_value upright = ir_min(b, ir_splat(spare, 0), ir_splat(spare, 1));
    struct ir_value step = ir_select(b, upright, steps.to_center, steps.to_self);
    return ir_merge(b, at, stepped(b, at, step), IR_XY);
}
