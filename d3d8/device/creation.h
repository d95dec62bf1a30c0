/* Making a device. */
#pragma once
#include "config/sources.h"
#include "display/monitor.h"
#include "gpu.h"

/* The IDirect3D8 that makes it. These are called in place of its vtable, which a mod may have
 * hooked. */
struct device_parent {
    IDirect3D8 *iface;
    ULONG(WINAPI *add_ref)(IDirect3D8 *iface);
    ULONG(WINAPI *release)(IDirect3D8 *iface);
};

struct device_desc {
    struct device_parent parent;
    const struct option_sources *sources; /* are copied */
    const struct gpu_adapter *adapter;
    struct monitor *monitor;
    D3DDEVICE_CREATION_PARAMETERS creation;
};

HRESULT device_create(const struct device_desc *desc, D3DPRESENT_PARAMETERS *parameters,
                      IDirect3DDevice8 **out);
