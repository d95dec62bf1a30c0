#include "paths.h"

#include "log.h"

#include <wchar.h>
#include <windows.h>

#define DUMP_FOLDER L"octavo-shaders"

static bool append_name(wchar_t *path, const wchar_t *name)
{
    size_t length = wcslen(path), name_length = wcslen(name);
    if (length + 1 + name_length >= PATH_CAPACITY)
        return false;
    path[length] = L'\\';
    wmemcpy(path + length + 1, name, name_length + 1);
    return true;
}

static bool make_folder(const wchar_t *path)
{
    return CreateDirectoryW(path, NULL) || GetLastError() == ERROR_ALREADY_EXISTS;
}

bool path_of_game(wchar_t *out)
{
    DWORD length = GetModuleFileNameW(NULL, out, PATH_CAPACITY);
    return length && length < PATH_CAPACITY;
}

bool path_beside_game(wchar_t *out, const wchar_t *name)
{
    wchar_t *separator = path_of_game(out) ? wcsrchr(out, L'\\') : NULL;
    if (!separator)
        return false;
    *separator = 0;
    return append_name(out, name);
}

bool path_in_app_data(wchar_t *out, const wchar_t *name)
{
    DWORD length = GetEnvironmentVariableW(L"LOCALAPPDATA", out, PATH_CAPACITY);
    return length && length < PATH_CAPACITY && append_name(out, L"Octavo") && make_folder(out) &&
           append_name(out, name);
}

const char *path_to_utf8(char *out, const wchar_t *path)
{
    if (!WideCharToMultiByte(CP_UTF8, 0, path, -1, out, PATH_UTF8_CAPACITY, NULL, NULL))
        out[0] = 0;
    return out;
}

static bool write_into(wchar_t *folder, const char *name, const void *data, size_t size)
{
    wchar_t wide_name[MAX_PATH];
    if (!MultiByteToWideChar(CP_UTF8, 0, name, -1, wide_name, MAX_PATH) || !make_folder(folder) ||
        !append_name(folder, wide_name))
        return false;
    HANDLE file = CreateFileW(folder, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                              CREATE_ALWAYS, FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    DWORD written;
    bool whole = WriteFile(file, data, (DWORD)size, &written, NULL) && written == size;
    CloseHandle(file);
    return whole;
}

void dump_write(const char *name, const void *data, size_t size)
{
    wchar_t path[PATH_CAPACITY];
    if (path_beside_game(path, DUMP_FOLDER) && write_into(path, name, data, size))
        return;
    if (path_in_app_data(path, DUMP_FOLDER) && write_into(path, name, data, size))
        return;
    WARN("cannot write %s, beside the game or in application data", name);
}
