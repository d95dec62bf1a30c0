/* A game's presentation parameters, checked and with their defaults filled in. */
#pragma once
#include "config/options.h"

#include <d3d8.h>

struct display;

enum { MAX_BACK_BUFFERS = 3 };

struct chain_desc {
    HWND window;
    uint32_t width, height; /* 0 until screen_default_size: that of the window */
    uint32_t count;
    D3DFORMAT format;
    D3DFORMAT depth_format; /* D3DFMT_UNKNOWN: no depth buffer */
    D3DMULTISAMPLE_TYPE samples;
    D3DSWAPEFFECT effect;
    bool fullscreen, lockable;
    uint32_t rate;           /* 0: the monitor's */
    uint32_t interval;       /* refreshes per frame; 0: frames do not wait */
    uint32_t asked_interval; /* before the option vsync */
};

/* Also writes a possible number of back buffers into `parameters`. */
HRESULT chain_desc_parse(const struct display *display, D3DPRESENT_PARAMETERS *parameters,
                         struct chain_desc *desc);

void chain_desc_follow_vsync(struct chain_desc *desc, const struct options *options);
void chain_desc_log(const struct chain_desc *desc);

static inline SIZE chain_desc_size(const struct chain_desc *desc)
{
    return (SIZE){ (LONG)desc->width, (LONG)desc->height };
}

static inline bool swap_effect_copies(D3DSWAPEFFECT effect)
{
    return effect == D3DSWAPEFFECT_COPY || effect == D3DSWAPEFFECT_COPY_VSYNC;
}
