/* A pack's picture is drawn in place of the game's, and the game sees nothing of it. */
#include "packs.h"

#include <string.h>

/* What the game has, and what the pack has for the first two. */
static const D3DCOLOR stone = 0xff102030, wood = 0xff403010, unknown = 0xff505050;
static const D3DCOLOR new_stone = 0x80c0e0f0, new_wood = 0xfff0a060;

static void start_with_pack(struct fixture *t, const char *options)
{
    write_color(t, "stone_0x%x.tga", key_of_color(stone), new_stone);
    write_color(t, "wood_0x%x.tga", key_of_color(wood), new_wood);
    restart_with(t, options);
}

static IDirect3DSurface8 *top_level(struct fixture *t, IDirect3DTexture8 *texture)
{
    IDirect3DSurface8 *surface;
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(texture, 0, &surface));
    return own(t, surface);
}

TEST(however_and_whenever_a_texture_is_filled, PACK_TEST | TAG_X32)
{
    start_with_pack(t, "");
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_MANAGED; pool++) {
        const char *row = ROW("pool %d", pool);
        IDirect3DTexture8 *texture = color_texture(t, pool, stone);
        IDirect3DSurface8 *surface = top_level(t, texture);
        EXPECT_SOON(t, row, texture, new_stone);
        fill_with_color(t, texture, unknown);
        EXPECT_ARGB(t, row, draw_frame(t, texture), unknown, 0);
        fill_with_color(t, texture, wood);
        EXPECT_SOON(t, row, texture, new_wood);

        /* What has been loaded shows at once. */
        static const RECT halves[] = { { 0, 0, SIDE, 2 }, { 0, 2, SIDE, SIDE } };
        IDirect3DSurface8 *source = top_level(t, color_texture(t, D3DPOOL_SYSTEMMEM, stone));
        DEVICE(t, CopyRects, source, halves, 2, surface, NULL);
        EXPECT_ARGB(t, row, draw_frame(t, texture), new_stone, 0);
        DEVICE(t, CopyRects, top_level(t, color_texture(t, pool, wood)), NULL, 0, surface, NULL);
        EXPECT_ARGB(t, row, draw_frame(t, texture), new_wood, 0);

        D3DSURFACE_DESC desc;
        D3DLOCKED_RECT locked;
        REQUIRE_OK(t, IDirect3DSurface8_GetDesc(surface, &desc));
        EXPECT(t, row, desc.Width == SIDE && IDirect3DTexture8_GetLevelCount(texture) == 1);
        DEVICE(t, CopyRects, surface, NULL, 0, source, NULL);
        REQUIRE_OK(t, IDirect3DSurface8_LockRect(source, &locked, NULL, D3DLOCK_READONLY));
        EXPECT_ARGB(t, row, *(D3DCOLOR *)locked.pBits, wood, 0);
        REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(source));

        for (D3DCOLOR frame = 0; frame < 12; frame++) {
            fill_with_color(t, texture, unknown + frame);
            EXPECT_ARGB(t, ROW("%s, a film", row), draw_frame(t, texture), unknown + frame, 0);
        }
        fill_with_color(t, texture, stone);
        EXPECT_SOON(t, ROW("%s, after the film", row), texture, new_stone);
    }
}

static void reset_device(struct fixture *t)
{
    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    set_state(t, D3DRS_LIGHTING, FALSE);
    clear_target(t, 0);
}

TEST(through_reset_and_eviction, PACK_TEST)
{
    start_with_pack(t, "");
    IDirect3DTexture8 *texture = color_texture(t, D3DPOOL_MANAGED, stone);
    EXPECT_SOON(t, "at first", texture, new_stone);
    DEVICE(t, ResourceManagerDiscardBytes, 0);
    EXPECT_ARGB(t, "evicted", draw_frame(t, texture), new_stone, 0);
    reset_device(t);
    EXPECT_ARGB(t, "reset", draw_frame(t, texture), new_stone, 0);
}

TEST(through_the_loss_of_the_gpu, PACK_TEST, .acting = "lost=60")
{
    start_with_pack(t, "");
    IDirect3DTexture8 *texture = color_texture(t, D3DPOOL_MANAGED, stone);
    set_texture(t, 0, texture);
    for (int frame = 0; frame < 100 && try_present(t) == D3D_OK; frame++, Sleep(2))
        draw_full_quad(t, 0.5F, 0xffffffff);
    EXPECT_STATUS(t, "lost", D3DERR_DEVICENOTRESET);
    reset_device(t);
    EXPECT_SOON(t, "on the new one", texture, new_stone);
}

TEST(switched_off_they_are_not_even_listed, PACK_TEST)
{
    start_with_pack(t, "texture_packs=off");
    IDirect3DTexture8 *texture = color_texture(t, D3DPOOL_MANAGED, stone);
    for (int frame = 0; frame < 10; frame++)
        EXPECT_ARGB(t, "", draw_frame(t, texture), stone, 0);
    EXPECT(t, "", !strstr(read_log(t), "Texture packs"));
}

