/* The fixed-function texture stages. */
#include "formulas.h"
#include "pixel.h"

struct cascade {
    const struct pixel *p;
    struct ir_value sources[ARGUMENT_SOURCE_COUNT];
    /* CURRENT as an argument, which differs from the register after PREMODULATE. */
    struct ir_value current_argument;
};

static bool is_bump(enum combine_op op)
{
    return op == COMBINE_BUMP || op == COMBINE_BUMP_LUMINANCE;
}

static struct ir_value read_argument(const struct cascade *c, uint32_t argument)
{
    uint32_t source = argument & ARGUMENT_SOURCE_MASK;
    struct ir_value value = source == ARGUMENT_CURRENT ? c->current_argument : c->sources[source];
    if (argument & ARGUMENT_ALPHA_REPLICATE)
        value = ir_splat(value, 3);
    return argument & ARGUMENT_COMPLEMENT ? ir_complement(c->p->b, value) : value;
}

static struct ir_value alpha_of(const struct cascade *c, enum combine_argument source)
{
    return ir_splat(read_argument(c, source), 3);
}

static struct ir_value combine(const struct cascade *c, const struct combiner_key *key)
{
    struct ir_builder *b = c->p->b;
    struct ir_value x = read_argument(c, key->arguments[1]);
    struct ir_value y = read_argument(c, key->arguments[2]);
    struct ir_value x_alpha = ir_splat(x, 3);
    switch (key->op) {
    case COMBINE_SELECT_ARG2:
        return y;
    case COMBINE_MODULATE:
        return ir_mul(b, x, y);
    case COMBINE_MODULATE_2X:
        return ir_scale(b, ir_mul(b, x, y), 2);
    case COMBINE_MODULATE_4X:
        return ir_scale(b, ir_mul(b, x, y), 4);
    case COMBINE_ADD:
        return ir_add(b, x, y);
    case COMBINE_ADD_SIGNED:
        return ir_offset(b, ir_add(b, x, y), -0.5F);
    case COMBINE_ADD_SIGNED_2X:
        return ir_signed(b, ir_add(b, x, y));
    case COMBINE_SUBTRACT:
        return ir_sub(b, x, y);
    case COMBINE_ADD_SMOOTH:
        return ir_mad(b, ir_complement(b, x), y, x);
    case COMBINE_BLEND_DIFFUSE_ALPHA:
        return ir_lerp(b, y, x, alpha_of(c, ARGUMENT_DIFFUSE));
    case COMBINE_BLEND_TEXTURE_ALPHA:
        return ir_lerp(b, y, x, alpha_of(c, ARGUMENT_TEXTURE));
    case COMBINE_BLEND_FACTOR_ALPHA:
        return ir_lerp(b, y, x, alpha_of(c, ARGUMENT_FACTOR));
    case COMBINE_BLEND_CURRENT_ALPHA:
        return ir_lerp(b, y, x, alpha_of(c, ARGUMENT_CURRENT));
    case COMBINE_BLEND_TEXTURE_ALPHA_PREMULTIPLIED:
        return ir_mad(b, y, ir_complement(b, alpha_of(c, ARGUMENT_TEXTURE)), x);
    case COMBINE_MODULATE_ALPHA_ADD_COLOR:
        return ir_mad(b, x_alpha, y, x);
    case COMBINE_MODULATE_COLOR_ADD_ALPHA:
        return ir_mad(b, x, y, x_alpha);
    case COMBINE_MODULATE_INVERSE_ALPHA_ADD_COLOR:
        return ir_mad(b, ir_complement(b, x_alpha), y, x);
    case COMBINE_MODULATE_INVERSE_COLOR_ADD_ALPHA:
        return ir_mad(b, ir_complement(b, x), y, x_alpha);
    case COMBINE_DOT3:
        return ir_dot3(b, ir_signed(b, x), ir_signed(b, y));
    case COMBINE_MULTIPLY_ADD:
        return ir_mad(b, x, y, read_argument(c, key->arguments[0]));
    case COMBINE_LERP:
        return ir_lerp(b, y, x, read_argument(c, key->arguments[0]));
    default: /* SELECT_ARG1 and PREMODULATE */
        return x;
    }
}

