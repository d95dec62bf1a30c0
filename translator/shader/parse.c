/* From tokens to instructions. */
#include "hash_table.h"
#include "validate.h"

#define PARAMETER_BIT 0x80000000U

enum {
    VERTEX_VERSION_MARK = 0xFFFE,
    PIXEL_VERSION_MARK = 0xFFFF,
    END_TOKEN = 0xFFFF,
    OP_COMMENT = 0xFFFE,
    OP_DCL = 31, /* from Direct3D 9's assembler; the declaration says the same */
    DCL_PARAMETERS = 2,
    COISSUE_BIT = 1 << 30,
    RELATIVE_BIT = 1 << 13,
    SATURATE_BIT = 1 << 20,
};

struct parser {
    struct token_reader reader;
    struct shader *shader;
};

/* Refuses the token that was read last. */
#define REFUSE_TOKEN(p, ...) refuse_token((p)->reader.error, (p)->reader.position - 1, __VA_ARGS__)

static uint32_t file_size(const struct shader *shader, uint32_t file)
{
    static const uint16_t vertex[SHADER_FILE_COUNT] = {
        VS_TEMPORARY_COUNT,  VS_INPUT_COUNT,     VS_CONSTANT_COUNT,   1,
        RASTER_OUTPUT_COUNT, SHADER_COLOR_COUNT, VS_COORDINATE_COUNT,
    };
    static const uint16_t pixel[SHADER_FILE_COUNT] = { 2, SHADER_COLOR_COUNT, PS_CONSTANT_COUNT,
                                                       4 };
    static const uint16_t pixel_1_4[SHADER_FILE_COUNT] = { PS_TEMPORARY_COUNT, SHADER_COLOR_COUNT,
                                                           PS_CONSTANT_COUNT, PS_TEXTURE_COUNT };

    uint32_t version = shader_version_bit(shader);
    if (file >= SHADER_FILE_COUNT || (file == SHADER_FILE_ADDRESS && version == VS_1_0))
        return 0;
    return (version & VS_ANY ? vertex : version == PS_1_4 ? pixel_1_4 : pixel)[file];
}

static int sign_extend(uint32_t value, uint32_t bits)
{
    uint32_t sign = 1U << (bits - 1);
    return (int)(value ^ sign) - (int)sign;
}

/* Checks that `count` registers exist from `first` on, and notes their use. */
static bool use_registers(struct parser *p, uint32_t file, uint32_t first, uint32_t count)
{
    struct shader *shader = p->shader;
    uint32_t end = first + count;
    if (end > file_size(shader, file))
        return REFUSE_TOKEN(p, "this version has no register %s",
                            register_name(shader->stage, file, (int)end - 1).text);
    if (file == SHADER_FILE_INPUT)
        shader->inputs |= (1U << end) - (1U << first);
    if (file == SHADER_FILE_CONSTANT)
        shader->constant_count = MAX(shader->constant_count, end);
    return true;
}

static bool take_parameter(struct parser *p, uint32_t *token)
{
    return reader_take(&p->reader, token, 1) &&
           (*token & PARAMETER_BIT || REFUSE_TOKEN(p, "%#x is no operand", *token));
}

static bool parse_destination(struct parser *p, struct shader_destination *out)
{
    uint32_t token;
    if (!take_parameter(p, &token))
        return false;
    *out = (struct shader_destination){
        .file = token_field(token, 30, 28),
        .mask = token_field(token, 19, 16),
        .shift = sign_extend(token_field(token, 27, 24), 4),
        .saturate = token & SATURATE_BIT,
        .index = token_field(token, 12, 0),
    };
    if (!out->mask)
        return REFUSE_TOKEN(p, "the write mask is empty");
    if (token & RELATIVE_BIT)
        return REFUSE_TOKEN(p, "a destination cannot be relative to a0");
    if (out->file == SHADER_FILE_RASTER_OUTPUT && out->index == RASTER_POINT_SIZE)
        p->shader->writes_point_size = true;
    return use_registers(p, out->file, out->index, 1);
}

static bool parse_source(struct parser *p, uint32_t rows, struct shader_source *out)
{
    uint32_t token;
    if (!take_parameter(p, &token))
        return false;
    *out = (struct shader_source){
        .file = token_field(token, 30, 28),
        .swizzle = token_field(token, 23, 16),
        .modifier = token_field(token, 27, 24),
        .relative = token & RELATIVE_BIT,
        .index = token_field(token, 12, 0),
    };
    if (out->modifier >= MODIFIER_COUNT)
        return REFUSE_TOKEN(p, "there is no source modifier %u", out->modifier);
    if (!out->relative)
        return use_registers(p, out->file, out->index, rows);

    if (out->file != SHADER_FILE_CONSTANT || shader_version_bit(p->shader) != VS_1_1)
        return REFUSE_TOKEN(p, "only the constants of vs.1.1 can be relative to a0");
    p->shader->indexes_constants = true;
    /* The SDKs disagree on the field's width. A negative offset reads alike in its narrowest. */
    out->index = sign_extend(token_field(token, 10, 0), 11);
    return abs(out->index) < VS_CONSTANT_COUNT ||
           REFUSE_TOKEN(p, "an offset of %d from a0 is too far", out->index);
}

