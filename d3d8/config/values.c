#include "values.h"

#include "keys.h"

#include <stdio.h>
#include <string.h>

/* ---- Words ---- */

/* -1 if the list lacks it. The list may end early, with NULL. */
static int place_in(const char *const *words, size_t count, struct span value)
{
    for (size_t i = 0; i < count && words[i]; i++)
        if (text_is_word(value, words[i]))
            return (int)i;
    return -1;
}

#define PLACE_IN(words, value) place_in(words, ARRAY_SIZE(words), value)

static bool means_off(struct span value)
{
    static const char *const words[] = { "off",      "false",   "no",   "0",
                                         "disabled", "disable", "none", "n" };
    return PLACE_IN(words, value) >= 0;
}

static bool means_on(struct span value)
{
    static const char *const words[] = { "on", "true", "yes", "1", "enabled", "enable", "y" };
    return value.length && value.start[0] != '-' && PLACE_IN(words, value) >= 0;
}

static int find_word(const struct option *option, struct span value)
{
    struct span word = means_off(value) ? span_of("off") : means_on(value) ? span_of("on") : value;
    return PLACE_IN(option->words, word);
}

const char *option_nearest_word(const struct option *option, struct span value)
{
    bool takes_numbers = option->type != OPTION_SWITCH && option->type != OPTION_CHOICE;
    if (option->type == OPTION_KEY ||
        (takes_numbers && span_find(value, "0123456789") < value.length))
        return NULL;
    const char *nearest = option->words[0];
    for (size_t i = 1; i < OPTION_MAX_WORDS && option->words[i]; i++)
        if (text_distance(value, option->words[i]) < text_distance(value, nearest))
            nearest = option->words[i];
    return nearest;
}

/* ---- Numbers ---- */

/* 16 for what is no digit. */
static int digit_value(char c)
{
    const char *digits = "0123456789abcdef";
    return (int)strcspn(digits, (char[]){ ascii_lower(c), 0 });
}

static bool take_prefix(struct span *text, const char *prefix)
{
    int length = (int)strlen(prefix);
    for (int i = 0; i < length; i++)
        if (i == text->length || ascii_lower(text->start[i]) != prefix[i])
            return false;
    *text = span_skip(*text, length);
    return true;
}

/* Appends digits to `number`, and returns the power of the base that it grew by. */
static double take_digits(struct span *text, int base, double *number)
{
    double growth = 1;
    for (; text->length && digit_value(text->start[0]) < base; *text = span_skip(*text, 1)) {
        *number = *number * base + digit_value(text->start[0]);
        growth *= base;
    }
    return growth;
}

/* Not strtod: the game may have set a locale, and either decimal mark must work in all. */
static bool read_number(struct span text, int base, double *out)
{
    static const char *const units[] = { "", "x", "fps", "hz", "mb", "mib" };

    bool negative = take_prefix(&text, "-");
    if (!negative)
        take_prefix(&text, "+");
    if (take_prefix(&text, "0x"))
        base = 16;
    else
        take_prefix(&text, "x");
    double number = 0, fraction = 1, whole = take_digits(&text, base, &number);
    if (base == 10 && (take_prefix(&text, ".") || take_prefix(&text, ",")))
        fraction = take_digits(&text, base, &number);
    *out = (negative ? -number : number) / fraction;
    return whole * fraction > 1 && PLACE_IN(units, text) >= 0;
}

static bool set_number(void *field, const struct option *option, struct span value)
{
    /* PCI identifiers are always written in hexadecimal, with or without the 0x. */
    int base = option->type == OPTION_IDENTIFIER ? 16 : 10;
    const char *zero = option->words[0];
    double number = 0;
    if (!zero || (!text_is_word(value, zero) && !(means_off(value) && option->least >= 1))) {
        if (!read_number(value, base, &number) ||
            !(number >= option->least && number <= option->most))
            return false;
    }

    if (option->type == OPTION_REAL)
        *(float *)field = (float)number;
    else if (number == (uint32_t)number)
        *(uint32_t *)field = (uint32_t)number;
    else
        return false;
    return true;
}

/* ---- Vertex layouts ---- */

static struct span take_word(struct span *text)
{
    while (text->length && strchr(" ,:", text->start[0]))
        *text = span_skip(*text, 1);
    struct span word = { text->start, span_find(*text, " ,:") };
    *text = span_skip(*text, word.length);
    return word;
}

static int find_vertex_type(struct span name)
{
    static const char *const names[VERTEX_TYPE_COUNT] = { "float1", "float2", "float3", "float4",
                                                          "color",  "ubyte4", "short2", "short4" };
    bool color = text_is_word(name, "colour") || text_is_word(name, "d3dcolor");
    return color ? VERTEX_COLOR : PLACE_IN(names, name);
}

