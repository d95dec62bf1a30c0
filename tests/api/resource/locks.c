/* Locking surfaces and volumes: addresses, layout and refusals. */
#include "resources.h"

#include <malloc.h>
#include <string.h>

#define INVALID D3DERR_INVALIDCALL

/* Locks and unlocks. `offset` receives the distance from the level's first byte. */
static HRESULT try_lock(struct fixture *t, IDirect3DSurface8 *surface, RECT area, ptrdiff_t *offset)
{
    D3DLOCKED_RECT whole, part;
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(surface, &whole, NULL, 0));
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(surface));
    HRESULT hr = IDirect3DSurface8_LockRect(surface, &part, &area, 0);
    if (SUCCEEDED(hr)) {
        *offset = (intptr_t)part.pBits - (intptr_t)whole.pBits;
        REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(surface));
    }
    return hr;
}

TEST(rectangles_are_checked_except_on_2d_textures, TAG_X32)
{
    static const struct {
        D3DFORMAT format;
        RECT area;
        ptrdiff_t offset;
        bool valid;
    } cases[] = {
        { D3DFMT_A8R8G8B8, { 3, 2, 16, 16 }, 2 * 64 + 3 * 4, true },
        { D3DFMT_R8G8B8, { 3, 2, 4, 3 }, 2 * 48 + 3 * 3, true },
        { D3DFMT_DXT1, { 4, 8, 8, 16 }, 2 * 32 + 8, true },
        { D3DFMT_DXT5, { 12, 4, 16, 8 }, 64 + 3 * 16, true },
        { D3DFMT_YUY2, { 2, 1, 4, 2 }, 32 + 4, true },
        { D3DFMT_DXT1, { 0, 0, 4, 2 }, 0, false },
        { D3DFMT_DXT1, { 6, 0, 8, 4 }, 8, false },
        { D3DFMT_L8, { 5, 1, 5, 2 }, 16 + 5, false },
        { D3DFMT_L8, { 5, 3, 6, 1 }, 3 * 16 + 5, false },
        { D3DFMT_L8, { -2, -1, 4, 4 }, -16 - 2, false },
        { D3DFMT_L8, { 1, 0, 17, 4 }, 1, false },
    };
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        const D3DFORMAT format = cases[i].format;
        IDirect3DSurface8 *surfaces[] = {
            level_of(t, square_texture(t, 16, 1, 0, format, D3DPOOL_MANAGED), 0),
            level_of(t, square_texture(t, 16, 1, D3DUSAGE_DYNAMIC, format, D3DPOOL_DEFAULT), 0),
            image_surface(t, 16, 16, format),
        };
        for (unsigned j = 0; j < ARRAY_SIZE(surfaces); j++) {
            const char *row = ROW("case %u, surface %u", i, j);
            bool accepted = cases[i].valid || j == 0;
            ptrdiff_t offset = 0;
            EXPECT_HR(t, row, try_lock(t, surfaces[j], cases[i].area, &offset),
                      accepted ? D3D_OK : INVALID);
            EXPECT_EQ(t, row, offset, accepted ? cases[i].offset : 0);
        }
    }
}

TEST(a_level_takes_one_lock_at_a_time)
{
    IDirect3DTexture8 *texture = plain_texture(t, 8, 2, D3DPOOL_MANAGED);
    const RECT left = { 0, 0, 2, 2 }, right = { 4, 0, 6, 2 };
    D3DLOCKED_RECT locked, second = { 77, NULL };
    EXPECT_OK(t, IDirect3DTexture8_LockRect(texture, 0, &locked, &left, 0));
    EXPECT_HR(t, "disjoint",
              IDirect3DSurface8_LockRect(level_of(t, texture, 0), &second, &right, 0), INVALID);
    EXPECT_EQ(t, "a texture leaves the result alone", second.Pitch, 77);
    EXPECT_OK(t, IDirect3DTexture8_LockRect(texture, 1, &locked, NULL, 0));
    EXPECT_HR(t, "no such level", IDirect3DTexture8_LockRect(texture, 2, &locked, NULL, 0),
              INVALID);
    EXPECT_OK(t, IDirect3DTexture8_UnlockRect(texture, 1));
    EXPECT_OK(t, IDirect3DTexture8_UnlockRect(texture, 0));
    EXPECT_HR(t, "a texture forgives this", IDirect3DTexture8_UnlockRect(texture, 0), D3D_OK);

    IDirect3DSurface8 *surface = image_surface(t, 8, 8, D3DFMT_L8);
    EXPECT_OK(t, IDirect3DSurface8_LockRect(surface, &locked, &left, 0));
    EXPECT_HR(t, "disjoint", IDirect3DSurface8_LockRect(surface, &second, &right, 0), INVALID);
    EXPECT_EQ(t, "a surface clears the result", second.Pitch, 0);
    EXPECT_OK(t, IDirect3DSurface8_UnlockRect(surface));
    EXPECT_HR(t, "a surface does not forgive", IDirect3DSurface8_UnlockRect(surface), INVALID);
}

