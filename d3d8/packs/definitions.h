/* The lines of a texmod.def: 0x1234ABCD|file name */
#pragma once
#include "config/text.h"

struct definition {
    uint32_t line; /* counted from 1 */
    bool valid;
    uint32_t key;
    struct span name;
};

/* Takes the next line that is neither blank nor a comment from `*text`, which text_decode made.
 * Start with a zeroed definition. False at the end. */
bool definition_next(const char **text, struct definition *definition);
