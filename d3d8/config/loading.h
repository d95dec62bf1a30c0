/* Gathering the options from their sources, following edits, and saving. Any thread may call. */
#pragma once
#include "sources.h"

/* Takes zeroed sources. Opens the log, and writes the options to it. */
void options_load(struct option_sources *sources);
/* Reads the files that have changed, and the menu's changes on another device. Returns whether
 * there were any. */
bool options_refresh(struct option_sources *sources);
/* Hands the menu's changes to the game's other devices, and to those that it makes later. */
void options_share_changes(struct option_sources *sources);

struct save_result {
    bool saved;
    char message[160]; /* for the player */
};

/* Writes the menu's unsaved changes. */
struct save_result options_save(struct option_sources *sources);