static bool read_layout(struct span text, struct vertex_layout *out)
{
    struct vertex_layout layout = { 0 };
    uint32_t offset = 0;
    for (struct span name = take_word(&text); name.length; name = take_word(&text)) {
        double index = 0;
        int type = find_vertex_type(take_word(&text));
        if (!take_prefix(&name, "v") || take_digits(&name, 10, &index) == 1 || name.length ||
            index >= REGISTER_NORMAL2 || vertex_layout_has(&layout, (uint32_t)index) || type < 0)
            return false;
        offset = vertex_layout_place(&layout, (uint32_t)index, 0, type, offset);
    }
    *out = layout;
    return true;
}

bool option_read_layout(const char *text, struct vertex_layout *out)
{
    return read_layout(span_of(text), out);
}

/* ---- Any option ---- */

static bool set_text(char *field, const struct option *option, struct span value)
{
    struct vertex_layout layout;
    if (value.length >= OPTION_TEXT_SIZE ||
        (option->type == OPTION_LAYOUT && !read_layout(value, &layout)))
        return false;
    memset(field, 0, OPTION_TEXT_SIZE);
    memcpy(field, value.start, value.length);
    return true;
}

static bool set_word(void *field, const struct option *option, struct span value)
{
    int place = find_word(option, value);
    if (place < 0)
        return false;
    if (option->type == OPTION_SWITCH)
        *(bool *)field = place;
    else
        *(uint32_t *)field = place;
    return true;
}

static bool set_key(uint32_t *field, struct span value)
{
    uint32_t key = text_is_word(value, "0") ? 0 : key_read(value);
    if (!key && !means_off(value))
        return false;
    *field = key;
    return true;
}

bool option_set(struct options *options, const struct option *option, struct span value)
{
    void *field = (char *)options + option->offset;
    switch (option->type) {
    case OPTION_SWITCH:
    case OPTION_CHOICE:
        return set_word(field, option, value);
    case OPTION_TEXT:
    case OPTION_LAYOUT:
        return set_text(field, option, value);
    case OPTION_KEY:
        return set_key(field, value);
    default:
        return set_number(field, option, value);
    }
}

static struct value_text show_word(const char *word)
{
    struct value_text shown;
    snprintf(shown.text, sizeof shown.text, "%s", word);
    return shown;
}

struct value_text option_show_number(const struct option *option, double number)
{
    struct value_text shown;
    if (number == 0 && option->words[0])
        return show_word(option->words[0]);
    if (option->type == OPTION_IDENTIFIER)
        snprintf(shown.text, sizeof shown.text, "0x%04x", (unsigned)number);
    else
        snprintf(shown.text, sizeof shown.text, "%g", number);
    return shown;
}

static struct value_text show_key(uint32_t key)
{
    struct value_text shown = show_word("off");
    key_show(key, shown.text, sizeof shown.text);
    return shown;
}

double option_number(const struct options *options, const struct option *option)
{
    const void *field = (const char *)options + option->offset;
    if (option->type == OPTION_REAL)
        return *(const float *)field;
    return option->type == OPTION_SWITCH ? *(const bool *)field : *(const uint32_t *)field;
}

struct value_text option_show(const struct options *options, const struct option *option)
{
    switch (option->type) {
    case OPTION_SWITCH:
    case OPTION_CHOICE:
        return show_word(option->words[(int)option_number(options, option)]);
    case OPTION_TEXT:
    case OPTION_LAYOUT:
        return show_word((const char *)options + option->offset);
    case OPTION_KEY:
        return show_key((uint32_t)option_number(options, option));
    default:
        return option_show_number(option, option_number(options, option));
    }
}

void option_copy(struct options *to, const struct options *from, const struct option *option)
{
    memcpy((char *)to + option->offset, (const char *)from + option->offset, option->size);
}

bool option_differs(const struct options *a, const struct options *b, const struct option *option)
{
    return strcmp(option_show(a, option).text, option_show(b, option).text) != 0;
}

static struct value_text list_words(const char *const *words)
{
    struct value_text shown = show_word(words[0]);
    for (size_t i = 1; i < OPTION_MAX_WORDS && words[i]; i++) {
        bool last = i + 1 == OPTION_MAX_WORDS || !words[i + 1];
        size_t length = strlen(shown.text);
        snprintf(shown.text + length, sizeof shown.text - length, "%s%s", last ? " or " : ", ",
                 words[i]);
    }
    return shown;
}

struct value_text option_describe(const struct option *option)
{
    const char *const *words = option->words;
    struct value_text shown;
    if (option->type == OPTION_TEXT)
        snprintf(shown.text, sizeof shown.text, "text of up to %d bytes", OPTION_TEXT_SIZE - 1);
    else if (option->type == OPTION_LAYOUT)
        shown = show_word(
            "registers v0 to v15, each with float1 to float4, color, ubyte4, short2 or short4");
    else if (option->type == OPTION_KEY)
        shown = show_word("off, or a key such as F12 or Ctrl+Alt+Home");
    else if (words[1])
        shown = list_words(words);
    else
        snprintf(shown.text, sizeof shown.text, "%s%s%s%.16s to %.16s", words[0] ? words[0] : "",
                 words[0] ? ", or " : "",
                 option->type == OPTION_INTEGER ? "a whole number from " : "",
                 option_show_number(option, option->least).text,
                 option_show_number(option, option->most).text);
    return shown;
}
