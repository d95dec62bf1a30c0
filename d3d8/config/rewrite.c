#include "rewrite.h"

#include "values.h"

#include <stdio.h>

enum { LINE_CAPACITY = 2 * OPTION_TEXT_SIZE };

/* Copies the file up to each change, in order. */
struct writer {
    struct file_bytes *out;
    const struct file_bytes *file;
    const struct settings *changes;
    struct text text;
    size_t copied;
    /* For each option: the line that counts, and failing that the comment that shows its use. */
    const char *last_line[MAX_OPTIONS], *example[MAX_OPTIONS];
};

static void put(struct writer *w, const void *bytes, size_t size)
{
    size = MIN(size, sizeof w->out->bytes - w->out->size);
    memcpy(w->out->bytes + w->out->size, bytes, size);
    w->out->size += size;
}

static void copy_up_to(struct writer *w, size_t end)
{
    put(w, w->file->bytes + w->copied, end - w->copied);
    w->copied = end;
}

static void replace(struct writer *w, struct span old, const char *new)
{
    const uint32_t *origins = w->text.origins + (old.start - w->text.utf8);
    uint8_t encoded[4 * LINE_CAPACITY];
    copy_up_to(w, origins[0]);
    put(w, encoded, text_encode(&w->text, new, encoded));
    w->copied = origins[old.length];
}

static void insert(struct writer *w, const char *at, const char *new)
{
    replace(w, (struct span){ at, 0 }, new);
}

static void write_value(struct writer *w, struct span old, const struct option *option)
{
    struct value_text value = option_show(&w->changes->values, option);
    bool bare = !strpbrk(value.text, ";#\"'") && !strstr(value.text, "//");
    const char *quote = bare ? "" : strchr(value.text, '"') ? "'" : "\"";
    char quoted[LINE_CAPACITY];
    snprintf(quoted, sizeof quoted, "%s%s%s", quote, value.text, quote);
    replace(w, old, quoted);
}

/* After a last line that has no end, the new one takes that place, and has none either. */
static void add_line(struct writer *w, const char *at, const struct option *option)
{
    bool starts_line = at == w->text.utf8 || at[-1] == '\n';
    insert(w, at, starts_line ? "" : w->text.line_end);
    insert(w, at, option->name);
    insert(w, at, " = ");
    write_value(w, (struct span){ at, 0 }, option);
    insert(w, at, starts_line ? w->text.line_end : "");
}

static const struct option *option_in_comment(struct span line)
{
    struct span value;
    line = span_trim(line);
    if (!line.length || !strchr("#;", line.start[0]))
        return NULL;
    return settings_option_on(span_skip(line, 1), &value);
}

static void find_lines(struct writer *w)
{
    for (struct span rest = span_of(w->text.utf8), value; rest.length;) {
        struct span line = span_take_line(&rest);
        const struct option *set = settings_option_on(line, &value);
        const struct option *shown = option_in_comment(line);
        if (set)
            w->last_line[set - option_table] = line.start;
        else if (shown)
            w->example[shown - option_table] = line.start;
    }
}

static void write_lines(struct writer *w)
{
    const uint8_t *states = w->changes->states;
    struct span rest = span_of(w->text.utf8), value;
    while (rest.length) {
        struct span line = span_take_line(&rest);
        const struct option *set = settings_option_on(line, &value);
        const struct option *option = set ? set : option_in_comment(line);
        if (!option)
            continue;
        size_t i = option - option_table;
        if (set && states[i] == SETTING_WITHDRAWN)
            insert(w, line.start, "#");
        else if (states[i] == SETTING_GIVEN && line.start == w->last_line[i])
            write_value(w, value, option);
        else if (states[i] == SETTING_GIVEN && !w->last_line[i] && line.start == w->example[i])
            add_line(w, rest.start, option);
    }
    for (size_t i = 0; i < option_count; i++)
        if (states[i] == SETTING_GIVEN && !w->last_line[i] && !w->example[i])
            add_line(w, rest.start, &option_table[i]);
    copy_up_to(w, w->file->size);
}

static bool reads_as_meant(const struct writer *w, text_widen *widen)
{
    struct settings_source source = { .name = "", .form = SETTINGS_FILE, .widen = widen };
    struct settings meant = { 0 }, read = { 0 };
    if (!settings_read(&meant, &source, w->file->bytes, w->file->size) ||
        !settings_read(&read, &source, w->out->bytes, w->out->size))
        return false;
    for (size_t i = 0; i < option_count; i++)
        if (!settings_agree(&read, w->changes->states[i] ? w->changes : &meant, &option_table[i]))
            return false;
    return true;
}

const char *settings_rewrite(struct file_bytes *out, const struct file_bytes *file,
                             const struct settings *changes, text_widen *widen)
{
    struct writer w = { .out = out, .file = file, .changes = changes };
    out->size = 0;
    if (!text_decode(&w.text, file->bytes, file->size, widen))
        return "memory ran out";
    find_lines(&w);
    write_lines(&w);
    text_free(&w.text);

    if (MAX(file->size, out->size) > SETTINGS_MAX_SIZE)
        return "the file would be larger than 64 KiB";
    if (reads_as_meant(&w, widen))
        return NULL;
    return w.text.in_code_page ? "the file's encoding lacks a letter; save it as UTF-8"
                               : "a value cannot be written so that it reads the same";
}
