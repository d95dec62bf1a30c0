/* What all resources share: their memory, their counts, and the methods that they have alike. */
#pragma once
#include "device/device.h"

/* The largest resource, in bytes. Every offset and pitch then fits an INT. */
#define MAX_RESOURCE_SIZE 0x7ff00000U
#define USAGE_TARGET (D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL)

static inline bool object_is_buffer(const struct object *object)
{
    return object->type == D3DRTYPE_VERTEXBUFFER || object->type == D3DRTYPE_INDEXBUFFER;
}

/* A zeroed object of the structure that goes with `type`, with no reference of either kind. It
 * shares the counts of `owner`, if there is one. NULL when memory runs out. */
void *object_create(struct device *dev, D3DRESOURCETYPE type, const void *vtable,
                    struct object *owner);
/* Frees a level along with its owner. */
void object_destroy_level(struct object *level);

/* Zeroed and 16-byte aligned, with room behind it for games that run past the end. */
uint8_t *lockable_alloc(size_t size, size_t row_size);
/* Accepts NULL. */
void lockable_free(uint8_t *data);

/* These free what the object keeps outside itself. */
void texture_free_contents(struct texture *texture);
void buffer_free_contents(struct buffer *buffer);
/* Gives back the copy in video memory, if there is one. */
void buffer_drop_copy(struct buffer *buffer);

/* Refuses pools that do not exist, and usages that the pool does not allow. */
HRESULT check_pool(D3DPOOL pool, DWORD usage);

HRESULT object_query(struct object *object, REFIID iid, void **out);
ULONG object_add_ref(struct object *object);
ULONG object_release(struct object *object);
HRESULT object_get_device(struct object *object, IDirect3DDevice8 **out);
void object_preload(struct object *object);

HRESULT private_data_set(struct private_data **list, REFGUID guid, const void *data, DWORD size,
                         DWORD flags);
HRESULT private_data_get(struct private_data **list, REFGUID guid, void *data, DWORD *size);
HRESULT private_data_free(struct private_data **list, REFGUID guid);
/* Empties `from` into `to`. */
void private_data_move(struct private_data **to, struct private_data **from);
/* May call the game, through the Release of what it stored. */
void private_data_free_all(struct private_data *list);

/* The first line of a resource's method, as DEVICE_METHOD is of the device's. Declares `self` as a
 * `struct kind *` and `dev`, or returns `if_freed`. */
#define OBJECT_METHOD(kind, if_freed, ...)                            \
    TRACE(__VA_ARGS__);                                               \
    struct kind *const self = (struct kind *)iface;                   \
    if (UNLIKELY(!((struct object *)self)->device))                   \
        return REFUSE(if_freed, "the object has been freed already"); \
    DEVICE_LOCKED(((struct object *)self)->device)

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
        OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p size=%lu", (void *)iface, size);            \
        return private_data_set(&self->private_data, guid, data, size, flags);                    \
    }                                                                                             \
    static HRESULT WINAPI name##_GetPrivateData(Interface *iface, REFGUID guid, void *data,       \
                                                DWORD *size)                                      \
    {                                                                                             \
        OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p", (void *)iface);                           \
        return private_data_get(&self->private_data, guid, data, size);                           \
    }                                                                                             \
    static HRESULT WINAPI name##_FreePrivateData(Interface *iface, REFGUID guid)                  \
    {                                                                                             \
        OBJECT_METHOD(object, D3DERR_INVALIDCALL, "%p", (void *)iface);                           \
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
