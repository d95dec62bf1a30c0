#include "pacing.h"

enum { BLANKING_PERCENT = 5 };

/* Vulkan's vsync knows one rate only, the monitor's, and may not wait at all for a window that is
 * covered. Where it should do the pacing, ours is a little faster so that the two do not beat. */
static int64_t refresh_period(const struct monitor *monitor, const struct chain_desc *desc)
{
    if (!desc->interval)
        return 0;
    uint32_t real = monitor_real_mode(monitor).RefreshRate;
    uint32_t rate = desc->rate ? desc->rate : real;
    if (desc->interval == 1 && rate == real)
        rate++;
    return (int64_t)MICROSECONDS * desc->interval / rate;
}

void pacer_init(struct pacer *pacer, const struct monitor *monitor, const struct chain_desc *desc,
                float max_fps)
{
    int32_t capped = max_fps > 0 ? (int32_t)(MICROSECONDS / MAX(max_fps, 1.0F)) : 0;
    int64_t refreshes = refresh_period(monitor, desc);
    *pacer = (struct pacer){ .period = MAX(refreshes, capped) };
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
