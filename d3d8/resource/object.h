/* What all resources share: their memory, their heads, and the data that a game attaches. */
#pragma once
#include "log.h"
#include "resource.h"

/* The largest resource, in bytes. Every offset and pitch then fits an INT. */
#define MAX_RESOURCE_SIZE 0x7ff00000U
#define USAGE_TARGET (D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL)

#define FOR_EACH_OWNER(owner, resources) \
    for (struct object * (owner) = (resources)->owners; (owner); (owner) = (owner)->next)

static inline bool object_is_buffer(const struct object *object)
{
    return object->type == D3DRTYPE_VERTEXBUFFER || object->type == D3DRTYPE_INDEXBUFFER;
}

/* A zeroed object of the structure that goes with `type`, with no reference of either kind. It
 * shares the counts of `owner`, if there is one. NULL when memory runs out. */
void *object_create(struct resources *resources, D3DRESOURCETYPE type, struct object *owner);
/* Frees a level along with its owner. */
void object_destroy_level(struct object *level);

/* These free what the object keeps outside itself. */
void texture_free_contents(struct texture *texture);
void buffer_free_contents(struct buffer *buffer);
/* Gives back the copy in video memory, if there is one. */
void buffer_drop_copy(struct buffer *buffer);

/* Refuses pools that do not exist, and usages that the pool does not allow. */
HRESULT check_pool(D3DPOOL pool, DWORD usage);

HRESULT private_data_set(struct private_data **list, REFGUID guid, const void *data, DWORD size,
                         DWORD flags);
HRESULT private_data_get(struct private_data **list, REFGUID guid, void *data, DWORD *size);
HRESULT private_data_free(struct private_data **list, REFGUID guid);
/* Empties `from` into `to`. */
void private_data_move(struct private_data **to, struct private_data **from);
/* May call the game, through the Release of what it stored. */
void private_data_free_all(struct private_data *list);
