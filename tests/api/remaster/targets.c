/* Targets that are finer than the game knows. */
#include "stage.h"

static const RECT all = { 0, 0, TARGET_SIZE, TARGET_SIZE };

static IDirect3DSurface8 *level_of(struct fixture *t, UINT side, DWORD usage, D3DFORMAT format,
                                   IDirect3DTexture8 **texture)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateTexture, side, side, 1, usage, format, D3DPOOL_DEFAULT, texture);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(*texture, 0, &surface));
    own(t, *texture);
    return own(t, surface);
}

TEST(forced_samples_with_a_shared_depth_buffer, TAG_OCTAVO | TAG_PIXEL,
     .config = "msaa=4|msaa=4;render_scale=2")
{
    IDirect3DTexture8 *texture;
    IDirect3DSurface8 *depth, *back = back_buffer(t, 0);
    IDirect3DSurface8 *other =
        level_of(t, TARGET_SIZE, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, &texture);
    DEVICE(t, GetDepthStencilSurface, &depth);
    own(t, depth);
    draw_rect(t, (RECT){ 0, 0, 32, TARGET_SIZE }, 0.25F, RED);
    DEVICE(t, SetRenderTarget, other, depth);
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET, BLUE, 0, 0);
    draw_rect(t, all, 0.5F, GREEN);

    DEVICE(t, SetRenderTarget, back, depth);
    draw_rect(t, all, 0.75F, YELLOW);
    EXPECT_RGB(t, "hidden by the other target's depth", read_pixel(t, 48, 9), 0, 0);
    set_texture(t, 0, texture);
    draw_rect(t, all, 0, WHITE);
    EXPECT_RGB(t, "hidden by the screen's", read_pixel(t, 16, 9), BLUE, 0);
    EXPECT_RGB(t, "drawn", read_pixel(t, 48, 9), GREEN, 0);
}

TEST(forced_samples_with_a_depth_texture, TAG_OCTAVO, .config = "msaa=4")
{
    IDirect3DTexture8 *texture;
    IDirect3DSurface8 *depth =
        level_of(t, TARGET_SIZE, D3DUSAGE_DEPTHSTENCIL, D3DFMT_D16, &texture);
    draw_rect(t, all, 0, BLUE);
    DEVICE(t, SetRenderTarget, back_buffer(t, 0), depth);
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 1, 0);
    draw_rect(t, (RECT){ 0, 0, 20, 20 }, 0.25F, GREEN);
    draw_rect(t, (RECT){ 0, 0, 40, 40 }, 0.5F, RED);
    struct picture picture = read_target(t);
    EXPECT_EQ(t, "in front", count_pixels(picture, GREEN, 0), 20 * 20);
    EXPECT_EQ(t, "behind", count_pixels(picture, RED, 0), 40 * 40 - 20 * 20);
    EXPECT_EQ(t, "from before", count_pixels(picture, BLUE, 0), 64 * 64 - 40 * 40);
}

TEST(the_largest_target_is_scaled_less, TAG_OCTAVO, .config = "render_scale=4")
{
    D3DCAPS8 caps;
    IDirect3DSurface8 *target;
    DEVICE(t, GetDeviceCaps, &caps);
    DEVICE(t, CreateRenderTarget, caps.MaxTextureWidth, 4, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE,
           FALSE, &target);
    DEVICE(t, SetRenderTarget, own(t, target), NULL);
    draw_rect(t, (RECT){ 1, 1, 3, 3 }, 0, GREEN);
    EXPECT_EQ(t, "", count_pixels(read_target(t), GREEN, 0), 4);
}

TEST(a_lock_replaces_only_what_it_changes, REMASTER | TAG_WINDOW)
{
    static const struct corner wedge[] = { { -0.9F, 0.8F }, { 0.9F, 0.5F }, { -0.7F, -0.9F } };
    struct picture shown[2];
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER;
    SetWindowPos(t->window, NULL, 0, 0, 2 * TARGET_SIZE, 2 * TARGET_SIZE, SWP_NOZORDER);
    use_options(t, "render_scale=2;msaa=4");
    use_device(t, parameters);
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (int locks = 0; locks <= 1; locks++) {
        clear_target(t, 0);
        draw_in_scene(t, BY_MATRICES, wedge, 3, WHITE);
        D3DLOCKED_RECT locked;
        REQUIRE_OK(t, IDirect3DSurface8_LockRect(back_buffer(t, 0), &locked, NULL, 0));
        for (int y = 2; locks && y <= 60; y += 58)
            ((D3DCOLOR *)((char *)locked.pBits + y * locked.Pitch))[50] = GREEN;
        REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(back_buffer(t, 0)));
        shown[locks] = present_and_look(t);
    }
    unsigned changed = 0;
    for (int at = 0; at < shown[0].width * (shown[0].height - 2); at++)
        changed += shown[0].pixels[at] != shown[1].pixels[at];
    EXPECT_EQ(t, "written", count_pixels(shown[1], GREEN, 0), 2 * 4);
    EXPECT_EQ(t, "nothing else", changed, 2 * 4);
}
