/* Losing the device, and Reset. */
#include "desktop.h"

#include <stdlib.h>
#include <string.h>

static const D3DCOLOR green_texel = 0xff000000 | GREEN;

static void expect_texture_draws(struct fixture *t, const char *row, IDirect3DTexture8 *texture)
{
    clear_target(t, RED);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_texture(t, 0, texture);
    draw_full_quad(t, 0.5F, 0xffffffff);
    EXPECT_RGB(t, row, read_center_pixel(t), GREEN, 0);
}

TEST(alt_tab, TAG_WINDOW | TAG_X32)
{
    SIZE desktop = desktop_size();
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    use_device(t, parameters);
    IDirect3DTexture8 *texture = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &green_texel);
    expect_texture_draws(t, "before", texture);

    for (int round = 0; round < 2; round++) {
        switch_away();
        EXPECT_STATUS(t, "away", D3DERR_DEVICELOST);
        EXPECT_HR(t, "away", try_present(t), D3DERR_DEVICELOST);
        EXPECT_HR(t, "away", try_reset(t, parameters), D3DERR_DEVICELOST);
        EXPECT_DESKTOP(t, "away", desktop.cx, desktop.cy);
        EXPECT(t, "away", IsIconic(t->window));

        switch_back(t->window);
        EXPECT_STATUS(t, "back", D3DERR_DEVICENOTRESET);
        EXPECT_HR(t, "back", try_present(t), D3DERR_DEVICELOST);
        REQUIRE_OK(t, try_reset(t, parameters));
        await_window(t, t->window);
        EXPECT_STATUS(t, "reset", D3D_OK);
        EXPECT_DESKTOP(t, "reset", 640, 480);
        expect_texture_draws(t, "after", texture);
        present(t);
        EXPECT_SHOWN(t, "after", NULL, 630, 470, GREEN);
    }
}

TEST(a_window_is_never_lost, TAG_WINDOW)
{
    switch_away();
    EXPECT_STATUS(t, "", D3D_OK);
    EXPECT_OK(t, try_present(t));
}

TEST(another_mode_change, TAG_WINDOW | TAG_OCTAVO)
{
    go_fullscreen(t, 640, 480);
    DEVMODEA mode = { .dmSize = sizeof mode,
                      .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT,
                      .dmPelsWidth = 800,
                      .dmPelsHeight = 600 };
    REQUIRE(t, ChangeDisplaySettingsA(&mode, CDS_FULLSCREEN) == DISP_CHANGE_SUCCESSFUL);
    pump_messages(100);
    EXPECT_STATUS(t, "", D3DERR_DEVICENOTRESET);
    REQUIRE_OK(t, try_reset(t, fullscreen_parameters(t, 640, 480)));
    EXPECT_DESKTOP(t, "", 640, 480);
}

TEST(calls_on_a_lost_device, TAG_OCTAVO)
{
    IDirect3DSurface8 *target = back_buffer(t, 0), *copy;
    SIZE desktop = desktop_size();
    DEVICE(t, CreateImageSurface, desktop.cx, desktop.cy, D3DFMT_A8R8G8B8, &copy);
    own(t, copy);
    EXPECT_HR(t, "the back buffer is held", try_reset(t, default_parameters(t)), D3DERR_DEVICELOST);

    clear_target(t, RED);
    draw_full_quad(t, 0.5F, WHITE);
    IDirect3DTexture8 *dynamic;
    IDirect3DSurface8 *new_target;
    IDirect3DSwapChain8 *chain;
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, CreateTexture, 1, 1, 1, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &dynamic);
    fill_level(t, own(t, dynamic), 0, &green_texel);
    DEVICE(t, CreateRenderTarget, 8, 8, D3DFMT_A8R8G8B8, 0, TRUE, &new_target);
    D3DLOCKED_RECT locked;
    own(t, new_target);
    EXPECT_OK(t, IDirect3DSurface8_LockRect(new_target, &locked, NULL, 0));
    EXPECT_OK(t, IDirect3DSurface8_UnlockRect(new_target));
    DEVICE(t, CreateAdditionalSwapChain, &parameters, &chain);
    own(t, chain);

    EXPECT_HR(t, "", IDirect3DSwapChain8_Present(chain, NULL, NULL, NULL, NULL), D3DERR_DEVICELOST);
    EXPECT_HR(t, "", IDirect3DDevice8_GetFrontBuffer(t->device, copy), D3DERR_DEVICELOST);
    EXPECT_HR(t, "", IDirect3DDevice8_CopyRects(t->device, target, NULL, 0, copy, NULL),
              D3DERR_DEVICELOST);
    EXPECT_STATUS(t, "only Reset ends it", D3DERR_DEVICENOTRESET);
}

enum holding {
    TEXTURE,
    VOLUME,
    VERTICES,
    INDICES,
    TARGET,
    DEPTH,
    CHAIN,
    BACK_BUFFER,
    AUTO_DEPTH,
    HOLDINGS
};

