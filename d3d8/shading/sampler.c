/* A stage's sampling states, shared out between the Vulkan sampler and the program. */
#include "derive.h"
#include "keys.h"

#include <math.h>

static const D3DTEXTURESTAGESTATETYPE address_states[3] = { D3DTSS_ADDRESSU, D3DTSS_ADDRESSV,
                                                            D3DTSS_ADDRESSW };

/* Anisotropic and cubic filters are linear ones as far as Vulkan's filter goes. */
static bool is_linear(const union state_value *states, D3DTEXTURESTAGESTATETYPE which)
{
    return stage_choice(states, which) > D3DTEXF_POINT;
}

static bool uses_mipmaps(const union state_value *states)
{
    return stage_choice(states, D3DTSS_MIPFILTER) != D3DTEXF_NONE;
}

static enum texel_kind texel_kind(const struct texture *texture)
{
    const struct format *format = texture->format;
    if (format->paletted && !texture->replacement)
        return format->color_bits[3] ? TEXEL_INDEX_ALPHA : TEXEL_INDEX;
    return format->depth_bits && !format->raw_depth ? TEXEL_SHADOW : TEXEL_COLOR;
}

/* A cube has no edge to address. */
static uint32_t addressed_axes(const struct texture *texture)
{
    if (texture->kind == TEXTURE_KIND_2D)
        return 2;
    return texture->kind == TEXTURE_KIND_VOLUME ? 3 : 0;
}

void sampler_key_build(const struct shading_inputs *inputs, uint32_t stage, struct sampler_key *key)
{
    const struct texture *texture = inputs->state->textures[stage];
    const union state_value *states = inputs->state->stage[stage];
    key->kind = texture->kind;
    key->texels = texel_kind(texture);
    for (uint32_t axis = 0; axis < addressed_axes(texture); axis++) {
        uint32_t mode = stage_choice(states, address_states[axis]);
        if (UNLIKELY(mode == D3DTADDRESS_BORDER))
            key->border_axes |= 1U << axis;
        if (UNLIKELY(mode == D3DTADDRESS_MIRRORONCE))
            key->mirror_once_axes |= 1U << axis;
    }
    if (UNLIKELY(texture->kind == TEXTURE_KIND_CUBE) && inputs->seamless_cubes &&
        key->texels == TEXEL_COLOR &&
        (is_linear(states, D3DTSS_MAGFILTER) || is_linear(states, D3DTSS_MINFILTER)))
        key->filters = FILTER_WITHIN_FACE;
    else if (key->texels == TEXEL_COLOR && !key->border_axes)
        return;
    key->filters |= (is_linear(states, D3DTSS_MAGFILTER) ? FILTER_MAG_LINEAR : 0) |
                    (is_linear(states, D3DTSS_MINFILTER) ? FILTER_MIN_LINEAR : 0) |
                    (uses_mipmaps(states) ? FILTER_MIPMAPS : 0) |
                    (is_linear(states, D3DTSS_MIPFILTER) ? FILTER_MIP_LINEAR : 0);
}

static uint32_t last_level(const struct texture *texture)
{
    return (texture->replacement ? texture->replacement_levels : texture->levels) - 1;
}

/* Without mipmapping, MAXMIPLEVEL is ignored but SetLOD is not. */
static uint32_t top_level(const struct texture *texture, const union state_value *states)
{
    uint32_t wanted = uses_mipmaps(states) ? states[D3DTSS_MAXMIPLEVEL].u : 0;
    return MIN(MAX(wanted, texture->lod), texture->levels - 1);
}

/* Forced filtering would only blur 2D art, which is point-sampled or has no mipmaps. */
static bool takes_player_filtering(const struct texture *texture, const union state_value *states)
{
    return texture->levels > 1 && uses_mipmaps(states) && is_linear(states, D3DTSS_MINFILTER);
}

static float lod_bias(const struct shading_inputs *inputs, uint32_t stage)
{
    const union state_value *states = inputs->state->stage[stage];
    float bias = states[D3DTSS_MIPMAPLODBIAS].f;
    if (takes_player_filtering(inputs->state->textures[stage], states))
        bias += inputs->options->lod_bias;
    return isnan(bias) ? 0 : CLAMP(bias, -16.0F, 16.0F);
}

static uint32_t anisotropy(const struct shading_inputs *inputs, uint32_t stage)
{
    const union state_value *states = inputs->state->stage[stage];
    /* Lavapipe 22.3 crashes on such a sampler if the program gives the level. */
    if (!last_level(inputs->state->textures[stage]) &&
        is_linear(states, D3DTSS_MINFILTER) != is_linear(states, D3DTSS_MAGFILTER))
        return 1;
    uint32_t samples = 1;
    if (states[D3DTSS_MINFILTER].u == D3DTEXF_ANISOTROPIC ||
        states[D3DTSS_MAGFILTER].u == D3DTEXF_ANISOTROPIC)
        samples = stage_choice(states, D3DTSS_MAXANISOTROPY);
    /* Lavapipe's filter walks a pixel's whole footprint, and a multisampled pixel on the horizon
     * has one without end. */
    if (inputs->software && inputs->samples > 1)
        return samples;
    if (inputs->options->anisotropy && is_linear(states, D3DTSS_MAGFILTER) &&
        takes_player_filtering(inputs->state->textures[stage], states))
        samples = inputs->options->anisotropy;
    return samples;
}

/* The program draws borders and mirrors once. A cube's faces end at their edges. */
static uint32_t sampler_address(const struct texture *texture, uint32_t mode)
{
    return texture->kind == TEXTURE_KIND_CUBE ? D3DTADDRESS_CLAMP
                                              : MIN(mode, (uint32_t)D3DTADDRESS_CLAMP);
}

struct stage_sampler shading_stage_sampler(const struct shading_inputs *inputs, uint32_t stage)
{
    const struct texture *texture = inputs->state->textures[stage];
    const union state_value *states = inputs->state->stage[stage];
    struct stage_sampler sampler = {
        .mag_filter = D3DTEXF_POINT,
        .min_filter = D3DTEXF_POINT,
        .mip_filter = D3DTEXF_POINT,
        .anisotropy = 1,
    };
    for (uint32_t axis = 0; axis < ARRAY_SIZE(address_states); axis++)
        sampler.address[axis] =
            sampler_address(texture, stage_choice(states, address_states[axis]));
    /* The program picks levels and weighs texels itself. */
    if (texel_kind(texture) != TEXEL_COLOR)
        return sampler;

    sampler.mag_filter += is_linear(states, D3DTSS_MAGFILTER);
    sampler.min_filter += is_linear(states, D3DTSS_MINFILTER);
    sampler.mip_filter = stage_choice(states, D3DTSS_MIPFILTER);
    sampler.anisotropy = anisotropy(inputs, stage);
    sampler.top_level = top_level(texture, states);
    sampler.lod_bias = lod_bias(inputs, stage);
    return sampler;
}

struct vec4 sampler_levels(const struct shading_inputs *inputs, uint32_t stage)
{
    const struct texture *texture = inputs->state->textures[stage];
    bool sampler_has_bias = texel_kind(texture) == TEXEL_COLOR;
    float bias = lod_bias(inputs, stage);
    return (struct vec4){
        .x = (float)top_level(texture, inputs->state->stage[stage]),
        .y = (float)last_level(texture),
        .z = sampler_has_bias ? 0 : bias,
        .w = sampler_has_bias ? bias : 0,
    };
}
