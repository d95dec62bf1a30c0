#include "presenting.h"

static void show_front(struct device *dev, struct swap_chain *chain)
{
    struct gpu_frame frame;
    if (!swap_chain_compose(&dev->display, chain, &frame))
        return;
    if (dev->options.hud)
        hud_add_layer(&dev->hud, &dev->resources, &frame);
    gpu_present(chain->presenter, &frame);
}

void device_show_again(struct device *dev)
{
    struct swap_chain *chain = &dev->display.chain;
    if (!device_is_lost(dev) && chain->shown_in && chain->shown_in == dev->display.screen.window)
        show_front(dev, chain);
}

static HRESULT present(struct device *dev, struct swap_chain *chain, struct present_call call)
{
    enum advance_result result = swap_chain_advance(&dev->display, chain, call);
    if (result == ADVANCE_NO_WINDOW)
        return REFUSE(D3DERR_INVALIDCALL, "the window is gone");
    if (result == ADVANCE_EMPTY)
        return D3D_OK;
    show_front(dev, chain);
    renderer_frame_shown(&dev->renderer);
    return device_is_lost(dev) ? D3DERR_DEVICELOST : D3D_OK;
}

static HRESULT check_and_present(struct device *device, struct swap_chain *chain,
                                 struct present_call call, int64_t *due)
{
    DEVICE_LOCKED(device);
    if (device_is_lost(dev))
        return REFUSE(D3DERR_DEVICELOST, "the device is lost, and waits for a Reset");
    if (!chain->ring_size)
        return REFUSE(D3DERR_INVALIDCALL, "the swap chain has been released");
    if ((call.source || call.destination) && !swap_effect_copies(chain->desc.effect) &&
        !dev->options.lenient_present)
        return REFUSE(D3DERR_INVALIDCALL, "rectangles need the swap effect COPY; "
                                          "lenient_present = on lets that pass");
    HRESULT hr = present(dev, chain, call);
    if (SUCCEEDED(hr))
        *due = pacer_next(&chain->pacer);
    return hr;
}

/* Waiting afterwards lets the GPU work meanwhile, and the game read its input as late as can be. */
HRESULT device_present(struct device *dev, struct swap_chain *chain, struct present_call call)
{
    int64_t due = 0;
    HRESULT hr = check_and_present(dev, chain, call, &due);
    if (due)
        clock_wait_until(due);
    return hr;
}

HRESULT WINAPI device_Present(IDirect3DDevice8 *self, const RECT *source, const RECT *destination,
                              HWND window, const RGNDATA *dirty)
{
    TRACE("window=%p dirty=%p", (void *)window, (const void *)dirty);
    struct device *dev = device_from_iface(self);
    return device_present(dev, &dev->display.chain,
                          (struct present_call){ source, destination, window });
}
