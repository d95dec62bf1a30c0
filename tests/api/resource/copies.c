/* CopyRects between every kind of surface, and what it refuses. */
#include "resources.h"

#include <string.h>

enum { SIDE = 16, TEXTURE_PLACES = 5 };

static const struct place {
    const char *name;
    DWORD usage;
    D3DPOOL pool;
} places[] = {
    { "managed", 0, D3DPOOL_MANAGED }, { "system", 0, D3DPOOL_SYSTEMMEM },
    { "default", 0, D3DPOOL_DEFAULT }, { "dynamic", D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT },
    { "scratch", 0, D3DPOOL_SCRATCH }, { "target texture", D3DUSAGE_RENDERTARGET, D3DPOOL_DEFAULT },
};

static void copy_whole(struct fixture *t, IDirect3DSurface8 *from, IDirect3DSurface8 *to)
{
    DEVICE(t, CopyRects, from, NULL, 0, to, NULL);
}

/* The bytes of a surface whose rows have no padding, by way of an image surface. */
static BYTE *get_bytes(struct fixture *t, IDirect3DSurface8 *surface)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DSurface8_GetDesc(surface, &desc));
    IDirect3DSurface8 *image = image_surface(t, desc.Width, desc.Height, desc.Format);
    copy_whole(t, surface, image);
    note_pixels_read(t);
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(image, &locked, NULL, D3DLOCK_READONLY));
    BYTE *bytes = memcpy(scratch(t, desc.Size), locked.pBits, desc.Size);
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(image));
    return bytes;
}

static BYTE *put_random_bytes(struct fixture *t, IDirect3DSurface8 *surface)
{
    D3DSURFACE_DESC desc;
    REQUIRE_OK(t, IDirect3DSurface8_GetDesc(surface, &desc));
    BYTE *bytes = scratch(t, desc.Size);
    for (UINT i = 0; i < desc.Size; i++)
        bytes[i] = (BYTE)random_u32(t);
    copy_whole(t, level_of(t, make_texture(t, desc.Width, desc.Height, desc.Format, bytes), 0),
               surface);
    return bytes;
}

struct blocks {
    D3DFORMAT format;
    int side, size;
    unsigned place_count;
};

static void check_pair(struct fixture *t, const struct blocks *blocks,
                       const struct place *from_place, const struct place *to_place)
{
    static const RECT rects[] = { { 4, 0, 12, 4 }, { 0, 8, 4, 16 } };
    static const POINT points[] = { { 8, 12 }, { 4, 4 } };
    IDirect3DSurface8 *from = level_of(
        t, square_texture(t, SIDE, 1, from_place->usage, blocks->format, from_place->pool), 0);
    IDirect3DSurface8 *to = level_of(
        t, square_texture(t, 2 * SIDE, 2, to_place->usage, blocks->format, to_place->pool), 1);
    const BYTE *source = put_random_bytes(t, from);
    BYTE *expected = put_random_bytes(t, to);
    DEVICE(t, CopyRects, from, rects, ARRAY_SIZE(rects), to, points);

    const int side = blocks->side, pitch = SIDE / side * blocks->size;
    for (unsigned i = 0; i < ARRAY_SIZE(rects); i++)
        for (int y = 0; y < rects[i].bottom - rects[i].top; y += side)
            memcpy(expected + (points[i].y + y) / side * pitch + points[i].x / side * blocks->size,
                   source + (rects[i].top + y) / side * pitch + rects[i].left / side * blocks->size,
                   (rects[i].right - rects[i].left) / side * blocks->size);
    EXPECT_BYTES(t, ROW("format %#x, %s to %s", blocks->format, from_place->name, to_place->name),
                 get_bytes(t, to), expected, SIDE / side * pitch);
    release_owned(t);
}

