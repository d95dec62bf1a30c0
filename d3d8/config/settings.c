#include "settings.h"

#include "log.h"
#include "values.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COMPLAINTS = 40, MESSAGE_CAPACITY = 640 };

struct reader {
    struct settings *settings;
    const struct settings_source *source;
    uint32_t place; /* the number of the line or setting; 0 for the whole source */
    uint32_t complaints;
    bool in_code_page;
};

LOG_FORMAT(2) static void complain(struct reader *r, const char *format, ...)
{
    char message[MESSAGE_CAPACITY];
    const char *unit = r->source->form == SETTINGS_FILE ? "line" : "setting";
    int length = r->place ? snprintf(message, sizeof message, "%.64s, %s %u: ", r->source->name,
                                     unit, r->place)
                          : snprintf(message, sizeof message, "%.64s: ", r->source->name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + length, sizeof message - length, format, arguments);
    va_end(arguments);

    if (++r->complaints == MAX_COMPLAINTS)
        snprintf(message + length, sizeof message - length, "further mistakes are not listed");
    if (r->complaints <= MAX_COMPLAINTS && r->source->complain)
        r->source->complain(r->source->context, message);
}

static const struct option *find_option(struct span name)
{
    for (size_t i = 0; i < option_count; i++)
        if (text_is_word(name, option_table[i].name))
            return &option_table[i];
    return NULL;
}

static const struct option *nearest_option(struct span name)
{
    const struct option *nearest = NULL;
    uint32_t least = UINT32_MAX;
    for (size_t i = 0; i < option_count; i++) {
        uint32_t distance = text_distance(name, option_table[i].name);
        if (distance < least) {
            least = distance;
            nearest = &option_table[i];
        }
    }
    return nearest;
}

/* The length of the quoted text that `text` starts with, quotes included, or 0. */
static int quoted_length(struct span text)
{
    if (!text.length || !strchr("\"'", text.start[0]))
        return 0;
    const char *closing = memchr(text.start + 1, text.start[0], text.length - 1);
    return closing ? (int)(closing - text.start) + 1 : 0;
}

static struct span unquote(struct span text)
{
    text = span_trim(text);
    if (text.length && quoted_length(text) == text.length)
        return span_trim((struct span){ text.start + 1, text.length - 2 });
    return text;
}

/* Where a setting stops: at a comment, or at the semicolon of a list. Quotes hide those, but only
 * at the start of a value, so that an apostrophe inside one is plain text. */
static int setting_length(struct span line)
{
    bool value_starts = false;
    for (int i = 0; i < line.length; i++) {
        char c = line.start[i];
        if (c == ';' || c == '#' || (c == '/' && i + 1 < line.length && line.start[i + 1] == '/'))
            return i;
        if (value_starts)
            i += MAX(quoted_length(span_skip(line, i)) - 1, 0);
        value_starts = c == '=' || c == ':' || (value_starts && c == ' ');
    }
    return line.length;
}

static struct span name_of(struct span setting)
{
    return unquote((struct span){ setting.start, span_find(setting, "=:") });
}

const struct option *settings_option_on(struct span line, struct span *value)
{
    struct span setting = { line.start, setting_length(line) };
    int separator = span_find(setting, "=:");
    *value = span_trim(span_skip(setting, separator + 1));
    return separator < setting.length ? find_option(name_of(setting)) : NULL;
}

static bool give_value(struct settings *settings, const struct option *option, struct span value)
{
    uint8_t *state = &settings->states[option - option_table];
    bool taken = option_set(&settings->values, option, value);
    *state = taken || *state == SETTING_GIVEN ? SETTING_GIVEN : SETTING_REFUSED;
    return taken;
}

static void refuse_value(struct reader *r, const struct option *option, struct span value)
{
    const char *nearest = value.length ? option_nearest_word(option, value) : NULL;
    complain(r, "%s cannot be \"%.*s\": it takes %s.%s%s%s", option->name, SPAN_ARGUMENTS(value),
             option_describe(option).text, nearest ? " Did you mean " : "", nearest ? nearest : "",
             nearest ? "?" : "");
}

