/* Keeps the index and the replacements in step with the disk, without a game's thread touching it.
 * Threads: under the device lock. */
#pragma once
#include "replacements.h"
#include "survey.h"

struct watch {
    struct survey survey;
    uint32_t survey_count; /* 0 until the packs have been listed */

    /* The rest is the job's while that is pending. */
    struct job job;
    struct replacements *replacements;
    uint32_t started_at;        /* in milliseconds */
    struct watched_file *files; /* NULL: there are no findings to take */
    size_t file_count;
    struct survey next_survey;
    bool has_next_survey;
};

/* Takes a zeroed watch. */
void watch_start(struct watch *watch, struct replacements *replacements);
/* Only briefly: most packs are then known in the first frame, and a huge one comes in later. */
void watch_await_first_survey(struct watch *watch);
/* Between frames. */
void watch_advance(struct watch *watch);
void watch_stop(struct watch *watch);
