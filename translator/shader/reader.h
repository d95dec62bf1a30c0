/* Bounded reading of tokens from a game's memory, and the report of what is wrong with them. */
#pragma once
#include "log.h"
#include "shader.h"

struct token_reader {
    const void *tokens; /* need not be aligned */
    uint32_t position, limit;
    struct shader_error *error;
};

/* Reads at most `available` tokens, and at most `most`. */
struct token_reader reader_start(const void *tokens, size_t available, uint32_t most,
                                 struct shader_error *error);
/* Copies the next `count` tokens, or skips them if `out` is NULL. Refuses to pass the limit. */
bool reader_take(struct token_reader *reader, void *out, uint32_t count);

/* Fills `error`, and returns false. */
LOG_FORMAT(3)
bool refuse_token(struct shader_error *error, uint32_t token, const char *format, ...);

/* Bits `high` down to `low`. */
static inline uint32_t token_field(uint32_t token, uint32_t high, uint32_t low)
{
    return token >> low & ((2U << (high - low)) - 1);
}
