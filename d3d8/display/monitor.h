/* Monitors and their display modes. Only a mode's size and rate are ever really set: 16-bit modes
 * are a matter of the back buffer alone. Threads: any thread may call. */
#pragma once
#include "util.h"

#include <d3d8.h>
#include <stdatomic.h>

enum { MAX_MONITORS = 16 };

struct mode_list {
    D3DDISPLAYMODE *modes; /* by rising width, height, depth and rate */
    uint32_t count;
};

struct monitor {
    WCHAR name[CCHDEVICENAME]; /* empty: the primary one, whatever it is called */
    bool short_list;
    INIT_ONCE listed;
    struct mode_list list;
    D3DDISPLAYMODE claimed; /* what a fullscreen device has asked for; otherwise zeroed */
    bool claim_is_real;     /* the monitor was put into that mode, and may be taken out of it */
};

/* The display format that shows a back buffer of this one, or D3DFMT_UNKNOWN. */
D3DFORMAT display_format_for(D3DFORMAT back_buffer);
bool is_display_format(D3DFORMAT format);
/* Whether mode lists hold this format. */
bool has_modes(D3DFORMAT format);

/* Fills a zeroed array, the primary monitor first. Returns their number, which is at least 1. */
uint32_t monitors_find(struct monitor monitors[MAX_MONITORS], bool short_lists);
void monitor_destroy(struct monitor *monitor);
/* Made on first use, since that is slow, and the same ever after. */
const struct mode_list *monitor_modes(struct monitor *monitor);
bool monitor_lists_size(struct monitor *monitor, uint32_t width, uint32_t height);

D3DDISPLAYMODE monitor_real_mode(const struct monitor *monitor);
/* The mode as the game is to see it. */
D3DDISPLAYMODE monitor_seen_mode(const struct monitor *monitor);
/* The same, unless something else has changed the mode since. Finding that out is slow. */
D3DDISPLAYMODE monitor_checked_mode(const struct monitor *monitor);
/* Its place on the desktop. */
RECT monitor_rect(const struct monitor *monitor);
/* NULL once it is detached. */
HMONITOR monitor_handle(const struct monitor *monitor);

/* The rate that it would show this size at: the nearest to the desktop's that it lists. */
uint32_t monitor_default_rate(struct monitor *monitor, uint32_t width, uint32_t height);
uint32_t monitor_refresh_rate(HMONITOR handle);

/* As Win32 takes it: NULL for the primary monitor. */
static inline const WCHAR *monitor_device_name(const struct monitor *monitor)
{
    return monitor->name[0] ? monitor->name : NULL;
}
