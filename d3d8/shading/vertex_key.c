/* From the state to the key of a vertex program. */
#include "keys.h"

#include <string.h>

/* ---- Texture coordinates ---- */

/* How many components come from an enum coordinate_source. */
static uint32_t coordinate_source_size(const struct vertex_layout *layout, uint32_t source)
{
    if (source >= GENERATE_NORMAL)
        return 3;
    uint32_t index = REGISTER_TEXCOORD0 + source;
    return vertex_layout_has(layout, index) ? vertex_type_components(layout->elements[index].type)
                                            : 2;
}

static uint32_t transform_count(const struct state *state, uint32_t stage)
{
    return state->stage[stage][D3DTSS_TEXTURETRANSFORMFLAGS].u & ~D3DTTFF_PROJECTED;
}

/* A stage's coordinates on their way through the fixed function. */
static struct coordinate_key coordinate_route(const struct state *state,
                                              const struct vertex_layout *layout, uint32_t stage)
{
    uint32_t index = state->stage[stage][D3DTSS_TEXCOORDINDEX].u;
    struct coordinate_key key = { .source = index % STAGE_COUNT };
    if (layout->transformed)
        return key;

    uint32_t generator = (index >> 16) - 1;
    if (generator <= GENERATE_REFLECTION - GENERATE_NORMAL)
        key.source = GENERATE_NORMAL + generator;
    uint32_t count = transform_count(state, stage);
    if (count >= D3DTTFF_COUNT1 && count <= D3DTTFF_COUNT4) {
        key.input_size = coordinate_source_size(layout, key.source);
        key.output_size = count;
    } else if (is_projected(state, stage)) {
        key.output_size = coordinate_source_size(layout, key.source);
    }
    return key;
}

/* The divisor is w, where the fixed function puts its last component. Only pre-transformed vertices
 * go by the count. The game's own layout decides, even where geometry/ has made other vertices. */
uint32_t projection_divisor(const struct state *state, uint32_t stage)
{
    if (!state->vertex_shader || !state->vertex_shader->layout.transformed)
        return 3;
    const struct vertex_layout *layout = &state->vertex_shader->layout;
    uint32_t size = coordinate_source_size(layout, coordinate_route(state, layout, stage).source);
    uint32_t count = transform_count(state, stage);
    if (count >= D3DTTFF_COUNT2 && count <= size)
        return count - 1;
    return size >= 3 ? size - 1 : 0;
}

/* Each of the functions below returns the mask of the registers that its part reads. */

static uint32_t add_coordinates(const struct state *state, const struct vertex_layout *layout,
                                uint32_t stages, struct vertex_key *key)
{
    uint32_t registers = 0;
    key->coordinate_stages = stages;
    FOR_EACH_BIT(stage, stages) {
        struct coordinate_key route = coordinate_route(state, layout, stage);
        key->coordinates[stage] = route;
        if (route.output_size && is_projected(state, stage))
            key->projected_stages |= 1U << stage;
        if (route.source < GENERATE_NORMAL)
            registers |= 1U << (REGISTER_TEXCOORD0 + route.source);
        else if (route.source != GENERATE_POSITION)
            registers |= 1U << REGISTER_NORMAL;
        if (route.source == GENERATE_REFLECTION)
            key->local_viewer = state->render[D3DRS_LOCALVIEWER].u != 0;
    }
    return registers;
}

/* ---- Lighting ---- */

static enum material_source material_source(const struct state *state,
                                            const struct vertex_layout *layout,
                                            D3DRENDERSTATETYPE which)
{
    enum material_source source = render_choice(state, which);
    bool present = source != FROM_MATERIAL &&
                   vertex_layout_has(layout, REGISTER_DIFFUSE + source - FROM_VERTEX_DIFFUSE);
    return present ? source : FROM_MATERIAL;
}

