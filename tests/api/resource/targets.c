/* Colour and depth targets: their formats, and locking, copying and sampling what was drawn. */
#include "resources.h"

#include <string.h>

#define WIDENED_AND_SCALED "true_color=false|true_color=true|render_scale=2"

static const struct {
    const char *name;
    D3DFORMAT id;
    UINT size;
    DWORD bits, defined_bits; /* of COLOR */
} colors[] = {
/* Nearly exact in five bits, 4, 20 and 29, and green in six too: 41. */
#define COLOR 0x4021a5ef
    { "A8R8G8B8", D3DFMT_A8R8G8B8, 4, COLOR, 0xffffffff },
    { "X8R8G8B8", D3DFMT_X8R8G8B8, 4, COLOR, 0xffffff },
    { "R5G6B5", D3DFMT_R5G6B5, 2, 4 << 11 | 41 << 5 | 29, 0xffff },
    { "X1R5G5B5", D3DFMT_X1R5G5B5, 2, 4 << 10 | 20 << 5 | 29, 0x7fff },
};

/* Reads the texel at 5,3 through a lock of its own, and stores `replacement` there. */
static DWORD exchange_texel(struct fixture *t, IDirect3DSurface8 *surface, UINT size, DWORD flags,
                            DWORD replacement)
{
    D3DLOCKED_RECT locked;
    DWORD texel = 0;
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(surface, &locked, &((RECT){ 4, 2, 7, 5 }), flags));
    BYTE *at = (BYTE *)locked.pBits + locked.Pitch + size;
    note_pixels_read(t);
    memcpy(&texel, at, size);
    memcpy(at, &replacement, size);
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(surface));
    return texel;
}

TEST(locks_read_and_write_what_was_drawn, TAG_PIXEL | TAG_X32, .config = WIDENED_AND_SCALED)
{
    for (unsigned i = 0; i < ARRAY_SIZE(colors); i++) {
        const char *row = colors[i].name;
        IDirect3DSurface8 *target = target_surface(t, 8, colors[i].id, TRUE);
        DEVICE(t, SetRenderTarget, target, NULL);
        draw_rect(t, (RECT){ 0, 0, 8, 8 }, 0, COLOR);
        for (int lock = 0; lock < 2; lock++) {
            DWORD texel = exchange_texel(t, target, colors[i].size, lock ? 0 : D3DLOCK_READONLY,
                                         lock ? ~0U : colors[i].bits);
            EXPECT_EQ(t, row, texel & colors[i].defined_bits,
                      colors[i].bits & colors[i].defined_bits);
        }
        struct picture picture = read_target(t);
        EXPECT_ARGB(t, row, pixel_at(picture, 5, 3), WHITE, 0);
        EXPECT_EQ(t, row, count_pixels(picture, COLOR, 1), 63);
    }
}

static void paint_column(struct fixture *t, IDirect3DSurface8 *target, int x, D3DCOLOR color)
{
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(target, &locked, NULL, 0));
    for (int y = 0; y < 8; y++)
        ((DWORD *)((BYTE *)locked.pBits + (ptrdiff_t)y * locked.Pitch))[x] = color;
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(target));
}

TEST(locks_draws_clears_and_copies_keep_their_order, TAG_PIXEL, .config = WIDENED_AND_SCALED)
{
    IDirect3DSurface8 *target = target_surface(t, 8, D3DFMT_A8R8G8B8, TRUE);
    IDirect3DSurface8 *blue = image_surface(t, 8, 8, D3DFMT_A8R8G8B8);
    paint_surface(t, blue, NULL, 0, BLUE);
    DEVICE(t, SetRenderTarget, target, NULL);
    paint_surface(t, target, NULL, 0, WHITE);
    DEVICE(t, CopyRects, blue, NULL, 0, target, NULL);
    EXPECT_EQ(t, "a copy over a lock", count_pixels(read_target(t), BLUE, 0), 64);

    paint_surface(t, target, NULL, 0, WHITE);
    clear_target(t, BLUE);
    draw_rect(t, (RECT){ 0, 0, 2, 8 }, 0, GREEN);
    paint_column(t, target, 1, RED);
    paint_column(t, target, 2, RED);
    paint_surface(t, target, &(RECT){ 3, 0, 5, 8 }, 0, WHITE);
    draw_rect(t, (RECT){ 4, 0, 6, 8 }, 0, GREEN);
    paint_surface(t, target, &(RECT){ 5, 0, 6, 8 }, 0, RED);
    paint_surface(t, target, &(RECT){ 7, 0, 8, 8 }, 0, WHITE);

    static const D3DCOLOR columns[] = { GREEN, RED, RED, WHITE, GREEN, RED, BLUE, WHITE };
    struct picture picture = read_target(t);
    for (int x = 0; x < 8; x++)
        EXPECT_ARGB(t, ROW("column %d", x), pixel_at(picture, x, 4), columns[x], 0);
}

