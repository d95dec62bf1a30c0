#include "draw/draw.h"
#include "store.h"
#include "tokens.h"

#define REFUSE_HANDLE(handle) REFUSE(D3DERR_INVALIDCALL, "there is no pixel shader %lu", handle)

static void pixel_shader_destroy(void *shader)
{
    shader_destroy(shader);
}

void pixel_shaders_destroy(struct state_store *store)
{
    handle_table_destroy(&store->pixel_shaders, pixel_shader_destroy);
}

HRESULT WINAPI device_CreatePixelShader(IDirect3DDevice8 *iface, const DWORD *function, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", function);
    if (!function || !out)
        return REFUSE(D3DERR_INVALIDCALL, "the function, or the pointer for the handle, is NULL");
    *out = 0;
    struct shader *shader;
    HRESULT result = tokens_load_function(dev->options, SHADER_PIXEL, function, &shader);
    if (FAILED(result))
        return result;

    if (shader->writes_depth)
        draw_expect(dev, FORECAST_DEPTH_WRITES);
    *out = handle_add(&dev->store->pixel_shaders, shader);
    if (*out)
        return D3D_OK;
    shader_destroy(shader);
    return REFUSE(E_OUTOFMEMORY, "no memory for another pixel shader");
}

static void select_shader(struct device *dev, DWORD handle, const struct shader *shader)
{
    if (dev->state.pixel_handle == handle)
        return;
    dev->state.pixel_handle = handle;
    dev->state.pixel_shader = shader;
    dev->dirty |= DIRTY_SHADING;
}

/* A block may name a shader that has been deleted since: that selects none. */
void put_pixel_shader(struct device *dev, uint32_t index, const void *value)
{
    (void)index;
    const struct shader *shader = handle_find(&dev->store->pixel_shaders, member_word(value));
    select_shader(dev, shader ? member_word(value) : 0, shader);
}

HRESULT WINAPI device_SetPixelShader(IDirect3DDevice8 *iface, DWORD handle)
{
    DEVICE_METHOD(iface, "%lu", handle);
    const struct shader *shader = handle_find(&dev->store->pixel_shaders, handle);
    if (UNLIKELY(!shader && handle))
        return REFUSE_HANDLE(handle);
    if (UNLIKELY(dev->recording))
        return member_record(dev, MEMBER_PIXEL_SHADER, 0, &(DWORD){ handle });
    select_shader(dev, handle, shader);
    return D3D_OK;
}

HRESULT WINAPI device_GetPixelShader(IDirect3DDevice8 *iface, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->state.pixel_handle, sizeof *out);
}

HRESULT WINAPI device_DeletePixelShader(IDirect3DDevice8 *iface, DWORD handle)
{
    DEVICE_METHOD(iface, "%lu", handle);
    struct shader *shader = handle_remove(&dev->store->pixel_shaders, handle);
    if (!shader)
        return REFUSE_HANDLE(handle);
    if (dev->state.pixel_handle == handle)
        select_shader(dev, 0, NULL);
    shader_destroy(shader);
    return D3D_OK;
}

HRESULT WINAPI device_GetPixelShaderFunction(IDirect3DDevice8 *iface, DWORD handle, void *out,
                                             DWORD *size)
{
    DEVICE_METHOD(iface, "%lu", handle);
    const struct shader *shader = handle_find(&dev->store->pixel_shaders, handle);
    return shader ? tokens_copy_out(shader->tokens, shader->token_count, out, size)
                  : REFUSE_HANDLE(handle);
}
