/* The methods whose vertices the CPU works out: patches and ProcessVertices. */
#include "device.h"

static HRESULT draw_patch(struct device *dev, struct patch_call call)
{
    call.hidden = status_is_lost(&dev->status);
    return renderer_draw_patch(&dev->renderer, &call);
}

HRESULT WINAPI device_DrawRectPatch(IDirect3DDevice8 *iface, UINT handle, const float *segments,
                                    const D3DRECTPATCH_INFO *info)
{
    DEVICE_METHOD(iface, "handle=%u segments=%p info=%p", handle, (const void *)segments,
                  (const void *)info);
    if (!info)
        return draw_patch(dev, (struct patch_call){ handle, .segments = segments });
    struct patch_source source = {
        .shape = { false, info->Basis, info->Order, info->Width, info->Height },
        .first =
            (uint64_t)info->StartVertexOffsetHeight * info->Stride + info->StartVertexOffsetWidth,
        .row_stride = info->Stride,
    };
    return draw_patch(
        dev, (struct patch_call){ handle, &source, source.shape.triangular, .segments = segments });
}

HRESULT WINAPI device_DrawTriPatch(IDirect3DDevice8 *iface, UINT handle, const float *segments,
                                   const D3DTRIPATCH_INFO *info)
{
    DEVICE_METHOD(iface, "handle=%u segments=%p info=%p", handle, (const void *)segments,
                  (const void *)info);
    if (!info)
        return draw_patch(dev,
                          (struct patch_call){ handle, .triangular = true, .segments = segments });
    struct patch_source source = {
        .shape = { true, info->Basis, info->Order, info->NumVertices, 1 },
        .first = info->StartVertexOffset,
    };
    return draw_patch(
        dev, (struct patch_call){ handle, &source, source.shape.triangular, .segments = segments });
}

HRESULT WINAPI device_DeletePatch(IDirect3DDevice8 *iface, UINT handle)
{
    DEVICE_METHOD(iface, "handle=%u", handle);
    if (!geometry_delete_patch(&dev->renderer.geometry, handle))
        return REFUSE(D3DERR_INVALIDCALL, "handle %u keeps no patch", handle);
    return D3D_OK;
}

HRESULT WINAPI device_ProcessVertices(IDirect3DDevice8 *iface, UINT from, UINT to, UINT count,
                                      IDirect3DVertexBuffer8 *target, DWORD flags)
{
    DEVICE_METHOD(iface, "from=%u to=%u count=%u target=%p flags=%#lx", from, to, count,
                  (void *)target, flags);
    struct buffer *buffer = vertex_buffer_from_iface(&dev->resources, target);
    if (!buffer)
        return REFUSE(D3DERR_INVALIDCALL, "the destination is no vertex buffer of this device");

    return renderer_process_vertices(&dev->renderer,
                                     &(struct process_call){ from, to, count, buffer, flags });
}
