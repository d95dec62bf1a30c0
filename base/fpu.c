#include "fpu.h"

/* It counts as touching memory, so that no arithmetic on the game's data moves across it. */
NOINLINE void fpu_write(uint32_t sse, uint16_t x87)
{
    __asm__ volatile("fnclex; fldcw %0; ldmxcsr %1" : : "m"(x87), "m"(sse) : "memory");
}
