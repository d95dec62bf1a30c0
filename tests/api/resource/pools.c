/* What each pool means: video memory, eviction, Reset, and life on a lost device. */
#include "resources.h"

#define MIB (1u << 20)

static UINT available(struct fixture *t)
{
    return IDirect3DDevice8_GetAvailableTextureMem(t->device);
}

TEST(the_default_pool_counts_against_video_memory, TAG_X32 | TAG_OCTAVO)
{
    UINT before = available(t);
    EXPECT(t, "it fits a signed integer", before >= 64 * MIB && before <= INT32_MAX);
    plain_texture(t, 1024, 1, D3DPOOL_SYSTEMMEM);
    EXPECT_EQ(t, "system memory", available(t), before);

    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, 3 * MIB, 0, 0, D3DPOOL_DEFAULT, &buffer);
    own(t, buffer);
    plain_texture(t, 1024, 1, D3DPOOL_DEFAULT);
    target_surface(t, 1024, D3DFMT_R5G6B5, FALSE);
    EXPECT_EQ(t, "in use", available(t), before - (3 + 4 + 2) * MIB);
    release_owned(t);
    EXPECT_EQ(t, "released", available(t), before);
}

static HRESULT create_four_mib(struct fixture *t, D3DPOOL pool)
{
    IDirect3DTexture8 *texture;
    HRESULT hr = IDirect3DDevice8_CreateTexture(t->device, 1024, 1024, 1, 0, D3DFMT_A8R8G8B8, pool,
                                                &texture);
    own(t, texture);
    return hr;
}

TEST(a_reported_size_is_no_limit, .config = "video_memory=10")
{
    EXPECT_EQ(t, "less the back buffer", available(t), 9 * MIB);
    for (int i = 0; i < 3; i++)
        EXPECT_OK(t, create_four_mib(t, D3DPOOL_DEFAULT));
    EXPECT_EQ(t, "used up", available(t), 0);
}

TEST(unless_it_is_enforced, .config = "video_memory=10;enforce_memory=true")
{
    for (int round = 0; round < 2; round++) {
        EXPECT_OK(t, create_four_mib(t, D3DPOOL_DEFAULT));
        EXPECT_OK(t, create_four_mib(t, D3DPOOL_DEFAULT));
        EXPECT_HR(t, "full", create_four_mib(t, D3DPOOL_DEFAULT), D3DERR_OUTOFVIDEOMEMORY);
        EXPECT_OK(t, create_four_mib(t, D3DPOOL_MANAGED));
        release_owned(t);
    }
}

TEST(priority_and_lod_belong_to_the_managed_pool)
{
    for (D3DPOOL pool = 0; pool <= D3DPOOL_SCRATCH; pool++) {
        const char *row = ROW("pool %u", pool);
        bool managed = pool == D3DPOOL_MANAGED;
        IDirect3DTexture8 *texture = plain_texture(t, 8, 3, pool);
        EXPECT_EQ(t, row, IDirect3DTexture8_SetPriority(texture, 7), 0);
        EXPECT_EQ(t, row, IDirect3DTexture8_SetPriority(texture, 9), managed ? 7 : 0);
        EXPECT_EQ(t, row, IDirect3DTexture8_GetPriority(texture), managed ? 9 : 0);
        EXPECT_EQ(t, row, IDirect3DTexture8_SetLOD(texture, 1), 0);
        EXPECT_EQ(t, row, IDirect3DTexture8_SetLOD(texture, 99), managed ? 1 : 0);
        EXPECT_EQ(t, row, IDirect3DTexture8_GetLOD(texture), managed ? 2 : 0);
    }
}