static bool is_ascii(struct span text)
{
    for (int i = 0; i < text.length; i++)
        if (text.start[i] & 0x80)
            return false;
    return true;
}

static void read_setting(struct reader *r, struct span setting)
{
    struct span name = name_of(setting);
    int separator = span_find(setting, "=:");
    if (separator == setting.length) {
        struct span first_word = { name.start, span_find(name, " ,") };
        complain(r, "\"%.*s\" has no equals sign. Did you mean %s = ...?", SPAN_ARGUMENTS(setting),
                 nearest_option(first_word)->name);
        return;
    }

    const struct option *option = find_option(name);
    struct span value = unquote(span_skip(setting, separator + 1));
    if (!option)
        complain(r, "there is no option \"%.*s\". Did you mean %s?", SPAN_ARGUMENTS(name),
                 nearest_option(name)->name);
    else if (!give_value(r->settings, option, value))
        refuse_value(r, option, value);
    else if (r->in_code_page && !is_ascii(value))
        complain(r,
                 "the file is not UTF-8, so the system's code page gives \"%.*s\". If that is "
                 "wrong, save it as UTF-8.",
                 SPAN_ARGUMENTS(value));
}

static void read_line(struct reader *r, struct span line)
{
    int length = setting_length(line);
    struct span setting = span_trim((struct span){ line.start, length });
    if (!setting.length)
        return;
    if (setting.start[0] != '[' || setting.start[setting.length - 1] != ']')
        read_setting(r, setting);

    /* The variable's form, pasted into the file, would otherwise be lost as a comment. */
    struct span rest = span_skip(line, length + 1);
    if (rest.length && line.start[length] == ';' && span_find(rest, "=") < rest.length &&
        find_option(name_of(rest)))
        complain(r, "\"%.*s\" is a comment: each setting needs a line of its own",
                 SPAN_ARGUMENTS(span_trim(rest)));
}

static void read_file(struct reader *r, struct span text)
{
    while (text.length) {
        r->place++;
        read_line(r, span_take_line(&text));
    }
}

/* Windows' `set` keeps the quotes round a whole value, so those are taken off. */
static void read_list(struct reader *r, struct span text)
{
    for (text = unquote(text); text.length;) {
        struct span item = { text.start, span_find(text, "\n") };
        item.length = setting_length(item);
        r->place++;
        if (span_trim(item).length)
            read_setting(r, span_trim(item));
        text = span_skip(text, item.length);
        text = span_skip(text, span_find(text, ";\n") + 1);
    }
}

bool settings_read(struct settings *settings, const struct settings_source *source,
                   const void *bytes, size_t size)
{
    struct reader r = { .settings = settings, .source = source };
    struct text text;
    if (size > SETTINGS_MAX_SIZE) {
        complain(&r, "ignored, because it is larger than %d KiB", SETTINGS_MAX_SIZE >> 10);
        return false;
    }
    if (!text_decode(&text, bytes, size, source->widen)) {
        complain(&r, "ignored, because memory ran out");
        return false;
    }
    r.in_code_page = text.in_code_page;
    (source->form == SETTINGS_FILE ? read_file : read_list)(&r, span_of(text.utf8));
    text_free(&text);
    return true;
}

bool settings_agree(const struct settings *a, const struct settings *b, const struct option *option)
{
    size_t i = option - option_table;
    bool given = a->states[i] == SETTING_GIVEN;
    return given == (b->states[i] == SETTING_GIVEN) &&
           (!given || !option_differs(&a->values, &b->values, option));
}

void settings_show(const struct options *options, char *out, size_t capacity)
{
    size_t length = 0;
    out[0] = 0;
    for (size_t i = 0; i < option_count && length < capacity; i++) {
        const struct option *option = &option_table[i];
        struct value_text value = option_show(options, option);
        if (strcmp(value.text, option->initial) != 0)
            length += snprintf(out + length, capacity - length, "%s%s = %s", length ? "; " : "",
                               option->name, value.text);
    }
}
