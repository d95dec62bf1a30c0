/* Text as people save and type it. */
#pragma once
#include "util.h"

/* A stretch of a longer string. */
struct span {
    const char *start;
    int length;
};

#define SPAN_ARGUMENTS(span) MIN((span).length, 200), (span).start /* for %.*s */

/* From the user's code page to UTF-16. `out` has room for `size` units; returns their count. */
typedef size_t text_widen(const void *bytes, size_t size, uint16_t *out);

struct text {
    char *utf8; /* with plain spaces, quotes, minus signs and line ends */
    /* For each byte of that, and for its end: where it stood in the file. */
    uint32_t *origins;
    /* The file's own form. */
    uint32_t unit_size;
    bool big_endian, in_code_page;
    const char *line_end;
};

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a mark, and gives anything else to `widen`, if
 * there is one. False when memory runs out. */
bool text_decode(struct text *out, const void *bytes, size_t size, text_widen *widen);
void text_free(struct text *text);
/* Puts UTF-8 into the form of a file, but not into a code page. `out` has room for four bytes for
 * each one; returns their count. */
size_t text_encode(const struct text *form, const char *utf8, uint8_t *out);

struct span span_of(const char *string);
struct span span_trim(struct span span);
/* Without its first `count` characters. */
struct span span_skip(struct span span, int count);
/* The place of the first of these characters, or the length. */
int span_find(struct span span, const char *characters);
/* Takes the first line off the text, and returns it without its end. */
struct span span_take_line(struct span *text);
/* Likewise the first character, from UTF-8. The text is not empty. */
uint32_t span_take_character(struct span *text);

/* Both ignore letter case, spaces, hyphens and underscores. */
bool text_is_word(struct span text, const char *word);
/* How many characters must be added, dropped, changed or swapped. */
uint32_t text_distance(struct span text, const char *word);

static inline char ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}
