/* The files beside a game: octavo.ini, octavo.log and the shader dumps. */
#include "harness/api.h"
#include "support/assemble.h"

#include <stdio.h>
#include <string.h>

#define FOLDER L"Spiele für 游戏\\"
#define FOLDER_IN_LOG "Spiele für 游戏\\"
#define ON_ITS_OWN (TAG_OCTAVO | TAG_ALONE)

static void write_file(struct fixture *t, const wchar_t *path, const void *data, size_t size)
{
    FILE *file = _wfopen(path, L"wb");
    REQUIRE(t, file);
    EXPECT_EQ(t, "", fwrite(data, 1, size, file), size);
    fclose(file);
}

static const char *read_moved_file(struct fixture *t, const wchar_t *path)
{
    REQUIRE(t, CopyFileW(path, L"copy.txt", FALSE));
    return read_file(t, "copy.txt", NULL);
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static DWORD reported_vendor(struct fixture *t)
{
    IDirect3D8 *d3d = create_d3d();
    REQUIRE(t, d3d);
    D3DADAPTER_IDENTIFIER8 identifier;
    REQUIRE_OK(t, IDirect3D8_GetAdapterIdentifier(d3d, D3DADAPTER_DEFAULT, 0, &identifier));
    IDirect3D8_Release(d3d);
    return identifier.VendorId;
}

/* Also what the copies of this program are started to do. */
TEST(any_game_starts, TAG_NO_DEVICE)
{
    IDirect3D8 *d3d = create_d3d();
    REQUIRE(t, d3d);
    EXPECT_EQ(t, "", IDirect3D8_Release(d3d), 0);
}

static void run_as(struct fixture *t, const wchar_t *game)
{
    wchar_t self[MAX_PATH], command[] = L"game any_game_starts";
    REQUIRE(t, GetModuleFileNameW(NULL, self, MAX_PATH) && CopyFileW(self, game, FALSE));
    REQUIRE(t, CopyFileW(L"d3d8.dll", FOLDER "d3d8.dll", FALSE));

    STARTUPINFOW startup = { .cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES };
    PROCESS_INFORMATION process;
    REQUIRE(t, CreateProcessW(game, command, NULL, NULL, FALSE, DETACHED_PROCESS, NULL, NULL,
                              &startup, &process));
    WaitForSingleObject(process.hProcess, INFINITE);
    DWORD status;
    EXPECT(t, "", GetExitCodeProcess(process.hProcess, &status) && status == 0);
    CloseHandle(process.hThread);
    CloseHandle(process.hProcess);
}

TEST(the_variable_overrides_the_file_and_the_file_the_profile,
     ON_ITS_OWN | TAG_NO_DEVICE | TAG_SLOW)
{
    static const wchar_t ini[] = L"\uFEFFmax_fps = 30\r\nmsaa = 2\r\nvsink = on\r\n";
    REQUIRE(t, CreateDirectoryW(FOLDER, NULL));
    write_file(t, FOLDER "octavo.ini", ini, sizeof ini - sizeof *ini);
    SetEnvironmentVariableA("OCTAVO_CONFIG", "msaa=8;anisotropy=99");
    run_as(t, FOLDER "SplinterCell.exe");

    const char *log = read_moved_file(t, FOLDER "octavo.log");
    EXPECT_CONTAINS(t, "", log, "Octavo " OCTAVO_VERSION);
    EXPECT_CONTAINS(t, "", log, FOLDER_IN_LOG "SplinterCell.exe\nProfile: Splinter Cell");
    EXPECT_CONTAINS(t, "", log,
                    "octavo.ini, line 3: there is no option \"vsink\". Did you mean vsync?");
    EXPECT_CONTAINS(t, "", log, "OCTAVO_CONFIG, setting 2: anisotropy cannot be \"99\"");
    EXPECT_CONTAINS(t, "", log,
                    "Options: msaa = 8; max_fps = 30; vendor_id = 0x10de; shadow_scaling");

    REQUIRE(t, MoveFileW(FOLDER "octavo.ini", FOLDER "octavo.ini.txt"));
    SetEnvironmentVariableA("OCTAVO_CONFIG", NULL);
    run_as(t, FOLDER "other.exe");
    log = read_moved_file(t, FOLDER "octavo.log");
    EXPECT_CONTAINS(t, "", log, "octavo.ini.txt: ignored, because of the .txt");
    EXPECT_CONTAINS(t, "", log, "Options: the defaults");
    EXPECT_EQ(t, "each run starts the log afresh", occurrences(log, "Profile"), 0);
}

TEST(the_file_is_read_in_the_code_page_and_up_to_its_limit, ON_ITS_OWN | TAG_NO_DEVICE)
{
    enum { LIMIT = 64 << 10 };
    char *ini = scratch(t, LIMIT + 2);
    snprintf(ini, LIMIT + 2, "%-*s", LIMIT + 1,
             "vendor_id\xA0= \x93"
             "5333\x94");
    write_file(t, L"octavo.ini", ini, LIMIT + 1);
    EXPECT(t, "too large", reported_vendor(t) != 0x5333);
    EXPECT_CONTAINS(t, "", read_log(t), "octavo.ini: ignored, because it is larger than 64 KiB");

    if (GetACP() != 1252)
        SKIP(t, "the sample is in Windows-1252");
    write_file(t, L"octavo.ini", ini, LIMIT);
    EXPECT_EQ(t, "", reported_vendor(t), 0x5333);
    EXPECT(t, "no guess had to be made", !strstr(read_log(t), "not UTF-8"));

    static const char name[] = "adapter_name = vid\xE9o";
    write_file(t, L"octavo.ini", name, strlen(name));
    reported_vendor(t);
    EXPECT_CONTAINS(
        t, "", read_log(t),
        "line 1: the file is not UTF-8, so the system's code page gives \"vid\xC3\xA9o\"");
}

/* A folder in the log's place stops even a user for whom nothing is read-only. */
TEST(a_log_that_cannot_be_written_goes_to_application_data, ON_ITS_OWN | TAG_NO_DEVICE)
{
    wchar_t app_data[MAX_PATH];
    REQUIRE(t, CreateDirectoryA("octavo.log", NULL) && CreateDirectoryW(FOLDER, NULL));
    REQUIRE(t, GetFullPathNameW(FOLDER, MAX_PATH, app_data, NULL));
    SetEnvironmentVariableW(L"LOCALAPPDATA", app_data);
    reported_vendor(t);
    EXPECT_CONTAINS(t, "", read_moved_file(t, FOLDER "Octavo\\octavo.log"), "Options: ");
}

TEST(unloading_closes_the_log_and_reloading_continues_it, ON_ITS_OWN | TAG_NO_DEVICE)
{
    for (size_t loads = 1; loads <= 2; loads++) {
        reported_vendor(t);
        reported_vendor(t);
        REQUIRE(t, unload_d3d8());
        HANDLE unshared = CreateFileA("octavo.log", GENERIC_READ, 0, NULL, OPEN_EXISTING, 0, NULL);
        EXPECT(t, "", unshared != INVALID_HANDLE_VALUE && CloseHandle(unshared));
        EXPECT_EQ(t, "once for each load", occurrences(read_log(t), "Options: "), loads);
    }
}

TEST(each_distinct_refusal_is_logged_once, ON_ITS_OWN)
{
    for (DWORD i = 0; i < 100000; i++) {
        IDirect3DDevice8_SetTexture(t->device, 8 + i % 2, NULL);
        IDirect3DDevice8_SetPixelShader(t->device, 1 + i);
    }
    for (DWORD i = 0; i < 2000; i++)
        IDirect3DDevice8_SetTexture(t->device, 77, NULL);

    const char *log = read_log(t);
    EXPECT_EQ(t, "", occurrences(log, "SetTexture: there is no stage 8\n"), 1);
    EXPECT_EQ(t, "", occurrences(log, "SetTexture: there is no stage 9\n"), 1);
    EXPECT_EQ(t, "a late one", occurrences(log, "SetTexture: there is no stage 77\n"), 1);
    EXPECT_EQ(t, "endless variety", occurrences(log, "there is no pixel shader"), 24);
    EXPECT_EQ(t, "no trace", occurrences(log, "] device_"), 0);
}

TEST(a_full_log_stops_growing, ON_ITS_OWN | TAG_NO_DEVICE | TAG_SLOW)
{
    enum { LIMIT = 1 << 20, MISTAKES = 39 };
    char *ini = scratch(t, MISTAKES * 256);
    size_t size = 0;
    for (int round = 0; round < 120; round++) {
        int length = 0;
        for (int line = 0; line < MISTAKES; line++)
            length += snprintf(ini + length, 256, "%0200d = on\n", round);
        write_file(t, L"octavo.ini", ini, length);
        reported_vendor(t);
    }
    const char *log = read_file(t, "octavo.log", &size);
    EXPECT(t, ROW("%zu bytes", size), size <= LIMIT && size > LIMIT - 2048);
    EXPECT_EQ(t, "", occurrences(log, "The log is full"), 1);
}

TEST(trace_logs_every_call, ON_ITS_OWN, .config = "trace=on")
{
    for (int i = 0; i < 3; i++) {
        set_state(t, D3DRS_FOGCOLOR, 0x123456);
        IDirect3DDevice8_SetTexture(t->device, 8, NULL);
    }
    EXPECT_EQ(t, "", occurrences(read_log(t), "SetRenderState D3DRS_FOGCOLOR (34) = 0x123456\n"),
              3);
    EXPECT_EQ(t, "", occurrences(read_log(t), "there is no stage 8\n"), 3);
}

TEST(dump_shaders_writes_the_assembly, ON_ITS_OWN, .config = "dump_shaders=on")
{
    static const char text[] = "ps.1.1\ntex t0\nmul r0, t0, v0\n";
    DWORD handle;
    DEVICE(t, CreatePixelShader, assemble(text).tokens, &handle);

    WIN32_FIND_DATAA found;
    HANDLE search = FindFirstFileA("octavo-shaders\\ps-*.txt", &found);
    REQUIRE(t, search != INVALID_HANDLE_VALUE);
    FindClose(search);
    EXPECT_STR(t, "", read_file(t, ROW("octavo-shaders\\%.100s", found.cFileName), NULL), text);
}
