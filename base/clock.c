#include "clock.h"

#ifndef CREATE_WAITABLE_TIMER_HIGH_RESOLUTION
#define CREATE_WAITABLE_TIMER_HIGH_RESOLUTION 2
#endif

static bool wait_on_precise_timer(int64_t microseconds)
{
    HANDLE timer =
        CreateWaitableTimerExW(NULL, NULL, CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, TIMER_ALL_ACCESS);
    if (!timer)
        return false;
    LARGE_INTEGER from_now = { .QuadPart = -10 * microseconds };
    bool waited = SetWaitableTimer(timer, &from_now, 0, NULL, NULL, FALSE) &&
                  WaitForSingleObject(timer, INFINITE) == WAIT_OBJECT_0;
    CloseHandle(timer);
    return waited;
}

/* Windows before 10 has no precise timer, and sleeps in steps of 16 ms unless it is asked for finer
 * ones. winmm is loaded only here, to spare every other system that. */
static void sleep_finely(DWORD milliseconds)
{
    static _Atomic(HMODULE) winmm;
    if (!winmm)
        winmm = LoadLibraryW(L"winmm.dll");
    UINT(WINAPI * begin)(UINT) = winmm ? (void *)GetProcAddress(winmm, "timeBeginPeriod") : NULL;
    UINT(WINAPI * end)(UINT) = winmm ? (void *)GetProcAddress(winmm, "timeEndPeriod") : NULL;
    bool asked = begin && end && begin(1) == 0;
    Sleep(milliseconds);
    if (asked)
        end(1);
}

void clock_sleep_until(int64_t time)
{
    int64_t left = time - clock_now();
    if (left > 0 && !wait_on_precise_timer(left))
        sleep_finely((DWORD)(left / 1000));
}
