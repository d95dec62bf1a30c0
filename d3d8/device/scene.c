/* BeginScene, EndScene and Clear. Drawing works outside a scene too, as games expect. */
#include "device.h"

HRESULT WINAPI device_BeginScene(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", (void *)iface);
    biased_lock_prefer_caller(&dev->lock);
    if (dev->in_scene)
        return REFUSE(D3DERR_INVALIDCALL, "a scene is open already");
    dev->in_scene = true;
    return D3D_OK;
}

HRESULT WINAPI device_EndScene(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", (void *)iface);
    if (!dev->in_scene)
        return REFUSE(D3DERR_INVALIDCALL, "no scene is open");
    dev->in_scene = false;
    return D3D_OK;
}

HRESULT WINAPI device_Clear(IDirect3DDevice8 *iface, DWORD rect_count, const D3DRECT *rects,
                            DWORD flags, D3DCOLOR color, float z, DWORD stencil)
{
    DEVICE_METHOD(iface, "rect_count=%lu rects=%p flags=%#lx color=%08lx z=%g stencil=%lu",
                  rect_count, (const void *)rects, flags, color, z, stencil);
    const struct surface *depth = dev->store.state.depth_target;
    if (status_is_lost(&dev->status))
        return D3D_OK;
    if (flags & (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL) && !depth)
        return REFUSE(D3DERR_INVALIDCALL, "there is no depth buffer to clear");
    if (flags & D3DCLEAR_STENCIL && !depth->format->stencil_bits)
        return REFUSE(D3DERR_INVALIDCALL, "%s has no stencil to clear", depth->format->name);
    return renderer_clear(&dev->renderer,
                          &(struct clear_call){ flags, color, z, stencil, rects, rect_count });
}
