/* Listing the packs, and noticing that the list is out of date. Windows could announce changes, but
 * not on every kind of drive, so time stamps are compared instead.
 *
 * Threads: one at a time, though any may search the index meanwhile. */
#pragma once
#include "folder.h"
#include "index.h"

/* What the folder held at one moment. Zeroed, it is empty. */
struct survey {
    struct pack_index index;
    /* The folders, archives and texmod.def files that the index rests on. */
    struct source *sources, *next_to_check;
};

void survey_take(struct survey *survey, struct pack_folder *folder);
/* Looks at a share of the sources each time, so that a large pack costs little more. */
bool survey_is_outdated(struct survey *survey, const struct pack_folder *folder);
void survey_free(struct survey *survey);
