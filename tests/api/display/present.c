/* What Present puts in a window, read from the screen. */
#include "desktop.h"

static const RECT whole_target = { 0, 0, TARGET_SIZE, TARGET_SIZE };

static void resize(HWND window, int width, int height)
{
    SetWindowPos(window, NULL, 0, 0, width, height, SWP_NOMOVE | SWP_NOZORDER);
    pump_messages(100);
}

static void show_quarters(struct fixture *t)
{
    clear_quarters(t);
    present(t);
}

TEST(picture_follows_the_window, TAG_WINDOW | TAG_PIXEL | TAG_X32)
{
    await_window(t, t->window);
    show_quarters(t);
    expect_quarters_shown(t, "as it is", t->window, whole_target);

    resize(t->window, 200, 100);
    show_quarters(t);
    expect_quarters_shown(t, "stretched", t->window, (RECT){ 0, 0, 200, 100 });

    ShowWindow(t->window, SW_MINIMIZE);
    pump_messages(100);
    for (int i = 0; i < 5; i++)
        show_color(t, WHITE);
    switch_back(t->window);
    show_quarters(t);
    expect_quarters_shown(t, "restored", t->window, (RECT){ 0, 0, 200, 100 });

    resize(t->window, 0, 0);
    EXPECT_OK(t, try_present(t));
    DestroyWindow(t->window);
    EXPECT_HR(t, "destroyed", try_present(t), D3DERR_INVALIDCALL);
    EXPECT_STATUS(t, "destroyed", D3D_OK);
}

TEST(stale_swapchains_go_unnoticed, TAG_WINDOW, .acting = "stale=2")
{
    for (int frame = 0; frame < 9; frame++)
        show_color(t, frame < 6 ? RED : GREEN);
    EXPECT_SHOWN(t, "", t->window, 5, 5, GREEN);
    EXPECT_STATUS(t, "", D3D_OK);
}

TEST(child_window, TAG_WINDOW)
{
    resize(t->window, 200, 200);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.hDeviceWindow = make_window(t, WS_CHILD | WS_VISIBLE, t->window, 30, 50, 100, 80);
    use_device(t, parameters);
    show_quarters(t);
    expect_quarters_shown(t, "", t->window, (RECT){ 30, 50, 130, 130 });
}

TEST(multisampled, TAG_WINDOW)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.MultiSampleType = D3DMULTISAMPLE_4_SAMPLES;
    use_device(t, parameters);
    show_quarters(t);
    expect_quarters_shown(t, "", t->window, whole_target);
}

TEST(window_override, TAG_WINDOW)
{
    HWND other = make_window(t, WS_POPUP | WS_VISIBLE, NULL, 100, 0, 40, 40);
    await_window(t, t->window);
    show_color(t, RED);
    EXPECT_SHOWN(t, "before", t->window, 5, 5, RED);
    clear_target(t, GREEN);
    DEVICE(t, Present, NULL, NULL, other, NULL);
    EXPECT_SHOWN(t, "redirected", other, 5, 5, GREEN);
    show_color(t, BLUE);
    EXPECT_SHOWN(t, "for one frame only", t->window, 5, 5, BLUE);
}

static void present_part(struct fixture *t, const RECT *source, RECT destination)
{
    DEVICE(t, Present, source, &destination, NULL, NULL);
}

static void check_rectangles(struct fixture *t, int size)
{
    const RECT green = { size / 2, 0, size, size / 4 }, oversize = { -50, size * 3 / 8, 4, 9999 };
    show_color(t, WHITE);
    EXPECT_SHOWN(t, "at first", t->window, 1, 1, WHITE);
    clear_quarters(t);
    present_part(t, &green, (RECT){ 4, 8, 14, 28 });
    EXPECT_SHOWN(t, "first pixel", t->window, 4, 8, GREEN);
    EXPECT_SHOWN(t, "last pixel", t->window, 13, 27, GREEN);
    EXPECT_SHOWN(t, "left of it", t->window, 3, 8, WHITE);
    EXPECT_SHOWN(t, "below it", t->window, 13, 28, WHITE);

    present_part(t, &oversize, (RECT){ 20, 0, 30, 60 });
    EXPECT_SHOWN(t, "a clipped source", t->window, 29, 59, BLUE);
    present_part(t, NULL, (RECT){ -40, 40, 20, 60 });
    EXPECT_SHOWN(t, "a clipped destination", t->window, 0, 59, YELLOW);
    EXPECT_SHOWN(t, "the earlier one stays", t->window, 4, 8, GREEN);
    present_part(t, &(RECT){ 8, 8, 8, 8 }, (RECT){ INT_MIN, 0, INT_MAX, 1 });
    present_part(t, NULL, (RECT){ INT_MIN, INT_MIN, INT_MAX, INT_MAX });
}

