/* Floating-point exceptions, which some games unmask, and which no driver expects to trap. */
#pragma once
#include "util.h"

struct fpu_state {
    uint32_t sse;
    uint16_t x87;
    bool traps; /* an exception is unmasked */
};

struct fpu_state fpu_read(void);
/* Masks every x87 and SSE exception, and returns the state as it was. */
struct fpu_state fpu_mask(void);
/* Forgets the exceptions that were raised meanwhile, which would otherwise trap in the game. */
void fpu_write(struct fpu_state state);

static inline void fpu_restore(const struct fpu_state *state)
{
    if (UNLIKELY(state->traps))
        fpu_write(*state);
}

/* Masks them until the scope ends. */
#define FPU_MASKED_IF(condition)                                               \
    const struct fpu_state fpu_before_ __attribute__((cleanup(fpu_restore))) = \
        (condition) ? fpu_mask() : (struct fpu_state)                          \
    {                                                                          \
        0                                                                      \
    }
#define FPU_MASKED FPU_MASKED_IF(true)
