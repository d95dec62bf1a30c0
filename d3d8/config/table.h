/* Every option's name, type, range, default and help. The sample file and docs/options.md are held
 * to this table by a test. A name that has been released must go on working. */
#pragma once
#include "options.h"

enum option_type {
    OPTION_SWITCH,     /* bool */
    OPTION_CHOICE,     /* uint32_t: the place of a word in `words` */
    OPTION_INTEGER,    /* uint32_t */
    OPTION_IDENTIFIER, /* uint32_t, shown in hexadecimal */
    OPTION_REAL,       /* float */
    OPTION_TEXT,       /* char[OPTION_TEXT_SIZE] */
    OPTION_LAYOUT,     /* likewise, and such as option_read_layout takes */
};

enum { OPTION_MAX_WORDS = 3 };

struct option {
    const char *name;
    size_t offset; /* in struct options */
    enum option_type type;
    const char *initial;
    const char *words[OPTION_MAX_WORDS]; /* a number's one word stands for 0 */
    float least, most;
    const char *help;
};

extern const struct option option_table[];
extern const size_t option_count;
