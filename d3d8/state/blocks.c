/* State blocks. They hold no reference to the device, outlast a Reset, and die with the device. */
#include "store.h"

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

void blocks_abandon_recording(struct device *dev)
{
    struct member_list recorded = members_end_recording(dev);
    members_clear(&recorded);
    dev->recording = false;
}

/* An empty block, and its token. NULL when memory runs out. */
static struct block *block_create(struct device *dev, uint32_t *token)
{
    struct block *block = calloc(1, sizeof *block);
    *token = block ? handle_add(&dev->store->blocks, block) : 0;
    if (*token)
        return block;
    free(block);
    return NULL;
}

HRESULT WINAPI device_BeginStateBlock(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", iface);
    if (dev->recording)
        return REFUSE(D3DERR_INVALIDCALL, "a state block is being recorded already");
    dev->recording = true;
    return D3D_OK;
}

HRESULT WINAPI device_EndStateBlock(IDirect3DDevice8 *iface, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", out);
    if (!dev->recording)
        return REFUSE(D3DERR_INVALIDCALL, "no state block is being recorded");
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the token is NULL");

    uint32_t token;
    struct block *block = block_create(dev, &token);
    if (!block)
        return REFUSE(E_OUTOFMEMORY, "no memory for a state block");
    block->members = members_end_recording(dev);
    dev->recording = false;
    *out = token;
    return D3D_OK;
}

HRESULT WINAPI device_CreateStateBlock(IDirect3DDevice8 *iface, D3DSTATEBLOCKTYPE type, DWORD *out)
{
    DEVICE_METHOD(iface, "type=%u", type);
    if (dev->recording)
        return REFUSE(D3DERR_INVALIDCALL, "a state block is being recorded");
    if (type != D3DSBT_ALL && type != D3DSBT_PIXELSTATE && type != D3DSBT_VERTEXSTATE)
        return REFUSE(D3DERR_INVALIDCALL, "there is no state block type %u", type);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the token is NULL");

    uint32_t token;
    struct block *block = block_create(dev, &token);
    if (block && members_snapshot(dev, type, &block->changes) &&
        (type == D3DSBT_PIXELSTATE || members_snapshot_lights(dev, &block->members))) {
        block->type = type;
        *out = token;
        return D3D_OK;
    }
    if (block)
        block_destroy(handle_remove(&dev->store->blocks, token));
    return REFUSE(E_OUTOFMEMORY, "no memory for a state block");
}

/* NULL, with the reason logged, if the block cannot be used now. */
static struct block *usable_block(struct device *dev, DWORD token, const char *use)
{
    if (dev->recording)
        return REFUSE(NULL, "cannot %s a state block while one is being recorded", use);
    struct block *block = handle_find(&dev->store->blocks, token);
    return block ? block : REFUSE(NULL, "cannot %s state block %lu: there is none", use, token);
}

HRESULT WINAPI device_ApplyStateBlock(IDirect3DDevice8 *iface, DWORD token)
{
    DEVICE_METHOD(iface, "%lu", token);
    if (!token && !dev->recording)
        return D3D_OK; /* as Microsoft's runtime does */
    const struct block *block = usable_block(dev, token, "apply");
    if (!block)
        return D3DERR_INVALIDCALL;

    if (block->type)
        members_apply_snapshot(dev, block->type, &block->changes);
    members_apply(dev, &block->members);
    return D3D_OK;
}

HRESULT WINAPI device_CaptureStateBlock(IDirect3DDevice8 *iface, DWORD token)
{
    DEVICE_METHOD(iface, "%lu", token);
    struct block *block = usable_block(dev, token, "capture");
    if (!block)
        return D3DERR_INVALIDCALL;

    if (block->type) {
        struct member_list changes = { 0 };
        if (!members_snapshot(dev, block->type, &changes))
            return REFUSE(E_OUTOFMEMORY, "no memory for a state block");
        members_clear(&block->changes);
        block->changes = changes;
    }
    members_capture(dev, &block->members);
    return D3D_OK;
}

HRESULT WINAPI device_DeleteStateBlock(IDirect3DDevice8 *iface, DWORD token)
{
    DEVICE_METHOD(iface, "%lu", token);
    if (!usable_block(dev, token, "delete"))
        return D3DERR_INVALIDCALL;
    block_destroy(handle_remove(&dev->store->blocks, token));
    return D3D_OK;
}
