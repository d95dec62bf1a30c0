#include "worker.h"

#include "gpu.h"
#include "log.h"

enum { PATIENCE_MS = 250, UNLOADING_PATIENCE_MS = 10000 };

/* Not the game's own figure, which may be too small for a shader compiler or needlessly large. */
enum { STACK_BYTES = 2 << 20 };

static SRWLOCK started_lock = SRWLOCK_INIT;
static struct workers *started;

static void list_started(struct workers *workers, bool listed)
{
    AcquireSRWLockExclusive(&started_lock);
    struct workers **link = &started;
    while (*link && *link != workers)
        link = &(*link)->next;
    if (*link)
        *link = workers->next;
    if (listed) {
        workers->next = started;
        started = workers;
    }
    ReleaseSRWLockExclusive(&started_lock);
}

static DWORD WINAPI run(void *argument)
{
    struct workers *workers = argument;
    workers_lock(workers);
    while (!workers->stopping) {
        if (workers->step(workers->argument))
            WakeAllConditionVariable(&workers->work_done);
        else
            SleepConditionVariableSRW(&workers->work_added, &workers->lock, INFINITE, 0);
    }
    workers->running--;
    WakeAllConditionVariable(&workers->work_done);
    workers_unlock(workers);
    return 0;
}

bool workers_start(struct workers *workers, uint32_t count, int priority, bool (*step)(void *),
                   void *argument)
{
    workers->step = step;
    workers->argument = argument;
    workers->stopping = false;
    while (workers->count < MIN(count, MAX_WORKERS)) {
        HANDLE thread =
            CreateThread(NULL, STACK_BYTES, run, workers, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
        if (!thread) {
            WARN("cannot start a thread: error %lu", GetLastError());
            break;
        }
        if (priority != THREAD_PRIORITY_NORMAL)
            SetThreadPriority(thread, priority);
        workers->threads[workers->count++] = thread;
    }
    workers->running = workers->count;
    list_started(workers, workers->count);
    return workers->count;
}

bool workers_wait(struct workers *workers)
{
    if (!workers->count)
        return false;
    return SleepConditionVariableSRW(&workers->work_done, &workers->lock, PATIENCE_MS, 0) ||
           WaitForMultipleObjects(workers->count, workers->threads, TRUE, 0) == WAIT_TIMEOUT;
}

static void stop(struct workers *workers, DWORD patience)
{
    list_started(workers, false);
    workers_lock(workers);
    workers->stopping = true;
    WakeAllConditionVariable(&workers->work_added);
    DWORD start = GetTickCount();
    while (workers->running && GetTickCount() - start < patience && workers_wait(workers))
        continue;
    workers_unlock(workers);

    /* A thread cannot finish exiting while its caller holds the loader lock, hence the limit. */
    for (; workers->count; workers->count--) {
        WaitForSingleObject(workers->threads[workers->count - 1], PATIENCE_MS);
        CloseHandle(workers->threads[workers->count - 1]);
    }
}

void workers_stop(struct workers *workers)
{
    stop(workers, INFINITE);
}

/* A step that needs the loader lock cannot finish here, hence the limit. */
void gpu_stop_all_threads(void)
{
    while (started)
        stop(started, UNLOADING_PATIENCE_MS);
}
