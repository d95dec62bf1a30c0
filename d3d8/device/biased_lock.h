/* A recursive lock that one thread, the favoured one, holds without taking anything.
 *
 * Games call from a loading thread without saying so, and their draws must not pay for that. So the
 * drawing thread only notes, with plain stores, that it is inside a call. Any other thread bears
 * the whole cost: it withdraws the favour, makes those stores visible, and waits for the call to
 * end. The drawing thread's next call waits its turn once, and has the favour again. */
#pragma once
#include "util.h"

#include <stdatomic.h>
#include <windows.h>

/* Each thread that was ever favoured keeps its own, since it may still be about to write to it. */
struct lock_user {
    _Atomic(const void *) thread;
    volatile uint32_t depth; /* of its calls; no other thread writes it */
};

struct biased_lock {
    _Atomic(struct lock_user *) favoured; /* `nobody` while the section is the lock */
    struct lock_user nobody, users[8];
    struct lock_user *preferred; /* who gets the favour back; may be NULL */
    CRITICAL_SECTION section;
    volatile char *page; /* for the barrier; NULL: no thread is ever favoured */
};

struct lock_hold {
    struct biased_lock *lock;
    struct lock_user *user; /* NULL: the section is held */
};

/* For a zeroed lock. Without `biased` it is an ordinary one. */
void biased_lock_init(struct biased_lock *lock, bool biased);
void biased_lock_destroy(struct biased_lock *lock);
/* Favours the calling thread, which holds the lock, from its next call on. */
void biased_lock_prefer_caller(struct biased_lock *lock);

/* For the two functions below only. */
__attribute__((cold)) struct lock_user *biased_lock_wait(struct biased_lock *lock);
__attribute__((cold)) void biased_lock_leave_section(struct biased_lock *lock);

/* The address of the thread's own block, which takes one instruction to learn. */
static inline const void *current_thread(void)
{
    const void *block;
#ifdef _WIN64
    __asm__("mov %%gs:0x30, %0" : "=r"(block));
#else
    __asm__("mov %%fs:0x18, %0" : "=r"(block));
#endif
    return block;
}

static inline struct lock_hold biased_lock_enter(struct biased_lock *lock)
{
    struct lock_user *user = lock->favoured;
    if (LIKELY(user->thread == current_thread())) {
        user->depth++;
        atomic_signal_fence(memory_order_seq_cst);
        if (LIKELY(lock->favoured == user))
            return (struct lock_hold){ lock, user };
        user->depth--;
    }
    return (struct lock_hold){ lock, biased_lock_wait(lock) };
}

static inline void biased_lock_leave(const struct lock_hold *hold)
{
    atomic_signal_fence(memory_order_seq_cst);
    if (LIKELY(hold->user))
        hold->user->depth--;
    else
        biased_lock_leave_section(hold->lock);
}
