#include "font.h"

/* In octal, so that each digit is a row, from the top; its highest bit is the left pixel. */
static const uint16_t glyphs['Z' + 1] = {
    ['('] = 012221, [')'] = 042224, ['+'] = 002720, [','] = 000024, ['-'] = 000700, ['.'] = 000002,
    ['/'] = 011244, ['0'] = 075557, ['1'] = 026227, ['2'] = 071747, ['3'] = 071317, ['4'] = 055711,
    ['5'] = 074717, ['6'] = 074757, ['7'] = 071122, ['8'] = 075757, ['9'] = 075717, [':'] = 002020,
    ['A'] = 025755, ['B'] = 065656, ['C'] = 034443, ['D'] = 065556, ['E'] = 074647, ['F'] = 074644,
    ['G'] = 034553, ['H'] = 055755, ['I'] = 072227, ['J'] = 011152, ['K'] = 055655, ['L'] = 044447,
    ['M'] = 057755, ['N'] = 065555, ['O'] = 025552, ['P'] = 065644, ['Q'] = 025563, ['R'] = 065655,
    ['S'] = 034216, ['T'] = 072222, ['U'] = 055557, ['V'] = 055552, ['W'] = 055775, ['X'] = 055255,
    ['Y'] = 055222, ['Z'] = 071247,
};

bool glyph_covers(char character, uint32_t x, uint32_t y)
{
    uint32_t code = (uint8_t)character;
    if (code >= 'a' && code <= 'z')
        code -= 'a' - 'A';
    uint32_t bit = GLYPH_WIDTH * GLYPH_HEIGHT - 1 - (y * GLYPH_WIDTH + x);
    return code < ARRAY_SIZE(glyphs) && (glyphs[code] >> bit & 1);
}
