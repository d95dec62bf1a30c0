/* Settings for the games that need some. They come from public reports. */
#pragma once
#include "util.h"

enum { PROFILE_MAX_PATHS = 4 };

struct profile {
    const char *game;
    /* How the executable's path ends, in whole names. A star is any part of one name. */
    const char *paths[PROFILE_MAX_PATHS];
    const char *settings;
};

extern const struct profile profile_table[];
extern const size_t profile_count;

/* Takes the executable's path in UTF-8, and ignores letter case. NULL when no profile matches. */
const struct profile *profile_find(const char *path);
