/* The pipeline cache on disk. The log says how many pipelines each new device found. */
#include "cells.h"

#include <stdio.h>
#include <string.h>
#include <xxhash.h>

#define CACHE_TEST(name) \
    TEST(name, TAG_OCTAVO, .config = "pipeline_cache=on", .acting = "compile=1")

enum { HEADER_WORDS = 6 };

static void use_own_folder(struct fixture *t)
{
    char folder[MAX_PATH];
    REQUIRE(t, GetCurrentDirectoryA(sizeof folder, folder) &&
                   SetEnvironmentVariableA("LOCALAPPDATA", folder));
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
}

/* Two pipelines, one of them with a shader. */
static void draw_two_looks(struct fixture *t, const char *row)
{
    static const DWORD move_diffuse[] = { D3DPS_VERSION(1, 1), D3DSIO_MOV, 0x800f0000, 0x90e40000,
                                          D3DPS_END() };
    DWORD shader;
    clear_target(t, 0);
    draw_rect(t, cell_area(0), 0.5F, cell_color(0));
    DEVICE(t, CreatePixelShader, move_diffuse, &shader);
    DEVICE(t, SetPixelShader, shader);
    draw_rect(t, cell_area(1), 0.5F, cell_color(1));
    expect_cells(t, row, 2);
}

/* NULL while there is none. */
static const char *cache_path(struct fixture *t)
{
    WIN32_FIND_DATAA found;
    HANDLE search = FindFirstFileA("Octavo\\*.cache", &found);
    if (search == INVALID_HANDLE_VALUE)
        return NULL;
    FindClose(search);
    return strcat(strcpy(scratch(t, 2 * MAX_PATH), "Octavo\\"), found.cFileName);
}

static void write_file(struct fixture *t, const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(t, file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

/* Makes a new device, and returns what that added to the log. */
static const char *restart(struct fixture *t)
{
    size_t before = strlen(read_log(t));
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    return read_log(t) + before;
}

static void fill_cache(struct fixture *t)
{
    use_own_folder(t);
    draw_two_looks(t, "first run");
    EXPECT_CONTAINS(t, "second run", restart(t), "holds 2 pipelines");
    REQUIRE(t, cache_path(t));
}

CACHE_TEST(pipelines_come_back_once_each)
{
    fill_cache(t);
    draw_two_looks(t, "second run");
    set_state(t, D3DRS_ZWRITEENABLE, FALSE);
    draw_rect(t, cell_area(2), 0.5F, 0);
    EXPECT_CONTAINS(t, "third run", restart(t), "holds 3 pipelines");
}

CACHE_TEST(it_is_saved_while_the_game_runs)
{
    use_own_folder(t);
    for (int frame = 0; frame < 500 && !cache_path(t); frame++) {
        draw_rect(t, cell_area(0), 0.5F, 0);
        present(t);
        Sleep(20);
    }
    EXPECT(t, "before the device is released", cache_path(t) != NULL);
}

CACHE_TEST(a_bad_file_costs_only_a_recompile)
{
    static const struct {
        const char *reason;
        size_t kept, flipped;
    } cases[] = {
        { "is not one of Octavo's", 0, 1000 },
        { "is not one of Octavo's", SIZE_MAX, 0 },
        { "is of a later release", SIZE_MAX, 8 },
        { "is too large", SIZE_MAX, 15 },
        { "is cut short", 100, 1000 },
        { "is damaged", SIZE_MAX, 60 },
    };
    fill_cache(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        size_t size;
        const char *good = read_file(t, cache_path(t), &size);
        char *bad = memcpy(scratch(t, size + 1001), good, size);
        bad[cases[i].flipped] ^= 0x40;
        write_file(t, cache_path(t), bad, size < cases[i].kept ? size : cases[i].kept);
        EXPECT_CONTAINS(t, ROW("case %zu", i), restart(t), cases[i].reason);
        draw_two_looks(t, cases[i].reason);
        EXPECT_CONTAINS(t, ROW("after case %zu", i), restart(t), "holds 2 pipelines");
    }
}

CACHE_TEST(a_second_writer_costs_only_a_recompile)
{
    fill_cache(t);
    HANDLE other =
        CreateFileA(ROW("%s.new", cache_path(t)), GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL);
    REQUIRE(t, other != INVALID_HANDLE_VALUE);
    set_state(t, D3DRS_ZWRITEENABLE, FALSE);
    draw_two_looks(t, "while it writes");
    EXPECT_CONTAINS(t, "the old file is whole", restart(t), "holds 2 pipelines");
    CloseHandle(other);
}

CACHE_TEST(a_folder_that_cannot_be_written_costs_only_a_recompile)
{
    write_file(t, "Octavo", "a file is in the way", 20);
    use_own_folder(t);
    draw_two_looks(t, "first run");
    EXPECT(t, "nothing was stored", !strstr(restart(t), "holds"));
    draw_two_looks(t, "second run");
}

/* Written out from the format's description. Every later release must go on reading it. */
CACHE_TEST(format_1_is_read)
{
    /* clang-format off */
    uint32_t file[] = {
        0x6174634f, 0x43506f76, 1, 0, 0, 0,   /* "OctavoPC", version, size, checksum */
        99, 4, 0,                             /* a record that this release does not know */
        3, 96,                                /* a pipeline, all of whose parts are short: */
        5, 12, 0, 0, 1,                       /* fixed function, with a position */
        6, 0,                                 /* no texture stage */
        7, 12, 1, 1, 0x0200,                  /* register 0 is three floats in stream 0 */
        8, 4, 12,                             /* its stride */
        9, 20, 0x0301002c, 0, 0, 0, 0x000f0000, /* B8G8R8A8, a triangle list, all channels */
        98, 0,                                /* a part that this release does not know */
        4, 8, 0xdeadbeef, 0xdeadbeef,         /* the data of another driver */
    };
    /* clang-format on */
    file[3] = sizeof file - HEADER_WORDS * sizeof *file;
    uint64_t checksum = XXH3_64bits(file + HEADER_WORDS, file[3]);
    memcpy(file + 4, &checksum, sizeof checksum);

    fill_cache(t);
    write_file(t, cache_path(t), file, sizeof file);
    EXPECT_CONTAINS(t, "loaded", restart(t), "holds 1 pipelines, of which 1 are being compiled");
    draw_two_looks(t, "with it");
    EXPECT_CONTAINS(t, "kept", restart(t), "holds 3 pipelines, of which 3 are being compiled");
}

/* Release 0.1.0 wrote it for the demo, on a driver with 24-bit depth. */
CACHE_TEST(the_file_of_the_first_release_is_read)
{
    size_t size;
    const char *file = read_file(t, "demo-0.1.0.cache", &size);
    REQUIRE(t, size);
    fill_cache(t);
    write_file(t, cache_path(t), file, size);
    const char *log = restart(t);
    EXPECT_CONTAINS(t, "loaded", log, "holds 9 pipelines");
    if (gpu_executes() && !strstr(getenv("ACTING_GPU"), "old"))
        EXPECT_CONTAINS(t, "all of use", log, "of which 9 are being compiled");
    draw_two_looks(t, "with it");
    EXPECT_CONTAINS(t, "kept", restart(t), "holds 11 pipelines");
}
