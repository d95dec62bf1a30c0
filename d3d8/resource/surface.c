/* IDirect3DSurface8 and IDirect3DVolume8, and the surfaces that belong to no texture of the game's.
 * Each of those is the only level of a texture that the game never sees. */
#include "texture.h"

HRESULT level_describe_surface(const struct level *level, D3DSURFACE_DESC *out)
{
    if (!level || !out)
        return REFUSE(D3DERR_INVALIDCALL, "no such level, or the result pointer is NULL");
    const struct texture *texture = level->texture;
    *out = (D3DSURFACE_DESC){
        .Format = texture->format->id,
        .Type = D3DRTYPE_SURFACE,
        .Usage = texture->usage,
        .Pool = texture->pool,
        .Size = level->size,
        .MultiSampleType = texture->samples,
        .Width = level->whole.Right,
        .Height = level->whole.Bottom,
    };
    return D3D_OK;
}

HRESULT level_describe_volume(const struct level *level, D3DVOLUME_DESC *out)
{
    if (!level || !out)
        return REFUSE(D3DERR_INVALIDCALL, "no such level, or the result pointer is NULL");
    const struct texture *texture = level->texture;
    *out = (D3DVOLUME_DESC){
        .Format = texture->format->id,
        .Type = D3DRTYPE_VOLUME,
        .Usage = texture->usage,
        .Pool = texture->pool,
        .Size = level->size,
        .Width = level->whole.Right,
        .Height = level->whole.Bottom,
        .Depth = level->whole.Back,
    };
    return D3D_OK;
}

static HRESULT get_container(const struct surface *surface, REFIID iid, void **out)
{
    struct texture *texture = surface->level->texture;
    if (texture->role == ROLE_TEXTURE)
        return object_query(&texture->object, iid, out);
    return device_QueryInterface(&texture->object.device->iface, iid, out);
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
    return level_lock_rect(self->level, out, rect, flags);
}

static HRESULT WINAPI surface_UnlockRect(IDirect3DSurface8 *iface)
{
    OBJECT_METHOD(surface, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return level_unlock(self->level);
}

static IDirect3DSurface8Vtbl surface_vtable = {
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

static IDirect3DVolume8Vtbl volume_vtable = {
    OBJECT_SLOTS(volume),      .GetContainer = volume_GetContainer, .GetDesc = volume_GetDesc,
    .LockBox = volume_LockBox, .UnlockBox = volume_UnlockBox,
};

static HRESULT create_level_object(struct level *level)
{
    struct texture *texture = level->texture;
    struct object *owner = &texture->object;
    struct surface *surface =
        texture->kind == TEXTURE_KIND_VOLUME
            ? object_create(owner->device, D3DRTYPE_VOLUME, &volume_vtable, owner)
            : object_create(owner->device, D3DRTYPE_SURFACE, &surface_vtable, owner);
    if (!surface)
        return REFUSE(E_OUTOFMEMORY, "no memory for a surface");

    surface->format = texture->format;
    surface->width = level->whole.Right;
    surface->height = level->whole.Bottom;
    surface->usage = texture->usage;
    surface->pool = texture->pool;
    surface->samples = texture->samples;
    surface->level = level;
    level->surface = surface;
    return D3D_OK;
}

HRESULT level_export(struct level *level, void **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = NULL;
    if (!level)
        return D3DERR_INVALIDCALL;
    HRESULT hr = level->surface ? D3D_OK : create_level_object(level);
    *out = object_export(level->surface);
    return hr;
}

/* Takes the size, format, usage and samples from `desc`. */
static HRESULT create_surface(struct device *dev, struct texture_desc desc, struct surface **out)
{
    desc.type = D3DRTYPE_SURFACE;
    desc.depth = desc.levels = 1;
    desc.pool = desc.usage ? D3DPOOL_DEFAULT : D3DPOOL_SYSTEMMEM;
    desc.lockable_target |= desc.format == D3DFMT_D16_LOCKABLE;

    struct texture *texture;
    HRESULT hr = texture_create(dev, &desc, NULL, &texture);
    if (FAILED(hr))
        return hr;
    struct level *level = texture_level(texture, 0, 0);
    hr = create_level_object(level);
    if (FAILED(hr))
        object_destroy(&texture->object);
    else
        *out = level->surface;
    return hr;
}

HRESULT surface_create_implicit(struct device *dev, const struct implicit_surface_desc *desc,
                                struct surface **out)
{
    const struct format *format = format_find(desc->format);
    bool depth = format && format->depth_bits;
    const struct texture_desc surface = {
        .role = ROLE_IMPLICIT,
        .width = desc->width,
        .height = desc->height,
        .usage = depth ? D3DUSAGE_DEPTHSTENCIL : D3DUSAGE_RENDERTARGET,
        .format = desc->format,
        .samples = desc->samples,
        .forced_samples = desc->forced_samples,
        .lockable_target = desc->lockable && !depth,
    };
    *out = NULL;
    HRESULT hr = create_surface(dev, surface, out);
    object_hold(*out);
    return hr;
}

bool surface_is_referenced(const struct surface *surface)
{
    return surface->object.owner->references > 0;
}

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
    HRESULT hr = create_surface(dev, desc, &surface);
    *out = object_export(surface);
    return hr;
}

HRESULT WINAPI device_CreateRenderTarget(IDirect3DDevice8 *iface, UINT width, UINT height,
                                         D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
                                         BOOL lockable, IDirect3DSurface8 **out)
{
    DEVICE_METHOD(iface, "%ux%u format=%#x samples=%u lockable=%d", width, height, format, samples,
                  lockable);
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
    DEVICE_METHOD(iface, "%ux%u format=%#x samples=%u", width, height, format, samples);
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
    DEVICE_METHOD(iface, "%ux%u format=%#x", width, height, format);
    const struct texture_desc desc = { .width = width, .height = height, .format = format };
    return create_for_game(dev, desc, out);
}
