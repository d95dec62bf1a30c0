/* IDirect3D8: its life, its adapters, and the way to a device. */
#include "root.h"

#include "device/creation.h"
#include "device/lifetime.h"
#include "log.h"

#include <stdio.h>
#include <stdlib.h>

/* Not const: mods overwrite slots without unprotecting them. */
static IDirect3D8Vtbl root_vtable = {
#define SLOT(name) .name = root_##name,
    ROOT_METHODS(SLOT)
#undef SLOT
};

struct root *root_create(void)
{
    struct root *root = calloc(1, sizeof *root);
    if (!root)
        return NULL;
    options_load(&root->sources);
    root->instance = gpu_instance_create(root->sources.merged.debug_names);
    if (!root->instance) {
        free(root);
        return NULL;
    }
    root->iface.lpVtbl = &root_vtable;
    root->references = 1;
    root->monitor_count =
        monitors_find(root->monitors, root->sources.merged.mode_list == MODE_LIST_SHORT);
    return root;
}

static struct monitor *find_monitor(struct root *root, UINT adapter)
{
    if (adapter >= root->monitor_count)
        return REFUSE(NULL, "there is no adapter %u", adapter);
    return &root->monitors[adapter];
}

static const struct gpu_adapter *choose_gpu(struct root *root, bool software)
{
    _Atomic(const struct gpu_adapter *) *choice =
        software ? &root->software_gpu : &root->hardware_gpu;
    if (!*choice)
        *choice = gpu_choose_adapter(root->instance, root->sources.merged.gpu, software);
    return *choice;
}

HRESULT root_find_gpu(struct root *root, UINT adapter, D3DDEVTYPE type,
                      const struct gpu_adapter **gpu)
{
    if (!find_monitor(root, adapter))
        return D3DERR_INVALIDCALL;
    if (type < D3DDEVTYPE_HAL || type > D3DDEVTYPE_SW)
        return REFUSE(D3DERR_INVALIDCALL, "there is no device type %u", type);
    if (type == D3DDEVTYPE_SW && !root->software_registered)
        return REFUSE(D3DERR_INVALIDCALL, "no software device is registered");
    *gpu = choose_gpu(root, type != D3DDEVTYPE_HAL);
    return D3D_OK;
}

HRESULT WINAPI root_QueryInterface(IDirect3D8 *self, REFIID iid, void **out)
{
    TRACE("%p", (void *)self);
    HRESULT hr = lifetime_query(self, &IID_IDirect3D8, iid, out);
    if (SUCCEEDED(hr))
        lifetime_add_ref(&root_from_iface(self)->references);
    return hr;
}

ULONG WINAPI root_AddRef(IDirect3D8 *self)
{
    TRACE("%p", (void *)self);
    return lifetime_add_ref(&root_from_iface(self)->references);
}

ULONG WINAPI root_Release(IDirect3D8 *self)
{
    TRACE("%p", (void *)self);
    struct root *root = root_from_iface(self);
    ULONG left;
    if (lifetime_release(&root->references, &left)) {
        for (uint32_t i = 0; i < root->monitor_count; i++)
            monitor_destroy(&root->monitors[i]);
        gpu_instance_destroy(root->instance);
        lifetime_retire(root);
    }
    return left;
}

HRESULT WINAPI root_RegisterSoftwareDevice(IDirect3D8 *self, void *initialize)
{
    TRACE("initialize=%p", initialize);
    if (!initialize)
        return REFUSE(D3DERR_INVALIDCALL, "the initialisation function is NULL");
    if (atomic_exchange(&root_from_iface(self)->software_registered, true))
        return REFUSE(D3DERR_INVALIDCALL, "a software device is registered already");
    log_info("The game registered a software rasteriser. Vulkan draws in its place.");
    return D3D_OK;
}

UINT WINAPI root_GetAdapterCount(IDirect3D8 *self)
{
    TRACE("%p", (void *)self);
    return root_from_iface(self)->monitor_count;
}

