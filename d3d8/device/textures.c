/* IDirect3DTexture8, IDirect3DCubeTexture8 and IDirect3DVolumeTexture8, and their creation. */
#include "objects.h"
#include "resource/texture.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): `Interface` is a type */
#define DEFINE_TEXTURE_METHODS(name, Interface, resource_type)       \
    DEFINE_RESOURCE_METHODS(name, Interface, texture, resource_type) \
    static DWORD WINAPI name##_SetLOD(Interface *iface, DWORD lod)   \
    {                                                                \
        OBJECT_METHOD(texture, 0, "%p lod=%lu", (void *)iface, lod); \
        return texture_set_lod(self, lod);                           \
    }                                                                \
    static DWORD WINAPI name##_GetLOD(Interface *iface)              \
    {                                                                \
        OBJECT_METHOD(texture, 0, "%p", (void *)iface);              \
        return self->lod;                                            \
    }                                                                \
    static DWORD WINAPI name##_GetLevelCount(Interface *iface)       \
    {                                                                \
        OBJECT_METHOD(texture, 0, "%p", (void *)iface);              \
        return self->levels;                                         \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#define TEXTURE_SLOTS(name)                                                 \
    RESOURCE_SLOTS(name), .SetLOD = name##_SetLOD, .GetLOD = name##_GetLOD, \
                          .GetLevelCount = name##_GetLevelCount,            \
                          .GetLevelDesc = name##_GetLevelDesc

DEFINE_TEXTURE_METHODS(texture, IDirect3DTexture8, D3DRTYPE_TEXTURE)

static HRESULT WINAPI texture_GetLevelDesc(IDirect3DTexture8 *iface, UINT level,
                                           D3DSURFACE_DESC *out)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_describe_surface(texture_level(self, 0, level), out);
}

static HRESULT WINAPI texture_GetSurfaceLevel(IDirect3DTexture8 *iface, UINT level,
                                              IDirect3DSurface8 **out)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_export(texture_level(self, 0, level), (void **)out);
}

static HRESULT WINAPI texture_LockRect(IDirect3DTexture8 *iface, UINT level, D3DLOCKED_RECT *out,
                                       const RECT *rect, DWORD flags)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u flags=%#lx", (void *)iface, level,
                  flags);
    return level_lock_rect(texture_level(self, 0, level), out, rect, flags);
}

static HRESULT WINAPI texture_UnlockRect(IDirect3DTexture8 *iface, UINT level)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_unlock(texture_level(self, 0, level));
}

static HRESULT WINAPI texture_AddDirtyRect(IDirect3DTexture8 *iface, const RECT *rect)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return texture_add_dirty_rect(self, 0, rect);
}

IDirect3DTexture8Vtbl texture_vtable = {
    TEXTURE_SLOTS(texture),
    .GetSurfaceLevel = texture_GetSurfaceLevel,
    .LockRect = texture_LockRect,
    .UnlockRect = texture_UnlockRect,
    .AddDirtyRect = texture_AddDirtyRect,
};

DEFINE_TEXTURE_METHODS(cube_texture, IDirect3DCubeTexture8, D3DRTYPE_CUBETEXTURE)

static HRESULT WINAPI cube_texture_GetLevelDesc(IDirect3DCubeTexture8 *iface, UINT level,
                                                D3DSURFACE_DESC *out)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_describe_surface(texture_level(self, 0, level), out);
}

static HRESULT WINAPI cube_texture_GetCubeMapSurface(IDirect3DCubeTexture8 *iface,
                                                     D3DCUBEMAP_FACES face, UINT level,
                                                     IDirect3DSurface8 **out)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p face=%u level=%u", (void *)iface, face, level);
    return level_export(texture_level(self, face, level), (void **)out);
}

static HRESULT WINAPI cube_texture_LockRect(IDirect3DCubeTexture8 *iface, D3DCUBEMAP_FACES face,
                                            UINT level, D3DLOCKED_RECT *out, const RECT *rect,
                                            DWORD flags)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p face=%u level=%u flags=%#lx", (void *)iface,
                  face, level, flags);
    return level_lock_rect(texture_level(self, face, level), out, rect, flags);
}

static HRESULT WINAPI cube_texture_UnlockRect(IDirect3DCubeTexture8 *iface, D3DCUBEMAP_FACES face,
                                              UINT level)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p face=%u level=%u", (void *)iface, face, level);
    return level_unlock(texture_level(self, face, level));
}

static HRESULT WINAPI cube_texture_AddDirtyRect(IDirect3DCubeTexture8 *iface, D3DCUBEMAP_FACES face,
                                                const RECT *rect)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p face=%u", (void *)iface, face);
    return texture_add_dirty_rect(self, face, rect);
}

