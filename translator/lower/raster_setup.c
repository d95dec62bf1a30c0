/* The end of a vertex program: from Direct3D's conventions to Vulkan's. */
#include "formulas.h"
#include "scaled_art.h"
#include "vertex.h"

/* ---- Flat drawing ---- */

static bool moves_corners(const struct vertex *v)
{
    return v->features & (PIXEL_SCALED_ART | PIXEL_RECTANGLES);
}

static struct ir_value move_corner(struct vertex *v, struct ir_value screen)
{
    struct ir_builder *b = v->b;
    if (v->features & PIXEL_SCALED_ART) {
        struct ir_value margin = ir_splat(ir_uniform(b, UNIFORM_GRID), 2);
        v->ports[VARYING_SCREEN] = ir_merge(b, screen, ir_add(b, screen, margin), IR_X);
    }
    return art_move_corner(b, screen, v->features & PIXEL_RECTANGLES);
}

/* Clip space over w. */
static struct ir_value device_from_screen(struct ir_builder *b, struct ir_value screen)
{
    struct ir_value scale = ir_uniform(b, UNIFORM_SCREEN_SCALE);
    return ir_mad(b, screen, scale, ir_uniform(b, UNIFORM_SCREEN_OFFSET));
}

static struct ir_value move_corner_in_clip_space(struct vertex *v, struct ir_value position)
{
    struct ir_builder *b = v->b;
    struct ir_value w = ir_splat(position, 3);
    struct ir_value device = ir_div(b, position, w);
    struct ir_value offset = ir_sub(b, device, ir_uniform(b, UNIFORM_SCREEN_OFFSET));
    struct ir_value half_extent = ir_swizzle(ir_uniform(b, UNIFORM_VIEWPORT), "zw");
    struct ir_value screen = ir_mul(b, offset, half_extent);
    screen = move_corner(v, ir_merge(b, screen, ir_negate(screen), IR_Y));
    return ir_merge(b, position, ir_mul(b, device_from_screen(b, screen), w), IR_XY);
}

/* ---- Pre-transformed vertices ---- */

/* Games leave rhw at 0, or at anything, where they need no perspective. */
static struct ir_value w_from_rhw(struct ir_builder *b, struct ir_value rhw)
{
    struct ir_value size = ir_abs(b, rhw);
    struct ir_value finite = ir_clamp(b, size, ir_scalar(b, 1e-18F), ir_scalar(b, 1e18F));
    return ir_if_positive(b, size, ir_rcp(b, finite), ir_one(b));
}

/* Returns the position in clip space; *depth is z times w, even where nothing tests depth. */
static struct ir_value clip_from_screen(struct vertex *v, struct ir_value *depth)
{
    struct ir_builder *b = v->b;
    struct ir_value screen = v->ports[OUTPUT_POSITION];
    if (moves_corners(v))
        screen = move_corner(v, screen);
    struct ir_value w = w_from_rhw(b, ir_splat(screen, 3));
    struct ir_value device = device_from_screen(b, screen);
    *depth = ir_mul(b, ir_splat(screen, 2), w);
    return ir_merge(b, ir_mul(b, device, w), w, IR_W);
}

/* ---- Points ---- */

/* Vulkan draws at least one pixel. A smaller point that covers no pixel centre goes off screen. */
static struct ir_value drop_if_between_pixels(struct vertex *v, struct ir_value position)
{
    struct ir_builder *b = v->b;
    struct ir_value half_extent = ir_swizzle(ir_uniform(b, UNIFORM_VIEWPORT), "zw");
    struct ir_value device = ir_div(b, position, ir_splat(position, 3));
    struct ir_value screen = ir_mad(b, device, half_extent, half_extent);
    struct ir_value gaps = ir_abs(b, ir_sub(b, screen, ir_round(b, screen)));
    struct ir_value gap = ir_max(b, ir_splat(gaps, 0), ir_splat(gaps, 1));
    struct ir_value reach = ir_scale(b, v->ports[OUTPUT_POINT_SIZE], 0.5001F);
    return ir_if_positive(b, ir_sub(b, reach, gap), position, ir_vector(b, 4, 4, 0, 1));
}

/* (u, v, 1, 1), so that a projected stage divides by 1. */
static struct ir_value quad_corner(struct ir_builder *b)
{
    struct ir_value half = ir_scale(b, ir_builtin(b, BUILTIN_CORNER), 0.5F);
    struct ir_value u = ir_scale(b, ir_fraction(b, half), 2);
    return ir_compose(b, u, ir_floor(b, half), ir_one(b), ir_one(b));
}

/* Returns the corner's distance from the centre, in half pixels. */
static struct ir_value expand_point(struct vertex *v)
{
    struct ir_value corner = quad_corner(v->b);
    for (uint32_t stage = 0; v->key->point_sprite && stage < STAGE_COUNT; stage++)
        v->ports[VARYING_TEXCOORD0 + stage] = corner;
    return ir_mul(v->b, ir_signed(v->b, corner), v->ports[OUTPUT_POINT_SIZE]);
}

