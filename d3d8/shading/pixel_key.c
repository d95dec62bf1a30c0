/* From the state to the key of a pixel program. */
#include "keys.h"

/* ---- The cascade ---- */

enum { USES_ARG0 = 1, USES_ARG1 = 2, USES_ARG2 = 4, USES_TEXTURE = 8, USES_BOTH = 6 };

static uint32_t operands_of(enum combine_op op)
{
    static const uint8_t unusual[COMBINE_OP_COUNT] = {
        [COMBINE_SELECT_ARG1] = USES_ARG1,
        [COMBINE_SELECT_ARG2] = USES_ARG2,
        [COMBINE_PREMODULATE] = USES_ARG1,
        [COMBINE_BLEND_TEXTURE_ALPHA] = USES_BOTH | USES_TEXTURE,
        [COMBINE_BLEND_TEXTURE_ALPHA_PREMULTIPLIED] = USES_BOTH | USES_TEXTURE,
        [COMBINE_BUMP] = USES_TEXTURE,
        [COMBINE_BUMP_LUMINANCE] = USES_TEXTURE,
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

/* `op` points at COLOROP or ALPHAOP, which ARG1 and ARG2 follow. Leaves the key zero if the
 * operation is disabled or unknown, and returns whether it reads the stage's texture. */
static inline bool combiner_key_build(const union state_value *op, uint32_t argument0,
                                      struct combiner_key *key)
{
    if (op->u < COMBINE_SELECT_ARG1 || op->u >= COMBINE_OP_COUNT)
        return false;
    key->op = op->u;
    uint32_t operands = operands_of(op->u);
    bool reads_texture = operands & USES_TEXTURE;
    const uint32_t arguments[] = { argument0, op[1].u, op[2].u };
    for (uint32_t i = 0; i < ARRAY_SIZE(arguments); i++) {
        if (!(operands >> i & 1))
            continue;
        key->arguments[i] = canonical_argument(arguments[i]);
        reads_texture |= (key->arguments[i] & ARGUMENT_SOURCE_MASK) == ARGUMENT_TEXTURE;
    }
    return reads_texture;
}

/* Returns the mask of the stages that sample. */
static uint32_t cascade_key_build(const struct state *state, struct pixel_key *key)
{
    uint32_t sampled = 0;
    bool premodulated = false;
    for (uint32_t i = 0; i < STAGE_COUNT; i++) {
        const union state_value *states = state->stage[i];
        struct stage_key *stage = &key->stages[i];
        bool samples =
            combiner_key_build(&states[D3DTSS_COLOROP], states[D3DTSS_COLORARG0].u, &stage->color);
        enum combine_op op = stage->color.op;
        if (op == COMBINE_KEEP || (samples && !state->textures[i])) {
            stage->color = (struct combiner_key){ 0 };
            break;
        }
        /* A bump stage has no result, and a dot product fills alpha too. */
        if (op != COMBINE_BUMP && op != COMBINE_BUMP_LUMINANCE) {
            stage->writes_temporary = states[D3DTSS_RESULTARG].u == D3DTA_TEMP;
            if (op != COMBINE_DOT3)
                samples |= combiner_key_build(&states[D3DTSS_ALPHAOP], states[D3DTSS_ALPHAARG0].u,
                                              &stage->alpha);
        }
        sampled |= (samples || premodulated) && state->textures[i] ? 1U << i : 0;
        premodulated = op == COMBINE_PREMODULATE || stage->alpha.op == COMBINE_PREMODULATE;
        key->stage_count++;
    }
    return sampled;
}

/* ---- Projection ---- */

/* The last component that reaches the pixel. The game's own layout decides, even where geometry/
 * has made other vertices from it. */
static uint32_t projection_divisor(const struct state *state, uint32_t stage)
{
    uint32_t count = state->stage[stage][D3DTSS_TEXTURETRANSFORMFLAGS].u & ~D3DTTFF_PROJECTED;
    if (!state->vertex_shader || vertex_function(state))
        return count == D3DTTFF_COUNT3 && !state->pixel_shader ? 2 : 3;

    const struct vertex_layout *layout = &state->vertex_shader->layout;
    struct coordinate_key route = coordinate_route(state, layout, stage);
    if (route.output_size)
        return route.output_size - 1;
    uint32_t size = coordinate_source_size(layout, route.source);
    if (count >= D3DTTFF_COUNT2 && count <= size)
        return count - 1;
    return size >= 3 ? size - 1 : 0;
}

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
        if (divides_itself || sampler->kind == TEXTURE_KIND_CUBE)
            continue;
        if (state->stage[stage][D3DTSS_TEXTURETRANSFORMFLAGS].u & D3DTTFF_PROJECTED)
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

    if (mode == VERTEX_MODE_TRIANGLES && render[D3DRS_SHADEMODE].u == D3DSHADE_FLAT)
        features |= PIXEL_FLAT_COLORS;
    if (mode == VERTEX_MODE_TRIANGLES && layout->transformed && inputs->render_scale > 1)
        features |= PIXEL_SCALED_ART;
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

    key->features = features_of(inputs, layout, mode);
    if (render[D3DRS_FOGENABLE].u) {
        enum fog_mode table = fog_formula(state, D3DRS_FOGTABLEMODE);
        key->fog_mode = table == FOG_NONE ? FOG_FROM_VERTEX : table;
    }
    if (render[D3DRS_ALPHATESTENABLE].u && render[D3DRS_ALPHAFUNC].u < ALPHA_TEST_COUNT)
        key->alpha_test = render[D3DRS_ALPHAFUNC].u;
    if (render[D3DRS_CLIPPING].u && !layout->transformed)
        key->clip_planes = enabled_clip_planes(state);
    return use.coordinates;
}
