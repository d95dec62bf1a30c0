/* What holds for every key, whatever its programs compute. */
#include "ir/ir.h"
#include "random_key.h"
#include "support/assemble.h"
#include "uniforms.h"

#include <stdlib.h>

static const struct shader *const no_shaders[2];

static void expect_valid_pair(struct fixture *t, const char *row, struct program *programs[2])
{
    uint32_t read = programs[SHADER_PIXEL]->varyings;
    EXPECT_EQ(t, row, programs[SHADER_VERTEX]->varyings, read);
    struct linkage linkage = random_below(t, 2) ? catalogue_linkage(programs[SHADER_PIXEL])
                                                : (struct linkage){ .blocks = random_below(t, 2) };
    for (int stage = 0; stage < 2; stage++) {
        struct words module = program_to_spirv(programs[stage], linkage);
        EXPECT_VALID_SPIRV(t, row, module.data, module.count);
        free(module.data);
        program_destroy(programs[stage]);
    }
}

TEST(random_keys_give_valid_modules)
{
    static const enum vertex_mode modes[] = { VERTEX_MODE_TRIANGLES, VERTEX_MODE_POINTS,
                                              VERTEX_MODE_QUADS, VERTEX_MODE_FINISHED };
    for (size_t i = 0; i < 200; i++) {
        struct shading_key key = random_shading_key(t, modes[i % ARRAY_SIZE(modes)]);
        struct program *programs[2];
        REQUIRE(t, shading_lower(&key, no_shaders, programs));
        expect_valid_pair(t, ROW("key %zu", i), programs);
    }
}

TEST(stored_lights_give_valid_modules_and_no_bytecode)
{
    uint32_t looping = 0;
    for (size_t i = 0; i < 60; i++) {
        struct shading_key key = random_shading_key(t, VERTEX_MODE_TRIANGLES);
        if (!key.vertex.lighting || key.pixel.features & PIXEL_LIGHTING)
            continue;
        key.vertex.lighting = LIGHTING_STORED;
        memset(key.vertex.lights, 0, sizeof key.vertex.lights);
        struct program *programs[2];
        REQUIRE(t, shading_lower(&key, no_shaders, programs));
        if (programs[SHADER_VERTEX]->reads_storage) {
            looping++;
            EXPECT(t, ROW("key %zu", i), !program_to_bytecode(programs[SHADER_VERTEX]).data);
        }
        expect_valid_pair(t, ROW("key %zu", i), programs);
    }
    EXPECT(t, "some pixels read the lit colours", looping);
}

/* The cache on disk may hold the keys of another release. */
TEST(damaged_keys_are_refused_or_harmless)
{
    uint32_t refused = 0;
    for (size_t i = 0; i < 2 * sizeof(struct shading_key); i++) {
        struct shading_key key = random_shading_key(t, VERTEX_MODE_TRIANGLES);
        ((uint8_t *)&key)[i / 2] = i % 2 ? 255 : random_below(t, 32);
        struct program *programs[2];
        if (!shading_lower(&key, no_shaders, programs)) {
            EXPECT(t, ROW("byte %zu", i / 2), !programs[SHADER_VERTEX] && !programs[SHADER_PIXEL]);
            refused++;
            continue;
        }
        uint32_t read = programs[SHADER_PIXEL]->varyings;
        if (key.vertex.mode != VERTEX_MODE_EVALUATED && !assembled_corners(key.vertex.mode))
            EXPECT_EQ(t, ROW("byte %zu", i / 2), programs[SHADER_VERTEX]->varyings, read);
        program_destroy(programs[SHADER_VERTEX]);
        program_destroy(programs[SHADER_PIXEL]);
    }
    EXPECT(t, "most fields have a range", refused > sizeof(struct shading_key) / 2);
}

TEST(unused_features_cost_nothing)
{
    struct shading_key key = {
        .vertex = { .inputs = { [REGISTER_POSITION] = INPUT_FLOAT,
                                [REGISTER_NORMAL] = INPUT_FLOAT,
                                [REGISTER_SPECULAR] = INPUT_COLOR,
                                [REGISTER_TEXCOORD0] = INPUT_FLOAT },
                    .lighting = true,
                    .lights = { 2, 2, 2 },
                    .fog_mode = FOG_EXP,
                    .coordinate_stages = 3 },
        .pixel = { .stage_count = 1 },
    };
    struct combiner_key texture = { COMBINE_SELECT_ARG1, { 0, ARGUMENT_TEXTURE } };
    key.pixel.stages[0] = (struct stage_key){ texture, texture, .sampler.kind = TEXTURE_KIND_2D };

    struct program *programs[2];
    REQUIRE(t, shading_lower(&key, no_shaders, programs));
    const struct program *vertex = programs[SHADER_VERTEX], *pixel = programs[SHADER_PIXEL];
    EXPECT_EQ(t, "one set of coordinates", pixel->varyings, 1U << VARYING_TEXCOORD0);
    EXPECT_EQ(t, "no pixel uniforms", pixel->uniform_vectors, 0);
    EXPECT(t, "read, sample, saturate", pixel->code->count <= 4);
    EXPECT_EQ(t, "position and coordinates", vertex->input_count, 2);
    EXPECT_EQ(t, "one matrix and the viewport", vertex->uniform_vectors, MATRIX_ROWS + 1);
    expect_valid_pair(t, "", programs);
}

static struct shader *parse_pixel_shader(struct fixture *t, const char *text)
{
    struct assembly code = assemble(text);
    struct shader_error error;
    struct shader *shader = shader_parse(SHADER_PIXEL, code.tokens, code.count, &error);
    REQUIRE(t, shader);
    return shader;
}

TEST(stage_use_of_pixel_shaders)
{
    static const struct {
        const char *text;
        struct stage_use use;
    } cases[] = {
        { "ps.1.1; mov r0, v0", { 0, 0 } },
        { "ps.1.1; texkill t0; texcoord t1; tex t3; mul r0, t1, t3", { 0x8, 0xb } },
        { "ps.1.1; tex t0; texreg2ar t2, t0; mov r0, t2", { 0x5, 0x1 } },
        { "ps.1.1; tex t0; texm3x2pad t1, t0; texm3x2tex t2, t0; mov r0, t2", { 0x5, 0x7 } },
        { "ps.1.4; texld r5, t2; mov r0, r5", { 0x20, 0x4 } },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct shader *shader = parse_pixel_shader(t, cases[i].text);
        struct stage_use use = pixel_shader_stage_use(shader);
        EXPECT_EQ(t, cases[i].text, use.textures, cases[i].use.textures);
        EXPECT_EQ(t, cases[i].text, use.coordinates, cases[i].use.coordinates);
        shader_destroy(shader);
    }
}

TEST(a_key_needs_its_own_shader)
{
    struct shader *shader = parse_pixel_shader(t, "ps.1.1; mov r0, v0");
    const struct shader *const shaders[2] = { [SHADER_PIXEL] = shader };
    struct shading_key key = { .pixel.shader_hash = shader->hash + 1 };
    struct program *programs[2];
    EXPECT(t, "another shader", !shading_lower(&key, shaders, programs));
    key.pixel.shader_hash = shader->hash;
    EXPECT(t, "no shader", !shading_lower(&key, no_shaders, programs));
    REQUIRE(t, shading_lower(&key, shaders, programs));
    expect_valid_pair(t, "its own", programs);
    shader_destroy(shader);
}
