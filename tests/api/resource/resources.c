#include "resources.h"

#include <intrin.h>

bool format_offered(struct fixture *t, DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format)
{
    return SUCCEEDED(IDirect3D8_CheckDeviceFormat(t->d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL,
                                                  D3DFMT_X8R8G8B8, usage, type, format));
}

IDirect3DTexture8 *square_texture(struct fixture *t, UINT side, UINT levels, DWORD usage,
                                  D3DFORMAT format, D3DPOOL pool)
{
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, side, side, levels, usage, format, pool, &texture);
    return own(t, texture);
}

IDirect3DTexture8 *plain_texture(struct fixture *t, UINT side, UINT levels, D3DPOOL pool)
{
    return square_texture(t, side, levels, 0, D3DFMT_A8R8G8B8, pool);
}

IDirect3DSurface8 *level_of(struct fixture *t, IDirect3DTexture8 *texture, UINT level)
{
    IDirect3DSurface8 *surface;
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(texture, level, &surface));
    return own(t, surface);
}

IDirect3DSurface8 *image_surface(struct fixture *t, UINT width, UINT height, D3DFORMAT format)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateImageSurface, width, height, format, &surface);
    return own(t, surface);
}

IDirect3DSurface8 *target_surface(struct fixture *t, UINT side, D3DFORMAT format, BOOL lockable)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateRenderTarget, side, side, format, D3DMULTISAMPLE_NONE, lockable, &surface);
    return own(t, surface);
}

IDirect3DSurface8 *current_target(struct fixture *t)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, GetRenderTarget, &surface);
    return own(t, surface);
}

void paint_surface(struct fixture *t, IDirect3DSurface8 *surface, const RECT *area, DWORD flags,
                   D3DCOLOR color)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DSurface8_GetDesc(surface, &desc));
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(surface, &locked, area, flags));
    LONG width = area ? area->right - area->left : (LONG)desc.Width;
    LONG height = area ? area->bottom - area->top : (LONG)desc.Height;
    for (LONG y = 0; y < height; y++)
        __stosd((DWORD *)((BYTE *)locked.pBits + y * locked.Pitch), color, width);
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(surface));
}

void paint_level(struct fixture *t, IDirect3DTexture8 *texture, UINT level, const RECT *area,
                 DWORD flags, D3DCOLOR color)
{
    IDirect3DSurface8 *surface;
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(texture, level, &surface));
    paint_surface(t, surface, area, flags, color);
    IDirect3DSurface8_Release(surface);
}

void update_texture(struct fixture *t, void *source, void *destination)
{
    DEVICE(t, UpdateTexture, source, destination);
}

void draw_texture(struct fixture *t, void *texture, RECT area)
{
    set_texture(t, 0, texture);
    draw_rect(t, area, 0, WHITE);
}

void draw_texture_3d(struct fixture *t, void *texture, RECT area, D3DVECTOR origin,
                     D3DVECTOR across, D3DVECTOR down)
{
    struct {
        float x, y, z, rhw;
        D3DVECTOR coordinate;
    } quad[4];
    for (int i = 0; i < 4; i++) {
        float u = (float)(i & 1), v = (float)(i >> 1);
        quad[i].x = (float)(i & 1 ? area.right : area.left) - 0.5f;
        quad[i].y = (float)(i & 2 ? area.bottom : area.top) - 0.5f;
        quad[i].z = 0;
        quad[i].rhw = 1;
        quad[i].coordinate =
            (D3DVECTOR){ origin.x + u * across.x + v * down.x, origin.y + u * across.y + v * down.y,
                         origin.z + u * across.z + v * down.z };
    }
    set_texture(t, 0, texture);
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
}

struct picture show_level(struct fixture *t, void *texture, UINT level)
{
    clear_target(t, 0x12345678);
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    set_stage(t, 0, D3DTSS_MAXMIPLEVEL, level);
    draw_texture(t, texture, WHOLE_TARGET);
    return read_target(t);
}

D3DCOLOR show_texture(struct fixture *t, void *texture)
{
    return pixel_at(show_level(t, texture, 0), TARGET_SIZE / 2, TARGET_SIZE / 2);
}

HRESULT reset_to_defaults(struct fixture *t)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    return IDirect3DDevice8_Reset(t->device, &parameters);
}
