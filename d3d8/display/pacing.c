#include "pacing.h"

enum { BLANKING_PERCENT = 5 };

enum { LOOKING_PERIOD = MICROSECONDS / 4 };

/* Vulkan's vsync knows one rate only, the monitor's, and may not wait at all for a window that is
 * covered. Where it should do the pacing, ours is a little faster so that the two do not beat. */
static int64_t refresh_period(const struct pacer *pacer)
{
    if (!pacer->pace.interval || !pacer->monitor_rate)
        return 0;
    uint32_t rate = pacer->pace.rate ? pacer->pace.rate : pacer->monitor_rate;
    if (pacer->pace.interval == 1 && rate == pacer->monitor_rate)
        rate++;
    return (int64_t)MICROSECONDS * pacer->pace.interval / rate;
}

static void set_period(struct pacer *pacer)
{
    float max_fps = pacer->pace.max_fps;
    int32_t capped = max_fps > 0 ? (int32_t)(MICROSECONDS / MAX(max_fps, 1.0F)) : 0;
    pacer->period = MAX(refresh_period(pacer), capped);
}

void pacer_init(struct pacer *pacer, struct pace pace)
{
    *pacer = (struct pacer){ .pace = pace };
    set_period(pacer);
}

/* Asking for the rate is slow, so that waits until the window has moved to another monitor. */
static void follow_window(struct pacer *pacer, HWND window)
{
    int64_t now = clock_now();
    if (now - pacer->looked_at < LOOKING_PERIOD && pacer->monitor_rate)
        return;
    pacer->looked_at = now;
    HMONITOR monitor = MonitorFromWindow(window, MONITOR_DEFAULTTONEAREST);
    if (monitor == pacer->monitor && pacer->monitor_rate)
        return;
    pacer->monitor = monitor;
    pacer->monitor_rate = monitor_refresh_rate(monitor);
    set_period(pacer);
}

struct gpu_timing pacer_timing(struct pacer *pacer, HWND window)
{
    if (!pacer->pace.interval)
        return (struct gpu_timing){ .unlimited = !pacer->period };
    follow_window(pacer, window);
    /* Under a slower pace of our own, no frame waits in a queue anyway. */
    int32_t refresh = (int32_t)(MICROSECONDS / pacer->monitor_rate);
    bool just_in_time = pacer->pace.low_latency && pacer->period <= refresh;
    return (struct gpu_timing){ .vsync = true, .low_latency_period = just_in_time ? refresh : 0 };
}

int64_t pacer_next(struct pacer *pacer)
{
    if (!pacer->period)
        return 0;
    /* Counting from the last deadline keeps the rate exact. A late frame moves the deadlines
     * instead, since catching up would be a burst. */
    int64_t now = clock_now();
    pacer->due = MAX(pacer->due + pacer->period, now);
    return pacer->due > now ? pacer->due : 0;
}

/* Vulkan does not tell where the beam is, so this one runs by the clock at the mode's rate. */
D3DRASTER_STATUS pacer_raster_status(struct pacer *pacer, const struct monitor *monitor)
{
    D3DDISPLAYMODE *mode = &pacer->raster;
    if (!mode->RefreshRate)
        *mode = monitor_seen_mode(monitor);
    int64_t phase = clock_now() % MICROSECONDS * mode->RefreshRate % MICROSECONDS;
    UINT line = (UINT)(phase * mode->Height * (100 + BLANKING_PERCENT) / 100 / MICROSECONDS);
    bool blanking = line >= mode->Height;
    return (D3DRASTER_STATUS){ .InVBlank = blanking, .ScanLine = blanking ? 0 : line };
}
