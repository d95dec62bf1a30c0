/* Redirecting calls that a game's own modules import: those in its folder, or below it. All other
 * modules, ours among them, are left alone, so a replacement can simply call the original. So is a
 * slot that a mod has taken. Threads: any, with no lock held, since these take the loader's. */
#pragma once
#include "util.h"

#include <stdatomic.h>

struct import_patch {
    const char *name; /* of a function in user32.dll */
    void (*replacement)(void);
};

/* Patches that go on and off together. It is static, and starts with the first two filled in. */
struct import_set {
    const struct import_patch *patches;
    size_t count;
    atomic_bool applied;
    atomic_int slots; /* that have been given a replacement, and not taken back */
};

#define IMPORT_PATCH(prefix, function)                                     \
    {                                                                      \
        .name = #function, .replacement = (void (*)(void))prefix##function \
    }
#define IMPORT_SET(array)                              \
    {                                                  \
        .patches = (array), .count = ARRAY_SIZE(array) \
    }

/* Reaches the modules that are loaded just now. Applying a set again reaches those loaded since. */
void imports_patch(struct import_set *set, bool apply);
/* Whether a module has been loaded since the last call, and since a set was first applied. */
bool imports_have_grown(void);
/* Ahead of unloading. */
void imports_stop_watching(void);
/* For a table of imports or methods, which may be read-only and in use. */
void write_protected_slot(void **slot, void *function);
