/* The methods that copy between resources, and those about video memory as a whole. */
#include "device.h"
#include "resource/texture.h"
#include "resource/video_memory.h"

static HRESULT check_surfaces(const struct surface *to, const struct surface *from)
{
    if (!to || !from)
        return REFUSE(D3DERR_INVALIDCALL, "a surface is NULL, freed, or of another device");
    if (to == from)
        return REFUSE(D3DERR_INVALIDCALL, "the source is the destination");
    if (to->format != from->format)
        return REFUSE(D3DERR_INVALIDCALL, "the source is %s, the destination %s",
                      from->format->name, to->format->name);
    if (from->format->depth_bits)
        return REFUSE(D3DERR_INVALIDCALL, "depth surfaces cannot be copied");
    if (to->level->locked || from->level->locked)
        return REFUSE(D3DERR_INVALIDCALL, "a surface is locked");
    return D3D_OK;
}

HRESULT WINAPI device_CopyRects(IDirect3DDevice8 *iface, IDirect3DSurface8 *source,
                                const RECT *rects, UINT count, IDirect3DSurface8 *destination,
                                const POINT *points)
{
    DEVICE_METHOD(iface, "source=%p count=%u destination=%p", (void *)source, count,
                  (void *)destination);
    const struct surface *from = surface_from_iface(&dev->resources, source);
    const struct surface *to = surface_from_iface(&dev->resources, destination);
    HRESULT hr = check_surfaces(to, from);
    if (FAILED(hr))
        return hr;

    bool reads_back = from->pool == D3DPOOL_DEFAULT && to->pool != D3DPOOL_DEFAULT;
    if (reads_back && status_is_lost(&dev->status))
        return EXCUSE(D3DERR_DEVICELOST, "a lost device has nothing to read back");
    renderer_end_scene(&dev->renderer, from);
    renderer_end_scene(&dev->renderer, to);
    hr = surface_copy_rects(to, from, rects, points, rects ? count : 1);
    return hr == D3DERR_DEVICELOST && !reads_back ? D3D_OK : hr;
}

HRESULT WINAPI device_UpdateTexture(IDirect3DDevice8 *iface, IDirect3DBaseTexture8 *source,
                                    IDirect3DBaseTexture8 *destination)
{
    DEVICE_METHOD(iface, "source=%p destination=%p", (void *)source, (void *)destination);
    struct texture *from = texture_from_iface(&dev->resources, source);
    const struct texture *to = texture_from_iface(&dev->resources, destination);
    if (!to || !from)
        return REFUSE(D3DERR_INVALIDCALL, "a texture is NULL, freed, or of another device");
    if (from->pool != D3DPOOL_SYSTEMMEM || to->pool != D3DPOOL_DEFAULT)
        return REFUSE(D3DERR_INVALIDCALL, "it goes from system memory to the default pool only");
    if (from->kind != to->kind)
        return REFUSE(D3DERR_INVALIDCALL, "the textures are of different types");

    /* On a lost device the source stays dirty, for the texture that replaces this one. */
    HRESULT hr = status_is_lost(&dev->status) ? D3D_OK : texture_update(to, from);
    return hr == D3DERR_DEVICELOST ? D3D_OK : hr;
}

UINT WINAPI device_GetAvailableTextureMem(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", (void *)iface);
    return (UINT)(video_memory_available(&dev->resources) / MIB * MIB);
}

HRESULT WINAPI device_ResourceManagerDiscardBytes(IDirect3DDevice8 *iface, DWORD bytes)
{
    DEVICE_METHOD(iface, "%p bytes=%lu", (void *)iface, bytes);
    resources_discard(&dev->resources, bytes);
    return D3D_OK;
}
