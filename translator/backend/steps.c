#include "steps.h"

#include <stdlib.h>
#include <string.h>

enum {
    STEPS_PER_INSTRUCTION = 16, /* four components, each with three negated sources */
    REPEAT_WINDOW = 16,         /* far enough back to find a scalar's first component */
};

/* Until rows are assigned, a step's sources are the numbers of earlier steps. Step 0 is the
 * literal 0, and stands in for the sources that an operation does not have. */
struct compiler {
    const struct program *program;
    struct step_list *list;
    uint32_t (*components)[4]; /* of each instruction */
};

static bool has_sources(const struct step *step)
{
    return step->op > IR_BUILTIN;
}

static uint32_t add_step(struct compiler *c, struct step step)
{
    struct step_list *list = c->list;
    for (uint32_t back = 1; back <= MIN(list->count, (uint32_t)REPEAT_WINDOW); back++) {
        const struct step *known = &list->steps[list->count - back];
        if (known->op == step.op && known->component == step.component &&
            known->index == step.index && known->count == step.count &&
            memcmp(&known->literal, &step.literal, sizeof step.literal) == 0 &&
            memcmp(known->sources, step.sources, sizeof step.sources) == 0)
            return list->count - back;
    }
    list->steps[list->count] = step;
    return list->count++;
}

static uint32_t read_component(struct compiler *c, struct ir_value value, uint32_t i)
{
    uint32_t step = c->components[value.id][ir_component(value, i)];
    return value.negate ? add_step(c, (struct step){ STEP_NEGATE, .sources = { step } }) : step;
}

static uint32_t compile_dot(struct compiler *c, const struct ir_instruction *in)
{
    uint32_t sum = 0;
    for (uint32_t i = 0; i < (in->op == IR_DOT3 ? 3U : 4U); i++) {
        uint32_t x = read_component(c, in->sources[0], i);
        uint32_t y = read_component(c, in->sources[1], i);
        sum = add_step(c, (struct step){ i ? IR_MAD : IR_MUL, .sources = { x, y, sum } });
    }
    return sum;
}

static uint32_t compile_indexed(struct compiler *c, const struct ir_instruction *in, uint32_t i)
{
    struct step address = { STEP_ADDRESS, .index = in->index, .count = in->count,
                            .sources = { read_component(c, in->sources[0], 0) } };
    return add_step(c,
                    (struct step){ IR_INDEXED, (uint8_t)i, .sources = { add_step(c, address) } });
}

static uint32_t compile_texture_read(struct compiler *c, const struct ir_instruction *in,
                                     uint32_t i)
{
    struct step step = { in->op, (uint8_t)i, .index = in->index };
    FOR_EACH_BIT(axis, ir_source_mask(in, 0, c->program->texture_kinds))
        step.sources[axis] = read_component(c, in->sources[0], axis);
    if (in->op == IR_SAMPLE_LEVEL)
        step.sources[3] = read_component(c, in->sources[1], 0);
    return add_step(c, step);
}

static uint32_t compile_arithmetic(struct compiler *c, struct ir_instruction in, uint32_t i)
{
    struct step step = { .op = in.op };
    if (in.op == IR_ADD && in.sources[1].negate) {
        step.op = STEP_SUBTRACT;
        in.sources[1].negate = false;
    }
    for (uint32_t source = 0; source < ir_source_count(in.op); source++)
        step.sources[source] = read_component(c, in.sources[source], i);
    return add_step(c, step);
}

static uint32_t compile_component(struct compiler *c, const struct ir_instruction *in, uint32_t i)
{
    switch (in->op) {
    case IR_LITERAL:
        return add_step(c, (struct step){ IR_LITERAL, .literal = in->literal[i] });
    case IR_UNIFORM:
    case IR_INPUT:
    case IR_BUILTIN:
        return add_step(c, (struct step){ in->op, (uint8_t)i, .index = in->index });
    case IR_INDEXED:
        return compile_indexed(c, in, i);
    case IR_MERGE:
        return read_component(c, in->sources[in->index >> i & 1], i);
    case IR_DOT3:
    case IR_DOT4:
        return compile_dot(c, in);
    case IR_SLOPE_X:
    case IR_SLOPE_Y:
        return add_step(c, (struct step){ .op = IR_LITERAL });
    default:
        return in->op >= IR_PALETTE ? compile_texture_read(c, in, i)
                                    : compile_arithmetic(c, *in, i);
    }
}

