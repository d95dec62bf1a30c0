#include "probe.h"

#include "support/assemble.h"

#include <math.h>
#include <string.h>

DWORD save_state(struct fixture *t)
{
    DWORD block;
    DEVICE(t, CreateStateBlock, D3DSBT_ALL, &block);
    return block;
}

void start_row(struct fixture *t, DWORD baseline, const struct setting settings[MAX_SETTINGS])
{
    DEVICE(t, ApplyStateBlock, baseline);
    for (const struct setting *s = settings; s < settings + MAX_SETTINGS && s->kind; s++) {
        if (s->kind == SETTING_RENDER)
            set_state(t, s->state, s->u);
        else
            set_stage(t, s->kind - SETTING_STAGE0, s->state, s->u);
    }
    clear_target(t, BACKGROUND);
}

static const int channel_shifts[4] = { 16, 8, 0, 24 };

D3DCOLOR pack_color(const float rgba[4])
{
    D3DCOLOR color = 0;
    for (int i = 0; i < 4; i++)
        color |= (D3DCOLOR)(fminf(fmaxf(rgba[i], 0), 1) * 255 + 0.5f) << channel_shifts[i];
    return color;
}

float color_channel(D3DCOLOR color, int channel)
{
    return (float)(color >> channel_shifts[channel] & 255) / 255;
}

void use_pixel_shader(struct fixture *t, const char *text)
{
    DWORD handle = 0;
    if (text &&
        FAILED(IDirect3DDevice8_CreatePixelShader(t->device, assemble(text).tokens, &handle)))
        FAIL(t, text, "the shader is refused");
    DEVICE(t, SetPixelShader, handle);
}

void use_vertex_shader(struct fixture *t, const DWORD *declaration, const char *text)
{
    struct assembly code = assemble(text ? text : "vs.1.1");
    DWORD handle = D3DFVF_XYZ;
    if (FAILED(IDirect3DDevice8_CreateVertexShader(t->device, declaration,
                                                   text ? code.tokens : NULL, &handle, 0)))
        FAIL(t, text ? text : "fixed function", "the shader is refused");
    DEVICE(t, SetVertexShader, handle);
}

IDirect3DTexture8 *solid_texture(struct fixture *t, D3DCOLOR color)
{
    return make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &color);
}

IDirect3DTexture8 *ramp_texture(struct fixture *t)
{
    D3DCOLOR *texels = scratch(t, sizeof *texels * 256 * 256);
    for (int i = 0; i < 256 * 256; i++)
        texels[i] = D3DCOLOR_XRGB(i % 256, i / 256, 0);
    return make_texture(t, 256, 256, D3DFMT_A8R8G8B8, texels);
}

static const BYTE *copy_square(void *to, int pitch, const BYTE *from, UINT side, UINT texel_size)
{
    for (UINT y = 0; y < side; y++, from += side * texel_size)
        memcpy((BYTE *)to + y * pitch, from, side * texel_size);
    return from;
}

IDirect3DCubeTexture8 *cube_texture(struct fixture *t, UINT side, D3DFORMAT format, UINT texel_size,
                                    const void *texels)
{
    IDirect3DCubeTexture8 *cube;
    DEVICE(t, CreateCubeTexture, side, 1, 0, format, D3DPOOL_MANAGED, &cube);
    own(t, cube);
    for (int face = 0; face < 6; face++) {
        D3DLOCKED_RECT locked;
        REQUIRE_OK(t, IDirect3DCubeTexture8_LockRect(cube, face, 0, &locked, NULL, 0));
        texels = copy_square(locked.pBits, locked.Pitch, texels, side, texel_size);
        REQUIRE_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, face, 0));
    }
    return cube;
}

IDirect3DVolumeTexture8 *volume_texture(struct fixture *t, UINT side, D3DFORMAT format,
                                        UINT texel_size, const void *texels)
{
    IDirect3DVolumeTexture8 *volume;
    D3DLOCKED_BOX locked;
    DEVICE(t, CreateVolumeTexture, side, side, side, 1, 0, format, D3DPOOL_MANAGED, &volume);
    own(t, volume);
    REQUIRE_OK(t, IDirect3DVolumeTexture8_LockBox(volume, 0, &locked, NULL, 0));
    for (UINT z = 0; z < side; z++)
        texels = copy_square((BYTE *)locked.pBits + z * locked.SlicePitch, locked.RowPitch, texels,
                             side, texel_size);
    REQUIRE_OK(t, IDirect3DVolumeTexture8_UnlockBox(volume, 0));
    return volume;
}

D3DCOLOR draw_probe(struct fixture *t, struct probe probe)
{
    const struct {
        float x, y;
        struct probe rest;
    } quad[] = { { -1, 1, probe }, { 1, 1, probe }, { -1, -1, probe }, { 1, -1, probe } };
    DWORD fvf = D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | PROBE_SETS << D3DFVF_TEXCOUNT_SHIFT;
    for (int set = 0; set < PROBE_SETS; set++)
        fvf |= D3DFVF_TEXCOORDSIZE4(set);
    DEVICE(t, SetVertexShader, fvf);
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
    return read_center_pixel(t);
}

D3DCOLOR draw_point(struct fixture *t, const void *vertex, UINT size)
{
    draw_vertices(t, D3DPT_POINTLIST, 1, vertex, size);
    return read_center_pixel(t);
}

void project_to_center(struct fixture *t)
{
    set_transform(t, D3DTS_PROJECTION, (D3DMATRIX){ ._43 = 0.5f, ._44 = 1 });
    set_state_float(t, D3DRS_POINTSIZE, 3);
}

RECT drawn_bounds(struct picture picture)
{
    RECT bounds = { 0 };
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            if (pixel_at(picture, x, y) != BACKGROUND)
                UnionRect(&bounds, &bounds, &(RECT){ x, y, x + 1, y + 1 });
    return bounds;
}

void check_bounds(struct fixture *t, const char *row, RECT actual, RECT expected)
{
    test_check(TEST_SITE(t, row, "the drawn area"), memcmp(&actual, &expected, sizeof actual) == 0,
               "is %ld,%ld to %ld,%ld, not %ld,%ld to %ld,%ld", actual.left, actual.top,
               actual.right, actual.bottom, expected.left, expected.top, expected.right,
               expected.bottom);
}

D3DMATRIX perspective_matrix(void)
{
    return (D3DMATRIX){ ._11 = 1, ._22 = 1, ._33 = 1.01f, ._34 = 1, ._43 = -1.01f };
}

D3DMATRIX translation_matrix(float x, float y, float z)
{
    D3DMATRIX matrix = identity_matrix();
    matrix._41 = x;
    matrix._42 = y;
    matrix._43 = z;
    return matrix;
}

void set_transform(struct fixture *t, DWORD which, D3DMATRIX matrix)
{
    DEVICE(t, SetTransform, which, &matrix);
}
