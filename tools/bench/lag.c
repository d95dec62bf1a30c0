/* usage: lag.exe IMAGES PRESENT_WAIT, beside the vulkan-1.dll of tools/gpu/display.c
 *
 * A game reads its input, works for 3 ms, and presents with vsync to a monitor of 60 Hz.
 * Prints: the median ms from the input to the screen, and the refreshes that were missed. */
#include "../gpu/display.h"
#include "bench.h"

#include <math.h>
#include <stdio.h>

enum { HERTZ = 60, WORK_MS = 3, SETTLING_FRAMES = 90, FRAMES = 240 };

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Returns when it read its input. */
static double play_frame(void)
{
    double input = display_now();
    while (display_now() < input + WORK_MS)
        continue;
    DEV(Clear, 0, NULL, D3DCLEAR_TARGET, 0x203040, 1, 0);
    present();
    return input;
}

int main(int argc, char **argv)
{
    struct display *(*display_state)(void) =
        (void *)GetProcAddress(LoadLibraryA("vulkan-1.dll"), "display_state");
    if (argc != 3 || !display_state) {
        fprintf(stderr, "usage: lag.exe IMAGES PRESENT_WAIT, beside the stand-in for a monitor\n");
        return 2;
    }
    struct display *display = display_state();
    display->hertz = HERTZ;
    display->least_images = (int)strtol(argv[1], NULL, 10);
    display->present_wait = strtol(argv[2], NULL, 10);
    HWND window = CreateWindowA("static", "lag", WS_POPUP | WS_VISIBLE, 0, 0, WIDTH / 10,
                                HEIGHT / 10, NULL, NULL, NULL, NULL);
    create_device(window, D3DCREATE_HARDWARE_VERTEXPROCESSING, D3DSWAPEFFECT_COPY_VSYNC);

    double lags[FRAMES];
    for (int frame = 0; frame < SETTLING_FRAMES; frame++)
        play_frame();
    for (int frame = 0; frame < FRAMES; frame++)
        lags[frame] = -play_frame();
    for (int frame = 0; frame < 10; frame++)
        play_frame();

    const double *seen_at = display->seen_at + SETTLING_FRAMES;
    for (int frame = 0; frame < FRAMES; frame++)
        lags[frame] += seen_at[frame];
    qsort(lags, FRAMES, sizeof *lags, by_value);
    printf("%.1f %ld\n", lags[FRAMES / 2],
           lround((seen_at[FRAMES - 1] - seen_at[0]) * HERTZ / 1000) - (FRAMES - 1));
    fflush(stdout);
    TerminateProcess(GetCurrentProcess(), 0);
}
