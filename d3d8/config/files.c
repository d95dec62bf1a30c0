#include "files.h"

#include "paths.h"

#include <wchar.h>
#include <windows.h>
#include <xxhash.h>

enum {
    SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
    /* An editor empties a file before it writes it. In units of 100 ns. */
    WRITING_TIME = 50 * 10000,
    TEMPORARY_CAPACITY = PATH_CAPACITY + 16,
};

/* Named after the executable, and told from its namesakes by a hash of the whole path. */
static bool path_of_fallback(wchar_t *out)
{
    wchar_t game[PATH_CAPACITY], name[PATH_CAPACITY];
    if (!path_of_game(game) || !wcsrchr(game, L'\\'))
        return false;
    CharLowerW(game);
    wsprintfW(name, L"games\\%.64s-%08x\\octavo.ini", wcsrchr(game, L'\\') + 1,
              XXH32(game, wcslen(game) * sizeof *game, 0));
    return path_to_look_in_app_data(out, name);
}

bool option_file_path(wchar_t *out, enum option_source source)
{
    return source == SOURCE_PLAYER ? path_to_look_in_app_data(out, L"octavo.ini")
           : source == SOURCE_GAME ? path_beside_game(out, L"octavo.ini")
                                   : source == SOURCE_FALLBACK && path_of_fallback(out);
}

static uint64_t ticks_of(FILETIME time)
{
    return (uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
}

uint64_t option_file_stamp(const wchar_t *path, bool *busy)
{
    WIN32_FILE_ATTRIBUTE_DATA file;
    FILETIME now;
    *busy = false;
    if (!GetFileAttributesExW(path, GetFileExInfoStandard, &file))
        return 0;
    GetSystemTimeAsFileTime(&now);
    *busy = ticks_of(now) - ticks_of(file.ftLastWriteTime) < WRITING_TIME;
    return ticks_of(file.ftLastWriteTime) ^ (uint64_t)file.nFileSizeLow << 44;
}

static bool is_missing(DWORD error)
{
    return error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND;
}

uint32_t option_file_read(struct file_bytes *out, const wchar_t *path)
{
    DWORD size = 0;
    HANDLE file = CreateFileW(path, GENERIC_READ, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL);
    bool opened = file != INVALID_HANDLE_VALUE;
    DWORD error =
        opened && ReadFile(file, out->bytes, sizeof out->bytes, &size, NULL) ? 0 : GetLastError();
    if (opened)
        CloseHandle(file);
    out->size = size;
    return is_missing(error) ? 0 : error;
}

static HANDLE create_temporary(wchar_t *temporary, const wchar_t *path, DWORD flags)
{
    wsprintfW(wcscpy(temporary, path) + wcslen(path), L".%x.new", GetCurrentProcessId());
    return CreateFileW(temporary, GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, flags, NULL);
}

static bool was_denied(HANDLE file)
{
    if (file == INVALID_HANDLE_VALUE)
        return GetLastError() == ERROR_ACCESS_DENIED || GetLastError() == ERROR_WRITE_PROTECT;
    CloseHandle(file);
    return false;
}

bool option_file_is_read_only(const wchar_t *path)
{
    wchar_t temporary[TEMPORARY_CAPACITY];
    DWORD attributes = GetFileAttributesW(path);
    return (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY)) ||
           was_denied(CreateFileW(path, GENERIC_WRITE, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL)) ||
           was_denied(create_temporary(temporary, path, FILE_FLAG_DELETE_ON_CLOSE));
}

uint32_t option_file_write(const wchar_t *path, const struct file_bytes *contents)
{
    wchar_t temporary[TEMPORARY_CAPACITY];
    path_make_folders(path);
    HANDLE file = create_temporary(temporary, path, FILE_ATTRIBUTE_NORMAL);
    if (file == INVALID_HANDLE_VALUE)
        return GetLastError();

    DWORD written;
    SetLastError(ERROR_DISK_FULL); /* for a write that is cut short */
    bool whole = WriteFile(file, contents->bytes, (DWORD)contents->size, &written, NULL) &&
                 written == contents->size && FlushFileBuffers(file);
    DWORD error = whole ? 0 : GetLastError();
    CloseHandle(file);
    if (whole && MoveFileExW(temporary, path, MOVEFILE_REPLACE_EXISTING))
        return 0;
    error = whole ? GetLastError() : error;
    DeleteFileW(temporary);
    return error ? error : ERROR_WRITE_FAULT;
}

size_t option_file_widen(const void *bytes, size_t size, uint16_t *out)
{
    return MultiByteToWideChar(CP_ACP, 0, bytes, (int)size, out, (int)size);
}