TEST(video_memory_locks_only_when_asked_for)
{
    IDirect3DSurface8 *depth, *multisampled;
    DEVICE(t, GetDepthStencilSurface, &depth);
    DEVICE(t, CreateRenderTarget, 8, 8, D3DFMT_X8R8G8B8, D3DMULTISAMPLE_4_SAMPLES, TRUE,
           &multisampled);
    const D3DFORMAT argb = D3DFMT_A8R8G8B8;
    const D3DPOOL video = D3DPOOL_DEFAULT;
    const struct {
        const char *name;
        IDirect3DSurface8 *surface;
        HRESULT result;
    } cases[] = {
        { "texture", level_of(t, square_texture(t, 8, 1, 0, argb, video), 0), INVALID },
        { "converted", level_of(t, square_texture(t, 8, 1, 0, D3DFMT_R3G3B2, video), 0), INVALID },
        { "dynamic", level_of(t, square_texture(t, 8, 1, D3DUSAGE_DYNAMIC, argb, video), 0),
          D3D_OK },
        { "target texture",
          level_of(t, square_texture(t, 8, 1, D3DUSAGE_RENDERTARGET, argb, video), 0), INVALID },
        { "target", target_surface(t, 8, argb, FALSE), INVALID },
        { "lockable target", target_surface(t, 8, argb, TRUE), D3D_OK },
        { "multisampled", own(t, multisampled), INVALID },
        { "back buffer", current_target(t), INVALID },
        { "depth", own(t, depth), INVALID },
    };
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        D3DLOCKED_RECT locked;
        EXPECT_HR(t, cases[i].name, IDirect3DSurface8_LockRect(cases[i].surface, &locked, NULL, 0),
                  cases[i].result);
        EXPECT_HR(t, cases[i].name, IDirect3DSurface8_UnlockRect(cases[i].surface),
                  cases[i].result);
    }
}

TEST(faces_and_levels_lie_end_to_end, TAG_X32)
{
    IDirect3DCubeTexture8 *cube;
    DEVICE(t, CreateCubeTexture, 5, 0, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED, &cube);
    own(t, cube);

    /* Rows are padded to 4 bytes, and each face to 16: 60 + 8 + 4 bytes become 80. */
    static const INT pitches[] = { 12, 4, 4 }, offsets[] = { 0, 60, 68 };
    BYTE *first = NULL;
    for (UINT face = 0; face < 6; face++) {
        for (UINT level = 0; level < 3; level++) {
            const char *row = ROW("face %u, level %u", face, level);
            D3DLOCKED_RECT locked;
            REQUIRE_OK(t, IDirect3DCubeTexture8_LockRect(cube, face, level, &locked, NULL, 0));
            first = first ? first : locked.pBits;
            EXPECT_EQ(t, row, locked.Pitch, pitches[level]);
            EXPECT_EQ(t, row, (BYTE *)locked.pBits - first, face * 80 + offsets[level]);
            EXPECT_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, face, level));
        }
    }
    EXPECT_EQ(t, "aligned for SSE", (uintptr_t)first % 16, 0);
}

TEST(boxes_are_always_checked)
{
    IDirect3DVolumeTexture8 *texture;
    D3DLOCKED_BOX whole, part;
    DEVICE(t, CreateVolumeTexture, 8, 8, 4, 1, 0, D3DFMT_DXT1, D3DPOOL_SCRATCH, &texture);
    own(t, texture);
    EXPECT_OK(t, IDirect3DVolumeTexture8_LockBox(texture, 0, &whole, NULL, 0));
    EXPECT_EQ(t, "row pitch", whole.RowPitch, 16);
    EXPECT_EQ(t, "slice pitch", whole.SlicePitch, 32);
    EXPECT_OK(t, IDirect3DVolumeTexture8_UnlockBox(texture, 0));
    EXPECT_HR(t, "unlocked twice", IDirect3DVolumeTexture8_UnlockBox(texture, 0), INVALID);

    EXPECT_OK(
        t, IDirect3DVolumeTexture8_LockBox(texture, 0, &part, &((D3DBOX){ 4, 4, 8, 8, 3, 4 }), 0));
    EXPECT_EQ(t, "the last block", (BYTE *)part.pBits - (BYTE *)whole.pBits, 3 * 32 + 16 + 8);
    EXPECT_OK(t, IDirect3DVolumeTexture8_UnlockBox(texture, 0));

    static const D3DBOX bad[] = {
        { 0, 0, 4, 4, 1, 1 }, { 0, 0, 4, 4, 2, 5 }, { 4, 0, 0, 4, 0, 1 }, { 0, 2, 4, 4, 0, 1 }
    };
    for (unsigned i = 0; i < ARRAY_SIZE(bad); i++) {
        EXPECT_HR(t, ROW("box %u", i),
                  IDirect3DVolumeTexture8_LockBox(texture, 0, &part, &bad[i], 0), INVALID);
        EXPECT_PTR(t, ROW("box %u", i), part.pBits, NULL);
    }
}

