#include "gdi.h"

#include "core/copy.h"

enum { TEXEL_BYTES = 4 };

static BITMAPINFO top_down(LONG width, LONG height)
{
    return (BITMAPINFO){ .bmiHeader = { .biSize = sizeof(BITMAPINFOHEADER),
                                        .biWidth = width,
                                        .biHeight = -height,
                                        .biPlanes = 1,
                                        .biBitCount = 8 * TEXEL_BYTES,
                                        .biCompression = BI_RGB } };
}

void gdi_paint_window(struct gpu *gpu, HWND window, struct gpu_image *image, RECT area)
{
    LONG width = area.right - area.left, height = area.bottom - area.top;
    struct gpu_region region = { image, .x = area.left, .y = area.top, .width = width,
                                 .height = height };
    const void *texels;
    if (copy_to_cpu(gpu, &region, (size_t)width * height * TEXEL_BYTES, &texels) != VK_SUCCESS)
        return;
    BITMAPINFO info = top_down(width, height);
    HDC context = GetDC(window);
    if (!context)
        return;
    SetDIBitsToDevice(context, area.left, area.top, width, height, 0, 0, 0, height, texels, &info,
                      DIB_RGB_COLORS);
    ReleaseDC(window, context);
}

static void write_rows(struct gpu *gpu, struct gpu_image *image, const uint8_t *texels)
{
    struct gpu_region band = image_region(image);
    size_t pitch = (size_t)band.width * TEXEL_BYTES;
    for (; band.y < image->desc.height; band.y += band.height) {
        band.height = MIN(image->desc.height - band.y, GPU_MAX_WRITE / pitch);
        size_t size = band.height * pitch;
        memcpy(copy_from_cpu(gpu, &band, size), texels + band.y * pitch, size);
    }
}

void gdi_read_window(struct gpu *gpu, HWND window, struct gpu_image *image)
{
    LONG width = (LONG)image->desc.width, height = (LONG)image->desc.height;
    BITMAPINFO info = top_down(width, height);
    void *texels;
    HDC source = GetDC(window), copy = CreateCompatibleDC(NULL);
    HBITMAP bitmap = CreateDIBSection(NULL, &info, DIB_RGB_COLORS, &texels, NULL, 0);
    if (source && copy && bitmap && SelectObject(copy, bitmap) &&
        BitBlt(copy, 0, 0, width, height, source, 0, 0, SRCCOPY) && GdiFlush())
        write_rows(gpu, image, texels);
    DeleteDC(copy);
    DeleteObject(bitmap);
    ReleaseDC(window, source);
}
