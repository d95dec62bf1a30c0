#include "biased_lock.h"

#include "host_process.h"

/* Most calls end within these. After them, sleeping lets a thread of lower priority get on. */
enum { YIELDS_BEFORE_SLEEPING = 64 };

void biased_lock_init(struct biased_lock *lock, bool biased)
{
    InitializeCriticalSection(&lock->section);
    lock->favoured = &lock->nobody;
    if (biased)
        lock->page = VirtualAlloc(NULL, 1, MEM_COMMIT | MEM_RESERVE, PAGE_NOACCESS);
    biased_lock_prefer_caller(lock);
}

void biased_lock_destroy(struct biased_lock *lock)
{
    if (lock->page)
        VirtualFree((void *)lock->page, 0, MEM_RELEASE);
    DeleteCriticalSection(&lock->section);
}

static struct lock_user *find_user(struct biased_lock *lock, const void *thread)
{
    for (size_t i = 0; i < ARRAY_SIZE(lock->users); i++)
        if (lock->users[i].thread == thread)
            return &lock->users[i];
    return NULL;
}

void biased_lock_prefer_caller(struct biased_lock *lock)
{
    if (!lock->page)
        return;
    struct lock_user *user = find_user(lock, current_thread());
    if (!user && (user = find_user(lock, NULL)))
        user->thread = current_thread();
    lock->preferred = user;
}

/* A memory barrier on every core that runs the process. Wine's FlushProcessWriteBuffers has long
 * been empty, but taking away a page that was written to interrupts the same cores. */
static void barrier_on_all_cores(volatile char *page)
{
    DWORD previous;
    FlushProcessWriteBuffers();
    if (!VirtualProtect((void *)page, 1, PAGE_READWRITE, &previous))
        return;
    *page = 1;
    VirtualProtect((void *)page, 1, PAGE_NOACCESS, &previous);
}

static void withdraw_favour(struct biased_lock *lock)
{
    const struct lock_user *user = atomic_exchange(&lock->favoured, &lock->nobody);
    if (user == &lock->nobody)
        return;
    /* From here on, either its depth shows that it is inside, or it sees that it must wait. */
    barrier_on_all_cores(lock->page);
    for (uint32_t round = 0; user->depth; round++)
        Sleep(round < YIELDS_BEFORE_SLEEPING ? 0 : 1);
}

NOINLINE struct lock_user *biased_lock_wait(struct biased_lock *lock)
{
    struct lock_user *user = find_user(lock, current_thread());
    if (user && user->depth) { /* called from within a call, whose end another thread awaits */
        user->depth++;
        return user;
    }
    if (process_is_ending()) { /* whoever was inside is dead */
        lock->nobody.depth++;
        return &lock->nobody;
    }

    EnterCriticalSection(&lock->section);
    withdraw_favour(lock);
    if (!user || user != lock->preferred || lock->section.RecursionCount > 1)
        return NULL;
    user->depth = 1;
    lock->favoured = user;
    LeaveCriticalSection(&lock->section);
    return user;
}

/* Apart, since 32-bit GCC gives a function with vectors and a WINAPI call a slow frame. */
NOINLINE void biased_lock_leave_section(struct biased_lock *lock)
{
    LeaveCriticalSection(&lock->section);
}
