/* Roboto, which is built into the DLL, at any size. It has the letters of Latin-1. */
#pragma once
#include "util.h"

struct font {
    float size; /* of the em, in pixels */
    bool bold;
};

/* Its place is relative to the whole pixel of the pen, on the baseline. */
struct glyph {
    int left, top, width, height;
    const uint8_t *coverage;
};

/* Drawing a glyph takes its memory from here, and so cannot fail. */
struct glyph_memory {
    size_t used;
    _Alignas(8) uint8_t bytes[160 << 10];
};

/* From the pen of one character to that of the next, which is 0 at the end of the text. */
float font_advance(struct font font, uint32_t character, uint32_t next);
/* `shift` is the fraction of a pixel at which the pen stands. Lasts until `memory` is used again.
 */
struct glyph font_draw(struct font font, uint32_t character, float shift,
                       struct glyph_memory *memory);
