#include "random_key.h"

#include "uniforms.h"

static bool one_in(struct fixture *t, uint32_t count)
{
    return random_below(t, count) == 0;
}

static struct combiner_key random_combiner(struct fixture *t)
{
    struct combiner_key key = {
        .op = COMBINE_SELECT_ARG1 + random_below(t, COMBINE_OP_COUNT - COMBINE_SELECT_ARG1),
    };
    for (size_t i = 0; i < ARRAY_SIZE(key.arguments); i++) {
        key.arguments[i] = random_below(t, ARGUMENT_SOURCE_COUNT);
        key.arguments[i] |= one_in(t, 4) ? ARGUMENT_COMPLEMENT : 0;
        key.arguments[i] |= one_in(t, 4) ? ARGUMENT_ALPHA_REPLICATE : 0;
    }
    return key;
}

static struct sampler_key random_sampler(struct fixture *t)
{
    struct sampler_key key = { .kind = random_below(t, TEXTURE_KIND_VOLUME + 1) };
    if (!key.kind)
        return key;
    key.texels = one_in(t, 6) ? random_below(t, TEXEL_SHADOW + 1) : TEXEL_COLOR;
    key.filters = random_below(t, 2 * FILTER_MIP_LINEAR);
    if (key.kind == TEXTURE_KIND_CUBE && key.texels == TEXEL_COLOR && one_in(t, 2))
        key.filters |= FILTER_WITHIN_FACE;
    if (key.kind == TEXTURE_KIND_CUBE || !one_in(t, 3))
        return key;
    key.divisor = random_below(t, 4);
    key.border_axes = random_below(t, key.kind == TEXTURE_KIND_2D ? 4 : 8);
    key.mirror_once_axes = random_below(t, 4) & ~key.border_axes;
    return key;
}

static struct pixel_key random_pixel_key(struct fixture *t, const struct vertex_key *vertex)
{
    uint32_t features = PIXEL_ADD_SPECULAR | PIXEL_W_BUFFER | PIXEL_DITHER | PIXEL_RECTANGLES |
                        PIXEL_CENTROID | PIXEL_WIDENED | PIXEL_SMOOTH_ALPHA | PIXEL_TINT_SCENE;
    if (vertex->mode == VERTEX_MODE_TRIANGLES)
        features |= PIXEL_FLAT_COLORS | (vertex->lighting ? PIXEL_LIGHTING : PIXEL_SCALED_ART);
    if (vertex->mode == VERTEX_MODE_FINISHED)
        features |= PIXEL_COVERAGE;

    struct pixel_key key = { .features = random_u32(t) & features };
    if (vertex->mode == VERTEX_MODE_POINTS && vertex->point_sprite)
        key.features |= PIXEL_POINT_COORD;
    key.fog_mode = random_below(t, FOG_FROM_VERTEX + 1);
    key.alpha_test = one_in(t, 2) ? random_below(t, ALPHA_TEST_COUNT) : ALPHA_ALWAYS;
    if (!vertex->transformed && one_in(t, 3))
        key.clip_planes = random_below(t, 1U << UNIFORM_PLANE_COUNT);
    key.stage_count = random_below(t, STAGE_COUNT + 1);
    for (uint32_t i = 0; i < key.stage_count; i++) {
        key.stages[i].color = random_combiner(t);
        if (!one_in(t, 3))
            key.stages[i].alpha = random_combiner(t);
        key.stages[i].writes_temporary = one_in(t, 5);
        key.stages[i].sampler = random_sampler(t);
    }
    return key;
}

static void add_lighting(struct fixture *t, struct vertex_key *key)
{
    key->lighting = true;
    key->specular = one_in(t, 2);
    for (uint32_t count = random_below(t, HARDWARE_LIGHT_COUNT + 1); count; count--)
        key->lights[random_below(t, LIGHT_KIND_COUNT)]++;
    for (uint32_t i = 0; i < MATERIAL_COLOR_COUNT; i++)
        key->material_sources[i] = random_below(t, FROM_VERTEX_SPECULAR + 1);
}

static void add_transformation(struct fixture *t, struct vertex_key *key)
{
    if (one_in(t, 3)) {
        key->blend_matrices = 1 + random_below(t, 4);
        if (one_in(t, 2))
            key->indexed_steps = 1 + random_below(t, UNIFORM_WORLD_COUNT / INDEXED_WORLD_STEP);
    } else {
        key->tween = one_in(t, 4);
    }
    key->normalize = one_in(t, 2);
    key->local_viewer = one_in(t, 2);
    key->fog_mode = random_below(t, FOG_LINEAR + 1);
    key->range_fog = one_in(t, 2);
    key->point_scale = one_in(t, 2);
    if (!one_in(t, 3))
        add_lighting(t, key);
}

static struct coordinate_key random_coordinates(struct fixture *t, bool transformed)
{
    struct coordinate_key key = { .source = random_below(t, STAGE_COUNT) };
    if (transformed)
        return key;
    if (one_in(t, 3))
        key.source = GENERATE_NORMAL + random_below(t, 3);
    if (one_in(t, 3)) {
        key.input_size = key.source < GENERATE_NORMAL ? 1 + random_below(t, 4) : 3;
        key.output_size = 1 + random_below(t, 4);
    }
    return key;
}

static struct vertex_key random_vertex_key(struct fixture *t, enum vertex_mode mode)
{
    struct vertex_key key = { .mode = mode, .coordinate_stages = (1U << STAGE_COUNT) - 1 };
    key.transformed = one_in(t, 4);
    key.z_bias = one_in(t, 4);
    key.point_sprite = (mode == VERTEX_MODE_POINTS || mode == VERTEX_MODE_QUADS) && one_in(t, 2);
    for (uint32_t i = 0; i < VERTEX_REGISTER_COUNT; i++)
        key.inputs[i] = one_in(t, 4) ? random_below(t, INPUT_SHORT4 + 1) : INPUT_FLOAT;
    key.inputs[REGISTER_POSITION] = INPUT_FLOAT;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        key.coordinates[stage] = random_coordinates(t, key.transformed);
    if (!key.transformed)
        add_transformation(t, &key);
    return key;
}

struct shading_key random_shading_key(struct fixture *t, enum vertex_mode mode)
{
    struct shading_key key = { .vertex = random_vertex_key(t, mode) };
    key.pixel = random_pixel_key(t, &key.vertex);
    return key;
}
