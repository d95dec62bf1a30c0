/* From a builder to a program: drops what no output needs, and packs what is left. */
#include "builder.h"

#include <stdlib.h>
#include <string.h>

enum { SLOT_WORDS = IR_SLOT_COUNT / 32 };

/* ---- Liveness ---- */

uint32_t ir_source_mask(const struct ir_instruction *instruction, uint32_t source,
                        const uint8_t texture_kinds[STAGE_COUNT])
{
    switch (instruction->op) {
    case IR_MERGE:
        return instruction->live & (source ? instruction->index : ~instruction->index);
    case IR_DOT3:
        return IR_XYZ;
    case IR_DOT4:
        return IR_XYZW;
    case IR_SUM:
        return source ? IR_XY : instruction->live;
    case IR_INDEXED:
    case IR_PALETTE:
    case IR_TEXTURE_SIZE:
        return IR_X;
    case IR_SAMPLE:
    case IR_SAMPLE_LEVEL:
    case IR_QUERY_LEVEL:
        if (source)
            return IR_X;
        return texture_kinds[instruction->index] == TEXTURE_KIND_2D ? IR_XY : IR_XYZ;
    default:
        return instruction->live;
    }
}

static uint32_t components_behind(struct ir_value value, uint32_t mask)
{
    uint32_t components = 0;
    FOR_EACH_BIT(i, mask)
        components |= 1U << ir_component(value, i);
    return components;
}

/* Notes that the components in `mask` are read. A read that takes all of them from one side of a
 * merge goes straight to that side, so most merges die. */
static void mark_read(struct ir_instruction *list, struct ir_value *value, uint32_t mask,
                      bool exact)
{
    for (;;) {
        struct ir_instruction *maker = &list[value->id];
        uint32_t components = components_behind(*value, mask);
        uint32_t from_second = components & maker->index;
        if (maker->op != IR_MERGE || (from_second && from_second != components)) {
            maker->live |= components;
            maker->exact |= exact;
            return;
        }
        *value = ir_seen_through(maker->sources[from_second != 0], *value);
    }
}

static void mark_live(struct ir_builder *b)
{
    FOR_EACH_BIT(port, b->written)
        mark_read(b->instructions, &b->outputs[port], ir_output_mask(port),
                  port == OUTPUT_POSITION);

    for (uint32_t id = b->count; id-- > 0;) {
        struct ir_instruction *in = &b->instructions[id];
        for (uint32_t i = 0; in->live && i < ir_source_count(in->op); i++)
            mark_read(b->instructions, &in->sources[i], ir_source_mask(in, i, b->texture_kinds),
                      in->exact);
    }
}

/* The live instructions, renumbered. Each one's `count` in the builder becomes its new number. */
static struct ir_code *copy_live(struct ir_builder *b)
{
    size_t live = 0;
    for (uint32_t id = 0; id < b->count; id++)
        live += b->instructions[id].live != 0;
    struct ir_code *code = calloc(1, sizeof *code + live * sizeof code->instructions[0]);
    if (!code)
        return NULL;

    for (uint32_t id = 0; id < b->count; id++) {
        struct ir_instruction in = b->instructions[id];
        if (!in.live)
            continue;
        for (uint32_t i = 0; i < ir_source_count(in.op); i++)
            in.sources[i].id = b->instructions[in.sources[i].id].count;
        b->instructions[id].count = (uint16_t)code->count;
        code->instructions[code->count++] = in;
    }
    FOR_EACH_BIT(port, b->written) {
        code->outputs[port] = b->outputs[port];
        code->outputs[port].id = b->instructions[b->outputs[port].id].count;
    }
    return code;
}

/* ---- Uniforms ---- */

static uint32_t slots_read(const struct ir_instruction *in)
{
    return in->op == IR_INDEXED ? in->count : in->op == IR_UNIFORM;
}

/* Returns the number of runs of set bits, and stores them unless `ranges` is NULL. */
static uint32_t find_ranges(const uint32_t used[SLOT_WORDS], struct uniform_range *ranges)
{
    uint32_t count = 0;
    uint32_t end = UINT32_MAX;
    for (uint32_t word = 0; word < SLOT_WORDS; word++) {
        FOR_EACH_BIT(bit, used[word]) {
            uint32_t slot = 32 * word + bit;
            count += slot != end;
            if (ranges && ranges[count - 1].count++ == 0)
                ranges[count - 1].first = (uint16_t)slot;
            end = slot + 1;
        }
    }
    return count;
}

