/* Present: from the back buffer to the front buffer, and from there to a window. */
#include "device/device.h"
#include "draw/draw.h"
#include "rect.h"

struct present_call {
    const RECT *source, *destination;
    HWND window;
};

static struct gpu_region region_within(struct surface *surface, RECT rect)
{
    struct gpu_region region = surface_region(surface);
    region.x = rect.left;
    region.y = rect.top;
    region.width = rect.right - rect.left;
    region.height = rect.bottom - rect.top;
    return region;
}

static void copy_to_front(struct swap_chain *chain, RECT to, RECT from)
{
    if (rect_is_empty(to) || rect_is_empty(from))
        return;
    struct gpu_region front = region_within(chain->front, to);
    struct gpu_region back = region_within(chain->ring[0], from);
    if (front.image && back.image)
        device_result(chain->dev, gpu_image_copy(chain->dev->gpu, &front, &back));
}

static void rotate_ring(struct swap_chain *chain)
{
    for (uint32_t i = 1; i < chain->ring_size; i++)
        surface_swap_contents(chain->ring[i - 1], chain->ring[i]);
}

static void show_front(struct swap_chain *chain, bool keep_outside)
{
    struct device *dev = chain->dev;
    struct gpu_layer picture = {
        .image = surface_region(chain->front).image,
        .source = chain->shown_source,
        .destination = chain->shown_destination,
        .smooth = dev->options->scaling_filter == FILTER_SMOOTH,
    };
    if (!chain->presenter)
        chain->presenter = gpu_presenter_create(dev->gpu);
    if (!chain->presenter || !picture.image)
        return;

    struct gpu_frame frame = {
        .window = chain->shown_in,
        .layers = { picture },
        .layer_count = 1,
        .vsync = chain->desc.interval > 0,
        .keep_outside = keep_outside,
    };
    if (chain == &dev->display.chain) {
        frame.gamma = gamma_image(dev);
        cursor_add_layer(dev, &frame);
    }
    if (dev->options->hud)
        hud_add_layer(dev, &frame);
    gpu_present(chain->presenter, &frame);
}

void swap_chain_show_again(struct swap_chain *chain)
{
    if (chain->shown_in && chain->shown_in == chain->dev->display.screen.window)
        show_front(chain, false);
}

/* In a window that stands for a screen, the game's rectangles concern the front buffer, and all of
 * that is shown. In any other, they say what goes where in the window. */
static HRESULT present(struct swap_chain *chain, struct present_call call)
{
    struct device *dev = chain->dev;
    HWND window = call.window ? call.window : chain->desc.window;
    RECT client;
    if (!GetClientRect(window, &client))
        return REFUSE(D3DERR_INVALIDCALL, "the window is gone");

    RECT whole = rect_of_size(chain_desc_size(&chain->desc));
    RECT source = call.source ? rect_intersect(*call.source, whole) : whole;
    if (rect_is_empty(source) || (call.destination && rect_is_empty(*call.destination)))
        return D3D_OK;

    bool is_screen = window == dev->display.screen.window;
    bool copies = chain->front != chain->ring[chain->ring_size - 1];
    if (copies && is_screen) {
        RECT destination = call.destination ? *call.destination : whole;
        RECT visible = rect_intersect(destination, whole);
        copy_to_front(chain, visible, rect_map(visible, destination, source));
    } else if (copies) {
        copy_to_front(chain, whole, whole);
    }
    rotate_ring(chain);

    chain->frames++;
    chain->shown_in = window;
    chain->shown_source = is_screen ? whole : source;
    if (is_screen)
        chain->shown_destination = rect_fit(rect_size(whole), client, dev->options->scaling);
    else
        chain->shown_destination = call.destination ? *call.destination : client;
    show_front(chain, !is_screen && call.destination);
    draw_frame_shown(dev);
    return device_is_lost(dev) ? D3DERR_DEVICELOST : D3D_OK;
}

static HRESULT check_and_present(struct swap_chain *chain, struct present_call call, int64_t *due)
{
    DEVICE_LOCKED(chain->dev);
    if (device_is_lost(dev))
        return REFUSE(D3DERR_DEVICELOST, "the device is lost, and waits for a Reset");
    if (!chain->ring_size)
        return REFUSE(D3DERR_INVALIDCALL, "the swap chain has been released");
    if ((call.source || call.destination) && !swap_effect_copies(chain->desc.effect) &&
        !dev->options->lenient_present)
        return REFUSE(D3DERR_INVALIDCALL, "rectangles need the swap effect COPY; "
                                          "lenient_present = on lets that pass");
    HRESULT hr = present(chain, call);
    if (SUCCEEDED(hr))
        *due = pacer_next(&chain->pacer);
    return hr;
}

/* Waiting afterwards lets the GPU work meanwhile, and the game read its input as late as can be. */
HRESULT swap_chain_present(struct swap_chain *chain, const RECT *source, const RECT *destination,
                           HWND window)
{
    int64_t due = 0;
    HRESULT hr =
        check_and_present(chain, (struct present_call){ source, destination, window }, &due);
    if (due)
        clock_wait_until(due);
    return hr;
}

HRESULT WINAPI device_Present(IDirect3DDevice8 *self, const RECT *source, const RECT *destination,
                              HWND window, const RGNDATA *dirty)
{
    TRACE("window=%p dirty=%p", (void *)window, (const void *)dirty);
    return swap_chain_present(&device_from_iface(self)->display.chain, source, destination, window);
}
