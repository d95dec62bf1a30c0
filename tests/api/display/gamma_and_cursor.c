/* The two things that lie between the front buffer and the screen. */
#include "desktop.h"

enum { PLAIN = 0x4080c0, RAMPED = 0xbf4000 };

/* Red is inverted, green halved, and blue gone. */
static D3DGAMMARAMP odd_ramp(void)
{
    D3DGAMMARAMP ramp = { 0 };
    for (int i = 0; i < 256; i++) {
        ramp.red[i] = (WORD)((255 - i) * 257);
        ramp.green[i] = (WORD)(i / 2 * 257);
    }
    return ramp;
}

TEST(gamma_ramp, TAG_WINDOW | TAG_X32 | TAG_OCTAVO)
{
    D3DGAMMARAMP identity, odd = odd_ramp(), read;
    IDirect3DDevice8_GetGammaRamp(t->device, &identity);
    for (int i = 0; i < 256; i += 51)
        EXPECT(t, ROW("default entry %d", i),
               identity.red[i] == i * 257 && identity.green[i] == i * 257 &&
                   identity.blue[i] == i * 257);

    D3DPRESENT_PARAMETERS fullscreen = fullscreen_parameters(t, 640, 480);
    fullscreen.SwapEffect = D3DSWAPEFFECT_COPY;
    use_device(t, fullscreen);
    show_color(t, PLAIN);
    EXPECT_SHOWN(t, "by default", t->window, 9, 9, PLAIN);
    IDirect3DDevice8_SetGammaRamp(t->device, 0, &odd);
    EXPECT_SHOWN(t, "at once, with no Present", t->window, 9, 9, RAMPED);
    IDirect3DDevice8_GetGammaRamp(t->device, &read);
    EXPECT_BYTES(t, "read back", &read, &odd, sizeof odd);
    EXPECT_RGB(t, "surfaces are untouched", read_center_pixel(t), PLAIN, 0);

    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    await_window(t, t->window);
    show_color(t, PLAIN);
    EXPECT_SHOWN(t, "shelved in a window", t->window, 9, 9, PLAIN);

    REQUIRE_OK(t, try_reset(t, fullscreen));
    for (int frame = 0; frame < 5; frame++) { /* no colour of await_window's would arrive */
        pump_messages(100);
        show_color(t, PLAIN);
    }
    EXPECT_SHOWN(t, "reinstated", t->window, 9, 9, RAMPED);
    IDirect3DDevice8_SetGammaRamp(t->device, 0, &(D3DGAMMARAMP){ 0 });
    present(t);
    EXPECT_SHOWN(t, "all zeroes", t->window, 9, 9, 0);
}

/* Green, but for a transparent left column. Any alpha above zero is opaque. */
static HRESULT try_cursor(struct fixture *t, UINT width, UINT height, D3DFORMAT format)
{
    IDirect3DSurface8 *image;
    D3DLOCKED_RECT locked;
    DEVICE(t, CreateImageSurface, width, height, format, &image);
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(image, &locked, NULL, 0));
    for (UINT y = 0; y < height; y++)
        for (UINT x = 0; x < width; x++)
            ((D3DCOLOR *)((char *)locked.pBits + y * locked.Pitch))[x] = (x ? 1 << 30 : 0) | GREEN;
    REQUIRE_OK(t, IDirect3DSurface8_UnlockRect(image));
    HRESULT hr = IDirect3DDevice8_SetCursorProperties(t->device, 10, 4, image);
    IDirect3DSurface8_Release(image);
    return hr;
}

static BOOL show_cursor(struct fixture *t, BOOL show)
{
    return IDirect3DDevice8_ShowCursor(t->device, show);
}

TEST(cursor_rules, TAG_WINDOW | TAG_OCTAVO)
{
    show_cursor(t, TRUE);
    EXPECT(t, "nothing to show without an image", !show_cursor(t, TRUE));
    EXPECT_HR(t, "format", try_cursor(t, 32, 32, D3DFMT_X8R8G8B8), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no power of two", try_cursor(t, 32, 24, D3DFMT_A8R8G8B8), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "too wide", try_cursor(t, 4096, 1, D3DFMT_A8R8G8B8), D3DERR_INVALIDCALL);
    EXPECT_OK(t, try_cursor(t, 32, 16, D3DFMT_A8R8G8B8));

    SetCursor(NULL);
    EXPECT(t, "hidden at first", !show_cursor(t, TRUE));
    ICONINFO info;
    REQUIRE(t, GetIconInfo(GetCursor(), &info));
    EXPECT(t, "it is the system's now", info.xHotspot == 10 && info.yHotspot == 4);
    D3DCOLOR row[2];
    GetBitmapBits(info.hbmColor, sizeof row, row);
    EXPECT(t, "its image", row[0] >> 24 == 0 && row[1] == (0xff000000 | GREEN));
    DeleteObject(info.hbmColor);
    DeleteObject(info.hbmMask);
    EXPECT(t, "it was visible", show_cursor(t, FALSE));
    EXPECT_PTR(t, "hidden", GetCursor(), NULL);

    show_cursor(t, TRUE);
    REQUIRE_OK(t, try_reset(t, default_parameters(t)));
    show_cursor(t, TRUE);
    EXPECT(t, "Reset takes the image", !show_cursor(t, TRUE));
}

TEST(cursor_position, TAG_WINDOW)
{
    POINT position;
    spy_on(t->window, NULL);
    SetCursorPos(5, 6);
    IDirect3DDevice8_SetCursorPosition(t->device, 20, 30, 0);
    GetCursorPos(&position);
    EXPECT(t, "without an image there is nothing to move", position.x == 5 && position.y == 6);

    REQUIRE_OK(t, try_cursor(t, 32, 32, D3DFMT_A8R8G8B8));
    IDirect3DDevice8_SetCursorPosition(t->device, 20, 30, 0);
    pump_messages(100);
    GetCursorPos(&position);
    EXPECT(t, "moved", position.x == 20 && position.y == 30);

    spy.count[WM_MOUSEMOVE] = 0;
    IDirect3DDevice8_SetCursorPosition(t->device, 20, 30, 0);
    pump_messages(100);
    EXPECT_EQ(t, "no message for staying put", spy.count[WM_MOUSEMOVE], 0);
}

TEST(large_cursor_is_drawn, TAG_WINDOW | TAG_OCTAVO)
{
    go_fullscreen(t, 640, 480);
    REQUIRE_OK(t, try_cursor(t, 64, 64, D3DFMT_A8R8G8B8));
    show_cursor(t, TRUE);
    IDirect3DDevice8_SetCursorPosition(t->device, 110, 204, 0);
    show_color(t, RED);
    EXPECT_SHOWN(t, "first opaque pixel", NULL, 101, 200, GREEN);
    EXPECT_SHOWN(t, "last pixel", NULL, 163, 263, GREEN);
    EXPECT_SHOWN(t, "transparent", NULL, 100, 200, RED);
    EXPECT_SHOWN(t, "above", NULL, 101, 199, RED);

    SetCursorPos(310, 4);
    show_color(t, BLUE);
    EXPECT_SHOWN(t, "it follows the system's", NULL, 301, 0, GREEN);
    EXPECT_SHOWN(t, "and leaves no trace", NULL, 101, 200, BLUE);
    show_cursor(t, FALSE);
    show_color(t, YELLOW);
    EXPECT_SHOWN(t, "hidden", NULL, 301, 0, YELLOW);
}
