/* What a Vulkan 1.1 sampler cannot do: mirroring once, borders of any colour, keeping to one face
 * of a cube, and filtering after a palette look-up or a comparison of our own. An ordinary texture
 * costs one instruction. */
#include "formulas.h"
#include "pixel.h"

struct lookup {
    const struct pixel *p;
    struct ir_builder *b;
    uint32_t stage;
    const struct sampler_key *key;
    struct ir_value at;
    struct ir_value detail; /* the level of detail, with the bias but no limits */
    struct ir_value level;  /* fractional */
    struct ir_value linear; /* not negative where the filter in force is linear */
};

/* Art's coordinates stand still within one of the game's pixels, so their slopes say nothing. */
static struct ir_value level_of_detail(const struct lookup *l)
{
    struct ir_builder *b = l->b;
    if (!stage_is_art(l->p, l->stage))
        return ir_splat(ir_query_level(b, l->stage, l->at), 1);
    struct ir_value given = ir_input(b, VARYING_TEXCOORD0 + l->stage);
    struct ir_value shift = ir_max(b, stage_uniform(l->p, l->stage, STAGE_ART), IR_ZERO);
    return ir_add(b, ir_splat(ir_query_level(b, l->stage, given), 1), ir_splat(shift, 0));
}

/* The sampler adds its bias to the level again. */
static struct ir_value sample_at_detail(const struct lookup *l, struct ir_value at)
{
    struct ir_value bias = ir_splat(stage_uniform(l->p, l->stage, STAGE_LEVELS), 3);
    return ir_sample_level(l->b, l->stage, at, ir_sub(l->b, l->detail, bias));
}

static void choose_level_and_filter(struct lookup *l)
{
    struct ir_builder *b = l->b;
    uint32_t filters = l->key->filters;
    struct ir_value levels = stage_uniform(l->p, l->stage, STAGE_LEVELS);
    l->detail = ir_add(b, level_of_detail(l), ir_splat(levels, 2));

    l->level = ir_splat(levels, 0);
    if (filters & FILTER_MIPMAPS)
        l->level = ir_clamp(b, l->detail, l->level, ir_splat(levels, 1));

    bool mag = filters & FILTER_MAG_LINEAR;
    bool min = filters & FILTER_MIN_LINEAR;
    l->linear = ir_scalar(b, mag ? 1 : -1);
    if (mag != min)
        l->linear = ir_if_positive(b, l->detail, ir_negate(l->linear), l->linear);
}

/* What a stored texel stands for. */
static struct ir_value decode(const struct lookup *l, struct ir_value texel)
{
    struct ir_builder *b = l->b;
    if (l->key->texels == TEXEL_SHADOW) {
        struct ir_value scale = ir_splat(stage_uniform(l->p, l->stage, STAGE_LUMINANCE), 2);
        struct ir_value reference = ir_saturate(b, ir_mul(b, ir_splat(l->at, 2), scale));
        return ir_at_least(b, ir_splat(texel, 0), reference);
    }
    struct ir_value color = ir_palette(b, texel);
    return l->key->texels == TEXEL_INDEX_ALPHA ? ir_merge(b, color, texel, IR_W) : color;
}

/* ---- Cubes ---- */

/* Where a direction meets the cube from -1 to 1. */
struct cube_point {
    struct ir_value at;
    struct ir_value is_major; /* 1 for the axis of its face, 0 for the others */
};

static struct cube_point cube_point(const struct lookup *l)
{
    struct ir_builder *b = l->b;
    /* The weights give an edge or a corner to one face: z before y before x, as in Vulkan. */
    struct ir_value extent = ir_mul(b, ir_abs(b, l->at), ir_vector(b, 1, 1.000001F, 1.000002F, 0));
    struct ir_value major =
        ir_max(b, ir_splat(extent, 0), ir_max(b, ir_splat(extent, 1), ir_splat(extent, 2)));
    return (struct cube_point){ ir_div(b, l->at, major), ir_at_least(b, extent, major) };
}

/* `at`, held to the centres of the outermost texels on the face of `point`. */
static struct ir_value within_face(struct ir_builder *b, const struct cube_point *point,
                                   struct ir_value at, struct ir_value size)
{
    struct ir_value edge = ir_complement(b, ir_rcp(b, size));
    return ir_if_positive(b, point->is_major, point->at, ir_clamp(b, at, ir_negate(edge), edge));
}

/* The coarser of the levels that are read, which may be only one. */
static struct ir_value coarser_level(const struct lookup *l)
{
    if (!(l->key->filters & FILTER_MIP_LINEAR))
        return ir_round(l->b, l->level);
    return ir_negate(ir_floor(l->b, ir_negate(l->level)));
}

/* Holding the direction changes its slopes, so the level of detail is given. */
static struct ir_value sample_within_face(const struct lookup *l)
{
    struct ir_builder *b = l->b;
    struct cube_point point = cube_point(l);
    struct ir_value size = ir_splat(ir_texture_size(b, l->stage, coarser_level(l)), 0);
    return sample_at_detail(l, within_face(b, &point, point.at, size));
}

/* ---- Filtering in the program, over a sampler that takes the nearest texel ---- */

