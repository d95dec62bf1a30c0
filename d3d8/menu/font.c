#include "font.h"

#include "Roboto-Medium.ttf.h"
#include "Roboto-Regular.ttf.h"

static void *take_memory(struct glyph_memory *memory, size_t size)
{
    size = align_up(size, 8);
    if (size > sizeof memory->bytes - memory->used)
        return NULL;
    memory->used += size;
    return memory->bytes + memory->used - size;
}

#define STBTT_malloc(size, memory) take_memory(memory, size)
#define STBTT_free(block, memory) ((void)(block), (void)(memory))
#ifndef __clang_analyzer__ /* which would judge the library's code as ours */
#define STB_TRUETYPE_IMPLEMENTATION
#endif
#include <stb/stb_truetype.h>

enum { LARGEST_GLYPH = 200 };

/* Only finds a few tables, so it is not worth keeping. */
static stbtt_fontinfo open_face(struct font font, struct glyph_memory *memory)
{
    stbtt_fontinfo face = { .userdata = memory };
    stbtt_InitFont(&face, font.bold ? roboto_medium : roboto_regular, 0);
    return face;
}

float font_advance(struct font font, uint32_t character, uint32_t next)
{
    stbtt_fontinfo face = open_face(font, NULL);
    int advance;
    stbtt_GetCodepointHMetrics(&face, (int)character, &advance, NULL);
    if (next)
        advance += stbtt_GetCodepointKernAdvance(&face, (int)character, (int)next);
    return (float)advance * stbtt_ScaleForMappingEmToPixels(&face, font.size);
}

struct glyph font_draw(struct font font, uint32_t character, float shift,
                       struct glyph_memory *memory)
{
    stbtt_fontinfo face = open_face(font, memory);
    float scale = stbtt_ScaleForMappingEmToPixels(&face, MIN(font.size, LARGEST_GLYPH));
    struct glyph glyph;
    memory->used = 0;
    glyph.coverage =
        stbtt_GetCodepointBitmapSubpixel(&face, scale, scale, shift, 0, (int)character,
                                         &glyph.width, &glyph.height, &glyph.left, &glyph.top);
    return glyph.coverage ? glyph : (struct glyph){ 0 };
}
