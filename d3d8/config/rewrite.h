/* Changing settings in a file, and not one other byte of it. */
#pragma once
#include "settings.h"

struct file_bytes {
    size_t size;
    uint8_t bytes[SETTINGS_MAX_SIZE + 1]; /* one more, so that a larger file shows */
};

/* A value that is given replaces the one on the option's last line, or gets a new line. The lines
 * of an option that is withdrawn become comments. Returns NULL, or why it cannot be done. */
const char *settings_rewrite(struct file_bytes *out, const struct file_bytes *file,
                             const struct settings *changes, text_widen *widen);
