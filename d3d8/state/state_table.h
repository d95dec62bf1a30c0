/* One row of the tables of render states and of stage states. Defaults, dirty bits, state blocks
 * and the log all read those tables, so a new state is one new row. */
#pragma once
#include "store.h"

/* Joins the DIRTY_* bits of a state of which the shading key holds only whether it is zero. */
enum { DIRTY_SHADING_IF_TOGGLED = DIRTY_ALL + 1 };

struct state_row {
    const char *name; /* NULL: Direct3D 8 defines no such state */
    union state_value initial;
    uint32_t dirty;
    enum block_set blocks;
};

static inline uint32_t state_row_dirty(const struct state_row *row, uint32_t old, uint32_t value)
{
    if (LIKELY(!(row->dirty & DIRTY_SHADING_IF_TOGGLED)))
        return row->dirty;
    return (row->dirty & DIRTY_ALL) | (old && value ? 0 : DIRTY_SHADING);
}
