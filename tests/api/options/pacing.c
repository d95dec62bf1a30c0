/* The frame limiter. Most of it is judged on a clock that moves only when the test or a wait moves
 * it, so that the machine's load cannot show. */
#include "options.h"

#include <string.h>

enum { PERIOD = 20000, OVERSLEEP = 700, USUAL_SLEEP_STEP = 16 };

static _Atomic int64_t microseconds = 1000000;
static atomic_uint clock_readings, sleep_step = USUAL_SLEEP_STEP;

static BOOL WINAPI read_clock(LARGE_INTEGER *ticks)
{
    ticks->QuadPart = microseconds;
    clock_readings++;
    return TRUE;
}

static BOOL WINAPI read_frequency(LARGE_INTEGER *frequency)
{
    frequency->QuadPart = 1000000;
    return TRUE;
}

static UINT WINAPI begin_period(UINT milliseconds)
{
    sleep_step = milliseconds;
    return 0;
}

static UINT WINAPI end_period(UINT milliseconds)
{
    (void)milliseconds;
    sleep_step = USUAL_SLEEP_STEP;
    return 0;
}

static void *WINAPI find_function(HMODULE module, const char *name)
{
    return !strcmp(name, "timeBeginPeriod") ? (void *)begin_period
           : !strcmp(name, "timeEndPeriod") ? (void *)end_period
                                            : (void *)GetProcAddress(module, name);
}

static void WINAPI sleep_on_clock(DWORD milliseconds)
{
    microseconds +=
        1000LL * ((milliseconds + sleep_step - 1) / sleep_step * sleep_step) + OVERSLEEP;
}

static BOOL WINAPI set_timer(HANDLE timer, const LARGE_INTEGER *from_now, LONG period,
                             PTIMERAPCROUTINE routine, void *argument, BOOL resume)
{
    microseconds += -from_now->QuadPart / 10 + OVERSLEEP;
    return SetWaitableTimer(timer, &(LARGE_INTEGER){ .QuadPart = -1 }, period, routine, argument,
                            resume);
}

static HANDLE WINAPI refuse_timer(SECURITY_ATTRIBUTES *attributes, const WCHAR *name, DWORD flags,
                                  DWORD access)
{
    (void)attributes, (void)name, (void)flags, (void)access;
    return NULL;
}

/* From the end of the last Present to the end of this one. */
static int64_t frame_after_work(struct fixture *t, int64_t work)
{
    int64_t start = microseconds;
    microseconds += work;
    present(t);
    return microseconds - start;
}

static void expect_even_pacing(struct fixture *t, int64_t tolerance)
{
    enum { FRAMES = 50 };
    replace_import(t, "kernel32", "QueryPerformanceCounter", (void *)read_clock);
    replace_import(t, "kernel32", "QueryPerformanceFrequency", (void *)read_frequency);
    replace_import(t, "kernel32", "SetWaitableTimer", (void *)set_timer);
    replace_import(t, "kernel32", "Sleep", (void *)sleep_on_clock);
    use_options(t, "max_fps=50");
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    frame_after_work(t, 0);
    frame_after_work(t, 0);

    int64_t start = microseconds;
    clock_readings = 0;
    for (int frame = 0; frame < FRAMES; frame++)
        EXPECT_NEAR(t, "however long the game works",
                    frame_after_work(t, random_below(t, PERIOD - 2000)), PERIOD, tolerance);
    EXPECT_NEAR(t, "oversleeping does not add up", microseconds - start, FRAMES * PERIOD,
                tolerance);
    EXPECT(t, "the clock is not polled", clock_readings <= 4 * FRAMES);

    EXPECT_EQ(t, "a late frame does not wait", frame_after_work(t, 5 * PERIOD), 5 * PERIOD);
    for (int frame = 0; frame < 5; frame++)
        EXPECT_NEAR(t, "and no burst follows", frame_after_work(t, 0), PERIOD, OVERSLEEP);
}

TEST(max_fps_is_even, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    expect_even_pacing(t, 0);
}

/* As before Windows 10, where a sleep is a whole number of steps. */
TEST(max_fps_is_even_without_a_precise_timer, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    replace_import(t, "kernel32", "CreateWaitableTimerExW", (void *)refuse_timer);
    replace_import(t, "kernel32", "GetProcAddress", (void *)find_function);
    expect_even_pacing(t, 1000);
    EXPECT_EQ(t, "the system gets its step back", sleep_step, USUAL_SLEEP_STEP);
}

TEST(max_fps_holds_on_the_real_clock, TAG_NO_DEVICE | TAG_OCTAVO | TAG_X32)
{
    restart_with(t, "max_fps=12.5");
    EXPECT(t, "", milliseconds_for_frames(t, 6) >= 5 * 80);
}
