/* Writing PNG files. Pure: any thread may call. */
#pragma once
#include "util.h"

/* A whole file, for the caller to free, from tightly packed A8R8G8B8 rows with the top row first.
 * Without `keep_alpha` the picture is opaque. NULL when memory runs out. */
void *png_encode(const uint32_t *pixels, uint32_t width, uint32_t height, bool keep_alpha,
                 size_t *size);
