#include "paths.h"

#include "log.h"

#include <wchar.h>
#include <windows.h>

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

static bool read_variable(wchar_t *out, const wchar_t *name)
{
    DWORD length = GetEnvironmentVariableW(name, out, PATH_CAPACITY);
    return length && length < PATH_CAPACITY;
}

static wchar_t game_path[PATH_CAPACITY];

void paths_init(void)
{
    if (GetModuleFileNameW(NULL, game_path, PATH_CAPACITY) >= PATH_CAPACITY)
        game_path[0] = 0;
}

bool path_of_game(wchar_t *out)
{
    wcscpy(out, game_path);
    return out[0];
}

bool path_beside_game(wchar_t *out, const wchar_t *name)
{
    wchar_t *separator = path_of_game(out) ? wcsrchr(out, L'\\') : NULL;
    if (!separator)
        return false;
    *separator = 0;
    return append_name(out, name);
}

bool path_to_look_in_app_data(wchar_t *out, const wchar_t *name)
{
    return read_variable(out, L"LOCALAPPDATA") && append_name(out, L"Octavo") &&
           append_name(out, name);
}

bool path_in_app_data(wchar_t *out, const wchar_t *name)
{
    return path_to_look_in_app_data(out, name) && path_make_folders(out);
}

bool path_make_folders(const wchar_t *path)
{
    const wchar_t *separator = wcsrchr(path, L'\\');
    if (!separator)
        return false;
    wchar_t folder[PATH_CAPACITY] = L"";
    wmemcpy(folder, path, separator - path);
    return make_folder(folder) || (path_make_folders(folder) && make_folder(folder));
}

const char *path_to_utf8(char *out, const wchar_t *path)
{
    if (!WideCharToMultiByte(CP_UTF8, 0, path, -1, out, PATH_UTF8_CAPACITY, NULL, NULL))
        out[0] = 0;
    return out;
}

bool path_write_file(const wchar_t *path, const void *bytes, size_t size)
{
    HANDLE file = CreateFileW(path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                              CREATE_ALWAYS, FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    DWORD written;
    bool whole = WriteFile(file, bytes, (DWORD)size, &written, NULL) && written == size;
    CloseHandle(file);
    return whole;
}

bool path_try_output(const wchar_t *name, bool (*write)(wchar_t *path, const void *context),
                     const void *context)
{
    wchar_t path[PATH_CAPACITY];
    return (read_variable(path, L"OCTAVO_LOG_FOLDER") && append_name(path, name) &&
            write(path, context)) ||
           (path_beside_game(path, name) && write(path, context)) ||
           (path_in_app_data(path, name) && write(path, context));
}

struct dump {
    wchar_t name[MAX_PATH];
    const void *data;
    DWORD size;
};

static bool write_dump(wchar_t *path, const void *context)
{
    const struct dump *dump = context;
    return make_folder(path) && append_name(path, dump->name) &&
           path_write_file(path, dump->data, dump->size);
}

void dump_write(const char *name, const void *data, size_t size)
{
    struct dump dump = { .data = data, .size = (DWORD)size };
    if (!MultiByteToWideChar(CP_UTF8, 0, name, -1, dump.name, MAX_PATH) ||
        !path_try_output(L"octavo-shaders", write_dump, &dump))
        WARN("cannot write %s, beside the game or in application data", name);
}
