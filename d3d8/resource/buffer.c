/* Vertex and index buffers. Each is one block of system memory, so a lock is only bookkeeping: a
 * draw takes its bytes when it is issued, and the lock flags are then all but moot. */
#include "video_memory.h"

void buffer_drop_copy(struct buffer *buffer)
{
    if (buffer->residency.copy)
        buffer->object.device->resources.reclaimable = true;
    residency_drop(buffer);
}

void buffer_free_contents(struct buffer *buffer)
{
    buffer_drop_copy(buffer);
    video_memory_charge(buffer->object.device, buffer->pool, -(int64_t)buffer->size);
    lockable_free(buffer->data);
}

/* A size of 0, or one that runs past the end, locks all that follows the offset. */
static inline HRESULT buffer_lock(struct buffer *buffer, UINT offset, UINT size, BYTE **out,
                                  DWORD flags)
{
    if (UNLIKELY(!out))
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    if (UNLIKELY(offset > buffer->size)) {
        *out = NULL;
        return REFUSE(D3DERR_INVALIDCALL, "offset %u is past the buffer's %u bytes", offset,
                      buffer->size);
    }
    *out = buffer->data + offset;
    buffer->locks++;
    if (flags & D3DLOCK_READONLY)
        return D3D_OK;

    if (!(flags & D3DLOCK_NOOVERWRITE) || !(buffer->usage & D3DUSAGE_DYNAMIC))
        buffer->residency.last.end = 0;
    uint32_t end = size - 1 < buffer->size - offset ? offset + size : buffer->size;
    if (UNLIKELY(buffer->object.device->options->whole_buffer_locks)) {
        offset = 0;
        end = buffer->size;
    }
    buffer->locked_begin = buffer->locked_end ? MIN(buffer->locked_begin, offset) : offset;
    buffer->locked_end = MAX(buffer->locked_end, end);
    residency_written(&buffer->residency, offset, end);
    return D3D_OK;
}

