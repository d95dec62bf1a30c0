/* Random programs, each built beside a plain calculation of its results. This holds folding, the
 * removal of dead code and the evaluator's reuse of rows against the formulas of builder.h. */
#include "run.h"

#include <math.h>

enum { POOL = 10, SLOTS = 24, INPUTS = 4, PROGRAMS = 150 };

struct tracked {
    struct ir_value value;
    float expected[4];
};

struct maker {
    struct fixture *t;
    struct ir_builder b;
    struct vec4 slots[SLOTS];
    struct evaluator_batch batch;
    struct tracked pool[POOL];
};

enum recipe {
    ADD,
    SUBTRACT,
    MULTIPLY,
    MULTIPLY_ADD,
    LERP,
    LESSER,
    GREATER,
    SATURATE,
    ABSOLUTE,
    FLOOR,
    LESS,
    SELECT,
    DOT3,
    DOT4,
    MERGE,
    INDEXED,
    SAMPLE,
    RECIPE_COUNT
};

/* Few values, so that ties and folding are common. */
static float random_number(struct fixture *t)
{
    return random_below(t, 2) ? (float)random_below(t, 3) - 1 : random_float(t, -3, 3);
}

static struct vec4 random_vector(struct fixture *t)
{
    float v[4];
    bool scalar = random_below(t, 3) == 0;
    for (uint32_t i = 0; i < 4; i++)
        v[i] = scalar && i ? v[0] : random_number(t);
    return (struct vec4){ v[0], v[1], v[2], v[3] };
}

static struct tracked track(struct ir_value value, struct vec4 v)
{
    return (struct tracked){ value, { v.x, v.y, v.z, v.w } };
}

static struct tracked random_source(struct maker *m)
{
    uint32_t slot = random_below(m->t, SLOTS);
    struct vec4 v = random_vector(m->t);
    switch (random_below(m->t, 3)) {
    case 0:
        return track(ir_vector(&m->b, v.x, v.y, v.z, v.w), v);
    case 1:
        return track(ir_uniform(&m->b, slot), m->slots[slot]);
    default:
        return track(ir_input(&m->b, slot % INPUTS), m->batch.inputs[slot % INPUTS][0]);
    }
}

static struct tracked random_operand(struct maker *m)
{
    struct tracked from =
        random_below(m->t, 4) ? m->pool[random_below(m->t, POOL)] : random_source(m);
    uint32_t swizzle = random_below(m->t, 2) ? IR_IDENTITY : random_below(m->t, 256);
    bool negate = random_below(m->t, 4) == 0;
    struct tracked seen = { .value = ir_swizzle_bits(negate ? ir_negate(from.value) : from.value,
                                                     swizzle) };
    for (uint32_t i = 0; i < 4; i++)
        seen.expected[i] = from.expected[swizzle >> 2 * i & 3] * (negate ? -1.0F : 1.0F);
    return seen;
}

static struct vec4 made_up_texel(const struct evaluator_batch *batch, uint32_t op, uint32_t stage,
                                 struct vec4 at)
{
    (void)batch;
    (void)op;
    return (struct vec4){ at.y, at.x, (float)stage, at.x - at.y };
}

static struct ir_value build(struct ir_builder *b, enum recipe recipe, struct ir_value x,
                             struct ir_value y, struct ir_value z, uint32_t detail)
{
    static struct ir_value (*const binaries[RECIPE_COUNT])(struct ir_builder *, struct ir_value,
                                                           struct ir_value) = {
        [ADD] = ir_add,     [SUBTRACT] = ir_sub, [MULTIPLY] = ir_mul, [LESSER] = ir_min,
        [GREATER] = ir_max, [LESS] = ir_less,    [DOT3] = ir_dot3,    [DOT4] = ir_dot4,
    };
    switch (recipe) {
    case MULTIPLY_ADD:
        return ir_mad(b, x, y, z);
    case LERP:
        return ir_lerp(b, x, y, z);
    case SATURATE:
        return ir_saturate(b, x);
    case ABSOLUTE:
        return ir_abs(b, x);
    case FLOOR:
        return ir_floor(b, x);
    case SELECT:
        return ir_select(b, x, y, z);
    case MERGE:
        return ir_merge(b, x, y, detail);
    case INDEXED:
        return ir_uniform_indexed(b, detail, 2, x);
    case SAMPLE:
        return ir_sample(b, detail % STAGE_COUNT, x);
    default:
        return binaries[recipe](b, x, y);
    }
}

