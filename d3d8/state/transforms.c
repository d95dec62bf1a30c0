/* Matrices and clipping. */
#include "shading/matrix.h"
#include "store.h"

/* Places in state.matrices. */
enum {
    MATRIX_VIEW,
    MATRIX_PROJECTION,
    MATRIX_TEXTURE0,
    MATRIX_WORLD0 = MATRIX_TEXTURE0 + STAGE_COUNT,
    NO_MATRIX = MATRIX_COUNT,
};

static uint32_t matrix_index(uint32_t transform)
{
    if (transform - D3DTS_WORLD < WORLD_MATRIX_COUNT)
        return MATRIX_WORLD0 + (transform - D3DTS_WORLD);
    if (transform - D3DTS_TEXTURE0 < STAGE_COUNT)
        return MATRIX_TEXTURE0 + (transform - D3DTS_TEXTURE0);
    if (transform == D3DTS_VIEW)
        return MATRIX_VIEW;
    return transform == D3DTS_PROJECTION ? MATRIX_PROJECTION : NO_MATRIX;
}

static enum dirty matrix_dirty(uint32_t index)
{
    if (index >= MATRIX_WORLD0)
        return index == MATRIX_WORLD0 ? DIRTY_WORLD : DIRTY_BLEND_WORLDS;
    if (index >= MATRIX_TEXTURE0)
        return DIRTY_TEXTURE_MATRICES;
    return index == MATRIX_VIEW ? DIRTY_VIEW : DIRTY_PROJECTION;
}

void put_matrix(struct device *dev, uint32_t index, const void *value)
{
    if (UNLIKELY(index >= MATRIX_WORLD0 + dev->state.world_count)) {
        dev->state.world_count = index - MATRIX_WORLD0 + 1;
        dev->dirty |= DIRTY_BLEND_WORLDS | DIRTY_SHADING;
    }
    if (copy_changes(&dev->state.matrices[index], value, sizeof(D3DMATRIX)))
        dev->dirty |= matrix_dirty(index);
}

#define REFUSE_TRANSFORM(transform, matrix)                                       \
    ((matrix) ? REFUSE(D3DERR_INVALIDCALL, "there is no transform %u", transform) \
              : REFUSE(D3DERR_INVALIDCALL, "the matrix is NULL"))

HRESULT WINAPI device_SetTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                   const D3DMATRIX *matrix)
{
    DEVICE_METHOD(iface, "%u %p", transform, matrix);
    uint32_t index = matrix_index(transform);
    if (UNLIKELY(index == NO_MATRIX || !matrix))
        return REFUSE_TRANSFORM(transform, matrix);
    return member_set(dev, MEMBER_MATRIX, put_matrix, index, matrix);
}

HRESULT WINAPI device_GetTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                   D3DMATRIX *out)
{
    DEVICE_METHOD(iface, "%u", transform);
    uint32_t index = matrix_index(transform);
    if (index == NO_MATRIX)
        return REFUSE_TRANSFORM(transform, out);
    return ANSWER_QUERY(dev, out, &dev->state.matrices[index], sizeof *out);
}

/* As in Microsoft's runtime, this acts at once even while a block is being recorded. */
HRESULT WINAPI device_MultiplyTransform(IDirect3DDevice8 *iface, D3DTRANSFORMSTATETYPE transform,
                                        const D3DMATRIX *matrix)
{
    DEVICE_METHOD(iface, "%u %p", transform, matrix);
    uint32_t index = matrix_index(transform);
    if (index == NO_MATRIX || !matrix)
        return REFUSE_TRANSFORM(transform, matrix);

    struct matrix current = matrix_load(&dev->state.matrices[index]);
    struct matrix product = matrix_load(matrix);
    for (size_t row = 0; row < ARRAY_SIZE(product.rows); row++)
        product.rows[row] = vector_transform(product.rows[row], &current);
    put_matrix(dev, index, &product);
    return D3D_OK;
}

void put_clip_plane(struct device *dev, uint32_t index, const void *value)
{
    if (copy_changes(&dev->state.clip_planes[index], value, sizeof(struct vec4)))
        dev->dirty |= DIRTY_CLIP_PLANES;
}

HRESULT WINAPI device_SetClipPlane(IDirect3DDevice8 *iface, DWORD index, const float *plane)
{
    DEVICE_METHOD(iface, "%lu %p", index, plane);
    if (index >= CLIP_PLANE_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no clip plane %lu", index);
    if (!plane)
        return REFUSE(D3DERR_INVALIDCALL, "the plane is NULL");
    return member_set(dev, MEMBER_CLIP_PLANE, put_clip_plane, index, plane);
}

HRESULT WINAPI device_GetClipPlane(IDirect3DDevice8 *iface, DWORD index, float *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    if (index >= CLIP_PLANE_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no clip plane %lu", index);
    return ANSWER_QUERY(dev, out, &dev->state.clip_planes[index], sizeof(struct vec4));
}

static void use_clip_status(struct device *dev)
{
    if (!dev->state.clip_status_used)
        dev->dirty |= DIRTY_DETOURS;
    dev->state.clip_status_used = true;
}

HRESULT WINAPI device_SetClipStatus(IDirect3DDevice8 *iface, const D3DCLIPSTATUS8 *status)
{
    DEVICE_METHOD(iface, "%p", status);
    if (!status)
        return REFUSE(D3DERR_INVALIDCALL, "the clip status is NULL");
    use_clip_status(dev);
    dev->state.clip_status = *status;
    return D3D_OK;
}

HRESULT WINAPI device_GetClipStatus(IDirect3DDevice8 *iface, D3DCLIPSTATUS8 *out)
{
    DEVICE_METHOD(iface, "%p", out);
    use_clip_status(dev);
    return ANSWER(out, &dev->state.clip_status, sizeof *out);
}
