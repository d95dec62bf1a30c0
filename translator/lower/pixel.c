/* A pixel program: the cascade or a shader, then fog, the tests that drop pixels, and dithering. */
#include "pixel.h"

#include "formulas.h"
#include "lighting.h"
#include "programs.h"

static void light_pixel(struct pixel *p, const struct vertex_key *lights)
{
    struct ir_builder *b = p->b;
    struct ir_value given = ir_input(b, VARYING_NORMAL);
    struct ir_value normal = ir_mul(b, ir_normalize(b, given), ir_splat(given, 3));
    struct camera_space camera =
        camera_space(b, lights, ir_input(b, VARYING_CAMERA_POSITION), normal);
    lower_lighting(b, lights, &camera, p->colors);
    for (size_t i = 0; i < ARRAY_SIZE(p->colors); i++)
        p->colors[i] = ir_saturate(b, p->colors[i]);
}

static void load_colors(struct pixel *p, const struct vertex_key *lights)
{
    uint32_t features = p->key->features;
    bool flat = features & PIXEL_FLAT_COLORS;
    for (uint32_t i = 0; i < ARRAY_SIZE(p->colors); i++) {
        p->colors[i] = ir_input(p->b, (flat ? VARYING_FLAT_DIFFUSE : VARYING_DIFFUSE) + i);
        if (features & PIXEL_SCALED_ART && features & PIXEL_RECTANGLES)
            p->colors[i] = art_color(p->b, p->art, p->colors[i]);
    }
    if (features & PIXEL_LIGHTING)
        light_pixel(p, lights);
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

/* The share of the pixel that passes a test of order, from how fast alpha changes. It is all of it,
 * or none, wherever alpha is at either end, so that nothing shows of transparent texels. */
static struct ir_value passing_share(struct ir_builder *b, enum alpha_test test,
                                     struct ir_value alpha)
{
    bool rising = test == ALPHA_GREATER || test == ALPHA_GREATER_EQUAL;
    struct ir_value margin = alpha_margin(b, test, alpha);
    struct ir_value threshold = ir_sub(b, rising ? alpha : ir_complement(b, alpha), margin);
    struct ir_value across = ir_abs(b, ir_slope_x(b, alpha));
    struct ir_value half_width =
        ir_scale(b, ir_max(b, across, ir_abs(b, ir_slope_y(b, alpha))), 0.5F);
    struct ir_value below = ir_min(b, half_width, threshold);
    struct ir_value above = ir_min(b, half_width, ir_complement(b, threshold));
    struct ir_value ramp = ir_add(b, margin, below);
    ramp = ir_saturate(b, ir_div(b, ramp, ir_add(b, below, above)));
    return ir_if_positive(b, ir_min(b, below, above), ramp, ir_at_least(b, margin, IR_ZERO));
}

/* A sample mask, unlike alpha-to-coverage, leaves alpha as it is for blending. */
static void test_alpha_smoothly(struct ir_builder *b, enum alpha_test test, struct ir_value alpha)
{
    struct ir_value samples = ir_splat(ir_uniform(b, UNIFORM_GRID), 3);
    struct ir_value covered = ir_round(b, ir_mul(b, passing_share(b, test, alpha), samples));
    ir_kill(b, ir_offset(b, covered, -0.5F));
    ir_output(b, OUTPUT_SAMPLE_MASK, ir_offset(b, ir_exp2(b, covered), -0.5F));
}

static struct ir_value tint(struct ir_builder *b, bool is_scene, struct ir_value color)
{
    struct ir_value hue = is_scene ? ir_vector(b, 0, 1, 0, 0) : ir_vector(b, 1, 0, 1, 0);
    return ir_merge(b, color, ir_lerp(b, color, hue, ir_scalar(b, 0.4F)), IR_XYZ);
}

static void clip_by_user_planes(struct ir_builder *b, uint32_t planes)
{
    FOR_EACH_BIT(plane, planes)
        ir_kill(b, ir_splat(ir_input(b, VARYING_CLIP0 + plane / 4), plane % 4));
}

/* The coverage's z over its w counts the pixels along the line. */
static void drop_gaps_of_pattern(struct ir_builder *b)
{
    struct ir_value coverage = ir_input(b, VARYING_COVERAGE);
    struct ir_value pattern = ir_uniform(b, UNIFORM_LINE_PATTERN);
    struct ir_value along = ir_div(b, ir_splat(coverage, 2), ir_splat(coverage, 3));
    struct ir_value phase = ir_fraction(b, ir_mul(b, along, ir_splat(pattern, 1)));
    struct ir_value bit = ir_floor(b, ir_scale(b, phase, PATTERN_BITS));
    /* The half keeps an inexact power from reaching into the next bit. */
    struct ir_value bits = ir_offset(b, ir_splat(pattern, 0), 0.5F);
    struct ir_value shifted = ir_mul(b, bits, ir_exp2(b, ir_offset(b, ir_negate(bit), -1)));
    ir_kill(b, ir_offset(b, ir_fraction(b, shifted), -0.5F));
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

struct program *lower_pixel_program(const struct shading_key *both, const struct shader *shader)
{
    const struct pixel_key *key = &both->pixel;
    struct ir_builder b;
    ir_begin(&b, SHADER_PIXEL);
    struct pixel p = { .b = &b, .key = key };
    if (key->features & PIXEL_SCALED_ART)
        p.art = art_steps(&b);
    load_colors(&p, &both->vertex);
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if (key->stages[stage].sampler.kind)
            ir_declare_texture(&b, stage, key->stages[stage].sampler.kind);

    /* First, so that a shader's own depth replaces it. */
    if (key->features & PIXEL_W_BUFFER)
        ir_output(&b, OUTPUT_DEPTH, w_buffer_depth(&b));

    struct ir_value color = shader ? lower_pixel_shader(&p, shader) : lower_cascade(&p);
    if (key->fog_mode != FOG_NONE)
        color = apply_fog(&b, key->fog_mode, color);
    if (key->features & PIXEL_SMOOTH_ALPHA)
        test_alpha_smoothly(&b, key->alpha_test, ir_splat(color, 3));
    else if (key->alpha_test != ALPHA_ALWAYS)
        ir_kill(&b, alpha_margin(&b, key->alpha_test, ir_splat(color, 3)));
    clip_by_user_planes(&b, key->clip_planes);
    if (key->features & PIXEL_COVERAGE)
        ir_kill(&b, ir_input(&b, VARYING_COVERAGE));
    if (both->vertex.assembly.flags & ASSEMBLY_PATTERN)
        drop_gaps_of_pattern(&b);
    if (key->features & (PIXEL_TINT_SCENE | PIXEL_TINT_INTERFACE))
        color = tint(&b, key->features & PIXEL_TINT_SCENE, color);
    if (key->features & PIXEL_DITHER)
        color = dither(&b, color);

    ir_output(&b, OUTPUT_COLOR, color);
    struct program *program = ir_finish(&b);
    if (program && key->features & PIXEL_CENTROID)
        program->centroid_varyings =
            1U << VARYING_DIFFUSE | 1U << VARYING_SPECULAR | 1U << VARYING_FOG;
    return program;
}
