/* Random calls that make, fill and copy resources. */
#include "caller.h"

#include <string.h>

static D3DFORMAT any_format(struct caller *c)
{
    if (one_in(c, 4))
        return below(c, 103);
    return ONE_OF(D3DFMT_A8R8G8B8, D3DFMT_A8R8G8B8, D3DFMT_A8R8G8B8, D3DFMT_R5G6B5, D3DFMT_P8,
                  D3DFMT_V8U8, D3DFMT_R8G8B8, D3DFMT_DXT1, D3DFMT_DXT5, D3DFMT_YUY2, D3DFMT_D24S8,
                  D3DFMT_D16_LOCKABLE);
}

/* Sizes that are large but legal would only spend time and memory. */
static UINT any_length(struct caller *c)
{
    if (one_in(c, 24))
        return ONE_OF(0, 0x10001, 0x40000000, 0x80000000, 0xFFFFFFFF);
    return ONE_OF(1, 2, 3, 8, 13, 16, 16, 16, 64, 64);
}

static DWORD any_usage(struct caller *c)
{
    DWORD any = random_u32(c);
    return ONE_OF(0, 0, 0, 0, D3DUSAGE_DYNAMIC, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY,
                  D3DUSAGE_RENDERTARGET, D3DUSAGE_DEPTHSTENCIL, D3DUSAGE_SOFTWAREPROCESSING, any);
}

static DWORD any_lock_flags(struct caller *c)
{
    DWORD any = random_u32(c);
    return ONE_OF(0, 0, 0, D3DLOCK_DISCARD, D3DLOCK_NOOVERWRITE, D3DLOCK_READONLY,
                  D3DLOCK_NO_DIRTY_UPDATE, any);
}

static HRESULT create_texture(struct caller *c)
{
    UINT width = any_length(c), height = any_length(c), levels = below(c, 3);
    DWORD usage = any_usage(c), format = any_format(c), pool = below(c, ONE_OF(1, 4, 4));
    switch (random_below(c, 4)) {
    case 0:
        return keep_result(c, ANY_TEXTURE,
                           CALL(CreateCubeTexture, width, levels, usage, format, pool, results(c)));
    case 1:
        return keep_result(c, ANY_TEXTURE,
                           CALL(CreateVolumeTexture, width, height, any_length(c), levels, usage,
                                format, pool, results(c)));
    default:
        return keep_result(
            c, ANY_TEXTURE,
            CALL(CreateTexture, width, height, levels, usage, format, pool, results(c)));
    }
}

static HRESULT create_surface(struct caller *c)
{
    UINT width = any_length(c), height = one_in(c, 2) ? width : any_length(c);
    DWORD samples = one_in(c, 4) ? below(c, 6) : 0;
    DWORD depth_format = one_in(c, 4) ? any_format(c) : D3DFMT_D24S8;
    switch (random_below(c, 3)) {
    case 0:
        return keep_result(c, SURFACE,
                           CALL(CreateRenderTarget, width, height, any_format(c), samples,
                                below(c, 2), results(c)));
    case 1:
        return keep_result(
            c, SURFACE,
            CALL(CreateDepthStencilSurface, width, height, depth_format, samples, results(c)));
    default:
        return keep_result(c, SURFACE,
                           CALL(CreateImageSurface, width, height, any_format(c), results(c)));
    }
}

static HRESULT create_buffer(struct caller *c)
{
    UINT size =
        one_in(c, 24) ? ONE_OF(0, 0x80000000, 0xFFFFFFF8, 0xFFFFFFFF) : 1 + random_below(c, 4096);
    if (one_in(c, 3))
        return keep_result(c, INDEX_BUFFER,
                           CALL(CreateIndexBuffer, size, any_usage(c), D3DFMT_INDEX16 + below(c, 2),
                                below(c, 3), results(c)));
    DWORD any = random_u32(c),
          fvf = ONE_OF(0, D3DFVF_XYZRHW, D3DFVF_XYZRHW | D3DFVF_DIFFUSE, 0x1C4, any);
    return keep_result(c, VERTEX_BUFFER,
                       CALL(CreateVertexBuffer, size, any_usage(c), fvf, below(c, 3), results(c)));
}

static void fill_with_noise(struct caller *c, BYTE *to, size_t size)
{
    for (size_t done = 0; done < size; done += NOISE_SIZE / 2)
        memcpy(to + done, noise(c), min(size - done, NOISE_SIZE / 2));
}

