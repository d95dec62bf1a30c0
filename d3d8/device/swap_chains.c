/* IDirect3DSwapChain8, its creation, and the back buffers. */
#include "lifetime.h"
#include "objects.h"
#include "presenting.h"

static struct swap_chain *chain_from_iface(IDirect3DSwapChain8 *iface)
{
    return CONTAINER_OF(iface, struct swap_chain, iface);
}

static struct device *chain_device(const struct swap_chain *chain)
{
    return CONTAINER_OF(chain->display, struct device, display);
}

/* The type of buffer is ignored: there is no stereo. */
static HRESULT get_back_buffer(const struct swap_chain *chain, UINT index, IDirect3DSurface8 **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the surface is NULL");
    if (index >= MIN(chain->desc.count, chain->ring_size))
        return REFUSE(D3DERR_INVALIDCALL, "there is no back buffer %u", index);
    *out = object_export(chain->ring[index]);
    return D3D_OK;
}

HRESULT WINAPI device_GetBackBuffer(IDirect3DDevice8 *self, UINT index, D3DBACKBUFFER_TYPE type,
                                    IDirect3DSurface8 **out)
{
    DEVICE_METHOD(self, "index=%u type=%u", index, type);
    if (out)
        *out = NULL;
    return get_back_buffer(&dev->display.chain, index, out);
}

/* Unlike the device's method, a failure leaves *out as it was. */
static HRESULT WINAPI swap_chain_GetBackBuffer(IDirect3DSwapChain8 *self, UINT index,
                                               D3DBACKBUFFER_TYPE type, IDirect3DSurface8 **out)
{
    struct swap_chain *chain = chain_from_iface(self);
    DEVICE_LOCKED(chain_device(chain));
    TRACE("%p index=%u type=%u", (void *)self, index, type);
    return get_back_buffer(chain, index, out);
}

static HRESULT WINAPI swap_chain_Present(IDirect3DSwapChain8 *self, const RECT *source,
                                         const RECT *destination, HWND window, const RGNDATA *dirty)
{
    TRACE("%p window=%p dirty=%p", (void *)self, (void *)window, (const void *)dirty);
    struct swap_chain *chain = chain_from_iface(self);
    return device_present(chain_device(chain), chain,
                          (struct present_call){ source, destination, window });
}

static HRESULT WINAPI swap_chain_QueryInterface(IDirect3DSwapChain8 *self, REFIID iid, void **out)
{
    TRACE("%p", (void *)self);
    HRESULT hr = lifetime_query(self, &IID_IDirect3DSwapChain8, iid, out);
    if (SUCCEEDED(hr))
        lifetime_add_ref(&chain_from_iface(self)->references);
    return hr;
}

static ULONG WINAPI swap_chain_AddRef(IDirect3DSwapChain8 *self)
{
    TRACE("%p", (void *)self);
    return lifetime_add_ref(&chain_from_iface(self)->references);
}

static bool release_chain(struct swap_chain *chain, ULONG *left)
{
    DEVICE_LOCKED(chain_device(chain));
    if (!lifetime_release(&chain->references, left))
        return false;
    swap_chain_destroy_buffers(chain);
    return true;
}

static ULONG WINAPI swap_chain_Release(IDirect3DSwapChain8 *self)
{
    struct swap_chain *chain = chain_from_iface(self);
    TRACE("%p", (void *)self);
    ULONG left;
    if (release_chain(chain, &left)) {
        gpu_release_windows(chain);
        device_release(chain_device(chain));
    }
    return left;
}

/* Not const: mods overwrite slots without unprotecting them. */
static IDirect3DSwapChain8Vtbl swap_chain_vtable = {
    .QueryInterface = swap_chain_QueryInterface,
    .AddRef = swap_chain_AddRef,
    .Release = swap_chain_Release,
    .Present = swap_chain_Present,
    .GetBackBuffer = swap_chain_GetBackBuffer,
};

HRESULT WINAPI device_CreateAdditionalSwapChain(IDirect3DDevice8 *self,
                                                D3DPRESENT_PARAMETERS *parameters,
                                                IDirect3DSwapChain8 **out)
{
    DEVICE_METHOD(self, "parameters=%p", (void *)parameters);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the swap chain is NULL");
    *out = NULL;
    struct chain_desc desc;
    HRESULT hr = chain_desc_parse(&dev->display, parameters, &desc);
    if (FAILED(hr))
        return hr;
    if (desc.fullscreen || dev->display.chain.desc.fullscreen)
        return REFUSE(D3DERR_INVALIDCALL, "additional swap chains do not go with fullscreen");
    desc.depth_format = D3DFMT_UNKNOWN;
    screen_default_size(&dev->display.screen, &desc,
                        format_max_size(dev->adapter, TEXTURE_KIND_2D));

    struct swap_chain *chain = NULL;
    hr = swap_chain_add(&dev->display, &desc, &chain);
    if (FAILED(hr))
        return hr;
    chain->iface.lpVtbl = &swap_chain_vtable;

    device_add_ref(dev);
    *out = &chain->iface;
    return D3D_OK;
}
