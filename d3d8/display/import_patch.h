/* Redirecting calls that a game's own modules import. The system's modules, and ours, are left
 * alone, so a replacement can simply call the original. */
#pragma once
#include "util.h"

struct import_patch {
    const char *name; /* of a function in user32.dll */
    void (*replacement)(void);
};

/* Reaches the modules that are loaded just now. Applying a patch twice is harmless. */
void imports_patch(const struct import_patch *patches, size_t count, bool apply);
