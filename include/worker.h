/* Threads that run jobs in the background, and are safe in the worst host.
 *
 * Nothing waits for a thread to start or end, which none can under the loader lock. Whoever needs a
 * job that has not begun runs it, and only a running job is waited for. Each thread holds a
 * reference to the DLL until it ends, soon after workers_destroy. While the process ends, no call
 * waits, runs a job or frees anything.
 *
 * Ownership: a job is the caller's, and stays where it is for as long as it is pending.
 * Threads:   any. A job must not wait for the game's thread, send a message or take the loader
 *            lock, as GetModuleFileName and GetProcAddress do too. */
#pragma once
#include "util.h"

#include <stdatomic.h>

enum job_state { JOB_IDLE, JOB_QUEUED, JOB_RUNNING };

/* Jobs of one rank run in the order in which they were added. */
enum job_rank { JOB_SOMETIME, JOB_SOON, JOB_FIRST, JOB_RANKS };

/* Make it part of what it works on. All but `run` starts as zeroes, and is the workers'. */
struct job {
    void (*run)(struct job *job);
    _Atomic(enum job_state) state;
    enum job_rank rank;
    struct job *previous, *next;
};

enum workers_kind {
    WORKERS_SERIAL,     /* one thread, as urgent as the game's */
    WORKERS_BACKGROUND, /* up to four, on the cores that the game leaves */
};

struct workers;

/* Threads start when jobs need them. NULL when memory runs out. */
struct workers *workers_create(enum workers_kind kind);
/* Drops the queued jobs, and waits for those that run. Accepts NULL. */
void workers_destroy(struct workers *workers);

/* Starts the first thread ahead of its jobs, at a moment when the game will not notice. */
void workers_warm_up(struct workers *workers);
/* Queues an idle job, or moves a queued one up to `rank`. Runs it if no thread can be had. */
void workers_add(struct workers *workers, struct job *job, enum job_rank rank);
/* Runs the job here if it is queued, or waits for it if it runs. */
void workers_finish(struct workers *workers, struct job *job);
/* Drops the job if it is queued, or waits for it if it runs. True if it was dropped. */
bool workers_cancel(struct workers *workers, struct job *job);
/* The same for every job. */
void workers_cancel_all(struct workers *workers);
/* Queued or running. */
uint32_t workers_pending(const struct workers *workers);

/* Once false, all that the job wrote can be read, and the job can be freed or added again. */
static inline bool job_is_pending(const struct job *job)
{
    return job->state != JOB_IDLE;
}
