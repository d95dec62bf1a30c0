#include "ranges.h"

#include <stdlib.h>
#include <string.h>

bool ranges_init(struct ranges *ranges, uint32_t size)
{
    *ranges = (struct ranges){ .count = 1, .capacity = 4, .refused = UINT32_MAX };
    ranges->free = malloc(ranges->capacity * sizeof *ranges->free);
    if (ranges->free)
        ranges->free[0] = (struct range){ 0, size };
    return ranges->free;
}

void ranges_destroy(struct ranges *ranges)
{
    free(ranges->free);
}

/* Replaces `removed` entries at `index` with those of the two ranges that are not empty. */
static void splice(struct ranges *ranges, uint32_t index, uint32_t removed, struct range first,
                   struct range second)
{
    uint32_t added = (first.size != 0) + (second.size != 0);
    struct range *at = &ranges->free[index];
    memmove(at + added, at + removed, (ranges->count - index - removed) * sizeof *at);
    ranges->count += added - removed;
    if (first.size)
        *at++ = first;
    if (second.size)
        *at = second;
}

/* N ranges that are out leave at most N + 1 gaps. */
static bool make_room_for_gaps(struct ranges *ranges)
{
    if (ranges->capacity >= ranges->taken + 2)
        return true;
    struct range *larger = realloc(ranges->free, sizeof *larger * 2 * ranges->capacity);
    if (larger) {
        ranges->free = larger;
        ranges->capacity *= 2;
    }
    return larger;
}

bool ranges_take(struct ranges *ranges, uint32_t size, uint32_t alignment, struct range *out)
{
    if (size >= ranges->refused || !make_room_for_gaps(ranges))
        return false;
    /* From the end, where the large gap is, ahead of the slivers that alignment leaves. */
    for (uint32_t i = ranges->count; i--;) {
        struct range gap = ranges->free[i];
        if (gap.size < size)
            continue;
        uint32_t padding = (alignment - gap.offset % alignment) % alignment;
        if (gap.size - size < padding)
            continue;
        *out = (struct range){ gap.offset + padding, size };
        splice(ranges, i, 1, (struct range){ gap.offset, padding },
               (struct range){ out->offset + size, gap.size - size - padding });
        ranges->taken++;
        return true;
    }
    ranges->refused = size;
    return false;
}

static uint32_t first_gap_after(const struct ranges *ranges, uint32_t offset)
{
    uint32_t low = 0;
    for (uint32_t high = ranges->count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (ranges->free[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void ranges_return(struct ranges *ranges, struct range range)
{
    uint32_t index = first_gap_after(ranges, range.offset);
    uint32_t joined = 0;
    if (index < ranges->count && ranges->free[index].offset == range.offset + range.size) {
        range.size += ranges->free[index].size;
        joined++;
    }
    if (index && ranges->free[index - 1].offset + ranges->free[index - 1].size == range.offset) {
        index--;
        range = (struct range){ ranges->free[index].offset, ranges->free[index].size + range.size };
        joined++;
    }
    splice(ranges, index, joined, range, (struct range){ 0 });
    ranges->taken--;
    ranges->refused = UINT32_MAX;
}
