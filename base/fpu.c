#include "fpu.h"

enum { X87_MASKS = 0x3f };

struct fpu_state fpu_read(void)
{
    struct fpu_state state = { .sse = _mm_getcsr() };
    __asm__ volatile("fnstcw %0" : "=m"(state.x87));
    state.traps = ~state.x87 & X87_MASKS || ~state.sse & _MM_MASK_MASK;
    return state;
}

NOINLINE void fpu_write(struct fpu_state state)
{
    __asm__ volatile("fnclex; fldcw %0" : : "m"(state.x87));
    _mm_setcsr(state.sse);
}

NOINLINE struct fpu_state fpu_mask(void)
{
    struct fpu_state state = fpu_read();
    if (state.traps)
        fpu_write(
            (struct fpu_state){ .sse = state.sse | _MM_MASK_MASK, .x87 = state.x87 | X87_MASKS });
    return state;
}