TEST(rectangles_in_a_window, TAG_WINDOW | TAG_OCTAVO)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = D3DSWAPEFFECT_COPY;
    use_device(t, parameters);
    check_rectangles(t, TARGET_SIZE);
}

TEST(rectangles_in_fullscreen, TAG_WINDOW | TAG_OCTAVO)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    parameters.SwapEffect = D3DSWAPEFFECT_COPY;
    use_device(t, parameters);
    check_rectangles(t, 640);
}

TEST(gdi_draws_until_the_first_present, TAG_WINDOW)
{
    clear_target(t, RED);
    HDC dc = GetDC(t->window);
    PatBlt(dc, 0, 0, TARGET_SIZE, TARGET_SIZE, WHITENESS);
    ReleaseDC(t->window, dc);
    EXPECT_SHOWN(t, "a video, say", t->window, 5, 5, WHITE);
    present(t);
    EXPECT_SHOWN(t, "then the game", t->window, 5, 5, RED);
}

static HRESULT try_front_buffer(struct fixture *t, SIZE size, D3DFORMAT format,
                                struct picture *picture)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateImageSurface, size.cx, size.cy, format, &surface);
    HRESULT hr = IDirect3DDevice8_GetFrontBuffer(t->device, own(t, surface));
    *picture = read_surface(t, surface);
    return hr;
}

TEST(front_buffer_in_a_window, TAG_WINDOW | TAG_OCTAVO)
{
    struct picture front;
    HWND other = make_window(t, WS_POPUP | WS_VISIBLE, NULL, 300, 0, 40, 40);
    SetWindowPos(t->window, NULL, 100, 50, 128, 64, SWP_NOZORDER);
    pump_messages(100);
    HDC dc = GetDC(other);
    PatBlt(dc, 0, 0, 40, 40, WHITENESS);
    ReleaseDC(other, dc);
    EXPECT_SHOWN(t, "another window", other, 5, 5, WHITE);

    show_quarters(t);
    clear_target(t, WHITE); /* the next frame has begun */
    REQUIRE_OK(t, try_front_buffer(t, desktop_size(), D3DFMT_A8R8G8B8, &front));
    EXPECT_ARGB(t, "top left", pixel_at(front, 100, 50), 0xff000000 | RED, 0);
    EXPECT_RGB(t, "left of the middle", pixel_at(front, 163, 81), RED, 0);
    EXPECT_RGB(t, "right of the middle", pixel_at(front, 164, 81), GREEN, 0);
    EXPECT_RGB(t, "bottom right", pixel_at(front, 227, 113), YELLOW, 0);
    EXPECT_RGB(t, "another window", pixel_at(front, 305, 5), WHITE, 0);

    EXPECT_HR(t, "too small",
              try_front_buffer(t, (SIZE){ TARGET_SIZE, TARGET_SIZE }, D3DFMT_A8R8G8B8, &front),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no alpha", try_front_buffer(t, desktop_size(), D3DFMT_X8R8G8B8, &front),
              D3DERR_INVALIDCALL);
}

TEST(front_buffer_into_one_surface_again_and_again, TAG_WINDOW | TAG_OCTAVO)
{
    SIZE desktop = desktop_size();
    IDirect3DSurface8 *surface;
    SetWindowPos(t->window, NULL, 100, 50, TARGET_SIZE, TARGET_SIZE, SWP_NOZORDER);
    pump_messages(100);
    DEVICE(t, CreateImageSurface, desktop.cx, desktop.cy, D3DFMT_A8R8G8B8, &surface);
    own(t, surface);
    for (int frame = 0; frame < 3; frame++) {
        D3DCOLOR color = frame & 1 ? GREEN : BLUE;
        show_color(t, color);
        DEVICE(t, GetFrontBuffer, surface);
        D3DLOCKED_RECT locked;
        REQUIRE_OK(
            t, IDirect3DSurface8_LockRect(surface, &locked, NULL, frame ? 0 : D3DLOCK_READONLY));
        D3DCOLOR *corner = locked.pBits;
        EXPECT_RGB(t, ROW("frame %d", frame), corner[60 * locked.Pitch / 4 + 110], color, 0);
        EXPECT_EQ(t, ROW("frame %d, the desktop is opaque", frame), *corner >> 24, 0xff);
        if (frame)
            *corner = 0;
        REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(surface));
    }
}

