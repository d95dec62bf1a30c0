/* A window's pixels, by way of GDI. The images have PICTURE_FORMAT, and the client area's size. */
#pragma once
#include "gpu.h"

#include <windows.h>

/* Waits for the GPU. */
void gdi_paint_window(struct gpu *gpu, HWND window, struct gpu_image *image, RECT area);
/* Leaves the image alone on failure. */
void gdi_read_window(struct gpu *gpu, HWND window, struct gpu_image *image);
