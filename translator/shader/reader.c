#include "reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct token_reader reader_start(const void *tokens, size_t available, uint32_t most,
                                 struct shader_error *error)
{
    *error = (struct shader_error){ 0 };
    return (struct token_reader){ tokens, 0, tokens ? (uint32_t)MIN(available, most) : 0, error };
}

bool reader_take(struct token_reader *reader, void *out, uint32_t count)
{
    if (count > reader->limit - reader->position)
        return refuse_token(reader->error, reader->position, "no end token within %u tokens",
                            reader->limit);
    if (out)
        memcpy(out, (const char *)reader->tokens + reader->position * sizeof(uint32_t),
               count * sizeof(uint32_t));
    reader->position += count;
    return true;
}

bool refuse_token(struct shader_error *error, uint32_t token, const char *format, ...)
{
    error->token = token;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->reason, sizeof error->reason, format, arguments);
    va_end(arguments);
    return false;
}
