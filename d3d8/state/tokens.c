#include "tokens.h"

#include "config/paths.h"
#include "log.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static bool is_readable(const MEMORY_BASIC_INFORMATION *region)
{
    return region->State == MEM_COMMIT && !(region->Protect & (PAGE_NOACCESS | PAGE_GUARD));
}

/* At least `most`, unless unreadable memory comes sooner. */
static size_t readable_tokens(const DWORD *tokens, size_t most)
{
    uintptr_t start = (uintptr_t)tokens, end = start;
    MEMORY_BASIC_INFORMATION region;
    /* Asking is a system call, and many a declaration lies on the caller's stack. */
    uintptr_t stack_base = (uintptr_t)((const NT_TIB *)NtCurrentTeb())->StackBase;
    if (start > (uintptr_t)&region && start < stack_base)
        return (stack_base - start) / sizeof *tokens;
    while (end - start < most * sizeof *tokens &&
           VirtualQuery((const void *)end, &region, sizeof region) && is_readable(&region))
        end = (uintptr_t)region.BaseAddress + region.RegionSize;
    return (end - start) / sizeof *tokens;
}

struct shader *tokens_parse_function(enum shader_stage stage, const DWORD *tokens,
                                     struct shader_error *error)
{
    return shader_parse(stage, (const uint32_t *)tokens, readable_tokens(tokens, SHADER_MAX_TOKENS),
                        error);
}

bool tokens_parse_declaration(const DWORD *tokens, struct vertex_declaration *out,
                              struct shader_error *error)
{
    return declaration_parse((const uint32_t *)tokens,
                             readable_tokens(tokens, DECLARATION_MAX_TOKENS), out, error);
}

static void dump_disassembly(const struct shader *shader)
{
    char name[32];
    snprintf(name, sizeof name, "%s-%016" PRIx64 ".txt",
             shader->stage == SHADER_VERTEX ? "vs" : "ps", shader->hash);
    char *text = shader_disassemble(shader);
    if (text)
        dump_write(name, text, strlen(text));
    free(text);
}

HRESULT tokens_load_function(const struct options *options, enum shader_stage stage,
                             const DWORD *tokens, struct shader **out)
{
    struct shader_error error;
    *out = tokens_parse_function(stage, tokens, &error);
    if (!*out)
        return REFUSE(error.out_of_memory ? E_OUTOFMEMORY : D3DERR_INVALIDCALL,
                      "%s shader, token %u: %s", stage == SHADER_VERTEX ? "vertex" : "pixel",
                      error.token, error.reason);
    if (options->dump_shaders)
        dump_disassembly(*out);
    return D3D_OK;
}

/* The reference promises D3DERR_MOREDATA and the size for a short buffer; the runtime gives
 * neither. */
HRESULT tokens_copy_out(const uint32_t *tokens, uint32_t count, void *out, DWORD *size)
{
    DWORD needed = count * sizeof *tokens;
    if (!size)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer to the size is NULL");
    if (out && *size < needed)
        return REFUSE(D3DERR_INVALIDCALL, "the buffer has %lu bytes, and needs %lu", *size, needed);
    if (out && needed)
        memcpy(out, tokens, needed);
    *size = needed;
    return D3D_OK;
}
