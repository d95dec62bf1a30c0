/* The device's life, and the methods that describe it. */
#include "device.h"

#include "caps.h"
#include "host_process.h"
#include "lifetime.h"
#include "objects.h"

#include <stdlib.h>

enum {
    X87_PRECISION_AND_ROUNDING = 0x0f00, /* zero: 24 bits, to nearest */
    DEVICE_INFO_VERTEX_CACHE = 4,
};

/* Not const: mods overwrite slots without unprotecting them. */
static IDirect3DDevice8Vtbl device_vtable = {
#define SLOT(name) .name = device_##name,
    DEVICE_METHODS(SLOT)
#undef SLOT
#define SLOT(name) .name = screened_##name,
        SCREENED_METHODS(SLOT)
#undef SLOT
};

static const void *const resource_vtables[] = {
    [D3DRTYPE_SURFACE] = &surface_vtable,
    [D3DRTYPE_VOLUME] = &volume_vtable,
    [D3DRTYPE_TEXTURE] = &texture_vtable,
    [D3DRTYPE_VOLUMETEXTURE] = &volume_texture_vtable,
    [D3DRTYPE_CUBETEXTURE] = &cube_texture_vtable,
    [D3DRTYPE_VERTEXBUFFER] = &vertex_buffer_vtable,
    [D3DRTYPE_INDEXBUFFER] = &index_buffer_vtable,
};

static void leave_the_screen(struct device *dev)
{
    FPU_MASKED;
    menu_stop(&dev->menu);
    swap_chains_drop_gpu(&dev->display);
    screen_destroy(&dev->display.screen);
}

/* Resources release the game's private data, which expects its own floating-point mode. */
static void device_destroy(struct device *dev)
{
    leave_the_screen(dev);
    /* The other threads were killed wherever they stood, in the heap or in the driver perhaps. */
    if (process_is_ending())
        return;
    state_destroy(&dev->store);
    display_destroy(&dev->display);
    menu_drop_gpu(&dev->menu, dev->resources.gpu);
    resources_destroy(&dev->resources);
    FPU_MASKED;
    renderer_stop(&dev->renderer);
    gpu_destroy(dev->resources.gpu);
    biased_lock_destroy(&dev->lock);
    dev->parent.release(dev->parent.iface);
    lifetime_retire(dev);
}

static bool is_bound(const void *state, const struct object *object)
{
    return state_binds(state, object);
}

static bool hold_for_hook(void *dev)
{
    return device_add_ref(dev);
}

static void release_for_hook(void *dev)
{
    device_release(dev);
}

/* Hands each part what it may know of the others. */
static void device_init(struct device *dev, const struct device_desc *desc)
{
    dev->iface.lpVtbl = &device_vtable;
    dev->references = 1;
    dev->parent = desc->parent;
    menu_init(&dev->menu, desc->sources, &dev->options);
    dev->adapter = desc->adapter;
    dev->creation = desc->creation;
    dev->parent.add_ref(dev->parent.iface);
    /* A game that declares its threads may well take turns at every call. */
    biased_lock_init(&dev->lock, !(dev->creation.BehaviorFlags & D3DCREATE_MULTITHREADED));

    struct state_store *store = &dev->store;
    dev->resources = (struct resources){
        .options = &dev->options,
        .adapter = dev->adapter,
        .status = &dev->status,
        .vtables = resource_vtables,
        .bindings = { &store->dirty, is_bound, &store->state },
        .screen.layout = { .scale = 1, .samples = 1 },
    };
    const struct screen_desc screen = {
        .options = &dev->options,
        .monitor = desc->monitor,
        .exclusive = { &dev->status, dev->parent.iface, dev->creation.hFocusWindow,
                       .adapter = dev->creation.AdapterOrdinal },
        .keeper = { dev, hold_for_hook, release_for_hook },
    };
    state_init(store, &dev->options, dev->creation.BehaviorFlags);
    renderer_init(&dev->renderer, &dev->resources, &store->state, &store->dirty);
    display_init(&dev->display, &dev->resources, &screen);
}