TEST(front_buffer_in_fullscreen, TAG_WINDOW | TAG_OCTAVO)
{
    go_fullscreen(t, 640, 480);
    for (int variant = 0; variant < 3; variant++) {
        D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
        parameters.BackBufferFormat = variant == 1 ? D3DFMT_R5G6B5 : D3DFMT_X8R8G8B8;
        parameters.MultiSampleType = variant == 2 ? D3DMULTISAMPLE_4_SAMPLES : 0;
        REQUIRE_OK(t, try_reset(t, parameters));
        show_quarters(t);
        clear_target(t, WHITE);

        struct picture front;
        REQUIRE_OK(t, try_front_buffer(t, (SIZE){ 640, 480 }, D3DFMT_A8R8G8B8, &front));
        EXPECT_ARGB(t, ROW("variant %d", variant), pixel_at(front, 320, 0), 0xff000000 | GREEN, 0);
        EXPECT_ARGB(t, ROW("variant %d", variant), pixel_at(front, 319, 479), 0xff000000 | BLUE, 0);
    }
}

static UINT refresh_rate(struct fixture *t)
{
    D3DDISPLAYMODE mode;
    DEVICE(t, GetDisplayMode, &mode);
    return mode.RefreshRate;
}

/* At the monitor's own rate the clock runs this many hertz faster, to leave the pacing to vsync. */
enum { MONITOR_MARGIN = 1 };

/* One frame of slack, since the clock starts somewhere within a frame. */
static void expect_pace(struct fixture *t, const char *row, unsigned frames, double rate)
{
    double milliseconds = milliseconds_for_frames(t, frames);
    EXPECT(t, ROW("%s: %.0f ms", row, milliseconds), milliseconds >= 1000 * (frames - 1) / rate);
}

TEST(copy_vsync_waits_in_a_window, TAG_OCTAVO)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = D3DSWAPEFFECT_COPY_VSYNC;
    use_device(t, parameters);
    expect_pace(t, "", 20, refresh_rate(t) + MONITOR_MARGIN);
}

TEST(intervals_and_refresh_rates, TAG_WINDOW | TAG_OCTAVO)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    parameters.FullScreen_RefreshRateInHz = 0x7fffffff; /* unlimited */
    use_device(t, parameters);
    UINT rate = refresh_rate(t);
    expect_pace(t, "the default", 20, rate + MONITOR_MARGIN);

    parameters.FullScreen_PresentationInterval = D3DPRESENT_INTERVAL_FOUR;
    REQUIRE_OK(t, try_reset(t, parameters));
    expect_pace(t, "every fourth refresh", 6, rate / 4.0);

    parameters.FullScreen_PresentationInterval = D3DPRESENT_INTERVAL_ONE;
    parameters.FullScreen_RefreshRateInHz = 15;
    REQUIRE_OK(t, try_reset(t, parameters));
    expect_pace(t, "slower than the monitor", 6, 15);

    parameters.FullScreen_PresentationInterval = 3;
    EXPECT_HR(t, "two flags", try_reset(t, parameters), D3DERR_INVALIDCALL);
}

TEST(raster_moves)
{
    bool blank = false, upper = false, lower = false;
    LONG height = desktop_size().cy;
    for (DWORD start = GetTickCount(); !(blank && upper && lower); Sleep(1)) {
        D3DRASTER_STATUS status;
        DEVICE(t, GetRasterStatus, &status);
        if (!EXPECT(t, "within the screen", (LONG)status.ScanLine < height) ||
            !EXPECT(t, "it passes everywhere", GetTickCount() - start < 20000))
            return;
        blank |= status.InVBlank;
        upper |= !status.InVBlank && (LONG)status.ScanLine < height / 2;
        lower |= !status.InVBlank && (LONG)status.ScanLine >= height / 2;
    }
}