static void hold(struct fixture *t, enum holding holding)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    void *object = NULL, *out = &object;
    if (holding == TEXTURE)
        DEVICE(t, CreateTexture, 4, 4, 1, 0, D3DFMT_R5G6B5, D3DPOOL_DEFAULT, out);
    else if (holding == VOLUME)
        DEVICE(t, CreateVolumeTexture, 2, 2, 2, 1, 0, D3DFMT_L8, D3DPOOL_DEFAULT, out);
    else if (holding == VERTICES)
        DEVICE(t, CreateVertexBuffer, 64, 0, 0, D3DPOOL_DEFAULT, out);
    else if (holding == INDICES)
        DEVICE(t, CreateIndexBuffer, 64, 0, D3DFMT_INDEX16, D3DPOOL_DEFAULT, out);
    else if (holding == TARGET)
        DEVICE(t, CreateRenderTarget, 4, 4, D3DFMT_X8R8G8B8, 0, FALSE, out);
    else if (holding == DEPTH)
        DEVICE(t, CreateDepthStencilSurface, 4, 4, D3DFMT_D16, 0, out);
    else if (holding == CHAIN)
        DEVICE(t, CreateAdditionalSwapChain, &parameters, out);
    else if (holding == BACK_BUFFER)
        DEVICE(t, GetRenderTarget, out);
    else
        DEVICE(t, GetDepthStencilSurface, out);
    own(t, object);
}

TEST(video_memory_blocks_reset, TAG_OCTAVO)
{
    for (enum holding holding = 0; holding < HOLDINGS; holding++) {
        const char *row = ROW("holding %d", holding);
        hold(t, holding);
        EXPECT_HR(t, row, try_reset(t, default_parameters(t)), D3DERR_DEVICELOST);
        EXPECT_STATUS(t, row, D3DERR_DEVICENOTRESET);
        release_owned(t);
        EXPECT_HR(t, row, try_reset(t, default_parameters(t)), D3D_OK);
    }
}

TEST(what_reset_keeps_and_drops, TAG_PIXEL)
{
    /* ps.1.1; tex t0; mov r0, t0 */
    static const DWORD code[] = { 0xffff0101, 0x42, 0xb00f0000, 1, 0x800f0000, 0xb0e40000, 0xffff };
    IDirect3DTexture8 *managed = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &green_texel), *bound;
    DWORD shader, value;
    DEVICE(t, CreatePixelShader, code, &shader);
    DEVICE(t, SetPixelShader, shader);
    DEVICE(t, CreateTexture, 4, 4, 1, 0, D3DFMT_R5G6B5, D3DPOOL_DEFAULT, &bound);
    set_texture(t, 1, bound);
    IDirect3DTexture8_Release(bound);
    set_state(t, D3DRS_CULLMODE, D3DCULL_CW);
    DEVICE(t, BeginScene);

    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.BackBufferWidth = 100;
    parameters.BackBufferFormat = D3DFMT_X8R8G8B8;
    REQUIRE_OK(t, try_reset(t, parameters));
    DEVICE(t, BeginScene);
    DEVICE(t, EndScene);

    IDirect3DBaseTexture8 *texture;
    D3DVIEWPORT8 viewport;
    DEVICE(t, GetTexture, 1, &texture);
    EXPECT_PTR(t, "bindings", texture, NULL);
    DEVICE(t, GetRenderState, D3DRS_CULLMODE, &value);
    EXPECT_EQ(t, "states", value, D3DCULL_CCW);
    DEVICE(t, GetPixelShader, &value);
    EXPECT_EQ(t, "the current shader", value, 0);
    DEVICE(t, GetViewport, &viewport);
    EXPECT_EQ(t, "the viewport", viewport.Width, 100);
    DEVICE(t, SetPixelShader, shader);
    expect_texture_draws(t, "managed textures and shaders", managed);
}

static HRESULT reset_from_handler;

static void reset_on_activation(UINT message, WPARAM active)
{
    if (message == WM_ACTIVATEAPP && active && test_fixture->device)
        reset_from_handler = try_reset(test_fixture, fullscreen_parameters(test_fixture, 640, 480));
}

TEST(reset_from_the_activation_handler, TAG_WINDOW)
{
    spy_on(t->window, reset_on_activation);
    go_fullscreen(t, 640, 480);
    switch_away();
    reset_from_handler = E_FAIL;
    switch_back(t->window);
    EXPECT_OK(t, reset_from_handler);
    EXPECT_STATUS(t, "", D3D_OK);
    await_window(t, t->window);
    show_color(t, GREEN);
    EXPECT_SHOWN(t, "", NULL, 630, 470, GREEN);
}

static atomic_bool changing_mode;

/* Windows sends the message before the change returns. Wine may be late with it. */
static LONG WINAPI change_mode_and_tell(const WCHAR *name, DEVMODEW *mode, HWND window, DWORD flags,
                                        void *parameter)
{
    changing_mode = flags & CDS_FULLSCREEN;
    LONG result = ChangeDisplaySettingsExW(name, mode, window, flags, parameter);
    SendMessageW(test_fixture->window, WM_DISPLAYCHANGE, 0, 0);
    changing_mode = false;
    return result;
}

