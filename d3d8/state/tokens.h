/* Token streams on their way in from the game, and back out. They come with no length, so they are
 * read only as far as the memory behind them can be. */
#pragma once
#include "config/options.h"
#include "shader.h"

#include <d3d8.h>

struct shader *tokens_parse_function(enum shader_stage stage, const DWORD *tokens,
                                     struct shader_error *error);
bool tokens_parse_declaration(const DWORD *tokens, struct vertex_declaration *out,
                              struct shader_error *error);

/* Parses a function for a device, dumps it if the options say so, and logs a refusal. */
HRESULT tokens_load_function(const struct options *options, enum shader_stage stage,
                             const DWORD *tokens, struct shader **out);
/* What the Get...Function and Get...Declaration methods do. `size` is in bytes. */
HRESULT tokens_copy_out(const uint32_t *tokens, uint32_t count, void *out, DWORD *size);
