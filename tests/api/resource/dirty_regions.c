/* What UpdateTexture takes from a system-memory texture, and the GPU from a managed one. */
#include "resources.h"

#include <intrin.h>

enum { SIDE = TARGET_SIZE };

/* A managed texture, or a system-memory one with the default-pool texture that it feeds. */
struct chain {
    const char *name;
    IDirect3DTexture8 *written, *drawn;
};

static struct picture show_chain(struct fixture *t, struct chain chain, UINT level)
{
    if (chain.written != chain.drawn)
        update_texture(t, chain.written, chain.drawn);
    return show_level(t, chain.drawn, level);
}

/* Red as it is drawn, and then green on the CPU without a word to the device. */
static struct chain secretly_green(struct fixture *t, D3DPOOL pool)
{
    IDirect3DTexture8 *written = plain_texture(t, SIDE, 3, pool);
    struct chain chain = { "managed", written, written };
    if (pool == D3DPOOL_SYSTEMMEM)
        chain = (struct chain){ "updated", written, plain_texture(t, SIDE, 3, D3DPOOL_DEFAULT) };

    for (UINT level = 0; level < 3; level++)
        paint_level(t, written, level, NULL, D3DLOCK_NO_DIRTY_UPDATE, RED);
    EXPECT_EQ(t, "a new texture is dirty", count_pixels(show_chain(t, chain, 2), RED, 0),
              SIDE * SIDE);
    for (UINT level = 0; level < 3; level++)
        paint_level(t, written, level, NULL, D3DLOCK_NO_DIRTY_UPDATE, GREEN);
    return chain;
}

static unsigned green_pixels(struct fixture *t, struct chain chain, UINT level)
{
    return count_pixels(show_chain(t, chain, level), GREEN, 0);
}

TEST(only_declared_regions_travel, TAG_PIXEL | TAG_X32)
{
    for (D3DPOOL pool = D3DPOOL_MANAGED; pool <= D3DPOOL_SYSTEMMEM; pool++) {
        struct chain chain = secretly_green(t, pool);
        paint_level(t, chain.written, 0, NULL, D3DLOCK_READONLY, GREEN);
        EXPECT_EQ(t, chain.name, green_pixels(t, chain, 0), 0);

        EXPECT_OK(t, IDirect3DTexture8_AddDirtyRect(chain.written, &((RECT){ 3, 3, 9, 6 })));
        paint_level(t, chain.written, 0, &(RECT){ 60, 60, 64, 64 }, 0, GREEN);
        EXPECT_EQ(t, chain.name, green_pixels(t, chain, 0), 6 * 3 + 4 * 4);
        /* Rounded outward, the first is 3x2 texels of level 2; each covers 16 pixels. */
        EXPECT_EQ(t, chain.name, green_pixels(t, chain, 2), (3 * 2 + 1) * 16);

        EXPECT_HR(t, chain.name,
                  IDirect3DTexture8_AddDirtyRect(chain.written, &((RECT){ 0, 0, 65, 1 })),
                  D3DERR_INVALIDCALL);
        EXPECT_OK(t, IDirect3DTexture8_AddDirtyRect(chain.written, NULL));
        EXPECT_EQ(t, chain.name, green_pixels(t, chain, 1), SIDE * SIDE);
    }
}

TEST(no_region_is_lost_among_many, TAG_PIXEL)
{
    for (D3DPOOL pool = D3DPOOL_MANAGED; pool <= D3DPOOL_SYSTEMMEM; pool++) {
        struct chain chain = secretly_green(t, pool);
        for (LONG i = 0; i < 20; i++)
            paint_level(t, chain.written, 0, &(RECT){ 3 * i, 60 - 3 * i, 3 * i + 1, 61 - 3 * i }, 0,
                        BLUE);
        EXPECT_EQ(t, chain.name, count_pixels(show_chain(t, chain, 0), BLUE, 0), 20);
    }
}

TEST(only_the_top_level_dirties_a_source, TAG_PIXEL)
{
    struct chain chain = secretly_green(t, D3DPOOL_SYSTEMMEM);
    IDirect3DSurface8 *texel = image_surface(t, 1, 1, D3DFMT_A8R8G8B8);
    paint_surface(t, texel, NULL, 0, GREEN);

    paint_level(t, chain.written, 1, NULL, 0, GREEN);
    DEVICE(t, CopyRects, texel, NULL, 0, level_of(t, chain.written, 1), NULL);
    EXPECT_OK(t, IDirect3DTexture8_AddDirtyRect(chain.drawn, NULL));
    EXPECT_EQ(t, "a lower level", green_pixels(t, chain, 1), 0);

    DEVICE(t, CopyRects, texel, NULL, 0, level_of(t, chain.written, 0), NULL);
    EXPECT_EQ(t, "a copy dirties everything", green_pixels(t, chain, 1), SIDE * SIDE);
}

