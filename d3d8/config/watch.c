#include "watch.h"

#include "clock.h"
#include "loading.h"

enum { PERIOD = MICROSECONDS / 3, STANDSTILL = MICROSECONDS };

static void look(struct job *job)
{
    struct file_watch *watch = CONTAINER_OF(job, struct file_watch, job);
    watch->changed = options_files_changed(watch->stamps);
}

bool file_watch_refresh(struct file_watch *watch, struct option_sources *sources, int64_t now)
{
    int64_t waited = now - watch->looked_at;
    bool idle = !job_is_pending(&watch->job);
    /* After a standstill there is no pace to disturb, and the next frame may be far off. */
    if ((idle && watch->changed) || waited >= STANDSTILL) {
        if (idle)
            watch->changed = false;
        watch->looked_at = now;
        return options_refresh(sources);
    }
    if (!idle || waited < PERIOD)
        return false;

    if (!watch->workers)
        watch->workers = workers_create(WORKERS_BACKGROUND);
    if (watch->workers) {
        watch->looked_at = now;
        watch->job.run = look;
        memcpy(watch->stamps, sources->file_stamps, sizeof watch->stamps);
        workers_add(watch->workers, &watch->job, JOB_SOON);
    }
    return options_take_shared_changes(sources);
}

void file_watch_stop(struct file_watch *watch)
{
    workers_destroy(watch->workers);
    *watch = (struct file_watch){ 0 };
}
