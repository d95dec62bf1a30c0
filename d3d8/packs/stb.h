/* What is used of the stb libraries, which stb.c compiles. */
#pragma once
#include "image.h"

#include <stb/stb_dxt.h>

/* Gives a started image its first level, from a PNG or JPEG file whose structure has been checked.
 * Returns a cause, or NULL. */
const char *stb_read(struct pack_image *image, const uint8_t *file, size_t size);