TEST(any_level_of_a_managed_texture_shows, TAG_PIXEL | TAG_OCTAVO)
{
    struct chain chain = secretly_green(t, D3DPOOL_MANAGED);
    paint_level(t, chain.written, 1, NULL, 0, GREEN);
    EXPECT_EQ(t, "that level", green_pixels(t, chain, 1), SIDE * SIDE);
    EXPECT_EQ(t, "another", green_pixels(t, chain, 0), 0);
}

TEST(a_copy_into_a_managed_texture_shows_undeclared_changes, TAG_PIXEL)
{
    struct chain chain = secretly_green(t, D3DPOOL_MANAGED);
    IDirect3DSurface8 *texel = image_surface(t, 1, 1, D3DFMT_A8R8G8B8);
    paint_surface(t, texel, NULL, 0, GREEN);
    DEVICE(t, CopyRects, texel, NULL, 0, level_of(t, chain.written, 0), NULL);
    EXPECT_EQ(t, "the first copy", green_pixels(t, chain, 1), SIDE * SIDE);

    paint_level(t, chain.written, 0, &(RECT){ 40, 40, 44, 42 }, D3DLOCK_NO_DIRTY_UPDATE, BLUE);
    paint_surface(t, texel, NULL, 0, BLUE);
    DEVICE(t, CopyRects, texel, NULL, 0, level_of(t, chain.written, 0), NULL);
    EXPECT_EQ(t, "a later one", count_pixels(show_chain(t, chain, 0), BLUE, 0), 4 * 2 + 1);
}

TEST(a_kept_pointer_reaches_every_level, TAG_PIXEL)
{
    IDirect3DTexture8 *texture = plain_texture(t, 4, 0, D3DPOOL_MANAGED);
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DTexture8_LockRect(texture, 0, &locked, NULL, 0));
    REQUIRE_OK(t, IDirect3DTexture8_UnlockRect(texture, 0));
    show_texture(t, texture);
    present(t);

    __stosd(locked.pBits, GREEN, 16 + 4);
    ((DWORD *)locked.pBits)[16 + 4] = BLUE;
    EXPECT_OK(t, IDirect3DTexture8_AddDirtyRect(texture, NULL));
    for (UINT level = 0; level < 3; level++)
        EXPECT_ARGB(t, ROW("level %u", level), pixel_at(show_level(t, texture, level), 63, 63),
                    level < 2 ? GREEN : BLUE, 0);
}

TEST(earlier_draws_keep_their_texels, TAG_PIXEL | TAG_X32)
{
    IDirect3DTexture8 *textures[] = {
        plain_texture(t, 8, 1, D3DPOOL_MANAGED),
        square_texture(t, 8, 1, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT),
    };
    for (int i = 0; i < 2; i++) {
        for (int column = 0; column < 8; column++) {
            DWORD flags = i && column % 2 ? D3DLOCK_DISCARD : i ? D3DLOCK_NO_DIRTY_UPDATE : 0;
            paint_level(t, textures[i], 0, NULL, flags, 0x1f0100 * (column + 1) + 255 * i);
            draw_texture(t, textures[i], (RECT){ column * 8, 0, column * 8 + 8, SIDE });
        }
        struct picture picture = read_target(t);
        for (int column = 0; column < 8; column++)
            EXPECT_RGB(t, ROW("texture %d, column %d", i, column), pixel_at(picture, column * 8, 9),
                       0x1f0100 * (column + 1) + 255 * i, 0);
    }
}

TEST(updates_pair_levels_of_one_size, TAG_PIXEL)
{
    static const struct {
        UINT side, levels;
        D3DFORMAT format;
        UINT first_source_level;
    } cases[] = {
        { 16, 0, D3DFMT_A8R8G8B8, 0 }, { 4, 3, D3DFMT_A8R8G8B8, 2 }, { 8, 1, D3DFMT_A8R8G8B8, 1 },
        { 16, 2, D3DFMT_X8R8G8B8, 0 }, { 16, 2, D3DFMT_R5G6B5, 0 },
    };
    static const D3DCOLOR colors[] = { RED, GREEN, BLUE, WHITE, RED | GREEN };
    IDirect3DTexture8 *source = plain_texture(t, 16, 0, D3DPOOL_SYSTEMMEM);
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        for (UINT level = 0; level < ARRAY_SIZE(colors); level++)
            paint_level(t, source, level, NULL, 0, colors[level]);
        IDirect3DTexture8 *texture =
            square_texture(t, cases[i].side, cases[i].levels, 0, cases[i].format, D3DPOOL_DEFAULT);
        update_texture(t, source, texture);
        for (UINT level = 0; level < IDirect3DTexture8_GetLevelCount(texture); level++)
            EXPECT_ARGB(t, ROW("case %u, level %u", i, level),
                        pixel_at(show_level(t, texture, level), 63, 63),
                        colors[cases[i].first_source_level + level], 0);
    }
}

