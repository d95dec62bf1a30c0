/* The IDirect3DDevice8 object: the parts that each folder keeps, and the lock over them all. */
#pragma once
#include "config/options.h"
#include "display/display.h"
#include "gpu.h"
#include "log.h"
#include "methods.h"
#include "resource/resource.h"
#include "shading/shading.h"
#include "state/state.h"

struct root;

struct device {
    IDirect3DDevice8 iface;
    uint32_t dirty; /* enum dirty */
    bool multithreaded;
    bool lost;      /* draws and clears succeed, and are dropped */
    bool recording; /* setters write to a state block */
    bool in_scene;
    struct gpu *gpu; /* NULL only while lost, after a Reset that failed */
    struct draw_context *draw;
    struct geometry *geometry;
    struct state_store *store; /* shaders, state blocks, lights and palettes */
    struct state state;
    struct uniform_file uniforms;
    struct resources resources;

    CRITICAL_SECTION lock;
    D3DDEVICE_CREATION_PARAMETERS creation;
    const struct options *options;
    const struct gpu_adapter *adapter;
    float render_scale; /* of every target; changes only in Reset */

    atomic_ulong references;
    struct root *root;
    bool resetting; /* Reset gives up the lock while it changes the window */
    struct display display;
};

static inline struct device *device_from_iface(IDirect3DDevice8 *iface)
{
    return CONTAINER_OF(iface, struct device, iface);
}

static inline struct device *device_lock(struct device *dev)
{
    if (UNLIKELY(dev->multithreaded))
        EnterCriticalSection(&dev->lock);
    return dev;
}

static inline void device_unlock(struct device *const *dev)
{
    if (UNLIKELY((*dev)->multithreaded))
        LeaveCriticalSection(&(*dev)->lock);
}

/* Declares `dev`, and holds its lock until the scope ends, so that no early return can leak it. */
#define DEVICE_LOCKED(pointer) \
    struct device *const dev __attribute__((cleanup(device_unlock), unused)) = device_lock(pointer)

/* The first line of a device method: declares `dev`, locks it, and traces the arguments. */
#define DEVICE_METHOD(self, ...)            \
    DEVICE_LOCKED(device_from_iface(self)); \
    TRACE(__VA_ARGS__)

HRESULT device_create(struct root *root, const struct gpu_adapter *adapter,
                      const D3DDEVICE_CREATION_PARAMETERS *creation,
                      D3DPRESENT_PARAMETERS *parameters, IDirect3DDevice8 **out);
/* Reset, which is also the last step of creation. Call it with no lock held. */
HRESULT device_reset(struct device *dev, D3DPRESENT_PARAMETERS *parameters);
/* Like dev->lost, but also notices that the gpu has been lost. */
bool device_is_lost(struct device *dev);

/* Public references, for resources: never through the vtable, which a mod may have hooked. The
 * last release destroys the device, so call it with no lock held. */
ULONG device_add_ref(struct device *dev);
ULONG device_release(struct device *dev);
/* The code that a game gets for a failure in vk/. Marks the device lost if the gpu is. */
HRESULT device_result(struct device *dev, VkResult result);