static inline HRESULT buffer_unlock(struct buffer *buffer)
{
    /* Again, since a draw may have taken the bytes while they were locked. */
    if (buffer->locked_end)
        residency_written(&buffer->residency, buffer->locked_begin, buffer->locked_end);
    if (UNLIKELY(buffer->locked_end &&
                 residency_write_amends(&buffer->residency, buffer->locked_begin)))
        residency_amend(buffer, buffer->locked_begin, buffer->locked_end);
    if (UNLIKELY(!buffer->locks))
        WARN("the buffer is not locked");
    else if (--buffer->locks == 0)
        buffer->locked_end = 0;
    return D3D_OK;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `Interface` is a type */
#define DEFINE_BUFFER_METHODS(name, Interface, resource_type)                               \
    DEFINE_RESOURCE_METHODS(name, Interface, buffer, resource_type)                         \
    static HRESULT WINAPI name##_Lock(Interface *iface, UINT offset, UINT size, BYTE **out, \
                                      DWORD flags)                                          \
    {                                                                                       \
        OBJECT_METHOD(buffer, D3DERR_INVALIDCALL, "%p offset=%u size=%u flags=%#lx",        \
                      (void *)iface, offset, size, flags);                                  \
        return buffer_lock(self, offset, size, out, flags);                                 \
    }                                                                                       \
    static HRESULT WINAPI name##_Unlock(Interface *iface)                                   \
    {                                                                                       \
        OBJECT_METHOD(buffer, D3DERR_INVALIDCALL, "%p", (void *)iface);                     \
        return buffer_unlock(self);                                                         \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#define BUFFER_SLOTS(name) \
    RESOURCE_SLOTS(name), .Lock = name##_Lock, .Unlock = name##_Unlock, .GetDesc = name##_GetDesc

DEFINE_BUFFER_METHODS(vertex_buffer, IDirect3DVertexBuffer8, D3DRTYPE_VERTEXBUFFER)
DEFINE_BUFFER_METHODS(index_buffer, IDirect3DIndexBuffer8, D3DRTYPE_INDEXBUFFER)

static HRESULT WINAPI vertex_buffer_GetDesc(IDirect3DVertexBuffer8 *iface,
                                            D3DVERTEXBUFFER_DESC *out)
{
    OBJECT_METHOD(buffer, D3DERR_INVALIDCALL, "%p", (void *)iface);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = (D3DVERTEXBUFFER_DESC){ D3DFMT_VERTEXDATA, D3DRTYPE_VERTEXBUFFER,
                                   self->usage,       self->pool,
                                   self->size,        self->fvf };
    return D3D_OK;
}

static HRESULT WINAPI index_buffer_GetDesc(IDirect3DIndexBuffer8 *iface, D3DINDEXBUFFER_DESC *out)
{
    OBJECT_METHOD(buffer, D3DERR_INVALIDCALL, "%p", (void *)iface);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    D3DFORMAT format = self->index_size == 2 ? D3DFMT_INDEX16 : D3DFMT_INDEX32;
    *out =
        (D3DINDEXBUFFER_DESC){ format, D3DRTYPE_INDEXBUFFER, self->usage, self->pool, self->size };
    return D3D_OK;
}

/* Not const: mods write to vtables without asking. */
static IDirect3DVertexBuffer8Vtbl vertex_buffer_vtable = { BUFFER_SLOTS(vertex_buffer) };
static IDirect3DIndexBuffer8Vtbl index_buffer_vtable = { BUFFER_SLOTS(index_buffer) };

static HRESULT check_buffer(const struct device *dev, UINT size, DWORD usage, D3DPOOL pool)
{
    if (!size)
        return REFUSE(D3DERR_INVALIDCALL, "the size is 0");
    if (pool == D3DPOOL_SCRATCH || (usage & USAGE_TARGET))
        return REFUSE(D3DERR_INVALIDCALL, "a buffer can be neither scratch nor a target");
    HRESULT hr = check_pool(pool, usage);
    return FAILED(hr) ? hr : video_memory_check(dev, pool, size);
}

/* `format` is D3DFMT_VERTEXDATA or a valid index format. */
static HRESULT create_buffer(struct device *dev, UINT size, DWORD usage, D3DFORMAT format,
                             DWORD fvf, D3DPOOL pool, void **out)
{
    HRESULT hr = check_buffer(dev, size, usage, pool);
    if (FAILED(hr))
        return hr;

    uint8_t *data = lockable_alloc(size, 0);
    struct buffer *buffer = NULL;
    if (data && format == D3DFMT_VERTEXDATA)
        buffer = object_create(dev, D3DRTYPE_VERTEXBUFFER, &vertex_buffer_vtable, NULL);
    else if (data)
        buffer = object_create(dev, D3DRTYPE_INDEXBUFFER, &index_buffer_vtable, NULL);
    if (!buffer) {
        lockable_free(data);
        return REFUSE(E_OUTOFMEMORY, "no memory for a buffer of %u bytes", size);
    }

    buffer->data = data;
    buffer->size = size;
    buffer->usage = usage;
    buffer->fvf = fvf;
    buffer->pool = pool;
    buffer->index_size = format == D3DFMT_INDEX16 ? 2 : format == D3DFMT_INDEX32 ? 4 : 0;
    video_memory_charge(dev, pool, size);
    *out = object_export(buffer);
    return D3D_OK;
}

HRESULT WINAPI device_CreateVertexBuffer(IDirect3DDevice8 *iface, UINT size, DWORD usage, DWORD fvf,
                                         D3DPOOL pool, IDirect3DVertexBuffer8 **out)
{
    DEVICE_METHOD(iface, "size=%u usage=%#lx fvf=%#lx pool=%u", size, usage, fvf, pool);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = NULL;
    return create_buffer(dev, size, usage, D3DFMT_VERTEXDATA, fvf, pool, (void **)out);
}

HRESULT WINAPI device_CreateIndexBuffer(IDirect3DDevice8 *iface, UINT size, DWORD usage,
                                        D3DFORMAT format, D3DPOOL pool, IDirect3DIndexBuffer8 **out)
{
    DEVICE_METHOD(iface, "size=%u usage=%#lx format=%u pool=%u", size, usage, format, pool);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = NULL;
    if (format != D3DFMT_INDEX16 && format != D3DFMT_INDEX32)
        return REFUSE(D3DERR_INVALIDCALL, "format %u is not an index format", format);
    return create_buffer(dev, size, usage, format, 0, pool, (void **)out);
}
