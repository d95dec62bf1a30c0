#include "worker.h"

#include "cores.h"
#include "fpu.h"
#include "host_process.h"
#include "log.h"

#include <windows.h>

enum { MAX_THREADS = 4 };

/* Not the game's own figure, which may be too small for a shader compiler or needlessly large. */
enum { STACK_BYTES = 2 << 20 };

struct job_queue {
    struct job *first, *last;
};

/* Freed by whichever goes last, the owner or a thread. */
struct workers {
    SRWLOCK lock;
    CONDITION_VARIABLE job_added, job_done;
    enum workers_kind kind;
    struct job_queue queues[JOB_RANKS];
    atomic_uint pending;
    uint32_t threads;
    atomic_uint cores; /* as last seen: asking is a system call */
    bool destroyed;
};

/* ---- The queues; all under the lock ---- */

static void enqueue(struct workers *workers, struct job *job, enum job_rank rank)
{
    struct job_queue *queue = &workers->queues[rank];
    job->state = JOB_QUEUED;
    job->rank = rank;
    job->previous = queue->last;
    job->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = job;
    queue->last = job;
}

static void dequeue(struct workers *workers, struct job *job)
{
    struct job_queue *queue = &workers->queues[job->rank];
    *(job->previous ? &job->previous->next : &queue->first) = job->next;
    *(job->next ? &job->next->previous : &queue->last) = job->previous;
}

static struct job *next_job(const struct workers *workers)
{
    for (size_t rank = JOB_RANKS; rank--;)
        if (workers->queues[rank].first)
            return workers->queues[rank].first;
    return NULL;
}

static void drop(struct workers *workers, struct job *job)
{
    dequeue(workers, job);
    workers->pending--;
    job->state = JOB_IDLE;
}

static void begin_job(struct workers *workers, struct job *job)
{
    dequeue(workers, job);
    job->state = JOB_RUNNING;
    ReleaseSRWLockExclusive(&workers->lock);
}

static void complete_job(struct workers *workers, struct job *job)
{
    AcquireSRWLockExclusive(&workers->lock);
    workers->pending--;
    job->state = JOB_IDLE;
    WakeAllConditionVariable(&workers->job_done);
}

static void run_unlocked(struct workers *workers, struct job *job)
{
    begin_job(workers, job);
    job->run(job);
    complete_job(workers, job);
}

/* ---- Threads ---- */

static HMODULE this_dll(DWORD flags)
{
    static const char inside;
    HMODULE dll = NULL;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | flags, &inside, &dll);
    return dll;
}

/* On the one core of a game that has pinned itself and never sleeps, a lower priority never runs.
 * A game may do that at any time, so a thread looks again and again, and sleeps at full priority.
 * It does not look before every job, since under Wine a look may move it to the game's core. */
enum { LOOK_AGAIN_MS = 100 };

struct courtesy {
    bool shown;
    DWORD since;
};

static void yield_to_game(struct workers *workers, struct courtesy *courtesy)
{
    if (workers->kind != WORKERS_BACKGROUND ||
        (courtesy->shown && GetTickCount() - courtesy->since < LOOK_AGAIN_MS))
        return;
    *courtesy = (struct courtesy){ true, GetTickCount() };
    workers->cores = cores_count();
    cores_keep_to(CORE_OF_WORKERS);
    SetThreadPriority(GetCurrentThread(),
                      workers->cores > 1 ? THREAD_PRIORITY_BELOW_NORMAL : THREAD_PRIORITY_NORMAL);
}

/* Under the lock. */
static void rest(struct workers *workers, struct courtesy *courtesy)
{
    if (!courtesy->shown) {
        SleepConditionVariableSRW(&workers->job_added, &workers->lock, INFINITE, 0);
        return;
    }
    ReleaseSRWLockExclusive(&workers->lock);
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_NORMAL);
    courtesy->shown = false;
    AcquireSRWLockExclusive(&workers->lock);
}

static void unlock_or_free(struct workers *workers)
{
    bool unused = workers->destroyed && !workers->threads;
    ReleaseSRWLockExclusive(&workers->lock);
    if (unused)
        free(workers);
}

