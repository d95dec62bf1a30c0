/* The four draw calls: checked, and brought into one form. */
#include "context.h"

uint32_t draw_vertex_count(D3DPRIMITIVETYPE type, uint32_t primitive_count)
{
    static const struct {
        uint8_t each, extra;
    } vertices[] = {
        [D3DPT_POINTLIST] = { 1, 0 },     [D3DPT_LINELIST] = { 2, 0 },
        [D3DPT_LINESTRIP] = { 1, 1 },     [D3DPT_TRIANGLELIST] = { 3, 0 },
        [D3DPT_TRIANGLESTRIP] = { 1, 2 }, [D3DPT_TRIANGLEFAN] = { 1, 2 },
    };
    return primitive_count * vertices[type].each + vertices[type].extra;
}

static HRESULT bind_layout(const struct device *dev, struct draw_call *call)
{
    if (UNLIKELY(!dev->state.vertex_shader))
        return REFUSE(D3DERR_INVALIDCALL, "no FVF or vertex shader is set");
    call->layout = &dev->state.vertex_shader->layout;
    return D3D_OK;
}

HRESULT draw_call_bind(const struct device *dev, struct draw_call *call)
{
    HRESULT hr = bind_layout(dev, call);
    if (FAILED(hr))
        return hr;
    FOR_EACH_BIT(number, call->layout->streams) {
        struct buffer *buffer = dev->state.streams[number].buffer;
        call->streams[number] =
            LIKELY(buffer) ? (struct draw_stream){ buffer->data, buffer->size,
                                                   dev->state.streams[number].stride, buffer }
                           : (struct draw_stream){ 0 };
    }
    return D3D_OK;
}

/* Field by field: clearing all the streams would cost as much as the rest of a small draw.
 * S_FALSE: there is nothing to draw. */
static HRESULT begin_call(const struct device *dev, struct draw_call *call, D3DPRIMITIVETYPE type,
                          UINT primitive_count)
{
    if (UNLIKELY(type < D3DPT_POINTLIST || type > D3DPT_TRIANGLEFAN))
        return REFUSE(D3DERR_INVALIDCALL, "%d is no primitive type", type);
    if (UNLIKELY(primitive_count > MAX_PRIMITIVE_COUNT))
        return REFUSE(D3DERR_INVALIDCALL, "%u primitives are more than the limit of %d",
                      primitive_count, MAX_PRIMITIVE_COUNT);
    call->type = type;
    call->primitive_count = primitive_count;
    call->first_vertex = 0;
    call->indices = NULL;
    call->index_size = 0;
    call->index_buffer = NULL;
    return LIKELY(primitive_count && !dev->lost) ? D3D_OK : S_FALSE;
}

static HRESULT outcome(HRESULT hr)
{
    return FAILED(hr) ? hr : D3D_OK;
}

FLATTEN HRESULT WINAPI device_DrawPrimitive(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                            UINT first_vertex, UINT primitive_count)
{
    DEVICE_METHOD(iface, "type=%d first=%u count=%u", type, first_vertex, primitive_count);
    struct draw_call call;
    HRESULT hr = begin_call(dev, &call, type, primitive_count);
    if (hr == D3D_OK)
        hr = draw_call_bind(dev, &call);
    call.first_vertex = first_vertex;
    return hr == D3D_OK ? draw_route(dev, &call) : outcome(hr);
}

/* Keeps the primitives whose indices are in the buffer. */
static NOINLINE HRESULT cut_to_indices(struct draw_call *call, uint32_t first_index)
{
    uint32_t present = call->index_buffer->size / call->index_size;
    uint32_t extra = draw_vertex_count(call->type, 0);
    WARN("a draw reaches past the end of its index buffer");
    if (first_index >= present || present - first_index <= extra)
        return S_FALSE;
    uint32_t each = MAX(draw_vertex_count(call->type, 1) - extra, 1U);
    call->primitive_count = (present - first_index - extra) / each;
    return call->primitive_count ? D3D_OK : S_FALSE;
}

