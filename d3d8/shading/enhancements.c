/* What the player's options add to a key, and to the uniforms that place a draw. */
#include "derive.h"
#include "keys.h"

static bool has_forced_samples(const struct shading_inputs *inputs)
{
    const struct surface *target = inputs->state->color_target;
    return inputs->samples > 1 && target && target->samples == D3DMULTISAMPLE_NONE;
}

/* Flat shading takes the colour of one vertex, so that vertex has to be lit. */
static bool lights_pixels(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                          const struct pixel_key *key)
{
    const struct state *state = inputs->state;
    return inputs->options->pixel_lighting && state->render[D3DRS_LIGHTING].u &&
           state->light_count && lights_end(inputs) <= HARDWARE_LIGHT_COUNT &&
           !layout->transformed && !vertex_function(state) &&
           vertex_layout_has(layout, REGISTER_NORMAL) && !(key->features & PIXEL_FLAT_COLORS);
}

static bool smooths_alpha(const struct shading_inputs *inputs, const struct pixel_key *key)
{
    bool ordered = key->alpha_test == ALPHA_GREATER || key->alpha_test == ALPHA_GREATER_EQUAL ||
                   key->alpha_test == ALPHA_LESS || key->alpha_test == ALPHA_LESS_EQUAL;
    return ordered && inputs->options->alpha_smoothing && inputs->samples > 1 &&
           inputs->class.layer == LAYER_SCENE;
}

static uint32_t triangle_features(const struct shading_inputs *inputs,
                                  const struct vertex_layout *layout, const struct pixel_key *key)
{
    struct draw_class class = inputs->class;
    if (class.span == SPAN_LEFT || class.span == SPAN_RIGHT)
        return PIXEL_RECTANGLES;
    bool is_art =
        class.shape != SHAPE_ANY && (inputs->render_scale > 1 || has_forced_samples(inputs));
    uint32_t features = is_art && class.shape == SHAPE_RECTANGLES ? PIXEL_RECTANGLES : 0;
    if (key->clip_planes & PLANES_IN_SPARE_VARYING)
        return features;
    if (lights_pixels(inputs, layout, key))
        return features | PIXEL_LIGHTING;
    return features | (is_art ? PIXEL_SCALED_ART : 0);
}

NOINLINE uint32_t enhancement_features(const struct shading_inputs *inputs,
                                       const struct vertex_layout *layout, enum vertex_mode mode,
                                       const struct pixel_key *key)
{
    if (mode == VERTEX_MODE_EVALUATED)
        return 0;
    uint32_t features = mode == VERTEX_MODE_TRIANGLES ? triangle_features(inputs, layout, key) : 0;
    if (has_forced_samples(inputs) && !(features & PIXEL_RECTANGLES))
        features |= PIXEL_CENTROID;
    if (smooths_alpha(inputs, key))
        features |= PIXEL_SMOOTH_ALPHA;
    if (inputs->class.span != SPAN_MIDDLE)
        features |= PIXEL_WIDENED;
    if (inputs->options->show_scene_split && inputs->to_screen)
        features |= inputs->class.layer == LAYER_SCENE ? PIXEL_TINT_SCENE : PIXEL_TINT_INTERFACE;
    return features;
}

/* Works in pixels from the middle of the viewport, where  wide x = factor * x + shift. */
struct vec4 widening_weights(const struct shading_inputs *inputs)
{
    struct draw_class class = inputs->class;
    float reach = (float)shading_reach(inputs);
    float half = (float)MAX(inputs->state->viewport.Width, 1U) / 2;
    float factor = 1;
    float shift = 0;
    if (class.span == SPAN_LEFT || class.span == SPAN_RIGHT) {
        /* Unless it is mirrored, the middle half of the second column fills the margin. */
        factor = class.mirrored ? -1 : 2 * reach;
        shift = class.mirrored ? 2 * half : half + reach / 2 - factor * (half - 1.5F);
        shift = class.span == SPAN_LEFT ? -shift : shift;
    }
    return (struct vec4){ .x = factor * half / (half + reach), .y = shift / (half + reach) };
}