static void use_device_on_display_change(UINT message, WPARAM wparam)
{
    (void)wparam;
    struct fixture *t = test_fixture;
    if (message != WM_DISPLAYCHANGE || !changing_mode)
        return;
    EXPECT_HR(t, "within Reset", try_present(t), D3DERR_DEVICELOST);
    EXPECT_HR(t, "within Reset", try_reset(t, default_parameters(t)), D3DERR_DEVICELOST);
}

static DWORD WINAPI reset_to_fullscreen(void *parameter)
{
    struct fixture *t = parameter;
    return EXPECT_OK(t, try_reset(t, fullscreen_parameters(t, 640, 480)));
}

TEST(window_thread_calls_in_during_reset, TAG_WINDOW | TAG_ALONE | TAG_OCTAVO)
{
    replace_import(t, "user32", "ChangeDisplaySettingsExW", (void *)change_mode_and_tell);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED, NULL);
    spy_on(t->window, use_device_on_display_change);
    HANDLE thread = CreateThread(NULL, 0, reset_to_fullscreen, t, 0, NULL);
    while (WaitForSingleObject(thread, 0) == WAIT_TIMEOUT)
        pump_messages(5);
    CloseHandle(thread);
    EXPECT(t, "the handler ran", spy.count[WM_DISPLAYCHANGE] > 0);
    EXPECT_STATUS(t, "", D3D_OK);
}

static void reset_on_display_change(UINT message, WPARAM wparam)
{
    (void)wparam;
    if (message == WM_DISPLAYCHANGE && test_fixture->device)
        reset_from_handler = try_reset(test_fixture, fullscreen_parameters(test_fixture, 640, 480));
}

TEST(reset_from_within_the_last_release, TAG_WINDOW | TAG_ALONE | TAG_OCTAVO)
{
    replace_import(t, "user32", "ChangeDisplaySettingsExW", (void *)change_mode_and_tell);
    SIZE desktop = desktop_size();
    go_fullscreen(t, 640, 480);
    spy_on(t->window, reset_on_display_change);
    EXPECT_EQ(t, "references", IDirect3DDevice8_Release(t->device), 0);
    t->device = NULL;
    EXPECT_HR(t, "", reset_from_handler, D3DERR_INVALIDCALL);
    EXPECT_DESKTOP(t, "", desktop.cx, desktop.cy);
}

/* One frame of a game that loads, draws, reads back and presents. False if it saw the loss. */
static bool play_frame(struct fixture *t, IDirect3DTexture8 *texture, IDirect3DSurface8 *copy)
{
    D3DGAMMARAMP ramp = { 0 };
    IDirect3DDevice8_SetGammaRamp(t->device, 0, &ramp);
    make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &green_texel);
    clear_target(t, RED);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_texture(t, 0, texture);
    draw_full_quad(t, 0.5F, 0xffffffff);

    IDirect3DSurface8 *target;
    DEVICE(t, GetRenderTarget, &target);
    HRESULT hr = IDirect3DDevice8_CopyRects(t->device, target, NULL, 0, copy, NULL);
    IDirect3DSurface8_Release(target);
    if (SUCCEEDED(hr))
        hr = try_present(t);
    EXPECT(t, ROW("%#lx", hr), hr == D3D_OK || hr == D3DERR_DEVICELOST);
    return SUCCEEDED(hr);
}

TEST(lost_gpu, TAG_WINDOW, .config = "hud=on", .acting = "lost=1|lost=2|lost=3|lost=6|lost=9")
{
    IDirect3DTexture8 *texture = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &green_texel);
    IDirect3DSurface8 *copy;
    DEVICE(t, CreateImageSurface, TARGET_SIZE, TARGET_SIZE, D3DFMT_A8R8G8B8, &copy);
    own(t, copy);
    unsigned losses = 0;
    for (int frame = 0; frame < 12; frame++) {
        if (play_frame(t, texture, copy))
            continue;
        losses++;
        EXPECT_STATUS(t, "lost", D3DERR_DEVICENOTRESET);
        REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    }
    EXPECT_EQ(t, "", losses, 1);
    expect_texture_draws(t, "afterwards", texture);
    present(t);
    EXPECT_SHOWN(t, "afterwards", t->window, 1, 1, GREEN);
}

TEST(reset_without_memory, .acting = "oom=96")
{
    D3DPRESENT_PARAMETERS huge = default_parameters(t);
    huge.BackBufferWidth = huge.BackBufferHeight = 4096;
    EXPECT_HR(t, "", try_reset(t, huge), D3DERR_OUTOFVIDEOMEMORY);
    EXPECT_STATUS(t, "", D3DERR_DEVICENOTRESET);

    IDirect3DSurface8 *surface;
    EXPECT(t, "no buffers", FAILED(IDirect3DDevice8_GetBackBuffer(t->device, 0, 0, &surface)));
    EXPECT_OK(t, IDirect3DDevice8_Clear(t->device, 0, NULL, D3DCLEAR_TARGET, 0, 0, 0));
    draw_full_quad(t, 0.5F, WHITE);
    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    expect_texture_draws(t, "", make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &green_texel));
}
