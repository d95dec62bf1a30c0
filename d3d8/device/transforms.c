/* The methods for matrices and clipping. */
#include "getters.h"

/* Engines from Direct3D 7 still set its world matrices, to no effect. */
#define REFUSE_TRANSFORM(transform, matrix)                           \
    ((matrix) ? EXCUSE(D3D_OK, "there is no transform %u", transform) \
              : REFUSE(D3DERR_INVALIDCALL, "the matrix is NULL"))

FLATTEN HRESULT WINAPI device_SetTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                           const D3DMATRIX *matrix)
{
    DEVICE_SETTER(iface, "%u %p", transform, matrix);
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
    const D3DMATRIX *matrix =
        index == NO_MATRIX ? &dev->store.initial.view : &dev->store.state.matrices[index];
    return ANSWER_QUERY(dev, out, matrix, sizeof *out);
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

/* Microsoft's runtime takes any higher number for the last plane. */
static uint32_t clip_plane_index(DWORD index)
{
    return MIN(index, CLIP_PLANE_COUNT - 1UL);
}

HRESULT WINAPI device_SetClipPlane(IDirect3DDevice8 *iface, DWORD index, const float *plane)
{
    DEVICE_METHOD(iface, "%lu %p", index, plane);
    if (!plane)
        return REFUSE(D3DERR_INVALIDCALL, "the plane is NULL");
    return state_set_clip_plane(&dev->store, clip_plane_index(index), plane);
}

HRESULT WINAPI device_GetClipPlane(IDirect3DDevice8 *iface, DWORD index, float *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    return ANSWER_QUERY(dev, out, &dev->store.state.clip_planes[clip_plane_index(index)],
                        sizeof(struct vec4));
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
