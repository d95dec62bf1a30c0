#include "small_game.h"

#include <string.h>

#define TRY(call)            \
    do {                     \
        HRESULT hr = (call); \
        if (FAILED(hr))      \
            return hr;       \
    } while (0)
#define CALL(method, ...) TRY(IDirect3DDevice8_##method(game->device, ##__VA_ARGS__))

/* The frame is the sum of these, each of which takes another way to the screen. */
enum { MANAGED_COLOR = 0x400000, UPDATED_COLOR = 0x005000, MIRROR_COLOR = 0x000060, SIDE = 16 };

static const float quad[4][3] = { { -1, 1, 0 }, { 1, 1, 0 }, { -1, -1, 0 }, { 1, -1, 0 } };
static const WORD corners[6] = { 0, 1, 2, 2, 1, 3 };

static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                     D3DVSD_END() };

/* clang-format off */
static const DWORD vertex_function[] = {
    0xfffe0101,
    1, 0xc00f0000, 0x90e40000, /* mov oPos, v0 */
    1, 0xe00f0000, 0x90e40000, /* mov oT0, v0 */
    1, 0xe00f0001, 0x90e40000, /* mov oT1, v0 */
    0xffff,
};
static const DWORD pixel_function[] = {
    0xffff0101,
    0x42, 0xb00f0000,                      /* tex t0 */
    0x42, 0xb00f0001,                      /* tex t1 */
    2, 0x800f0000, 0xb0e40000, 0xb0e40001, /* add r0, t0, t1 */
    0xffff,
};
/* clang-format on */

static HRESULT load_texture(struct small_game *game, IDirect3DTexture8 **texture, D3DPOOL pool,
                            D3DCOLOR color)
{
    D3DLOCKED_RECT locked;
    if (!*texture)
        CALL(CreateTexture, SIDE, SIDE, 1, 0, D3DFMT_X8R8G8B8, pool, texture);
    TRY(IDirect3DTexture8_LockRect(*texture, 0, &locked, NULL, 0));
    for (int i = 0; i < SIDE * SIDE; i++)
        ((D3DCOLOR *)locked.pBits)[i] = color;
    return IDirect3DTexture8_UnlockRect(*texture, 0);
}

static HRESULT load_mesh(struct small_game *game)
{
    BYTE *data;
    if (!game->vertices)
        CALL(CreateVertexBuffer, sizeof quad, 0, 0, D3DPOOL_MANAGED, &game->vertices);
    TRY(IDirect3DVertexBuffer8_Lock(game->vertices, 0, 0, &data, 0));
    memcpy(data, quad, sizeof quad);
    TRY(IDirect3DVertexBuffer8_Unlock(game->vertices));

    if (!game->indices)
        CALL(CreateIndexBuffer, sizeof corners, 0, D3DFMT_INDEX16, D3DPOOL_MANAGED, &game->indices);
    TRY(IDirect3DIndexBuffer8_Lock(game->indices, 0, 0, &data, 0));
    memcpy(data, corners, sizeof corners);
    return IDirect3DIndexBuffer8_Unlock(game->indices);
}

HRESULT small_game_load(struct small_game *game)
{
    static const GUID name = { 1, 2, 3, { 4 } };
    TRY(load_texture(game, &game->managed, D3DPOOL_MANAGED, MANAGED_COLOR));
    TRY(load_texture(game, &game->system, D3DPOOL_SYSTEMMEM, UPDATED_COLOR));
    TRY(IDirect3DTexture8_SetPrivateData(game->managed, &name, "wall", 5, 0));
    TRY(load_mesh(game));
    if (!game->screenshot)
        CALL(CreateImageSurface, TARGET_SIZE, TARGET_SIZE, D3DFMT_A8R8G8B8, &game->screenshot);
    if (!game->vertex_shader)
        CALL(CreateVertexShader, declaration, vertex_function, &game->vertex_shader, 0);
    if (!game->pixel_shader)
        CALL(CreatePixelShader, pixel_function, &game->pixel_shader);
    CALL(SetLight, 100, &((D3DLIGHT8){ D3DLIGHT_DIRECTIONAL, .Direction = { 0, 0, 1 } }));
    CALL(LightEnable, 100, TRUE);
    CALL(SetPaletteEntries, 3, (PALETTEENTRY[256]){ { 0 } });

    CALL(SetTexture, 0, (void *)game->managed);
    CALL(SetStreamSource, 0, game->vertices, sizeof quad[0]);
    CALL(SetIndices, game->indices, 0);
    CALL(SetVertexShader, game->vertex_shader);
    CALL(SetPixelShader, game->pixel_shader);
    CALL(SetRenderState, D3DRS_ALPHABLENDENABLE, TRUE);
    CALL(SetRenderState, D3DRS_DESTBLEND, D3DBLEND_ONE);
    if (!game->state_block)
        CALL(CreateStateBlock, D3DSBT_ALL, &game->state_block);
    return D3D_OK;
}

