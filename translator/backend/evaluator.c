#include "evaluator.h"

#include "lanes.h"
#include "steps.h"

#include <stdlib.h>
#include <string.h>

/* Exceptions masked, rounding to nearest and denormal results flushed, whatever the game chose. */
#define SSE_CONTROL (_MM_MASK_MASK | _MM_ROUND_NEAREST | _MM_FLUSH_ZERO_ON)

enum { ROW_VECTORS = EVALUATOR_BATCH / 4 };

union row {
    __m128 vectors[ROW_VECTORS];
    float floats[EVALUATOR_BATCH];
    int32_t places[EVALUATOR_BATCH];
};

/* The rows that one input is spread over. Components that nothing reads go to a spare row. */
struct input_rows {
    bool builtin;
    uint32_t index;
    uint32_t rows[4];
};

struct evaluator {
    struct step_list list;
    uint32_t ports, input_mask;
    struct input_rows inputs[VERTEX_REGISTER_COUNT + BUILTIN_COUNT];
    uint32_t input_count;
    uint32_t filled_vectors; /* how much of each literal's and uniform's row is current */
    uint32_t zero_place;     /* behind the block: what an index out of range reads */
    union row *rows;
    struct vec4 *uniforms;
    uint8_t memory[]; /* the two above */
};

static void note_input(struct evaluator *e, const struct step *step)
{
    bool builtin = step->op == IR_BUILTIN;
    struct input_rows *input = e->inputs;
    struct input_rows *end = e->inputs + e->input_count;
    while (input < end && (input->builtin != builtin || input->index != step->index))
        input++;
    if (input == end) {
        uint32_t spare = e->list.row_count;
        *input = (struct input_rows){ builtin, step->index, { spare, spare, spare, spare } };
        e->input_count++;
    }
    input->rows[step->component] = step->result;
    if (!builtin)
        e->input_mask |= 1U << step->index;
}

struct evaluator *evaluator_create(const struct program *program, uint32_t ports)
{
    struct step_list list;
    ports &= program->outputs;
    if (!steps_compile(program, ports, &list))
        return NULL;

    size_t rows_size = (list.row_count + 1) * sizeof(union row);
    size_t block_size = (program->uniform_vectors + 1) * sizeof(struct vec4);
    struct evaluator *e = calloc(1, sizeof *e + sizeof(__m128) + rows_size + block_size);
    if (!e) {
        free(list.steps);
        return NULL;
    }
    e->list = list;
    e->ports = ports;
    e->zero_place = program->uniform_vectors;
    e->rows = (union row *)align_up((uintptr_t)e->memory, sizeof(__m128));
    e->uniforms = (struct vec4 *)(e->rows + list.row_count + 1);
    for (uint32_t i = 0; i < list.source_free_count; i++)
        if (list.steps[i].op == IR_INPUT || list.steps[i].op == IR_BUILTIN)
            note_input(e, &list.steps[i]);
    return e;
}

void evaluator_destroy(struct evaluator *evaluator)
{
    if (evaluator)
        free(evaluator->list.steps);
    free(evaluator);
}

uint32_t evaluator_inputs(const struct evaluator *evaluator)
{
    return evaluator->input_mask;
}

struct vec4 *evaluator_uniforms(struct evaluator *evaluator)
{
    evaluator->filled_vectors = 0;
    return evaluator->uniforms;
}

/* ---- Into rows, and out of them ---- */

static float component_of(const struct vec4 *vector, uint32_t component)
{
    float value;
    memcpy(&value, (const char *)vector + component * sizeof value, sizeof value);
    return value;
}

static void fill_constant_rows(struct evaluator *e, uint32_t vectors)
{
    for (uint32_t i = 0; i < e->list.source_free_count; i++) {
        const struct step *step = &e->list.steps[i];
        if (step->op != IR_LITERAL && step->op != IR_UNIFORM)
            continue;
        float value = step->op == IR_LITERAL
                          ? step->literal
                          : component_of(&e->uniforms[step->index], step->component);
        for (uint32_t v = 0; v < vectors; v++)
            e->rows[step->result].vectors[v] = _mm_set1_ps(value);
    }
    e->filled_vectors = vectors;
}

static void spread_to_rows(union row *rows, const uint32_t to[4], const struct vec4 *from,
                           uint32_t vectors)
{
    for (uint32_t v = 0; v < vectors; v++, from += 4) {
        __m128 x = _mm_loadu_ps(&from[0].x);
        __m128 y = _mm_loadu_ps(&from[1].x);
        __m128 z = _mm_loadu_ps(&from[2].x);
        __m128 w = _mm_loadu_ps(&from[3].x);
        _MM_TRANSPOSE4_PS(x, y, z, w);
        rows[to[0]].vectors[v] = x;
        rows[to[1]].vectors[v] = y;
        rows[to[2]].vectors[v] = z;
        rows[to[3]].vectors[v] = w;
    }
}

static void gather_from_rows(const union row *rows, const uint32_t from[4], struct vec4 *to,
                             uint32_t vectors)
{
    for (uint32_t v = 0; v < vectors; v++, to += 4) {
        __m128 a = rows[from[0]].vectors[v];
        __m128 b = rows[from[1]].vectors[v];
        __m128 c = rows[from[2]].vectors[v];
        __m128 d = rows[from[3]].vectors[v];
        _MM_TRANSPOSE4_PS(a, b, c, d);
        _mm_storeu_ps(&to[0].x, a);
        _mm_storeu_ps(&to[1].x, b);
        _mm_storeu_ps(&to[2].x, c);
        _mm_storeu_ps(&to[3].x, d);
    }
}

