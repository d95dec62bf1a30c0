/* A pixel program: the cascade or a shader, then fog, the tests that drop pixels, and dithering. */
#include "pixel.h"

#include "formulas.h"
#include "programs.h"

struct ir_value pixel_color(const struct pixel *p, uint32_t index)
{
    bool flat = p->key->features & PIXEL_FLAT_COLORS;
    return ir_input(p->b, (flat ? VARYING_FLAT_DIFFUSE : VARYING_DIFFUSE) + index);
}

static struct ir_value pixel_w(struct ir_builder *b)
{
    return ir_splat(ir_input(b, VARYING_FOG), 2);
}

static struct ir_value table_fog_distance(struct ir_builder *b)
{
    struct ir_value z = ir_div(b, ir_splat(ir_input(b, VARYING_FOG), 1), pixel_w(b));
    struct ir_value weights = ir_uniform(b, UNIFORM_FOG_DISTANCE);
    struct ir_value from_w = ir_mad(b, pixel_w(b), ir_splat(weights, 1), ir_splat(weights, 2));
    return ir_mad(b, z, ir_splat(weights, 0), from_w);
}

static struct ir_value apply_fog(struct ir_builder *b, enum fog_mode mode, struct ir_value color)
{
    struct ir_value factor =
        mode == FOG_FROM_VERTEX
            ? ir_splat(ir_input(b, VARYING_FOG), 0)
            : fog_factor(b, mode, ir_uniform(b, UNIFORM_TABLE_FOG), table_fog_distance(b));
    return ir_merge(b, color, ir_lerp(b, ir_uniform(b, UNIFORM_FOG_COLOR), color, factor), IR_XYZ);
}

/* Negative where the test fails. Alpha counts as rounded to eight bits. */
static struct ir_value alpha_margin(struct ir_builder *b, enum alpha_test test,
                                    struct ir_value alpha)
{
    struct ir_value reference = ir_uniform(b, UNIFORM_ALPHA_REFERENCE);
    struct ir_value at_least = ir_sub(b, alpha, ir_splat(reference, 0));
    struct ir_value at_most = ir_sub(b, ir_splat(reference, 1), alpha);
    switch (test) {
    case ALPHA_LESS:
        return ir_negate(at_least);
    case ALPHA_LESS_EQUAL:
        return at_most;
    case ALPHA_GREATER:
        return ir_negate(at_most);
    case ALPHA_GREATER_EQUAL:
        return at_least;
    case ALPHA_EQUAL:
        return ir_min(b, at_least, at_most);
    case ALPHA_NOT_EQUAL:
        return ir_negate(ir_min(b, at_least, at_most));
    default:
        return ir_scalar(b, -1);
    }
}

static void clip_by_user_planes(struct ir_builder *b, uint32_t planes)
{
    FOR_EACH_BIT(plane, planes)
        ir_kill(b, ir_splat(ir_input(b, VARYING_CLIP0 + plane / 4), plane % 4));
}

static struct ir_value w_buffer_depth(struct ir_builder *b)
{
    struct ir_value terms = ir_uniform(b, UNIFORM_W_BUFFER);
    return ir_div(b, ir_mad(b, pixel_w(b), ir_splat(terms, 0), ir_splat(terms, 1)),
                  ir_mad(b, pixel_w(b), ir_splat(terms, 2), ir_one(b)));
}

/* Bayer's 2x2 matrix in quarters, ((0, 2), (3, 1)), repeated over whole coordinates. */
static struct ir_value bayer_2x2(struct ir_builder *b, struct ir_value position)
{
    struct ir_value odd = ir_fraction(b, ir_scale(b, ir_floor(b, position), 0.5F));
    return ir_fraction(b, ir_mad(b, ir_splat(odd, 1), ir_scalar(b, 1.5F), ir_splat(odd, 0)));
}

/* Rounds here, because Vulkan leaves it to the GPU whether the target rounds or truncates. */
static struct ir_value dither(struct ir_builder *b, struct ir_value color)
{
    struct ir_value position = ir_builtin(b, BUILTIN_PIXEL_POSITION);
    struct ir_value coarse = bayer_2x2(b, ir_scale(b, position, 0.5F));
    struct ir_value threshold = ir_mad(b, coarse, ir_scalar(b, 0.25F), bayer_2x2(b, position));
    struct ir_value step = ir_uniform(b, UNIFORM_TARGET);
    struct ir_value steps = ir_add(b, ir_div(b, color, step), ir_offset(b, threshold, 1.0F / 32));
    return ir_merge(b, color, ir_mul(b, ir_floor(b, steps), step), IR_XYZ);
}

struct program *lower_pixel_program(const struct pixel_key *key, const struct shader *shader)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_PIXEL);
    struct pixel p = { &b, key };
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if (key->stages[stage].sampler.kind)
            ir_declare_texture(&b, stage, key->stages[stage].sampler.kind);

    /* First, so that a shader's own depth replaces it. */
    if (key->features & PIXEL_W_BUFFER)
        ir_output(&b, OUTPUT_DEPTH, w_buffer_depth(&b));

    struct ir_value color = shader ? lower_pixel_shader(&p, shader) : lower_cascade(&p);
    if (key->fog_mode != FOG_NONE)
        color = apply_fog(&b, key->fog_mode, color);
    if (key->alpha_test != ALPHA_ALWAYS)
        ir_kill(&b, alpha_margin(&b, key->alpha_test, ir_splat(color, 3)));
    clip_by_user_planes(&b, key->clip_planes);
    if (key->features & PIXEL_COVERAGE)
        ir_kill(&b, ir_input(&b, VARYING_COVERAGE));
    if (key->features & PIXEL_DITHER)
        color = dither(&b, color);

    ir_output(&b, OUTPUT_COLOR, color);
    return ir_finish(&b);
}
