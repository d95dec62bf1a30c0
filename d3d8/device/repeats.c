/* Games set most states to what they are already. That needs no lock to see, since another thread
 * that is changing the state might as well have come later. */
#include "device.h"

static inline bool ignores_repeats(IDirect3DDevice8 *iface)
{
    return LIKELY(!log_tracing && !device_from_iface(iface)->store.recording);
}

static const struct state *state_of(IDirect3DDevice8 *iface)
{
    return &device_from_iface(iface)->store.state;
}

HRESULT WINAPI screened_SetRenderState(IDirect3DDevice8 *iface, D3DRENDERSTATETYPE state,
                                       DWORD value)
{
    if ((uint32_t)state < RENDER_STATE_COUNT && state_of(iface)->render[state].u == value &&
        ignores_repeats(iface))
        return D3D_OK;
    return device_SetRenderState(iface, state, value);
}

HRESULT WINAPI screened_SetTextureStageState(IDirect3DDevice8 *iface, DWORD stage,
                                             D3DTEXTURESTAGESTATETYPE state, DWORD value)
{
    if (stage < STAGE_COUNT && (uint32_t)state < STAGE_STATE_COUNT &&
        state_of(iface)->stage[stage][state].u == value && ignores_repeats(iface))
        return D3D_OK;
    return device_SetTextureStageState(iface, stage, state, value);
}

HRESULT WINAPI screened_SetTexture(IDirect3DDevice8 *iface, DWORD stage,
                                   IDirect3DBaseTexture8 *texture)
{
    if (stage < STAGE_COUNT && state_of(iface)->textures[stage] == (void *)texture &&
        ignores_repeats(iface))
        return D3D_OK;
    return device_SetTexture(iface, stage, texture);
}

HRESULT WINAPI screened_SetStreamSource(IDirect3DDevice8 *iface, UINT index,
                                        IDirect3DVertexBuffer8 *buffer, UINT stride)
{
    const struct stream *streams = state_of(iface)->streams;
    if (index < STREAM_COUNT && streams[index].buffer == (void *)buffer &&
        streams[index].stride == stride && ignores_repeats(iface))
        return D3D_OK;
    return device_SetStreamSource(iface, index, buffer, stride);
}

HRESULT WINAPI screened_SetIndices(IDirect3DDevice8 *iface, IDirect3DIndexBuffer8 *buffer,
                                   UINT base_vertex)
{
    const struct state *state = state_of(iface);
    if (state->indices == (void *)buffer && state->base_vertex == base_vertex &&
        ignores_repeats(iface))
        return D3D_OK;
    return device_SetIndices(iface, buffer, base_vertex);
}

/* A shader that is set again loads its constants again, so this is for FVF codes only. */
HRESULT WINAPI screened_SetVertexShader(IDirect3DDevice8 *iface, DWORD handle)
{
    if (state_of(iface)->vertex_handle == handle && !is_shader_handle(handle) &&
        ignores_repeats(iface))
        return D3D_OK;
    return device_SetVertexShader(iface, handle);
}

HRESULT WINAPI screened_SetPixelShader(IDirect3DDevice8 *iface, DWORD handle)
{
    if (state_of(iface)->pixel_handle == handle && ignores_repeats(iface))
        return D3D_OK;
    return device_SetPixelShader(iface, handle);
}
