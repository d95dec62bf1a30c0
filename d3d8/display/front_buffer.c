/* GetFrontBuffer: the game's idea of the screen, with the last frame in its place. */
#include "display.h"
#include "rect.h"
#include "resource/texture.h"

#include <stdlib.h>

/* Reading the desktop takes many frames' time, and a game that records a film asks every frame. */
enum { DESKTOP_LIFE_MS = 500 };

/* False when memory runs out. The pixels are black if the size is new. */
static bool picture_resize(struct picture *picture, SIZE size)
{
    if (picture->pixels && picture->size.cx == size.cx && picture->size.cy == size.cy)
        return true;
    free(picture->pixels);
    *picture = (struct picture){ size, calloc((size_t)size.cx * size.cy, sizeof(uint32_t)) };
    return picture->pixels || GIVE_UP(false, "out of memory");
}

static void make_opaque(struct picture picture)
{
    const uint32_t alpha = 0xff000000;
    uint32_t *pixel = picture.pixels;
    uint32_t *end = pixel + (size_t)picture.size.cx * picture.size.cy;
    for (; end - pixel >= 4; pixel += 4)
        _mm_storeu_si128((void *)pixel, _mm_or_si128(_mm_loadu_si128((void *)pixel),
                                                     _mm_set1_epi32((int32_t)alpha)));
    for (; pixel < end; pixel++)
        *pixel |= alpha;
}

/* Where the system does not let the screen be read, the picture stays black. */
static void capture_desktop(struct picture picture, POINT corner)
{
    BITMAPINFO info = { .bmiHeader = { .biSize = sizeof info.bmiHeader,
                                       .biWidth = picture.size.cx,
                                       .biHeight = -picture.size.cy,
                                       .biPlanes = 1,
                                       .biBitCount = 32 } };
    void *bits;
    HDC screen = GetDC(NULL), memory = CreateCompatibleDC(screen);
    HBITMAP bitmap = CreateDIBSection(screen, &info, DIB_RGB_COLORS, &bits, NULL, 0);
    if (bitmap && SelectObject(memory, bitmap) &&
        BitBlt(memory, 0, 0, picture.size.cx, picture.size.cy, screen, corner.x, corner.y,
               SRCCOPY)) {
        GdiFlush();
        memcpy(picture.pixels, bits, sizeof(uint32_t) * picture.size.cx * picture.size.cy);
    }
    DeleteDC(memory);
    DeleteObject(bitmap);
    ReleaseDC(NULL, screen);
}

/* Steps in 32.32 fixed point, from just past the centre of the row's first pixel. */
static void stretch_row(uint32_t *to, LONG count, const uint32_t *from, double first, double step)
{
    uint64_t at = (uint64_t)(first * 0x1p32) + 1;
    uint64_t each = (uint64_t)(step * 0x1p32) + (step != 1);
    if (step == 1)
        memcpy(to, from + (at >> 32), count * sizeof *to);
    for (LONG x = 0; step != 1 && x < count; x++, at += each)
        to[x] = from[at >> 32];
}

static void stretch(struct picture to, RECT to_rect, RECT clip, struct picture from, RECT from_rect)
{
    RECT area = rect_intersect(rect_intersect(to_rect, clip), rect_of_size(to.size));
    if (rect_is_empty(area))
        return;
    double step = (double)rect_size(from_rect).cx / ((double)to_rect.right - to_rect.left);
    double first = from_rect.left + (area.left + 0.5 - to_rect.left) * step;
    for (LONG y = area.top; y < area.bottom; y++) {
        LONG row = rect_map_pixel((POINT){ area.left, y }, to_rect, from_rect).y;
        stretch_row(&to.pixels[y * to.size.cx + area.left], rect_size(area).cx,
                    &from.pixels[row * from.size.cx], first, step);
    }
}

/* Where the last frame went, on the monitor; empty if nowhere. */
static RECT shown_client(const struct display *display, RECT monitor)
{
    HWND window = display->chain.shown_in;
    POINT corner = { -monitor.left, -monitor.top };
    if (!window || !ClientToScreen(window, &corner))
        return (RECT){ 0 };
    return rect_at(corner, screen_client_size(&display->screen, window));
}

/* The frame may still be on its way to the window, so it is laid over the capture. */
static bool compose_desktop(struct display *display, SIZE size)
{
    struct front_pictures *pictures = &display->front;
    const struct swap_chain *chain = &display->chain;
    RECT monitor = monitor_rect(display->screen.monitor);
    RECT client = shown_client(display, monitor);
    bool current = pictures->desktop.pixels &&
                   bytes_equal(&pictures->desktop.size, &size, sizeof size) &&
                   EqualRect(&client, &pictures->client) &&
                   GetTickCount() - pictures->captured_at < DESKTOP_LIFE_MS;
    if (!picture_resize(&pictures->desktop, size))
        return false;
    if (!current) {
        capture_desktop(pictures->desktop, (POINT){ monitor.left, monitor.top });
        make_opaque(pictures->desktop);
        pictures->client = client;
        pictures->captures++;
        pictures->captured_at = GetTickCount();
    }
    if (rect_is_empty(client))
        return true;
    RECT destination =
        chain->shown_in == display->screen.window
            ? client
            : rect_map(chain->shown_destination, rect_of_size(rect_size(client)), client);
    stretch(pictures->desktop, destination, client, pictures->frame, chain->shown_source);
    return true;
}

/* A surface that still holds this capture needs only the window. */
static HRESULT write_desktop(const struct front_pictures *pictures, struct surface *surface)
{
    struct picture desktop = pictures->desktop;
    struct texture *texture = surface->level->texture;
    RECT area = rect_of_size(desktop.size);
    RECT window = rect_intersect(area, pictures->client);
    if (texture->mark == pictures->captures && texture->role != ROLE_TEXTURE &&
        !rect_is_empty(window))
        area = window;
    HRESULT hr = surface_write_argb(
        surface, &area, &desktop.pixels[area.top * desktop.size.cx + area.left], desktop.size.cx);
    texture->mark = SUCCEEDED(hr) ? pictures->captures : 0;
    return hr;
}

HRESULT display_read_front(struct display *display, struct surface *surface)
{
    const struct swap_chain *chain = &display->chain;
    struct front_pictures *pictures = &display->front;
    D3DDISPLAYMODE mode = { .Width = chain->desc.width, .Height = chain->desc.height };
    if (!chain->desc.fullscreen)
        mode = monitor_real_mode(display->screen.monitor);
    if (surface->width < mode.Width || surface->height < mode.Height)
        return REFUSE(D3DERR_INVALIDCALL, "the destination is smaller than the screen, %ux%u",
                      mode.Width, mode.Height);

    if (!picture_resize(&pictures->frame, chain_desc_size(&chain->desc)))
        return E_OUTOFMEMORY;
    HRESULT hr = surface_read_argb(chain->front, pictures->frame.pixels);
    if (FAILED(hr))
        return hr;
    if (chain->front->format->color_bits[3])
        make_opaque(pictures->frame);
    if (!chain->desc.fullscreen &&
        !compose_desktop(display, (SIZE){ (LONG)mode.Width, (LONG)mode.Height }))
        return E_OUTOFMEMORY;

    if (!chain->desc.fullscreen)
        return write_desktop(pictures, surface);
    RECT area = rect_of_size(pictures->frame.size);
    return surface_write_argb(surface, &area, pictures->frame.pixels, area.right);
}

void front_pictures_free(struct front_pictures *pictures)
{
    free(pictures->frame.pixels);
    free(pictures->desktop.pixels);
    *pictures = (struct front_pictures){ .captures = pictures->captures };
}
