/* Makes the levels that a file lacks. */
#include "decoders.h"

enum { ALPHA_VALUES = 256, OPAQUE_ALPHA = 255, HALF_ALPHA = 128, NEARLY = 32, TIE_MARGIN = 8 };

/* ---- Averaging ---- */

struct range {
    uint32_t first, end;
};

/* The texels above that one texel covers: three of them where the side is odd. */
static struct range covered(uint32_t index, uint32_t side, uint32_t side_above)
{
    if (side == side_above)
        return (struct range){ index, index + 1 };
    return (struct range){ 2 * index, 2 * index + 2 + side_above % 2 };
}

/* With `by_alpha`, the colour of what is transparent, often black, does not seep into edges. */
static uint32_t average(const uint32_t *texels, const struct level_shape *shape, struct range xs,
                        struct range ys, struct range layers, bool by_alpha)
{
    uint32_t red = 0, green = 0, blue = 0, alpha = 0, weights = 0, count = 0;
    for (uint32_t layer = layers.first; layer < layers.end; layer++) {
        for (uint32_t y = ys.first; y < ys.end; y++) {
            for (uint32_t x = xs.first; x < xs.end; x++, count++) {
                uint32_t texel = texels[(layer * shape->height + y) * shape->width + x];
                uint32_t weight = by_alpha ? 1 + 16 * (texel >> 24) : 1;
                red += weight * (texel >> 16 & 0xff);
                green += weight * (texel >> 8 & 0xff);
                blue += weight * (texel & 0xff);
                alpha += texel >> 24;
                weights += weight;
            }
        }
    }
    assert(count && weights);
    uint32_t half = weights / 2;
    return (alpha + count / 2) / count << 24 | (red + half) / weights << 16 |
           (green + half) / weights << 8 | (blue + half) / weights;
}

static bool add_smaller_level(struct pack_image *image, bool by_alpha)
{
    uint32_t level = image->level_count;
    struct level_shape above = pack_image_level(image, level - 1);
    struct level_shape shape = pack_image_level(image, level);
    const uint32_t *in = (const uint32_t *)image->levels[level - 1];
    uint32_t *out = pack_image_add_level(image);
    for (uint32_t layer = 0; out && layer < shape.layers; layer++)
        for (uint32_t y = 0; y < shape.height; y++)
            for (uint32_t x = 0; x < shape.width; x++)
                *out++ = average(in, &above, covered(x, shape.width, above.width),
                                 covered(y, shape.height, above.height),
                                 covered(layer, shape.layers, above.layers), by_alpha);
    return out;
}

/* ---- Coverage ----
 *
 * Averaging takes thin leaves and wires below an alpha test's reference, so they fade with
 * distance. Each level's alpha is scaled until the same share of it is above one half. */

struct alpha_counts {
    uint32_t total;
    uint32_t at_least[ALPHA_VALUES + 1];
};

static struct alpha_counts count_alphas(const struct pack_image *image, uint32_t level)
{
    struct alpha_counts counts = { pack_image_level(image, level).size / sizeof(uint32_t), { 0 } };
    const uint32_t *texels = (const uint32_t *)image->levels[level];
    for (uint32_t i = 0; i < counts.total; i++)
        counts.at_least[texels[i] >> 24]++;
    for (int alpha = ALPHA_VALUES - 1; alpha >= 0; alpha--)
        counts.at_least[alpha] += counts.at_least[alpha + 1];
    return counts;
}

/* Glass, smoke and gloss maps have much alpha in between, and are left as they average. */
static bool is_cut_out(const struct alpha_counts *counts)
{
    uint32_t between = counts->at_least[NEARLY] - counts->at_least[ALPHA_VALUES - NEARLY];
    uint32_t passing = counts->at_least[HALF_ALPHA];
    return passing && passing < counts->total && between <= counts->total / 2;
}

static void keep_coverage(struct pack_image *image, uint32_t level, const struct alpha_counts *top)
{
    struct alpha_counts counts = count_alphas(image, level);
    uint32_t wanted =
        ((uint64_t)top->at_least[HALF_ALPHA] * counts.total + top->total / 2) / top->total;

    /* The alpha that is to become one half: of those that would do, the nearest to it. */
    uint32_t cut = HALF_ALPHA;
    while (cut > 1 && counts.at_least[cut] < wanted)
        cut--;
    while (cut < OPAQUE_ALPHA - 1 && counts.at_least[cut + 1] > wanted)
        cut++;
    /* A regular pattern averages to many texels of just that alpha, of which only some may pass. */
    uint32_t tied = counts.at_least[cut] - counts.at_least[cut + 1];
    uint32_t passing = wanted - MIN(wanted, counts.at_least[cut + 1]);

    uint8_t scaled[ALPHA_VALUES];
    for (uint32_t alpha = 0; alpha < ALPHA_VALUES; alpha++) {
        uint32_t value = alpha * HALF_ALPHA / cut;
        scaled[alpha] = alpha < cut ? value : CLAMP(value, HALF_ALPHA + 1, OPAQUE_ALPHA);
    }
    scaled[OPAQUE_ALPHA] = OPAQUE_ALPHA;

    uint32_t *texels = (uint32_t *)image->levels[level];
    for (uint32_t i = 0, error = tied / 2; i < counts.total; i++) {
        uint32_t alpha = scaled[texels[i] >> 24];
        if (texels[i] >> 24 == cut && passing < tied) {
            error += passing;
            alpha = error >= tied ? HALF_ALPHA + TIE_MARGIN : HALF_ALPHA - TIE_MARGIN;
            error %= tied;
        }
        texels[i] = alpha << 24 | (texels[i] & 0xffffff);
    }
}

bool mipmaps_complete(struct pack_image *image, bool is_color)
{
    uint32_t given = image->level_count;
    struct alpha_counts top = count_alphas(image, given - 1);
    bool cut_out = is_color && is_cut_out(&top);
    while (image->level_count < pack_image_full_chain(image))
        if (!add_smaller_level(image, cut_out))
            return false;
    /* Afterwards, so that each level averages the true alpha. */
    for (uint32_t level = given; cut_out && level < image->level_count; level++)
        keep_coverage(image, level, &top);
    return true;
}
