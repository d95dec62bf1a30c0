/* The rules of vs.1.0 and vs.1.1. Games ship shaders that read unwritten temporaries, write only a
 * part of an output, or give a scalar instruction a whole vector, so none of that is refused. */
#include "validate.h"

enum { MAX_SLOTS = 128 };

struct validator {
    struct shader_error *error;
    const struct shader_instruction *in;
    uint32_t slots;
    bool wrote_address, wrote_position;
};

#define REFUSE_INSTRUCTION(v, ...) refuse_token((v)->error, (v)->in->token, __VA_ARGS__)

static bool check_source(struct validator *v, const struct shader_source *source)
{
    if (source->file > SHADER_FILE_CONSTANT)
        return REFUSE_INSTRUCTION(v, "%s cannot be read",
                                  register_name(SHADER_VERTEX, source->file, source->index).text);
    if (source->modifier > MODIFIER_NEGATE)
        return REFUSE_INSTRUCTION(v, "a vertex shader can only negate a source");
    if (source->relative && !v->wrote_address)
        return REFUSE_INSTRUCTION(v, "a0 is used before it is written");
    return true;
}

static bool check_sources(struct validator *v)
{
    for (uint32_t i = 0; i < v->in->source_count; i++)
        if (!check_source(v, &v->in->sources[i]))
            return false;
    if (distinct_sources(v->in, SHADER_FILE_INPUT) > 1)
        return REFUSE_INSTRUCTION(v, "an instruction can read only one v register");
    if (distinct_sources(v->in, SHADER_FILE_CONSTANT) > 1)
        return REFUSE_INSTRUCTION(v, "an instruction can read only one c register");
    return true;
}

static bool check_destination(struct validator *v)
{
    const struct shader_destination *to = &v->in->destination;
    if (to->file == SHADER_FILE_INPUT || to->file == SHADER_FILE_CONSTANT)
        return REFUSE_INSTRUCTION(v, "%s cannot be written",
                                  register_name(SHADER_VERTEX, to->file, to->index).text);
    if (to->shift || to->saturate)
        return REFUSE_INSTRUCTION(v, "a vertex shader cannot scale or saturate a result");
    if (to->file == SHADER_FILE_ADDRESS && (v->in->opcode != OP_MOV || !(to->mask & WRITE_X)))
        return REFUSE_INSTRUCTION(v, "a0 is written only by a mov to a0.x");

    v->wrote_address |= to->file == SHADER_FILE_ADDRESS;
    v->wrote_position |= to->file == SHADER_FILE_RASTER_OUTPUT && to->index == RASTER_POSITION;
    return true;
}

static bool check_instruction(struct validator *v, const struct opcode *opcode)
{
    if (v->in->coissue)
        return REFUSE_INSTRUCTION(v, "a vertex shader cannot pair instructions");
    v->slots += opcode->arithmetic_slots;
    if (v->slots > MAX_SLOTS)
        return REFUSE_INSTRUCTION(v, "more than %d instruction slots", MAX_SLOTS);
    return opcode->class != CLASS_ARITHMETIC || (check_sources(v) && check_destination(v));
}

bool validate_vertex_shader(const struct shader *shader, struct shader_error *error)
{
    struct validator v = { .error = error };
    for (uint32_t i = 0; i < shader->instruction_count; i++) {
        v.in = &shader->instructions[i];
        if (!check_instruction(&v, opcode_find(shader, v.in->opcode)))
            return false;
    }
    return v.wrote_position ||
           refuse_token(error, shader->token_count - 1, "oPos is never written");
}
