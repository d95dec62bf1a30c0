#include "folder.h"

#include "log.h"

#include <stdio.h>
#include <wchar.h>

/* A pack that is bad throughout must leave room in the log for everything else. */
enum { MAX_COMPLAINTS = 1000 };

const char cause_in_use[] = "another program holds it open";

bool pack_folder_locate(const struct pack_folder *folder, const char *path, wchar_t *out)
{
    size_t length = wcslen(folder->root);
    wmemcpy(out, folder->root, length + 1);
    if (!*path)
        return true;
    out[length++] = L'\\';
    return length < PATH_CAPACITY &&
           MultiByteToWideChar(CP_UTF8, 0, path, -1, out + length, (int)(PATH_CAPACITY - length));
}

/* ---- Stamps ---- */

static int64_t ticks_of(FILETIME time)
{
    return (int64_t)((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime);
}

/* File times are coarse, and a second change may get the time of the first. So a stamp that is
 * taken just after a change differs from later ones, and the file is looked at once more. */
static uint64_t stamp_of(const wchar_t *path)
{
    enum { SETTLING_TICKS = 50 * 10000 }; /* 50 ms */
    FILETIME now;
    WIN32_FILE_ATTRIBUTE_DATA data;
    GetSystemTimeAsFileTime(&now);
    if (!GetFileAttributesExW(path, GetFileExInfoStandard, &data))
        return 0;
    bool settled = llabs(ticks_of(now) - ticks_of(data.ftLastWriteTime)) > SETTLING_TICKS;
    data.ftLastAccessTime = (FILETIME){ settled, 0 };
    return hash_bytes(&data, sizeof data) | 1;
}

uint64_t pack_folder_stamp(const struct pack_folder *folder, const char *path)
{
    wchar_t full[PATH_CAPACITY];
    return pack_folder_locate(folder, path, full) ? stamp_of(full) : 0;
}

uint64_t game_folder_stamp(void)
{
    wchar_t path[PATH_CAPACITY];
    return path_beside_game(path, L".") ? stamp_of(path) : 0;
}

/* ---- The host ---- */

static bool read_at(void *file, uint64_t offset, void *out, size_t length)
{
    OVERLAPPED place = { .Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32) };
    DWORD got = 0;
    return !length || (ReadFile(file, out, (DWORD)length, &got, &place) && got == length);
}

/* Shared in every way, so that an editor can save over it meanwhile. */
static const char *open_file(void *folder, const char *path, struct reader *out)
{
    wchar_t full[PATH_CAPACITY];
    WIN32_FILE_ATTRIBUTE_DATA data;
    if (!pack_folder_locate(folder, path, full) ||
        !GetFileAttributesExW(full, GetFileExInfoStandard, &data))
        return CAUSE_UNREADABLE;
    /* Under Wine it might be a pipe, and opening that would never end. */
    if (!data.nFileSizeLow && !data.nFileSizeHigh)
        return CAUSE_EMPTY;

    HANDLE file =
        CreateFileW(full, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return GetLastError() == ERROR_SHARING_VIOLATION ? cause_in_use : CAUSE_UNREADABLE;
    LARGE_INTEGER size = { .QuadPart = 0 };
    GetFileSizeEx(file, &size);
    *out = (struct reader){ read_at, file, (uint64_t)size.QuadPart };
    return NULL;
}

static void close_file(struct reader *reader)
{
    CloseHandle(reader->context);
}

static void complain(void *context, const char *name, uint32_t line, const char *cause)
{
    struct pack_folder *folder = context;
    char place[24] = "";
    if (line)
        snprintf(place, sizeof place, ", line %u", line);
    uint64_t hash = hash_bytes(name, strlen(name)) + 31 * hash_bytes(cause, strlen(cause)) + line;

    AcquireSRWLockExclusive(&folder->complaints_lock);
    struct hash_table *logged = &folder->complaints;
    if (logged->count < MAX_COMPLAINTS && !hash_table_find(logged, &hash, sizeof hash)) {
        /* The end of a long name says more than its start. */
        size_t cut = strlen(name) - MIN(strlen(name), 400U);
        log_info("Texture packs: skipped %s%s: %s", name + cut, place, cause);
        uint64_t *entry = memory_copy(&hash, sizeof hash);
        if (entry && !hash_table_add(logged, entry, sizeof hash))
            free(entry);
        if (logged->count == MAX_COMPLAINTS)
            log_info("Texture packs: further faults are not logged");
    }
    ReleaseSRWLockExclusive(&folder->complaints_lock);
}

void pack_folder_complain(struct pack_folder *folder, const char *name, const char *cause)
{
    complain(folder, name, 0, cause);
}

static size_t widen_text(const void *bytes, size_t size, uint16_t *out)
{
    return MultiByteToWideChar(CP_ACP, 0, bytes, (int)size, out, (int)size);
}

/* Explorer's archives have names in the code page of DOS. */
static size_t widen_archived_name(const void *bytes, size_t size, uint16_t *out)
{
    return MultiByteToWideChar(CP_OEMCP, 0, bytes, (int)size, out, (int)size);
}

/* ---- Lifetime ---- */

bool pack_folder_open(struct pack_folder *folder, bool create)
{
    /* This prefix lifts the limit of 260 characters, but wants a plain path on a drive. */
    static const wchar_t long_prefix[] = L"\\\\?\\";
    enum { PREFIX_LENGTH = ARRAY_SIZE(long_prefix) - 1, ROOM = PATH_CAPACITY - PREFIX_LENGTH };

    *folder = (struct pack_folder){
        .host = { open_file, close_file, complain, widen_text, widen_archived_name, folder },
    };
    wchar_t given[PATH_CAPACITY], plain[ROOM];
    DWORD length = path_beside_game(given, L"octavo-textures")
                       ? GetFullPathNameW(given, ROOM, plain, NULL)
                       : 0;
    if (!length || length >= ROOM)
        return false;
    if (plain[1] == L':')
        wmemcpy(folder->root, long_prefix, PREFIX_LENGTH);
    wmemcpy(folder->root + wcslen(folder->root), plain, length + 1);

    if (create)
        CreateDirectoryW(folder->root, NULL);
    DWORD attributes = GetFileAttributesW(folder->root);
    return attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY;
}

void pack_folder_close(struct pack_folder *folder)
{
    hash_table_free_entries(&folder->complaints);
}
