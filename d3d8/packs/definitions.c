#include "definitions.h"

#include "key.h"

static struct span unquoted(struct span text)
{
    text = span_trim(text);
    if (text.length < 2 || text.start[0] != '"' || text.start[text.length - 1] != '"')
        return text;
    return span_trim((struct span){ text.start + 1, text.length - 2 });
}

static bool is_comment(struct span line)
{
    return strchr("#;", line.start[0]) || (line.length > 1 && memcmp(line.start, "//", 2) == 0);
}

bool definition_next(const char **text, struct definition *definition)
{
    while (**text) {
        struct span line = { *text, (int)strcspn(*text, "\n") };
        *text += line.length + (line.start[line.length] != 0);
        definition->line++;
        line = span_trim(line);
        if (!line.length || is_comment(line))
            continue;

        /* No file name on Windows has a bar, so whatever follows a second one is a remark. */
        struct span key = { line.start, span_find(line, "|") };
        struct span name = span_skip(line, key.length + 1);
        name.length = span_find(name, "|");
        definition->name = unquoted(name);
        definition->valid = key_parse(unquoted(key), &definition->key) && definition->name.length;
        return true;
    }
    return false;
}