HRESULT WINAPI root_GetAdapterIdentifier(IDirect3D8 *self, UINT adapter, DWORD flags,
                                         D3DADAPTER_IDENTIFIER8 *out)
{
    struct root *root = root_from_iface(self);
    TRACE("adapter=%u flags=%#lx", adapter, flags);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the identifier is NULL");
    if (!find_monitor(root, adapter))
        return D3DERR_INVALIDCALL;

    const struct options *options = &root->sources.merged;
    const VkPhysicalDeviceProperties *gpu = &choose_gpu(root, false)->properties;
    *out = (D3DADAPTER_IDENTIFIER8){
        .Driver = "d3d8.dll",
        /* 6.14.99.9999: of Windows XP's series, and newer than any that a game warns against. */
        .DriverVersion = { .HighPart = MAKELONG(14, 6), .LowPart = MAKELONG(9999, 99) },
        .VendorId = options->vendor_id ? options->vendor_id : gpu->vendorID,
        .DeviceId = options->device_id ? options->device_id : gpu->deviceID,
        .WHQLLevel = !(flags & D3DENUM_NO_WHQL_LEVEL),
    };
    snprintf(out->Description, sizeof out->Description, "%s",
             options->adapter_name[0] ? options->adapter_name : gpu->deviceName);
    /* Both are defined to change with the GPU and with its driver. */
    memcpy(&out->DeviceIdentifier, gpu->pipelineCacheUUID, sizeof out->DeviceIdentifier);
    return D3D_OK;
}

UINT WINAPI root_GetAdapterModeCount(IDirect3D8 *self, UINT adapter)
{
    TRACE("adapter=%u", adapter);
    struct monitor *monitor = find_monitor(root_from_iface(self), adapter);
    return monitor ? monitor_modes(monitor)->count : 0;
}

HRESULT WINAPI root_EnumAdapterModes(IDirect3D8 *self, UINT adapter, UINT index,
                                     D3DDISPLAYMODE *out)
{
    TRACE("adapter=%u index=%u", adapter, index);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the mode is NULL");
    struct monitor *monitor = find_monitor(root_from_iface(self), adapter);
    if (!monitor)
        return D3DERR_INVALIDCALL;
    const struct mode_list *list = monitor_modes(monitor);
    if (index >= list->count)
        return REFUSE(D3DERR_INVALIDCALL, "there is no mode %u", index);
    *out = list->modes[index];
    return D3D_OK;
}

HRESULT WINAPI root_GetAdapterDisplayMode(IDirect3D8 *self, UINT adapter, D3DDISPLAYMODE *out)
{
    TRACE("adapter=%u", adapter);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the mode is NULL");
    struct monitor *monitor = find_monitor(root_from_iface(self), adapter);
    if (!monitor)
        return D3DERR_INVALIDCALL;
    *out = monitor_checked_mode(monitor);
    return D3D_OK;
}

HMONITOR WINAPI root_GetAdapterMonitor(IDirect3D8 *self, UINT adapter)
{
    TRACE("adapter=%u", adapter);
    struct monitor *monitor = find_monitor(root_from_iface(self), adapter);
    return monitor ? monitor_handle(monitor) : NULL;
}

static HRESULT check_behavior(DWORD behavior)
{
    DWORD processing =
        behavior & (D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_HARDWARE_VERTEXPROCESSING |
                    D3DCREATE_MIXED_VERTEXPROCESSING);
    if (__builtin_popcountl(processing) != 1)
        return REFUSE(D3DERR_INVALIDCALL, "flags %#lx do not name one kind of vertex processing",
                      behavior);
    if ((behavior & D3DCREATE_PUREDEVICE) && processing != D3DCREATE_HARDWARE_VERTEXPROCESSING)
        return REFUSE(D3DERR_INVALIDCALL, "a pure device needs hardware vertex processing");
    return D3D_OK;
}

HRESULT WINAPI root_CreateDevice(IDirect3D8 *self, UINT adapter, D3DDEVTYPE type, HWND focus_window,
                                 DWORD behavior, D3DPRESENT_PARAMETERS *parameters,
                                 IDirect3DDevice8 **out)
{
    struct root *root = root_from_iface(self);
    TRACE("adapter=%u type=%u focus_window=%p behavior=%#lx", adapter, type, (void *)focus_window,
          behavior);
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the device is NULL");
    *out = NULL;

    const struct gpu_adapter *gpu;
    HRESULT hr = check_behavior(behavior);
    if (SUCCEEDED(hr))
        hr = root_find_gpu(root, adapter, type, &gpu);
    if (FAILED(hr))
        return hr;
    const struct device_desc desc = {
        .parent = { self, root_AddRef, root_Release },
        .sources = &root->sources,
        .adapter = gpu,
        .monitor = &root->monitors[adapter],
        .creation = { adapter, type, focus_window, behavior },
    };
    hr = device_create(&desc, parameters, out);
    return SUCCEEDED(hr) ? hr
                         : GIVE_UP(hr, "there is no device, for the reason above; some games then "
                                       "try other settings");
}
