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

static HRESULT create_color_buffers(struct swap_chain *chain, struct implicit_surface_desc surface)
{
    const struct chain_desc *desc = &chain->desc;
    bool multisampled = surface.samples > 1 || surface.forced_samples > 1;
    bool copies_to_front = multisampled || keeps_contents(chain);
    uint32_t ring_size = desc->count + (!copies_to_front || desc->effect == D3DSWAPEFFECT_FLIP);

    for (; chain->ring_size < ring_size; chain->ring_size++) {
        HRESULT hr = surface_create_implicit(chain->display->resources, &surface,
                                             &chain->ring[chain->ring_size]);
        if (FAILED(hr))
            return hr;
    }
    if (copies_to_front) {
        surface.samples = D3DMULTISAMPLE_NONE;
        surface.forced_samples = 0;
        surface.lockable = false;
        return surface_create_implicit(chain->display->resources, &surface, &chain->front);
    }
    chain->front = chain->ring[desc->count];
    object_hold(chain->front);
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
    struct implicit_surface_desc surface = {
        .format = desc->format,
        .width = desc->width,
        .height = desc->height,
        .samples = desc->samples,
        /* Samples of depth cannot be resolved for a lock. */
        .forced_samples = desc->depth_format == D3DFMT_D16_LOCKABLE ? 0 : display->options->msaa,
        .lockable = desc->lockable && desc->samples == D3DMULTISAMPLE_NONE,
    };
    HRESULT hr = create_color_buffers(chain, surface);
    if (SUCCEEDED(hr) && desc->depth_format != D3DFMT_UNKNOWN) {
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

void swap_chains_follow_pacing(struct display *display)
{
    for (struct swap_chain *chain = &display->chain; chain; chain = chain->next)
        if (chain->ring_size)
            start_pacing(chain);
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
