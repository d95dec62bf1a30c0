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

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a mark, and gives anything else to `widen`, if
 * there is one. The result is UTF-8 with plain spaces, quotes, minus signs and line ends, for the
 * caller to free. NULL when memory runs out. */
char *text_decode(const void *bytes, size_t size, text_widen *widen, bool *widened);

struct span span_of(const char *string);
struct span span_trim(struct span span);
/* Without its first `count` characters. */
struct span span_skip(struct span span, int count);
/* The place of the first of these characters, or the length. */
int span_find(struct span span, const char *characters);

/* Both ignore letter case, spaces, hyphens and underscores. */
bool text_is_word(struct span text, const char *word);
/* How many characters must be added, dropped, changed or swapped. */
uint32_t text_distance(struct span text, const char *word);

static inline char ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}
