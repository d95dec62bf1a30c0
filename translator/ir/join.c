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

/* Looks for it among the first `shared` instructions. Parts that are alike have theirs in one
 * order, so the search begins behind the last find. */
static uint16_t find_or_append(struct ir_builder *b, struct ir_instruction in, uint32_t shared,
                               uint32_t *last_find)
{
    for (uint32_t step = 1; step <= shared; step++) {
        uint32_t id = (*last_find + step) % shared;
        if (are_equal(&b->instructions[id], &in))
            return (uint16_t)(*last_find = id);
    }
    return ir_append(b, in).id;
}

static void add_part(struct ir_builder *b, const struct program *part, uint32_t number)
{
    uint16_t *ids = calloc(part->code->count, sizeof *ids);
    b->failed |= !ids;
    if (!ids)
        return;
    uint32_t shared = b->count, last_find = 0;
    for (uint32_t id = 0; id < part->code->count; id++)
        ids[id] = find_or_append(b, unfinished(part, id, ids), shared, &last_find);

    FOR_EACH_BIT(port, part->outputs) {
        struct ir_value value = renumbered(part->code->outputs[port], ids);
        if (b->written >> port & 1 && !bytes_equal(&value, &b->outputs[port], sizeof value))
            value = ir_select(b, ir_splat(ir_uniform(b, UNIFORM_CHOICE), number - 1), value,
                              b->outputs[port]);
        b->outputs[port] = value;
    }
    b->written |= part->outputs;
    free(ids);
}

struct program *programs_join(const struct program *const *parts, uint32_t count)
{
    assert(count <= MAX_JOINED);
    struct ir_builder b;
    ir_begin(&b, parts[0]->stage);
    memcpy(b.texture_kinds, parts[0]->texture_kinds, sizeof b.texture_kinds);
    uint32_t least = UINT32_MAX, most = 0;
    for (uint32_t i = 0; i < count; i++) {
        least = MIN(least, program_cost(parts[i]));
        most = MAX(most, program_cost(parts[i]));
        b.failed |= !share_interface(parts[0], parts[i]) || most > least + MOST_EXTRA_COST;
    }
    for (uint32_t i = 0; i < count && !b.failed; i++)
        add_part(&b, parts[i], i);

    struct program *joint = ir_finish(&b);
    if (joint && program_cost(joint) <= least + MOST_EXTRA_COST) {
        joint->centroid_varyings = parts[0]->centroid_varyings;
        return joint;
    }
    program_destroy(joint);
    return NULL;
}

struct vec4 joint_choice(uint32_t part)
{
    return (struct vec4){ part == 1 ? 1 : -1, part == 2 ? 1 : -1, part == 3 ? 1 : -1,
                          part == 4 ? 1 : -1 };
}
