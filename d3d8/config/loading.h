/* Gathering the options from their sources, following edits, and saving. Any thread may call. */
#pragma once
#include "sources.h"

/* Takes zeroed sources. Opens the log, and writes the options to it. */
void options_load(struct option_sources *sources);
/* The same options, with nothing written anywhere. False when memory runs out. */
bool options_peek(struct options *options);
/* Reads the files that have changed, and the menu's changes on another device. Returns whether
 * there were any. */
bool options_refresh(struct option_sources *sources);
/* The second half of that alone. */
bool options_take_shared_changes(struct option_sources *sources);
/* Whether the first half has anything to do, for sources with these stamps. */
bool options_files_changed(const uint64_t stamps[SOURCE_COUNT]);
/* Hands the menu's changes to the game's other devices, and to those that it makes later. */
void options_share_changes(struct option_sources *sources);

struct save_result {
    bool saved;
    char message[160]; /* for the player */
};

/* Writes the menu's unsaved changes. */
struct save_result options_save(struct option_sources *sources);
