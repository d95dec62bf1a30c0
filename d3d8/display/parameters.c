#include "parameters.h"

#include "display.h"

enum { PRESENT_RATE_UNLIMITED = 0x7fffffff };

static struct name effect_name(D3DSWAPEFFECT effect)
{
    static const char *const names[] = {
        NAME_ROW(D3DSWAPEFFECT_DISCARD),
        NAME_ROW(D3DSWAPEFFECT_FLIP),
        NAME_ROW(D3DSWAPEFFECT_COPY),
        NAME_ROW(D3DSWAPEFFECT_COPY_VSYNC),
    };
    return name_in(names, ARRAY_SIZE(names), effect);
}

static HRESULT check_buffers(const struct display *display, D3DPRESENT_PARAMETERS *parameters)
{
    D3DSWAPEFFECT effect = parameters->SwapEffect;
    if (effect < D3DSWAPEFFECT_DISCARD || effect > D3DSWAPEFFECT_COPY_VSYNC)
        return REFUSE(D3DERR_INVALIDCALL, "there is no swap effect %u", effect);
    if (parameters->MultiSampleType != D3DMULTISAMPLE_NONE && effect != D3DSWAPEFFECT_DISCARD)
        return REFUSE(D3DERR_INVALIDCALL, "multisampling needs D3DSWAPEFFECT_DISCARD");

    bool single = effect == D3DSWAPEFFECT_COPY ||
                  (effect == D3DSWAPEFFECT_COPY_VSYNC && !display->options->lenient_present);
    UINT asked = parameters->BackBufferCount;
    parameters->BackBufferCount = CLAMP(asked, 1U, single ? 1U : MAX_BACK_BUFFERS);
    if (asked > parameters->BackBufferCount)
        return REFUSE(D3DERR_INVALIDCALL, "%u back buffers are too many for %s", asked,
                      effect_name(effect).text);

    uint32_t limit = format_max_size(display->resources->adapter, TEXTURE_KIND_2D);
    if (parameters->BackBufferWidth > limit || parameters->BackBufferHeight > limit)
        return REFUSE(D3DERR_INVALIDCALL, "a back buffer of %ux%u is too large for the GPU",
                      parameters->BackBufferWidth, parameters->BackBufferHeight);
    return D3D_OK;
}

static HRESULT check_target(const struct display *display, D3DFORMAT format, DWORD usage,
                            D3DMULTISAMPLE_TYPE samples)
{
    if (!format_supported(display->resources->adapter, format, D3DRTYPE_SURFACE, usage))
        return REFUSE(D3DERR_INVALIDCALL, "%s cannot be a %s buffer", format_name(format).text,
                      usage == D3DUSAGE_RENDERTARGET ? "back" : "depth");
    if (samples != D3DMULTISAMPLE_NONE &&
        !format_supports_samples(display->resources->adapter, format, samples))
        return REFUSE(D3DERR_NOTAVAILABLE, "%s cannot have %u samples", format_name(format).text,
                      samples);
    return D3D_OK;
}

static HRESULT check_formats(const struct display *display, const D3DPRESENT_PARAMETERS *parameters)
{
    D3DFORMAT format = parameters->BackBufferFormat;
    if (display_format_for(format) == D3DFMT_UNKNOWN)
        return REFUSE(D3DERR_INVALIDCALL, "no display shows %s", format_name(format).text);
    HRESULT hr = check_target(display, format, D3DUSAGE_RENDERTARGET, parameters->MultiSampleType);
    if (FAILED(hr) || !parameters->EnableAutoDepthStencil)
        return hr;
    return check_target(display, parameters->AutoDepthStencilFormat, D3DUSAGE_DEPTHSTENCIL,
                        parameters->MultiSampleType);
}

static HRESULT check_windowed(const struct display *display,
                              const D3DPRESENT_PARAMETERS *parameters)
{
    if (display->options->lenient_present)
        return D3D_OK;
    if (parameters->FullScreen_RefreshRateInHz || parameters->FullScreen_PresentationInterval)
        return REFUSE(D3DERR_INVALIDCALL, "a window has no refresh rate or presentation interval; "
                                          "lenient_present = on lets that pass");
    /* Asking for the desktop's format is slow, and every desktop can be shown this one. */
    D3DFORMAT format = display_format_for(parameters->BackBufferFormat);
    if (format != D3DFMT_X8R8G8B8 && !display->options->true_color &&
        format != monitor_real_mode(display->screen.monitor).Format)
        return REFUSE(D3DERR_INVALIDCALL, "a 16-bit back buffer does not match the desktop; "
                                          "lenient_present = on lets that pass");
    return D3D_OK;
}

