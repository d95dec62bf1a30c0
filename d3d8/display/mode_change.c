/* When changes follow each other quickly, Wine may forget the user's mode, and take the one of the
 * moment for it. So the user's is noted before the first change, and put right before it is needed.
 */
#include "mode_change.h"

#include "host_process.h"
#include "rect.h"

enum { NOTED_SIZES = 8 };

struct changed_monitor {
    struct monitor monitor; /* only its name */
    DEVMODEW chosen;
    SIZE sizes[NOTED_SIZES]; /* a ring of those that we have set */
    uint32_t change_count;
};

struct changes {
    struct changed_monitor monitors[MAX_MONITORS];
    atomic_uint count;
};

static SRWLOCK lock = SRWLOCK_INIT;
static struct changes changes;

static bool read_chosen_mode(const struct monitor *monitor, DEVMODEW *mode)
{
    *mode = (DEVMODEW){ .dmSize = sizeof *mode };
    return EnumDisplaySettingsW(monitor_device_name(monitor), ENUM_REGISTRY_SETTINGS, mode);
}

static void note_change(const struct monitor *monitor, SIZE size)
{
    DEVMODEW chosen;
    read_chosen_mode(monitor, &chosen);
    AcquireSRWLockExclusive(&lock);
    struct changed_monitor *each = changes.monitors, *end = each + changes.count;
    while (each < end && wcscmp(each->monitor.name, monitor->name) != 0)
        each++;
    if (each == end && changes.count < MAX_MONITORS) {
        *each = (struct changed_monitor){ .chosen = chosen };
        memcpy(each->monitor.name, monitor->name, sizeof monitor->name);
        changes.count++;
    }
    if (each < changes.monitors + changes.count)
        each->sizes[each->change_count++ % NOTED_SIZES] = size;
    ReleaseSRWLockExclusive(&lock);
}

bool monitor_set_mode(const struct monitor *monitor, uint32_t width, uint32_t height, uint32_t rate)
{
    D3DDISPLAYMODE now = monitor_real_mode(monitor);
    if (now.Width == width && now.Height == height && (!rate || now.RefreshRate == rate))
        return true;
    DEVMODEW settings = {
        .dmSize = sizeof settings,
        .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT | (rate ? DM_DISPLAYFREQUENCY : 0),
        .dmPelsWidth = width,
        .dmPelsHeight = height,
        .dmDisplayFrequency = rate,
    };
    note_change(monitor, (SIZE){ (LONG)width, (LONG)height });
    LONG result = ChangeDisplaySettingsExW(monitor_device_name(monitor), &settings, NULL,
                                           CDS_FULLSCREEN, NULL);
    return result == DISP_CHANGE_SUCCESSFUL ||
           (rate && monitor_set_mode(monitor, width, height, 0));
}

static SIZE size_of(const DEVMODEW *mode)
{
    return (SIZE){ (LONG)mode->dmPelsWidth, (LONG)mode->dmPelsHeight };
}

/* Any other new mode is the user's doing. */
static bool choice_is_lost(const struct changed_monitor *changed)
{
    DEVMODEW now;
    if (!read_chosen_mode(&changed->monitor, &now))
        return true;
    for (uint32_t i = 0; i < MIN(changed->change_count, (uint32_t)NOTED_SIZES); i++)
        if (size_equal(size_of(&now), changed->sizes[i]))
            return !size_equal(size_of(&now), size_of(&changed->chosen));
    return false;
}

static bool take_change(struct changed_monitor *changed)
{
    /* As the process ends, the lock may belong to a thread that is dead. */
    if (!process_is_ending())
        AcquireSRWLockExclusive(&lock);
    else if (!TryAcquireSRWLockExclusive(&lock))
        return false;
    bool any = changes.count;
    if (any)
        *changed = changes.monitors[--changes.count];
    ReleaseSRWLockExclusive(&lock);
    return any;
}

void monitors_restore(void)
{
    for (struct changed_monitor changed; take_change(&changed);)
        if (changed.chosen.dmPelsWidth && choice_is_lost(&changed))
            ChangeDisplaySettingsExW(monitor_device_name(&changed.monitor), &changed.chosen, NULL,
                                     CDS_UPDATEREGISTRY | CDS_NORESET, NULL);
    ChangeDisplaySettingsExW(NULL, NULL, NULL, 0, NULL);
}

void monitors_restore_if_changed(void)
{
    if (changes.count)
        monitors_restore();
}