/* The centres of the texels around a point, and how far the point is from the low ones. */
struct footprint {
    struct ir_value level, low, high, weights;
};

static struct footprint grid_footprint(const struct lookup *l, struct ir_value at,
                                       struct ir_value size)
{
    struct ir_builder *b = l->b;
    struct ir_value texels = ir_mul(b, at, size);
    texels = ir_select(b, l->linear, ir_offset(b, texels, -0.5F), ir_floor(b, texels));
    struct ir_value first = ir_floor(b, texels);
    struct ir_value step = ir_rcp(b, size);
    struct ir_value low = ir_mul(b, ir_offset(b, first, 0.5F), step);
    return (struct footprint){ .low = low,
                               .high = ir_add(b, low, step),
                               .weights = ir_sub(b, texels, first) };
}

/* The cube's surface as the skin of a volume, with the major axis held on its face. */
static struct footprint cube_footprint(const struct lookup *l, struct ir_value size)
{
    struct ir_builder *b = l->b;
    struct cube_point point = cube_point(l);
    struct ir_value half = ir_scalar(b, 0.5F);
    struct footprint grid = grid_footprint(l, ir_mad(b, point.at, half, half), size);
    grid.low = within_face(b, &point, ir_signed(b, grid.low), size);
    grid.high = within_face(b, &point, ir_signed(b, grid.high), size);
    return grid;
}

/* Interpolates along the first `axes` axes; `corner` has the others. */
static struct ir_value interpolate(const struct lookup *l, const struct footprint *footprint,
                                   struct ir_value corner, uint32_t axes)
{
    struct ir_builder *b = l->b;
    if (!axes)
        return decode(l, ir_sample_level(b, l->stage, corner, footprint->level));
    uint32_t axis = axes - 1;
    struct ir_value low = interpolate(l, footprint, corner, axis);
    struct ir_value high =
        interpolate(l, footprint, ir_merge(b, corner, footprint->high, 1U << axis), axis);
    return ir_lerp(b, low, high, ir_splat(footprint->weights, axis));
}

static struct ir_value filter_level(const struct lookup *l, struct ir_value level)
{
    if (!(l->key->filters & (FILTER_MAG_LINEAR | FILTER_MIN_LINEAR)))
        return decode(l, ir_sample_level(l->b, l->stage, l->at, level));

    struct ir_value size = ir_texture_size(l->b, l->stage, level);
    struct footprint footprint = l->key->kind == TEXTURE_KIND_CUBE
                                     ? cube_footprint(l, ir_splat(size, 0))
                                     : grid_footprint(l, l->at, size);
    footprint.level = level;
    return interpolate(l, &footprint, footprint.low, l->key->kind == TEXTURE_KIND_2D ? 2 : 3);
}

static struct ir_value filter(const struct lookup *l)
{
    struct ir_builder *b = l->b;
    if (!(l->key->filters & FILTER_MIP_LINEAR))
        return filter_level(l, coarser_level(l));
    struct ir_value finer = ir_floor(b, l->level);
    struct ir_value from = filter_level(l, finer);
    struct ir_value to = filter_level(l, coarser_level(l));
    return ir_lerp(b, from, to, ir_sub(b, l->level, finer));
}

/* ---- Borders ---- */

/* The sampler clamps, so texels beyond the edge repeat the last one. Their share of the filter's
 * weight goes to the border colour instead. */
static struct ir_value blend_border(const struct lookup *l, struct ir_value texel)
{
    struct ir_builder *b = l->b;
    struct ir_value one = ir_one(b);
    struct ir_value size = ir_texture_size(b, l->stage, ir_round(b, l->level));
    struct ir_value inside = ir_min(b, l->at, ir_complement(b, l->at));
    struct ir_value smooth = ir_saturate(b, ir_mad(b, inside, size, ir_scalar(b, 0.5F)));
    struct ir_value sharp = ir_select(b, l->at, ir_less(b, l->at, one), IR_ZERO);
    struct ir_value shares = ir_select(b, l->linear, smooth, sharp);

    struct ir_value share = one;
    FOR_EACH_BIT(axis, l->key->border_axes)
        share = ir_mul(b, share, ir_splat(shares, axis));

    struct ir_value border = stage_uniform(l->p, l->stage, STAGE_BORDER);
    return ir_lerp(b, l->key->texels == TEXEL_SHADOW ? decode(l, border) : border, texel, share);
}

struct ir_value sample_stage(const struct pixel *p, uint32_t stage, struct ir_value at)
{
    struct ir_builder *b = p->b;
    const struct sampler_key *key = &p->key->stages[stage].sampler;
    if (!key->kind)
        return ir_origin(b);

    struct lookup l = { .p = p, .b = b, .stage = stage, .key = key };
    l.at = ir_merge(b, at, ir_abs(b, at), key->mirror_once_axes);
    choose_level_and_filter(&l);
    if (key->filters & FILTER_WITHIN_FACE)
        return sample_within_face(&l);
    struct ir_value texel = key->texels != TEXEL_COLOR ? filter(&l)
                            : stage_is_art(p, stage)   ? sample_at_detail(&l, l.at)
                                                       : ir_sample(b, stage, l.at);
    return key->border_axes ? blend_border(&l, texel) : texel;
}