/* Index buffers have the same methods in the same slots. */
static HRESULT fill_buffer(struct caller *c)
{
    bool indices = one_in(c, 3);
    IDirect3DVertexBuffer8 *buffer = borrow(c, indices ? INDEX_BUFFER : VERTEX_BUFFER);
    D3DVERTEXBUFFER_DESC desc;
    if (!buffer || FAILED(IDirect3DVertexBuffer8_GetDesc(buffer, &desc)))
        return D3DERR_NOTFOUND;

    UINT offset = one_in(c, 2) ? 0 : below(c, desc.Size),
         size = one_in(c, 2) ? 0 : below(c, desc.Size);
    BYTE *data = NULL;
    HRESULT result =
        IDirect3DVertexBuffer8_Lock(buffer, offset, size, seldom_null(c, &data), any_lock_flags(c));
    if (FAILED(result) || !data)
        return result;
    UINT room = offset < desc.Size ? desc.Size - offset : 0,
         length = size && size < room ? size : room;
    fill_with_noise(c, data, length);
    for (UINT i = 0; indices && i < length; i++)
        data[i] = (offset + i) % 4 ? one_in(c, 200) : data[i] % 16;
    return one_in(c, 16) ? result : IDirect3DVertexBuffer8_Unlock(buffer);
}

static HRESULT fill_surface(struct caller *c)
{
    IDirect3DSurface8 *surface = borrow(c, SURFACE);
    if (!surface)
        return D3DERR_NOTFOUND;
    if (c->alone && one_in(c, 8))
        return IDirect3DSurface8_UnlockRect(surface);

    RECT rect, *area = any_rect(c, &rect);
    D3DLOCKED_RECT locked = { 0 };
    D3DSURFACE_DESC desc;
    IDirect3DSurface8_GetDesc(surface, &desc);
    HRESULT result =
        IDirect3DSurface8_LockRect(surface, seldom_null(c, &locked), area, any_lock_flags(c));
    if (FAILED(result))
        return result;
    if (!area && locked.pBits)
        fill_with_noise(c, locked.pBits, desc.Size);
    return one_in(c, 16) ? result : IDirect3DSurface8_UnlockRect(surface);
}

static HRESULT use_volume_texture(struct caller *c, IDirect3DVolumeTexture8 *texture, UINT level)
{
    D3DBOX box = { below(c, 2), below(c, 2), below(c, 9), below(c, 9), below(c, 2), below(c, 9) };
    const D3DBOX *region = one_in(c, 2) ? &box : NULL;
    IDirect3DVolumeTexture8_GetLevelDesc(texture, level, results(c));
    if (one_in(c, 2))
        return IDirect3DVolumeTexture8_AddDirtyBox(texture, region);
    HRESULT result =
        IDirect3DVolumeTexture8_LockBox(texture, level, results(c), region, any_lock_flags(c));
    return FAILED(result) ? result : IDirect3DVolumeTexture8_UnlockBox(texture, level);
}

static HRESULT use_texture(struct caller *c)
{
    void *texture = borrow(c, ANY_TEXTURE);
    if (!texture)
        return D3DERR_NOTFOUND;
    IDirect3DBaseTexture8 *base = texture;
    IDirect3DCubeTexture8 *cube = texture;
    IDirect3DTexture8 *flat = texture;
    UINT level = below(c, ONE_OF(1, 4));
    RECT rect;

    IDirect3DBaseTexture8_SetLOD(base, level);
    switch (IDirect3DBaseTexture8_GetType(base)) {
    case D3DRTYPE_VOLUMETEXTURE:
        return use_volume_texture(c, texture, level);
    case D3DRTYPE_CUBETEXTURE:
        IDirect3DCubeTexture8_AddDirtyRect(cube, below(c, 6), any_rect(c, &rect));
        IDirect3DCubeTexture8_GetLevelDesc(cube, level, results(c));
        return keep_result(
            c, SURFACE,
            IDirect3DCubeTexture8_GetCubeMapSurface(cube, below(c, 6), level, results(c)));
    default:
        IDirect3DTexture8_AddDirtyRect(flat, any_rect(c, &rect));
        IDirect3DTexture8_GetLevelDesc(flat, level, results(c));
        return keep_result(c, SURFACE, IDirect3DTexture8_GetSurfaceLevel(flat, level, results(c)));
    }
}

