/* The questions that a game asks about formats. Games probe by the hundred, so a plain "no" is an
 * answer and not a refusal, and stays out of the log. */
#include "root.h"

#include "device/caps.h"
#include "fpu.h"
#include "log.h"
#include "resource/format.h"

static HRESULT answer(bool available)
{
    return available ? D3D_OK : D3DERR_NOTAVAILABLE;
}

static bool is_target(const struct gpu_adapter *gpu, D3DFORMAT format, DWORD usage)
{
    return format_supported(gpu, format, D3DRTYPE_SURFACE, usage);
}

HRESULT WINAPI root_CheckDeviceType(IDirect3D8 *self, UINT adapter, D3DDEVTYPE type,
                                    D3DFORMAT display_format, D3DFORMAT back_buffer_format,
                                    BOOL windowed)
{
    TRACE("adapter=%u type=%u display_format=%s back_buffer_format=%s windowed=%d", adapter, type,
          format_name(display_format).text, format_name(back_buffer_format).text, windowed);
    const struct gpu_adapter *gpu;
    HRESULT hr = root_find_gpu(root_from_iface(self), adapter, type, &gpu);
    if (FAILED(hr))
        return hr;
    return answer(display_format_for(back_buffer_format) == display_format &&
                  (windowed ? is_display_format(display_format) : has_modes(display_format)) &&
                  is_target(gpu, back_buffer_format, D3DUSAGE_RENDERTARGET));
}

HRESULT WINAPI root_CheckDeviceFormat(IDirect3D8 *self, UINT adapter, D3DDEVTYPE type,
                                      D3DFORMAT display_format, DWORD usage,
                                      D3DRESOURCETYPE resource_type, D3DFORMAT format)
{
    TRACE("adapter=%u type=%u display_format=%s usage=%s resource_type=%s format=%s", adapter, type,
          format_name(display_format).text, usage_name(usage).text,
          resource_type_name(resource_type).text, format_name(format).text);
    if (display_format == D3DFMT_UNKNOWN)
        return REFUSE(D3DERR_INVALIDCALL, "the display format is unknown");
    if (resource_type < D3DRTYPE_SURFACE || resource_type > D3DRTYPE_CUBETEXTURE)
        return REFUSE(D3DERR_INVALIDCALL, "%s holds no image",
                      resource_type_name(resource_type).text);
    const struct gpu_adapter *gpu;
    HRESULT hr = root_find_gpu(root_from_iface(self), adapter, type, &gpu);
    if (FAILED(hr))
        return hr;
    return answer(is_display_format(display_format) &&
                  format_supported(gpu, format, resource_type, usage));
}

HRESULT WINAPI root_CheckDeviceMultiSampleType(IDirect3D8 *self, UINT adapter, D3DDEVTYPE type,
                                               D3DFORMAT format, BOOL windowed,
                                               D3DMULTISAMPLE_TYPE samples)
{
    TRACE("adapter=%u type=%u format=%s windowed=%d samples=%u", adapter, type,
          format_name(format).text, windowed, samples);
    if (format == D3DFMT_UNKNOWN)
        return REFUSE(D3DERR_INVALIDCALL, "the format is unknown");
    if ((UINT)samples > D3DMULTISAMPLE_16_SAMPLES)
        return REFUSE(D3DERR_INVALIDCALL, "there is no multisample type %u", samples);
    const struct gpu_adapter *gpu;
    HRESULT hr = root_find_gpu(root_from_iface(self), adapter, type, &gpu);
    if (FAILED(hr))
        return hr;
    return answer(samples == D3DMULTISAMPLE_NONE || format_supports_samples(gpu, format, samples));
}

HRESULT WINAPI root_CheckDepthStencilMatch(IDirect3D8 *self, UINT adapter, D3DDEVTYPE type,
                                           D3DFORMAT display_format, D3DFORMAT color_format,
                                           D3DFORMAT depth_format)
{
    TRACE("adapter=%u type=%u display_format=%s color_format=%s depth_format=%s", adapter, type,
          format_name(display_format).text, format_name(color_format).text,
          format_name(depth_format).text);
    const struct gpu_adapter *gpu;
    HRESULT hr = root_find_gpu(root_from_iface(self), adapter, type, &gpu);
    if (FAILED(hr))
        return hr;
    /* Games pass their back buffer's format as the display's. */
    return answer(display_format_for(display_format) != D3DFMT_UNKNOWN &&
                  is_target(gpu, color_format, D3DUSAGE_RENDERTARGET) &&
                  is_target(gpu, depth_format, D3DUSAGE_DEPTHSTENCIL));
}

HRESULT WINAPI root_GetDeviceCaps(IDirect3D8 *self, UINT adapter, D3DDEVTYPE type, D3DCAPS8 *caps)
{
    TRACE("adapter=%u type=%u", adapter, type);
    FPU_MASKED;
    if (!caps)
        return REFUSE(D3DERR_INVALIDCALL, "the caps are NULL");
    const struct gpu_adapter *gpu;
    HRESULT hr = root_find_gpu(root_from_iface(self), adapter, type, &gpu);
    if (SUCCEEDED(hr))
        *caps = caps_describe(gpu, adapter, type);
    return hr;
}
