/* The methods for state blocks. */
#include "device.h"

HRESULT WINAPI device_BeginStateBlock(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", iface);
    if (dev->store.recording)
        return REFUSE(D3DERR_INVALIDCALL, "a state block is being recorded already");
    blocks_begin_recording(&dev->store);
    return D3D_OK;
}

HRESULT WINAPI device_EndStateBlock(IDirect3DDevice8 *iface, DWORD *out)
{
    DEVICE_METHOD(iface, "%p", out);
    if (!dev->store.recording)
        return REFUSE(D3DERR_INVALIDCALL, "no state block is being recorded");
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the token is NULL");

    return blocks_end_recording(&dev->store, out);
}

HRESULT WINAPI device_CreateStateBlock(IDirect3DDevice8 *iface, D3DSTATEBLOCKTYPE type, DWORD *out)
{
    DEVICE_METHOD(iface, "type=%u", type);
    if (dev->store.recording)
        return REFUSE(D3DERR_INVALIDCALL, "a state block is being recorded");
    if (type != D3DSBT_ALL && type != D3DSBT_PIXELSTATE && type != D3DSBT_VERTEXSTATE)
        return REFUSE(D3DERR_INVALIDCALL, "there is no state block type %u", type);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the token is NULL");

    return block_create(&dev->store, type, out);
}

/* NULL, with the reason logged, if the block cannot be used now. */
static struct block *usable_block(struct device *dev, DWORD token, const char *use)
{
    if (dev->store.recording)
        return REFUSE(NULL, "cannot %s a state block while one is being recorded", use);
    struct block *block = block_find(&dev->store, token);
    return block ? block : REFUSE(NULL, "cannot %s state block %lu: there is none", use, token);
}

HRESULT WINAPI device_ApplyStateBlock(IDirect3DDevice8 *iface, DWORD token)
{
    DEVICE_METHOD(iface, "%lu", token);
    if (!token && !dev->store.recording)
        return D3D_OK; /* as Microsoft's runtime does */
    const struct block *block = usable_block(dev, token, "apply");
    if (!block)
        return D3DERR_INVALIDCALL;

    block_apply(&dev->store, block);
    return D3D_OK;
}

HRESULT WINAPI device_CaptureStateBlock(IDirect3DDevice8 *iface, DWORD token)
{
    DEVICE_METHOD(iface, "%lu", token);
    struct block *block = usable_block(dev, token, "capture");
    return block ? block_capture(&dev->store, block) : D3DERR_INVALIDCALL;
}

HRESULT WINAPI device_DeleteStateBlock(IDirect3DDevice8 *iface, DWORD token)
{
    DEVICE_METHOD(iface, "%lu", token);
    if (!usable_block(dev, token, "delete"))
        return D3DERR_INVALIDCALL;
    block_delete(&dev->store, token);
    return D3D_OK;
}
