/* Making swap chains and their buffers. */
#include "swap_chain.h"

#include "display.h"

#include <stdlib.h>

/* In a window, Windows copies a lone DISCARD buffer too, and games redraw only a part of it. */
static bool keeps_contents(const struct swap_chain *chain)
{
    const struct chain_desc *desc = &chain->desc;
    if (desc->effect == D3DSWAPEFFECT_DISCARD && desc->count == 1)
        return !desc->fullscreen || chain->display->options->lenient_present;
    return swap_effect_copies(desc->effect);
}

static struct implicit_surface_desc back_buffer_desc(const struct swap_chain *chain)
{
    const struct chain_desc *desc = &chain->desc;
    return (struct implicit_surface_desc){
        .format = desc->format,
        .width = desc->width,
        .height = desc->height,
        .samples = desc->samples,
        /* Samples of depth cannot be resolved for a lock. */
        .follows = (desc->depth_format == D3DFMT_D16_LOCKABLE ? 0 : FOLLOWS_SAMPLES) |
                   (chain == &chain->display->chain ? FOLLOWS_MARGIN : 0),
        .lockable = desc->lockable && desc->samples == D3DMULTISAMPLE_NONE,
    };
}

static bool copies_to_front(const struct swap_chain *chain)
{
    return chain->desc.samples > 1 || chain->display->resources->screen.layout.samples > 1 ||
           keeps_contents(chain);
}

/* Keeps the back buffers that there are, which the game may hold. */
static HRESULT create_color_buffers(struct swap_chain *chain)
{
    const struct chain_desc *desc = &chain->desc;
    struct implicit_surface_desc surface = back_buffer_desc(chain);
    bool copies = copies_to_front(chain);
    uint32_t ring_size = desc->count + (!copies || desc->effect == D3DSWAPEFFECT_FLIP);
    for (; chain->ring_size < ring_size; chain->ring_size++) {
        HRESULT hr = surface_create_implicit(chain->display->resources, &surface,
                                             &chain->ring[chain->ring_size]);
        if (FAILED(hr))
            return hr;
    }

    struct surface *front = chain->ring[ring_size - 1];
    if (copies) {
        surface.samples = D3DMULTISAMPLE_NONE;
        surface.follows &= ~FOLLOWS_SAMPLES;
        surface.lockable = false;
        HRESULT hr = surface_create_implicit(chain->display->resources, &surface, &front);
        if (FAILED(hr))
            return hr;
    } else {
        object_hold(front);
    }
    object_drop(chain->front);
    chain->front = front;
    while (chain->ring_size > ring_size)
        object_drop(chain->ring[--chain->ring_size]);
    return D3D_OK;
}

static void start_pacing(struct swap_chain *chain)
{
    const struct display *display = chain->display;
    chain_desc_follow_vsync(&chain->desc, display->options);
    const struct pace pace = {
        .interval = chain->desc.interval,
        .rate = chain->desc.fullscreen ? display->screen.monitor->claimed.RefreshRate : 0,
        .max_fps = display->options->max_fps,
        .low_latency = display->options->low_latency,
    };
    pacer_init(&chain->pacer, pace);
}

HRESULT swap_chain_create_buffers(struct display *display, struct swap_chain *chain,
                                  const struct chain_desc *desc)
{
    chain->display = display;
    chain->desc = *desc;
    HRESULT hr = create_color_buffers(chain);
    if (SUCCEEDED(hr) && desc->depth_format != D3DFMT_UNKNOWN) {
        struct implicit_surface_desc surface = back_buffer_desc(chain);
        surface.format = desc->depth_format;
        surface.lockable = desc->depth_format == D3DFMT_D16_LOCKABLE;
        hr = surface_create_implicit(display->resources, &surface, &chain->depth);
    }
    if (FAILED(hr))
        swap_chain_destroy_buffers(chain);
    else
        start_pacing(chain);
    return hr;
}

void swap_chain_destroy_buffers(struct swap_chain *chain)
{
    while (chain->ring_size)
        object_drop(chain->ring[--chain->ring_size]);
    object_drop(chain->front);
    object_drop(chain->depth);
    chain->front = chain->depth = NULL;
    chain->shown_in = NULL;
}

bool swap_chains_block_reset(const struct display *display)
{
    const struct swap_chain *chain = &display->chain;
    for (uint32_t i = 0; i < chain->ring_size; i++)
        if (surface_is_referenced(chain->ring[i]))
            return REFUSE(true, "the game holds back buffer %u", i);
    if (chain->depth && surface_is_referenced(chain->depth))
        return REFUSE(true, "the game holds the automatic depth buffer");
    while ((chain = chain->next))
        if (chain->references)
            return REFUSE(true, "the game holds an additional swap chain");
    return false;
}

void swap_chains_follow_options(struct display *display)
{
    for (struct swap_chain *chain = &display->chain; chain; chain = chain->next) {
        if (!chain->ring_size)
            continue;
        start_pacing(chain);
        bool copies = chain->front != chain->ring[chain->ring_size - 1];
        if (copies != copies_to_front(chain) && FAILED(create_color_buffers(chain)))
            status_notify(display->resources->status, EVENT_LOSS);
    }
}

void swap_chains_drop_gpu(struct display *display)
{
    for (struct swap_chain *chain = &display->chain; chain; chain = chain->next)
        gpu_release_windows(chain);
}

static struct swap_chain *find_vacant_chain(struct display *display)
{
    struct swap_chain **link = &display->chain.next;
    while (*link && (*link)->references)
        link = &(*link)->next;
    if (!*link)
        *link = calloc(1, sizeof **link);
    return *link;
}

HRESULT swap_chain_add(struct display *display, const struct chain_desc *desc,
                       struct swap_chain **out)
{
    struct swap_chain *chain = find_vacant_chain(display);
    if (!chain)
        return GIVE_UP(E_OUTOFMEMORY, "out of memory");
    HRESULT hr = swap_chain_create_buffers(display, chain, desc);
    if (FAILED(hr))
        return hr;
    chain->references = 1;
    *out = chain;
    return D3D_OK;
}
