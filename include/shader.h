/* Direct3D 8 shader tokens and vertex declarations: parsed, validated and printed.
 *
 * Ownership: a shader is immutable, and belongs to whoever parsed it.
 * Threads:   pure functions. */
#pragma once
#include "vertex_layout.h"

enum shader_stage { SHADER_VERTEX, SHADER_PIXEL };

struct shader_error {
    bool out_of_memory;
    uint32_t token; /* position in the stream */
    char reason[160];
};

struct shader_instruction; /* translator/shader/instruction.h */

struct shader {
    enum shader_stage stage;
    uint32_t version; /* 0x0101 for 1.1 */
    uint64_t hash;    /* of the tokens */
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