static HRESULT bind_indices(const struct device *dev, struct draw_call *call, uint32_t first_index)
{
    struct buffer *buffer = dev->state.indices;
    if (UNLIKELY(!buffer)) /* Microsoft's runtime reports success too */
        return REFUSE(S_FALSE, "an indexed draw has no index buffer");
    call->first_vertex = dev->state.base_vertex;
    call->index_buffer = buffer;
    call->index_size = buffer->index_size;
    uint64_t end = (uint64_t)first_index + draw_vertex_count(call->type, call->primitive_count);
    if (UNLIKELY(end * buffer->index_size > buffer->size) &&
        cut_to_indices(call, first_index) != D3D_OK)
        return S_FALSE;
    call->indices = buffer->data + (size_t)first_index * buffer->index_size;
    return D3D_OK;
}

FLATTEN HRESULT WINAPI device_DrawIndexedPrimitive(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                                   UINT min_index, UINT vertex_count,
                                                   UINT first_index, UINT primitive_count)
{
    DEVICE_METHOD(iface, "type=%d min=%u vertices=%u first=%u count=%u", type, min_index,
                  vertex_count, first_index, primitive_count);
    struct draw_call call;
    HRESULT hr = begin_call(dev, &call, type, primitive_count);
    if (hr == D3D_OK && UNLIKELY(!vertex_count))
        hr = S_FALSE;
    if (hr == D3D_OK)
        hr = draw_call_bind(dev, &call);
    if (hr == D3D_OK)
        hr = bind_indices(dev, &call, first_index);
    return hr == D3D_OK ? draw_route(dev, &call) : outcome(hr);
}

static HRESULT bind_user_vertices(const struct device *dev, struct draw_call *call,
                                  const void *vertices, uint64_t count, uint32_t stride)
{
    HRESULT hr = bind_layout(dev, call);
    if (FAILED(hr))
        return hr;
    if (UNLIKELY(!vertices))
        return REFUSE(D3DERR_INVALIDCALL, "the vertices are NULL");
    if (UNLIKELY(call->layout->streams > 1))
        return REFUSE(D3DERR_INVALIDCALL, "the declaration names a stream other than 0");
    if (UNLIKELY(count > UINT32_MAX || count * stride > MAX_STREAMED_BYTES))
        return REFUSE(D3DERR_INVALIDCALL, "the vertices take more than %d MiB",
                      MAX_STREAMED_BYTES >> 20);
    call->streams[0] = (struct draw_stream){ vertices, (uint32_t)count * stride, stride, NULL };
    return D3D_OK;
}

FLATTEN HRESULT WINAPI device_DrawPrimitiveUP(IDirect3DDevice8 *iface, D3DPRIMITIVETYPE type,
                                              UINT primitive_count, const void *vertices,
                                              UINT stride)
{
    DEVICE_METHOD(iface, "type=%d count=%u vertices=%p stride=%u", type, primitive_count, vertices,
                  stride);
    struct draw_call call;
    HRESULT hr = begin_call(dev, &call, type, primitive_count);
    if (hr == D3D_OK)
        hr = bind_user_vertices(dev, &call, vertices, draw_vertex_count(type, primitive_count),
                                stride);
    if (hr == D3D_OK)
        hr = draw_route(dev, &call);
    if (SUCCEEDED(hr))
        state_unbind_user_streams(dev, false);
    return outcome(hr);
}

static HRESULT bind_user_indices(struct draw_call *call, const void *indices, D3DFORMAT format)
{
    if (UNLIKELY(!indices))
        return REFUSE(D3DERR_INVALIDCALL, "the indices are NULL");
    if (UNLIKELY(format != D3DFMT_INDEX16 && format != D3DFMT_INDEX32))
        return REFUSE(D3DERR_INVALIDCALL, "%d is no index format", format);
    call->indices = indices;
    call->index_size = format == D3DFMT_INDEX16 ? 2 : 4;
    return D3D_OK;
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
    HRESULT hr = begin_call(dev, &call, type, primitive_count);
    if (hr == D3D_OK && UNLIKELY(!vertex_count))
        hr = S_FALSE;
    if (hr == D3D_OK)
        hr = bind_user_indices(&call, indices, format);
    if (hr == D3D_OK)
        hr = bind_user_vertices(dev, &call, vertices, (uint64_t)min_index + vertex_count, stride);
    if (hr == D3D_OK)
        hr = draw_route(dev, &call);
    if (SUCCEEDED(hr))
        state_unbind_user_streams(dev, true);
    return outcome(hr);
}
