/* The methods that bind textures, streams, indices and targets, and the viewport. */
#include "getters.h"
#include "objects.h"

FLATTEN HRESULT WINAPI device_SetTexture(IDirect3DDevice8 *iface, DWORD stage,
                                         IDirect3DBaseTexture8 *texture_iface)
{
    DEVICE_SETTER(iface, "stage %lu %p", stage, texture_iface);
    if (UNLIKELY(stage >= STAGE_COUNT))
        return EXCUSE(D3D_OK, "there is no stage %lu", stage);
    struct texture *texture = texture_from_iface(&dev->resources, texture_iface);
    if (UNLIKELY(!texture && texture_iface))
        return REFUSE(D3DERR_INVALIDCALL, "the texture is freed, or not of this device");
    return state_set_texture(&dev->store, stage, texture);
}

HRESULT WINAPI device_GetTexture(IDirect3DDevice8 *iface, DWORD stage, IDirect3DBaseTexture8 **out)
{
    DEVICE_METHOD(iface, "stage %lu", stage);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the texture is NULL");
    *out = stage < STAGE_COUNT ? object_export(dev->store.state.textures[stage]) : NULL;
    return D3D_OK;
}

FLATTEN HRESULT WINAPI device_SetStreamSource(IDirect3DDevice8 *iface, UINT index,
                                              IDirect3DVertexBuffer8 *buffer_iface, UINT stride)
{
    DEVICE_SETTER(iface, "stream %u %p stride=%u", index, buffer_iface, stride);
    if (UNLIKELY(index >= STREAM_COUNT))
        return REFUSE(D3DERR_INVALIDCALL, "there is no stream %u", index);
    struct buffer *buffer = vertex_buffer_from_iface(&dev->resources, buffer_iface);
    if (UNLIKELY(!buffer && buffer_iface))
        return REFUSE(D3DERR_INVALIDCALL, "the vertex buffer is freed, or not of this device");
    return state_set_stream(&dev->store, index, buffer, stride);
}

HRESULT WINAPI device_GetStreamSource(IDirect3DDevice8 *iface, UINT index,
                                      IDirect3DVertexBuffer8 **out, UINT *stride)
{
    DEVICE_METHOD(iface, "stream %u", index);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the buffer is NULL");
    *out = NULL;
    if (index >= STREAM_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no stream %u", index);
    *out = object_export(dev->store.state.streams[index].buffer);
    if (stride)
        *stride = dev->store.state.streams[index].stride;
    return D3D_OK;
}

FLATTEN HRESULT WINAPI device_SetIndices(IDirect3DDevice8 *iface,
                                         IDirect3DIndexBuffer8 *buffer_iface, UINT base_vertex)
{
    DEVICE_SETTER(iface, "%p base=%u", buffer_iface, base_vertex);
    struct buffer *buffer = index_buffer_from_iface(&dev->resources, buffer_iface);
    if (UNLIKELY(!buffer && buffer_iface))
        return REFUSE(D3DERR_INVALIDCALL, "the index buffer is freed, or not of this device");
    return state_set_indices(&dev->store, buffer, base_vertex);
}

HRESULT WINAPI device_GetIndices(IDirect3DDevice8 *iface, IDirect3DIndexBuffer8 **out,
                                 UINT *base_vertex)
{
    DEVICE_METHOD(iface, "%p", out);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the buffer is NULL");
    *out = object_export(dev->store.state.indices);
    if (base_vertex)
        *base_vertex = dev->store.state.base_vertex;
    return D3D_OK;
}

static HRESULT check_pairing(const struct surface *color, const struct surface *depth)
{
    if (depth->width < color->width || depth->height < color->height)
        return REFUSE(D3DERR_INVALIDCALL,
                      "the %ux%u depth surface is smaller than the %ux%u target", depth->width,
                      depth->height, color->width, color->height);
    if (depth->samples != color->samples)
        return REFUSE(D3DERR_INVALIDCALL,
                      "the depth surface has multisample type %u, the target %u", depth->samples,
                      color->samples);
    return D3D_OK;
}

/* Targets are no part of a state block, so this acts at once even while one is being recorded. */
HRESULT WINAPI device_SetRenderTarget(IDirect3DDevice8 *iface, IDirect3DSurface8 *color_iface,
                                      IDirect3DSurface8 *depth_iface)
{
    DEVICE_METHOD(iface, "color=%p depth=%p", color_iface, depth_iface);
    struct surface *color = color_iface ? surface_from_iface(&dev->resources, color_iface)
                                        : dev->store.state.color_target;
    struct surface *depth = surface_from_iface(&dev->resources, depth_iface);
    if (color_iface && !(color && color->usage & D3DUSAGE_RENDERTARGET))
        return REFUSE(D3DERR_INVALIDCALL, "the surface is no render target of this device");
    if (depth_iface && !(depth && depth->usage & D3DUSAGE_DEPTHSTENCIL))
        return REFUSE(D3DERR_INVALIDCALL, "the surface is no depth surface of this device");
    if (color && depth && FAILED(check_pairing(color, depth)))
        return D3DERR_INVALIDCALL;

    state_set_targets(&dev->store, color, depth);
    if (color_iface)
        state_reset_viewport(&dev->store);
    return D3D_OK;
}

static HRESULT get_target(struct surface *target, IDirect3DSurface8 **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the surface is NULL");
    *out = object_export(target);
    return target ? D3D_OK : EXCUSE(D3DERR_NOTFOUND, "no such surface is set");
}

HRESULT WINAPI device_GetRenderTarget(IDirect3DDevice8 *iface, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%p", out);
    return get_target(dev->store.state.color_target, out);
}

HRESULT WINAPI device_GetDepthStencilSurface(IDirect3DDevice8 *iface, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%p", out);
    /* A game asks in order to put it back later. */
    renderer_expect(&dev->renderer, FORECAST_NO_DEPTH_TARGET);
    return get_target(dev->store.state.depth_target, out);
}

HRESULT WINAPI device_SetViewport(IDirect3DDevice8 *iface, const D3DVIEWPORT8 *viewport)
{
    DEVICE_METHOD(iface, "%p", viewport);
    if (!viewport)
        return REFUSE(D3DERR_INVALIDCALL, "the viewport is NULL");
    return state_set_viewport(&dev->store, viewport);
}

HRESULT WINAPI device_GetViewport(IDirect3DDevice8 *iface, D3DVIEWPORT8 *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->store.state.viewport, sizeof *out);
}
