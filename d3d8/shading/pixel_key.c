/* From the state to the key of a pixel program. */
#include "keys.h"
#include "resource/object.h"

/* ---- The cascade ---- */

enum { USES_ARG0 = 1, USES_ARG1 = 2, USES_ARG2 = 4, USES_BOTH = 6 };
enum { NEEDS_TEXTURE = 8, WEIGHS_BY_TEXTURE = 16 };

static uint32_t operands_of(enum combine_op op)
{
    static const uint8_t unusual[COMBINE_OP_COUNT] = {
        [COMBINE_SELECT_ARG1] = USES_ARG1,
        [COMBINE_SELECT_ARG2] = USES_ARG2,
        [COMBINE_PREMODULATE] = USES_ARG1,
        [COMBINE_BLEND_TEXTURE_ALPHA] = USES_BOTH | WEIGHS_BY_TEXTURE,
        [COMBINE_BLEND_TEXTURE_ALPHA_PREMULTIPLIED] = USES_BOTH | WEIGHS_BY_TEXTURE,
        [COMBINE_BUMP] = NEEDS_TEXTURE,
        [COMBINE_BUMP_LUMINANCE] = NEEDS_TEXTURE,
        [COMBINE_MULTIPLY_ADD] = USES_BOTH | USES_ARG0,
        [COMBINE_LERP] = USES_BOTH | USES_ARG0,
    };
    return unusual[op] ? unusual[op] : USES_BOTH;
}

static uint8_t canonical_argument(uint32_t argument)
{
    if ((argument & ARGUMENT_SOURCE_MASK) >= ARGUMENT_SOURCE_COUNT)
        return ARGUMENT_CURRENT;
    return argument & (ARGUMENT_SOURCE_MASK | ARGUMENT_COMPLEMENT | ARGUMENT_ALPHA_REPLICATE);
}

/* `which` is COLOROP or ALPHAOP, which ARG1 and ARG2 follow. Leaves the key zero if the operation
 * is disabled, and returns what it does with the stage's texture. */
static inline uint32_t combiner_key_build(const union state_value *states,
                                          D3DTEXTURESTAGESTATETYPE which, uint32_t argument0,
                                          struct combiner_key *key)
{
    uint32_t op = stage_choice(states, which);
    if (op == D3DTOP_DISABLE)
        return 0;
    key->op = op;
    uint32_t operands = operands_of(op);
    const uint32_t arguments[] = { argument0, states[which + 1].u, states[which + 2].u };
    for (uint32_t i = 0; i < ARRAY_SIZE(arguments); i++) {
        if (!(operands >> i & 1))
            continue;
        key->arguments[i] = canonical_argument(arguments[i]);
        if ((key->arguments[i] & ARGUMENT_SOURCE_MASK) == ARGUMENT_TEXTURE)
            operands |= NEEDS_TEXTURE;
    }
    return operands & (NEEDS_TEXTURE | WEIGHS_BY_TEXTURE);
}

/* Returns the mask of the stages that sample. */
static uint32_t cascade_key_build(const struct state *state, struct pixel_key *key)
{
    uint32_t sampled = 0;
    bool premodulated = false;
    for (uint32_t i = 0; i < STAGE_COUNT; i++) {
        const union state_value *states = state->stage[i];
        struct stage_key *stage = &key->stages[i];
        uint32_t samples =
            combiner_key_build(states, D3DTSS_COLOROP, states[D3DTSS_COLORARG0].u, &stage->color);
        enum combine_op op = stage->color.op;
        if (op == COMBINE_KEEP || (samples & NEEDS_TEXTURE && !state->textures[i])) {
            stage->color = (struct combiner_key){ 0 };
            break;
        }
        /* A bump stage has no result, and a dot product fills alpha too. */
        if (op != COMBINE_BUMP && op != COMBINE_BUMP_LUMINANCE) {
            stage->writes_temporary = stage_choice(states, D3DTSS_RESULTARG) == D3DTA_TEMP;
            if (op != COMBINE_DOT3)
                samples |= combiner_key_build(states, D3DTSS_ALPHAOP, states[D3DTSS_ALPHAARG0].u,
                                              &stage->alpha);
        }
        sampled |= (samples || premodulated) && state->textures[i] ? 1U << i : 0;
        premodulated = op == COMBINE_PREMODULATE || stage->alpha.op == COMBINE_PREMODULATE;
        key->stage_count++;
    }
    /* The last stage's result is the pixel's colour, wherever the game sends it. */
    if (key->stage_count)
        key->stages[key->stage_count - 1].writes_temporary = false;
    return sampled;
}

