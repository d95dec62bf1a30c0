/* The IDirect3D8 object: monitors, GPUs, and what a device could do on them.
 *
 * Ownership: each device holds a reference to the root that made it.
 * Threads:   any thread may call. */
#pragma once
#include "config/loading.h"
#include "display/monitor.h"
#include "gpu.h"

struct root {
    IDirect3D8 iface;
    atomic_ulong references;
    struct option_sources sources;
    struct gpu_instance *instance;
    _Atomic(const struct gpu_adapter *) hardware_gpu, software_gpu; /* chosen on first use */
    atomic_bool software_registered;
    uint32_t monitor_count;
    struct monitor monitors[MAX_MONITORS]; /* Direct3D's adapters */
};

/* clang-format off */
#define ROOT_METHODS(X) \
    X(QueryInterface) X(AddRef) X(Release) X(RegisterSoftwareDevice) X(GetAdapterCount) \
    X(GetAdapterIdentifier) X(GetAdapterModeCount) X(EnumAdapterModes) X(GetAdapterDisplayMode) \
    X(CheckDeviceType) X(CheckDeviceFormat) X(CheckDeviceMultiSampleType) \
    X(CheckDepthStencilMatch) X(GetDeviceCaps) X(GetAdapterMonitor) X(CreateDevice)
/* clang-format on */

#define DECLARE_METHOD(name) __typeof__(*((IDirect3D8Vtbl *)0)->name) root_##name;
ROOT_METHODS(DECLARE_METHOD)
#undef DECLARE_METHOD

static inline struct root *root_from_iface(IDirect3D8 *iface)
{
    return CONTAINER_OF(iface, struct root, iface);
}

/* NULL when there is no Vulkan driver, or no memory. */
struct root *root_create(void);

/* The GPU that a device of this type would draw with. */
HRESULT root_find_gpu(struct root *root, UINT adapter, D3DDEVTYPE type,
                      const struct gpu_adapter **gpu);