IDirect3DCubeTexture8Vtbl cube_texture_vtable = {
    TEXTURE_SLOTS(cube_texture),
    .GetCubeMapSurface = cube_texture_GetCubeMapSurface,
    .LockRect = cube_texture_LockRect,
    .UnlockRect = cube_texture_UnlockRect,
    .AddDirtyRect = cube_texture_AddDirtyRect,
};

DEFINE_TEXTURE_METHODS(volume_texture, IDirect3DVolumeTexture8, D3DRTYPE_VOLUMETEXTURE)

static HRESULT WINAPI volume_texture_GetLevelDesc(IDirect3DVolumeTexture8 *iface, UINT level,
                                                  D3DVOLUME_DESC *out)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_describe_volume(texture_level(self, 0, level), out);
}

static HRESULT WINAPI volume_texture_GetVolumeLevel(IDirect3DVolumeTexture8 *iface, UINT level,
                                                    IDirect3DVolume8 **out)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_export(texture_level(self, 0, level), (void **)out);
}

static HRESULT WINAPI volume_texture_LockBox(IDirect3DVolumeTexture8 *iface, UINT level,
                                             D3DLOCKED_BOX *out, const D3DBOX *box, DWORD flags)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u flags=%#lx", (void *)iface, level,
                  flags);
    return level_lock_box(texture_level(self, 0, level), out, box, flags);
}

static HRESULT WINAPI volume_texture_UnlockBox(IDirect3DVolumeTexture8 *iface, UINT level)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p level=%u", (void *)iface, level);
    return level_unlock(texture_level(self, 0, level));
}

static HRESULT WINAPI volume_texture_AddDirtyBox(IDirect3DVolumeTexture8 *iface, const D3DBOX *box)
{
    OBJECT_METHOD(texture, D3DERR_INVALIDCALL, "%p", (void *)iface);
    return texture_add_dirty_box(self, 0, box);
}

IDirect3DVolumeTexture8Vtbl volume_texture_vtable = {
    TEXTURE_SLOTS(volume_texture),
    .GetVolumeLevel = volume_texture_GetVolumeLevel,
    .LockBox = volume_texture_LockBox,
    .UnlockBox = volume_texture_UnlockBox,
    .AddDirtyBox = volume_texture_AddDirtyBox,
};

static HRESULT create_for_game(struct device *dev, const struct texture_desc *desc, void **out)
{
    /* Microsoft's runtime leaves the result alone for this format, and for no other fault. */
    if (!out || desc->format == D3DFMT_UNKNOWN)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL, or the format UNKNOWN");
    struct texture *texture = NULL;
    HRESULT hr = texture_create(&dev->resources, desc, &texture);
    if (texture)
        renderer_expect_texture(&dev->renderer, texture);
    *out = object_export(texture);
    return hr;
}

HRESULT WINAPI device_CreateTexture(IDirect3DDevice8 *iface, UINT width, UINT height, UINT levels,
                                    DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                    IDirect3DTexture8 **out)
{
    DEVICE_METHOD(iface, "%ux%u levels=%u usage=%s format=%s pool=%s", width, height, levels,
                  usage_name(usage).text, format_name(format).text, pool_name(pool).text);
    const struct texture_desc desc = {
        .type = D3DRTYPE_TEXTURE,
        .width = width,
        .height = height,
        .depth = 1,
        .levels = levels,
        .usage = usage,
        .format = format,
        .pool = pool,
    };
    return create_for_game(dev, &desc, (void **)out);
}

HRESULT WINAPI device_CreateCubeTexture(IDirect3DDevice8 *iface, UINT side, UINT levels,
                                        DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                        IDirect3DCubeTexture8 **out)
{
    DEVICE_METHOD(iface, "side=%u levels=%u usage=%s format=%s pool=%s", side, levels,
                  usage_name(usage).text, format_name(format).text, pool_name(pool).text);
    const struct texture_desc desc = {
        .type = D3DRTYPE_CUBETEXTURE,
        .width = side,
        .height = side,
        .depth = 1,
        .levels = levels,
        .usage = usage,
        .format = format,
        .pool = pool,
    };
    return create_for_game(dev, &desc, (void **)out);
}

HRESULT WINAPI device_CreateVolumeTexture(IDirect3DDevice8 *iface, UINT width, UINT height,
                                          UINT depth, UINT levels, DWORD usage, D3DFORMAT format,
                                          D3DPOOL pool, IDirect3DVolumeTexture8 **out)
{
    DEVICE_METHOD(iface, "%ux%ux%u levels=%u usage=%s format=%s pool=%s", width, height, depth,
                  levels, usage_name(usage).text, format_name(format).text, pool_name(pool).text);
    const struct texture_desc desc = {
        .type = D3DRTYPE_VOLUMETEXTURE,
        .width = width,
        .height = height,
        .depth = depth,
        .levels = levels,
        .usage = usage,
        .format = format,
        .pool = pool,
    };
    return create_for_game(dev, &desc, (void **)out);
}
