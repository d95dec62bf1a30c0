/* A tiny font for the HUD: capitals, digits and some punctuation. */
#pragma once
#include "util.h"

enum { GLYPH_WIDTH = 3, GLYPH_HEIGHT = 5 };

/* Small letters look like capitals, and what the font lacks is blank. */
bool glyph_covers(char character, uint32_t x, uint32_t y);