TEST(absent_alpha_samples_as_one, TAG_PIXEL, .config = WIDENED_AND_SCALED)
{
    IDirect3DSurface8 *back = current_target(t);
    for (unsigned i = 0; i < ARRAY_SIZE(colors); i++) {
        IDirect3DTexture8 *texture =
            square_texture(t, 8, 2, D3DUSAGE_RENDERTARGET, colors[i].id, D3DPOOL_DEFAULT);
        DEVICE(t, SetRenderTarget, level_of(t, texture, 1), NULL);
        clear_target(t, COLOR);
        DEVICE(t, SetRenderTarget, back, NULL);
        EXPECT_ARGB(t, colors[i].name, pixel_at(show_level(t, texture, 1), 9, 9),
                    i ? COLOR | 0xff000000 : COLOR, 1);
    }
}

TEST(true_color_keeps_every_bit, TAG_PIXEL, .config = "true_color=true")
{
    IDirect3DSurface8 *back = current_target(t);
    IDirect3DTexture8 *texture =
        square_texture(t, 8, 1, D3DUSAGE_RENDERTARGET, D3DFMT_R5G6B5, D3DPOOL_DEFAULT);
    IDirect3DSurface8 *depth;
    DEVICE(t, CreateDepthStencilSurface, 8, 8, D3DFMT_D16, 0, &depth);
    DEVICE(t, SetRenderTarget, level_of(t, texture, 0), own(t, depth));
    clear_target(t, 0);
    draw_rect(t, WHOLE_TARGET, 0.25f, 0xff040206);
    draw_rect(t, WHOLE_TARGET, 0.25f + 0x1p-20f, RED); /* equal in 16 bits */
    DEVICE(t, SetRenderTarget, back, NULL);
    EXPECT_ARGB(t, "between the 16-bit steps", show_texture(t, texture), 0xff040206, 0);
}

TEST(cube_faces_are_targets, TAG_PIXEL)
{
    IDirect3DSurface8 *back = current_target(t), *faces[6];
    IDirect3DCubeTexture8 *cube;
    DEVICE(t, CreateCubeTexture, 8, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
           &cube);
    own(t, cube);
    for (UINT face = 0; face < 6; face++) {
        REQUIRE_OK(t, IDirect3DCubeTexture8_GetCubeMapSurface(cube, face, 0, &faces[face]));
        DEVICE(t, SetRenderTarget, own(t, faces[face]), NULL);
        clear_target(t, GREEN + face);
    }
    DEVICE(t, SetRenderTarget, back, NULL);
    for (UINT face = 0; face < 6; face++) {
        float axes[3] = { 0, 0, 0 };
        axes[face / 2] = face % 2 ? -1 : 1;
        const D3DVECTOR direction = { axes[0], axes[1], axes[2] }, none = { 0, 0, 0 };
        draw_texture_3d(t, cube, WHOLE_TARGET, direction, none, none);
        EXPECT_ARGB(t, ROW("sampled, face %u", face), read_center_pixel(t), GREEN + face, 0);
        EXPECT_ARGB(t, ROW("copied, face %u", face), pixel_at(read_surface(t, faces[face]), 7, 7),
                    GREEN + face, 0);
    }
}

TEST(multisampled_targets_copy_both_ways, TAG_PIXEL, .config = WIDENED_AND_SCALED)
{
    IDirect3DSurface8 *target, *blue = image_surface(t, 2, 2, D3DFMT_A8R8G8B8);
    paint_surface(t, blue, NULL, 0, BLUE);
    DEVICE(t, CreateRenderTarget, 8, 8, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_3_SAMPLES, FALSE, &target);
    DEVICE(t, SetRenderTarget, own(t, target), NULL);
    EXPECT_EQ(t, "it starts as zeroes", count_pixels(read_target(t), 0, 0), 64);
    clear_target(t, COLOR);
    DEVICE(t, CopyRects, blue, NULL, 0, target, &((POINT){ 5, 1 }));

    IDirect3DSurface8 *plain = level_of(t, plain_texture(t, 8, 1, D3DPOOL_DEFAULT), 0);
    DEVICE(t, CopyRects, target, NULL, 0, plain, NULL);
    struct picture picture = read_surface(t, plain);
    EXPECT_ARGB(t, "drawn", pixel_at(picture, 4, 1), COLOR, 0);
    EXPECT_ARGB(t, "written", pixel_at(picture, 6, 2), BLUE, 0);
    EXPECT_EQ(t, "written", count_pixels(picture, BLUE, 0), 4);
}

