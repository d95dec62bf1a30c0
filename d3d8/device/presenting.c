#include "presenting.h"

#include "live_options.h"

/* A frame on its way to a window. The lock is given up around all that may run the game's window
 * procedure, which may then do anything to the device. */
struct showing {
    struct device *dev;
    struct swap_chain *chain;
    struct gpu *gpu;
    HWND handle;
    struct gpu_window *window; /* NULL: there is nothing to do */
    struct gpu_timing timing;
    struct listening listening;
};

static void reserve_window(struct showing *showing)
{
    struct swap_chain *chain = showing->chain;
    showing->gpu = showing->dev->resources.gpu;
    showing->handle = chain->shown_in;
    showing->window = gpu_window_reserve(showing->gpu, chain->shown_in, chain);
    showing->timing = pacer_timing(&chain->pacer, chain->shown_in);
}

static void draw_front(void *argument, struct gpu_window *window)
{
    const struct showing *showing = argument;
    DEVICE_LOCKED(showing->dev);
    struct gpu_frame frame;
    if (device_is_lost(dev) || dev->resources.gpu != showing->gpu ||
        showing->chain->shown_in != showing->handle ||
        !swap_chain_compose(&dev->display, showing->chain, &frame))
        return;
    menu_see_frame(&dev->menu, showing->gpu, &frame);
    menu_add_layers(&dev->menu, &dev->resources, &frame);
    gpu_window_draw(window, &frame);
}

static void show(struct showing *showing)
{
    if (showing->window)
        gpu_window_show(showing->window, showing->timing, draw_front, showing);
}

static void begin_showing_again(struct showing *showing)
{
    DEVICE_LOCKED(showing->dev);
    HWND window = showing->chain->shown_in;
    if (!device_is_lost(dev) && window && window == dev->display.screen.window)
        reserve_window(showing);
}

void device_show_again(struct device *dev)
{
    struct showing showing = { .dev = dev, .chain = &dev->display.chain };
    FPU_MASKED;
    if (!device_add_ref(dev))
        return;
    begin_showing_again(&showing);
    show(&showing);
    device_release(dev);
}

static HRESULT begin_present(struct showing *showing, struct present_call call)
{
    DEVICE_LOCKED(showing->dev);
    struct swap_chain *chain = showing->chain;
    if (device_is_lost(dev))
        return EXCUSE(D3DERR_DEVICELOST, "the device is lost, and waits for a Reset");
    if (!chain->ring_size)
        return REFUSE(D3DERR_INVALIDCALL, "the swap chain has been released");
    if ((call.source || call.destination) && !swap_effect_copies(chain->desc.effect) &&
        !dev->options.lenient_present)
        return REFUSE(D3DERR_INVALIDCALL, "rectangles need D3DSWAPEFFECT_COPY; "
                                          "lenient_present = on lets that pass");
    chain->is_wide = renderer_end_frame(&dev->renderer, chain->is_wide);
    enum advance_result result = swap_chain_advance(&dev->display, chain, call);
    if (result == ADVANCE_NO_WINDOW)
        return REFUSE(D3DERR_INVALIDCALL, "the window is gone");
    if (result == ADVANCE_DONE) {
        menu_update(&dev->menu, chain->shown_in);
        if (dev->options.hud)
            hud_count_frame(&dev->menu.hud, &dev->resources, chain->pacer.period);
        showing->listening = menu_listening(&dev->menu);
        reserve_window(showing);
    }
    return D3D_OK;
}

static HRESULT end_present(const struct showing *showing, int64_t *due)
{
    DEVICE_LOCKED(showing->dev);
    if (device_is_lost(dev))
        return D3DERR_DEVICELOST;
    if (showing->window)
        renderer_frame_shown(&dev->renderer);
    *due = pacer_next(&showing->chain->pacer);
    return D3D_OK;
}

/* Waiting afterwards lets the GPU work meanwhile, and the game read its input as late as can be. */
HRESULT device_present(struct device *dev, struct swap_chain *chain, struct present_call call)
{
    struct showing showing = { .dev = dev, .chain = chain };
    int64_t due = 0;
    if (dev->options.mask_fpu_exceptions) /* at every frame, since Delphi sets them again */
        fpu_mask();
    FPU_MASKED;
    if (!device_add_ref(dev))
        return REFUSE(D3DERR_INVALIDCALL, "the device has been released");
    if (chain == &dev->display.chain)
        device_follow_window(dev);
    HRESULT hr = begin_present(&showing, call);
    if (showing.listening.window)
        input_listen(&dev->menu.listener, showing.listening);
    show(&showing);
    if (SUCCEEDED(hr))
        hr = end_present(&showing, &due);
    if (SUCCEEDED(hr))
        device_follow_options(dev);
    device_release(dev);
    if (due)
        clock_sleep_until(due);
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
