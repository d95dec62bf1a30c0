#include "verdict.h"

#include <stdio.h>

struct shader *parse_text(const char *text, struct shader_error *error)
{
    struct assembly code = assemble(text);
    return shader_parse(text[0] == 'v' ? SHADER_VERTEX : SHADER_PIXEL, code.tokens, code.count,
                        error);
}

void expect_verdicts(struct fixture *t, const struct verdict *verdicts, size_t count)
{
    for (const struct verdict *row = verdicts; row < verdicts + count; row++) {
        struct shader_error error;
        struct shader *shader = parse_text(row->text, &error);
        EXPECT_EQ(t, ROW("%s", row->text), shader != NULL, row->reason == VALID);
        if (row->reason == VALID)
            EXPECT_STR(t, ROW("%s", row->text), error.reason, "");
        else
            EXPECT_CONTAINS(t, ROW("%s", row->text), error.reason, row->reason);
        shader_destroy(shader);
    }
}

void expect_repeated(struct fixture *t, const char *start, const char *repeated, unsigned times,
                     const char *reason)
{
    char text[8192];
    size_t length = snprintf(text, sizeof text, "%s", start);
    for (unsigned i = 0; i < times && length < sizeof text; i++)
        length += snprintf(text + length, sizeof text - length, ";%s", repeated);
    REQUIRE(t, length < sizeof text);
    expect_verdicts(t, &(struct verdict){ text, reason }, 1);
}
