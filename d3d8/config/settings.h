/* Lists of settings: the file, the environment variable, and a profile. */
#pragma once
#include "table.h"
#include "text.h"

enum { SETTINGS_MAX_SIZE = 64 << 10 };

enum settings_form {
    SETTINGS_FILE, /* one on each line, with comments */
    SETTINGS_LIST, /* parted by semicolons */
};

enum setting_state {
    SETTING_ABSENT,
    SETTING_GIVEN,
    SETTING_REFUSED,   /* named, but with no value that it takes */
    SETTING_WITHDRAWN, /* in the menu: the file's setting is to go */
};

/* What one source says. Zeroed, it says nothing. */
struct settings {
    struct options values;
    uint8_t states[MAX_OPTIONS]; /* enum setting_state, by the option's place in the table */
};

struct settings_source {
    const char *name;
    enum settings_form form;
    /* Gets a line for the log for each setting that is ignored. May be NULL. */
    void (*complain)(void *context, const char *message);
    void *context;
    text_widen *widen; /* may be NULL */
};

/* Adds every setting that is valid. The bytes may be in any encoding that text_decode knows.
 * False if they are ignored as a whole. */
bool settings_read(struct settings *settings, const struct settings_source *source,
                   const void *bytes, size_t size);
/* The option that a line of a file names, or NULL, and where its value stands, quotes included. */
const struct option *settings_option_on(struct span line, struct span *value);
/* Whether both give the option the same value, or neither gives it any. */
bool settings_agree(const struct settings *a, const struct settings *b,
                    const struct option *option);
/* Writes those that differ from the defaults, in the form of a list. */
void settings_show(const struct options *options, char *out, size_t capacity);
