/* The methods for shaders and their constants. */
#include "getters.h"
#include "state/tokens.h"

/* ---- Vertex shaders. Only SetVertexShader and GetVertexShader take FVF codes too. ---- */

#define REFUSE_VERTEX_SHADER(handle) \
    REFUSE(D3DERR_INVALIDCALL, "there is no vertex shader %#lx", handle)

/* Any shader runs in either mode of vertex processing, so `usage` changes nothing. */
HRESULT WINAPI device_CreateVertexShader(IDirect3DDevice8 *iface, const DWORD *declaration,
                                         const DWORD *function_tokens, DWORD *out, DWORD usage)
{
    DEVICE_METHOD(iface, "declaration=%p function=%p usage=%#lx", declaration, function_tokens,
                  usage);
    if (!declaration || !out)
        return REFUSE(D3DERR_INVALIDCALL,
                      "the declaration, or the pointer for the handle, is NULL");
    *out = 0;
    return state_create_vertex_shader(&dev->store, declaration, function_tokens, out);
}

FLATTEN HRESULT WINAPI device_SetVertexShader(IDirect3DDevice8 *iface, DWORD handle)
{
    DEVICE_SETTER(iface, "%#lx", handle);
    return state_set_vertex_shader(&dev->store, handle);
}

HRESULT WINAPI device_GetVertexShader(IDirect3DDevice8 *iface, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->store.state.vertex_handle, sizeof *out);
}

HRESULT WINAPI device_DeleteVertexShader(IDirect3DDevice8 *iface, DWORD handle)
{
    DEVICE_METHOD(iface, "%#lx", handle);
    const struct created_shader *created = state_find_vertex_shader(&dev->store, handle);
    if (!created)
        return REFUSE_VERTEX_SHADER(handle);
    renderer_forget_shader(&dev->renderer, created->shader.function);
    state_delete_vertex_shader(&dev->store, handle);
    return D3D_OK;
}

HRESULT WINAPI device_GetVertexShaderDeclaration(IDirect3DDevice8 *iface, DWORD handle, void *out,
                                                 DWORD *size)
{
    DEVICE_METHOD(iface, "%#lx", handle);
    const struct created_shader *created = state_find_vertex_shader(&dev->store, handle);
    return created ? tokens_copy_out(created->tokens, created->token_count, out, size)
                   : REFUSE_VERTEX_SHADER(handle);
}

HRESULT WINAPI device_GetVertexShaderFunction(IDirect3DDevice8 *iface, DWORD handle, void *out,
                                              DWORD *size)
{
    DEVICE_METHOD(iface, "%#lx", handle);
    const struct created_shader *created = state_find_vertex_shader(&dev->store, handle);
    if (!created)
        return REFUSE_VERTEX_SHADER(handle);
    const struct shader *function = created->shader.function;
    return function ? tokens_copy_out(function->tokens, function->token_count, out, size)
                    : tokens_copy_out(NULL, 0, out, size);
}

/* ---- Pixel shaders ---- */

#define REFUSE_PIXEL_SHADER(handle) \
    REFUSE(D3DERR_INVALIDCALL, "there is no pixel shader %lu", handle)

HRESULT WINAPI device_CreatePixelShader(IDirect3DDevice8 *iface, const DWORD *function, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", function);
    if (!function || !out)
        return REFUSE(D3DERR_INVALIDCALL, "the function, or the pointer for the handle, is NULL");
    *out = 0;
    HRESULT hr = state_create_pixel_shader(&dev->store, function, out);
    if (SUCCEEDED(hr) && state_find_pixel_shader(&dev->store, *out)->writes_depth)
        renderer_expect(&dev->renderer, FORECAST_DEPTH_WRITES);
    return hr;
}

FLATTEN HRESULT WINAPI device_SetPixelShader(IDirect3DDevice8 *iface, DWORD handle)
{
    DEVICE_SETTER(iface, "%lu", handle);
    if (UNLIKELY(handle && !state_find_pixel_shader(&dev->store, handle)))
        return REFUSE_PIXEL_SHADER(handle);
    return state_set_pixel_shader(&dev->store, handle);
}

HRESULT WINAPI device_GetPixelShader(IDirect3DDevice8 *iface, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->store.state.pixel_handle, sizeof *out);
}

HRESULT WINAPI device_DeletePixelShader(IDirect3DDevice8 *iface, DWORD handle)
{
    DEVICE_METHOD(iface, "%lu", handle);
    const struct shader *shader = state_find_pixel_shader(&dev->store, handle);
    if (!shader)
        return REFUSE_PIXEL_SHADER(handle);
    renderer_forget_shader(&dev->renderer, shader);
    state_delete_pixel_shader(&dev->store, handle);
    return D3D_OK;
}

HRESULT WINAPI device_GetPixelShaderFunction(IDirect3DDevice8 *iface, DWORD handle, void *out,
                                             DWORD *size)
{
    DEVICE_METHOD(iface, "%lu", handle);
    const struct shader *shader = state_find_pixel_shader(&dev->store, handle);
    return shader ? tokens_copy_out(shader->tokens, shader->token_count, out, size)
                  : REFUSE_PIXEL_SHADER(handle);
}

/* ---- Constants ---- */

static inline bool check_range(uint32_t limit, DWORD first, const void *values, DWORD count)
{
    if (UNLIKELY(first > limit || count > limit - first))
        return REFUSE(false, "%lu constants from c%lu go past the last, c%u", count, first,
                      limit - 1);
    return LIKELY(values) || REFUSE(false, "the pointer to the constants is NULL");
}

FLATTEN HRESULT WINAPI device_SetVertexShaderConstant(IDirect3DDevice8 *iface, DWORD first,
                                                      const void *values, DWORD count)
{
    DEVICE_SETTER(iface, "c%lu count=%lu", first, count);
    if (!check_range(VERTEX_CONSTANT_COUNT, first, values, count))
        return D3DERR_INVALIDCALL;
    return state_set_vertex_constants(&dev->store, first, values, count);
}

HRESULT WINAPI device_GetVertexShaderConstant(IDirect3DDevice8 *iface, DWORD first, void *out,
                                              DWORD count)
{
    DEVICE_METHOD(iface, "c%lu count=%lu", first, count);
    if (!check_range(VERTEX_CONSTANT_COUNT, first, out, count))
        return D3DERR_INVALIDCALL;
    return ANSWER_QUERY(dev, out, dev->store.state.vertex_constants + first,
                        count * sizeof(struct vec4));
}

FLATTEN HRESULT WINAPI device_SetPixelShaderConstant(IDirect3DDevice8 *iface, DWORD first,
                                                     const void *values, DWORD count)
{
    DEVICE_SETTER(iface, "c%lu count=%lu", first, count);
    if (!check_range(PIXEL_CONSTANT_COUNT, first, values, count))
        return D3DERR_INVALIDCALL;
    return state_set_pixel_constants(&dev->store, first, values, count);
}

HRESULT WINAPI device_GetPixelShaderConstant(IDirect3DDevice8 *iface, DWORD first, void *out,
                                             DWORD count)
{
    DEVICE_METHOD(iface, "c%lu count=%lu", first, count);
    if (!check_range(PIXEL_CONSTANT_COUNT, first, out, count))
        return D3DERR_INVALIDCALL;
    return ANSWER_QUERY(dev, out, dev->store.state.pixel_constants + first,
                        count * sizeof(struct vec4));
}
