/* Presentation parameters, and what Present does to the buffers. */
#include "desktop.h"

#define FIELD(name, value)                                    \
    {                                                         \
        offsetof(D3DPRESENT_PARAMETERS, name), (DWORD)(value) \
    }

TEST(bad_parameters, TAG_OCTAVO)
{
    static const struct {
        const char *name;
        struct {
            size_t offset;
            DWORD value;
        } fields[2];
    } cases[] = {
        { "no swap effect", { FIELD(SwapEffect, 0) } },
        { "swap effect 5", { FIELD(SwapEffect, 5) } },
        { "four back buffers", { FIELD(BackBufferCount, 4) } },
        { "two to copy", { FIELD(BackBufferCount, 2), FIELD(SwapEffect, D3DSWAPEFFECT_COPY) } },
        { "two to copy with vsync",
          { FIELD(BackBufferCount, 2), FIELD(SwapEffect, D3DSWAPEFFECT_COPY_VSYNC) } },
        { "samples to flip", { FIELD(MultiSampleType, 4), FIELD(SwapEffect, D3DSWAPEFFECT_FLIP) } },
        { "no format", { FIELD(BackBufferFormat, D3DFMT_UNKNOWN) } },
        { "not the desktop's format", { FIELD(BackBufferFormat, D3DFMT_R5G6B5) } },
        { "a depth format that is withheld", { FIELD(AutoDepthStencilFormat, D3DFMT_D15S1) } },
        { "colour for depth", { FIELD(AutoDepthStencilFormat, D3DFMT_R5G6B5) } },
        { "a rate in a window", { FIELD(FullScreen_RefreshRateInHz, 60) } },
        { "an interval in a window", { FIELD(FullScreen_PresentationInterval, 1) } },
        { "no such mode", { FIELD(Windowed, FALSE) } },
        { "too high", { FIELD(BackBufferHeight, 0x80000000) } },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        D3DPRESENT_PARAMETERS parameters = default_parameters(t);
        for (size_t f = 0; f < 2 && cases[i].fields[f].offset; f++)
            *(DWORD *)((char *)&parameters + cases[i].fields[f].offset) = cases[i].fields[f].value;
        EXPECT_HR(t, cases[i].name, try_reset(t, parameters), D3DERR_INVALIDCALL);
        EXPECT_STATUS(t, cases[i].name, D3DERR_DEVICENOTRESET);
        EXPECT_OK(t, try_reset(t, default_parameters(t)));
    }
}

TEST(defaults_and_counts, TAG_X32)
{
    HWND window = make_window(t, WS_OVERLAPPEDWINDOW, NULL, 0, 0, 200, 120);
    D3DPRESENT_PARAMETERS parameters = { .BackBufferFormat = D3DFMT_X8R8G8B8,
                                         .SwapEffect = D3DSWAPEFFECT_FLIP,
                                         .hDeviceWindow = window,
                                         .Windowed = TRUE,
                                         .AutoDepthStencilFormat = 12345 };
    DEVICE(t, Reset, &parameters);
    EXPECT_EQ(t, "written back", parameters.BackBufferCount, 1);
    EXPECT_EQ(t, "not written back", parameters.BackBufferWidth, 0);

    D3DSURFACE_DESC desc;
    IDirect3DSurface8 *surface = back_buffer(t, 0);
    REQUIRE_OK(t, IDirect3DSurface8_GetDesc(surface, &desc));
    EXPECT(t, "the client area", desc.Width == 200 && desc.Height == 120);
    EXPECT_HR(t, "past the last", IDirect3DDevice8_GetBackBuffer(t->device, 1, 0, &surface),
              D3DERR_INVALIDCALL);
    EXPECT_PTR(t, "past the last", surface, NULL);
    EXPECT_HR(t, "no depth", IDirect3DDevice8_GetDepthStencilSurface(t->device, &surface),
              D3DERR_NOTFOUND);
    release_owned(t);

    parameters.BackBufferCount = 7;
    EXPECT_HR(t, "seven", IDirect3DDevice8_Reset(t->device, &parameters), D3DERR_INVALIDCALL);
    EXPECT_EQ(t, "a count that can be had", parameters.BackBufferCount, 3);
    DEVICE(t, Reset, &parameters);
}

