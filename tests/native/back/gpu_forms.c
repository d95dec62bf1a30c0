/* SPIR-V modules, and code for the interpreter. What they draw is tested through the API. */
#include "run.h"

#include "shading_key.h"
#include "support/assemble.h"

#include <spirv/unified1/spirv.h>
#include <stdio.h>
#include <stdlib.h>

/* Counts the instructions with an opcode; unless `position` is 0, those with `value` there. */
static uint32_t count_instructions(const uint32_t *words, size_t count, SpvOp op, uint32_t position,
                                   uint32_t value)
{
    uint32_t found = 0;
    for (size_t at = 5; at < count; at += words[at] >> SpvWordCountShift)
        found += (words[at] & SpvOpCodeMask) == op && (!position || words[at + position] == value);
    return found;
}

static struct program *finish(struct fixture *t, struct ir_builder *b)
{
    struct program *program = ir_finish(b);
    REQUIRE(t, program);
    return program;
}

static struct ir_value use_transcendentals(struct ir_builder *b, struct ir_value x)
{
    return ir_pow(b, ir_rcp(b, x), ir_rsq(b, x));
}

TEST(every_operation_and_port_is_valid)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    struct ir_value value = use_transcendentals(&b, ir_builtin(&b, BUILTIN_CORNER));
    for (uint32_t input = 0; input < MAX_VERTEX_INPUTS; input++)
        value = ir_add(&b, value, ir_input(&b, input + 1));
    for (uint32_t port = 0; port <= OUTPUT_POINT_SIZE; port++)
        ir_output(&b, port, value);
    struct program *program = finish(t, &b);
    expect_both_gpu_forms(t, "vertex", program);
    program_destroy(program);

    ir_begin(&b, SHADER_PIXEL);
    value = ir_mul(&b, ir_builtin(&b, BUILTIN_PIXEL_POSITION), ir_builtin(&b, BUILTIN_POINT_COORD));
    for (uint32_t varying = 0; varying < VARYING_COUNT; varying++)
        value = ir_add(&b, value, ir_input(&b, varying));
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        ir_declare_texture(&b, stage, TEXTURE_KIND_2D + stage % 3);
        value = ir_texture_size(&b, stage, ir_query_level(&b, stage, ir_sample(&b, stage, value)));
        value = ir_palette(&b, ir_sample_level(&b, stage, value, ir_negate(value)));
    }
    value = use_transcendentals(&b, ir_slope_x(&b, ir_slope_y(&b, value)));
    ir_kill(&b, value);
    ir_output(&b, OUTPUT_COLOR, value);
    ir_output(&b, OUTPUT_DEPTH, value);
    program = finish(t, &b);
    expect_both_gpu_forms(t, "pixel", program);
    program_destroy(program);
}

TEST(position_is_invariant_and_never_contracted)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    struct ir_value x = ir_input(&b, 0);
    struct ir_value y = ir_uniform(&b, 0);
    ir_output(&b, OUTPUT_POSITION, ir_dot4(&b, ir_mad(&b, x, y, x), y));
    ir_output(&b, VARYING_FOG, ir_dot4(&b, ir_mad(&b, y, y, x), x));
    struct program *program = finish(t, &b);
    struct words m = program_to_spirv(program, (struct linkage){ 0 });
    REQUIRE(t, m.data);

    /* Two steps for the first product and sum, and four for its dot product; none for the fog. */
    EXPECT_EQ(t, "",
              count_instructions(m.data, m.count, SpvOpDecorate, 2, SpvDecorationNoContraction), 6);
    EXPECT_EQ(t, "", count_instructions(m.data, m.count, SpvOpDecorate, 2, SpvDecorationInvariant),
              1);
    EXPECT_EQ(t, "", count_instructions(m.data, m.count, SpvOpDot, 0, 0), 1);
    free(m.data);
    program_destroy(program);
}

TEST(interpreter_is_valid_and_needs_no_feature_but_indexing)
{
    static const uint32_t forms[] = { 0, INTERPRETER_WRITES_DEPTH, INTERPRETER_INDEXES,
                                      INTERPRETER_INDEXES | INTERPRETER_WRITES_DEPTH,
                                      INTERPRETER_INDEXES | INTERPRETER_QUICK };
    for (size_t variant = 0; variant < 2 * ARRAY_SIZE(forms); variant++) {
        bool pixel = variant % 2;
        uint32_t form = forms[variant / 2];
        const char *row = ROW("%s, form %u", pixel ? "pixel" : "vertex", form);
        size_t count;
        uint32_t *words =
            words_unpack(interpreter_spirv(pixel ? SHADER_PIXEL : SHADER_VERTEX, form), &count);
        REQUIRE(t, words);
        EXPECT_VALID_SPIRV(t, row, words, count);
        EXPECT_EQ(
            t, row, count_instructions(words, count, SpvOpCapability, 0, 0),
            1 + (pixel && form & INTERPRETER_INDEXES) +
                count_instructions(words, count, SpvOpCapability, 1, SpvCapabilityImageQuery));
        EXPECT_EQ(
            t, row,
            count_instructions(words, count, SpvOpDecorate, 2, SpvDecorationInvariant) +
                count_instructions(words, count, SpvOpMemberDecorate, 3, SpvDecorationInvariant),
            !pixel);
        EXPECT_EQ(
            t, row,
            count_instructions(words, count, SpvOpExecutionMode, 2, SpvExecutionModeDepthReplacing),
            pixel && form & INTERPRETER_WRITES_DEPTH);
        free(words);
    }
}

