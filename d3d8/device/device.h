/* The IDirect3DDevice8 object: the parts that the folders below keep, and the lock over them all.
 * Nothing outside this folder sees it. */
#pragma once
#include "biased_lock.h"
#include "creation.h"
#include "display/display.h"
#include "fpu.h"
#include "log.h"
#include "menu/menu.h"
#include "methods.h"
#include "render/renderer.h"
#include "state/store.h"

struct device {
    IDirect3DDevice8 iface;
    struct biased_lock lock;
    bool in_scene;
    struct status status;
    struct resources resources;
    struct state_store store;
    struct renderer renderer;
    struct display display;
    struct menu menu;

    atomic_ulong references;
    struct device_parent parent;
    D3DDEVICE_CREATION_PARAMETERS creation;
    const struct gpu_adapter *adapter;
    struct options options;
};

static inline struct device *device_from_iface(IDirect3DDevice8 *iface)
{
    return CONTAINER_OF(iface, struct device, iface);
}

/* Declares `dev`, and holds its lock until the scope ends, so that no early return can leak it. */
#define DEVICE_LOCKED(pointer)                                                         \
    struct device *const dev = (pointer);                                              \
    const struct lock_hold hold_ __attribute__((cleanup(biased_lock_leave), unused)) = \
        biased_lock_enter(&dev->lock)

/* The first line of a device method: masks floating-point exceptions, declares `dev`, locks it,
 * and traces the arguments. */
#define DEVICE_METHOD(self, ...) \
    FPU_MASKED;                  \
    DEVICE_SETTER(self, __VA_ARGS__)

/* The same without the masking, for busy methods that only compare and copy bits. */
#define DEVICE_SETTER(self, ...)            \
    DEVICE_LOCKED(device_from_iface(self)); \
    TRACE(__VA_ARGS__)

/* Reset, which is also the last step of creation. Call it with no lock held. */
HRESULT device_reset(struct device *dev, D3DPRESENT_PARAMETERS *parameters);
/* Makes the gpu, and starts the renderer on it. Leaves neither if it fails. */
HRESULT device_start_gpu(struct device *dev);

static inline bool device_is_lost(struct device *dev)
{
    return status_check_lost(&dev->status, dev->resources.gpu);
}

/* Public references, for resources: never through the vtable, which a mod may have hooked. The
 * last release destroys the device, so call it with no lock held. */
ULONG device_add_ref(struct device *dev);
ULONG device_release(struct device *dev);
