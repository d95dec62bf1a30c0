/* The four draw calls: checked, and brought into one form. */
#include "device.h"

enum call_kind { CALL_DRAWS, CALL_IS_EMPTY, CALL_IS_INVALID };

/* Field by field: clearing all the streams would cost as much as the rest of a small draw. */
static enum call_kind begin_call(const struct device *dev, struct draw_call *call,
                                 D3DPRIMITIVETYPE type, UINT primitive_count)
{
    if (UNLIKELY(type < D3DPT_POINTLIST || type > D3DPT_TRIANGLEFAN))
        return REFUSE(CALL_IS_INVALID, "%d is no primitive type", type);
    if (UNLIKELY(primitive_count > MAX_PRIMITIVE_COUNT))
        return REFUSE(CALL_IS_INVALID, "%u primitives are more than the limit of %d",
                      primitive_count, MAX_PRIMITIVE_COUNT);
    call->type = type;
    call->primitive_count = primitive_count;
    call->first_vertex = 0;
    call->indices = NULL;
    call->index_size = 0;
    call->index_buffer = NULL;
    return LIKELY(primitive_count && !status_is_lost(&dev->status)) ? CALL_DRAWS : CALL_IS_EMPTY;
}

static enum call_kind bind_streams(const struct device *dev, struct draw_call *call)
{
    return draw_call_bind(&dev->store.state, call) ? CALL_DRAWS : CALL_IS_INVALID;
}

static HRESULT finish_call(struct device *dev, const struct draw_call *call, enum call_kind kind)
{
    if (LIKELY(kind == CALL_DRAWS))
        return renderer_draw(&dev->renderer, call);
    return kind == CALL_IS_EMPTY ? D3D_OK : D3DERR_INVALIDCALL;
}

static bool may_append(const struct device *dev)
{
    return !status_is_lost(&dev->status);
}

static NOINLINE FLATTEN HRESULT draw_from_streams(struct device *dev, D3DPRIMITIVETYPE type,
                                                  UINT first_vertex, UINT primitive_count)
{
    FPU_MASKED;
    if (may_append(dev) &&
        renderer_append_unindexed(&dev->renderer, type, primitive_count, first_vertex))
        return D3D_OK;
    struct draw_call call;
    enum call_kind kind = begin_call(dev, &call, type, primitive_count);
    if (kind == CALL_DRAWS)
        kind = bind_streams(dev, &call);
    call.first_vertex = first_vertex;
    return finish_call(dev, &call, kind);
}

FLATTEN HRESULT WINAPI device_DrawPrimitive(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                            UINT first_vertex, UINT primitive_count)
{
    DEVICE_SETTER(iface, "type=%d first=%u count=%u", type, first_vertex, primitive_count);
    if (may_append(dev) &&
        renderer_append_stream(&dev->renderer, type, primitive_count, first_vertex))
        return D3D_OK;
    return draw_from_streams(dev, type, first_vertex, primitive_count);
}

/* Keeps the primitives whose indices are in the buffer. */
static NOINLINE enum call_kind cut_to_indices(struct draw_call *call, uint32_t first_index)
{
    uint32_t present = call->index_buffer->size / call->index_size;
    uint32_t extra = draw_vertex_count(call->type, 0);
    NOTE("a draw reaches past the end of its index buffer");
    if (first_index >= present || present - first_index <= extra)
        return CALL_IS_EMPTY;
    uint32_t each = MAX(draw_vertex_count(call->type, 1) - extra, 1U);
    call->primitive_count = (present - first_index - extra) / each;
    return call->primitive_count ? CALL_DRAWS : CALL_IS_EMPTY;
}

static enum call_kind bind_indices(const struct device *dev, struct draw_call *call,
                                   uint32_t first_index)
{
    struct buffer *buffer = dev->store.state.indices;
    if (UNLIKELY(!buffer)) /* Microsoft's runtime reports success too */
        return EXCUSE(CALL_IS_EMPTY, "an indexed draw has no index buffer");
    call->first_vertex = dev->store.state.base_vertex;
    call->index_buffer = buffer;
    call->index_size = buffer->index_size;
    uint64_t end = (uint64_t)first_index + draw_vertex_count(call->type, call->primitive_count);
    if (UNLIKELY(end * buffer->index_size > buffer->size) &&
        cut_to_indices(call, first_index) != CALL_DRAWS)
        return CALL_IS_EMPTY;
    call->indices = buffer->data + (size_t)first_index * buffer->index_size;
    return CALL_DRAWS;
}

