/* BeginScene, EndScene and Clear. Drawing works outside a scene too, as games expect. */
#include "context.h"

HRESULT WINAPI device_BeginScene(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", (void *)iface);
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

static struct gpu_clear translate_clear(DWORD flags, D3DCOLOR color, float z, DWORD stencil)
{
    static const uint8_t shifts[] = { 16, 8, 0, 24 };
    struct gpu_clear clear = {
        .aspects = (flags & D3DCLEAR_TARGET ? VK_IMAGE_ASPECT_COLOR_BIT : 0) |
                   (flags & D3DCLEAR_ZBUFFER ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
                   (flags & D3DCLEAR_STENCIL ? VK_IMAGE_ASPECT_STENCIL_BIT : 0),
        .depth_stencil = { z > 0 ? MIN(z, 1) : 0, stencil & 0xff },
    };
    for (size_t i = 0; i < ARRAY_SIZE(shifts); i++)
        clear.color.float32[i] = (float)(color >> shifts[i] & 0xff) / 255;
    return clear;
}

static bool clear_area(struct device *dev, const struct gpu_clear *clear, const D3DRECT *rect)
{
    RECT area = viewport_area(&dev->state);
    if (rect)
        area = (RECT){ MAX(area.left, rect->x1), MAX(area.top, rect->y1), MIN(area.right, rect->x2),
                       MIN(area.bottom, rect->y2) };
    if (area.right <= area.left || area.bottom <= area.top)
        return true;
    VkRect2D cut = { { area.left, area.top }, { area.right - area.left, area.bottom - area.top } };
    return gpu_clear(dev->gpu, clear, &cut);
}

HRESULT WINAPI device_Clear(IDirect3DDevice8 *iface, DWORD rect_count, const D3DRECT *rects,
                            DWORD flags, D3DCOLOR color, float z, DWORD stencil)
{
    DEVICE_METHOD(iface, "rect_count=%lu rects=%p flags=%#lx color=%08lx z=%g stencil=%lu",
                  rect_count, (const void *)rects, flags, color, z, stencil);
    const struct surface *depth = dev->state.depth_target;
    if (dev->lost)
        return D3D_OK;
    if (flags & (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL) && !depth)
        return REFUSE(D3DERR_INVALIDCALL, "there is no depth buffer to clear");
    if (flags & D3DCLEAR_STENCIL && !depth->format->stencil_bits)
        return REFUSE(D3DERR_INVALIDCALL, "%s has no stencil to clear", depth->format->name);
    if (dev->dirty & DIRTY_TARGET && !targets_attach(dev))
        return REFUSE(D3D_OK, "the render target has no video memory");

    /* As in Microsoft's runtime, no rectangles mean the viewport whatever the count, and a count of
     * zero with rectangles means nothing. */
    struct gpu_clear clear = translate_clear(flags, color, z, stencil);
    for (DWORD i = 0; i < (rects ? rect_count : 1); i++)
        if (!clear_area(dev, &clear, rects ? &rects[i] : NULL))
            return REFUSE(E_OUTOFMEMORY, "cannot begin a render pass: out of memory");
    return D3D_OK;
}
