#include "objects.h"

#include "host_process.h"
#include "resource/texture.h"

/* Besides IUnknown. */
static const IID *const interfaces[][3] = {
#define TEXTURE_IIDS(own) &IID_##own, &IID_IDirect3DBaseTexture8, &IID_IDirect3DResource8
#define BUFFER_IIDS(own) &IID_##own, &IID_IDirect3DResource8
    [D3DRTYPE_SURFACE] = { &IID_IDirect3DSurface8 },
    [D3DRTYPE_VOLUME] = { &IID_IDirect3DVolume8 },
    [D3DRTYPE_TEXTURE] = { TEXTURE_IIDS(IDirect3DTexture8) },
    [D3DRTYPE_VOLUMETEXTURE] = { TEXTURE_IIDS(IDirect3DVolumeTexture8) },
    [D3DRTYPE_CUBETEXTURE] = { TEXTURE_IIDS(IDirect3DCubeTexture8) },
    [D3DRTYPE_VERTEXBUFFER] = { BUFFER_IIDS(IDirect3DVertexBuffer8) },
    [D3DRTYPE_INDEXBUFFER] = { BUFFER_IIDS(IDirect3DIndexBuffer8) },
};

ULONG object_add_ref(struct object *object)
{
    struct object *owner = object->owner;
    if (owner->references++ == 0)
        device_add_ref(object_device(owner));
    return owner->references;
}

void *object_export(void *object)
{
    if (object)
        object_add_ref(object);
    return object;
}

HRESULT level_export(struct level *level, void **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = NULL;
    if (!level)
        return D3DERR_INVALIDCALL;
    HRESULT hr = level_make_surface(level);
    *out = object_export(level->surface);
    return hr;
}

ULONG object_release(struct object *object)
{
    if (!object->resources)
        return EXCUSE(0, "the object has been freed already");
    struct device *device = object_device(object);

    ULONG left;
    {
        DEVICE_LOCKED(device);
        struct object *owner = object->owner;
        if (!owner->references)
            return EXCUSE(0, "the object is released more often than it was referenced");
        left = --owner->references;
        if (!left && !owner->holds && !process_is_ending())
            object_destroy(owner);
    }
    if (!left)
        device_release(device);
    return left;
}

HRESULT object_query(struct object *object, REFIID iid, void **out)
{
    if (!out || !iid)
        return REFUSE(D3DERR_INVALIDCALL, "an argument is NULL");

    bool known = IsEqualIID(iid, &IID_IUnknown);
    const IID *const *iids = interfaces[object->type];
    for (size_t i = 0; i < ARRAY_SIZE(interfaces[0]) && iids[i]; i++)
        known |= IsEqualIID(iid, iids[i]);
    *out = known ? object_export(object) : NULL;
    return known ? S_OK : EXCUSE(E_NOINTERFACE, "no interface %08lx", (unsigned long)iid->Data1);
}

HRESULT object_get_device(struct object *object, IDirect3DDevice8 **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    device_add_ref(object_device(object));
    *out = &object_device(object)->iface;
    return D3D_OK;
}

/* A buffer is left alone: only its draws show whether it deserves video memory. */
void object_preload(struct object *object)
{
    if (!object->resources || object_is_buffer(object))
        return;
    FPU_MASKED;
    DEVICE_LOCKED(object_device(object));
    struct texture *texture = (struct texture *)object;
    if (texture->pool == D3DPOOL_MANAGED)
        texture_image(texture);
}
