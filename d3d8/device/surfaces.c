/* IDirect3DSurface8 and IDirect3DVolume8, and the creation of surfaces. */
#include "objects.h"
#include "resource/texture.h"

static HRESULT get_container(const struct surface *surface, REFIID iid, void **out)
{
    struct texture *texture = surface->level->texture;
    if (texture->role == ROLE_TEXTURE)
        return object_query(&texture->object, iid, out);
    return device_QueryInterface(&object_device(&texture->object)->iface, iid, out);
}

DEFINE_OBJECT_METHODS(surface, IDirect3DSurface8)

static HRESULT WINAPI surface_GetContainer(IDirect3DSurface8 *iface, REFIID iid, void **out)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return get_container(self, iid, out);
}

static HRESULT WINAPI surface_GetDesc(IDirect3DSurface8 *iface, D3DSURFACE_DESC *out)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return level_describe_surface(self->level, out);
}

static HRESULT WINAPI surface_LockRect(IDirect3DSurface8 *iface, D3DLOCKED_RECT *out,
                                       const RECT *rect, DWORD flags)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p flags=%#lx", (void *)iface, flags);
    renderer_end_scene(&dev->renderer, self);
    return level_lock_rect(self->level, out, rect, flags);
}

static HRESULT WINAPI surface_UnlockRect(IDirect3DSurface8 *iface)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return level_unlock(self->level);
}

IDirect3DSurface8Vtbl surface_vtable = {
    OBJECT_SLOTS(surface),        .GetContainer = surface_GetContainer, .GetDesc = surface_GetDesc,
    .LockRect = surface_LockRect, .UnlockRect = surface_UnlockRect,
};

DEFINE_OBJECT_METHODS(volume, IDirect3DVolume8)

static HRESULT WINAPI volume_GetContainer(IDirect3DVolume8 *iface, REFIID iid, void **out)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return get_container(self, iid, out);
}

static HRESULT WINAPI volume_GetDesc(IDirect3DVolume8 *iface, D3DVOLUME_DESC *out)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return level_describe_volume(self->level, out);
}

static HRESULT WINAPI volume_LockBox(IDirect3DVolume8 *iface, D3DLOCKED_BOX *out, const D3DBOX *box,
                                     DWORD flags)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p flags=%#lx", (void *)iface, flags);
    return level_lock_box(self->level, out, box, flags);
}

static HRESULT WINAPI volume_UnlockBox(IDirect3DVolume8 *iface)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return level_unlock(self->level);
}

IDirect3DVolume8Vtbl volume_vtable = {
    OBJECT_SLOTS(volume),      .GetContainer = volume_GetContainer, .GetDesc = volume_GetDesc,
    .LockBox = volume_LockBox, .UnlockBox = volume_UnlockBox,
};

static HRESULT create_for_game(struct device *dev, struct texture_desc desc,
                               IDirect3DSurface8 **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    /* Microsoft's runtime leaves the result alone in this one case. */
    if (desc.usage && desc.format == D3DFMT_UNKNOWN)
        return REFUSE(D3DERR_INVALIDCALL, "the format is UNKNOWN");

    desc.role = ROLE_SURFACE;
    struct surface *surface = NULL;
    HRESULT hr = surface_create(&dev->resources, desc, &surface);
    if (surface)
        renderer_expect_texture(&dev->renderer, surface->level->texture);
    *out = object_export(surface);
    return hr;
}

HRESULT WINAPI device_CreateRenderTarget(IDirect3DDevice8 *iface, UINT width, UINT height,
                                         D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
                                         BOOL lockable, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%ux%u format=%s samples=%u lockable=%d", width, height,
                  format_name(format).text, samples, lockable);
    const struct texture_desc desc = {
        .width = width,
        .height = height,
        .usage = D3DUSAGE_RENDERTARGET,
        .format = format,
        .samples = samples,
        .lockable_target = lockable,
    };
    return create_for_game(dev, desc, out);
}

HRESULT WINAPI device_CreateDepthStencilSurface(IDirect3DDevice8 *iface, UINT width, UINT height,
                                                D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
                                                IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%ux%u format=%s samples=%u", width, height, format_name(format).text,
                  samples);
    const struct texture_desc desc = {
        .width = width,
        .height = height,
        .usage = D3DUSAGE_DEPTHSTENCIL,
        .format = format,
        .samples = samples,
    };
    return create_for_game(dev, desc, out);
}

HRESULT WINAPI device_CreateImageSurface(IDirect3DDevice8 *iface, UINT width, UINT height,
                                         D3DFORMAT format, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%ux%u format=%s", width, height, format_name(format).text);
    const struct texture_desc desc = { .width = width, .height = height, .format = format };
    return create_for_game(dev, desc, out);
}
