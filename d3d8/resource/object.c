/* The life of a resource: where its head lies, who holds it, and what is left once it is freed.
 *
 * Games use objects that they have freed, even after the device has gone. So heads come from one
 * store per type, shared by all devices, whose memory is kept until the DLL is unloaded. A freed
 * head has no device, and waits behind many others before it is used again. */
#include "object.h"

#include <stdlib.h>
#include <string.h>

enum { HEADS_PER_SLAB = 64, QUARANTINE_LENGTH = 1024, ALIGNMENT = 16, OVERRUN = 64 };

static const struct {
    size_t size;
    const IID *iids[3]; /* besides IUnknown */
} types[] = {
#define TEXTURE_IIDS(own) &IID_##own, &IID_IDirect3DBaseTexture8, &IID_IDirect3DResource8
#define BUFFER_IIDS(own) &IID_##own, &IID_IDirect3DResource8
    [D3DRTYPE_SURFACE] = { sizeof(struct surface), { &IID_IDirect3DSurface8 } },
    [D3DRTYPE_VOLUME] = { sizeof(struct surface), { &IID_IDirect3DVolume8 } },
    [D3DRTYPE_TEXTURE] = { sizeof(struct texture), { TEXTURE_IIDS(IDirect3DTexture8) } },
    [D3DRTYPE_VOLUMETEXTURE] = { sizeof(struct texture),
                                 { TEXTURE_IIDS(IDirect3DVolumeTexture8) } },
    [D3DRTYPE_CUBETEXTURE] = { sizeof(struct texture), { TEXTURE_IIDS(IDirect3DCubeTexture8) } },
    [D3DRTYPE_VERTEXBUFFER] = { sizeof(struct buffer), { BUFFER_IIDS(IDirect3DVertexBuffer8) } },
    [D3DRTYPE_INDEXBUFFER] = { sizeof(struct buffer), { BUFFER_IIDS(IDirect3DIndexBuffer8) } },
};

struct slab {
    struct slab *next;
    uint32_t used;
    _Alignas(void *) uint8_t heads[];
};

static struct store {
    struct slab *slabs;
    struct object *oldest_freed, *newest_freed;
    uint32_t freed, live;
} stores[ARRAY_SIZE(types)];

static SRWLOCK stores_lock = SRWLOCK_INIT;

static struct object *take_head(struct store *store, size_t size)
{
    if (store->freed > QUARANTINE_LENGTH) {
        struct object *head = store->oldest_freed;
        store->oldest_freed = head->next;
        store->freed--;
        return head;
    }
    if (!store->slabs || store->slabs->used == HEADS_PER_SLAB) {
        struct slab *slab = malloc(sizeof *slab + HEADS_PER_SLAB * size);
        if (!slab)
            return NULL;
        *slab = (struct slab){ .next = store->slabs };
        store->slabs = slab;
    }
    return (struct object *)(store->slabs->heads + size * store->slabs->used++);
}

static void retire_head(struct object *head)
{
    *head = (struct object){ .vtable = head->vtable, .type = head->type, .owner = head };

    AcquireSRWLockExclusive(&stores_lock);
    struct store *store = &stores[head->type];
    *(store->freed++ ? &store->newest_freed->next : &store->oldest_freed) = head;
    store->newest_freed = head;
    store->live--;
    ReleaseSRWLockExclusive(&stores_lock);
}

/* Runs when the DLL is unloaded. At the end of a process, others may still release what lives. */
__attribute__((destructor)) static void free_stores(void)
{
    for (struct store *store = stores; store < stores + ARRAY_SIZE(stores); store++) {
        if (store->live)
            continue;
        for (struct slab *slab = store->slabs, *next; slab; slab = next) {
            next = slab->next;
            free(slab);
        }
        *store = (struct store){ 0 };
    }
}

void *object_create(struct device *dev, D3DRESOURCETYPE type, const void *vtable,
                    struct object *owner)
{
    AcquireSRWLockExclusive(&stores_lock);
    struct object *object = take_head(&stores[type], types[type].size);
    stores[type].live += object != NULL;
    ReleaseSRWLockExclusive(&stores_lock);
    if (!object)
        return NULL;

