/* The render target, the depth surface and the viewport. */
#include "draw/draw.h"
#include "store.h"

/* Summed in 64 bits: a huge origin must not wrap round into range. */
static bool fits_within(DWORD origin, DWORD length, uint32_t limit)
{
    return (uint64_t)origin + length <= limit;
}

/* The extra pixel that lenient_viewport lets pass is cut off, so a viewport always fits. */
static void forgive_one_pixel(DWORD origin, DWORD *length, uint32_t limit)
{
    if (*length && (uint64_t)origin + *length == limit + 1ULL)
        --*length;
}

static HRESULT change_viewport(struct device *dev, const void *value)
{
    const struct surface *target = dev->state.color_target;
    if (!target)
        return D3D_OK; /* the device is lost, and its Reset will set one */

    D3DVIEWPORT8 area;
    memcpy(&area, value, sizeof area);
    if (dev->options->lenient_viewport) {
        forgive_one_pixel(area.X, &area.Width, target->width);
        forgive_one_pixel(area.Y, &area.Height, target->height);
    }
    if (!fits_within(area.X, area.Width, target->width) ||
        !fits_within(area.Y, area.Height, target->height))
        return REFUSE(D3DERR_INVALIDCALL, "a %lux%lu viewport at %lu,%lu leaves the %ux%u target",
                      area.Width, area.Height, area.X, area.Y, target->width, target->height);
    if (copy_changes(&dev->state.viewport, &area, sizeof area))
        dev->dirty |= DIRTY_VIEWPORT;
    return D3D_OK;
}

/* A block's viewport is judged by the target that is set when the block is applied. */
void put_viewport(struct device *dev, uint32_t index, const void *value)
{
    (void)index;
    change_viewport(dev, value);
}

HRESULT WINAPI device_SetViewport(IDirect3DDevice8 *iface, const D3DVIEWPORT8 *viewport)
{
    DEVICE_METHOD(iface, "%p", viewport);
    if (!viewport)
        return REFUSE(D3DERR_INVALIDCALL, "the viewport is NULL");
    if (dev->recording)
        return member_record(dev, MEMBER_VIEWPORT, 0, viewport);
    return change_viewport(dev, viewport);
}

HRESULT WINAPI device_GetViewport(IDirect3DDevice8 *iface, D3DVIEWPORT8 *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->state.viewport, sizeof *out);
}

void targets_bind(struct device *dev, struct surface *color, struct surface *depth)
{
    struct state *state = &dev->state;
    if (color != state->color_target || depth != state->depth_target) {
        REBIND(state->color_target, color);
        REBIND(state->depth_target, depth);
        dev->dirty |= DIRTY_TARGET;
    }
}

void targets_reset_viewport(struct device *dev)
{
    const struct surface *color = dev->state.color_target;
    change_viewport(dev, &(D3DVIEWPORT8){ 0, 0, color->width, color->height, 0, 1 });
}

static HRESULT check_pairing(const struct surface *color, const struct surface *depth)
{
    if (depth->width < color->width || depth->height < color->height)
        return REFUSE(D3DERR_INVALIDCALL,
                      "the %ux%u depth surface is smaller than the %ux%u target", depth->width,
                      depth->height, color->width, color->height);
    if (depth->samples != color->samples)
        return REFUSE(D3DERR_INVALIDCALL,
                      "the depth surface has multisample type %u, the target %u", depth->samples,
                      color->samples);
    return D3D_OK;
}

/* Targets are no part of a state block, so this acts at once even while one is being recorded. */
HRESULT WINAPI device_SetRenderTarget(IDirect3DDevice8 *iface, IDirect3DSurface8 *color_iface,
                                      IDirect3DSurface8 *depth_iface)
{
    DEVICE_METHOD(iface, "color=%p depth=%p", color_iface, depth_iface);
    struct surface *color =
        color_iface ? surface_from_iface(dev, color_iface) : dev->state.color_target;
    struct surface *depth = surface_from_iface(dev, depth_iface);
    if (color_iface && !(color && color->usage & D3DUSAGE_RENDERTARGET))
        return REFUSE(D3DERR_INVALIDCALL, "the surface is no render target of this device");
    if (depth_iface && !(depth && depth->usage & D3DUSAGE_DEPTHSTENCIL))
        return REFUSE(D3DERR_INVALIDCALL, "the surface is no depth surface of this device");
    if (color && depth && FAILED(check_pairing(color, depth)))
        return D3DERR_INVALIDCALL;

    targets_bind(dev, color, depth);
    if (color_iface)
        targets_reset_viewport(dev);
    return D3D_OK;
}

static HRESULT get_target(struct surface *target, IDirect3DSurface8 **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the pointer for the surface is NULL");
    *out = object_export(target);
    return target ? D3D_OK : REFUSE(D3DERR_NOTFOUND, "no such surface is set");
}

HRESULT WINAPI device_GetRenderTarget(IDirect3DDevice8 *iface, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%p", out);
    return get_target(dev->state.color_target, out);
}

HRESULT WINAPI device_GetDepthStencilSurface(IDirect3DDevice8 *iface, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%p", out);
    draw_expect(dev, FORECAST_NO_DEPTH_TARGET); /* a game asks in order to put it back later */
    return get_target(dev->state.depth_target, out);
}