TEST(updates_go_from_system_to_video_memory)
{
    for (D3DPOOL from = 0; from <= D3DPOOL_SCRATCH; from++)
        for (D3DPOOL to = 0; to <= D3DPOOL_SCRATCH; to++)
            EXPECT_HR(
                t, ROW("pool %u to %u", from, to),
                IDirect3DDevice8_UpdateTexture(t->device, (void *)plain_texture(t, 4, 1, from),
                                               (void *)plain_texture(t, 4, 1, to)),
                from == D3DPOOL_SYSTEMMEM && to == D3DPOOL_DEFAULT ? D3D_OK : D3DERR_INVALIDCALL);

    IDirect3DCubeTexture8 *cube;
    void *flat = plain_texture(t, 4, 1, D3DPOOL_SYSTEMMEM);
    DEVICE(t, CreateCubeTexture, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &cube);
    EXPECT_HR(t, "types", IDirect3DDevice8_UpdateTexture(t->device, flat, own(t, cube)),
              D3DERR_INVALIDCALL);
}

TEST(faces_are_dirty_apart, TAG_PIXEL)
{
    IDirect3DCubeTexture8 *source, *cube;
    DEVICE(t, CreateCubeTexture, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &source);
    DEVICE(t, CreateCubeTexture, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &cube);
    update_texture(t, own(t, source), own(t, cube));
    for (UINT face = 0; face < 6; face++) {
        IDirect3DSurface8 *surface;
        REQUIRE_OK(t, IDirect3DCubeTexture8_GetCubeMapSurface(source, face, 0, &surface));
        paint_surface(t, own(t, surface), NULL, D3DLOCK_NO_DIRTY_UPDATE, GREEN + face);
    }
    EXPECT_OK(t, IDirect3DCubeTexture8_AddDirtyRect(source, D3DCUBEMAP_FACE_NEGATIVE_Y, NULL));
    update_texture(t, source, cube);

    const D3DVECTOR none = { 0, 0, 0 };
    draw_texture_3d(t, cube, (RECT){ 0, 0, 1, 1 }, (D3DVECTOR){ 0, -1, 0 }, none, none);
    draw_texture_3d(t, cube, (RECT){ 1, 0, 2, 1 }, (D3DVECTOR){ 0, 1, 0 }, none, none);
    EXPECT_ARGB(t, "the dirty face", read_pixel(t, 0, 0), GREEN + D3DCUBEMAP_FACE_NEGATIVE_Y, 0);
    EXPECT_ARGB(t, "a clean face", read_pixel(t, 1, 0), 0, 0);
}

TEST(boxes_are_dirty_apart, TAG_PIXEL)
{
    IDirect3DVolumeTexture8 *source, *volume;
    D3DLOCKED_BOX locked;
    DEVICE(t, CreateVolumeTexture, 4, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &source);
    DEVICE(t, CreateVolumeTexture, 4, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &volume);
    update_texture(t, own(t, source), own(t, volume));
    REQUIRE_OK(t,
               IDirect3DVolumeTexture8_LockBox(source, 0, &locked, NULL, D3DLOCK_NO_DIRTY_UPDATE));
    for (DWORD i = 0; i < 64; i++)
        ((DWORD *)locked.pBits)[i] = GREEN + i;
    REQUIRE_OK(t, IDirect3DVolumeTexture8_UnlockBox(source, 0));
    EXPECT_OK(t, IDirect3DVolumeTexture8_AddDirtyBox(source, &((D3DBOX){ 1, 2, 3, 3, 2, 4 })));
    update_texture(t, source, volume);

    /* Row 2 of each slice. */
    draw_texture_3d(t, volume, (RECT){ 0, 0, 4, 4 }, (D3DVECTOR){ 0, 0.6f, 0 },
                    (D3DVECTOR){ 1, 0, 0 }, (D3DVECTOR){ 0, 0, 1 });
    struct picture picture = read_target(t);
    for (int z = 0; z < 4; z++)
        for (int x = 0; x < 4; x++)
            EXPECT_ARGB(t, ROW("x %d, z %d", x, z), pixel_at(picture, x, z),
                        x >= 1 && x < 3 && z >= 2 ? GREEN + z * 16 + 8 + x : 0, 0);
}
