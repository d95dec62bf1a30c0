/* IDirect3DVertexBuffer8 and IDirect3DIndexBuffer8, and their creation. */
#include "objects.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): `Interface` is a type */
#define DEFINE_BUFFER_METHODS(name, Interface, resource_type)                                 \
    DEFINE_RESOURCE_METHODS(name, Interface, buffer, resource_type)                           \
    static FLATTEN HRESULT WINAPI name##_Lock(Interface *iface, UINT offset, UINT size,       \
                                              BYTE **out, DWORD flags)                        \
    {                                                                                         \
        UNMASKED_OBJECT_METHOD(buffer, D3DERR_INVALIDCALL, "%p offset=%u size=%u flags=%#lx", \
                               (void *)iface, offset, size, flags);                           \
        return buffer_lock(self, offset, size, out, flags);                                   \
    }                                                                                         \
    static FLATTEN HRESULT WINAPI name##_Unlock(Interface *iface)                             \
    {                                                                                         \
        UNMASKED_OBJECT_METHOD(buffer, D3DERR_INVALIDCALL, "%p", (void *)iface);              \
        return buffer_unlock(self, state_software_vertices(&dev->store.state));               \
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

IDirect3DVertexBuffer8Vtbl vertex_buffer_vtable = { BUFFER_SLOTS(vertex_buffer) };
IDirect3DIndexBuffer8Vtbl index_buffer_vtable = { BUFFER_SLOTS(index_buffer) };

HRESULT WINAPI device_CreateVertexBuffer(IDirect3DDevice8 *iface, UINT size, DWORD usage, DWORD fvf,
                                         D3DPOOL pool, IDirect3DVertexBuffer8 **out)
{
    DEVICE_METHOD(iface, "size=%u usage=%s fvf=%#lx pool=%s", size, usage_name(usage).text, fvf,
                  pool_name(pool).text);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = NULL;
    struct buffer *buffer = NULL;
    HRESULT hr = buffer_create(&dev->resources, size, usage, D3DFMT_VERTEXDATA, fvf, pool, &buffer);
    *out = object_export(buffer);
    return hr;
}

HRESULT WINAPI device_CreateIndexBuffer(IDirect3DDevice8 *iface, UINT size, DWORD usage,
                                        D3DFORMAT format, D3DPOOL pool, IDirect3DIndexBuffer8 **out)
{
    DEVICE_METHOD(iface, "size=%u usage=%s format=%s pool=%s", size, usage_name(usage).text,
                  format_name(format).text, pool_name(pool).text);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = NULL;
    if (format != D3DFMT_INDEX16 && format != D3DFMT_INDEX32)
        return REFUSE(D3DERR_INVALIDCALL, "%s is no index format", format_name(format).text);
    struct buffer *buffer = NULL;
    HRESULT hr = buffer_create(&dev->resources, size, usage, format, 0, pool, &buffer);
    *out = object_export(buffer);
    return hr;
}
