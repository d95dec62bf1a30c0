/* usage: scenes.exe SCENE SECONDS [PICTURE.ppm]
 *
 * Prints: wall ms/frame, CPU ms/frame (all threads), worst frame ms, ms to first frame, peak MiB.
 * With 0 seconds it only draws the picture. With SMALL_WINDOW set the window is a tenth as wide and
 * high, so that presenting costs next to nothing. */
#include "bench.h"

#include <math.h>
#include <psapi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WARM_UP_FRAMES = 20 };

static double cpu_ms(void)
{
    ULONGLONG created, exited, kernel, user;
    GetProcessTimes(GetCurrentProcess(), (FILETIME *)&created, (FILETIME *)&exited,
                    (FILETIME *)&kernel, (FILETIME *)&user);
    return (double)(kernel + user) / 1e4;
}

static void draw_frame(const struct scene *scene, unsigned frame)
{
    DEV(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0x203040, 1, 0);
    DEV(BeginScene);
    scene->draw(frame);
    DEV(EndScene);
}

/* Reading the back buffer waits for all queued work. Writes it to `path` unless that is NULL. */
static void read_back(const char *path)
{
    IDirect3DSurface8 *back, *copy;
    D3DLOCKED_RECT rect;

    DEV(GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &back);
    DEV(CreateImageSurface, WIDTH, HEIGHT, D3DFMT_X8R8G8B8, &copy);
    DEV(CopyRects, back, NULL, 0, copy, NULL);
    CHECK(IDirect3DSurface8_LockRect(copy, &rect, NULL, D3DLOCK_READONLY));
    FILE *file = path ? fopen(path, "wb") : NULL;
    if (file) {
        fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++) {
                const BYTE *bgr = (BYTE *)rect.pBits + y * rect.Pitch + 4 * x;
                fwrite((BYTE[]){ bgr[2], bgr[1], bgr[0] }, 3, 1, file);
            }
        fclose(file);
    }
    CHECK(IDirect3DSurface8_UnlockRect(copy));
    IDirect3DSurface8_Release(copy);
    IDirect3DSurface8_Release(back);
}

static const struct scene *find_scene(const char *name)
{
    const struct scene *sets[] = { core_scenes,     extra_scenes, shape_scenes,
                                   transfer_scenes, churn_scenes, buffer_scenes };
    for (size_t i = 0; i < ARRAY_SIZE(sets); i++)
        for (const struct scene *scene = sets[i]; scene->name; scene++)
            if (strcmp(name, scene->name) == 0)
                return scene;
    return NULL;
}

struct figures {
    double wall, cpu, worst, first_frame;
};

static struct figures measure(const struct scene *scene, double launched, double budget)
{
    struct figures figures = { 0 };
    unsigned frame = 0;
    while (frame < (scene->warm_up ? scene->warm_up : WARM_UP_FRAMES)) {
        draw_frame(scene, frame++);
        present();
        read_back(NULL);
        if (frame == 1)
            figures.first_frame = now_ms() - launched;
    }

    double start = now_ms(), cpu_start = cpu_ms(), last = start;
    unsigned timed = 0;
    for (; scene->frames ? timed < scene->frames : last - start < budget; timed++) {
        draw_frame(scene, frame++);
        present();
        double finished = now_ms();
        figures.worst = fmax(figures.worst, finished - last);
        last = finished;
    }
    read_back(NULL);
    figures.wall = (now_ms() - start) / timed;
    figures.cpu = (cpu_ms() - cpu_start) / timed;
    return figures;
}

int main(int argc, char **argv)
{
    const struct scene *scene = argc > 2 ? find_scene(argv[1]) : NULL;
    if (!scene) {
        fprintf(stderr, "usage: scenes.exe SCENE SECONDS [PICTURE.ppm]\n");
        return 2;
    }

    int shrink = getenv("SMALL_WINDOW") ? 10 : 1;
    HWND window = CreateWindowA("static", "scenes", WS_POPUP | WS_VISIBLE, 0, 0, WIDTH / shrink,
                                HEIGHT / shrink, NULL, NULL, NULL, NULL);
    double launched = now_ms(), budget = 1e3 * strtod(argv[2], NULL);

    create_device(window, scene->behavior ? scene->behavior : D3DCREATE_HARDWARE_VERTEXPROCESSING,
                  D3DSWAPEFFECT_DISCARD);
    make_assets();
    if (scene->prepare)
        scene->prepare();
    struct figures figures = budget > 0 ? measure(scene, launched, budget) : (struct figures){ 0 };

    draw_frame(scene, 6); /* so that the picture does not depend on how many frames were timed */
    present();
    draw_frame(scene, 7);
    read_back(argc > 3 ? argv[3] : NULL);

    PROCESS_MEMORY_COUNTERS memory;
    GetProcessMemoryInfo(GetCurrentProcess(), &memory, sizeof(memory));
    printf("%.4f %.4f %.2f %.1f %.1f\n", figures.wall, figures.cpu, figures.worst,
           figures.first_frame, (double)memory.PeakWorkingSetSize / (1 << 20));
    fflush(stdout);
    TerminateProcess(GetCurrentProcess(), 0); /* tearing down is not part of the measurement */
}