TEST(back_buffer_outlives_its_references)
{
    IDirect3DSurface8 *first, *again;
    DEVICE(t, GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &first);
    EXPECT_REFERENCES(t, "it holds the device", t->device, 2);
    EXPECT_EQ(t, "", IDirect3DSurface8_Release(first), 0);
    EXPECT_REFERENCES(t, "no longer", t->device, 1);
    present(t);
    clear_target(t, GREEN);
    EXPECT_RGB(t, "through the kept pointer", pixel_at(read_surface(t, first), 1, 1), GREEN, 0);
    DEVICE(t, GetRenderTarget, &again);
    EXPECT_PTR(t, "the same object", own(t, again), first);
}

static void use_swap_effect(struct fixture *t, D3DSWAPEFFECT effect, UINT count)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = effect;
    parameters.BackBufferCount = count;
    release_owned(t);
    DEVICE(t, Reset, &parameters);
}

TEST(flip_rotates_contents, TAG_PIXEL | TAG_X32, .config = "msaa=0|msaa=4")
{
    static const D3DCOLOR colors[] = { RED, GREEN, BLUE, YELLOW };
    for (UINT count = 1; count <= 3; count++) {
        use_swap_effect(t, D3DSWAPEFFECT_FLIP, count);
        IDirect3DSurface8 *buffers[3];
        for (UINT i = 0; i < count; i++)
            buffers[i] = back_buffer(t, i);
        for (UINT frame = 0; frame <= count; frame++)
            show_color(t, colors[frame]);
        /* Each frame has gone through the front buffer, and the last is still there. */
        for (UINT i = 0; i < count; i++) {
            const char *row = ROW("buffer %u of %u", i, count);
            EXPECT_PTR(t, row, back_buffer(t, i), buffers[i]);
            EXPECT_RGB(t, row, pixel_at(read_surface(t, buffers[i]), 5, 5), colors[i], 0);
        }
    }
}

TEST(copying_keeps_contents, TAG_PIXEL)
{
    static const D3DSWAPEFFECT effects[] = { D3DSWAPEFFECT_COPY, D3DSWAPEFFECT_COPY_VSYNC,
                                             D3DSWAPEFFECT_DISCARD };
    for (size_t i = 0; i < ARRAY_SIZE(effects); i++) {
        D3DSWAPEFFECT effect = effects[i];
        use_swap_effect(t, effect, 1);
        show_color(t, RED);
        show_color(t, GREEN);
        EXPECT_RGB(t, ROW("effect %d", effect), read_center_pixel(t), GREEN, 0);
    }
}

/* Octavo copies them only if they are needed, which a clear of all the colours rules out. */
TEST(contents_survive_all_but_a_whole_clear, TAG_PIXEL)
{
    static const D3DRECT corner = { 0, 0, 8, 8 };
    static const struct {
        const char *name;
        DWORD flags, viewport_width;
        const D3DRECT *rect;
        D3DCOLOR left;
    } cases[] = { { "depth", D3DCLEAR_ZBUFFER, TARGET_SIZE, NULL, GREEN },
                  { "a rectangle", D3DCLEAR_TARGET, TARGET_SIZE, &corner, GREEN },
                  { "a viewport", D3DCLEAR_TARGET, 8, NULL, GREEN },
                  { "all", D3DCLEAR_TARGET, TARGET_SIZE, NULL, 0x0000ff } };
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        D3DVIEWPORT8 viewport = { 0, 0, TARGET_SIZE, TARGET_SIZE, 0, 1 };
        DEVICE(t, SetViewport, &viewport);
        show_color(t, RED);
        show_color(t, GREEN);
        if (i % 2)
            present(t);
        viewport.Width = cases[i / 2].viewport_width;
        DEVICE(t, SetViewport, &viewport);
        DEVICE(t, Clear, cases[i / 2].rect != NULL, cases[i / 2].rect, cases[i / 2].flags, 0x0000ff,
               1, 0);
        EXPECT_RGB(t, ROW("%s, %zu presents", cases[i / 2].name, 1 + i % 2), read_center_pixel(t),
                   cases[i / 2].left, 0);
    }
}