/* `c` still holds the texel of the stage before, which may be a bump map for this one. */
static struct ir_value stage_texel(const struct cascade *c, uint32_t stage)
{
    const struct pixel *p = c->p;
    if (!p->key->stages[stage].sampler.kind)
        return ir_origin(p->b);

    enum combine_op before = stage ? p->key->stages[stage - 1].color.op : COMBINE_KEEP;
    struct ir_value bump = c->sources[ARGUMENT_TEXTURE];
    struct ir_value at = pixel_projected_coordinates(p, stage);
    if (is_bump(before))
        at = bump_coordinates(p, stage - 1, at, bump);
    struct ir_value texel = sample_stage(p, stage, at);
    if (before == COMBINE_BUMP_LUMINANCE)
        texel = ir_mul(p->b, texel, bump_luminance(p, stage - 1, bump));
    return texel;
}

/* The channels of CURRENT that this stage's texture multiplies. */
static uint32_t premodulated_channels(const struct pixel_key *key, uint32_t stage)
{
    if (!stage || !key->stages[stage].sampler.kind)
        return 0;
    const struct stage_key *before = &key->stages[stage - 1];
    return (before->color.op == COMBINE_PREMODULATE ? IR_XYZ : 0) |
           (before->alpha.op == COMBINE_PREMODULATE ? IR_W : 0);
}

/* A missing texture is opaque black, but the default alpha operation takes the diffuse alpha in its
 * place. */
static struct ir_value combine_alpha(const struct cascade *c, const struct stage_key *key)
{
    if (!key->sampler.kind && key->alpha.op == COMBINE_SELECT_ARG1 &&
        key->alpha.arguments[1] == ARGUMENT_TEXTURE)
        return c->sources[ARGUMENT_DIFFUSE];
    return combine(c, &key->alpha);
}

static void run_stage(struct cascade *c, uint32_t stage)
{
    struct ir_builder *b = c->p->b;
    const struct stage_key *key = &c->p->key->stages[stage];
    struct ir_value texel = c->sources[ARGUMENT_TEXTURE] = stage_texel(c, stage);
    if (is_bump(key->color.op))
        return;

    struct ir_value current = c->sources[ARGUMENT_CURRENT];
    c->current_argument =
        ir_merge(b, current, ir_mul(b, current, texel), premodulated_channels(c->p->key, stage));

    struct ir_value result = combine(c, &key->color);
    if (key->alpha.op != COMBINE_KEEP)
        result = ir_merge(b, result, combine_alpha(c, key), IR_W);
    result = ir_saturate(b, result);
    if (key->alpha.op == COMBINE_KEEP && key->color.op != COMBINE_DOT3)
        result = ir_merge(b, result, current, IR_W);
    c->sources[key->writes_temporary ? ARGUMENT_TEMPORARY : ARGUMENT_CURRENT] = result;
}

struct ir_value lower_cascade(const struct pixel *p)
{
    struct ir_builder *b = p->b;
    struct cascade c = { .p = p };
    c.sources[ARGUMENT_DIFFUSE] = c.sources[ARGUMENT_CURRENT] = p->colors[0];
    c.sources[ARGUMENT_SPECULAR] = p->colors[1];
    c.sources[ARGUMENT_FACTOR] = ir_uniform(b, UNIFORM_TEXTURE_FACTOR);
    for (uint32_t stage = 0; stage < p->key->stage_count; stage++)
        run_stage(&c, stage);

    struct ir_value color = c.sources[ARGUMENT_CURRENT];
    if (!(p->key->features & PIXEL_ADD_SPECULAR))
        return color;
    struct ir_value sum = ir_saturate(b, ir_add(b, color, c.sources[ARGUMENT_SPECULAR]));
    return ir_merge(b, color, sum, IR_XYZ);
}
