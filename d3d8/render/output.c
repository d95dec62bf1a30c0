/* Targets, viewport, and the render states that Vulkan's fixed functions carry out. */
#include "steps.h"

#include <math.h>

bool targets_attach(struct renderer *renderer)
{
    const struct state *state = renderer->inputs.state;
    if (!state->color_target)
        return false;
    struct target_pair pair = surfaces_pair(state->color_target, state->depth_target);
    if (!pair.color.image)
        return false;
    renderer->inputs.render_scale = pair.layout.scale;
    renderer->inputs.samples = pair.layout.samples;
    renderer->inputs.margin = pair.layout.margin;
    renderer->inputs.to_screen = pair.is_screen;
    gpu_set_targets(renderer->gpu, &pair.color, pair.depth.image ? &pair.depth : NULL,
                    &renderer->key.output);
    return true;
}

RECT viewport_area(const struct state *state)
{
    const D3DVIEWPORT8 *viewport = &state->viewport;
    uint32_t width = state->color_target->width;
    uint32_t height = state->color_target->height;
    return (RECT){ (LONG)MIN(viewport->X, width), (LONG)MIN(viewport->Y, height),
                   (LONG)MIN((uint64_t)viewport->X + viewport->Width, width),
                   (LONG)MIN((uint64_t)viewport->Y + viewport->Height, height) };
}

/* The length from `start` to the edge of the physical pixel that is nearest to its end. */
static float to_whole_pixel(float start, float length, float scale)
{
    return fmaxf(roundf((start + length) * scale) / scale - start, 0.5F);
}

void viewport_bind(struct renderer *renderer)
{
    /* Vulkan drops a point whose centre is outside the viewport, so points get a wider one, and
     * the scissor alone confines them. */
    float margin = renderer->mode == VERTEX_MODE_POINTS ? MAX_POINT_SIZE / 2.0F : 0;
    const struct shading_inputs *inputs = &renderer->inputs;
    float reach = margin + (float)shading_reach(inputs);
    const D3DVIEWPORT8 *given = &inputs->state->viewport;
    struct depth_range depth = shading_depth_range(inputs->state);
    VkViewport viewport = { (float)(given->X + inputs->margin) - reach,
                            (float)given->Y - margin,
                            (float)MAX(given->Width, 1U) + 2 * reach,
                            (float)MAX(given->Height, 1U) + 2 * margin,
                            depth.near_z,
                            depth.far_z };
    /* A last column that is half covered would be smeared wide where a texture is clamped. */
    if (inputs->samples > 1 && !inputs->to_screen) {
        viewport.width = to_whole_pixel(viewport.x, viewport.width, inputs->render_scale);
        viewport.height = to_whole_pixel(viewport.y, viewport.height, inputs->render_scale);
    }
    VkRect2D scissor = image_area(inputs, span_area(inputs, inputs->class.span));
    gpu_set_viewport(renderer->gpu, &viewport, &scissor);
}

/* Direct3D numbers comparisons, stencil operations and blend operations in Vulkan's order, but
 * from 1. */
static uint8_t renumbered(const struct state *state, D3DRENDERSTATETYPE which)
{
    return render_choice(state, which) - 1;
}

static void set_depth_stencil(struct renderer *renderer, struct gpu_output *output)
{
    const struct state *state = renderer->inputs.state;
    if (state->render[D3DRS_ZENABLE].u) {
        output->depth_test = true;
        output->depth_write = state->render[D3DRS_ZWRITEENABLE].u != 0;
        output->depth_compare = renumbered(state, D3DRS_ZFUNC);
    }
    if (state->render[D3DRS_STENCILENABLE].u && state->depth_target->format->stencil_bits) {
        output->stencil_test = true;
        output->stencil_compare = renumbered(state, D3DRS_STENCILFUNC);
        output->stencil_fail = renumbered(state, D3DRS_STENCILFAIL);
        output->stencil_depth_fail = renumbered(state, D3DRS_STENCILZFAIL);
        output->stencil_pass = renumbered(state, D3DRS_STENCILPASS);
        gpu_set_stencil(renderer->gpu, render_choice(state, D3DRS_STENCILREF),
                        render_choice(state, D3DRS_STENCILMASK),
                        render_choice(state, D3DRS_STENCILWRITEMASK));
    }
}

