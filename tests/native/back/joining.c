/* A joint program gives exactly what the chosen part does, or is refused. */
#include "../front/random_key.h"
#include "run.h"
#include "uniforms.h"

static const struct shader *const no_shaders[2];

static struct vec4 made_up_texel(const struct evaluator_batch *batch, uint32_t op, uint32_t stage,
                                 struct vec4 at)
{
    (void)batch;
    return (struct vec4){ at.y, at.x, (float)(stage + op) / 64, at.x - at.y };
}

static struct vec4 random_vector(struct fixture *t)
{
    return (struct vec4){ random_float(t, 0, 1), random_float(t, 0, 1), random_float(t, 0, 1),
                          random_float(t, 0, 1) };
}

static struct shading_key variation_of(struct fixture *t, struct shading_key key)
{
    if (key.pixel.stage_count && random_below(t, 2))
        key.pixel.stages[key.pixel.stage_count - 1].color.op =
            COMBINE_SELECT_ARG1 + random_below(t, COMBINE_ADD_SMOOTH - COMBINE_SELECT_ARG1);
    key.pixel.features ^= random_below(t, 4) ? 0 : PIXEL_ADD_SPECULAR;
    key.vertex.z_bias ^= !random_below(t, 4);
    return key;
}

static void expect_parts_in_joint(struct fixture *t, const char *row, const struct program *joint,
                                  const struct program *const *parts, uint32_t count)
{
    static struct vec4 slots[UNIFORM_SLOT_COUNT];
    static struct evaluator_batch alone, joined;
    alone.read_texture = made_up_texel;
    for (size_t i = 0; i < ARRAY_SIZE(slots); i++)
        slots[i] = random_vector(t);
    for (size_t i = 0; i < ARRAY_SIZE(alone.inputs); i++)
        alone.inputs[i][0] = random_vector(t);

    for (uint32_t part = 0; part < count; part++) {
        slots[UNIFORM_CHOICE] = joint_choice(part);
        joined = alone;
        run_program(t, parts[part], slots, &alone);
        run_program(t, joint, slots, &joined);
        FOR_EACH_BIT(port, parts[part]->outputs)
            EXPECT(t, ROW("%s, part %u, port %u", row, part, port),
                   joint->outputs >> port & 1 &&
                       bytes_equal(alone.outputs[port], joined.outputs[port],
                                   ir_output_mask(port) == IR_X ? sizeof(float)
                                                                : sizeof(struct vec4)));
    }
    expect_both_gpu_forms(t, row, joint);
}

TEST(random_variations_keep_their_results)
{
    uint32_t choosing[2] = { 0 };
    for (uint32_t n = 0; n < 150; n++) {
        struct shading_key key = random_shading_key(t, VERTEX_MODE_TRIANGLES);
        uint32_t count = 2 + n % (MAX_JOINED - 1);
        struct program *pairs[MAX_JOINED][2];
        for (uint32_t i = 0; i < count; i++) {
            struct shading_key varied = variation_of(t, key);
            REQUIRE(t, shading_lower(&varied, no_shaders, pairs[i]));
        }
        for (size_t stage = 0; stage < 2; stage++) {
            const struct program *parts[MAX_JOINED];
            for (uint32_t i = 0; i < count; i++)
                parts[i] = pairs[i][stage];
            struct program *joint = programs_join(parts, count);
            if (joint) {
                expect_parts_in_joint(t, ROW("key %u", n), joint, parts, count);
                choosing[stage] += joint->code->count > parts[0]->code->count;
            }
            program_destroy(joint);
            for (uint32_t i = 0; i < count; i++)
                program_destroy(pairs[i][stage]);
        }
    }
    EXPECT(t, "both stages had choices to make", choosing[SHADER_VERTEX] && choosing[SHADER_PIXEL]);
}

enum extra { NOTHING, ARITHMETIC, LONG_ARITHMETIC, SECOND_READ, OTHER_READ, KILL };

static struct program *sampling_program(struct fixture *t, enum extra extra)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_PIXEL);
    ir_declare_texture(&b, 0, TEXTURE_KIND_2D);
    struct ir_value color = ir_sample(&b, 0, ir_input(&b, extra == OTHER_READ));
    for (int i = extra == LONG_ARITHMETIC ? 8 : extra == ARITHMETIC ? 7 : 0; i > 0; i--)
        color = ir_mul(&b, color, color);
    if (extra == SECOND_READ)
        color = ir_sample(&b, 0, color);
    if (extra == KILL)
        ir_kill(&b, ir_splat(color, 0));
    ir_output(&b, OUTPUT_COLOR, color);
    struct program *program = ir_finish(&b);
    REQUIRE(t, program);
    return program;
}

TEST(what_would_slow_the_cheapest_part_is_refused)
{
    struct program *plain = sampling_program(t, NOTHING);
    for (enum extra extra = NOTHING; extra <= KILL; extra++) {
        struct program *other = sampling_program(t, extra);
        struct program *joint = programs_join((const struct program *[]){ plain, other }, 2);
        EXPECT_EQ(t, ROW("extra %d", extra), joint != NULL, extra <= ARITHMETIC);
        program_destroy(joint);
        program_destroy(other);
    }
    program_destroy(plain);
}
