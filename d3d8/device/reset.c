/* Lost devices, and Reset.
 *
 * Changing a window runs the game's window procedure, perhaps on another thread, and that may call
 * the device. So Reset has three steps, and the middle one runs unlocked on a lost device. */
#include "device.h"

#include "display/focus.h"

/* Whether the game should wait before it tries a Reset. The changer is asked first, since it
 * sets the state before it ends. */
static bool is_kept_lost(const struct device *dev)
{
    return focus_is_changing(&dev->display.screen) || dev->status.state != DEVICE_NEEDS_RESET ||
           exclusive_blocks(&dev->display.screen.exclusive);
}

HRESULT WINAPI device_TestCooperativeLevel(IDirect3DDevice8 *self)
{
    DEVICE_METHOD(self, "%p", (void *)self);
    if (!device_is_lost(dev))
        return D3D_OK;
    if (is_kept_lost(dev))
        return EXCUSE(D3DERR_DEVICELOST,
                      "the device is lost while another window or device has the screen");
    return EXCUSE(D3DERR_DEVICENOTRESET, "the device is lost, and waits for a Reset");
}

static HRESULT begin_reset(struct device *device, D3DPRESENT_PARAMETERS *parameters,
                           struct chain_desc *desc)
{
    DEVICE_LOCKED(device);
    if (status_is_resetting(&dev->status))
        return REFUSE(D3DERR_DEVICELOST, "Reset was called from within Reset");
    status_notify(&dev->status, EVENT_LOSS);

    HRESULT hr = chain_desc_parse(&dev->display, parameters, desc);
    if (FAILED(hr))
        return hr;
    if (focus_is_elsewhere(&dev->display.screen))
        return EXCUSE(D3DERR_DEVICELOST, "the game is in the background");
    /* Overlays make a windowed device beside the game's, only to find its methods. */
    bool is_new_window = !dev->display.chain.desc.count && !desc->fullscreen;
    if (exclusive_blocks(&dev->display.screen.exclusive) && !is_new_window)
        return REFUSE(D3DERR_DEVICELOST, "another of the game's devices is in fullscreen");
    if ((resources_block_reset(&dev->resources) || swap_chains_block_reset(&dev->display)) &&
        !dev->options.lenient_reset)
        return REFUSE(D3DERR_DEVICELOST,
                      "the game still holds video memory; lenient_reset = on lets that pass");
    status_notify(&dev->status, EVENT_RESET_BEGUN);
    return D3D_OK;
}

static void stop_gpu(struct device *dev)
{
    renderer_stop(&dev->renderer);
    gpu_destroy(dev->resources.gpu);
    dev->resources.gpu = NULL;
}

HRESULT device_start_gpu(struct device *dev)
{
    HRESULT hr = status_take_result(&dev->status, gpu_create(dev->adapter, &dev->resources.gpu));
    if (SUCCEEDED(hr))
        hr = renderer_start(&dev->renderer);
    if (FAILED(hr))
        stop_gpu(dev);
    return hr;
}

static HRESULT replace_lost_gpu(struct device *dev)
{
    if (dev->resources.gpu && !gpu_is_lost(dev->resources.gpu))
        return D3D_OK;
    swap_chains_drop_gpu(&dev->display);
    menu_drop_gpu(&dev->menu, dev->resources.gpu);
    resources_drop_gpu(&dev->resources);
    stop_gpu(dev);
    return device_start_gpu(dev);
}

static HRESULT finish_reset(struct device *device, const struct chain_desc *desc)
{
    DEVICE_LOCKED(device);
    struct swap_chain *chain = &dev->display.chain;
    dev->in_scene = false;
    state_unbind(&dev->store);
    display_reset(&dev->display);
    HRESULT hr = replace_lost_gpu(dev);

    if (SUCCEEDED(hr))
        display_lay_out(&dev->display, desc);
    renderer_reset(&dev->renderer);
    if (SUCCEEDED(hr))
        hr = swap_chain_create_buffers(&dev->display, chain, desc);
    if (SUCCEEDED(hr))
        state_reset(&dev->store, chain->ring[0], chain->depth);

    bool usable = SUCCEEDED(hr) && !exclusive_blocks(&dev->display.screen.exclusive);
    status_notify(&dev->status, usable ? EVENT_RESET_DONE : EVENT_RESET_FAILED);
    if (!status_is_lost(&dev->status))
        renderer_warm_up(&dev->renderer);
    return hr;
}

HRESULT device_reset(struct device *dev, D3DPRESENT_PARAMETERS *parameters)
{
    struct chain_desc desc;
    HRESULT hr = begin_reset(dev, parameters, &desc);
    if (FAILED(hr))
        return hr;
    screen_apply(&dev->display.screen, &desc, format_max_size(dev->adapter, TEXTURE_KIND_2D));
    chain_desc_log(&desc);
    return finish_reset(dev, &desc);
}

HRESULT WINAPI device_Reset(IDirect3DDevice8 *self, D3DPRESENT_PARAMETERS *parameters)
{
    struct device *dev = device_from_iface(self);
    TRACE("parameters=%p", (void *)parameters);
    FPU_MASKED;
    if (!device_add_ref(dev)) /* held, since the window procedure may release it */
        return REFUSE(D3DERR_INVALIDCALL, "the device has been released");
    HRESULT hr = device_reset(dev, parameters);
    if (FAILED(hr) && !status_is_in_background(&dev->status))
        WARN("the device stays lost, for the reason above");
    device_release(dev);
    return hr;
}
