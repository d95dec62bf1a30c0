/* Lost devices, and Reset.
 *
 * Changing a window runs the game's window procedure, perhaps on another thread, and that may call
 * the device. So Reset has three steps, and the middle one runs unlocked on a lost device. */
#include "device.h"

#include "display/exclusive.h"
#include "draw/draw.h"
#include "geometry/geometry.h"

#include <math.h>

/* Whether the game should wait before it tries a Reset. */
static bool is_kept_lost(const struct device *dev)
{
    return dev->resetting || dev->display.screen.inactive || exclusive_blocks(dev);
}

HRESULT WINAPI device_TestCooperativeLevel(IDirect3DDevice8 *self)
{
    DEVICE_METHOD(self, "%p", (void *)self);
    if (!device_is_lost(dev))
        return D3D_OK;
    if (is_kept_lost(dev))
        return REFUSE(D3DERR_DEVICELOST,
                      "the device is lost while another window or device has the screen");
    return REFUSE(D3DERR_DEVICENOTRESET, "the device is lost, and waits for a Reset");
}

/* Activation is per thread, so a window of the game's own, a video's say, can make it inactive. */
static bool is_in_background(const struct device *dev)
{
    if (!dev->display.screen.inactive)
        return false;
    DWORD process = 0;
    GetWindowThreadProcessId(GetForegroundWindow(), &process);
    return process != GetCurrentProcessId();
}

static HRESULT begin_reset(struct device *device, D3DPRESENT_PARAMETERS *parameters,
                           struct chain_desc *desc)
{
    DEVICE_LOCKED(device);
    if (dev->resetting)
        return REFUSE(D3DERR_DEVICELOST, "Reset was called from within Reset");
    dev->lost = true;

    HRESULT hr = chain_desc_parse(dev, parameters, desc);
    if (FAILED(hr))
        return hr;
    if (is_in_background(dev))
        return REFUSE(D3DERR_DEVICELOST, "the game is in the background");
    /* Overlays make a windowed device beside the game's, only to find its methods. */
    bool is_new_window = !dev->display.chain.desc.window && !desc->fullscreen;
    if (exclusive_blocks(dev) && !is_new_window)
        return REFUSE(D3DERR_DEVICELOST, "another of the game's devices is in fullscreen");
    if ((resources_block_reset(dev) || swap_chains_block_reset(dev)) &&
        !dev->options->lenient_reset)
        return REFUSE(D3DERR_DEVICELOST,
                      "the game still holds video memory; lenient_reset = on lets that pass");
    dev->resetting = true;
    return D3D_OK;
}

static HRESULT replace_lost_gpu(struct device *dev)
{
    if (dev->gpu && !gpu_is_lost(dev->gpu))
        return D3D_OK;
    if (dev->gpu) {
        swap_chains_drop_gpu(dev);
        resources_drop_gpu(dev);
        draw_destroy(dev);
        gpu_destroy(dev->gpu);
        dev->gpu = NULL;
    }
    HRESULT hr = device_result(dev, gpu_create(dev->adapter, &dev->gpu));
    if (SUCCEEDED(hr))
        hr = draw_init(dev);
    if (FAILED(hr)) {
        draw_destroy(dev);
        gpu_destroy(dev->gpu);
        dev->gpu = NULL;
    }
    return hr;
}

static float choose_render_scale(const struct device *dev, const struct chain_desc *desc)
{
    float scale = dev->options->render_scale;
    if (scale == RENDER_SCALE_DESKTOP) {
        D3DDISPLAYMODE desktop = monitor_real_mode(dev->display.screen.monitor);
        scale = fminf((float)desktop.Width / desc->width, (float)desktop.Height / desc->height);
        scale = fmaxf(scale, 1);
    }
    float limit = (float)format_max_size(dev->adapter, TEXTURE_KIND_2D);
    return fminf(scale, limit / MAX(desc->width, desc->height));
}

static HRESULT finish_reset(struct device *device, const struct chain_desc *desc)
{
    DEVICE_LOCKED(device);
    struct swap_chain *chain = &dev->display.chain;
    dev->resetting = false;
    dev->in_scene = false;
    state_unbind(dev);
    geometry_destroy(dev);
    display_reset(dev);

    HRESULT hr = replace_lost_gpu(dev);
    if (FAILED(hr))
        return hr;
    /* Targets that a lenient Reset spares must go on fitting the new ones. */
    if (!resources_block_reset(dev))
        dev->render_scale = choose_render_scale(dev, desc);

    dev->lost = false;
    hr = swap_chain_create_buffers(dev, chain, desc);
    if (SUCCEEDED(hr))
        state_reset(dev, chain->ring[0], chain->depth);
    dev->lost |= FAILED(hr) || is_kept_lost(dev);
    if (!dev->lost)
        draw_warm_up(dev);
    dev->dirty = DIRTY_ALL;
    return hr;
}

HRESULT device_reset(struct device *dev, D3DPRESENT_PARAMETERS *parameters)
{
    struct chain_desc desc;
    HRESULT hr = begin_reset(dev, parameters, &desc);
    if (FAILED(hr))
        return hr;
    screen_apply(dev, &desc);
    chain_desc_log(&desc);
    return finish_reset(dev, &desc);
}

HRESULT WINAPI device_Reset(IDirect3DDevice8 *self, D3DPRESENT_PARAMETERS *parameters)
{
    struct device *dev = device_from_iface(self);
    TRACE("parameters=%p", (void *)parameters);
    device_add_ref(dev); /* the window procedure may release it */
    HRESULT hr = device_reset(dev, parameters);
    device_release(dev);
    return hr;
}
