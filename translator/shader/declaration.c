/* Vertex declarations: the tokens that the D3DVSD_* macros make. */
#include "reader.h"

#include <string.h>

#define DECLARATION_END 0xFFFFFFFFU

enum token_type {
    TOKEN_NOP,
    TOKEN_STREAM,
    TOKEN_DATA,
    TOKEN_TESSELLATOR,
    TOKEN_CONSTANTS,
    TOKEN_EXTENSION,
};

/* Turns a stream token into the tessellator's stream, data into a skip, and a generated normal into
 * generated coordinates. */
enum { TOKEN_VARIANT = 1 << 28 };
enum { NO_STREAM = STREAM_COUNT };

struct parser {
    struct token_reader reader;
    struct vertex_declaration *out;
    uint32_t token, position; /* the one being parsed */
    uint32_t stream, offset;
};

#define REFUSE_TOKEN(p, ...) refuse_token((p)->reader.error, (p)->position, __VA_ARGS__)

static bool parse_register(struct parser *p, uint32_t *index)
{
    *index = token_field(p->token, 4, 0);
    return *index < VERTEX_REGISTER_COUNT || REFUSE_TOKEN(p, "there is no register v%u", *index);
}

static bool parse_data(struct parser *p)
{
    if (p->stream == NO_STREAM)
        return REFUSE_TOKEN(p, "data comes before any stream is chosen");

    uint32_t type = token_field(p->token, 19, 16), index;
    if (p->token & TOKEN_VARIANT)
        p->offset += type * sizeof(uint32_t); /* a skip keeps its length there */
    else if (type >= VERTEX_TYPE_COUNT)
        return REFUSE_TOKEN(p, "there is no data type %u", type);
    else if (parse_register(p, &index))
        p->offset = vertex_layout_place(&p->out->layout, index, p->stream, type, p->offset);
    else
        return false;
    return p->offset <= MAX_VERTEX_SIZE ||
           REFUSE_TOKEN(p, "a vertex of stream %u is over %d bytes", p->stream, MAX_VERTEX_SIZE);
}

static bool parse_tessellator(struct parser *p)
{
    struct generated_registers *generated = &p->out->generated;
    uint32_t index;
    if (!parse_register(p, &index))
        return false;
    if ((generated->normals | generated->coordinates) >> index & 1)
        return REFUSE_TOKEN(p, "v%u is generated twice", index);

    if (p->token & TOKEN_VARIANT) {
        generated->coordinates |= 1U << index;
    } else {
        generated->normals |= 1U << index;
        generated->normal_source[index] = token_field(p->token, 23, 20);
    }
    return true;
}

static struct vec4 *declare_constant(struct vertex_declaration *declaration, uint32_t index)
{
    uint32_t i = 0;
    while (i < declaration->constant_count && declaration->constants[i].index != index)
        i++;
    declaration->constant_count = MAX(declaration->constant_count, i + 1);
    declaration->constants[i].index = index;
    return &declaration->constants[i].value;
}

static bool parse_constants(struct parser *p)
{
    uint32_t first = token_field(p->token, 6, 0), count = token_field(p->token, 28, 25);
    for (uint32_t i = 0; i < count; i++)
        if (!reader_take(&p->reader, declare_constant(p->out, first + i), 4))
            return false;
    return true;
}

static bool parse_token(struct parser *p)
{
    switch (token_field(p->token, 31, 29)) {
    case TOKEN_NOP:
        return true;
    case TOKEN_STREAM:
        p->stream = p->token & TOKEN_VARIANT ? NO_STREAM : token_field(p->token, 3, 0);
        p->offset = 0;
        return true;
    case TOKEN_DATA:
        return parse_data(p);
    case TOKEN_TESSELLATOR:
        return parse_tessellator(p);
    case TOKEN_CONSTANTS:
        return parse_constants(p);
    case TOKEN_EXTENSION:
        return reader_take(&p->reader, NULL, token_field(p->token, 28, 24));
    default:
        return REFUSE_TOKEN(p, "%#x is no declaration token", p->token);
    }
}

/* A register that is declared again moves, and may leave its first stream with nothing. */
static void recount_streams(struct vertex_layout *layout)
{
    layout->streams = 0;
    FOR_EACH_BIT(index, layout->registers)
        layout->streams |= 1U << layout->elements[index].stream;
}

bool declaration_parse(const uint32_t *tokens, size_t limit, struct vertex_declaration *out,
                       struct shader_error *error)
{
    memset(out, 0, offsetof(struct vertex_declaration, constants));
    struct parser p = {
        .reader = reader_start(tokens, limit, DECLARATION_MAX_TOKENS, error),
        .out = out,
        .stream = NO_STREAM,
    };
    for (;;) {
        p.position = p.reader.position;
        if (!reader_take(&p.reader, &p.token, 1))
            return false;
        if (p.token == DECLARATION_END)
            break;
        if (!parse_token(&p))
            return false;
    }
    recount_streams(&out->layout);
    out->token_count = p.reader.position;
    return true;
}

bool declaration_feeds(const struct vertex_declaration *declaration, const struct shader *function,
                       struct shader_error *error)
{
    const struct vertex_layout *layout = &declaration->layout;
    const struct generated_registers *generated = &declaration->generated;
    uint32_t end = declaration->token_count - 1;
    *error = (struct shader_error){ 0 };

    if (function) {
        uint32_t missing =
            function->inputs & ~(layout->registers | generated->normals | generated->coordinates);
        return !missing || refuse_token(error, end, "v%d is missing, which the function reads",
                                        __builtin_ctz(missing));
    }
    FOR_EACH_BIT(index, layout->registers & (1U << REGISTER_NORMAL | 1U << REGISTER_NORMAL2))
        if (layout->elements[index].type != VERTEX_FLOAT3)
            return refuse_token(error, end, "the fixed function needs a FLOAT3 normal in v%u",
                                index);
    return true;
}