static uint32_t add_lighting(const struct shading_inputs *inputs,
                             const struct vertex_layout *layout, struct vertex_key *key)
{
    const struct state *state = inputs->state;
    uint32_t end = lights_end(inputs);
    bool stored = end - inputs->first_light > UNIFORM_LIGHT_COUNT;
    key->lighting = stored ? LIGHTING_STORED : LIGHTING_UNIFORM;
    for (uint32_t i = inputs->first_light; !stored && i < end; i++)
        key->lights[light_kind(state->lights[i])]++;
    if (state->render[D3DRS_SPECULARENABLE].u) {
        key->specular = true;
        key->local_viewer = state->render[D3DRS_LOCALVIEWER].u != 0;
    }

    bool has_colors = layout->registers & (1U << REGISTER_DIFFUSE | 1U << REGISTER_SPECULAR);
    if (has_colors && state->render[D3DRS_COLORVERTEX].u) {
        uint8_t *sources = key->material_sources;
        sources[MATERIAL_DIFFUSE] = material_source(state, layout, D3DRS_DIFFUSEMATERIALSOURCE);
        sources[MATERIAL_AMBIENT] = material_source(state, layout, D3DRS_AMBIENTMATERIALSOURCE);
        sources[MATERIAL_EMISSIVE] = material_source(state, layout, D3DRS_EMISSIVEMATERIALSOURCE);
        if (key->specular)
            sources[MATERIAL_SPECULAR] =
                material_source(state, layout, D3DRS_SPECULARMATERIALSOURCE);
    }
    return 1U << REGISTER_NORMAL;
}

/* ---- Geometry ---- */

static uint32_t add_blending(const struct state *state, const struct vertex_layout *layout,
                             struct vertex_key *key)
{
    uint32_t blend = state->render[D3DRS_VERTEXBLEND].u;
    if (blend == D3DVBF_TWEENING) {
        key->tween = true;
        return 1U << REGISTER_POSITION2 | 1U << REGISTER_NORMAL2;
    }
    bool indexed = state->render[D3DRS_INDEXEDVERTEXBLENDENABLE].u &&
                   vertex_layout_has(layout, REGISTER_INDICES);
    bool weighted = blend >= D3DVBF_1WEIGHTS && blend <= D3DVBF_3WEIGHTS;
    /* A vertex without weights follows its first matrix alone. */
    if (weighted && vertex_layout_has(layout, REGISTER_WEIGHTS))
        key->blend_matrices = blend + 1;
    else if (indexed && (weighted || blend == D3DVBF_0WEIGHTS))
        key->blend_matrices = 1;
    else
        return 0;
    key->indexed_steps = indexed ? indexed_world_steps(state) : 0;
    return 1U << REGISTER_WEIGHTS | (indexed ? 1U << REGISTER_INDICES : 0);
}

static void add_vertex_fog(const struct state *state, struct vertex_key *key)
{
    key->fog_mode = render_choice(state, D3DRS_FOGVERTEXMODE);
    key->range_fog = key->fog_mode != FOG_NONE && state->render[D3DRS_RANGEFOGENABLE].u;
}

static uint32_t add_fixed_function(const struct shading_inputs *inputs,
                                   const struct vertex_layout *layout, uint32_t stages,
                                   struct shading_key *key)
{
    const struct state *state = inputs->state;
    struct vertex_key *vertex = &key->vertex;
    bool has_size = assembled_corners(vertex->mode) ? vertex->assembly.fill == FILL_POINTS
                                                    : vertex->mode != VERTEX_MODE_TRIANGLES;
    uint32_t registers = 1U << REGISTER_POSITION | 1U << REGISTER_DIFFUSE |
                         1U << REGISTER_SPECULAR | (has_size ? 1U << REGISTER_POINT_SIZE : 0);
    registers |= add_coordinates(state, layout, stages, vertex);
    if (layout->transformed)
        return registers;

