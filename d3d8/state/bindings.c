/* Textures, streams and indices. Draws look at buffers afresh, so those need no dirty bit. */
#include "store.h"

static inline void change_texture(struct device *dev, uint32_t stage, struct texture *texture)
{
    const struct texture *old = dev->state.textures[stage];
    if (old == texture)
        return;
    bool alike = old && texture && old->sampling_class == texture->sampling_class;
    dev->dirty |= alike ? DIRTY_TEXTURES : DIRTY_TEXTURES | DIRTY_SHADING;
    REBIND(dev->state.textures[stage], texture);
}

void put_texture(struct device *dev, uint32_t index, const void *value)
{
    struct texture *texture;
    memcpy(&texture, value, sizeof texture);
    change_texture(dev, index, texture);
}

HRESULT WINAPI device_SetTexture(IDirect3DDevice8 *iface, DWORD stage,
                                 IDirect3DBaseTexture8 *texture_iface)
{
    DEVICE_METHOD(iface, "stage %lu %p", stage, texture_iface);
    if (UNLIKELY(stage >= STAGE_COUNT))
        return REFUSE(D3DERR_INVALIDCALL, "there is no stage %lu", stage);
    struct texture *texture = texture_from_iface(dev, texture_iface);
    if (UNLIKELY(!texture && texture_iface))
        return REFUSE(D3DERR_INVALIDCALL, "the texture is freed, or not of this device");
    if (UNLIKELY(dev->recording))
        return member_record(dev, MEMBER_TEXTURE, stage, &(void *){ texture });
    change_texture(dev, stage, texture);
    return D3D_OK;
}

HRESULT WINAPI device_GetTexture(IDirect3DDevice8 *iface, DWORD stage, IDirect3DBaseTexture8 **out)
{
    DEVICE_METHOD(iface, "stage %lu", stage);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the texture is NULL");
    *out = stage < STAGE_COUNT ? object_export(dev->state.textures[stage]) : NULL;
    return stage < STAGE_COUNT ? D3D_OK
                               : REFUSE(D3DERR_INVALIDCALL, "there is no stage %lu", stage);
}

static inline void change_stream(struct device *dev, uint32_t index, struct buffer *buffer,
                                 UINT stride)
{
    struct stream *stream = &dev->state.streams[index];
    if (stream->buffer != buffer)
        REBIND(stream->buffer, buffer);
    if (stream->stride != stride) {
        stream->stride = stride;
        dev->dirty |= DIRTY_LAYOUT;
    }
}

/* Unbinding keeps the stride. */
static inline void bind_stream(struct device *dev, uint32_t index, struct buffer *buffer,
                               UINT stride)
{
    change_stream(dev, index, buffer, buffer ? stride : dev->state.streams[index].stride);
}

void put_stream(struct device *dev, uint32_t index, const void *value)
{
    struct stream stream;
    memcpy(&stream, value, sizeof stream);
    bind_stream(dev, index, stream.buffer, stream.stride);
}

HRESULT WINAPI device_SetStreamSource(IDirect3DDevice8 *iface, UINT index,
                                      IDirect3DVertexBuffer8 *buffer_iface, UINT stride)
{
    DEVICE_METHOD(iface, "stream %u %p stride=%u", index, buffer_iface, stride);
    if (UNLIKELY(index >= STREAM_COUNT))
        return REFUSE(D3DERR_INVALIDCALL, "there is no stream %u", index);
    struct buffer *buffer = vertex_buffer_from_iface(dev, buffer_iface);
    if (UNLIKELY(!buffer && buffer_iface))
        return REFUSE(D3DERR_INVALIDCALL, "the vertex buffer is freed, or not of this device");
    if (UNLIKELY(dev->recording))
        return member_record(dev, MEMBER_STREAM, index, &(struct stream){ buffer, stride });
    bind_stream(dev, index, buffer, stride);
    return D3D_OK;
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
    *out = object_export(dev->state.streams[index].buffer);
    if (stride)
        *stride = dev->state.streams[index].stride;
    return D3D_OK;
}

static inline void change_indices(struct device *dev, struct buffer *buffer)
{
    if (dev->state.indices != buffer)
        REBIND(dev->state.indices, buffer);
}

void put_indices(struct device *dev, uint32_t index, const void *value)
{
    (void)index;
    struct buffer *buffer;
    memcpy(&buffer, value, sizeof buffer);
    change_indices(dev, buffer);
}

void put_base_vertex(struct device *dev, uint32_t index, const void *value)
{
    (void)index;
    dev->state.base_vertex = member_word(value);
}

NOINLINE static HRESULT record_indices(struct device *dev, struct buffer *buffer, UINT base_vertex)
{
    HRESULT result = member_record(dev, MEMBER_INDICES, 0, &buffer);
    return FAILED(result) ? result : member_record(dev, MEMBER_BASE_VERTEX, 0, &base_vertex);
}

HRESULT WINAPI device_SetIndices(IDirect3DDevice8 *iface, IDirect3DIndexBuffer8 *buffer_iface,
                                 UINT base_vertex)
{
    DEVICE_METHOD(iface, "%p base=%u", buffer_iface, base_vertex);
    struct buffer *buffer = index_buffer_from_iface(dev, buffer_iface);
    if (UNLIKELY(!buffer && buffer_iface))
        return REFUSE(D3DERR_INVALIDCALL, "the index buffer is freed, or not of this device");
    if (UNLIKELY(dev->recording))
        return record_indices(dev, buffer, base_vertex);
    dev->state.base_vertex = base_vertex;
    change_indices(dev, buffer);
    return D3D_OK;
}

HRESULT WINAPI device_GetIndices(IDirect3DDevice8 *iface, IDirect3DIndexBuffer8 **out,
                                 UINT *base_vertex)
{
    DEVICE_METHOD(iface, "%p", out);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the buffer is NULL");
    *out = object_export(dev->state.indices);
    if (base_vertex)
        *base_vertex = dev->state.base_vertex;
    return D3D_OK;
}

void state_unbind_user_streams(struct device *dev, bool indices_too)
{
    change_stream(dev, 0, NULL, 0);
    if (indices_too) {
        dev->state.base_vertex = 0;
        change_indices(dev, NULL);
    }
}

void state_unbind(struct device *dev)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        change_texture(dev, stage, NULL);
    for (uint32_t index = 0; index < STREAM_COUNT; index++)
        change_stream(dev, index, NULL, 0);
    change_indices(dev, NULL);
    targets_bind(dev, NULL, NULL);
}