    memset(object, 0, types[type].size);
    *object = (struct object){ vtable, dev, type, .owner = owner ? owner : object };
    if (!owner) {
        object->next = dev->resources.owners;
        if (object->next)
            object->next->previous = object;
        dev->resources.owners = object;
    }
    return object;
}

void object_destroy_level(struct object *level)
{
    private_data_move(&level->owner->private_data, &level->private_data);
    retire_head(level);
}

void object_destroy(struct object *owner)
{
    if (object_is_buffer(owner))
        buffer_free_contents((struct buffer *)owner);
    else
        texture_free_contents((struct texture *)owner);

    *(owner->previous ? &owner->previous->next : &owner->device->resources.owners) = owner->next;
    if (owner->next)
        owner->next->previous = owner->previous;

    /* Last, because it may call the game, which may call us. */
    struct private_data *private_data = owner->private_data;
    retire_head(owner);
    private_data_free_all(private_data);
}

ULONG object_add_ref(struct object *object)
{
    struct object *owner = object->owner;
    if (owner->references++ == 0)
        device_add_ref(owner->device);
    return owner->references;
}

void *object_export(void *object)
{
    if (object)
        object_add_ref(object);
    return object;
}

ULONG object_release(struct object *object)
{
    struct device *device = object->device;
    if (!device)
        return REFUSE(0, "the object has been freed already");

    ULONG left;
    {
        DEVICE_LOCKED(device);
        struct object *owner = object->owner;
        if (!owner->references)
            return REFUSE(0, "the object is released more often than it was referenced");
        left = --owner->references;
        if (!left && !owner->holds)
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
    const IID *const *iids = types[object->type].iids;
    for (size_t i = 0; i < ARRAY_SIZE(types[0].iids) && iids[i]; i++)
        known |= IsEqualIID(iid, iids[i]);
    *out = known ? object_export(object) : NULL;
    return known ? S_OK : REFUSE(E_NOINTERFACE, "no interface %08lx", (unsigned long)iid->Data1);
}

HRESULT object_get_device(struct object *object, IDirect3DDevice8 **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    device_add_ref(object->device);
    *out = &object->device->iface;
    return D3D_OK;
}

/* A buffer is left alone: only its draws show whether it deserves video memory. */
void object_preload(struct object *object)
{
    if (!object->device || object_is_buffer(object))
        return;
    DEVICE_LOCKED(object->device);
    struct texture *texture = (struct texture *)object;
    if (texture->pool == D3DPOOL_MANAGED)
        texture_image(texture);
}

HRESULT check_pool(D3DPOOL pool, DWORD usage)
{
    if ((DWORD)pool > D3DPOOL_SCRATCH)
        return REFUSE(D3DERR_INVALIDCALL, "there is no pool %u", pool);
    if ((usage & USAGE_TARGET) && pool != D3DPOOL_DEFAULT)
        return REFUSE(D3DERR_INVALIDCALL, "a target must be in the default pool");
    if ((usage & D3DUSAGE_DYNAMIC) && (pool == D3DPOOL_MANAGED || pool == D3DPOOL_SCRATCH))
        return REFUSE(D3DERR_INVALIDCALL, "a managed or scratch resource cannot be dynamic");
    return D3D_OK;
}

/* The byte before the data says how far that lies from the start of the allocation. calloc leaves
 * large blocks untouched, which _aligned_malloc and memset would not. */
uint8_t *lockable_alloc(size_t size, size_t row_size)
{
    uint8_t *memory = calloc(1, ALIGNMENT + size + row_size + OVERRUN);
    if (!memory)
        return NULL;
    uint8_t lead = ALIGNMENT - (uintptr_t)memory % ALIGNMENT;
    memory[lead - 1] = lead;
    return memory + lead;
}

void lockable_free(uint8_t *data)
{
    if (data)
        free(data - data[-1]);
}
