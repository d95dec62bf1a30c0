/* Several finished programs as one, which computes all of them and selects its results. */
#include "builder.h"
#include "uniforms.h"

#include <stdlib.h>
#include <string.h>

/* In instructions, over the cheapest part. No part may bring a read of memory of its own. */
enum { MOST_EXTRA_COST = 8, READING_COST = MOST_EXTRA_COST + 1 };

static uint32_t instruction_cost(const struct ir_instruction *in)
{
    if (in->op == IR_INDEXED || in->op >= IR_PALETTE)
        return READING_COST;
    return in->op > IR_MERGE;
}

static uint32_t program_cost(const struct program *program)
{
    uint32_t cost = 0;
    for (uint32_t id = 0; id < program->code->count; id++)
        cost += instruction_cost(&program->code->instructions[id]);
    return cost;
}

/* Whether one pipeline could serve both. Varyings may differ: an unread one does no harm. */
static bool share_interface(const struct program *a, const struct program *b)
{
    return !a->reads_storage && !b->reads_storage &&
           a->outputs >> VARYING_COUNT == b->outputs >> VARYING_COUNT &&
           a->centroid_varyings == b->centroid_varyings && a->input_count == b->input_count &&
           bytes_equal(a->inputs, b->inputs, sizeof a->inputs) &&
           bytes_equal(a->texture_kinds, b->texture_kinds, sizeof a->texture_kinds);
}

static uint16_t slot_at(const struct program *program, uint32_t place)
{
    const struct uniform_range *range = program->uniform_ranges;
    for (; place >= range->count; range++)
        place -= range->count;
    return (uint16_t)(range->first + place);
}

static struct ir_value renumbered(struct ir_value value, const uint16_t *ids)
{
    value.id = ids[value.id];
    return value;
}

/* As it was before ir_finish. `ids` holds the builder's number for each earlier instruction. */
static struct ir_instruction unfinished(const struct program *program, uint32_t id,
                                        const uint16_t *ids)
{
    struct ir_instruction in = program->code->instructions[id];
    in.live = 0;
    in.exact = false;
    if (in.op == IR_UNIFORM || in.op == IR_INDEXED)
        in.index = slot_at(program, in.index);
    for (uint32_t i = 0; i < ir_source_count(in.op); i++)
        in.sources[i] = renumbered(in.sources[i], ids);
    return in;
}

static bool are_equal(const struct ir_instruction *a, const struct ir_instruction *b)
{
    size_t size =
        a->op == IR_LITERAL ? sizeof a->literal : ir_source_count(a->op) * sizeof a->sources[0];
    return a->op == b->op && a->index == b->index && a->count == b->count &&
           memcmp(a->literal, b->literal, size) == 0;
}

struct joining {
    struct ir_builder b;
    uint32_t cost, most_cost;
    uint32_t shared, last_find; /* how many instructions the earlier parts have, and one of them */
};

static void charge(struct joining *j, uint32_t cost)
{
    j->cost += cost;
    j->b.failed |= j->cost > j->most_cost;
}

/* Parts that are alike have their instructions in one order, so the search goes on from the last
 * find. */
static uint16_t find_or_append(struct joining *j, struct ir_instruction in)
{
    for (uint32_t step = 1; step <= j->shared; step++) {
        uint32_t id = (j->last_find + step) % j->shared;
        if (are_equal(&j->b.instructions[id], &in))
            return (uint16_t)(j->last_find = id);
    }
    charge(j, instruction_cost(&in));
    return ir_append(&j->b, in).id;
}

static void add_output(struct joining *j, enum ir_port port, struct ir_value value, uint32_t part)
{
    struct ir_builder *b = &j->b;
    if (b->written >> port & 1 && !bytes_equal(&value, &b->outputs[port], sizeof value)) {
        charge(j, 1);
        struct ir_value chosen = ir_splat(ir_uniform(b, UNIFORM_CHOICE), part - 1);
        value = ir_select(b, chosen, value, b->outputs[port]);
    }
    b->outputs[port] = value;
    b->written |= 1U << port;
}

static void add_part(struct joining *j, const struct program *program, uint32_t part)
{
    uint16_t *ids = calloc(program->code->count, sizeof *ids);
    j->b.failed |= !ids;
    if (!ids)
        return;
    j->shared = j->b.count;
    for (uint32_t id = 0; id < program->code->count && !j->b.failed; id++)
        ids[id] = find_or_append(j, unfinished(program, id, ids));
    FOR_EACH_BIT(port, program->outputs)
        add_output(j, port, renumbered(program->code->outputs[port], ids), part);
    free(ids);
}

struct program *programs_join(const struct program *const *parts, uint32_t count)
{
    assert(count <= MAX_JOINED);
    struct joining j = { .most_cost = UINT32_MAX };
    ir_begin(&j.b, parts[0]->stage);
    memcpy(j.b.texture_kinds, parts[0]->texture_kinds, sizeof j.b.texture_kinds);
    for (uint32_t i = 0; i < count; i++) {
        j.most_cost = MIN(j.most_cost, program_cost(parts[i]) + MOST_EXTRA_COST);
        j.b.failed |= !share_interface(parts[0], parts[i]);
    }
    for (uint32_t i = 0; i < count && !j.b.failed; i++)
        add_part(&j, parts[i], i);

    struct program *joint = ir_finish(&j.b);
    if (joint)
        joint->centroid_varyings = parts[0]->centroid_varyings;
    return joint;
}

/* Each part but the first has a component, which selects it over all those before. */
struct vec4 joint_choice(uint32_t part)
{
    return (struct vec4){ part == 1 ? 1 : -1, part == 2 ? 1 : -1, part == 3 ? 1 : -1,
                          part == 4 ? 1 : -1 };
}
