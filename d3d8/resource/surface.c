/* Surfaces and volumes. A surface that belongs to no texture of the game's is the only level of a
 * texture that the game never sees. */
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

HRESULT level_make_surface(struct level *level)
{
    if (level->surface)
        return D3D_OK;

    struct texture *texture = level->texture;
    struct object *owner = &texture->object;
    D3DRESOURCETYPE type =
        texture->kind == TEXTURE_KIND_VOLUME ? D3DRTYPE_VOLUME : D3DRTYPE_SURFACE;
    struct surface *surface = object_create(owner->resources, type, owner);
    if (!surface)
        return GIVE_UP(E_OUTOFMEMORY, "no memory for a surface");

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

HRESULT surface_create(struct resources *resources, struct texture_desc desc, struct surface **out)
{
    desc.type = D3DRTYPE_SURFACE;
    desc.depth = desc.levels = 1;
    desc.pool = desc.usage ? D3DPOOL_DEFAULT : D3DPOOL_SYSTEMMEM;
    desc.lockable_target |= desc.format == D3DFMT_D16_LOCKABLE;

    struct texture *texture;
    HRESULT hr = texture_create(resources, &desc, &texture);
    if (FAILED(hr))
        return hr;
    struct level *level = texture_level(texture, 0, 0);
    hr = level_make_surface(level);
    if (FAILED(hr))
        object_destroy(&texture->object);
    else
        *out = level->surface;
    return hr;
}

HRESULT surface_create_implicit(struct resources *resources,
                                const struct implicit_surface_desc *desc, struct surface **out)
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
        .follows = desc->follows,
        .lockable_target = desc->lockable && !depth,
    };
    *out = NULL;
    HRESULT hr = surface_create(resources, surface, out);
    object_hold(*out);
    return hr;
}

bool surface_is_referenced(const struct surface *surface)
{
    return surface->object.owner->references > 0;
}