    if (state->render[D3DRS_LIGHTING].u)
        registers |= add_lighting(inputs, layout, vertex);
    if (state->render[D3DRS_VERTEXBLEND].u)
        registers |= add_blending(state, layout, vertex);
    if (key->pixel.fog_mode == FOG_FROM_VERTEX)
        add_vertex_fog(state, vertex);
    vertex->normalize = (registers & layout->registers & 1U << REGISTER_NORMAL) &&
                        state->render[D3DRS_NORMALIZENORMALS].u;
    vertex->point_scale = has_size && state->render[D3DRS_POINTSCALEENABLE].u;
    return registers;
}

static uint32_t add_shader(const struct state *state, const struct shader *shader,
                           struct vertex_key *key)
{
    key->shader_hash = shader->hash;
    /* At least the 96 of the first shader hardware, so that most games keep to one key. */
    if (shader->indexes_constants)
        key->indexed_steps =
            divide_up(MAX(state->vertex_constant_count, 96U), INDEXED_CONSTANT_STEP);
    return shader->inputs;
}

/* ---- The whole key ---- */

static void add_inputs(const struct vertex_layout *layout, uint32_t registers,
                       struct vertex_key *key)
{
    static const uint8_t kinds[VERTEX_TYPE_COUNT] = {
        INPUT_FLOAT, INPUT_FLOAT,  INPUT_FLOAT,  INPUT_FLOAT,
        INPUT_COLOR, INPUT_UBYTE4, INPUT_SHORT2, INPUT_SHORT4,
    };
    FOR_EACH_BIT(index, registers & layout->registers)
        key->inputs[index] = kinds[layout->elements[index].type];
}

static void add_assembly(const struct state *state, struct shading_key *key)
{
    struct assembly_key assembly = assembly_key_build(state, assembled_corners(key->vertex.mode));
    key->vertex.assembly = assembly;
    key->vertex.point_sprite = (assembly.flags & ASSEMBLY_SPRITES) != 0;
    if (assembly.flags & ASSEMBLY_WHOLE_PIXELS && assembly.fill != FILL_POINTS)
        key->pixel.features |= PIXEL_COVERAGE;
}

static uint32_t stages_with_textures(const struct state *state)
{
    uint32_t stages = 0;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        stages |= state->textures[stage] ? 1U << stage : 0;
    return stages;
}

void shading_key_build(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                       enum vertex_mode mode, struct shading_key *key)
{
    const struct state *state = inputs->state;
    memset(key, 0, sizeof *key);
    uint32_t stages = pixel_key_build(inputs, layout, mode, &key->pixel);

    struct vertex_key *vertex = &key->vertex;
    vertex->mode = mode;
    vertex->transformed = layout->transformed;
    if (mode == VERTEX_MODE_EVALUATED)
        stages |= stages_with_textures(state); /* ProcessVertices makes coordinates for these */
    else
        vertex->z_bias = state->render[D3DRS_ZBIAS].u != 0;
    if (mode == VERTEX_MODE_POINTS || mode == VERTEX_MODE_QUADS)
        vertex->point_sprite = state->render[D3DRS_POINTSPRITEENABLE].u != 0;
    if (UNLIKELY(assembled_corners(mode)))
        add_assembly(state, key);

    uint32_t registers = UINT32_MAX;
    if (mode != VERTEX_MODE_FINISHED) {
        const struct shader *function = vertex_function(state);
        registers =
            function ? add_shader(state, function, vertex)
                     : add_fixed_function(inputs, layout, vertex->point_sprite ? 0 : stages, key);
    }
    add_inputs(layout, registers, vertex);
}

void shading_key_shaders(const struct state *state, const struct shading_key *key,
                         const struct shader *shaders[2])
{
    shaders[SHADER_VERTEX] = key->vertex.shader_hash ? vertex_function(state) : NULL;
    shaders[SHADER_PIXEL] = key->pixel.shader_hash ? state->pixel_shader : NULL;
}