static float calculate(const struct maker *m, enum recipe recipe, const float *x, const float *y,
                       const float *z, uint32_t detail, uint32_t i)
{
    float dot3 = x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
    struct vec4 texel =
        made_up_texel(NULL, 0, detail % STAGE_COUNT, (struct vec4){ x[0], x[1], 0, 0 });
    bool inside = x[0] >= 0 && x[0] < 2;
    const float results[RECIPE_COUNT] = {
        [ADD] = x[i] + y[i],
        [SUBTRACT] = x[i] - y[i],
        [MULTIPLY] = x[i] * y[i],
        [MULTIPLY_ADD] = x[i] * y[i] + z[i],
        [LERP] = z[i] * (y[i] - x[i]) + x[i],
        [LESSER] = fminf(x[i], y[i]),
        [GREATER] = fmaxf(x[i], y[i]),
        [SATURATE] = fminf(fmaxf(x[i], 0), 1),
        [ABSOLUTE] = fabsf(x[i]),
        [FLOOR] = floorf(x[i]),
        [LESS] = x[i] < y[i],
        [SELECT] = x[i] >= 0 ? y[i] : z[i],
        [DOT3] = dot3,
        [DOT4] = dot3 + x[3] * y[3],
        [MERGE] = detail >> i & 1 ? y[i] : x[i],
        [INDEXED] = inside ? ((const float *)&m->slots[detail + (uint32_t)x[0]])[i] : 0,
        [SAMPLE] = ((const float *)&texel)[i],
    };
    return results[recipe];
}

static void add_random_operation(struct maker *m)
{
    enum recipe recipe = random_below(m->t, m->b.stage == SHADER_PIXEL ? RECIPE_COUNT : SAMPLE);
    recipe = random_below(m->t, 4) ? recipe : MERGE;
    uint32_t detail = random_below(m->t, 16);
    struct tracked x = random_operand(m);
    struct tracked y = random_operand(m);
    struct tracked z = random_operand(m);

    struct tracked result = { .value = build(&m->b, recipe, x.value, y.value, z.value, detail) };
    bool moderate = true;
    for (uint32_t i = 0; i < 4; i++) {
        result.expected[i] = calculate(m, recipe, x.expected, y.expected, z.expected, detail, i);
        float size = fabsf(result.expected[i]);
        moderate &= size == 0 || (size > 1e-9F && size < 1e9F);
    }
    if (moderate)
        m->pool[random_below(m->t, POOL)] = result;
}

static void begin(struct maker *m, enum shader_stage stage)
{
    ir_begin(&m->b, stage);
    for (uint32_t unit = 0; stage == SHADER_PIXEL && unit < STAGE_COUNT; unit++)
        ir_declare_texture(&m->b, unit, TEXTURE_KIND_2D + unit % 3);
    for (uint32_t slot = 0; slot < SLOTS; slot++)
        m->slots[slot] = random_vector(m->t);
    for (uint32_t input = 0; input < INPUTS; input++)
        m->batch.inputs[input][0] = m->batch.inputs[input][EVALUATOR_BATCH - 1] =
            random_vector(m->t);
    for (uint32_t i = 0; i < POOL; i++)
        m->pool[i] = random_source(m);
}

TEST(match_their_formulas)
{
    static struct maker m;
    m.t = t;
    m.batch.read_texture = made_up_texel;
    for (uint32_t n = 0; n < PROGRAMS; n++) {
        bool pixel = n % 2;
        begin(&m, pixel ? SHADER_PIXEL : SHADER_VERTEX);
        for (uint32_t length = random_below(t, 120); length > 0; length--)
            add_random_operation(&m);

        struct tracked outputs[OUTPUT_COUNT];
        uint32_t ports =
            pixel ? 1U << OUTPUT_COLOR : 1U << OUTPUT_POSITION | (random_u32(t) & 0xffff);
        FOR_EACH_BIT(port, ports) {
            outputs[port] = random_operand(&m);
            ir_output(&m.b, port, outputs[port].value);
        }
        struct program *program = ir_finish(&m.b);
        REQUIRE(t, program);

        run_program(t, program, m.slots, &m.batch);
        FOR_EACH_BIT(port, ports) {
            const struct vec4 *results = m.batch.outputs[port];
            for (uint32_t i = 0; i < 8; i++)
                EXPECT_NEAR(t, ROW("program %u, port %u", n, port),
                            ((const float *)&results[i < 4 ? 0 : EVALUATOR_BATCH - 1])[i % 4],
                            outputs[port].expected[i % 4], 0);
        }
        expect_both_gpu_forms(t, ROW("program %u", n), program);
        program_destroy(program);
    }
}
