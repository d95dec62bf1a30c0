#include "exclusive.h"

#include "device/device.h"

static SRWLOCK devices_lock = SRWLOCK_INIT;
static struct device *devices;

/* Devices that were made together for several monitors share the mode. */
static bool are_rivals(const struct device *a, const struct device *b)
{
    return a != b && (a->root != b->root || a->creation.hFocusWindow != b->creation.hFocusWindow ||
                      a->creation.AdapterOrdinal == b->creation.AdapterOrdinal);
}

void exclusive_add_device(struct device *dev)
{
    AcquireSRWLockExclusive(&devices_lock);
    dev->display.screen.next_device = devices;
    devices = dev;
    ReleaseSRWLockExclusive(&devices_lock);
}

void exclusive_remove_device(struct device *dev)
{
    AcquireSRWLockExclusive(&devices_lock);
    struct device **link = &devices;
    while (*link != dev)
        link = &(*link)->display.screen.next_device;
    *link = dev->display.screen.next_device;
    ReleaseSRWLockExclusive(&devices_lock);
}

void exclusive_take(struct device *dev)
{
    AcquireSRWLockShared(&devices_lock);
    dev->display.screen.exclusive = true;
    for (struct device *other = devices; other; other = other->display.screen.next_device)
        if (are_rivals(dev, other))
            other->lost = true;
    ReleaseSRWLockShared(&devices_lock);
}

void exclusive_give_up(struct device *dev)
{
    dev->display.screen.exclusive = false;
}

bool exclusive_blocks(const struct device *dev)
{
    bool blocked = false;
    AcquireSRWLockShared(&devices_lock);
    for (const struct device *other = devices; other; other = other->display.screen.next_device)
        blocked |= other->display.screen.exclusive && are_rivals(dev, other);
    ReleaseSRWLockShared(&devices_lock);
    return blocked;
}