static HRESULT use_resource(struct caller *c)
{
    IDirect3DResource8 *resource = borrow(c, ONE_OF(ANY_TEXTURE, VERTEX_BUFFER, INDEX_BUFFER));
    if (!resource)
        return D3DERR_NOTFOUND;
    GUID key = { .Data1 = random_below(c, 2) };
    DWORD size = random_below(c, 64);
    switch (random_below(c, 5)) {
    case 0:
        return IDirect3DResource8_SetPrivateData(resource, seldom_null(c, &key),
                                                 seldom_null(c, noise(c)), size, 0);
    case 1:
        return IDirect3DResource8_GetPrivateData(resource, seldom_null(c, &key), results(c),
                                                 seldom_null(c, &size));
    case 2:
        return IDirect3DResource8_FreePrivateData(resource, seldom_null(c, &key));
    case 3:
        return IDirect3DResource8_QueryInterface(resource, seldom_null(c, &key), results(c));
    default:
        IDirect3DResource8_SetPriority(resource, below(c, 4));
        IDirect3DResource8_PreLoad(resource);
        return CALL(ResourceManagerDiscardBytes, below(c, 4));
    }
}

/* Half the time between surfaces of one format, which would otherwise be rare. */
static HRESULT copy_rects(struct caller *c)
{
    IDirect3DSurface8 *from = borrow(c, SURFACE), *to = borrow(c, SURFACE), *twin = NULL;
    D3DSURFACE_DESC desc;
    if (from && one_in(c, 2) && SUCCEEDED(IDirect3DSurface8_GetDesc(from, &desc)))
        CALL(CreateImageSurface, desc.Width, desc.Height, desc.Format, &twin);

    RECT rects[2];
    POINT points[2] = { { (LONG)below(c, 8), (LONG)below(c, 8) } };
    any_rect(c, &rects[1]);
    const RECT *areas = any_rect(c, &rects[0]);
    bool back = one_in(c, 2);
    to = twin ? twin : to;
    HRESULT result = CALL(CopyRects, back ? to : from, areas, random_below(c, 3), back ? from : to,
                          one_in(c, 2) ? points : NULL);
    if (twin)
        keep(c, SURFACE, twin);
    return result;
}

static HRESULT update_texture(struct caller *c)
{
    IDirect3DBaseTexture8 *to = borrow(c, ANY_TEXTURE), *twin = NULL;
    D3DSURFACE_DESC desc;
    if (to && IDirect3DBaseTexture8_GetType(to) == D3DRTYPE_TEXTURE &&
        SUCCEEDED(IDirect3DTexture8_GetLevelDesc((IDirect3DTexture8 *)to, 0, &desc)))
        CALL(CreateTexture, desc.Width << random_below(c, 2), desc.Height, 0, 0, desc.Format,
             D3DPOOL_SYSTEMMEM, (IDirect3DTexture8 **)&twin);
    HRESULT result = CALL(UpdateTexture, twin ? twin : borrow(c, ANY_TEXTURE), to);
    if (twin)
        IDirect3DBaseTexture8_Release(twin);
    return result;
}

static HRESULT release(struct caller *c)
{
    keep(c, random_below(c, OBJECT_KIND_COUNT), NULL);
    return D3D_OK;
}

static HRESULT ask_adapter(struct caller *c)
{
    IDirect3D8 *d3d = c->t->d3d;
    DWORD adapter = below(c, 1), type = 1 + below(c, 1),
          screen = one_in(c, 4) ? any_format(c) : D3DFMT_X8R8G8B8;
    switch (random_below(c, 8)) {
    case 0:
        return IDirect3D8_CheckDeviceFormat(d3d, adapter, type, screen, any_usage(c), below(c, 8),
                                            any_format(c));
    case 1:
        return IDirect3D8_CheckDeviceType(d3d, adapter, type, screen, any_format(c), below(c, 2));
    case 2:
        return IDirect3D8_CheckDeviceMultiSampleType(d3d, adapter, type, any_format(c), below(c, 2),
                                                     below(c, 17));
    case 3:
        return IDirect3D8_CheckDepthStencilMatch(d3d, adapter, type, screen, any_format(c),
                                                 any_format(c));
    case 4:
        return IDirect3D8_EnumAdapterModes(d3d, adapter, below(c, 8), results(c));
    case 5:
        return IDirect3D8_GetAdapterDisplayMode(d3d, adapter, results(c));
    case 6:
        return IDirect3D8_GetAdapterIdentifier(d3d, adapter, below(c, 4), results(c));
    default:
        return IDirect3D8_GetDeviceCaps(d3d, adapter, type, results(c));
    }
}

const struct action resource_actions[] = {
    ACTION(create_texture, 5), ACTION(create_surface, 3), ACTION(create_buffer, 4),
    ACTION(fill_buffer, 5),    ACTION(fill_surface, 3),   ACTION(use_texture, 3),
    ACTION(use_resource, 2),   ACTION(copy_rects, 3),     ACTION(update_texture, 3),
    ACTION(release, 1),        ACTION(ask_adapter, 1),    { 0 },
};
