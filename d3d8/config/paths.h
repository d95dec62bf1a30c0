/* Where Octavo's files go. Every `out` holds PATH_CAPACITY characters, and a function that returns
 * false has found no such path, or one that is too long. */
#pragma once
#include "util.h"

enum { PATH_CAPACITY = 1024, PATH_UTF8_CAPACITY = 3 * PATH_CAPACITY };

/* Call it as the DLL loads. Asking for the game's path takes the loader lock, which no job may. */
void paths_init(void);

/* The executable of this process. */
bool path_of_game(wchar_t *out);
bool path_beside_game(wchar_t *out, const wchar_t *name);
/* In %LOCALAPPDATA%\Octavo, which is created. */
bool path_in_app_data(wchar_t *out, const wchar_t *name);
/* The same, and creates nothing. */
bool path_to_look_in_app_data(wchar_t *out, const wchar_t *name);
/* Makes the folders that a file is to lie in. */
bool path_make_folders(const wchar_t *path);
/* Creates or overwrites it. On failure GetLastError has the cause, and a part may be left. */
bool path_write_file(const wchar_t *path, const void *bytes, size_t size);
/* For the log. Returns `out`, which holds PATH_UTF8_CAPACITY bytes. */
const char *path_to_utf8(char *out, const wchar_t *path);

/* Offers `write` each place for output until it takes one: the folder in OCTAVO_LOG_FOLDER, then
 * the game's, then application data. It may change the path that it is given. */
bool path_try_output(const wchar_t *name, bool (*write)(wchar_t *path, const void *context),
                     const void *context);

/* Writes a file into the folder octavo-shaders, in the first place for output that can have it. */
void dump_write(const char *name, const void *data, size_t size);
