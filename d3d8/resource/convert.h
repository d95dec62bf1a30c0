/* Turning texels of one format into another, on the CPU. Pure functions. */
#pragma once
#include "format.h"

enum { MAX_BLOCK_HEIGHT = 4 };

/* Rows of blocks in memory, from the first block of some box on. */
struct rows {
    const struct format *format;
    uint8_t *data;
    size_t pitch, slice_pitch;
};

static inline uint32_t format_row_bytes(const struct format *format, uint32_t width)
{
    return divide_up(width, format->block_width) * format->block_bytes;
}

/* Whether convert_rows can do this. Besides, it can always go from a format to its fallbacks. */
bool convert_possible(const struct format *to, const struct format *from);
/* The same for the GPU. False if there is nothing to convert, or only the CPU can. */
bool convert_describe(const struct format *to, const struct format *from,
                      struct gpu_conversion *conversion);
/* Converts one slice of `width` x `height` texels. Never reads `to`, which may be uncached. */
void convert_rows(const struct rows *to, const struct rows *from, uint32_t width, uint32_t height);
