#include "key.h"

#include <zlib.h>

enum { KEY_DIGITS = 8 };

uint32_t key_of_bytes(const void *bytes, size_t size)
{
    return ~(uint32_t)crc32_z(0, bytes, size);
}

/* -1 for any other character. */
static int digit_value(char c)
{
    c = ascii_lower(c);
    if (c >= '0' && c <= '9')
        return c - '0';
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static bool has_prefix(struct span text)
{
    return text.length >= 2 && text.start[0] == '0' && ascii_lower(text.start[1]) == 'x';
}

bool key_parse(struct span text, uint32_t *key)
{
    if (has_prefix(text))
        text = span_skip(text, 2);
    *key = 0;
    for (int i = 0; i < text.length; i++) {
        if (digit_value(text.start[i]) < 0 || *key > UINT32_MAX >> 4)
            return false;
        *key = *key << 4 | digit_value(text.start[i]);
    }
    return text.length > 0;
}

bool key_in_name(struct span stem, uint32_t *key)
{
    stem = span_trim(stem);
    int digits = 0;
    while (digits < stem.length && digit_value(stem.start[stem.length - 1 - digits]) >= 0)
        digits++;
    int start = stem.length - digits - 2;
    if (start < 0 || !has_prefix(span_skip(stem, start)))
        return false;

    /* A size, as in title_1920x1080, is not the key 0x1080. */
    bool after_digit = start && stem.start[start - 1] >= '0' && stem.start[start - 1] <= '9';
    return !(after_digit && digits <= KEY_DIGITS / 2) && key_parse(span_skip(stem, start), key);
}
