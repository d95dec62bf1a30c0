#include "text.h"

#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, DROPPED = 0, MAX_WORD_LENGTH = 40 };

/* ---- Decoding ---- */

struct decoder {
    const uint8_t *next, *end;
    uint32_t unit_size;
    bool big_endian;
    text_widen *widen; /* for a file in a code page */
};

static uint32_t peek_unit(const struct decoder *d)
{
    uint32_t unit = 0;
    for (uint32_t i = 0; i < d->unit_size; i++)
        unit |= (uint32_t)d->next[i] << 8 * (d->big_endian ? d->unit_size - 1 - i : i);
    return unit;
}

static bool has_unit(const struct decoder *d)
{
    return (size_t)(d->end - d->next) >= d->unit_size;
}

/* Keys are ASCII, so the right wide form shows a mark, or else many ASCII characters. */
static bool suits(struct decoder d)
{
    if (has_unit(&d) && peek_unit(&d) == BYTE_ORDER_MARK)
        return true;
    size_t units = 0, ascii = 0;
    for (; has_unit(&d); d.next += d.unit_size) {
        units += peek_unit(&d) != 0;
        ascii += peek_unit(&d) - 1 < 0x7F;
    }
    return ascii > 1 && ascii * 4 > units;
}

static struct decoder detect(const uint8_t *bytes, size_t size)
{
    static const struct {
        uint8_t unit_size;
        bool big_endian;
    } forms[] = { { 4, false }, { 4, true }, { 2, false }, { 2, true } };

    for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
        struct decoder d = { bytes, bytes + size, forms[i].unit_size, forms[i].big_endian, NULL };
        if (suits(d))
            return d;
    }
    return (struct decoder){ bytes, bytes + size, 1, false, NULL };
}

static uint32_t finish_utf8(struct decoder *d, uint8_t lead)
{
    static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };
    uint32_t more = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0;
    uint32_t code = lead & 0x3FU >> more, taken = 0;
    for (; taken < more && d->next + taken < d->end && d->next[taken] >> 6 == 2; taken++)
        code = code << 6 | (d->next[taken] & 0x3F);
    if (!more || taken < more || code < least[more])
        return lead < 0x80 ? lead : REPLACEMENT;
    d->next += more;
    return code;
}

/* The longest run of bytes that makes just one character. */
static uint32_t take_from_code_page(struct decoder *d)
{
    uint16_t wide[3] = { REPLACEMENT };
    size_t size = MIN((size_t)(d->end - d->next), ARRAY_SIZE(wide));
    while (d->widen(d->next, size, wide) != 1 && size > 1)
        size--;
    d->next += size;
    return wide[0];
}

static uint32_t take_character(struct decoder *d)
{
    uint32_t code = peek_unit(d);
    if (d->widen && code >= 0x80)
        return take_from_code_page(d);
    d->next += d->unit_size;
    if (d->unit_size == 1) {
        code = finish_utf8(d, (uint8_t)code);
    } else if (code >> 10 == 0xD800 >> 10 && has_unit(d) && peek_unit(d) >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (peek_unit(d) & 0x3FF));
        d->next += d->unit_size;
    }
    return code > 0x10FFFF || code >> 11 == 0xD800 >> 11 ? REPLACEMENT : code;
}

