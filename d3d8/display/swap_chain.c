/* Making swap chains, and handing out their buffers. */
#include "swap_chain.h"

#include "device/device.h"
#include "device/lifetime.h"

#include <stdlib.h>

static struct swap_chain *chain_from_iface(IDirect3DSwapChain8 *iface)
{
    return CONTAINER_OF(iface, struct swap_chain, iface);
}

/* In a window, Windows copies a lone DISCARD buffer too, and games redraw only a part of it. */
static bool keeps_contents(const struct swap_chain *chain)
{
    const struct chain_desc *desc = &chain->desc;
    if (desc->effect == D3DSWAPEFFECT_DISCARD && desc->count == 1)
        return !desc->fullscreen || chain->dev->options->lenient_present;
    return swap_effect_copies(desc->effect);
}

static HRESULT create_color_buffers(struct swap_chain *chain, struct implicit_surface_desc surface)
{
    const struct chain_desc *desc = &chain->desc;
    bool multisampled = surface.samples > 1 || surface.forced_samples > 1;
    bool copies_to_front = multisampled || keeps_contents(chain);
    uint32_t ring_size = desc->count + (!copies_to_front || desc->effect == D3DSWAPEFFECT_FLIP);

    for (; chain->ring_size < ring_size; chain->ring_size++) {
        HRESULT hr = surface_create_implicit(chain->dev, &surface, &chain->ring[chain->ring_size]);
        if (FAILED(hr))
            return hr;
    }
    if (copies_to_front) {
        surface.samples = D3DMULTISAMPLE_NONE;
        surface.forced_samples = 0;
        surface.lockable = false;
        return surface_create_implicit(chain->dev, &surface, &chain->front);
    }
    chain->front = chain->ring[desc->count];
    object_hold(chain->front);
    return D3D_OK;
}

HRESULT swap_chain_create_buffers(struct device *dev, struct swap_chain *chain,
                                  const struct chain_desc *desc)
{
    chain->dev = dev;
    chain->desc = *desc;
    struct implicit_surface_desc surface = {
        .format = desc->format,
        .width = desc->width,
        .height = desc->height,
        .samples = desc->samples,
        /* Samples of depth cannot be resolved for a lock. */
        .forced_samples = desc->depth_format == D3DFMT_D16_LOCKABLE ? 0 : dev->options->msaa,
        .lockable = desc->lockable && desc->samples == D3DMULTISAMPLE_NONE,
    };
    HRESULT hr = create_color_buffers(chain, surface);
    if (SUCCEEDED(hr) && desc->depth_format != D3DFMT_UNKNOWN) {
        surface.format = desc->depth_format;
        surface.lockable = desc->depth_format == D3DFMT_D16_LOCKABLE;
        hr = surface_create_implicit(dev, &surface, &chain->depth);
    }
    if (FAILED(hr))
        swap_chain_destroy_buffers(chain);
    else
        pacer_init(&chain->pacer, dev, desc);
    return hr;
}

void swap_chain_destroy_buffers(struct swap_chain *chain)
{
    while (chain->ring_size)
        object_drop(chain->ring[--chain->ring_size]);
    object_drop(chain->front);
    object_drop(chain->depth);
    chain->front = chain->depth = NULL;
    chain->shown_in = NULL;
}

bool swap_chains_block_reset(const struct device *dev)
{
    const struct swap_chain *chain = &dev->display.chain;
    for (uint32_t i = 0; i < chain->ring_size; i++)
        if (surface_is_referenced(chain->ring[i]))
            return REFUSE(true, "the game holds back buffer %u", i);
    if (chain->depth && surface_is_referenced(chain->depth))
        return REFUSE(true, "the game holds the automatic depth buffer");
    while ((chain = chain->next))
        if (chain->references)
            return REFUSE(true, "the game holds an additional swap chain");
    return false;
}

static void destroy_presenter(struct swap_chain *chain)
{
    gpu_presenter_destroy(chain->presenter);
    chain->presenter = NULL;
}

void swap_chains_drop_gpu(struct device *dev)
{
    for (struct swap_chain *chain = &dev->display.chain; chain; chain = chain->next)
        destroy_presenter(chain);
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
    DEVICE_LOCKED(chain->dev);
    TRACE("%p index=%u type=%u", (void *)self, index, type);
    return get_back_buffer(chain, index, out);
}

static HRESULT WINAPI swap_chain_Present(IDirect3DSwapChain8 *self, const RECT *source,
                                         const RECT *destination, HWND window, const RGNDATA *dirty)
{
    TRACE("%p window=%p dirty=%p", (void *)self, (void *)window, (const void *)dirty);
    return swap_chain_present(chain_from_iface(self), source, destination, window);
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
    DEVICE_LOCKED(chain->dev);
    if (!lifetime_release(&chain->references, left))
        return false;
    destroy_presenter(chain);
    swap_chain_destroy_buffers(chain);
    return true;
}

static ULONG WINAPI swap_chain_Release(IDirect3DSwapChain8 *self)
{
    struct swap_chain *chain = chain_from_iface(self);
    TRACE("%p", (void *)self);
    ULONG left;
    if (release_chain(chain, &left))
        device_release(chain->dev);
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

static struct swap_chain *find_vacant_chain(struct device *dev)
{
    struct swap_chain **link = &dev->display.chain.next;
    while (*link && (*link)->references)
        link = &(*link)->next;
    if (!*link)
        *link = calloc(1, sizeof **link);
    return *link;
}

HRESULT WINAPI device_CreateAdditionalSwapChain(IDirect3DDevice8 *self,
                                                D3DPRESENT_PARAMETERS *parameters,
                                                IDirect3DSwapChain8 **out)
{
    DEVICE_METHOD(self, "parameters=%p", (void *)parameters);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the swap chain is NULL");
    *out = NULL;
    struct chain_desc desc;
    HRESULT hr = chain_desc_parse(dev, parameters, &desc);
    if (FAILED(hr))
        return hr;
    if (desc.fullscreen || dev->display.chain.desc.fullscreen)
        return REFUSE(D3DERR_INVALIDCALL, "additional swap chains do not go with fullscreen");
    desc.depth_format = D3DFMT_UNKNOWN;
    chain_desc_default_size(dev, &desc);

    struct swap_chain *chain = find_vacant_chain(dev);
    if (!chain)
        return REFUSE(E_OUTOFMEMORY, "out of memory");
    hr = swap_chain_create_buffers(dev, chain, &desc);
    if (FAILED(hr))
        return hr;
    chain->iface.lpVtbl = &swap_chain_vtable;
    chain->references = 1;
    device_add_ref(dev);
    *out = &chain->iface;
    return D3D_OK;
}