TEST(lockable_depth_reads_and_writes, TAG_PIXEL, .config = WIDENED_AND_SCALED)
{
    IDirect3DSurface8 *depth;
    DEVICE(t, CreateDepthStencilSurface, TARGET_SIZE, TARGET_SIZE, D3DFMT_D16_LOCKABLE, 0, &depth);
    DEVICE(t, SetRenderTarget, NULL, own(t, depth));
    clear_target(t, 0);
    draw_rect(t, WHOLE_TARGET, 0.75f, RED);
    EXPECT_NEAR(t, "read", exchange_texel(t, depth, 2, 0, 0x4000), 0.75 * 65535, 1);

    draw_rect(t, WHOLE_TARGET, 0.5f, GREEN);
    struct picture picture = read_target(t);
    EXPECT_ARGB(t, "behind what was written", pixel_at(picture, 5, 3), RED, 0);
    EXPECT_EQ(t, "elsewhere", count_pixels(picture, GREEN, 0), TARGET_SIZE * TARGET_SIZE - 1);
}

/* The reference depth runs from 0 at the left to 1 at the right. Returns the first dark column. */
static int shadow_edge(struct fixture *t, IDirect3DTexture8 *texture)
{
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    draw_texture_3d(t, texture, WHOLE_TARGET, (D3DVECTOR){ 0.5f, 0.5f, 0 }, (D3DVECTOR){ 0, 0, 1 },
                    (D3DVECTOR){ 0, 0, 0 });
    set_texture(t, 0, NULL);
    return (int)count_pixels(read_target(t), WHITE, 0) / TARGET_SIZE;
}

TEST(depth_formats_sample_as_shadows, TAG_PIXEL, .config = WIDENED_AND_SCALED)
{
    static const D3DFORMAT formats[] = { D3DFMT_D16, D3DFMT_D16_LOCKABLE, D3DFMT_D24X8,
                                         D3DFMT_D24S8 };
    for (unsigned i = 0; i < ARRAY_SIZE(formats); i++) {
        const char *row = ROW("format %u", formats[i]);
        IDirect3DTexture8 *drawn =
            square_texture(t, TARGET_SIZE, 1, D3DUSAGE_DEPTHSTENCIL, formats[i], D3DPOOL_DEFAULT);
        DEVICE(t, SetRenderTarget, NULL, level_of(t, drawn, 0));
        clear_target(t, 0);
        draw_rect(t, WHOLE_TARGET, 0.25f, RED);
        DEVICE(t, SetRenderTarget, NULL, NULL);
        EXPECT_EQ(t, row, shadow_edge(t, drawn), TARGET_SIZE / 4);

        IDirect3DTexture8 *written =
            square_texture(t, 1, 1, D3DUSAGE_DYNAMIC, formats[i], D3DPOOL_DEFAULT);
        paint_level(t, written, 0, NULL, 0, i < 2 ? 0xc000 : 0xc0000000);
        EXPECT_EQ(t, row, shadow_edge(t, written), TARGET_SIZE * 3 / 4);
    }
}

TEST(the_intz_format_samples_as_its_depth, TAG_PIXEL)
{
    IDirect3DTexture8 *texture = square_texture(t, TARGET_SIZE, 1, D3DUSAGE_DEPTHSTENCIL,
                                                MAKEFOURCC('I', 'N', 'T', 'Z'), D3DPOOL_DEFAULT);
    DEVICE(t, SetRenderTarget, NULL, level_of(t, texture, 0));
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL, 0, 0.25f, 0xff);
    DEVICE(t, SetRenderTarget, NULL, NULL);
    EXPECT_ARGB(t, "a quarter", show_texture(t, texture), 0x40404040, 1);
}

TEST(the_null_format_serves_depth_passes, TAG_PIXEL)
{
    IDirect3DSurface8 *back = current_target(t), *depth;
    DEVICE(t, GetDepthStencilSurface, &depth);
    DEVICE(t, SetRenderTarget,
           target_surface(t, TARGET_SIZE, MAKEFOURCC('N', 'U', 'L', 'L'), FALSE), own(t, depth));
    draw_rect(t, (RECT){ 0, 0, 4, 4 }, 0.25f, RED);
    DEVICE(t, SetRenderTarget, back, depth);
    draw_rect(t, WHOLE_TARGET, 0.5f, GREEN);
    EXPECT_EQ(t, "hidden pixels", count_pixels(read_target(t), 0, 0), 16);
}
