/* The device's life, and the methods that describe it. */
#include "device.h"

#include "draw/draw.h"
#include "geometry/geometry.h"
#include "lifetime.h"
#include "root/root.h"

#include <stdlib.h>

enum {
    X87_EXCEPTION_MASKS = 0x003f,
    X87_PRECISION_AND_ROUNDING = 0x0f00, /* zero: 24 bits, to nearest */
    DEVICE_INFO_VERTEX_CACHE = 4,
};

/* Not const: mods overwrite slots without unprotecting them. */
static IDirect3DDevice8Vtbl device_vtable = {
#define SLOT(name) .name = device_##name,
    DEVICE_METHODS(SLOT)
#undef SLOT
};

static uint16_t get_x87_control(void)
{
    uint16_t control;
    __asm__ volatile("fnstcw %0" : "=m"(control));
    return control;
}

static void set_x87_control(uint16_t control)
{
    __asm__ volatile("fnclex; fldcw %0" : : "m"(control));
}

static void device_destroy(struct device *dev)
{
    swap_chains_drop_gpu(dev);
    screen_destroy(dev);
    state_destroy(dev);
    display_destroy(dev);
    geometry_destroy(dev);
    resources_destroy(dev);
    draw_destroy(dev);
    gpu_destroy(dev->gpu);
    DeleteCriticalSection(&dev->lock);
    root_release(dev->root);
    lifetime_retire(dev);
}

static HRESULT device_start(struct device *dev, D3DPRESENT_PARAMETERS *parameters)
{
    HRESULT hr = device_result(dev, gpu_create(dev->adapter, &dev->gpu));

    if (SUCCEEDED(hr))
        hr = state_init(dev);
    if (SUCCEEDED(hr))
        hr = draw_init(dev);
    return SUCCEEDED(hr) ? device_reset(dev, parameters) : hr;
}

HRESULT device_create(struct root *root, const struct gpu_adapter *adapter,
                      const D3DDEVICE_CREATION_PARAMETERS *creation,
                      D3DPRESENT_PARAMETERS *parameters, IDirect3DDevice8 **out)
{
    struct device *dev = calloc(1, sizeof *dev);
    if (!dev)
        return REFUSE(E_OUTOFMEMORY, "out of memory");
    dev->iface.lpVtbl = &device_vtable;
    dev->references = 1;
    dev->root = root;
    dev->options = &root->options;
    dev->adapter = adapter;
    dev->creation = *creation;
    dev->multithreaded = creation->BehaviorFlags & D3DCREATE_MULTITHREADED;
    dev->render_scale = 1;
    root_add_ref(root);
    InitializeCriticalSection(&dev->lock);
    screen_init(dev, &root->monitors[creation->AdapterOrdinal]);
    gamma_init(&dev->display.gamma);

    /* Starting a driver may raise x87 exceptions, and may change the control word. */
    uint16_t control = get_x87_control();
    set_x87_control(control | X87_EXCEPTION_MASKS);
    HRESULT hr = device_start(dev, parameters);
    if (SUCCEEDED(hr) && !(creation->BehaviorFlags & D3DCREATE_FPU_PRESERVE))
        control = (control & ~X87_PRECISION_AND_ROUNDING) | X87_EXCEPTION_MASKS;
    if (SUCCEEDED(hr))
        *out = &dev->iface;
    else
        device_release(dev);
    set_x87_control(control);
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

bool device_is_lost(struct device *dev)
{
    if (!dev->lost && gpu_is_lost(dev->gpu))
        dev->lost = true;
    return dev->lost;
}

HRESULT device_result(struct device *dev, VkResult result)
{
    switch (result) {
    case VK_ERROR_DEVICE_LOST:
        dev->lost = true;
        return D3DERR_DEVICELOST;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_MEMORY_MAP_FAILED:
        return E_OUTOFMEMORY;
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
    case VK_ERROR_TOO_MANY_OBJECTS:
        return D3DERR_OUTOFVIDEOMEMORY;
    default:
        return result < 0 ? D3DERR_NOTAVAILABLE : D3D_OK;
    }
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
    root_add_ref(dev->root);
    *out = &dev->root->iface;
    return D3D_OK;
}

HRESULT WINAPI device_GetDeviceCaps(IDirect3DDevice8 *self, D3DCAPS8 *caps)
{
    DEVICE_METHOD(self, "caps=%p", (void *)caps);
    if (!caps)
        return REFUSE(D3DERR_INVALIDCALL, "the caps are NULL");
    *caps = caps_describe(dev->adapter, dev->creation.AdapterOrdinal, dev->creation.DeviceType);
    if (state_software_vertices(dev))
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
        return REFUSE(E_FAIL, "only a debug runtime answers query %lu", id);
    if (id == DEVICE_INFO_VERTEX_CACHE)
        memset(info, 0, MIN(size, 4 * sizeof(DWORD)));
    return S_FALSE;
}
