/* Textures that are rewritten between draws, which on some GPUs a shader does. */
#include "harness/api.h"

#include <string.h>

enum { SIDE = TARGET_SIZE / 2, ROUNDS = 24 };

/* Every format has four greys, a third of the way apart. */
struct kind {
    D3DFORMAT format;
    UINT bytes;
    DWORD greys[4];
};

static RECT random_area(struct fixture *t)
{
    LONG x = (LONG)random_below(t, SIDE), y = (LONG)random_below(t, SIDE);
    return (RECT){ x, y, x + 1 + (LONG)random_below(t, SIDE - x),
                   y + 1 + (LONG)random_below(t, SIDE - y) };
}

static void rewrite(struct fixture *t, IDirect3DTexture8 *texture, UINT level,
                    const struct kind *kind, RECT area, uint8_t model[SIDE][SIDE])
{
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DTexture8_LockRect(texture, level, &locked, &area, 0));
    for (LONG y = area.top; y < area.bottom; y++) {
        BYTE *texel = (BYTE *)locked.pBits + (ptrdiff_t)(y - area.top) * locked.Pitch;
        for (LONG x = area.left; x < area.right; x++, texel += kind->bytes) {
            model[y][x] = random_below(t, ARRAY_SIZE(kind->greys));
            memcpy(texel, &kind->greys[model[y][x]], kind->bytes);
        }
    }
    REQUIRE_OK(t, IDirect3DTexture8_UnlockRect(texture, level));
}

static unsigned count_wrong(struct picture picture, int left, uint8_t model[SIDE][SIDE])
{
    unsigned wrong = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            wrong += color_distance(pixel_at(picture, left + x, y) & 0xffffff,
                                    0x555555 * model[y][x]) > 1;
    return wrong;
}

TEST(each_draw_sees_the_texels_of_its_time, TAG_PIXEL)
{
    static const struct kind kinds[] = {
        { D3DFMT_A8R8G8B8, 4, { 0xff000000, 0xff555555, 0xffaaaaaa, 0xffffffff } },
        { D3DFMT_A4R4G4B4, 2, { 0xf000, 0xf555, 0xfaaa, 0xffff } },
        { D3DFMT_L8, 1, { 0, 0x55, 0xaa, 0xff } },
    };
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(kinds); i++) {
        const struct kind *kind = &kinds[i / 2];
        UINT level = i % 2;
        IDirect3DTexture8 *texture;
        uint8_t before[SIDE][SIDE], after[SIDE][SIDE];
        DEVICE(t, CreateTexture, SIDE << level, SIDE << level, level + 1, 0, kind->format,
               D3DPOOL_MANAGED, &texture);
        set_texture(t, 0, own(t, texture));
        rewrite(t, texture, level, kind, (RECT){ 0, 0, SIDE, SIDE }, after);
        for (unsigned round = 0; round < ROUNDS; round++) {
            memcpy(before, after, sizeof before);
            draw_rect(t, (RECT){ 0, 0, SIDE, SIDE }, 0.5F, 0xffffffff);
            rewrite(t, texture, level, kind, random_area(t), after);
            rewrite(t, texture, level, kind, random_area(t), after);
            draw_rect(t, (RECT){ SIDE, 0, 2 * SIDE, SIDE }, 0.5F, 0xffffffff);
            struct picture picture = read_target(t);
            const char *row = ROW("format %d, level %u, round %u", kind->format, level, round);
            EXPECT_EQ(t, row, count_wrong(picture, 0, before), 0);
            EXPECT_EQ(t, row, count_wrong(picture, SIDE, after), 0);
        }
    }
}
