#include "screenshot.h"

#include "config/paths.h"
#include "log.h"
#include "packs/png_writer.h"

#include <stdio.h>
#include <wchar.h>

enum { MOST_IN_A_SECOND = 99 };

struct png_file {
    struct screenshot *screenshot;
    void *bytes;
    size_t size;
};

/* After the game and the time. */
static void add_name(wchar_t *path, const SYSTEMTIME *time, int number)
{
    wchar_t game[PATH_CAPACITY], *name = path_of_game(game) ? wcsrchr(game, L'\\') : NULL;
    if (name && wcsrchr(name, L'.'))
        *wcsrchr(name, L'.') = 0;
    wsprintfW(path,
              number > 1 ? L"\\%.60s %04u-%02u-%02u %02u.%02u.%02u (%d).png"
                         : L"\\%.60s %04u-%02u-%02u %02u.%02u.%02u.png",
              name ? name + 1 : L"Game", time->wYear, time->wMonth, time->wDay, time->wHour,
              time->wMinute, time->wSecond, number);
}

/* It gets its name only when it is whole, and never that of another. */
static bool write_into(wchar_t *folder, const void *context)
{
    const struct png_file *png = context;
    wchar_t unfinished[PATH_CAPACITY + 128], path[PATH_CAPACITY + 128];
    size_t length = wcslen(folder);
    wsprintfW(wcscpy(unfinished, folder) + length, L"\\%x.part", GetCurrentThreadId());
    CreateDirectoryW(folder, NULL);
    bool written = path_write_file(unfinished, png->bytes, png->size);

    for (int number = 1; written && number <= MOST_IN_A_SECOND; number++) {
        add_name(wcscpy(path, folder) + length, &png->screenshot->time, number);
        if (MoveFileW(unfinished, path)) {
            char text[PATH_UTF8_CAPACITY];
            log_info("Screenshot: %s", path_to_utf8(text, path));
            return true;
        }
    }
    DeleteFileW(unfinished);
    return false;
}

static const char *save(struct screenshot *screenshot)
{
    SIZE size;
    const uint32_t *pixels = gpu_capture_wait(screenshot->capture, &size);
    if (!pixels)
        return "No screenshot: the GPU was lost";
    struct png_file png = { .screenshot = screenshot };
    png.bytes = png_encode(pixels, size.cx, size.cy, false, &png.size);
    if (!png.bytes)
        return "No screenshot: memory ran out";
    bool saved = path_try_output(L"octavo-screenshots", write_into, &png);
    free(png.bytes);
    return saved ? NULL : "No screenshot: it cannot be written";
}

static void run_job(struct job *job)
{
    struct screenshot *screenshot = CONTAINER_OF(job, struct screenshot, job);
    const char *failure = save(screenshot);
    if (failure)
        WARN("%s", failure);
    screenshot->message = failure ? failure : "Saved in octavo-screenshots";
}

const char *screenshot_take(struct screenshots *all, struct gpu *gpu,
                            const struct gpu_layer *picture)
{
    struct screenshot *screenshot = all->each;
    while (screenshot->capture)
        if (++screenshot == all->each + MAX_SCREENSHOTS)
            return "No screenshot: the last ones are still being saved";
    if (!all->workers)
        all->workers = workers_create(WORKERS_BACKGROUND);
    *screenshot = (struct screenshot){
        .job.run = run_job,
        .capture = all->workers ? gpu_capture_begin(gpu, picture) : NULL,
    };
    if (!screenshot->capture)
        return GIVE_UP("No screenshot: memory ran out", "there is no memory for a screenshot");
    GetLocalTime(&screenshot->time);
    workers_add(all->workers, &screenshot->job, JOB_SOON);
    return NULL;
}

const char *screenshot_collect(struct screenshots *all)
{
    for (struct screenshot *each = all->each; each < all->each + MAX_SCREENSHOTS; each++) {
        if (each->capture && !job_is_pending(&each->job)) {
            gpu_capture_destroy(each->capture);
            each->capture = NULL;
            return each->message;
        }
    }
    return NULL;
}

void screenshots_finish(struct screenshots *all)
{
    for (size_t i = 0; i < MAX_SCREENSHOTS; i++)
        if (all->each[i].capture)
            workers_finish(all->workers, &all->each[i].job);
    while (screenshot_collect(all))
        continue;
    workers_destroy(all->workers);
    all->workers = NULL;
}
