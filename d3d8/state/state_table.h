/* One row of the tables of render states and of stage states. Defaults, dirty bits, state blocks,
 * stray values and the log all read those tables, so a new state is one new row. */
#pragma once
#include "parts.h"

/* Joins the DIRTY_* bits of a state whose changes reach the shading key only in some cases. */
enum { DIRTY_SHADING_MAYBE = DIRTY_ALL + 1 };

/* A state's enumeration, and what a number outside it means. Zero for a state that has none. */
struct choices {
    uint8_t first, last;
    uint8_t below, above;
    bool masked; /* instead, only the bits of `last` count */
};

/* clang-format off */
#define ONE_OF(first, last, otherwise) .choices = { first, last, otherwise, otherwise }
#define CLAMPED(first, last) .choices = { first, last, first, last }
#define MASKED(bits) .choices = { .last = (bits), .masked = true }
/* clang-format on */

struct state_row {
    const char *name; /* NULL: Direct3D 8 defines no such state */
    union state_value initial;
    uint32_t dirty;
    enum block_set blocks;
    struct choices choices;
};

static inline uint32_t choose(const struct choices *choices, uint32_t value)
{
    if (choices->masked)
        return value & choices->last;
    if (value < choices->first)
        return choices->below;
    return value > choices->last ? choices->above : value;
}
