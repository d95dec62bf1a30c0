/* The methods for matrices and clipping. */
#include "getters.h"

#define REFUSE_TRANSFORM(transform, matrix)                                       \
    ((matrix) ? REFUSE(D3DERR_INVALIDCALL, "there is no transform %u", transform) \
              : REFUSE(D3DERR_INVALIDCALL, "the matrix is NULL"))

FLATTEN HRESULT WINAPI device_SetTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                           const D3DMATRIX *matrix)
{
    DEVICE_METHOD(iface, "%u %p", transform, matrix);
    uint32_t index = matrix_index(transform);
    if (UNLIKELY(index == NO_MATRIX || !matrix))
        return REFUSE_TRANSFORM(transform, matrix);
    return state_set_matrix(&dev->store, index, matrix);
}

HRESULT WINAPI device_GetTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                   D3DMATRIX *out)
{
    DEVICE_METHOD(iface, "%u", transform);
    uint32_t index = matrix_index(transform);
    if (index == NO_MATRIX)
        return REFUSE_TRANSFORM(transform, out);
    return ANSWER_QUERY(dev, out, &dev->store.state.matrices[index], sizeof *out);
}

/* As in Microsoft's runtime, this acts at once even while a block is being recorded. */
HRESULT WINAPI device_MultiplyTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                        const D3DMATRIX *matrix)
{
    DEVICE_METHOD(iface, "%u %p", transform, matrix);
    uint32_t index = matrix_index(transform);
    if (index == NO_MATRIX || !matrix)
        return REFUSE_TRANSFORM(transform, matrix);

    state_multiply_matrix(&dev->store, index, matrix);
    return D3D_OK;
}

HRESULT WINAPI device_SetClipPlane(IDirect3DDevice8 *iface, DWORD index, const float *plane)
{
    DEVICE_METHOD(iface, "%lu %p", index, plane);
    if (index >= CLIP_PLANE_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no clip plane %lu", index);
    if (!plane)
        return REFUSE(D3DERR_INVALIDCALL, "the plane is NULL");
    return state_set_clip_plane(&dev->store, index, plane);
}

HRESULT WINAPI device_GetClipPlane(IDirect3DDevice8 *iface, DWORD index, float *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    if (index >= CLIP_PLANE_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no clip plane %lu", index);
    return ANSWER_QUERY(dev, out, &dev->store.state.clip_planes[index], sizeof(struct vec4));
}

HRESULT WINAPI device_SetClipStatus(IDirect3DDevice8 *iface, const D3DCLIPSTATUS8 *status)
{
    DEVICE_METHOD(iface, "%p", status);
    if (!status)
        return REFUSE(D3DERR_INVALIDCALL, "the clip status is NULL");
    *renderer_use_clip_status(&dev->renderer) = *status;
    return D3D_OK;
}

HRESULT WINAPI device_GetClipStatus(IDirect3DDevice8 *iface, D3DCLIPSTATUS8 *out)
{
    DEVICE_METHOD(iface, "%p", out);
    const D3DCLIPSTATUS8 *status = renderer_use_clip_status(&dev->renderer);
    return ANSWER(out, status, sizeof *out);
}
