/* First-fit allocation of ranges from one block of memory. */
#pragma once
#include "util.h"

struct range {
    uint32_t offset, size;
};

struct ranges {
    struct range *free; /* sorted by offset, never adjacent */
    uint32_t count, capacity;
    uint32_t taken;   /* how many ranges are out */
    uint32_t refused; /* no request this large has fitted since the last return */
};

/* Both are false when there is no room or no memory. `alignment` is any number above zero. */
bool ranges_init(struct ranges *ranges, uint32_t size);
bool ranges_take(struct ranges *ranges, uint32_t size, uint32_t alignment, struct range *out);
/* Cannot fail: ranges_take has set aside the room. */
void ranges_return(struct ranges *ranges, struct range range);
void ranges_destroy(struct ranges *ranges);