static NOINLINE FLATTEN HRESULT draw_by_indices(struct device *dev, D3DPRIMITIVETYPE type,
                                                UINT vertex_count, UINT first_index,
                                                UINT primitive_count)
{
    struct draw_call call;
    enum call_kind kind = begin_call(dev, &call, type, primitive_count);
    if (kind == CALL_DRAWS && UNLIKELY(!vertex_count))
        kind = CALL_IS_EMPTY;
    if (kind == CALL_DRAWS)
        kind = bind_streams(dev, &call);
    if (kind == CALL_DRAWS)
        kind = bind_indices(dev, &call, first_index);
    return finish_call(dev, &call, kind);
}

FLATTEN HRESULT WINAPI device_DrawIndexedPrimitive(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                                   UINT min_index, UINT vertex_count,
                                                   UINT first_index, UINT primitive_count)
{
    DEVICE_METHOD(iface, "type=%d min=%u vertices=%u first=%u count=%u", type, min_index,
                  vertex_count, first_index, primitive_count);
    if (may_append(dev) && vertex_count &&
        renderer_append_mesh(&dev->renderer, type, primitive_count, first_index))
        return D3D_OK;
    return draw_by_indices(dev, type, vertex_count, first_index, primitive_count);
}

static enum call_kind bind_user_vertices(const struct device *dev, struct draw_call *call,
                                         const void *vertices, uint64_t count, uint32_t stride)
{
    if (!draw_call_bind_layout(&dev->store.state, call))
        return CALL_IS_INVALID;
    if (UNLIKELY(!vertices))
        return REFUSE(CALL_IS_INVALID, "the vertices are NULL");
    if (UNLIKELY(call->layout->streams > 1))
        bind_streams(dev, call); /* user memory stands in for stream 0 alone */
    if (UNLIKELY(count > UINT32_MAX || count * stride > MAX_STREAMED_BYTES))
        return REFUSE(CALL_IS_INVALID, "the vertices take more than %d MiB",
                      MAX_STREAMED_BYTES >> 20);
    call->streams[0] = (struct draw_stream){ vertices, (uint32_t)count * stride, stride, NULL };
    return CALL_DRAWS;
}

static NOINLINE FLATTEN HRESULT draw_from_memory(struct device *dev, D3DPRIMITIVETYPE type,
                                                 UINT primitive_count, const void *vertices,
                                                 UINT stride)
{
    FPU_MASKED;
    struct draw_call call;
    enum call_kind kind = begin_call(dev, &call, type, primitive_count);
    if (kind == CALL_DRAWS)
        kind = bind_user_vertices(dev, &call, vertices, draw_vertex_count(type, primitive_count),
                                  stride);
    return finish_call(dev, &call, kind);
}

FLATTEN HRESULT WINAPI device_DrawPrimitiveUP(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                              UINT primitive_count, const void *vertices,
                                              UINT stride)
{
    DEVICE_SETTER(iface, "type=%d count=%u vertices=%p stride=%u", type, primitive_count, vertices,
                  stride);
    HRESULT hr =
        may_append(dev) && vertices &&
                renderer_append_vertices(&dev->renderer, type, primitive_count, vertices, stride)
            ? D3D_OK
            : draw_from_memory(dev, type, primitive_count, vertices, stride);
    if (SUCCEEDED(hr))
        state_unbind_user_streams(&dev->store, false);
    return hr;
}

static enum call_kind bind_user_indices(struct draw_call *call, const void *indices,
                                        D3DFORMAT format)
{
    if (UNLIKELY(!indices))
        return REFUSE(CALL_IS_INVALID, "the indices are NULL");
    if (UNLIKELY(format != D3DFMT_INDEX16 && format != D3DFMT_INDEX32))
        return REFUSE(CALL_IS_INVALID, "%s is no index format", format_name(format).text);
    call->indices = indices;
    call->index_size = format == D3DFMT_INDEX16 ? 2 : 4;
    return CALL_DRAWS;
}

FLATTEN HRESULT WINAPI device_DrawIndexedPrimitiveUP(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                                     UINT min_index, UINT vertex_count,
                                                     UINT primitive_count, const void *indices,
                                                     D3DFORMAT format, const void *vertices,
                                                     UINT stride)
{
    DEVICE_METHOD(
        iface, "type=%d min=%u vertex_count=%u count=%u indices=%p format=%d vertices=%p stride=%u",
        type, min_index, vertex_count, primitive_count, indices, format, vertices, stride);
    struct draw_call call;
    enum call_kind kind = begin_call(dev, &call, type, primitive_count);
    if (kind == CALL_DRAWS && UNLIKELY(!vertex_count))
        kind = CALL_IS_EMPTY;
    if (kind == CALL_DRAWS)
        kind = bind_user_indices(&call, indices, format);
    if (kind == CALL_DRAWS)
        kind = bind_user_vertices(dev, &call, vertices, (uint64_t)min_index + vertex_count, stride);
    HRESULT hr = finish_call(dev, &call, kind);
    if (SUCCEEDED(hr))
        state_unbind_user_streams(&dev->store, true);
    return hr;
}
