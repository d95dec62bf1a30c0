/* One row of the tables of render states and of stage states. Defaults, dirty bits, state blocks
 * and the log all read those tables, so a new state is one new row. */
#pragma once
#include "parts.h"

/* Joins the DIRTY_* bits of a state whose changes reach the shading key only in some cases. */
enum { DIRTY_SHADING_MAYBE = DIRTY_ALL + 1 };

struct state_row {
    const char *name; /* NULL: Direct3D 8 defines no such state */
    union state_value initial;
    uint32_t dirty;
    enum block_set blocks;
};
