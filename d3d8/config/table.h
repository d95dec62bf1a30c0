/* Every option's name, group, type, range, default and help. The menu is built from this table, and
 * a test holds the sample file and docs/options.md to it. A name that has been released must go on
 * working. */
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
    OPTION_KEY,        /* uint32_t, as in keys.h; 0: none */
};

/* The pages of the menu. To compare with the original picture is to do without the first. */
enum option_group { PICTURE, DISPLAY, OVERLAYS, HARDWARE, FIXES, DIAGNOSIS, GROUP_COUNT };

enum { OPTION_MAX_WORDS = 4, MAX_OPTIONS = 96 };

struct option {
    enum option_group group;
    const char *name;
    size_t offset, size; /* in struct options */
    enum option_type type;
    const char *initial;
    const char *words[OPTION_MAX_WORDS]; /* a number's one word stands for 0 */
    float least, most;
    const char *help;
    bool restart;      /* a device that is running cannot follow a change */
    const char *stops; /* the numbers that the menu steps through; NULL: evenly over the range */
    /* For each word, a list of settings that all others override. They come later in the table. */
    const char *const *presets;
};

extern const char *const group_names[GROUP_COUNT];
extern const struct option option_table[];
extern const size_t option_count;

#define FOR_EACH_OPTION(each) \
    for (const struct option *(each) = option_table; (each) < option_table + option_count; (each)++)
