/* No tokens upset the shader parser, and what it accepts becomes valid SPIR-V. */
#include "fuzz.h"
#include "shader/opcodes.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_TOKENS = 1024, LONGEST_INSTRUCTION = 6 };

struct tokens {
    uint32_t data[MAX_TOKENS];
    size_t count;
};

/* One byte gives a plain operand in a likely file. Its top bit asks for two more, which are free to
 * fill every field. */
static uint32_t take_operand(struct input *input, uint32_t plain_selector)
{
    uint32_t byte = take_byte(input);
    uint32_t token = 0x80000000 | (byte >> 4 & 7) << 28 | (byte & 0xF);
    if (!(byte & 0x80))
        return token | plain_selector << 16;
    uint32_t selector = take_byte(input), more = take_byte(input);
    return token | selector << 16 | (more & 0xF) << 24 | (more >> 4 & 1) << 13 | (more >> 5) << 5;
}

/* Raw bytes are seldom a valid shader. This reading gets the syntax right, so that the rules and
 * the lowering are what is explored. */
static void take_well_formed(struct input *input, const struct shader *version, struct tokens *out)
{
    while (input->next < input->end && out->count + LONGEST_INSTRUCTION < MAX_TOKENS) {
        uint32_t byte = take_byte(input);
        uint32_t number = (byte & 0x7F) == 0x7F ? OP_PHASE : byte & 0x7F;
        const struct opcode *opcode = opcode_find(version, number);
        if (!opcode)
            continue;
        out->data[out->count++] = number | (byte >> 7) << 30;
        if (opcode->class != CLASS_MARKER)
            out->data[out->count++] = take_operand(input, WRITE_ALL);
        for (uint32_t i = 0; i < opcode->source_count; i++)
            out->data[out->count++] = take_operand(input, SHADER_SWIZZLE_IDENTITY);
        for (uint32_t i = 0; opcode->class == CLASS_DEFINITION && i < 4; i++)
            out->data[out->count++] = (uint32_t)take_byte(input) * 0x01800001;
    }
    out->data[out->count++] = 0xFFFF;
}

static void check_accepted(const struct shader *shader, struct shading_key key, uint8_t choices)
{
    char *text = shader_disassemble(shader);
    PROMISE(text && text[strlen(text) - 1] == '\n');
    free(text);

    const struct shader *shaders[2] = { NULL, NULL };
    shaders[shader->stage] = shader;
    key.vertex.inputs[REGISTER_POSITION] = INPUT_FLOAT;
    if (shader->stage == SHADER_VERTEX) {
        key.vertex.shader_hash = shader->hash;
        key.vertex.indexed_steps = shader->indexes_constants ? 1 + choices % 8 : 0;
        FOR_EACH_BIT(index, shader->inputs)
            key.vertex.inputs[index] = (choices + index) % (INPUT_SHORT4 + 1);
    } else {
        key.pixel.shader_hash = shader->hash;
        key.pixel.stage_count = 0;
    }
    promise_valid_spirv(&key, shaders);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint32_t versions[] = { 0xFFFE0100, 0xFFFE0101, 0xFFFF0100, 0xFFFF0101,
                                         0xFFFF0102, 0xFFFF0103, 0xFFFF0104 };
    struct input input = { data, data + size };
    uint8_t form = take_byte(&input), choices = take_byte(&input);
    struct shading_key key = busy_key(&input);
    uint32_t version = versions[form % ARRAY_SIZE(versions)];
    enum shader_stage stage = version >> 16 & 1 ? SHADER_PIXEL : SHADER_VERTEX;

    struct shader_error error;
    struct shader *shader;
    if (form & 0x80) {
        shader =
            shader_parse(stage, (const void *)input.next, (input.end - input.next) / 4, &error);
    } else {
        struct tokens tokens = { { version }, 1 };
        take_well_formed(&input, &(struct shader){ stage, .version = version & 0xFFFF }, &tokens);
        shader = shader_parse(stage, tokens.data, tokens.count, &error);
    }

    if (shader)
        check_accepted(shader, key, choices);
    else
        PROMISE(error.reason[0]);
    shader_destroy(shader);
    return 0;
}