HRESULT small_game_load_video(struct small_game *game)
{
    if (!game->updated)
        CALL(CreateTexture, SIDE, SIDE, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT, &game->updated);
    if (!game->mirror)
        CALL(CreateTexture, TARGET_SIZE, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_X8R8G8B8,
             D3DPOOL_DEFAULT, &game->mirror);
    TRY(IDirect3DTexture8_AddDirtyRect(game->system, NULL));
    CALL(UpdateTexture, (void *)game->system, (void *)game->updated);
    return D3D_OK;
}

static void release(void *pointer_to_object)
{
    IUnknown **object = pointer_to_object;
    if (*object)
        IUnknown_Release(*object);
    *object = NULL;
}

void small_game_release_video(struct small_game *game)
{
    release(&game->updated);
    release(&game->mirror);
}

void small_game_release(struct small_game *game)
{
    small_game_release_video(game);
    release(&game->managed);
    release(&game->system);
    release(&game->vertices);
    release(&game->indices);
    release(&game->screenshot);
    if (game->state_block)
        IDirect3DDevice8_DeleteStateBlock(game->device, game->state_block);
    if (game->vertex_shader)
        IDirect3DDevice8_DeleteVertexShader(game->device, game->vertex_shader);
    if (game->pixel_shader)
        IDirect3DDevice8_DeletePixelShader(game->device, game->pixel_shader);
    *game = (struct small_game){ .device = game->device };
}

/* Adds the managed texture and `second` to a target that is first cleared to `color`. */
static HRESULT draw_pass(struct small_game *game, IDirect3DSurface8 *target, D3DCOLOR color,
                         IDirect3DTexture8 *second)
{
    CALL(ApplyStateBlock, game->state_block);
    CALL(SetRenderTarget, target, NULL);
    CALL(Clear, 0, NULL, D3DCLEAR_TARGET, color, 1, 0);
    CALL(SetTexture, 1, (void *)second);
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 4, 0, 2);
    return D3D_OK;
}

HRESULT small_game_draw(struct small_game *game)
{
    /* The texture and the swap chain keep these two alive. */
    IDirect3DSurface8 *mirror, *back;
    TRY(IDirect3DTexture8_GetSurfaceLevel(game->mirror, 0, &mirror));
    IDirect3DSurface8_Release(mirror);
    CALL(GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &back);
    IDirect3DSurface8_Release(back);

    TRY(draw_pass(game, mirror, MIRROR_COLOR, game->updated));
    TRY(draw_pass(game, back, 0, game->mirror));
    CALL(CopyRects, back, NULL, 0, game->screenshot, NULL);
    return D3D_OK;
}

bool small_game_expect_frame(struct fixture *t, const char *row, const struct small_game *game)
{
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(game->screenshot, &locked, NULL, 0));
    D3DCOLOR *center =
        (D3DCOLOR *)((BYTE *)locked.pBits + TARGET_SIZE / 2 * locked.Pitch) + TARGET_SIZE / 2;
    bool right = EXPECT_RGB(t, row, *center, 2 * MANAGED_COLOR + UPDATED_COLOR + MIRROR_COLOR, 1);
    *center = 0; /* so that this frame cannot pass for the next */
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(game->screenshot));
    return right;
}