static uint8_t blend_factor(uint32_t value, bool target_has_alpha)
{
#define FACTOR(name, without_alpha, with_alpha) \
    [D3DBLEND_##name] = { VK_BLEND_FACTOR_##without_alpha, VK_BLEND_FACTOR_##with_alpha }
    static const uint8_t factors[][2] = {
        FACTOR(ZERO, ZERO, ZERO),
        FACTOR(ONE, ONE, ONE),
        FACTOR(SRCCOLOR, SRC_COLOR, SRC_COLOR),
        FACTOR(INVSRCCOLOR, ONE_MINUS_SRC_COLOR, ONE_MINUS_SRC_COLOR),
        FACTOR(SRCALPHA, SRC_ALPHA, SRC_ALPHA),
        FACTOR(INVSRCALPHA, ONE_MINUS_SRC_ALPHA, ONE_MINUS_SRC_ALPHA),
        FACTOR(DESTALPHA, ONE, DST_ALPHA),
        FACTOR(INVDESTALPHA, ZERO, ONE_MINUS_DST_ALPHA),
        FACTOR(DESTCOLOR, DST_COLOR, DST_COLOR),
        FACTOR(INVDESTCOLOR, ONE_MINUS_DST_COLOR, ONE_MINUS_DST_COLOR),
        FACTOR(SRCALPHASAT, ZERO, SRC_ALPHA_SATURATE),
        FACTOR(BOTHSRCALPHA, SRC_ALPHA, SRC_ALPHA),
        FACTOR(BOTHINVSRCALPHA, ONE_MINUS_SRC_ALPHA, ONE_MINUS_SRC_ALPHA),
    };
#undef FACTOR
    return factors[value][target_has_alpha];
}

static void set_blending(const struct state *state, bool has_alpha, struct gpu_output *output)
{
    uint32_t source = render_choice(state, D3DRS_SRCBLEND);
    uint32_t destination = source == D3DBLEND_BOTHSRCALPHA ? D3DBLEND_INVSRCALPHA
                           : source == D3DBLEND_BOTHINVSRCALPHA
                               ? D3DBLEND_SRCALPHA
                               : render_choice(state, D3DRS_DESTBLEND);
    uint8_t operation = renumbered(state, D3DRS_BLENDOP);
    uint8_t source_factor = blend_factor(source, has_alpha);
    uint8_t destination_factor = blend_factor(destination, has_alpha);
    if (operation == VK_BLEND_OP_ADD && source_factor == VK_BLEND_FACTOR_ONE &&
        destination_factor == VK_BLEND_FACTOR_ZERO)
        return;
    output->blend = true;
    output->blend_op = operation;
    output->source_factor = source_factor;
    output->destination_factor = destination_factor;
}

/* The GPU may have another count than the game asked for; each of the game's samples then stands
 * for its share of them. */
static uint32_t masked_samples(uint32_t mask, uint32_t logical, uint32_t physical)
{
    uint32_t masked = 0;
    for (uint32_t sample = 0; sample < MIN(physical, 32U); sample++)
        masked |= (~mask >> (sample * logical / physical) & 1) << sample;
    return masked;
}

static const uint8_t cull_modes[] = {
    [D3DCULL_NONE] = VK_CULL_MODE_NONE,
    [D3DCULL_CW] = VK_CULL_MODE_FRONT_BIT,
    [D3DCULL_CCW] = VK_CULL_MODE_BACK_BIT,
};

void output_update(struct renderer *renderer)
{
    const struct state *state = renderer->inputs.state;
    const union state_value *render = state->render;
    const struct surface *target = state->color_target;
    bool has_alpha = target->format->color_bits[3];
    struct gpu_output *output = &renderer->key.output;
    *output = (struct gpu_output){ output->color_format, output->depth_format, output->samples,
                                   .topology = output->topology };

    /* The geometry stage culls the triangles that it reshapes. */
    uint32_t corners = assembled_corners(renderer->mode);
    struct assembly_key assembly =
        corners ? assembly_key_build(state, corners) : (struct assembly_key){ 0 };
    if (renderer->mode == VERTEX_MODE_TRIANGLES ||
        (assembly.fill == FILL_SOLID && !(assembly.flags & ASSEMBLY_WHOLE_PIXELS)))
        output->cull_mode = cull_modes[render_choice(state, D3DRS_CULLMODE)];
    if (renderer->inputs.class.mirrored && output->cull_mode)
        output->cull_mode ^= VK_CULL_MODE_FRONT_AND_BACK;
    output->depth_clamp =
        renderer->resources->adapter->features.depth_clamp && shading_clamps_depth(state);
    if (output->depth_format)
        set_depth_stencil(renderer, output);
    if (render[D3DRS_ALPHABLENDENABLE].u)
        set_blending(state, has_alpha, output);
    output->write_mask = render_choice(state, D3DRS_COLORWRITEENABLE);
    if (target->samples != D3DMULTISAMPLE_NONE && !renderer->ignores_sample_mask &&
        assembly.fill != FILL_LINES)
        output->masked_samples =
            masked_samples(render[D3DRS_MULTISAMPLEMASK].u, target->samples, output->samples);
}
