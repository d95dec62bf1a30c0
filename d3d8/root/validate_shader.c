/* The two exports through which D3DX, and some games, check a shader without a device. */
#include "fpu.h"
#include "log.h"
#include "state/tokens.h"

#include <stdio.h>

struct verdict {
    char text[sizeof(struct shader_error) + 32]; /* empty: the shader is valid */
};

static void describe_error(struct verdict *verdict, const char *what,
                           const struct shader_error *error)
{
    snprintf(verdict->text, sizeof verdict->text, "%s, token %u: %s", what, error->token,
             error->reason);
}

static void check_caps(struct verdict *verdict, const struct shader *shader, const D3DCAPS8 *caps)
{
    bool vertex = shader->stage == SHADER_VERTEX;
    if (shader->version > LOWORD(vertex ? caps->VertexShaderVersion : caps->PixelShaderVersion))
        *verdict = (struct verdict){ "the shader's version is above the one in the caps" };
    else if (vertex && shader->constant_count > caps->MaxVertexShaderConst)
        *verdict = (struct verdict){ "the shader names more constants than the caps allow" };
}

static void check_declaration(struct verdict *verdict, const struct shader *shader,
                              const DWORD *tokens)
{
    struct vertex_declaration declaration;
    struct shader_error error;
    if (!tokens_parse_declaration(tokens, &declaration, &error) ||
        !declaration_feeds(&declaration, shader, &error))
        describe_error(verdict, "declaration", &error);
}

static struct verdict check_shader(enum shader_stage stage, const DWORD *function,
                                   const DWORD *declaration, const D3DCAPS8 *caps)
{
    FPU_MASKED;
    struct verdict verdict = { "" };
    struct shader_error error;
    struct shader *shader = tokens_parse_function(stage, function, &error);
    if (!shader)
        describe_error(&verdict, "function", &error);
    if (shader && declaration)
        check_declaration(&verdict, shader, declaration);
    if (shader && caps)
        check_caps(&verdict, shader, caps);
    shader_destroy(shader);
    return verdict;
}

/* The caller frees `*errors` with HeapFree, even when it is empty. */
static HRESULT report(struct verdict verdict, BOOL explain, char **errors)
{
    if (errors) {
        *errors = HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, sizeof verdict.text + 1);
        if (*errors && explain && verdict.text[0])
            snprintf(*errors, sizeof verdict.text + 1, "%s\n", verdict.text);
    }
    return verdict.text[0] ? REFUSE(E_FAIL, "%s", verdict.text) : S_OK;
}

HRESULT WINAPI ValidateVertexShader(const DWORD *function, const DWORD *declaration,
                                    const D3DCAPS8 *caps, BOOL explain, char **errors)
{
    TRACE("function=%p declaration=%p", function, declaration);
    return report(check_shader(SHADER_VERTEX, function, declaration, caps), explain, errors);
}

HRESULT WINAPI ValidatePixelShader(const DWORD *function, const D3DCAPS8 *caps, BOOL explain,
                                   char **errors)
{
    TRACE("function=%p", function);
    if (!function)
        return REFUSE(E_FAIL, "the function is NULL"); /* Microsoft's leaves `errors` alone here */
    return report(check_shader(SHADER_PIXEL, function, NULL, caps), explain, errors);
}
