/* Floating-point exceptions, which some games unmask, and which neither a driver nor our own code
 * expects to trap. Every call from the game that computes anything masks them first. */
#pragma once
#include "util.h"

enum { X87_EXCEPTION_MASKS = 0x3f };

struct fpu_state {
    uint32_t sse;
    uint16_t x87;
    bool traps; /* an exception is unmasked */
};

static inline struct fpu_state fpu_read(void)
{
    uint16_t x87;
    uint32_t sse = _mm_getcsr();
    __asm__ volatile("fnstcw %0" : "=m"(x87));
    uint32_t unmasked = (~x87 & X87_EXCEPTION_MASKS) | (~sse & _MM_MASK_MASK);
    return (struct fpu_state){ sse, x87, .traps = unmasked };
}

/* Forgets the x87 exceptions that were raised meanwhile, which would otherwise trap in the game. */
__attribute__((cold)) void fpu_write(uint32_t sse, uint16_t x87);

/* Masks every x87 and SSE exception, and returns the state as it was. */
static inline struct fpu_state fpu_mask(void)
{
    struct fpu_state state = fpu_read();
    if (UNLIKELY(state.traps))
        fpu_write(state.sse | _MM_MASK_MASK, state.x87 | X87_EXCEPTION_MASKS);
    return state;
}

static inline void fpu_restore(const struct fpu_state *state)
{
    if (UNLIKELY(state->traps))
        fpu_write(state->sse, state->x87);
}

/* Masks them until the scope ends. */
#define FPU_MASKED \
    const struct fpu_state fpu_before_ __attribute__((cleanup(fpu_restore), unused)) = fpu_mask()