static struct ir_value fit_point_viewport(struct vertex *v, struct ir_value position)
{
    struct ir_builder *b = v->b;
    struct ir_value resolution = ir_splat(ir_uniform(b, UNIFORM_POINT_SIZE), 3);
    /* Vulkan leaves a size of 0 undefined. */
    v->ports[OUTPUT_POINT_SIZE] =
        ir_max(b, ir_mul(b, v->ports[OUTPUT_POINT_SIZE], resolution), ir_one(b));
    return ir_merge(b, position, ir_mul(b, position, ir_uniform(b, UNIFORM_POINT_VIEWPORT)), IR_XY);
}

/* ---- Every vertex ---- */

/* The bias stops at the near plane, so that it clips nothing away. */
static struct ir_value bias_depth(struct ir_builder *b, struct ir_value position)
{
    struct ir_value z = ir_splat(position, 2);
    struct ir_value bias = ir_splat(ir_uniform(b, UNIFORM_VERTEX_FACTORS), 1);
    struct ir_value biased = ir_mad(b, ir_splat(position, 3), ir_negate(bias), z);
    return ir_merge(b, position, ir_select(b, z, ir_max(b, biased, IR_ZERO), biased), IR_Z);
}

/* Vulkan's y runs down, and its pixel centres lie half a pixel further in both directions. */
static struct ir_value flip_and_shift(struct ir_builder *b, struct ir_value position,
                                      struct ir_value half_pixels)
{
    struct ir_value flipped = ir_merge(b, position, ir_negate(position), IR_Y);
    struct ir_value shift = ir_mul(b, half_pixels, ir_uniform(b, UNIFORM_VIEWPORT));
    return ir_merge(b, position, ir_mad(b, shift, ir_splat(position, 3), flipped), IR_XY);
}

static struct ir_value widen(struct ir_builder *b, struct ir_value position)
{
    struct ir_value weights = ir_uniform(b, UNIFORM_WIDENING);
    struct ir_value shift = ir_mul(b, ir_splat(position, 3), ir_splat(weights, 1));
    return ir_merge(b, position, ir_mad(b, position, weights, shift), IR_X);
}

/* The geometry stage has no uniforms: it takes them with each vertex. */
static struct ir_value assembly_settings(struct vertex *v)
{
    struct ir_value settings = ir_uniform(v->b, UNIFORM_ASSEMBLY);
    if (v->key->assembly.fill != FILL_POINTS)
        return settings;
    return ir_merge(v->b, settings, v->ports[OUTPUT_POINT_SIZE], IR_W);
}

/* Colours that came as bytes, or as defaults, are in range already. */
static void finish_color(struct vertex *v, uint32_t index)
{
    const struct vertex_key *key = v->key;
    struct ir_value color = v->ports[VARYING_DIFFUSE + index];
    enum input_kind input = key->inputs[REGISTER_DIFFUSE + index];
    if (key->shader_hash || key->lighting || (input != INPUT_COLOR && input != INPUT_ABSENT))
        color = ir_saturate(v->b, color);
    v->ports[VARYING_DIFFUSE + index] = v->ports[VARYING_FLAT_DIFFUSE + index] = color;
}

void lower_raster_setup(struct vertex *v)
{
    struct ir_builder *b = v->b;
    enum vertex_mode mode = v->key->mode;
    if (mode != VERTEX_MODE_FINISHED) {
        finish_color(v, 0);
        finish_color(v, 1);
    }

    struct ir_value position = v->ports[OUTPUT_POSITION];
    struct ir_value depth = ir_splat(position, 2);
    if (v->key->transformed)
        position = clip_from_screen(v, &depth);
    else if (moves_corners(v))
        position = move_corner_in_clip_space(v, position);
    struct ir_value w = ir_splat(position, 3);
    v->ports[VARYING_FOG] = ir_compose(b, v->ports[VARYING_FOG], depth, w, IR_ZERO);

    if (v->key->z_bias)
        position = bias_depth(b, position);
    if (mode == VERTEX_MODE_POINTS)
        position = drop_if_between_pixels(v, position);
    struct ir_value corner = mode == VERTEX_MODE_QUADS ? expand_point(v) : IR_ZERO;
    position = flip_and_shift(b, position, ir_offset(b, corner, 1));
    if (v->features & PIXEL_WIDENED)
        position = widen(b, position);
    if (mode == VERTEX_MODE_POINTS)
        position = fit_point_viewport(v, position);
    if (assembled_corners(mode))
        v->ports[VARYING_COVERAGE] = assembly_settings(v);
    v->ports[OUTPUT_POSITION] = position;
}