/* Undoes what word processors, web pages and input methods make of plain characters. */
static uint32_t plain_form(uint32_t code)
{
    static const struct {
        uint16_t first, last;
        char plain;
    } ranges[] = {
        { '\t', '\t', ' ' },         { '\n', '\r', '\n' },        { 0, 0x1F, DROPPED },
        { 0x00A0, 0x00A0, ' ' },     { 0x00AB, 0x00AB, '"' },     { 0x00AD, 0x00AD, DROPPED },
        { 0x00BB, 0x00BB, '"' },     { 0x00D7, 0x00D7, 'x' },     { 0x2000, 0x200A, ' ' },
        { 0x200B, 0x200B, DROPPED }, { 0x200E, 0x200F, DROPPED }, { 0x2010, 0x2015, '-' },
        { 0x2018, 0x201B, '\'' },    { 0x201C, 0x201F, '"' },     { 0x2028, 0x2029, '\n' },
        { 0x202F, 0x202F, ' ' },     { 0x2060, 0x2060, DROPPED }, { 0x2212, 0x2212, '-' },
        { 0x3000, 0x3000, ' ' },     { 0xFEFF, 0xFEFF, DROPPED },
    };
    enum { FULL_WIDTH_FIRST = 0xFF01, FULL_WIDTH_LAST = 0xFF5E };

    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return (uint8_t)ranges[i].plain;
    return code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST ? code - FULL_WIDTH_FIRST + '!'
                                                               : code;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint8_t leads[] = { 0x00, 0xC0, 0xE0, 0xF0 };
    uint32_t more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

static void decode(struct text *text, struct decoder d)
{
    const uint8_t *start = d.next;
    size_t length = 0;
    for (uint32_t previous = 0; has_unit(&d);) {
        uint32_t origin = (uint32_t)(d.next - start), code = take_character(&d);
        if (!text->line_end && (previous == '\r' || code == '\n'))
            text->line_end = previous != '\r' ? "\n" : code == '\n' ? "\r\n" : "\r";
        if (plain_form(code) != DROPPED && !(previous == '\r' && code == '\n'))
            for (char *end = put_utf8(text->utf8 + length, plain_form(code));
                 text->utf8 + length < end;)
                text->origins[length++] = origin;
        previous = code;
    }
    text->utf8[length] = 0;
    text->origins[length] = (uint32_t)(d.next - start);
    if (!text->line_end)
        text->line_end = strchr(text->utf8, '\n') ? "\r" : "\r\n";
}

static bool is_legacy(struct decoder d)
{
    if (d.unit_size > 1 || !has_unit(&d))
        return false;
    struct decoder first = d;
    if (take_character(&first) == BYTE_ORDER_MARK)
        return false;
    while (has_unit(&d))
        if (take_character(&d) == REPLACEMENT)
            return true;
    return false;
}

bool text_decode(struct text *out, const void *bytes, size_t size, text_widen *widen)
{
    struct decoder d = detect(bytes, size);
    d.widen = is_legacy(d) ? widen : NULL;
    size_t capacity = 3 * size + 1; /* a stray byte becomes three */
    *out = (struct text){
        .utf8 = malloc(capacity),
        .origins = malloc(capacity * sizeof *out->origins),
        .unit_size = d.unit_size,
        .big_endian = d.big_endian,
        .in_code_page = d.widen,
    };
    if (!out->utf8 || !out->origins) {
        text_free(out);
        return false;
    }
    decode(out, d);
    return true;
}

void text_free(struct text *text)
{
    free(text->utf8);
    free(text->origins);
}

/* ---- Encoding ---- */

static size_t put_unit(const struct text *form, uint32_t unit, uint8_t *out)
{
    for (uint32_t i = 0; i < form->unit_size; i++)
        out[form->big_endian ? form->unit_size - 1 - i : i] = (uint8_t)(unit >> 8 * i);
    return form->unit_size;
}

size_t text_encode(const struct text *form, const char *utf8, uint8_t *out)
{
    size_t size = 0;
    for (struct span rest = span_of(utf8); rest.length;) {
        uint32_t code = (uint8_t)rest.start[0];
        if (form->unit_size == 1)
            rest = span_skip(rest, 1);
        else
            code = span_take_character(&rest);
        if (form->unit_size == 2 && code > 0xFFFF) {
            size += put_unit(form, 0xD800 + ((code - 0x10000) >> 10), out + size);
            code = 0xDC00 + (code & 0x3FF);
        }
        size += put_unit(form, code, out + size);
    }
    return size;
}

/* ---- Spans ---- */

struct span span_of(const char *string)
{
    return (struct span){ string, (int)strlen(string) };
}

struct span span_skip(struct span span, int count)
{
    count = MIN(count, span.length);
    return (struct span){ span.start + count, span.length - count };
}

struct span span_trim(struct span span)
{
    while (span.length && span.start[0] == ' ')
        span = span_skip(span, 1);
    while (span.length && span.start[span.length - 1] == ' ')
        span.length--;
    return span;
}

int span_find(struct span span, const char *characters)
{
    int i = 0;
    while (i < span.length && !strchr(characters, span.start[i]))
        i++;
    return i;
}

struct span span_take_line(struct span *text)
{
    struct span line = { text->start, span_find(*text, "\n") };
    *text = span_skip(*text, line.length + 1);
    return line;
}

uint32_t span_take_character(struct span *text)
{
    const uint8_t *start = (const uint8_t *)text->start;
    struct decoder d = { start, start + text->length, 1, false, NULL };
    uint32_t code = take_character(&d);
    *text = span_skip(*text, (int)(d.next - start));
    return code;
}

/* ---- Words ---- */

struct letters {
    char text[MAX_WORD_LENGTH];
    uint32_t count;
};

static struct letters letters_of(struct span span)
{
    struct letters letters = { .count = 0 };
    for (int i = 0; i < span.length && letters.count < MAX_WORD_LENGTH; i++)
        if (!strchr(" -_", span.start[i]))
            letters.text[letters.count++] = ascii_lower(span.start[i]);
    return letters;
}

bool text_is_word(struct span text, const char *word)
{
    struct letters a = letters_of(text), b = letters_of(span_of(word));
    return a.count == b.count && memcmp(a.text, b.text, a.count) == 0;
}

/* The "optimal string alignment" distance. */
uint32_t text_distance(struct span text, const char *word)
{
    struct letters a = letters_of(text), b = letters_of(span_of(word));
    uint8_t cost[MAX_WORD_LENGTH + 1][MAX_WORD_LENGTH + 1] = { { 0 } };
    for (uint32_t i = 0; i <= MAX_WORD_LENGTH; i++)
        cost[i][0] = cost[0][i] = i;

    for (uint32_t i = 1; i <= a.count; i++) {
        for (uint32_t j = 1; j <= b.count; j++) {
            int changed = cost[i - 1][j - 1] + (a.text[i - 1] != b.text[j - 1]);
            int best = MIN(changed, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a.text[i - 1] == b.text[j - 2] && a.text[i - 2] == b.text[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a.count][b.count];
}
