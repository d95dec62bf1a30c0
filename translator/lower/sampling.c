/* What a Vulkan 1.1 sampler cannot do: mirroring once, borders of any colour, and filtering after
 * a palette look-up or a comparison of our own. An ordinary texture costs one instruction. */
#include "formulas.h"
#include "pixel.h"

struct lookup {
    const struct pixel *p;
    struct ir_builder *b;
    uint32_t stage;
    const struct sampler_key *key;
    struct ir_value at;
    struct ir_value level;  /* fractional */
    struct ir_value linear; /* not negative where the filter in force is linear */
};

static void choose_level_and_filter(struct lookup *l)
{
    struct ir_builder *b = l->b;
    uint32_t filters = l->key->filters;
    struct ir_value levels = stage_uniform(l->p, l->stage, STAGE_LEVELS);
    struct ir_value detail =
        ir_add(b, ir_splat(ir_query_level(b, l->stage, l->at), 1), ir_splat(levels, 2));

    l->level = ir_splat(levels, 0);
    if (filters & FILTER_MIPMAPS)
        l->level = ir_clamp(b, detail, l->level, ir_splat(levels, 1));

    bool mag = filters & FILTER_MAG_LINEAR;
    bool min = filters & FILTER_MIN_LINEAR;
    l->linear = ir_scalar(b, mag ? 1 : -1);
    if (mag != min)
        l->linear = ir_if_positive(b, detail, ir_negate(l->linear), l->linear);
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
    struct ir_value extent = ir_abs(b, l->at);
    struct ir_value major =
        ir_max(b, ir_splat(extent, 0), ir_max(b, ir_splat(extent, 1), ir_splat(extent, 2)));
    struct ir_value on_face = ir_div(b, l->at, major);
    struct ir_value half = ir_scalar(b, 0.5F);
    struct footprint grid = grid_footprint(l, ir_mad(b, on_face, half, half), size);

    struct ir_value is_major = ir_sub(b, extent, major);
    struct ir_value edge = ir_complement(b, ir_rcp(b, size));
    struct ir_value low = ir_clamp(b, ir_signed(b, grid.low), ir_negate(edge), edge);
    struct ir_value high = ir_clamp(b, ir_signed(b, grid.high), ir_negate(edge), edge);
    grid.low = ir_select(b, is_major, on_face, low);
    grid.high = ir_select(b, is_major, on_face, high);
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
        return filter_level(l, ir_round(b, l->level));
    struct ir_value finer = ir_floor(b, l->level);
    struct ir_value coarser = ir_negate(ir_floor(b, ir_negate(l->level)));
    struct ir_value from = filter_level(l, finer);
    return ir_lerp(b, from, filter_level(l, coarser), ir_sub(b, l->level, finer));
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
    struct ir_value texel = key->texels == TEXEL_COLOR ? ir_sample(b, stage, l.at) : filter(&l);
    return key->border_axes ? blend_border(&l, texel) : texel;
}
