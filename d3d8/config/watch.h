/* Noticing that a file of options has been edited. A worker looks, since looking for a missing file
 * in a large folder takes Wine milliseconds. Threads: one at a time. */
#pragma once
#include "sources.h"
#include "worker.h"

/* Zeroed, it has not looked yet. */
struct file_watch {
    struct workers *workers;
    int64_t looked_at;
    /* The rest is the job's while that is pending. */
    struct job job;
    uint64_t stamps[SOURCE_COUNT];
    bool changed;
};

/* Call it at every frame. Does options_refresh when that is due, and returns its result. */
bool file_watch_refresh(struct file_watch *watch, struct option_sources *sources, int64_t now);
void file_watch_stop(struct file_watch *watch);
