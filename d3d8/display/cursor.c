#include "cursor.h"

#include "display.h"
#include "rect.h"
#include "virtual_screen.h"

#include <stdlib.h>

static bool has_image(const struct cursor *cursor)
{
    return cursor->handle || cursor->overlay.image;
}

void cursor_destroy(struct display *display)
{
    struct cursor *cursor = &display->cursor;
    if (cursor->handle) {
        if (GetCursor() == cursor->handle)
            SetCursor(NULL);
        DestroyIcon(cursor->handle);
    }
    overlay_destroy(display->resources->gpu, &cursor->overlay);
    *cursor = (struct cursor){ 0 };
}

static HCURSOR create_system_cursor(SIZE size, const uint32_t *pixels, POINT hot_spot)
{
    /* Padded to the usual size, to which the system would otherwise stretch it. */
    uint32_t colors[SYSTEM_CURSOR_SIZE][SYSTEM_CURSOR_SIZE] = { 0 };
    uint8_t transparent[SYSTEM_CURSOR_SIZE][SYSTEM_CURSOR_SIZE / 8];
    memset(transparent, 0xff, sizeof transparent);
    for (LONG y = 0; y < size.cy; y++) {
        for (LONG x = 0; x < size.cx; x++) {
            colors[y][x] = pixels[y * size.cx + x];
            if (colors[y][x])
                transparent[y][x / 8] &= ~(0x80 >> x % 8);
        }
    }
    ICONINFO info = {
        .xHotspot = hot_spot.x,
        .yHotspot = hot_spot.y,
        .hbmMask = CreateBitmap(SYSTEM_CURSOR_SIZE, SYSTEM_CURSOR_SIZE, 1, 1, transparent),
        .hbmColor = CreateBitmap(SYSTEM_CURSOR_SIZE, SYSTEM_CURSOR_SIZE, 1, 32, colors),
    };
    HCURSOR handle = CreateIconIndirect(&info);
    DeleteObject(info.hbmMask);
    DeleteObject(info.hbmColor);
    return handle;
}

/* Zeroed if it could not be made. */
static struct cursor create_cursor(struct display *display, SIZE size, uint32_t *pixels,
                                   POINT hot_spot)
{
    /* Alpha is only on or off. */
    for (LONG i = 0; i < size.cx * size.cy; i++)
        pixels[i] = pixels[i] >> 24 ? pixels[i] | 0xff000000 : 0;

    struct cursor cursor = { .hot_spot = hot_spot };
    if (size.cx <= SYSTEM_CURSOR_SIZE && size.cy <= SYSTEM_CURSOR_SIZE &&
        display->screen.placement != PLACEMENT_BORDERLESS && !display->screen.stretched)
        cursor.handle = create_system_cursor(size, pixels, hot_spot);
    else if (!status_check_lost(display->resources->status, display->resources->gpu))
        overlay_write(display->resources->gpu, &cursor.overlay, size, pixels);
    return cursor;
}

static void replace_cursor(struct display *display, struct cursor cursor)
{
    cursor.visible = display->cursor.visible;
    if (cursor.visible)
        SetCursor(cursor.handle);
    cursor_destroy(display);
    display->cursor = cursor;
}

HRESULT cursor_set_image(struct display *display, struct surface *surface, UINT hot_x, UINT hot_y)
{
    uint32_t width = surface->width, height = surface->height;
    uint32_t *pixels = malloc(sizeof *pixels * width * height);
    if (!pixels)
        return GIVE_UP(E_OUTOFMEMORY, "out of memory");
    HRESULT hr = surface_read_argb(surface, pixels);
    if (SUCCEEDED(hr)) {
        POINT hot_spot = { (LONG)MIN(hot_x, width - 1), (LONG)MIN(hot_y, height - 1) };
        struct cursor cursor =
            create_cursor(display, (SIZE){ (LONG)width, (LONG)height }, pixels, hot_spot);
        if (has_image(&cursor))
            replace_cursor(display, cursor);
        else if (!status_is_lost(display->resources->status))
            hr = GIVE_UP(E_OUTOFMEMORY, "there is no memory for the cursor");
    }
    free(pixels);
    return hr;
}

void cursor_move(const struct display *display, POINT to)
{
    /* Microsoft's sample framework calls this at every move, in a window too, with coordinates that
     * only suit fullscreen. It sets an image only there. */
    if (has_image(&display->cursor) && !status_is_in_background(display->resources->status))
        virtual_screen_move_pointer(to);
}

bool cursor_show(struct cursor *cursor, bool show)
{
    bool was_visible = cursor->visible;
    if (has_image(cursor)) {
        cursor->visible = show;
        /* Every time: games answer WM_SETCURSOR with SetCursor(NULL), and then this call. */
        SetCursor(show ? cursor->handle : NULL);
    }
    return was_visible;
}

void cursor_add_layer(const struct cursor *cursor, struct gpu_frame *frame)
{
    const struct gpu_layer *picture = &frame->layers[0];
    POINT position;
    if (!cursor->visible || !cursor->overlay.image || rect_is_empty(picture->destination) ||
        !GetCursorPos(&position) || !ScreenToClient(frame->window, &position))
        return;

    position = rect_map_pixel(position, picture->destination, picture->source);
    POINT corner = { position.x - cursor->hot_spot.x, position.y - cursor->hot_spot.y };
    RECT area = rect_at(corner, cursor->overlay.size);
    overlay_add_layer(&cursor->overlay, rect_map(area, picture->source, picture->destination),
                      frame);
}