TEST(textures_of_every_kind, PACK_TEST | TAG_PIXEL)
{
    static const D3DCOLOR layers[] = { 0xff110000, 0xff002200, 0xff000033,
                                       0xff440000, 0xff005500, 0xff000066 };
    static const uint8_t zeroes[4 * TEXELS];
    write_color(t, "dxt1_0x%08X.tga", 0x9ADD2096, new_wood);
    write_color(t, "p8_0x%08X.tga", key_of(zeroes, TEXELS), new_stone);
    write_color(t, "bump_0x%08X.tga", key_of(zeroes, 2 * TEXELS), 0xffc040ff);
    write_stripes(t, "layers_0x%08X.tga", key_of(zeroes, 4 * TEXELS), 3, 18, layers, 6);
    restart_with(t, "");

    EXPECT_SOON(t, "DXT1", make_texture(t, SIDE, SIDE, D3DFMT_DXT1, zeroes), new_wood);
    IDirect3DTexture8 *paletted = make_texture(t, SIDE, SIDE, D3DFMT_P8, zeroes);
    static const PALETTEENTRY palette[256] = { { 1, 2, 3, 255 } };
    DEVICE(t, SetPaletteEntries, 0, palette);
    DEVICE(t, SetCurrentTexturePalette, 0);
    EXPECT_SOON(t, "P8", paletted, new_stone);
    EXPECT_ARGB(t, "another P8", draw_frame(t, make_texture(t, 1, 1, D3DFMT_P8, zeroes)),
                0xff010203, 0);
    EXPECT_ARGB(t, "P8 again", draw_frame(t, paletted), new_stone, 0);
    /* U is 64/127, and V is negative. */
    EXPECT_SOON(t, "V8U8", make_texture(t, SIDE, SIDE, D3DFMT_V8U8, zeroes), 0xff8100ff);

    /* A matrix makes every coordinate this one: the face -Z, or the last of six slices. */
    D3DMATRIX constant = { ._31 = 0.1F, ._32 = 0.1F, ._33 = -1.05F, ._44 = 1 };
    DEVICE(t, SetTransform, D3DTS_TEXTURE0, &constant);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    IDirect3DCubeTexture8 *cube;
    IDirect3DVolumeTexture8 *volume;
    DEVICE(t, CreateCubeTexture, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube);
    EXPECT_SOON(t, "cube", own(t, cube), layers[5]);
    DEVICE(t, CreateVolumeTexture, SIDE, SIDE, 6, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &volume);
    EXPECT_SOON(t, "volume", own(t, volume), layers[5]);
}

TEST(a_large_picture_arrives_whole_and_with_mip_levels, PACK_TEST)
{
    D3DCOLOR stripes[1024];
    for (size_t i = 0; i < ARRAY_SIZE(stripes); i++)
        stripes[i] = i < 16 ? 0xff0000ff : i % 2 ? 0xff00ff00 : 0xffff0000;
    write_stripes(t, "0x%x.tga", key_of_color(stone), 1500, 1024, stripes, 1024);
    restart_with(t, "");
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    EXPECT_SOON(t, "the mean", color_texture(t, D3DPOOL_MANAGED, stone), 0xff808000);

    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_NONE);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0.5F, 0xffffffff);
    struct picture picture = read_target(t);
    EXPECT_EQ(t, "the top", count_pixels(picture, BLUE, 0), TARGET_SIZE);
    EXPECT_EQ(t, "the rest", count_pixels(picture, RED, 0) + count_pixels(picture, GREEN, 0),
              TARGET_SIZE * (TARGET_SIZE - 1));
}

/* Each takes two thirds of a MiB. */
TEST(what_is_in_use_keeps_its_place_in_the_budget, PACK_TEST)
{
    write_stripes(t, "stone_0x%x.tga", key_of_color(stone), 512, 256, &new_stone, 1);
    write_stripes(t, "wood_0x%x.tga", key_of_color(wood), 512, 256, &new_wood, 1);
    restart_with(t, "texture_pack_memory=1");
    IDirect3DTexture8 *first = color_texture(t, D3DPOOL_MANAGED, stone);
    IDirect3DTexture8 *second = color_texture(t, D3DPOOL_MANAGED, wood);
    EXPECT_SOON(t, "the first", first, new_stone);

    set_texture(t, 1, first);
    await_log(t, second, "fill the budget");
    EXPECT_ARGB(t, "the second waits", draw_frame(t, second), wood, 0);
    set_texture(t, 1, NULL);
    EXPECT_SOON(t, "until the first is unused", second, new_wood);
    EXPECT_ARGB(t, "which has gone", draw_frame(t, first), stone, 0);
    EXPECT_SOON(t, "and comes back", first, new_stone);
}