/* ---- Steps. A result's row may be one of the sources'. ---- */

static __m128 place_of(const struct evaluator *e, const struct step *step, __m128 index)
{
    __m128 inside = _mm_and_ps(_mm_cmpge_ps(index, _mm_setzero_ps()),
                               _mm_cmplt_ps(index, _mm_set1_ps(step->count)));
    __m128i place = _mm_add_epi32(_mm_cvttps_epi32(index), _mm_set1_epi32(step->index));
    __m128i zero_place = _mm_set1_epi32((int)e->zero_place);
    return lanes_choose(inside, _mm_castsi128_ps(place), _mm_castsi128_ps(zero_place));
}

static void read_indexed(struct evaluator *e, const struct step *step, uint32_t vectors)
{
    const int32_t *places = e->rows[step->sources[0]].places;
    for (uint32_t v = 0; v < vectors; v++, places += 4)
        e->rows[step->result].vectors[v] =
            _mm_setr_ps(component_of(&e->uniforms[places[0]], step->component),
                        component_of(&e->uniforms[places[1]], step->component),
                        component_of(&e->uniforms[places[2]], step->component),
                        component_of(&e->uniforms[places[3]], step->component));
}

static void read_texture(union row *rows, const struct step *step,
                         const struct evaluator_batch *batch, uint32_t vectors)
{
    const uint32_t *from = step->sources;
    for (uint32_t i = 0; i < 4 * vectors; i++) {
        struct vec4 at = { rows[from[0]].floats[i], rows[from[1]].floats[i],
                           rows[from[2]].floats[i], rows[from[3]].floats[i] };
        struct vec4 value = batch->read_texture(batch, step->op, step->index, at);
        rows[step->result].floats[i] = component_of(&value, step->component);
    }
}

static inline void run_step(struct evaluator *e, const struct step *step,
                            const struct evaluator_batch *batch, uint32_t vectors)
{
    __m128 *result = e->rows[step->result].vectors;
    const __m128 *x = e->rows[step->sources[0]].vectors;
    const __m128 *y = e->rows[step->sources[1]].vectors;
    const __m128 *z = e->rows[step->sources[2]].vectors;

#define STEP(op, formula)                      \
    case op:                                   \
        for (uint32_t v = 0; v < vectors; v++) \
            result[v] = (formula);             \
        break

/* The commonest steps cost less than a loop's own counting, so they do a whole row without one. */
#define QUICK_STEP(op, formula)                                                                   \
    case op:                                                                                      \
        _Pragma("GCC unroll 8") for (uint32_t v = 0; v < ROW_VECTORS; v++) result[v] = (formula); \
        break

    switch (step->op) {
        QUICK_STEP(STEP_NEGATE, -x[v]);
        QUICK_STEP(STEP_SUBTRACT, x[v] - y[v]);
        STEP(STEP_ADDRESS, place_of(e, step, x[v]));
        QUICK_STEP(IR_ADD, x[v] + y[v]);
        QUICK_STEP(IR_MUL, x[v] * y[v]);
        QUICK_STEP(IR_MAD, x[v] * y[v] + z[v]);
        STEP(IR_MIN, lanes_min(x[v], y[v]));
        STEP(IR_MAX, lanes_max(x[v], y[v]));
        STEP(IR_ABS, lanes_abs(x[v]));
        STEP(IR_FLOOR, lanes_floor(x[v]));
        STEP(IR_SATURATE, lanes_clamp(x[v], 0, 1));
        STEP(IR_RCP, lanes_rcp(x[v]));
        STEP(IR_RSQ, lanes_rsq(x[v]));
        STEP(IR_EXP2, lanes_exp2(x[v]));
        STEP(IR_LOG2, lanes_log2(x[v]));
        STEP(IR_LESS, lanes_less(x[v], y[v]));
        STEP(IR_SELECT, lanes_choose(_mm_cmpge_ps(x[v], _mm_setzero_ps()), y[v], z[v]));
    case IR_INDEXED:
        read_indexed(e, step, vectors);
        break;
    default:
        read_texture(e->rows, step, batch, vectors);
    }
#undef STEP
#undef QUICK_STEP
}

/* Not inlined, so that no arithmetic moves to where the game's SSE control word holds. */
static NOINLINE void run_batch(struct evaluator *e, struct evaluator_batch *batch, uint32_t vectors)
{
    if (e->filled_vectors < vectors)
        fill_constant_rows(e, vectors);
    for (const struct input_rows *in = e->inputs; in < e->inputs + e->input_count; in++)
        spread_to_rows(e->rows, in->rows,
                       in->builtin ? batch->builtins[in->index] : batch->inputs[in->index],
                       vectors);

    const struct step *end = e->list.steps + e->list.count;
    for (const struct step *step = e->list.steps + e->list.source_free_count; step < end; step++)
        run_step(e, step, batch, vectors);

    FOR_EACH_BIT(port, e->ports)
        gather_from_rows(e->rows, e->list.output_rows[port], batch->outputs[port], vectors);
}

void evaluator_run(struct evaluator *evaluator, struct evaluator_batch *batch, uint32_t count)
{
    assert(count <= EVALUATOR_BATCH);
    unsigned control = _mm_getcsr();
    _mm_setcsr(SSE_CONTROL);
    run_batch(evaluator, batch, divide_up(count, 4));
    _mm_setcsr(control);
}
