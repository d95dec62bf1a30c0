/* The meaning of each operation, as the CPU evaluator has it. */
#include "run.h"

#include <float.h>
#include <math.h>

typedef struct ir_value unary(struct ir_builder *, struct ir_value);
typedef struct ir_value binary(struct ir_builder *, struct ir_value, struct ir_value);

static struct evaluator_batch batch;

/* Applies the operation to the batch's first two inputs. */
static void apply(struct fixture *t, unary *one, binary *two)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    struct ir_value x = ir_input(&b, 0);
    ir_output(&b, OUTPUT_POSITION, one ? one(&b, x) : two(&b, x, ir_input(&b, 1)));
    struct program *program = ir_finish(&b);
    REQUIRE(t, program);
    run_program(t, program, NULL, &batch);
    program_destroy(program);
}

TEST(edge_values)
{
    static const struct {
        const char *name;
        unary *one;
        binary *two;
        float x, y, expected;
    } cases[] = {
        { "rcp 1", ir_rcp, .x = 1, .expected = 1 },
        { "rcp -4", ir_rcp, .x = -4, .expected = -0.25F },
        { "rcp 0", ir_rcp, .x = 0, .expected = FLT_MAX },
        { "rcp of a denormal", ir_rcp, .x = 1e-40F, .expected = FLT_MAX },
        { "rsq -16", ir_rsq, .x = -16, .expected = 0.25F },
        { "rsq 0", ir_rsq, .x = 0, .expected = FLT_MAX },
        { "sqrt 0", ir_sqrt, .x = 0, .expected = 0 },
        { "log2 -8", ir_log2, .x = -8, .expected = 3 },
        { "log2 1", ir_log2, .x = 1, .expected = 0 },
        { "log2 0", ir_log2, .x = 0, .expected = -FLT_MAX },
        { "exp2 -3", ir_exp2, .x = -3, .expected = 0.125F },
        { "exp2 far below", ir_exp2, .x = -1e30F, .expected = 0 },
        { "exp2 NaN", ir_exp2, .x = NAN, .expected = 0 },
        { "floor -0.25", ir_floor, .x = -0.25F, .expected = -1 },
        { "floor beyond 32 bits", ir_floor, .x = -1e20F, .expected = -1e20F },
        { "fraction -0.25", ir_fraction, .x = -0.25F, .expected = 0.75F },
        { "saturate NaN", ir_saturate, .x = NAN, .expected = 0 },
        { "saturate infinity", ir_saturate, .x = INFINITY, .expected = 1 },
        { "normalize 0", ir_normalize, .x = 0, .expected = 0 },
        { "0^0", NULL, ir_pow, 0, 0, 1 },
        { "0^5", NULL, ir_pow, 0, 5, 0 },
        { "-2^3", NULL, ir_pow, -2, 3, 8 },
        { "0 / 0", NULL, ir_div, 0, 0, 0 },
        { "min NaN first", NULL, ir_min, NAN, 2, 2 },
        { "min NaN second", NULL, ir_min, 2, NAN, 2 },
        { "max NaN first", NULL, ir_max, NAN, 2, 2 },
        { "max NaN second", NULL, ir_max, 2, NAN, 2 },
        { "less when equal", NULL, ir_less, 2, 2, 0 },
        { "at least when equal", NULL, ir_at_least, 2, 2, 1 },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        batch.inputs[0][0] = (struct vec4){ .x = cases[i].x };
        batch.inputs[1][0] = (struct vec4){ .x = cases[i].y };
        apply(t, cases[i].one, cases[i].two);
        EXPECT_NEAR(t, cases[i].name, batch.outputs[OUTPUT_POSITION][0].x, cases[i].expected, 0);
    }

    batch.inputs[0][0].x = INFINITY;
    apply(t, ir_exp2, NULL);
    EXPECT(t, "exp2 infinity", isfinite(batch.outputs[OUTPUT_POSITION][0].x));
}

/* Direct3D allows an error of 2^-20 in both. */
TEST(exp_and_log_are_precise)
{
    const struct vec4 *results = batch.outputs[OUTPUT_POSITION];
    for (uint32_t round = 0; round < 50; round++) {
        for (uint32_t i = 0; i < EVALUATOR_BATCH; i++)
            batch.inputs[0][i] =
                (struct vec4){ random_float(t, -120, 120), random_float(t, 0.25F, 4), 0, 0 };
        apply(t, ir_exp2, NULL);
        for (uint32_t i = 0; i < EVALUATOR_BATCH; i++)
            EXPECT_NEAR(t, "exp2", results[i].x / exp2((double)batch.inputs[0][i].x), 1, 0x1p-21);
        apply(t, ir_log2, NULL);
        for (uint32_t i = 0; i < EVALUATOR_BATCH; i++)
            EXPECT_NEAR(t, "log2", results[i].y, log2((double)batch.inputs[0][i].y), 0x1p-21);
    }
}

TEST(dot_products_sum_from_x_to_w)
{
    /* In any other order one of the ones survives. */
    batch.inputs[0][0] = (struct vec4){ 1, 0x1p24F, 1, -0x1p24F };
    batch.inputs[1][0] = (struct vec4){ 1, 1, 1, 1 };
    apply(t, NULL, ir_dot4);
    EXPECT_NEAR(t, "", batch.outputs[OUTPUT_POSITION][0].x, 0, 0);
}

TEST(index_out_of_range_reads_zero)
{
    static const struct vec4 slots[] = {
        { .x = 9 }, { .x = 10 }, { .x = 11 }, { .x = 12 }, { .x = 13 }
    };
    static const struct {
        float index, expected;
    } cases[] = { { 0, 10 },    { 1.9F, 11 }, { 2, 12 },  { 3, 0 },
                  { -0.5F, 0 }, { 1e20F, 0 }, { NAN, 0 }, { -INFINITY, 0 } };

    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    ir_output(&b, OUTPUT_POSITION, ir_uniform_indexed(&b, 1, 3, ir_input(&b, 0)));
    ir_output(&b, VARYING_FOG, ir_add(&b, ir_uniform(&b, 0), ir_uniform(&b, 4)));
    struct program *program = ir_finish(&b);
    REQUIRE(t, program);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        batch.inputs[0][i].x = cases[i].index;
    run_program(t, program, slots, &batch);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        EXPECT_NEAR(t, ROW("index %g", cases[i].index), batch.outputs[OUTPUT_POSITION][i].x,
                    cases[i].expected, 0);
    program_destroy(program);
}

TEST(kills_gather_every_component)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_PIXEL);
    ir_kill(&b, ir_input(&b, 0));
    ir_kill(&b, ir_swizzle(ir_input(&b, 1), "y"));
    struct program *program = ir_finish(&b);
    REQUIRE(t, program);

    /* Entry N has a negative number in component N of the two inputs together. */
    for (uint32_t i = 0; i < 8; i++) {
        batch.inputs[0][i] = batch.inputs[1][i] = (struct vec4){ 0 };
        ((float *)&batch.inputs[i / 4][i])[i % 4] = -1;
    }
    run_program(t, program, NULL, &batch);
    for (uint32_t i = 0; i < 8; i++)
        EXPECT_EQ(t, ROW("component %u", i), batch.outputs[OUTPUT_KILL][i].x < 0, i < 4 || i == 5);
    program_destroy(program);
}
