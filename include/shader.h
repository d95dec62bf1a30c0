/* Direct3D 8 shader tokens and vertex declarations: parsed, validated and printed.
 *
 * Ownership: a shader is immutable, and belongs to whoever parsed it.
 * Threads:   pure functions. */
#pragma once
#include "vertex_layout.h"

enum {
    SHADER_MAX_TOKENS = 1 << 18,   /* comments included */
    SHADER_MAX_INSTRUCTIONS = 512, /* those that take no slot included */
    DECLARATION_MAX_TOKENS = 4096,
    DECLARATION_MAX_CONSTANTS = 127 + 15, /* the highest first register, and the longest run */
};

enum shader_stage { SHADER_VERTEX, SHADER_PIXEL };

struct shader_error {
    bool out_of_memory;
    uint32_t token; /* position in the stream */
    char reason[160];
};

struct shader_instruction; /* translator/shader/instruction.h */

struct shader {
    enum shader_stage stage;
    uint32_t version;        /* 0x0101 for 1.1 */
    uint64_t hash;           /* of the tokens */
    uint32_t inputs;         /* bit N: it reads vN */
    uint32_t constant_count; /* one more than the highest c register that it names */
    bool indexes_constants;  /* with a0 */
    bool writes_point_size, writes_depth;
    uint32_t token_count;
    uint32_t instruction_count;
    uint32_t *tokens; /* as given, the end token included */
    struct shader_instruction *instructions;
};

/* Reads no further than the end token or `limit` tokens. NULL, with `error` filled, on refusal. */
struct shader *shader_parse(enum shader_stage stage, const uint32_t *tokens, size_t limit,
                            struct shader_error *error);
/* Accepts NULL. */
void shader_destroy(struct shader *shader);
/* Assembly text, for the caller to free. NULL when memory runs out. */
char *shader_disassemble(const struct shader *shader);

struct declared_constant {
    uint32_t index;
    struct vec4 value;
};

struct vertex_declaration {
    struct vertex_layout layout;
    struct generated_registers generated;
    uint32_t token_count; /* the end token included */
    uint32_t constant_count;
    struct declared_constant constants[DECLARATION_MAX_CONSTANTS]; /* no register twice */
};

/* Reads no further than the end token or `limit` tokens. False, with `error` filled, on refusal. */
bool declaration_parse(const uint32_t *tokens, size_t limit, struct vertex_declaration *out,
                       struct shader_error *error);
/* Whether it gives a vertex function all that it reads; NULL stands for the fixed function. */
bool declaration_feeds(const struct vertex_declaration *declaration, const struct shader *function,
                       struct shader_error *error);