TEST(every_pair_of_pools_copies_exactly, TAG_PIXEL,
     .config = "true_color=false|true_color=true|render_scale=2")
{
    static const struct blocks formats[] = {
        { D3DFMT_A8R8G8B8, 1, 4, ARRAY_SIZE(places) },
        { D3DFMT_R5G6B5, 1, 2, ARRAY_SIZE(places) },
        { D3DFMT_R8G8B8, 1, 3, TEXTURE_PLACES },
        { D3DFMT_DXT1, 4, 8, TEXTURE_PLACES },
    };
    for (unsigned i = 0; i < ARRAY_SIZE(formats); i++)
        for (unsigned from = 0; from < formats[i].place_count; from++)
            for (unsigned to = 0; to < formats[i].place_count; to++)
                check_pair(t, &formats[i], &places[from], &places[to]);
}

TEST(a_copy_shows_in_later_draws_only, TAG_PIXEL | TAG_X32)
{
    const RECT left = { 0, 0, 32, 64 }, right = { 32, 0, 64, 64 }, corner = { 8, 8, 16, 16 };
    IDirect3DSurface8 *red = image_surface(t, SIDE, SIDE, D3DFMT_A8R8G8B8);
    IDirect3DSurface8 *green = target_surface(t, SIDE, D3DFMT_A8R8G8B8, TRUE);
    paint_surface(t, red, NULL, 0, RED);
    paint_surface(t, green, NULL, 0, GREEN);

    for (const struct place *place = places; place < places + ARRAY_SIZE(places); place++) {
        if (place->pool == D3DPOOL_SCRATCH)
            continue;
        IDirect3DTexture8 *texture =
            square_texture(t, SIDE, 1, place->usage, D3DFMT_A8R8G8B8, place->pool);
        copy_whole(t, red, level_of(t, texture, 0));
        clear_target(t, 0);
        draw_texture(t, texture, left);
        DEVICE(t, CopyRects, green, &corner, 1, level_of(t, texture, 0), NULL);
        draw_texture(t, texture, right);

        struct picture picture = read_target(t);
        EXPECT_ARGB(t, place->name, pixel_at(picture, 24, 48), RED, 0);
        EXPECT_ARGB(t, place->name, pixel_at(picture, 56, 48), GREEN, 0);
        EXPECT_ARGB(t, place->name, pixel_at(picture, 40, 16), RED, 0);
    }
}

TEST(small_compressed_levels_copy_as_whole_blocks, TAG_OCTAVO)
{
    IDirect3DTexture8 *texture = square_texture(t, 8, 0, 0, D3DFMT_DXT1, D3DPOOL_DEFAULT);
    IDirect3DSurface8 *block = image_surface(t, 4, 4, D3DFMT_DXT1);
    const BYTE *expected = put_random_bytes(t, level_of(t, texture, 1));
    DEVICE(t, CopyRects, level_of(t, texture, 1), NULL, 0, level_of(t, texture, 0),
           &((POINT){ 4, 4 }));
    EXPECT_BYTES(t, "within one texture", get_bytes(t, level_of(t, texture, 0)) + 24, expected, 8);

    put_random_bytes(t, block);
    copy_whole(t, level_of(t, texture, 2), level_of(t, texture, 1));
    copy_whole(t, level_of(t, texture, 1), block);
    EXPECT_BYTES(t, "a 2x2 level that was never written", get_bytes(t, block), (BYTE[8]){ 0 }, 8);
}

TEST(a_small_level_is_named_by_its_size_or_its_block, TAG_OCTAVO)
{
    static const D3DPOOL pools[] = { D3DPOOL_DEFAULT, D3DPOOL_MANAGED };
    IDirect3DSurface8 *from = image_surface(t, 4, 4, D3DFMT_DXT1);
    IDirect3DSurface8 *back = image_surface(t, 4, 4, D3DFMT_DXT1);
    for (unsigned row = 0; row < 8; row++) {
        UINT index = 1 + row % 2;
        LONG side = row & 2 ? 4 : 4 >> index;
        IDirect3DSurface8 *level =
            level_of(t, square_texture(t, 4, 0, 0, D3DFMT_DXT1, pools[row / 4]), index);
        const BYTE *expected = put_random_bytes(t, from);
        const RECT rect = { 0, 0, side, side };
        DEVICE(t, CopyRects, from, &rect, 1, level, NULL);
        DEVICE(t, CopyRects, level, &rect, 1, back, NULL);
        EXPECT_BYTES(t, ROW("pool %d, level %u as %ld", pools[row / 4], index, side),
                     get_bytes(t, back), expected, 8);
    }
}

