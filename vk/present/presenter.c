#include "presenter.h"

#include "clock.h"

/* In microseconds, several times what the calls take when they wait for nothing. */
enum { LONG_PRESENT = 500, LONG_ACQUIRE = 15 };

/* Once a swapchain has settled, only one present in so many is timed. */
enum { TIMED_EVERY = 8 };

enum { ENOUGH_WAITS = 8, REMEMBERED_WAITS = 2 * ENOUGH_WAITS };

/* Acquiring may wait too, so the next frame's image is asked for here. */
static void present_and_acquire(struct presenter *presenter)
{
    struct swapchain *swapchain = presenter->swapchain;
    bool timed = !swapchain_is_settled(swapchain) || swapchain->presents % TIMED_EVERY == 0;
    int64_t start = timed ? clock_now() : 0;
    swapchain_present(swapchain);
    int64_t presented = timed ? clock_now() : 0;
    swapchain_hold(swapchain, 1, 0);
    if (!timed)
        return;
    bool waited = presented - start > LONG_PRESENT || clock_now() - presented > LONG_ACQUIRE;
    presenter->waits = CLAMP(presenter->waits + (waited ? 1 : -1), 0, REMEMBERED_WAITS);
}

/* By now the frame is gone, so a game that draws only on demand is asked for another. */
static void run_present(struct job *job)
{
    struct presenter *presenter = CONTAINER_OF(job, struct presenter, job);
    present_and_acquire(presenter);
    if (presenter->swapchain->failure)
        InvalidateRect(presenter->window, NULL, FALSE);
}

static bool has_thread(struct presenter *presenter)
{
    if (!presenter->thread)
        presenter->thread = workers_create(WORKERS_SERIAL);
    return presenter->thread;
}

bool presenter_present(struct presenter *presenter, bool unlimited)
{
    struct swapchain *swapchain = presenter->swapchain;
    const struct gpu_device *device = swapchain->allocator->device;
    /* A game that is held back may as well wait. A software driver always renders inside the
     * present. */
    bool has_choice = device->presents_outside_wine && unlimited;
    bool waits =
        device->adapter->features.software || (has_choice && presenter->waits >= ENOUGH_WAITS);
    if (waits && swapchain_is_settled(swapchain) && has_thread(presenter)) {
        presenter->job.run = run_present;
        workers_add(presenter->thread, &presenter->job, JOB_FIRST);
        return false;
    }
    if (has_choice)
        present_and_acquire(presenter);
    else
        swapchain_present(swapchain);
    /* Starting a thread takes a millisecond under Wine, which the first frame hides. */
    if (swapchain->presents == 1 && presenter->waits && has_thread(presenter))
        workers_warm_up(presenter->thread);
    return true;
}

void presenter_finish(struct presenter *presenter)
{
    workers_finish(presenter->thread, &presenter->job);
}

void presenter_destroy(struct presenter *presenter)
{
    presenter_finish(presenter);
    workers_destroy(presenter->thread);
}