static void expect_refusal(struct fixture *t, const char *row, struct ir_builder *b,
                           struct ir_value position)
{
    ir_output(b, OUTPUT_POSITION, position);
    struct program *program = finish(t, b);
    EXPECT_PTR(t, row, program_to_bytecode(program).data, NULL);
    program_destroy(program);
}

TEST(interpreter_refuses_what_does_not_fit)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    struct ir_value value = ir_input(&b, 0);
    for (uint32_t i = 0; i < CODE_VECTORS; i++)
        value = ir_floor(&b, value);
    expect_refusal(t, "length", &b, value);

    struct ir_value held[64];
    ir_begin(&b, SHADER_VERTEX);
    for (uint32_t i = 0; i < ARRAY_SIZE(held); i++)
        held[i] = ir_floor(&b, ir_uniform(&b, i));
    value = IR_ZERO;
    for (uint32_t i = 0; i < ARRAY_SIZE(held); i++)
        value = ir_add(&b, value, held[i]);
    expect_refusal(t, "registers", &b, value);
}

static void expect_key_fits(struct fixture *t, const char *row, const struct shading_key *key,
                            const struct shader *function)
{
    struct program *programs[2];
    REQUIRE(t, shading_lower(key, (const struct shader *[2]){ function }, programs));
    for (uint32_t stage = 0; stage < 2; stage++) {
        expect_both_gpu_forms(t, ROW("%s, stage %u", row, stage), programs[stage]);
        program_destroy(programs[stage]);
    }
}

/* Eight stages, of which the first `paletted` filter palette entries between mip levels. */
static struct pixel_key heavy_pixel_key(uint32_t paletted)
{
    struct pixel_key key = { .features = PIXEL_ADD_SPECULAR | PIXEL_DITHER | PIXEL_W_BUFFER,
                             .stage_count = STAGE_COUNT,
                             .fog_mode = FOG_EXP2,
                             .alpha_test = ALPHA_NOT_EQUAL,
                             .clip_planes = 0x3f };
    struct combiner_key mix = { COMBINE_LERP,
                                { ARGUMENT_DIFFUSE, ARGUMENT_TEXTURE, ARGUMENT_CURRENT } };
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        key.stages[stage] =
            (struct stage_key){ mix, mix, .sampler = { .kind = TEXTURE_KIND_2D, .divisor = 3 } };
        if (stage < paletted) {
            key.stages[stage].sampler.texels = TEXEL_INDEX;
            key.stages[stage].sampler.filters =
                FILTER_MAG_LINEAR | FILTER_MIN_LINEAR | FILTER_MIPMAPS | FILTER_MIP_LINEAR;
        }
    }
    return key;
}

TEST(heavy_fixed_function_fits_the_interpreter)
{
    struct shading_key key = {
        .vertex = { .z_bias = 1,
                    .indexed_steps = 16,
                    .blend_matrices = 4,
                    .normalize = 1,
                    .local_viewer = 1,
                    .lighting = 1,
                    .specular = 1,
                    .lights[LIGHT_SPOT] = 8,
                    .fog_mode = FOG_EXP2,
                    .range_fog = 1,
                    .coordinate_stages = 0xff },
        .pixel = heavy_pixel_key(STAGE_COUNT),
    };
    for (uint32_t index = 0; index < REGISTER_POSITION2; index++)
        key.vertex.inputs[index] = index == REGISTER_INDICES ? INPUT_UBYTE4 : INPUT_FLOAT;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        key.vertex.coordinates[stage] =
            (struct coordinate_key){ stage % 2 ? stage : GENERATE_REFLECTION, 3, 4 };
    expect_key_fits(t, "lights, blending and palettes", &key, NULL);
}

TEST(longest_vertex_shader_fits_the_interpreter)
{
    /* Every input and temporary stays in use to the end, and every write is masked. */
    static char text[8192];
    int length = sprintf(text, "vs.1.1; mov a0.x, v0.x");
    for (int i = 0; i < 116; i++)
        length += sprintf(text + length, "; mad r%d.%s, v%d, c[a0.x + %d], r%d.yzwx", i % 12,
                          i % 5 % 2 ? "xy" : "zw", i % 16, i, (i + 11) % 12);
    for (int i = 0; i < 8; i++)
        length += sprintf(text + length, "; add oT%d, r%d, v%d", i, i, 2 * i);
    sprintf(text + length, "; mov oD0, r8; mov oD1, r9; mad oPos, r10, r11, v15");

    struct assembly assembly = assemble(text);
    struct shader_error error;
    struct shader *function = shader_parse(SHADER_VERTEX, assembly.tokens, assembly.count, &error);
    REQUIRE(t, function);
    struct shading_key key = {
        .vertex = { .shader_hash = function->hash, .indexed_steps = 8, .coordinate_stages = 0xff },
        .pixel = heavy_pixel_key(0),
    };
    for (uint32_t index = 0; index < MAX_VERTEX_INPUTS; index++)
        key.vertex.inputs[index] = INPUT_FLOAT;
    expect_key_fits(t, "128 slots", &key, function);
    shader_destroy(function);
}