static DWORD WINAPI work(void *argument)
{
    struct workers *workers = argument;
    struct courtesy courtesy = { 0 };
    fpu_mask(); /* another DLL may have unmasked them as the thread began */
    AcquireSRWLockExclusive(&workers->lock);
    while (!workers->destroyed) {
        struct job *job = next_job(workers);
        if (!job) {
            rest(workers, &courtesy);
            continue;
        }
        begin_job(workers, job);
        yield_to_game(workers, &courtesy);
        job->run(job);
        complete_job(workers, job);
    }
    workers->threads--;
    unlock_or_free(workers);
    FreeLibraryAndExitThread(this_dll(GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT), 0);
}

static bool start_thread(struct workers *workers)
{
    cores_note_game();
    HMODULE dll = this_dll(0);
    HANDLE thread =
        CreateThread(NULL, STACK_BYTES, work, workers, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (thread) {
        CloseHandle(thread);
        return true;
    }
    WARN("cannot start a thread: error %lu", GetLastError());
    FreeLibrary(dll);
    return false;
}

/* One core is left to the game. */
static bool wants_thread(const struct workers *workers)
{
    uint32_t most = workers->kind == WORKERS_SERIAL ? 1 : MAX_THREADS;
    return workers->threads < MIN(workers->pending, most) &&
           (!workers->threads || workers->threads + 1 < workers->cores);
}

/* For a thread that has been counted. Without our lock, since it takes the loader's. If there is
 * no thread to be had, `job` runs here, unless it is NULL. */
static void start_or_work(struct workers *workers, struct job *job)
{
    if (start_thread(workers))
        return;
    AcquireSRWLockExclusive(&workers->lock);
    if (!--workers->threads && job && job->state == JOB_QUEUED)
        run_unlocked(workers, job);
    ReleaseSRWLockExclusive(&workers->lock);
}

/* ---- For the owner ---- */

static bool lock(struct workers *workers)
{
    if (process_is_ending())
        return false;
    AcquireSRWLockExclusive(&workers->lock);
    return true;
}

struct workers *workers_create(enum workers_kind kind)
{
    struct workers *workers = calloc(1, sizeof *workers);
    if (workers)
        *workers = (struct workers){ .kind = kind, .cores = cores_count() };
    return workers;
}

void workers_destroy(struct workers *workers)
{
    if (!workers)
        return;
    workers_cancel_all(workers);
    if (!lock(workers))
        return;
    workers->destroyed = true;
    WakeAllConditionVariable(&workers->job_added);
    unlock_or_free(workers);
}

void workers_warm_up(struct workers *workers)
{
    if (!lock(workers))
        return;
    bool starts = !workers->threads;
    workers->threads += starts;
    ReleaseSRWLockExclusive(&workers->lock);
    if (starts)
        start_or_work(workers, NULL);
}

void workers_add(struct workers *workers, struct job *job, enum job_rank rank)
{
    if (!lock(workers))
        return;
    if (job->state == JOB_IDLE) {
        workers->pending++;
        enqueue(workers, job, rank);
    } else if (job->state == JOB_QUEUED && job->rank < rank) {
        dequeue(workers, job);
        enqueue(workers, job, rank);
    }
    bool starts = wants_thread(workers);
    workers->threads += starts;
    ReleaseSRWLockExclusive(&workers->lock);
    WakeConditionVariable(&workers->job_added);
    if (starts)
        start_or_work(workers, job);
}

static bool end_job(struct workers *workers, struct job *job,
                    void (*if_queued)(struct workers *, struct job *))
{
    if (!job_is_pending(job) || !lock(workers))
        return false;
    bool queued = job->state == JOB_QUEUED;
    if (queued)
        if_queued(workers, job);
    while (job->state == JOB_RUNNING)
        SleepConditionVariableSRW(&workers->job_done, &workers->lock, INFINITE, 0);
    ReleaseSRWLockExclusive(&workers->lock);
    return queued;
}

void workers_finish(struct workers *workers, struct job *job)
{
    end_job(workers, job, run_unlocked);
}

bool workers_cancel(struct workers *workers, struct job *job)
{
    return end_job(workers, job, drop);
}

void workers_cancel_all(struct workers *workers)
{
    if (!lock(workers))
        return;
    while (workers->pending) {
        struct job *job = next_job(workers);
        if (job)
            drop(workers, job);
        else
            SleepConditionVariableSRW(&workers->job_done, &workers->lock, INFINITE, 0);
    }
    ReleaseSRWLockExclusive(&workers->lock);
}

uint32_t workers_pending(const struct workers *workers)
{
    return workers->pending;
}
