/* When something happened, as of the last Present, so that a draw need not ask the clock. */
#pragma once
#include "util.h"

struct moment {
    uint32_t frame, milliseconds;
};

/* By either count, since a film may be much slower than the game, and a game may be very slow. */
static inline bool moment_is_recent(struct moment then, struct moment now)
{
    enum { RECENT_FRAMES = 2, RECENT_MILLISECONDS = 250 };
    return now.frame - then.frame <= RECENT_FRAMES ||
           now.milliseconds - then.milliseconds < RECENT_MILLISECONDS;
}