static bool parse_operands(struct parser *p, const struct opcode *opcode,
                           struct shader_instruction *in)
{
    if (opcode->class == CLASS_MARKER)
        return true;
    if (!parse_destination(p, &in->destination))
        return false;
    if (opcode->class == CLASS_DEFINITION) {
        if (in->destination.file != SHADER_FILE_CONSTANT)
            return REFUSE_TOKEN(p, "def takes a constant register");
        return reader_take(&p->reader, &in->value, 4);
    }

    uint32_t matrix_rows = shader_matrix_shape(in->opcode).rows;
    for (uint32_t i = 0; i < in->source_count; i++)
        if (!parse_source(p, i == 1 && matrix_rows ? matrix_rows : 1, &in->sources[i]))
            return false;
    return true;
}

static bool parse_instruction(struct parser *p, uint32_t token)
{
    struct shader *shader = p->shader;
    uint32_t number = token_field(token, 15, 0);
    if (token & PARAMETER_BIT)
        return REFUSE_TOKEN(p, "%#x is no instruction", token);
    if (number == OP_COMMENT)
        return reader_take(&p->reader, NULL, token_field(token, 30, 16));
    if (number == OP_DCL && shader->stage == SHADER_VERTEX)
        return reader_take(&p->reader, NULL, DCL_PARAMETERS);

    const struct opcode *opcode = opcode_find(shader, number);
    if (!opcode)
        return REFUSE_TOKEN(p, "this version has no opcode %u", number);
    if (shader->instruction_count == SHADER_MAX_INSTRUCTIONS)
        return REFUSE_TOKEN(p, "more than %d instructions", SHADER_MAX_INSTRUCTIONS);

    struct shader_instruction *in = &shader->instructions[shader->instruction_count++];
    *in = (struct shader_instruction){
        .opcode = number,
        .coissue = token & COISSUE_BIT,
        .source_count = opcode->source_count,
        .token = p->reader.position - 1,
    };
    shader->writes_depth |= number == OP_TEXDEPTH || number == OP_TEXM3X2DEPTH;
    return parse_operands(p, opcode, in);
}

static bool parse_version(struct parser *p)
{
    bool vertex = p->shader->stage == SHADER_VERTEX;
    uint32_t token;
    if (!reader_take(&p->reader, &token, 1))
        return false;
    if (token_field(token, 31, 16) != (vertex ? VERTEX_VERSION_MARK : PIXEL_VERSION_MARK))
        return REFUSE_TOKEN(p, "%#x does not start a %s shader", token,
                            vertex ? "vertex" : "pixel");
    p->shader->version = token_field(token, 15, 0);
    return shader_version_bit(p->shader) ||
           REFUSE_TOKEN(p, "Direct3D 8 has no version %u.%u", token_field(token, 15, 8),
                        token_field(token, 7, 0));
}

static bool parse_tokens(struct parser *p)
{
    if (!parse_version(p))
        return false;
    for (uint32_t token; reader_take(&p->reader, &token, 1);) {
        if (token == END_TOKEN) {
            p->shader->token_count = p->reader.position;
            return true;
        }
        if (!parse_instruction(p, token))
            return false;
    }
    return false;
}

/* One allocation holds the shader, its instructions and its tokens. */
static struct shader *keep(const struct shader *draft, const void *tokens)
{
    size_t instructions_size = draft->instruction_count * sizeof *draft->instructions;
    size_t tokens_size = draft->token_count * sizeof *draft->tokens;
    struct shader *shader = malloc(sizeof *shader + instructions_size + tokens_size);
    if (!shader)
        return NULL;
    *shader = *draft;
    shader->instructions = memcpy(shader + 1, draft->instructions, instructions_size);
    shader->tokens = memcpy(shader->instructions + shader->instruction_count, tokens, tokens_size);
    shader->hash = MAX(hash_bytes(shader->tokens, tokens_size), 1); /* keys read 0 as no shader */
    return shader;
}

struct shader *shader_parse(enum shader_stage stage, const uint32_t *tokens, size_t limit,
                            struct shader_error *error)
{
    struct shader_instruction instructions[SHADER_MAX_INSTRUCTIONS];
    struct shader draft = { .stage = stage, .instructions = instructions };
    struct parser p = { reader_start(tokens, limit, SHADER_MAX_TOKENS, error), &draft };
    if (!parse_tokens(&p) ||
        !(stage == SHADER_VERTEX ? validate_vertex_shader : validate_pixel_shader)(&draft, error))
        return NULL;

    struct shader *shader = keep(&draft, tokens);
    if (!shader) {
        error->out_of_memory = true;
        refuse_token(error, 0, "out of memory");
    }
    return shader;
}

void shader_destroy(struct shader *shader)
{
    free(shader);
}
