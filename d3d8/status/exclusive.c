#include "exclusive.h"

static SRWLOCK devices_lock = SRWLOCK_INIT;
static struct exclusive *devices;

/* Devices that were made together for several monitors share the mode. */
static bool are_rivals(const struct exclusive *a, const struct exclusive *b)
{
    return a != b && (a->creator != b->creator || a->focus_window != b->focus_window ||
                      a->adapter == b->adapter);
}

void exclusive_register(struct exclusive *self)
{
    AcquireSRWLockExclusive(&devices_lock);
    self->next = devices;
    devices = self;
    ReleaseSRWLockExclusive(&devices_lock);
}

void exclusive_unregister(struct exclusive *self)
{
    AcquireSRWLockExclusive(&devices_lock);
    struct exclusive **link = &devices;
    while (*link != self)
        link = &(*link)->next;
    *link = self->next;
    ReleaseSRWLockExclusive(&devices_lock);
}

void exclusive_take(struct exclusive *self)
{
    AcquireSRWLockShared(&devices_lock);
    self->held = true;
    for (struct exclusive *other = devices; other; other = other->next)
        if (are_rivals(self, other))
            status_notify(other->status, EVENT_LOSS);
    ReleaseSRWLockShared(&devices_lock);
}

void exclusive_give_up(struct exclusive *self)
{
    self->held = false;
}

bool exclusive_blocks(const struct exclusive *self)
{
    bool blocked = false;
    AcquireSRWLockShared(&devices_lock);
    for (const struct exclusive *other = devices; other; other = other->next)
        blocked |= other->held && are_rivals(self, other);
    ReleaseSRWLockShared(&devices_lock);
    return blocked;
}
