/* The clock, in integers, which no x87 precision can blur. */
#pragma once
#include "util.h"

#include <windows.h>

enum { MICROSECONDS = 1000000 };

/* Microseconds since some fixed moment. Never 0. */
static inline int64_t clock_now(void)
{
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    int64_t seconds = ticks.QuadPart / frequency.QuadPart;
    int64_t rest = ticks.QuadPart % frequency.QuadPart;
    return 1 + seconds * MICROSECONDS + rest * MICROSECONDS / frequency.QuadPart;
}

/* May oversleep a little. */
void clock_sleep_until(int64_t time);
