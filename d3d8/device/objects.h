/* The methods that all resources have alike, and the counts that a game keeps of them. */
#pragma once
#include "device.h"
#include "resource/object.h"

/* Not const: mods write to vtables without asking. */
extern IDirect3DTexture8Vtbl texture_vtable;
extern IDirect3DCubeTexture8Vtbl cube_texture_vtable;
extern IDirect3DVolumeTexture8Vtbl volume_texture_vtable;
extern IDirect3DSurface8Vtbl surface_vtable;
extern IDirect3DVolume8Vtbl volume_vtable;
extern IDirect3DVertexBuffer8Vtbl vertex_buffer_vtable;
extern IDirect3DIndexBuffer8Vtbl index_buffer_vtable;

/* For an object that has not been freed. */
static inline struct device *object_device(const struct object *object)
{
    return CONTAINER_OF(object->resources, struct device, resources);
}

/* Adds a public reference and returns the interface pointer. NULL for NULL. */
void *object_export(void *object);
/* The same for a level's surface or volume. Accepts NULL for the level. */
HRESULT level_export(struct level *level, void **out);

HRESULT object_query(struct object *object, REFIID iid, void **out);
ULONG object_add_ref(struct object *object);
ULONG object_release(struct object *object);
HRESULT object_get_device(struct object *object, IDirect3DDevice8 **out);
void object_preload(struct object *object);

/* The first line of a resource's method, as DEVICE_METHOD is of the device's. Declares `self` as a
 * `struct kind *` and `dev`, or returns `if_freed`. */
#define OBJECT_METHOD(kind, if_freed, ...) \
    FPU_MASKED;                            \
    UNMASKED_OBJECT_METHOD(kind, if_freed, __VA_ARGS__)

/* For methods that compute nothing, and are busy or call the game. */
#define UNMASKED_OBJECT_METHOD(kind, if_freed, ...)                   \
    TRACE(__VA_ARGS__);                                               \
    struct kind *const self = (struct kind *)iface;                   \
    if (UNLIKELY(!((struct object *)self)->resources))                \
        return REFUSE(if_freed, "the object has been freed already"); \
    DEVICE_LOCKED(object_device((struct object *)self))

/* Each interface has its own copy of the common methods, so that a mod which detours one of them
 * intercepts that interface alone, as it does on Windows. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `Interface` is a type */
#define DEFINE_OBJECT_METHODS(name, Interface)                                                    \
    static HRESULT WINAPI name##_QueryInterface(Interface *iface, REFIID iid, void **out)         \
    {                                                                                             \
        OBJECT_METHOD(object, E_NOINTERFACE, "%p", (void *)iface);                                \
        return object_query(self, iid, out);                                                      \
    }                                                                                             \
    static ULONG WINAPI name##_AddRef(Interface *iface)                                           \
    {                                                                                             \
        OBJECT_METHOD(object, 0, "%p", (void *)iface);                                            \
        return object_add_ref(self);                                                              \
    }                                                                                             \
    static ULONG WINAPI name##_Release(Interface *iface)                                          \
    {                                                                                             \
        TRACE("%p", (void *)iface);                                                               \
        return object_release((struct object *)iface);                                            \
    }                                                                                             \
    static HRESULT WINAPI name##_GetDevice(Interface *iface, IDirect3DDevice8 **out)              \
    {                                                                                             \
        OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p", (void *)iface);                           \
        return object_get_device(self, out);                                                      \
    }                                                                                             \
    static HRESULT WINAPI name##_SetPrivateData(Interface *iface, REFGUID guid, const void *data, \
                                                DWORD size, DWORD flags)                          \
    {                                                                                             \
        UNMASKED_OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p size=%lu", (void *)iface, size);   \
        return private_data_set(&self->private_data, guid, data, size, flags);                    \
    }                                                                                             \
    static HRESULT WINAPI name##_GetPrivateData(Interface *iface, REFGUID guid, void *data,       \
                                                DWORD *size)                                      \
    {                                                                                             \
        UNMASKED_OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p", (void *)iface);                  \
        return private_data_get(&self->private_data, guid, data, size);                           \
    }                                                                                             \
    static HRESULT WINAPI name##_FreePrivateData(Interface *iface, REFGUID guid)                  \
    {                                                                                             \
        UNMASKED_OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p", (void *)iface);                  \
        return private_data_free(&self->private_data, guid);                                      \
    }

/* Those and the rest of IDirect3DResource8. `kind` is `texture` or `buffer`. */
#define DEFINE_RESOURCE_METHODS(name, Interface, kind, resource_type)        \
    DEFINE_OBJECT_METHODS(name, Interface)                                   \
    static DWORD WINAPI name##_SetPriority(Interface *iface, DWORD priority) \
    {                                                                        \
        OBJECT_METHOD(kind, 0, "%p priority=%lu", (void *)iface, priority);  \
        DWORD previous = self->object.priority;                              \
        if (self->pool == D3DPOOL_MANAGED)                                   \
            self->object.priority = priority;                                \
        return previous;                                                     \
    }                                                                        \
    static DWORD WINAPI name##_GetPriority(Interface *iface)                 \
    {                                                                        \
        OBJECT_METHOD(object, 0, "%p", (void *)iface);                       \
        return self->priority;                                               \
    }                                                                        \
    static void WINAPI name##_PreLoad(Interface *iface)                      \
    {                                                                        \
        TRACE("%p", (void *)iface);                                          \
        object_preload((struct object *)iface);                              \
    }                                                                        \
    static D3DRESOURCETYPE WINAPI name##_GetType(Interface *iface)           \
    {                                                                        \
        TRACE("%p", (void *)iface);                                          \
        return resource_type;                                                \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#define OBJECT_SLOTS(name)                                                                       \
    .QueryInterface = name##_QueryInterface, .AddRef = name##_AddRef, .Release = name##_Release, \
    .GetDevice = name##_GetDevice, .SetPrivateData = name##_SetPrivateData,                      \
    .GetPrivateData = name##_GetPrivateData, .FreePrivateData = name##_FreePrivateData

#define RESOURCE_SLOTS(name)                                                                  \
    OBJECT_SLOTS(name), .SetPriority = name##_SetPriority, .GetPriority = name##_GetPriority, \
                        .PreLoad = name##_PreLoad, .GetType = name##_GetType
