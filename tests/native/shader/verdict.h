/* Tables of shaders, each with what the validator should say of it. */
#pragma once
#include "harness/native.h"
#include "shader.h"
#include "support/assemble.h"

#define VALID NULL

struct verdict {
    const char *text;
    const char *reason; /* a part of it, or VALID */
};

#define EXPECT_VERDICTS(t, table) expect_verdicts(t, table, ARRAY_SIZE(table))
void expect_verdicts(struct fixture *t, const struct verdict *verdicts, size_t count);
/* The shader is `start`, then `repeated` so many times. */
void expect_repeated(struct fixture *t, const char *start, const char *repeated, unsigned times,
                     const char *reason);

struct shader *parse_text(const char *text, struct shader_error *error);