static void compile_program(struct compiler *c, uint32_t ports)
{
    const struct ir_code *code = c->program->code;
    add_step(c, (struct step){ .op = IR_LITERAL });
    for (uint32_t id = 0; id < code->count; id++) {
        const struct ir_instruction *in = &code->instructions[id];
        bool scalar = in->op == IR_DOT3 || in->op == IR_DOT4;
        uint32_t first = (uint32_t)__builtin_ctz(in->live);
        FOR_EACH_BIT(i, in->live)
            c->components[id][i] =
                scalar && i != first ? c->components[id][first] : compile_component(c, in, i);
    }
    FOR_EACH_BIT(port, ports) {
        FOR_EACH_BIT(i, ir_output_mask(port))
            c->list->output_rows[port][i] = read_component(c, code->outputs[port], i);
    }
}

/* ---- Rows ---- */

struct rows {
    uint32_t *of_step; /* 0 until a step is known to be needed, and then its row plus 1 */
    uint32_t *vacant;
    uint32_t vacant_count, count;
};

/* Going backwards, a value takes a row at its last read and gives it up where it is made. Rows are
 * reused so that a batch stays in the first-level cache. */
static uint32_t row_of(struct rows *rows, const struct step_list *list, uint32_t step)
{
    if (!rows->of_step[step]) {
        bool reuse = rows->vacant_count && has_sources(&list->steps[step]);
        rows->of_step[step] = 1 + (reuse ? rows->vacant[--rows->vacant_count] : rows->count++);
    }
    return rows->of_step[step] - 1;
}

static void assign_rows(struct step_list *list, struct rows *rows, uint32_t ports)
{
    FOR_EACH_BIT(port, ports) {
        for (uint32_t i = 0; i < 4; i++)
            list->output_rows[port][i] = row_of(rows, list, list->output_rows[port][i]);
    }
    for (uint32_t i = list->count; i-- > 0;) {
        struct step *step = &list->steps[i];
        if (!rows->of_step[i])
            continue;
        step->result = rows->of_step[i] - 1;
        if (!has_sources(step))
            continue;
        rows->vacant[rows->vacant_count++] = step->result;
        for (uint32_t source = 0; source < ARRAY_SIZE(step->sources); source++)
            step->sources[source] = row_of(rows, list, step->sources[source]);
    }
    list->row_count = rows->count;
}

/* Replaces the steps with those that have rows, the ones without sources first. */
static bool keep_needed(struct step_list *list, const struct rows *rows)
{
    struct step *kept = malloc((list->count + 1) * sizeof *kept);
    if (!kept)
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < list->count; i++)
        if (rows->of_step[i] && !has_sources(&list->steps[i]))
            kept[count++] = list->steps[i];
    list->source_free_count = count;
    for (uint32_t i = 0; i < list->count; i++)
        if (rows->of_step[i] && has_sources(&list->steps[i]))
            kept[count++] = list->steps[i];
    list->steps = kept;
    list->count = count;
    return true;
}

bool steps_compile(const struct program *program, uint32_t ports, struct step_list *list)
{
    size_t most = 1 + (size_t)program->code->count * STEPS_PER_INSTRUCTION + 4 * OUTPUT_COUNT;
    struct step *all = malloc(most * sizeof *all);
    uint32_t(*components)[4] = calloc(program->code->count, sizeof *components);
    uint32_t *row_books = calloc(2 * most, sizeof *row_books);

    bool compiled = all && components && row_books;
    if (compiled) {
        *list = (struct step_list){ .steps = all };
        compile_program(&(struct compiler){ program, list, components }, ports);
        struct rows rows = { .of_step = row_books, .vacant = row_books + most };
        assign_rows(list, &rows, ports);
        compiled = keep_needed(list, &rows);
    }
    free(all);
    free(components);
    free(row_books);
    return compiled;
}
