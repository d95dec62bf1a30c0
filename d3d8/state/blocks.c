/* State blocks. They hold no reference to the device, outlast a Reset, and die with the device. */
#include "parts.h"

struct block {
    D3DSTATEBLOCKTYPE type;     /* 0: recorded */
    struct member_list changes; /* of a predefined block */
    struct member_list members; /* what was recorded, or a predefined block's lights */
};

static void block_destroy(void *object)
{
    struct block *block = object;
    members_clear(&block->changes);
    members_clear(&block->members);
    free(block);
}

void blocks_destroy(struct state_store *store)
{
    handle_table_destroy(&store->blocks, block_destroy);
}

void blocks_begin_recording(struct state_store *store)
{
    store->recording = true;
}

void blocks_abandon_recording(struct state_store *store)
{
    struct member_list recorded = members_end_recording(store);
    members_clear(&recorded);
    store->recording = false;
}

/* An empty block, and its token. NULL when memory runs out. */
static struct block *block_add(struct state_store *store, uint32_t *token)
{
    struct block *block = calloc(1, sizeof *block);
    *token = block ? handle_add(&store->blocks, block) : 0;
    if (*token)
        return block;
    free(block);
    return NULL;
}

HRESULT blocks_end_recording(struct state_store *store, DWORD *out)
{
    uint32_t token;
    struct block *block = block_add(store, &token);
    if (!block)
        return GIVE_UP(E_OUTOFMEMORY, "no memory for a state block");
    block->members = members_end_recording(store);
    store->recording = false;
    *out = token;
    return D3D_OK;
}

HRESULT block_create(struct state_store *store, D3DSTATEBLOCKTYPE type, DWORD *out)
{
    uint32_t token;
    struct block *block = block_add(store, &token);
    if (block && members_snapshot(store, type, &block->changes) &&
        (type == D3DSBT_PIXELSTATE || members_snapshot_lights(store, &block->members))) {
        block->type = type;
        *out = token;
        return D3D_OK;
    }
    if (block)
        block_destroy(handle_remove(&store->blocks, token));
    return GIVE_UP(E_OUTOFMEMORY, "no memory for a state block");
}

struct block *block_find(const struct state_store *store, DWORD token)
{
    return handle_find(&store->blocks, token);
}

void block_apply(struct state_store *store, const struct block *block)
{
    if (block->type)
        members_apply_snapshot(store, block->type, &block->changes);
    members_apply(store, &block->members);
}

HRESULT block_capture(struct state_store *store, struct block *block)
{
    if (block->type) {
        struct member_list changes = { 0 };
        if (!members_snapshot(store, block->type, &changes))
            return GIVE_UP(E_OUTOFMEMORY, "no memory for a state block");
        members_clear(&block->changes);
        block->changes = changes;
    }
    members_capture(store, &block->members);
    return D3D_OK;
}

void block_delete(struct state_store *store, DWORD token)
{
    block_destroy(handle_remove(&store->blocks, token));
}
