#include "worker.h"

#include "log.h"

enum { PATIENCE_MS = 250 };

/* Not the game's own figure, which may be too small for a shader compiler or needlessly large. */
enum { STACK_BYTES = 2 << 20 };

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
    return workers->count;
}

bool workers_wait(struct workers *workers)
{
    if (!workers->count)
        return false;
    return SleepConditionVariableSRW(&workers->work_done, &workers->lock, PATIENCE_MS, 0) ||
           WaitForMultipleObjects(workers->count, workers->threads, TRUE, 0) == WAIT_TIMEOUT;
}

void workers_stop(struct workers *workers)
{
    workers_lock(workers);
    workers->stopping = true;
    WakeAllConditionVariable(&workers->work_added);
    while (workers->running && workers_wait(workers))
        continue;
    workers_unlock(workers);

    /* A thread cannot finish exiting while its caller holds the loader lock, hence the limit. */
    for (; workers->count; workers->count--) {
        WaitForSingleObject(workers->threads[workers->count - 1], PATIENCE_MS);
        CloseHandle(workers->threads[workers->count - 1]);
    }
}
