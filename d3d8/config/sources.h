/* The places that options come from, and which of them wins. */
#pragma once
#include "profiles.h"
#include "settings.h"

/* A later one wins. */
enum option_source {
    SOURCE_PRESET, /* filled in by merging */
    SOURCE_PLAYER, /* the player's defaults for all games */
    SOURCE_PROFILE,
    SOURCE_GAME,     /* octavo.ini */
    SOURCE_FALLBACK, /* what the menu saved for a game whose folder is read-only */
    SOURCE_VARIABLE,
    SOURCE_MENU,
    SOURCE_COUNT,
    SOURCE_NONE = SOURCE_COUNT,
};

struct option_sources {
    struct options merged;
    const struct profile *profile; /* may be NULL */
    struct settings settings[SOURCE_COUNT];
    bool unsaved[MAX_OPTIONS];

    /* For noticing changes. */
    uint64_t file_stamps[SOURCE_COUNT];
    uint32_t menu_version;
};

/* Brings `merged` up to date. The functions below call it themselves. */
void sources_merge(struct option_sources *sources);
enum option_source sources_winner(const struct option_sources *sources,
                                  const struct option *option);

/* A change in the menu. False, with nothing changed, if the option does not take the value. */
bool sources_set(struct option_sources *sources, const struct option *option, struct span value);
/* As if neither the menu nor the game's own file had set the option. */
void sources_withdraw(struct option_sources *sources, const struct option *option);
bool sources_have_unsaved(const struct option_sources *sources);
void sources_drop_unsaved(struct option_sources *sources);

/* Takes a file that has been edited. Where it has a mistake, the earlier value stays; where it has
 * a new value, that replaces the menu's. */
void sources_replace(struct option_sources *sources, enum option_source source,
                     const struct settings *edited);