static uint16_t place_in_block(const struct program *program, uint32_t slot)
{
    uint32_t place = 0;
    const struct uniform_range *range = program->uniform_ranges;
    for (; slot >= (uint32_t)range->first + range->count; range++)
        place += range->count;
    return (uint16_t)(place + slot - range->first);
}

static bool pack_uniforms(struct program *program)
{
    struct ir_instruction *begin = program->code->instructions;
    struct ir_instruction *end = begin + program->code->count;

    uint32_t used[SLOT_WORDS] = { 0 };
    for (const struct ir_instruction *in = begin; in < end; in++)
        for (uint32_t slot = in->index; slot < in->index + slots_read(in); slot++)
            used[slot / 32] |= 1U << slot % 32;

    program->uniform_range_count = find_ranges(used, NULL);
    program->uniform_ranges =
        calloc(program->uniform_range_count + 1, sizeof *program->uniform_ranges);
    if (!program->uniform_ranges)
        return false;
    find_ranges(used, program->uniform_ranges);
    for (uint32_t i = 0; i < program->uniform_range_count; i++)
        program->uniform_vectors += program->uniform_ranges[i].count;

    for (struct ir_instruction *in = begin; in < end; in++)
        if (slots_read(in))
            in->index = place_in_block(program, in->index);
    return program->uniform_vectors <=
           (program->stage == SHADER_VERTEX ? VERTEX_WINDOW_VECTORS : PIXEL_UNIFORM_VECTORS);
}

/* ---- The rest of the interface ---- */

static bool describe_interface(struct program *program, const struct ir_builder *b)
{
    uint32_t inputs = 0;
    for (uint32_t id = 0; id < program->code->count; id++) {
        const struct ir_instruction *in = &program->code->instructions[id];
        if (in->op == IR_INPUT)
            inputs |= 1U << in->index;
        if (in->op >= IR_SAMPLE)
            program->texture_kinds[in->index] = b->texture_kinds[in->index];
        program->reads_storage |= in->op == IR_SUM;
        program->reads_palette |= in->op == IR_PALETTE;
        program->asks_about_levels |= in->op > IR_SAMPLE;
    }
    program->outputs = b->written;
    program->writes_depth = b->written & 1U << OUTPUT_DEPTH;
    if (program->stage == SHADER_PIXEL) {
        program->varyings = inputs;
        return true;
    }

    program->varyings = b->written & ((1U << VARYING_COUNT) - 1);
    if (__builtin_popcount(inputs) > MAX_VERTEX_INPUTS)
        return false;
    FOR_EACH_BIT(vertex_register, inputs)
        program->inputs[program->input_count++] = (uint8_t)vertex_register;
    return true;
}

static struct program *make_program(struct ir_builder *b)
{
    struct program *program = calloc(1, sizeof *program);
    if (!program)
        return NULL;
    mark_live(b);
    program->stage = b->stage;
    program->code = copy_live(b);
    if (program->code && pack_uniforms(program) && describe_interface(program, b))
        return program;
    program_destroy(program);
    return NULL;
}

struct program *ir_finish(struct ir_builder *b)
{
    /* Vulkan leaves these undefined if nothing writes them. */
    enum ir_port essential = b->stage == SHADER_VERTEX ? OUTPUT_POSITION : OUTPUT_COLOR;
    if (!(b->written & 1U << essential))
        ir_output(b, essential, IR_ZERO);

    struct program *program = b->failed ? NULL : make_program(b);
    free(b->instructions);
    *b = (struct ir_builder){ .failed = true };
    return program;
}

uint32_t ir_input_location(const struct program *program, uint32_t index)
{
    if (program->stage == SHADER_PIXEL)
        return index;
    const uint8_t *found = memchr(program->inputs, (int)index, program->input_count);
    return (uint32_t)(found - program->inputs);
}

void program_destroy(struct program *program)
{
    if (!program)
        return;
    free(program->uniform_ranges);
    free(program->code);
    free(program);
}
