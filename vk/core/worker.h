/* Threads that sleep until there is work, and the lock that they share with the game's thread. */
#pragma once
#include "util.h"

#include <windows.h>

enum { MAX_WORKERS = 4 };

/* Zeroed, it has no thread, and its lock works. */
struct workers {
    SRWLOCK lock;
    CONDITION_VARIABLE work_added, work_done;
    /* Called with the lock held, which it may drop for a while. False: there is nothing to do. */
    bool (*step)(void *argument);
    void *argument;
    HANDLE threads[MAX_WORKERS];
    uint32_t count, running;
    bool stopping;
    struct workers *next; /* among all that have threads */
};

/* False when not even one thread could be had. */
bool workers_start(struct workers *workers, uint32_t count, int priority, bool (*step)(void *),
                   void *argument);
/* With the lock held: sleeps until a step has finished. False when no worker is alive, as happens
 * to a game that releases its device while the process exits. */
bool workers_wait(struct workers *workers);
/* Waits for the steps that are running, and ends the threads. */
void workers_stop(struct workers *workers);

static inline void workers_lock(struct workers *workers)
{
    AcquireSRWLockExclusive(&workers->lock);
}

static inline void workers_unlock(struct workers *workers)
{
    ReleaseSRWLockExclusive(&workers->lock);
}