TEST(rectangles_need_copy, TAG_OCTAVO)
{
    const RECT rect = { 0, 0, 8, 8 };
    for (D3DSWAPEFFECT effect = D3DSWAPEFFECT_DISCARD; effect <= D3DSWAPEFFECT_FLIP; effect++) {
        use_swap_effect(t, effect, 1);
        EXPECT_HR(t, "source", IDirect3DDevice8_Present(t->device, &rect, NULL, NULL, NULL),
                  D3DERR_INVALIDCALL);
        EXPECT_HR(t, "destination", IDirect3DDevice8_Present(t->device, NULL, &rect, NULL, NULL),
                  D3DERR_INVALIDCALL);
    }
}

TEST(lockable_back_buffer, TAG_WINDOW)
{
    D3DLOCKED_RECT locked;
    EXPECT_HR(t, "without the flag",
              IDirect3DSurface8_LockRect(back_buffer(t, 0), &locked, NULL, 0), D3DERR_INVALIDCALL);

    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER;
    use_device(t, parameters);
    IDirect3DSurface8 *surface = back_buffer(t, 0);
    static const RECT pixel = { 9, 7, 10, 8 };
    static const D3DCOLOR colors[] = { RED, GREEN, YELLOW };
    for (size_t i = 0; i < ARRAY_SIZE(colors); i++) {
        clear_target(t, BLUE);
        REQUIRE_OK(t, IDirect3DSurface8_LockRect(surface, &locked, &pixel, 0));
        EXPECT_RGB(t, "read", *(D3DCOLOR *)locked.pBits, BLUE, 0);
        *(D3DCOLOR *)locked.pBits = colors[i];
        REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(surface));
        present(t);
        EXPECT_SHOWN(t, "written", t->window, 9, 7, colors[i]);
        EXPECT_SHOWN(t, "beside it", t->window, 10, 7, BLUE);
    }

    parameters.SwapEffect = D3DSWAPEFFECT_DISCARD;
    parameters.MultiSampleType = D3DMULTISAMPLE_4_SAMPLES;
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters);
    EXPECT_HR(t, "multisampled", IDirect3DSurface8_LockRect(back_buffer(t, 0), &locked, NULL, 0),
              D3DERR_INVALIDCALL);
}

TEST(additional_chains, TAG_WINDOW | TAG_X32)
{
    static const D3DCOLOR colors[] = { GREEN, BLUE };
    IDirect3DSwapChain8 *chains[2];
    IDirect3DSurface8 *buffer;
    HWND windows[2];
    await_window(t, t->window);
    show_color(t, RED);
    for (int i = 0; i < 2; i++) {
        windows[i] = make_window(t, WS_POPUP | WS_VISIBLE, NULL, 100 + 100 * i, 0, 40, 40);
        D3DPRESENT_PARAMETERS parameters = default_parameters(t);
        parameters.hDeviceWindow = windows[i];
        DEVICE(t, CreateAdditionalSwapChain, &parameters, &chains[i]);
        own(t, chains[i]);
        EXPECT_REFERENCES(t, "a chain holds the device", t->device, 2 + i);
    }
    pump_messages(100);
    for (int i = 0; i < 2; i++) {
        REQUIRE_OK(t, IDirect3DSwapChain8_GetBackBuffer(chains[i], 0, 0, &buffer));
        DEVICE(t, SetRenderTarget, own(t, buffer), NULL);
        clear_target(t, colors[i]);
        EXPECT_OK(t, IDirect3DSwapChain8_Present(chains[i], NULL, NULL, NULL, NULL));
    }
    EXPECT_SHOWN(t, "the device's own", t->window, 5, 5, RED);
    for (int i = 0; i < 2; i++)
        EXPECT_SHOWN(t, ROW("chain %d", i), windows[i], 5, 5, colors[i]);

    IDirect3DSwapChain8 *refused;
    D3DPRESENT_PARAMETERS fullscreen = fullscreen_parameters(t, 640, 480);
    EXPECT_HR(t, "fullscreen",
              IDirect3DDevice8_CreateAdditionalSwapChain(t->device, &fullscreen, &refused),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "past the last", IDirect3DSwapChain8_GetBackBuffer(chains[0], 1, 0, &buffer),
              D3DERR_INVALIDCALL);
}
