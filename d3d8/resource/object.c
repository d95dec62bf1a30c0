/* The life of a resource: where its head lies, who holds it, and what is left once it is freed.
 *
 * Games use objects that they have freed, even after the device has gone. So heads come from one
 * store per type, shared by all devices, whose memory is kept until the DLL is unloaded. A freed
 * head belongs to no device, and waits behind many others before it is used again. */
#include "object.h"

#include <stdlib.h>
#include <string.h>

enum { HEADS_PER_SLAB = 64, QUARANTINE_LENGTH = 1024 };

static const size_t head_sizes[] = {
    [D3DRTYPE_SURFACE] = sizeof(struct surface),
    [D3DRTYPE_VOLUME] = sizeof(struct surface),
    [D3DRTYPE_TEXTURE] = sizeof(struct texture),
    [D3DRTYPE_VOLUMETEXTURE] = sizeof(struct texture),
    [D3DRTYPE_CUBETEXTURE] = sizeof(struct texture),
    [D3DRTYPE_VERTEXBUFFER] = sizeof(struct buffer),
    [D3DRTYPE_INDEXBUFFER] = sizeof(struct buffer),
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
} stores[ARRAY_SIZE(head_sizes)];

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

void *object_create(struct resources *resources, D3DRESOURCETYPE type, struct object *owner)
{
    AcquireSRWLockExclusive(&stores_lock);
    struct object *object = take_head(&stores[type], head_sizes[type]);
    stores[type].live += object != NULL;
    ReleaseSRWLockExclusive(&stores_lock);
    if (!object)
        return NULL;

    memset(object, 0, head_sizes[type]);
    *object = (struct object){ resources->vtables[type], resources, type,
                               .owner = owner ? owner : object };
    if (!owner) {
        object->next = resources->owners;
        if (object->next)
            object->next->previous = object;
        resources->owners = object;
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

    *(owner->previous ? &owner->previous->next : &owner->resources->owners) = owner->next;
    if (owner->next)
        owner->next->previous = owner->previous;

    /* Last, because it may call the game, which may call us. */
    struct private_data *private_data = owner->private_data;
    retire_head(owner);
    private_data_free_all(private_data);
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
