#include "window.h"

#include "host_process.h"
#include "presenting.h"
#include "surface.h"

static SRWLOCK list_lock = SRWLOCK_INIT;
static struct gpu_window *windows;

void window_drop_swapchain(struct gpu_window *window, bool surface_too)
{
    swapchain_destroy(&window->swapchain);
    window->latency = (struct latency){ 0 };
    if (surface_too) {
        surface_close(window->gpu->device.adapter, window->surface);
        window->surface = VK_NULL_HANDLE;
    }
}

static void unlist(const struct gpu_window *window)
{
    AcquireSRWLockExclusive(&list_lock);
    struct gpu_window **link = &windows;
    while (*link != window)
        link = &(*link)->next;
    *link = window->next;
    ReleaseSRWLockExclusive(&list_lock);
}

/* It stays on the list until its surface has gone, so that no other thread makes a second. */
static void destroy(struct gpu_window *window)
{
    presenter_destroy(&window->presenter);
    window_drop_swapchain(window, true);
    unlist(window);
    presenting_release(presenting_of(window->gpu));
    free(window);
}

/* Destroys the matching windows. A reserved one goes as its reservation ends. */
static void release_where(bool (*matches)(const struct gpu_window *, const void *),
                          const void *argument)
{
    struct gpu_window *idle = NULL;
    if (process_is_ending())
        return;
    AcquireSRWLockExclusive(&list_lock);
    for (struct gpu_window *window = windows; window; window = window->next) {
        if (window->released || !matches(window, argument))
            continue;
        window->released = true;
        if (!window->reserved) {
            window->next_idle = idle;
            idle = window;
        }
    }
    ReleaseSRWLockExclusive(&list_lock);

    for (struct gpu_window *next; idle; idle = next) {
        next = idle->next_idle;
        destroy(idle);
    }
}

static bool has_owner(const struct gpu_window *window, const void *owner)
{
    return window->owner == owner;
}

static bool has_gpu(const struct gpu_window *window, const void *gpu)
{
    return window->gpu == gpu;
}

static bool is_idle_rival(const struct gpu_window *window, const void *argument)
{
    const struct gpu_window *wanted = argument;
    return !window->reserved && window->handle == wanted->handle;
}

static bool is_gone(const struct gpu_window *window, const void *unused)
{
    (void)unused;
    return !IsWindow(window->handle);
}

void gpu_release_windows(const void *owner)
{
    release_where(has_owner, owner);
}

bool window_take_over(const struct gpu_window *window)
{
    release_where(is_idle_rival, window);
    bool alone = true;
    AcquireSRWLockExclusive(&list_lock);
    for (const struct gpu_window *each = windows; each; each = each->next)
        alone &= each == window || each->handle != window->handle;
    ReleaseSRWLockExclusive(&list_lock);
    return alone;
}

void windows_sweep(void)
{
    release_where(is_gone, NULL);
}

void gpu_destroy(struct gpu *gpu)
{
    if (!gpu || process_is_ending())
        return;
    gpu_stop_compiling(gpu);
    release_where(has_gpu, gpu);
    presenting_release(presenting_of(gpu));
}

static struct gpu_window *find_or_add(struct gpu *gpu, HWND handle)
{
    for (struct gpu_window *each = windows; each; each = each->next)
        if (each->gpu == gpu && each->handle == handle && !each->released)
            return each;
    struct gpu_window *window = malloc(sizeof *window);
    if (!window)
        return NULL;
    *window = (struct gpu_window){
        .handle = handle, .gpu = gpu, .next = windows, .presenter = { handle, &window->swapchain }
    };
    presenting_of(gpu)->references++;
    return windows = window;
}

struct gpu_window *gpu_window_reserve(struct gpu *gpu, HWND handle, const void *owner)
{
    if (!device_check_caller(&gpu->device))
        return NULL;
    AcquireSRWLockExclusive(&list_lock);
    struct gpu_window *window = find_or_add(gpu, handle);
    bool vacant = window && !window->reserved;
    if (window) {
        window->owner = owner;
        window->outdated = window->reserved;
        window->reserved = true;
    }
    ReleaseSRWLockExclusive(&list_lock);
    return vacant ? window : NULL;
}

bool window_unreserve(struct gpu_window *window, bool unless_outdated)
{
    AcquireSRWLockExclusive(&list_lock);
    bool released = window->released;
    bool ends = released || !unless_outdated || !window->outdated;
    window->reserved = !ends;
    ReleaseSRWLockExclusive(&list_lock);
    if (released)
        destroy(window);
    return ends;
}
