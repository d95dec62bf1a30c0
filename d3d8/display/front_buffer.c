/* GetFrontBuffer: the game's idea of the screen, with the last frame in its place. */
#include "display.h"
#include "rect.h"

#include <stdlib.h>

/* A8R8G8B8 pixels, top row first. */
struct picture {
    SIZE size;
    uint32_t *pixels;
};

static const uint32_t opaque_black = 0xff000000;

static struct picture picture_create(SIZE size)
{
    return (struct picture){ size, calloc((size_t)size.cx * size.cy, sizeof(uint32_t)) };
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

static void stretch(struct picture to, RECT to_rect, RECT clip, struct picture from, RECT from_rect)
{
    RECT area = rect_intersect(rect_intersect(to_rect, clip), rect_of_size(to.size));
    for (LONG y = area.top; y < area.bottom; y++) {
        for (LONG x = area.left; x < area.right; x++) {
            POINT source = rect_map_pixel((POINT){ x, y }, to_rect, from_rect);
            to.pixels[y * to.size.cx + x] = from.pixels[source.y * from.size.cx + source.x];
        }
    }
}

/* The frame may still be on its way to the window, so it is laid over the capture. */
static void compose_desktop(const struct display *display, struct picture desktop,
                            struct picture front)
{
    const struct swap_chain *chain = &display->chain;
    const struct screen *screen = &display->screen;
    RECT monitor = monitor_rect(screen->monitor);
    capture_desktop(desktop, (POINT){ monitor.left, monitor.top });

    POINT corner = { -monitor.left, -monitor.top };
    if (!chain->shown_in || !ClientToScreen(chain->shown_in, &corner))
        return;
    RECT client = rect_at(corner, screen_client_size(screen, chain->shown_in));
    if (rect_is_empty(client))
        return;
    RECT destination =
        chain->shown_in == screen->window
            ? client
            : rect_map(chain->shown_destination, rect_of_size(rect_size(client)), client);
    stretch(desktop, destination, client, front, chain->shown_source);
}

static HRESULT read_screen(const struct display *display, struct picture screen)
{
    const struct swap_chain *chain = &display->chain;
    if (chain->desc.fullscreen)
        return surface_read_argb(chain->front, screen.pixels);
    struct picture front = picture_create(chain_desc_size(&chain->desc));
    if (!front.pixels)
        return REFUSE(E_OUTOFMEMORY, "out of memory");
    HRESULT hr = surface_read_argb(chain->front, front.pixels);
    if (SUCCEEDED(hr))
        compose_desktop(display, screen, front);
    free(front.pixels);
    return hr;
}

static HRESULT copy_screen(const struct display *display, SIZE size, struct surface *surface)
{
    struct picture screen = picture_create(size);
    if (!screen.pixels)
        return REFUSE(E_OUTOFMEMORY, "out of memory");
    HRESULT hr = read_screen(display, screen);
    if (SUCCEEDED(hr)) {
        for (LONG i = 0; i < size.cx * size.cy; i++)
            screen.pixels[i] |= opaque_black;
        RECT area = rect_of_size(size);
        hr = surface_write_argb(surface, &area, screen.pixels, size.cx);
    }
    free(screen.pixels);
    return hr;
}

HRESULT display_read_front(const struct display *display, struct surface *surface)
{
    const struct swap_chain *chain = &display->chain;
    D3DDISPLAYMODE mode = { .Width = chain->desc.width, .Height = chain->desc.height };
    if (!chain->desc.fullscreen)
        mode = monitor_real_mode(display->screen.monitor);
    if (surface->width < mode.Width || surface->height < mode.Height)
        return REFUSE(D3DERR_INVALIDCALL, "the destination is smaller than the screen, %ux%u",
                      mode.Width, mode.Height);
    return copy_screen(display, (SIZE){ (LONG)mode.Width, (LONG)mode.Height }, surface);
}
