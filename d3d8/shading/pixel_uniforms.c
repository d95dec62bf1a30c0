/* Constants, factors, fog, depth and stage values, as pixel programs read them. */
#include "derive.h"

#include <math.h>

void derive_pixel_constants(const struct shading_inputs *inputs, struct vec4 *values)
{
    __m128 one = _mm_set1_ps(1);
    for (int i = 0; i < PIXEL_CONSTANT_COUNT; i++) {
        __m128 constant = _mm_loadu_ps(&inputs->state->pixel_constants[i].x);
        vector_store(&values[UNIFORM_PIXEL_CONSTANTS + i],
                     _mm_min_ps(_mm_max_ps(constant, -one), one));
    }
}

void derive_pixel_factors(const struct shading_inputs *inputs, struct vec4 *values)
{
    const union state_value *render = inputs->state->render;
    float reference = (float)(render[D3DRS_ALPHAREF].u & 255);
    values[UNIFORM_TEXTURE_FACTOR] = unpack_color(render[D3DRS_TEXTUREFACTOR].u);
    /* An alpha of exactly one half counts as 128. */
    values[UNIFORM_ALPHA_REFERENCE] =
        (struct vec4){ .x = (reference - 0.501F) / 255, .y = (reference + 0.499F) / 255 };
}

/* ---- Fog and depth ---- */

void derive_fog(const struct shading_inputs *inputs, struct vec4 *values)
{
    const float log2_e = 1.44269504F;
    const union state_value *render = inputs->state->render;
    float end = render[D3DRS_FOGEND].f;
    float span = end - render[D3DRS_FOGSTART].f;
    float density = render[D3DRS_FOGDENSITY].f;
    struct vec4 fog = { end, 0, -density * log2_e, -density * density * log2_e };

    /* Where start equals end, vertex fog hides everything and table fog is a step. */
    fog.y = span != 0 ? 1 / span : 0;
    values[UNIFORM_VERTEX_FOG] = fog;
    fog.y = span != 0 ? fog.y : 1e18F;
    values[UNIFORM_TABLE_FOG] = fog;
    values[UNIFORM_FOG_COLOR] = unpack_color(render[D3DRS_FOGCOLOR].u);
}

/* Maps w from the near plane to the far one onto 0..1. A projection without such planes, which
 * pre-transformed vertices may well have, gets w / (w + 1) instead. */
static struct vec4 w_buffer_terms(const D3DMATRIX *m, float bias)
{
    float near_w = m->_44 - m->_43 / m->_33 * m->_34;
    float far_w = m->_44 + (m->_44 - m->_43) / (m->_33 - m->_34) * m->_34;
    float span = far_w - near_w;
    if (span > 0 && isfinite(span))
        return (struct vec4){ .x = 1 / span, .y = -near_w / span - bias };
    return (struct vec4){ .x = 1 - bias, .y = -bias, .z = 1 };
}

void derive_depth_terms(const struct shading_inputs *inputs, struct vec4 *values)
{
    struct depth_range range = shading_depth_range(inputs->state);
    values[UNIFORM_FOG_DISTANCE] =
        projection_is_affine(&inputs->state->projection)
            ? (struct vec4){ .x = range.far_z - range.near_z, .z = range.near_z }
            : (struct vec4){ .y = 1 };
    values[UNIFORM_W_BUFFER] = w_buffer_terms(&inputs->state->projection, depth_bias(inputs));
}

/* ---- Targets and textures ---- */

static float step_of(uint32_t bits)
{
    return bits ? 1 / (float)(UINT32_MAX >> (32 - bits)) : 0;
}

void derive_target(const struct shading_inputs *inputs, struct vec4 *values)
{
    static const uint8_t none[3];
    const struct surface *target = inputs->state->color_target;
    const uint8_t *bits = target ? target->format->color_bits : none;
    values[UNIFORM_TARGET] =
        (struct vec4){ step_of(bits[0]), step_of(bits[1]), step_of(bits[2]), 0 };
    values[UNIFORM_GRID] = (struct vec4){ inputs->render_scale, 1 / inputs->render_scale,
                                          (float)inputs->margin, (float)inputs->samples };
}

/* Stages without a texture count too: bem takes its matrix from one. */
void derive_stages(const struct shading_inputs *inputs, struct vec4 *values)
{
    float finer_levels = inputs->render_scale > 1 ? log2f(inputs->render_scale) : 0;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        const union state_value *states = inputs->state->stage[stage];
        const struct texture *texture = inputs->state->textures[stage];
        struct vec4 *slots = &values[UNIFORM_STAGES + stage * STAGE_SLOTS];
        slots[STAGE_BUMP_MATRIX] =
            (struct vec4){ states[D3DTSS_BUMPENVMAT00].f, states[D3DTSS_BUMPENVMAT01].f,
                           states[D3DTSS_BUMPENVMAT10].f, states[D3DTSS_BUMPENVMAT11].f };
        if (!texture)
            continue;
        float shadow = inputs->options->shadow_scaling ? step_of(texture->format->depth_bits) : 1;
        slots[STAGE_LUMINANCE] = (struct vec4){ states[D3DTSS_BUMPENVLSCALE].f,
                                                states[D3DTSS_BUMPENVLOFFSET].f, shadow, 0 };
        slots[STAGE_BORDER] = unpack_color(states[D3DTSS_BORDERCOLOR].u);
        slots[STAGE_LEVELS] = sampler_levels(inputs, stage);
        slots[STAGE_ART].x = texture->layout.scale > 1 ? -1 : finer_levels;
    }
}