TEST(large_surfaces_copy_in_one_piece, TAG_OCTAVO)
{
    enum { WIDTH = 2100, HEIGHT = 1100 };
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, WIDTH, HEIGHT, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &texture);
    IDirect3DSurface8 *surface = level_of(t, own(t, texture), 0);
    const BYTE *expected = put_random_bytes(t, surface);
    EXPECT_BYTES(t, "there and back", get_bytes(t, surface), expected, WIDTH * HEIGHT * 4);
}

TEST(wrong_copies_change_nothing)
{
    IDirect3DSurface8 *from = image_surface(t, SIDE, SIDE, D3DFMT_A8R8G8B8);
    IDirect3DSurface8 *to = image_surface(t, SIDE, SIDE, D3DFMT_A8R8G8B8);
    IDirect3DSurface8 *locked = image_surface(t, SIDE, SIDE, D3DFMT_A8R8G8B8);
    IDirect3DSurface8 *dxt = image_surface(t, SIDE, SIDE, D3DFMT_DXT3);
    IDirect3DSurface8 *other_dxt = image_surface(t, SIDE, SIDE, D3DFMT_DXT3);
    IDirect3DSurface8 *depth, *other_depth;
    DEVICE(t, GetDepthStencilSurface, &depth);
    DEVICE(t, CreateDepthStencilSurface, SIDE, SIDE, D3DFMT_D24S8, 0, &other_depth);
    paint_surface(t, from, NULL, 0, RED);
    paint_surface(t, to, NULL, 0, GREEN);
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(locked, &(D3DLOCKED_RECT){ 0 }, NULL, 0));

    const RECT fine = { 0, 0, 4, 4 };
    const struct {
        const char *name;
        IDirect3DSurface8 *from, *to;
        RECT rect;
        POINT point;
    } cases[] = {
        { "one surface", to, to, fine, { 8, 8 } },
        { "no source", NULL, to, fine, { 0, 0 } },
        { "formats", image_surface(t, SIDE, SIDE, D3DFMT_X8R8G8B8), to, fine, { 0, 0 } },
        { "depth", own(t, depth), own(t, other_depth), fine, { 0, 0 } },
        { "locked source", locked, to, fine, { 0, 0 } },
        { "locked destination", from, locked, fine, { 0, 0 } },
        { "leaves the source", from, to, { 13, 0, 17, 4 }, { 0, 0 } },
        { "inside out", from, to, { 4, 4, 0, 8 }, { 4, 0 } },
        { "leaves the destination", from, to, fine, { 0, 13 } },
        { "before the destination", from, to, fine, { -1, 0 } },
        { "wraps round", from, to, fine, { INT32_MAX, 0 } },
        { "cuts source blocks", dxt, other_dxt, { 0, 0, 6, 4 }, { 0, 0 } },
        { "cuts destination blocks", dxt, other_dxt, fine, { 2, 0 } },
    };
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        const RECT rects[] = { fine, cases[i].rect };
        const POINT points[] = { { 0, 0 }, cases[i].point };
        EXPECT_HR(
            t, cases[i].name,
            IDirect3DDevice8_CopyRects(t->device, cases[i].from, rects, 2, cases[i].to, points),
            D3DERR_INVALIDCALL);
    }
    EXPECT_HR(t, "no stretching",
              IDirect3DDevice8_CopyRects(t->device, current_target(t), NULL, 0, to, NULL),
              D3DERR_INVALIDCALL);
    EXPECT_EQ(t, "the destination", count_pixels(read_surface(t, to), GREEN, 0), SIDE * SIDE);
}
