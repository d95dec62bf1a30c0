/* Lists of settings: the file, the environment variable, and a profile. */
#pragma once
#include "options.h"
#include "text.h"

enum { SETTINGS_MAX_SIZE = 64 << 10 };

enum settings_form {
    SETTINGS_FILE, /* one on each line, with comments */
    SETTINGS_LIST, /* parted by semicolons */
};

struct settings_source {
    const char *name;
    enum settings_form form;
    /* Gets a line for the log for each setting that is ignored. */
    void (*complain)(void *context, const char *message);
    void *context;
    text_widen *widen; /* may be NULL */
};

void settings_set_defaults(struct options *options);
/* Applies every setting that is valid. The bytes may be in any encoding that text_decode knows. */
void settings_read(struct options *options, const struct settings_source *source, const void *bytes,
                   size_t size);
/* Writes those that differ from the defaults, in the form of a list. */
void settings_show(const struct options *options, char *out, size_t capacity);
