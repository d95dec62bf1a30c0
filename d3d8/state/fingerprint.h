/* Keeping up state.fingerprint: the sum of all that a shading key is made from, each input times a
 * random weight of its own. Whatever sets DIRTY_SHADING, DIRTY_LAYOUT or DIRTY_TARGET in this
 * folder also tells one of these two functions. */
#pragma once
#include "store.h"

/* `input` is an enum key_input. */
static inline void fingerprint_change(struct state_store *store, uint32_t input, uint32_t from,
                                      uint32_t to)
{
    store->state.fingerprint += store->weights[input] * ((uint64_t)to - from);
}

/* For a rare change: no fingerprint from before it comes again. */
static inline void fingerprint_renew(struct state_store *store)
{
    fingerprint_change(store, KEY_INPUT_RENEWALS, 0, 1);
}
