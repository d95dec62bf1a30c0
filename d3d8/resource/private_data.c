/* Bytes and interfaces that a game attaches to a resource under a GUID. */
#include "object.h"

#include <stdlib.h>
#include <string.h>

struct private_data {
    struct private_data *next;
    GUID guid;
    IUnknown *unknown; /* referenced; `bytes` then holds the same pointer */
    DWORD size;
    uint8_t bytes[];
};

/* The link that leads to the entry, or the one that ends the list. */
static struct private_data **find(struct private_data **link, REFGUID guid)
{
    while (*link && !IsEqualGUID(&(*link)->guid, guid))
        link = &(*link)->next;
    return link;
}

static void destroy(struct private_data *entry)
{
    if (entry->unknown)
        IUnknown_Release(entry->unknown);
    free(entry);
}

HRESULT private_data_set(struct private_data **list, REFGUID guid, const void *data, DWORD size,
                         DWORD flags)
{
    if (!guid || (!data && size))
        return REFUSE(D3DERR_INVALIDCALL, "the GUID or the data is NULL");
    IUnknown *unknown = flags & D3DSPD_IUNKNOWN ? (IUnknown *)data : NULL;
    if ((flags & D3DSPD_IUNKNOWN) && size != sizeof unknown)
        return REFUSE(D3DERR_INVALIDCALL, "an interface pointer does not have %lu bytes", size);

    struct private_data *entry = size <= MAX_RESOURCE_SIZE ? malloc(sizeof *entry + size) : NULL;
    if (!entry)
        return GIVE_UP(E_OUTOFMEMORY, "no memory for %lu bytes of private data", size);
    if (size)
        memcpy(entry->bytes, unknown ? &unknown : data, size);
    if (unknown)
        IUnknown_AddRef(unknown);

    struct private_data **link = find(list, guid);
    struct private_data *replaced = *link;
    entry->next = replaced ? replaced->next : NULL;
    entry->guid = *guid;
    entry->unknown = unknown;
    entry->size = size;
    *link = entry;
    if (replaced)
        destroy(replaced);
    return D3D_OK;
}

HRESULT private_data_get(struct private_data **list, REFGUID guid, void *data, DWORD *size)
{
    if (!guid)
        return REFUSE(D3DERR_INVALIDCALL, "the GUID is NULL");
    const struct private_data *entry = *find(list, guid);
    if (!entry)
        return EXCUSE(D3DERR_NOTFOUND, "nothing is stored under this GUID");
    if (!size)
        return REFUSE(D3DERR_INVALIDCALL, "the size pointer is NULL");

    DWORD room = *size;
    *size = entry->size;
    if (!data)
        return D3D_OK;
    if (room < entry->size)
        return EXCUSE(D3DERR_MOREDATA, "%lu bytes do not fit in %lu", entry->size, room);
    memcpy(data, entry->bytes, entry->size);
    if (entry->unknown)
        IUnknown_AddRef(entry->unknown);
    return D3D_OK;
}

HRESULT private_data_free(struct private_data **list, REFGUID guid)
{
    if (!guid)
        return REFUSE(D3DERR_INVALIDCALL, "the GUID is NULL");
    struct private_data **link = find(list, guid);
    struct private_data *entry = *link;
    if (!entry)
        return EXCUSE(D3DERR_NOTFOUND, "nothing is stored under this GUID");
    *link = entry->next;
    destroy(entry);
    return D3D_OK;
}

void private_data_move(struct private_data **to, struct private_data **from)
{
    while (*from) {
        struct private_data *entry = *from;
        *from = entry->next;
        entry->next = *to;
        *to = entry;
    }
}

void private_data_free_all(struct private_data *list)
{
    for (struct private_data *next; list; list = next) {
        next = list->next;
        destroy(list);
    }
}