/* An undeclared change shows only once the texture has been evicted. */
TEST(eviction_goes_by_priority_and_then_by_age, TAG_PIXEL | TAG_OCTAVO)
{
    enum { COUNT = 4, SIZE = 8 * 8 * 4 };
    static const struct {
        DWORD bytes;
        unsigned evicted;
    } cases[] = { { 1, 0x4 }, { SIZE + 1, 0x6 }, { 3 * SIZE, 0x7 }, { 0, 0xf } };

    for (unsigned c = 0; c < ARRAY_SIZE(cases); c++) {
        IDirect3DTexture8 *textures[COUNT];
        DEVICE(t, ResourceManagerDiscardBytes, 0);
        for (int i = 0; i < COUNT; i++) {
            textures[i] = plain_texture(t, 8, 1, D3DPOOL_MANAGED);
            paint_level(t, textures[i], 0, NULL, 0, RED);
        }
        IDirect3DTexture8_SetPriority(textures[3], 1);
        IDirect3DTexture8_PreLoad(textures[3]);
        for (int i = 2; i >= 0; i--)
            draw_texture(t, textures[i], WHOLE_TARGET);
        for (int i = 0; i < COUNT; i++)
            paint_level(t, textures[i], 0, NULL, D3DLOCK_NO_DIRTY_UPDATE, GREEN);

        DEVICE(t, ResourceManagerDiscardBytes, cases[c].bytes);
        for (int i = 0; i < COUNT; i++)
            EXPECT_ARGB(t, ROW("%lu bytes, texture %d", cases[c].bytes, i),
                        show_texture(t, textures[i]), cases[c].evicted >> i & 1 ? GREEN : RED, 0);
    }
}

TEST(other_pools_and_bindings_do_not_block_reset)
{
    set_texture(t, 0, plain_texture(t, 4, 1, D3DPOOL_DEFAULT));
    release_owned(t);
    image_surface(t, 4, 4, D3DFMT_L8);
    for (D3DPOOL pool = D3DPOOL_MANAGED; pool <= D3DPOOL_SCRATCH; pool++)
        plain_texture(t, 4, 1, pool);
    EXPECT_HR(t, "", reset_to_defaults(t), D3D_OK);
}

TEST(a_lost_device_goes_on_serving, TAG_PIXEL | TAG_X32)
{
    IDirect3DTexture8 *before = plain_texture(t, 4, 1, D3DPOOL_MANAGED);
    IDirect3DTexture8 *system = plain_texture(t, 4, 1, D3DPOOL_SYSTEMMEM);
    IDirect3DSurface8 *image = image_surface(t, 4, 4, D3DFMT_A8R8G8B8), *target;
    paint_level(t, before, 0, NULL, 0, RED);
    draw_texture(t, before, WHOLE_TARGET);
    DEVICE(t, CreateRenderTarget, 4, 4, D3DFMT_A8R8G8B8, 0, TRUE, &target);
    REQUIRE(t, FAILED(reset_to_defaults(t)));

    IDirect3DTexture8 *during = plain_texture(t, 4, 1, D3DPOOL_MANAGED), *video;
    paint_level(t, during, 0, NULL, 0, GREEN);
    IDirect3DTexture8_PreLoad(during);
    paint_level(t, system, 0, NULL, 0, BLUE);
    paint_surface(t, target, NULL, 0, WHITE);
    DEVICE(t, CreateTexture, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &video);
    update_texture(t, system, video);
    DEVICE(t, CopyRects, image, NULL, 0, target, NULL);
    EXPECT_HR(t, "reading back",
              IDirect3DDevice8_CopyRects(t->device, target, NULL, 0, image, NULL),
              D3DERR_DEVICELOST);
    IDirect3DTexture8_Release(video);
    IDirect3DSurface8_Release(target);
    REQUIRE_OK(t, reset_to_defaults(t));

    video = plain_texture(t, 4, 1, D3DPOOL_DEFAULT);
    update_texture(t, system, video);
    EXPECT_ARGB(t, "made before the loss", show_texture(t, before), RED, 0);
    EXPECT_ARGB(t, "made during it", show_texture(t, during), GREEN, 0);
    EXPECT_ARGB(t, "system memory", show_texture(t, video), BLUE, 0);
}

TEST(resources_belong_to_one_device)
{
    IDirect3DDevice8 *other = second_device(t);
    IDirect3DTexture8 *system = plain_texture(t, 4, 1, D3DPOOL_SYSTEMMEM);
    IDirect3DTexture8 *video = plain_texture(t, 4, 1, D3DPOOL_DEFAULT);
    EXPECT_HR(t, "update", IDirect3DDevice8_UpdateTexture(other, (void *)system, (void *)video),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "copy",
              IDirect3DDevice8_CopyRects(other, level_of(t, system, 0), NULL, 0,
                                         level_of(t, video, 0), NULL),
              D3DERR_INVALIDCALL);
}