/* ---- Samplers ---- */

static void add_samplers(const struct shading_inputs *inputs, uint32_t stages,
                         struct pixel_key *key)
{
    const struct state *state = inputs->state;
    bool divides_itself = state->pixel_shader && state->pixel_shader->version >= 0x0104;
    FOR_EACH_BIT(stage, stages) {
        if (!state->textures[stage])
            continue;
        struct sampler_key *sampler = &key->stages[stage].sampler;
        sampler_key_build(inputs, stage, sampler);
        if (UNLIKELY(state->textures[stage]->usage & USAGE_TARGET) && inputs->catalogue)
            key->features |= PIXEL_SAMPLES_TARGET;
        if (divides_itself || sampler->kind == TEXTURE_KIND_CUBE)
            continue;
        if (is_projected(state, stage))
            sampler->divisor = projection_divisor(state, stage);
        else if (stage < 2 && key->stages[0].sampler.texels == TEXEL_SHADOW &&
                 inputs->options->shadow_projection)
            sampler->divisor = 3;
    }
}

/* ---- Around the colour ---- */

static bool dithers(const struct shading_inputs *inputs)
{
    const struct surface *target = inputs->state->color_target;
    return inputs->state->render[D3DRS_DITHERENABLE].u && target &&
           target->format->color_bits[0] < 8 && !inputs->options->true_color;
}

static uint32_t features_of(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                            enum vertex_mode mode)
{
    const struct state *state = inputs->state;
    const union state_value *render = state->render;
    uint32_t features = 0;
    if (render[D3DRS_SPECULARENABLE].u && !state->pixel_shader)
        features |= PIXEL_ADD_SPECULAR;
    if (render[D3DRS_ZENABLE].u == D3DZB_USEW && state->depth_target)
        features |= PIXEL_W_BUFFER;
    if (dithers(inputs))
        features |= PIXEL_DITHER;

    if (mode == VERTEX_MODE_TRIANGLES && render_choice(state, D3DRS_SHADEMODE) == D3DSHADE_FLAT)
        features |= PIXEL_FLAT_COLORS;
    if (mode == VERTEX_MODE_POINTS && render[D3DRS_POINTSPRITEENABLE].u)
        features |= PIXEL_POINT_COORD;
    if (mode == VERTEX_MODE_FINISHED && vertex_layout_has(layout, 1 + VARYING_COVERAGE))
        features |= PIXEL_COVERAGE;
    return features;
}

uint32_t pixel_key_build(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                         enum vertex_mode mode, struct pixel_key *key)
{
    const struct state *state = inputs->state;
    const union state_value *render = state->render;
    struct stage_use use;
    if (state->pixel_shader) {
        key->shader_hash = state->pixel_shader->hash;
        use = pixel_shader_stage_use(state->pixel_shader);
    } else {
        use.textures = use.coordinates = cascade_key_build(state, key);
    }
    add_samplers(inputs, use.textures, key);

    key->features |= features_of(inputs, layout, mode);
    if (render[D3DRS_FOGENABLE].u) {
        enum fog_mode table = render_choice(state, D3DRS_FOGTABLEMODE);
        key->fog_mode = table == FOG_NONE ? FOG_FROM_VERTEX : table;
    }
    if (render[D3DRS_ALPHATESTENABLE].u) {
        D3DCMPFUNC test = render_choice(state, D3DRS_ALPHAFUNC);
        key->alpha_test = test == D3DCMP_ALWAYS ? ALPHA_ALWAYS : test;
    }
    if (render[D3DRS_CLIPPING].u && !layout->transformed)
        key->clip_planes = enabled_clip_planes(state);
    if (UNLIKELY(inputs->enhanced))
        key->features |= enhancement_features(inputs, layout, mode, key);
    return use.coordinates;
}
