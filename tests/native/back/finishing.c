/* What ir_finish drops, packs and refuses. */
#include "run.h"

TEST(only_what_outputs_need_is_kept)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    struct ir_value unread = ir_mul(&b, ir_input(&b, 3), ir_uniform(&b, 50));
    struct ir_value sum = ir_add(&b, ir_uniform(&b, 21), ir_uniform(&b, 20));
    struct ir_value merged = ir_merge(&b, sum, unread, IR_W);
    struct ir_value array = ir_uniform_indexed(&b, 4, 3, ir_input(&b, 16));
    ir_output(&b, OUTPUT_POSITION, ir_dot3(&b, merged, array));
    ir_output(&b, VARYING_FOG, ir_mad(&b, ir_input(&b, 5), ir_uniform(&b, 5), IR_ZERO));
    struct program *program = ir_finish(&b);
    REQUIRE(t, program);

    static const struct uniform_range ranges[] = { { 4, 3 }, { 20, 2 } };
    static const uint8_t inputs[] = { 5, 16 };
    if (EXPECT_EQ(t, "", program->uniform_range_count, ARRAY_SIZE(ranges)))
        EXPECT_BYTES(t, "", program->uniform_ranges, ranges, sizeof ranges);
    EXPECT_EQ(t, "", program->uniform_vectors, 5);
    EXPECT_EQ(t, "", program->input_count, ARRAY_SIZE(inputs));
    EXPECT_BYTES(t, "", program->inputs, inputs, sizeof inputs);
    EXPECT_EQ(t, "", program->varyings, 1U << VARYING_FOG);

    struct evaluator *fog_only = evaluator_create(program, 1U << VARYING_FOG);
    REQUIRE(t, fog_only);
    EXPECT_EQ(t, "", evaluator_inputs(fog_only), 1U << 5);
    evaluator_destroy(fog_only);
    program_destroy(program);
}

TEST(identities_cost_nothing)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_PIXEL);
    ir_declare_texture(&b, 2, TEXTURE_KIND_CUBE);
    struct ir_value one = ir_add(&b, ir_scalar(&b, 0.25F), ir_scalar(&b, 0.75F));
    struct ir_value nothing = ir_mul(&b, ir_sample(&b, 2, ir_input(&b, 2)), IR_ZERO);
    struct ir_value color = ir_mad(&b, ir_input(&b, VARYING_DIFFUSE), one, nothing);
    ir_output(&b, OUTPUT_COLOR, ir_select(&b, one, color, ir_palette(&b, color)));
    struct program *program = ir_finish(&b);
    REQUIRE(t, program);

    EXPECT_EQ(t, "", program->code->count, 1);
    EXPECT_EQ(t, "", program->varyings, 1U << VARYING_DIFFUSE);
    EXPECT_EQ(t, "", program->texture_kinds[2], 0);
    EXPECT(t, "", !program->reads_palette);
    program_destroy(program);
}

static struct ir_value sum_of(struct ir_builder *b,
                              struct ir_value (*source)(struct ir_builder *, uint32_t),
                              uint32_t count)
{
    struct ir_value sum = IR_ZERO;
    for (uint32_t i = 0; i < count; i++)
        sum = ir_add(b, sum, source(b, i));
    return sum;
}

TEST(errors_stick)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_PIXEL);
    ir_output(&b, OUTPUT_COLOR, ir_saturate(&b, ir_sample(&b, 0, IR_ZERO)));
    EXPECT_PTR(t, "undeclared texture", ir_finish(&b), NULL);

    ir_begin(&b, SHADER_VERTEX);
    ir_output(&b, OUTPUT_DEPTH, IR_ZERO);
    EXPECT_PTR(t, "the other stage's output", ir_finish(&b), NULL);

    ir_begin(&b, SHADER_VERTEX);
    ir_output(&b, OUTPUT_POSITION, sum_of(&b, ir_input, MAX_VERTEX_INPUTS + 1));
    EXPECT_PTR(t, "too many inputs", ir_finish(&b), NULL);

    ir_begin(&b, SHADER_PIXEL);
    ir_output(&b, OUTPUT_COLOR, sum_of(&b, ir_uniform, PIXEL_UNIFORM_VECTORS + 1));
    EXPECT_PTR(t, "too many uniforms", ir_finish(&b), NULL);

    ir_begin(&b, SHADER_VERTEX);
    struct ir_value value = ir_input(&b, 0);
    for (uint32_t i = 0; i < 70000; i++)
        value = ir_mad(&b, value, value, value);
    ir_output(&b, OUTPUT_POSITION, value);
    EXPECT_PTR(t, "too long", ir_finish(&b), NULL);
}