TEST(running_a_row_past_either_end_harms_nothing, TAG_X32 | TAG_OCTAVO)
{
    enum { COUNT = 32, SIDE = 16, SIZE = SIDE * SIDE * 4, STRAY = SIDE * 4 + 512 };
    IDirect3DTexture8 *textures[COUNT];
    D3DLOCKED_RECT locked[COUNT];
    for (int i = 0; i < COUNT; i++) {
        textures[i] = plain_texture(t, SIDE, 1, D3DPOOL_MANAGED);
        REQUIRE_OK(t, IDirect3DTexture8_LockRect(textures[i], 0, &locked[i], NULL, 0));
    }
    for (int i = COUNT; i--;)
        memset((BYTE *)locked[i].pBits - STRAY, i, STRAY + SIZE + STRAY);
    for (int i = 0; i < COUNT; i++) {
        EXPECT_OK(t, IDirect3DTexture8_UnlockRect(textures[i], 0));
        EXPECT_ARGB(t, ROW("texture %d", i), pixel_at(show_level(t, textures[i], 0), 0, 0),
                    i * 0x01010101u, 0);
    }
    set_texture(t, 0, NULL);
    release_owned(t);
    EXPECT(t, "the C library's heap", HeapValidate((HANDLE)_get_heap_handle(), 0, NULL));
}

TEST(unannounced_writes_show_where_there_is_one_copy, TAG_PIXEL | TAG_OCTAVO)
{
    static const struct {
        const char *name;
        DWORD usage;
        D3DPOOL pool;
        D3DCOLOR expected;
    } cases[] = {
        { "dynamic", D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT, GREEN },
        { "system", 0, D3DPOOL_SYSTEMMEM, GREEN },
        { "managed", 0, D3DPOOL_MANAGED, RED },
    };
    enum { MIDDLE = TARGET_SIZE / 2 };
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        bool beside = i % 2;
        IDirect3DTexture8 *texture = square_texture(t, TARGET_SIZE, 1, cases[i / 2].usage,
                                                    D3DFMT_A8R8G8B8, cases[i / 2].pool);
        paint_level(t, texture, 0, NULL, 0, RED);
        show_texture(t, texture);

        D3DLOCKED_RECT locked;
        const RECT area = { MIDDLE + beside, MIDDLE + beside, MIDDLE + 4, MIDDLE + 4 };
        REQUIRE_OK(t, IDirect3DTexture8_LockRect(texture, 0, &locked, &area,
                                                 beside ? 0 : D3DLOCK_READONLY));
        ((D3DCOLOR *)locked.pBits)[beside ? -locked.Pitch / 4 - 1 : 0] = GREEN;
        REQUIRE_OK(t, IDirect3DTexture8_UnlockRect(texture, 0));
        EXPECT_ARGB(t, ROW("%s, %s", cases[i / 2].name, beside ? "beside the lock" : "READONLY"),
                    show_texture(t, texture), cases[i / 2].expected, 0);
    }

    IDirect3DSurface8 *target = target_surface(t, 8, D3DFMT_A8R8G8B8, TRUE);
    paint_surface(t, target, NULL, 0, RED);
    paint_surface(t, target, &(RECT){ 2, 2, 6, 6 }, D3DLOCK_READONLY, GREEN);
    EXPECT_EQ(t, "a target, READONLY", count_pixels(read_surface(t, target), GREEN, 0), 16);
}

TEST(a_small_level_locks_as_its_whole_block)
{
    IDirect3DCubeTexture8 *cube;
    D3DLOCKED_RECT whole, block;
    DEVICE(t, CreateCubeTexture, 4, 0, 0, D3DFMT_DXT1, D3DPOOL_MANAGED, &cube);
    own(t, cube);
    REQUIRE_OK(t, IDirect3DCubeTexture8_LockRect(cube, 0, 1, &whole, NULL, 0));
    REQUIRE_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, 0, 1));
    REQUIRE_OK(t, IDirect3DCubeTexture8_LockRect(cube, 0, 1, &block, &((RECT){ 0, 0, 4, 4 }), 0));
    REQUIRE_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, 0, 1));
    EXPECT_PTR(t, "2x2", block.pBits, whole.pBits);
}