static HRESULT check_fullscreen(const struct display *display,
                                const D3DPRESENT_PARAMETERS *parameters)
{
    UINT interval = parameters->FullScreen_PresentationInterval;
    if (interval != D3DPRESENT_INTERVAL_IMMEDIATE &&
        (interval > D3DPRESENT_INTERVAL_FOUR || __builtin_popcount(interval) > 1))
        return REFUSE(D3DERR_INVALIDCALL, "there is no presentation interval %#x", interval);

    UINT width = parameters->BackBufferWidth, height = parameters->BackBufferHeight;
    bool any_size = display->options->window != WINDOW_GAME && width && height;
    if (!has_modes(display_format_for(parameters->BackBufferFormat)) ||
        !(any_size || monitor_lists_size(display->screen.monitor, width, height)))
        return REFUSE(D3DERR_INVALIDCALL, "the monitor has no mode of %ux%u in %s", width, height,
                      format_name(parameters->BackBufferFormat).text);
    return D3D_OK;
}

static uint32_t asked_interval(const D3DPRESENT_PARAMETERS *parameters)
{
    UINT flag = parameters->FullScreen_PresentationInterval;
    if (parameters->Windowed)
        return parameters->SwapEffect == D3DSWAPEFFECT_COPY_VSYNC;
    if (flag == D3DPRESENT_INTERVAL_IMMEDIATE)
        return 0;
    return flag == D3DPRESENT_INTERVAL_DEFAULT ? 1 : 1 + __builtin_ctz(flag);
}

void chain_desc_follow_vsync(struct chain_desc *desc, const struct options *options)
{
    uint32_t least = options->vsync == VSYNC_ON;
    desc->interval = options->vsync == VSYNC_OFF ? 0 : MAX(desc->asked_interval, least);
}

HRESULT chain_desc_parse(const struct display *display, D3DPRESENT_PARAMETERS *parameters,
                         struct chain_desc *desc)
{
    if (!parameters)
        return REFUSE(D3DERR_INVALIDCALL, "the presentation parameters are NULL");
    HWND window = parameters->hDeviceWindow ? parameters->hDeviceWindow
                                            : display->screen.exclusive.focus_window;
    /* Tools that only draw off screen give none. */
    if (window ? !IsWindow(window) : !parameters->Windowed)
        return REFUSE(D3DERR_INVALIDCALL, "there is no window to present in");

    bool windowed = parameters->Windowed;
    HRESULT hr = check_buffers(display, parameters);
    if (SUCCEEDED(hr))
        hr = check_formats(display, parameters);
    if (SUCCEEDED(hr))
        hr = windowed ? check_windowed(display, parameters) : check_fullscreen(display, parameters);
    if (FAILED(hr))
        return hr;

    UINT rate = parameters->FullScreen_RefreshRateInHz;
    *desc = (struct chain_desc){
        .window = window,
        .width = parameters->BackBufferWidth,
        .height = parameters->BackBufferHeight,
        .count = parameters->BackBufferCount,
        .format = parameters->BackBufferFormat,
        .depth_format = parameters->EnableAutoDepthStencil ? parameters->AutoDepthStencilFormat
                                                           : D3DFMT_UNKNOWN,
        .samples = parameters->MultiSampleType,
        .effect = parameters->SwapEffect,
        .fullscreen = !windowed,
        .lockable = parameters->Flags & D3DPRESENTFLAG_LOCKABLE_BACKBUFFER,
        .rate = windowed || rate <= 1 || rate >= PRESENT_RATE_UNLIMITED ? 0 : rate,
        .asked_interval = asked_interval(parameters),
    };
    chain_desc_follow_vsync(desc, display->options);
    return D3D_OK;
}

void chain_desc_log(const struct chain_desc *desc)
{
    const struct format *depth = desc->depth_format ? format_find(desc->depth_format) : NULL;
    log_info("%s %ux%u %s, depth %s, back buffers %u, samples %u, %s, interval %u",
             desc->fullscreen ? "Fullscreen" : "Windowed", desc->width, desc->height,
             format_find(desc->format)->name, depth ? depth->name : "none", desc->count,
             MAX(desc->samples, 1U), effect_name(desc->effect).text, desc->interval);
}