HRESULT device_create(const struct device_desc *desc, D3DPRESENT_PARAMETERS *parameters,
                      IDirect3DDevice8 **out)
{
    struct device *dev = calloc(1, sizeof *dev);
    if (!dev)
        return GIVE_UP(E_OUTOFMEMORY, "out of memory");

    /* Written back in any case, since starting a driver may change the control words. */
    struct fpu_state fpu = fpu_mask();
    device_init(dev, desc);
    HRESULT hr = device_start_gpu(dev);
    if (SUCCEEDED(hr))
        hr = device_reset(dev, parameters);
    if (SUCCEEDED(hr) && !(dev->creation.BehaviorFlags & D3DCREATE_FPU_PRESERVE))
        fpu.x87 = (fpu.x87 & ~X87_PRECISION_AND_ROUNDING) | X87_EXCEPTION_MASKS;
    if (SUCCEEDED(hr))
        *out = &dev->iface;
    else
        device_release(dev);
    fpu_write(fpu.sse, fpu.x87);
    if (SUCCEEDED(hr) && dev->options.mask_fpu_exceptions)
        fpu_mask();
    return hr;
}

ULONG device_add_ref(struct device *dev)
{
    return lifetime_add_ref(&dev->references);
}

ULONG device_release(struct device *dev)
{
    ULONG left;
    if (lifetime_release(&dev->references, &left))
        device_destroy(dev);
    return left;
}

HRESULT WINAPI device_QueryInterface(IDirect3DDevice8 *self, REFIID iid, void **out)
{
    DEVICE_METHOD(self, "%p", (void *)self);
    HRESULT hr = lifetime_query(self, &IID_IDirect3DDevice8, iid, out);
    if (SUCCEEDED(hr))
        device_add_ref(dev);
    return hr;
}

ULONG WINAPI device_AddRef(IDirect3DDevice8 *self)
{
    TRACE("%p", (void *)self);
    return device_add_ref(device_from_iface(self));
}

ULONG WINAPI device_Release(IDirect3DDevice8 *self)
{
    TRACE("%p", (void *)self);
    return device_release(device_from_iface(self));
}

HRESULT WINAPI device_GetDirect3D(IDirect3DDevice8 *self, IDirect3D8 **out)
{
    DEVICE_METHOD(self, "out=%p", (void *)out);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the object is NULL");
    dev->parent.add_ref(dev->parent.iface);
    *out = dev->parent.iface;
    return D3D_OK;
}

HRESULT WINAPI device_GetDeviceCaps(IDirect3DDevice8 *self, D3DCAPS8 *caps)
{
    DEVICE_METHOD(self, "caps=%p", (void *)caps);
    if (!caps)
        return REFUSE(D3DERR_INVALIDCALL, "the caps are NULL");
    *caps = caps_describe(dev->adapter, dev->creation.AdapterOrdinal, dev->creation.DeviceType);
    if (state_software_vertices(&dev->store.state))
        caps->MaxVertexBlendMatrixIndex = WORLD_MATRIX_COUNT - 1;
    return D3D_OK;
}

HRESULT WINAPI device_GetDisplayMode(IDirect3DDevice8 *self, D3DDISPLAYMODE *mode)
{
    DEVICE_METHOD(self, "mode=%p", (void *)mode);
    if (!mode)
        return REFUSE(D3DERR_INVALIDCALL, "the mode is NULL");
    *mode = monitor_seen_mode(dev->display.screen.monitor);
    return D3D_OK;
}

HRESULT WINAPI device_GetCreationParameters(IDirect3DDevice8 *self,
                                            D3DDEVICE_CREATION_PARAMETERS *creation)
{
    DEVICE_METHOD(self, "creation=%p", (void *)creation);
    if (!creation)
        return REFUSE(D3DERR_INVALIDCALL, "the parameters are NULL");
    *creation = dev->creation;
    return D3D_OK;
}

/* S_FALSE with zeroes is how drivers say that they have nothing to tell. */
HRESULT WINAPI device_GetInfo(IDirect3DDevice8 *self, DWORD id, void *info, DWORD size)
{
    DEVICE_METHOD(self, "id=%lu info=%p size=%lu", id, info, size);
    if (!info)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the information is NULL");
    if (id < DEVICE_INFO_VERTEX_CACHE)
        return EXCUSE(E_FAIL, "only a debug runtime answers query %lu", id);
    if (id == DEVICE_INFO_VERTEX_CACHE)
        memset(info, 0, MIN(size, 4 * sizeof(DWORD)));
    return S_FALSE;
}
