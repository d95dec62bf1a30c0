/* Reading and comparing pixels. */
#include "api.h"

#include <assert.h>

#include <stdlib.h>
#include <string.h>

/* Channels lie from the lowest bit up: blue, green, red, alpha. */
static const struct layout {
    D3DFORMAT format;
    unsigned bytes, bits[4];
} layouts[] = {
    { D3DFMT_A8R8G8B8, 4, { 8, 8, 8, 8 } }, { D3DFMT_X8R8G8B8, 4, { 8, 8, 8, 0 } },
    { D3DFMT_R5G6B5, 2, { 5, 6, 5, 0 } },   { D3DFMT_X1R5G5B5, 2, { 5, 5, 5, 0 } },
    { D3DFMT_A1R5G5B5, 2, { 5, 5, 5, 1 } }, { D3DFMT_A4R4G4B4, 2, { 4, 4, 4, 4 } },
    { D3DFMT_X4R4G4B4, 2, { 4, 4, 4, 0 } },
};

static D3DCOLOR decode(const struct layout *layout, const BYTE *bytes)
{
    uint32_t word = 0;
    D3DCOLOR color = 0;
    memcpy(&word, bytes, layout->bytes);
    for (unsigned channel = 0; channel < 4; channel++) {
        uint32_t most = (1u << layout->bits[channel]) - 1;
        color |= (most ? ((word & most) * 255 + most / 2) / most : 255) << 8 * channel;
        word >>= layout->bits[channel];
    }
    return color;
}

bool gpu_executes(void)
{
    static int executes = -1;
    if (executes < 0)
        executes = !getenv("TEST_MOCK_GPU");
    return executes;
}

DWORD pixel_patience(DWORD milliseconds)
{
    return gpu_executes() ? milliseconds : 100;
}

void note_pixels_read(struct fixture *t)
{
    t->run.values_aside = !gpu_executes();
}

static struct picture make_picture(struct fixture *t, int width, int height)
{
    note_pixels_read(t);
    return (struct picture){ width, height, scratch(t, sizeof(D3DCOLOR) * width * height) };
}

struct picture read_surface(struct fixture *t, IDirect3DSurface8 *surface)
{
    D3DSURFACE_DESC desc;
    REQUIRE_OK(t, IDirect3DSurface8_GetDesc(surface, &desc));
    const struct layout *layout = NULL;
    for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
        if (layouts[i].format == desc.Format)
            layout = &layouts[i];
    REQUIRE(t, layout);

    IDirect3DSurface8 *copy;
    D3DLOCKED_RECT locked;
    DEVICE(t, CreateImageSurface, desc.Width, desc.Height, desc.Format, &copy);
    DEVICE(t, CopyRects, surface, NULL, 0, copy, NULL);
    REQUIRE_OK(t, IDirect3DSurface8_LockRect(copy, &locked, NULL, D3DLOCK_READONLY));
    struct picture picture = make_picture(t, (int)desc.Width, (int)desc.Height);
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            picture.pixels[y * picture.width + x] =
                decode(layout, (const BYTE *)locked.pBits + y * locked.Pitch + x * layout->bytes);
    IDirect3DSurface8_UnlockRect(copy);
    IDirect3DSurface8_Release(copy);
    return picture;
}

struct picture read_target(struct fixture *t)
{
    IDirect3DSurface8 *target;
    DEVICE(t, GetRenderTarget, &target);
    struct picture picture = read_surface(t, target);
    IDirect3DSurface8_Release(target);
    return picture;
}

static BITMAPINFOHEADER top_down_header(struct picture picture)
{
    return (BITMAPINFOHEADER){ .biSize = sizeof(BITMAPINFOHEADER),
                               .biWidth = picture.width,
                               .biHeight = -picture.height,
                               .biPlanes = 1,
                               .biBitCount = 32 };
}

struct picture read_screen(struct fixture *t, RECT area)
{
    struct picture picture = make_picture(t, area.right - area.left, area.bottom - area.top);
    BITMAPINFO info = { .bmiHeader = top_down_header(picture) };
    HDC screen = GetDC(NULL), memory = CreateCompatibleDC(screen);
    void *bits;
    HBITMAP bitmap = CreateDIBSection(memory, &info, DIB_RGB_COLORS, &bits, NULL, 0);
    REQUIRE(t, bitmap);

    SelectObject(memory, bitmap);
    BitBlt(memory, 0, 0, picture.width, picture.height, screen, area.left, area.top, SRCCOPY);
    GdiFlush();
    for (int i = 0; i < picture.width * picture.height; i++)
        picture.pixels[i] = ((const D3DCOLOR *)bits)[i] | 0xff000000;
    DeleteDC(memory);
    DeleteObject(bitmap);
    ReleaseDC(NULL, screen);
    return picture;
}

D3DCOLOR pixel_at(struct picture picture, int x, int y)
{
    assert(x >= 0 && x < picture.width && y >= 0 && y < picture.height);
    return picture.pixels[y * picture.width + x];
}

D3DCOLOR read_pixel(struct fixture *t, int x, int y)
{
    return pixel_at(read_target(t), x, y);
}

D3DCOLOR read_center_pixel(struct fixture *t)
{
    struct picture picture = read_target(t);
    return pixel_at(picture, picture.width / 2, picture.height / 2);
}

int color_distance(D3DCOLOR a, D3DCOLOR b)
{
    int largest = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        int distance = abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff));
        largest = distance > largest ? distance : largest;
    }
    return largest;
}

static bool has_rgb(D3DCOLOR color, D3DCOLOR rgb, int tolerance)
{
    return !gpu_executes() || color_distance(color & 0xffffff, rgb & 0xffffff) <= tolerance;
}

unsigned count_pixels(struct picture picture, D3DCOLOR rgb, int tolerance)
{
    unsigned count = 0;
    for (int i = 0; i < picture.width * picture.height; i++)
        count += has_rgb(picture.pixels[i], rgb, tolerance);
    return count;
}

bool check_color(const struct test_site *site, D3DCOLOR actual, D3DCOLOR expected, int tolerance)
{
    return test_check(site, !gpu_executes() || color_distance(actual, expected) <= tolerance,
                      "is 0x%06lx, expected 0x%06lx within %d", actual, expected, tolerance);
}

D3DCOLOR await_screen_pixel(struct fixture *t, HWND window, int x, int y, D3DCOLOR rgb,
                            int tolerance)
{
    for (DWORD start = GetTickCount();; pump_messages(10)) {
        POINT at = { x, y };
        if (window)
            ClientToScreen(window, &at);
        D3DCOLOR seen = read_screen(t, (RECT){ at.x, at.y, at.x + 1, at.y + 1 }).pixels[0];
        if (has_rgb(seen, rgb, tolerance) || GetTickCount() - start > 5000)
            return seen;
    }
}
