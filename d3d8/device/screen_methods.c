/* The methods for the cursor, the gamma ramp and what is on the screen. */
#include "device.h"
#include "presenting.h"

HRESULT WINAPI device_SetCursorProperties(IDirect3DDevice8 *self, UINT hot_x, UINT hot_y,
                                          IDirect3DSurface8 *image)
{
    DEVICE_METHOD(self, "hot_spot=%u,%u image=%p", hot_x, hot_y, (void *)image);
    struct surface *surface = surface_from_iface(&dev->resources, image);
    if (!surface || surface->format->id != D3DFMT_A8R8G8B8)
        return REFUSE(D3DERR_INVALIDCALL, "the image is no A8R8G8B8 surface");
    uint32_t width = surface->width, height = surface->height;
    if (__builtin_popcount(width) != 1 || __builtin_popcount(height) != 1)
        return REFUSE(D3DERR_INVALIDCALL, "%ux%u is not made of powers of two", width, height);
    if (MAX(width, height) > SYSTEM_CURSOR_SIZE) {
        D3DDISPLAYMODE mode = monitor_seen_mode(dev->display.screen.monitor);
        if (width > mode.Width || height > mode.Height)
            return REFUSE(D3DERR_INVALIDCALL, "%ux%u is larger than the screen", width, height);
    }

    return cursor_set_image(&dev->display, surface, hot_x, hot_y);
}

void WINAPI device_SetCursorPosition(IDirect3DDevice8 *self, UINT x, UINT y, DWORD flags)
{
    DEVICE_METHOD(self, "x=%d y=%d flags=%#lx", (int)x, (int)y, flags);
    cursor_move(&dev->display, (POINT){ (LONG)x, (LONG)y });
}

BOOL WINAPI device_ShowCursor(IDirect3DDevice8 *self, BOOL show)
{
    DEVICE_METHOD(self, "show=%d", show);
    return cursor_show(&dev->display.cursor, show);
}

/* True if the screen should show it at once. */
static bool set_gamma_ramp(struct device *device, const D3DGAMMARAMP *ramp)
{
    DEVICE_LOCKED(device);
    return gamma_change(&dev->display.gamma, ramp, dev->display.chain.frames);
}

void WINAPI device_SetGammaRamp(IDirect3DDevice8 *self, DWORD flags, const D3DGAMMARAMP *ramp)
{
    struct device *dev = device_from_iface(self);
    TRACE("flags=%#lx ramp=%p", flags, (const void *)ramp);
    if (!ramp)
        NOTE("the ramp is NULL");
    else if (set_gamma_ramp(dev, ramp))
        device_show_again(dev);
}

void WINAPI device_GetGammaRamp(IDirect3DDevice8 *self, D3DGAMMARAMP *ramp)
{
    DEVICE_METHOD(self, "ramp=%p", (void *)ramp);
    if (ramp)
        *ramp = dev->display.gamma.ramp;
    else
        NOTE("the ramp is NULL");
}

HRESULT WINAPI device_GetRasterStatus(IDirect3DDevice8 *self, D3DRASTER_STATUS *status)
{
    DEVICE_METHOD(self, "status=%p", (void *)status);
    if (!status)
        return REFUSE(D3DERR_INVALIDCALL, "the status is NULL");
    *status = pacer_raster_status(&dev->display.chain.pacer, dev->display.screen.monitor);
    return D3D_OK;
}

HRESULT WINAPI device_GetFrontBuffer(IDirect3DDevice8 *self, IDirect3DSurface8 *destination)
{
    DEVICE_METHOD(self, "destination=%p", (void *)destination);

    struct surface *surface = surface_from_iface(&dev->resources, destination);
    if (!surface || surface->format->id != D3DFMT_A8R8G8B8 ||
        (surface->pool != D3DPOOL_SYSTEMMEM && surface->pool != D3DPOOL_SCRATCH))
        return REFUSE(D3DERR_INVALIDCALL, "the destination is no A8R8G8B8 system-memory surface");
    if (device_is_lost(dev))
        return EXCUSE(D3DERR_DEVICELOST, "the device is lost");

    return display_read_front(&dev->display, surface);
}
