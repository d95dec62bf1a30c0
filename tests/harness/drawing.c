/* Short forms of the calls that most API tests make. */
#include "api.h"

#include <string.h>

DWORD float_bits(float value)
{
    DWORD bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

D3DMATRIX identity_matrix(void)
{
    return (D3DMATRIX){ ._11 = 1, ._22 = 1, ._33 = 1, ._44 = 1 };
}

void set_state(struct fixture *t, D3DRENDERSTATETYPE state, DWORD value)
{
    DEVICE(t, SetRenderState, state, value);
}

void set_state_float(struct fixture *t, D3DRENDERSTATETYPE state, float value)
{
    set_state(t, state, float_bits(value));
}

void set_stage(struct fixture *t, DWORD stage, D3DTEXTURESTAGESTATETYPE state, DWORD value)
{
    DEVICE(t, SetTextureStageState, stage, state, value);
}

void set_stage_float(struct fixture *t, DWORD stage, D3DTEXTURESTAGESTATETYPE state, float value)
{
    set_stage(t, stage, state, float_bits(value));
}

void set_texture(struct fixture *t, DWORD stage, void *texture)
{
    DEVICE(t, SetTexture, stage, texture);
}

void clear_target(struct fixture *t, D3DCOLOR color)
{
    DWORD flags = D3DCLEAR_TARGET;
    IDirect3DSurface8 *depth = NULL;
    if (SUCCEEDED(IDirect3DDevice8_GetDepthStencilSurface(t->device, &depth)) && depth) {
        D3DSURFACE_DESC desc;
        IDirect3DSurface8_GetDesc(depth, &desc);
        IDirect3DSurface8_Release(depth);
        flags |= D3DCLEAR_ZBUFFER;
        if (desc.Format == D3DFMT_D24S8 || desc.Format == D3DFMT_D24X4S4 ||
            desc.Format == D3DFMT_D15S1)
            flags |= D3DCLEAR_STENCIL;
    }
    DEVICE(t, Clear, 0, NULL, flags, color, 1, 0);
}

/* Bytes in a texel, or in a 4x4 block of DXT. */
static UINT element_size(D3DFORMAT format)
{
    switch (format) {
    case D3DFMT_R3G3B2:
    case D3DFMT_A8:
    case D3DFMT_P8:
    case D3DFMT_L8:
    case D3DFMT_A4L4:
        return 1;
    case D3DFMT_R8G8B8:
        return 3;
    case D3DFMT_A8R8G8B8:
    case D3DFMT_X8R8G8B8:
    case D3DFMT_A2B10G10R10:
    case D3DFMT_G16R16:
    case D3DFMT_X8L8V8U8:
    case D3DFMT_Q8W8V8U8:
    case D3DFMT_V16U16:
    case D3DFMT_W11V11U10:
    case D3DFMT_A2W10V10U10:
        return 4;
    case D3DFMT_DXT1:
        return 8;
    case D3DFMT_DXT2:
    case D3DFMT_DXT3:
    case D3DFMT_DXT4:
    case D3DFMT_DXT5:
        return 16;
    default:
        return 2;
    }
}

void fill_level(struct fixture *t, IDirect3DTexture8 *texture, UINT level, const void *texels)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DTexture8_GetLevelDesc(texture, level, &desc));
    REQUIRE_OK(t, IDirect3DTexture8_LockRect(texture, level, &locked, NULL, 0));

    UINT size = element_size(desc.Format), side = size >= 8 ? 4 : 1;
    UINT row_size = (desc.Width + side - 1) / side * size;
    for (UINT row = 0; row * side < desc.Height; row++)
        memcpy((BYTE *)locked.pBits + row * locked.Pitch, (const BYTE *)texels + row * row_size,
               row_size);
    REQUIRE_OK(t, IDirect3DTexture8_UnlockRect(texture, level));
}

IDirect3DTexture8 *make_texture(struct fixture *t, UINT width, UINT height, D3DFORMAT format,
                                const void *texels)
{
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, width, height, 1, 0, format, D3DPOOL_MANAGED, &texture);
    fill_level(t, own(t, texture), 0, texels);
    return texture;
}

IDirect3DVertexBuffer8 *make_vertex_buffer(struct fixture *t, const void *vertices, UINT size)
{
    IDirect3DVertexBuffer8 *buffer;
    BYTE *data;
    DEVICE(t, CreateVertexBuffer, size, 0, 0, D3DPOOL_MANAGED, &buffer);
    own(t, buffer);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &data, 0));
    memcpy(data, vertices, size);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    return buffer;
}

IDirect3DIndexBuffer8 *make_index_buffer(struct fixture *t, D3DFORMAT format, const void *indices,
                                         UINT size)
{
    IDirect3DIndexBuffer8 *buffer;
    BYTE *data;
    DEVICE(t, CreateIndexBuffer, size, 0, format, D3DPOOL_MANAGED, &buffer);
    own(t, buffer);
    REQUIRE_OK(t, IDirect3DIndexBuffer8_Lock(buffer, 0, 0, &data, 0));
    memcpy(data, indices, size);
    REQUIRE_OK(t, IDirect3DIndexBuffer8_Unlock(buffer));
    return buffer;
}

void draw_vertices(struct fixture *t, D3DPRIMITIVETYPE type, UINT primitive_count,
                   const void *vertices, UINT stride)
{
    bool began = SUCCEEDED(IDirect3DDevice8_BeginScene(t->device));
    DEVICE(t, DrawPrimitiveUP, type, primitive_count, vertices, stride);
    if (began)
        DEVICE(t, EndScene);
}

void draw_full_quad(struct fixture *t, float z, D3DCOLOR color)
{
    const struct {
        float x, y, z;
        D3DCOLOR color;
        float u, v;
    } quad[] = {
        { -1, 1, z, color, 0, 0 },
        { 1, 1, z, color, 1, 0 },
        { -1, -1, z, color, 0, 1 },
        { 1, -1, z, color, 1, 1 },
    };
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_TEX1);
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
}

void draw_rect(struct fixture *t, RECT area, float z, D3DCOLOR color)
{
    /* Pixel centres lie on whole coordinates. */
    float left = (float)area.left - 0.5f, right = (float)area.right - 0.5f;
    float top = (float)area.top - 0.5f, bottom = (float)area.bottom - 0.5f;
    const struct {
        float x, y, z, rhw;
        D3DCOLOR color;
        float u, v;
    } quad[] = {
        { left, top, z, 1, color, 0, 0 },
        { right, top, z, 1, color, 1, 0 },
        { left, bottom, z, 1, color, 0, 1 },
        { right, bottom, z, 1, color, 1, 1 },
    };
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1);
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
}

void present(struct fixture *t)
{
    DEVICE(t, Present, NULL, NULL, NULL, NULL);
}
