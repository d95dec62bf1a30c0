/* The files that hold options: where they are, and reading and writing them whole.
 * An error is one of Windows', and 0 is none. */
#pragma once
#include "rewrite.h"
#include "sources.h"

/* False for a source that is no file. `out` holds PATH_CAPACITY characters. */
bool option_file_path(wchar_t *out, enum option_source source);
/* Changes when the file does, and is 0 if there is none. `busy`: it is being written just now. */
uint64_t option_file_stamp(const wchar_t *path, bool *busy);
/* A file that does not exist is empty. */
uint32_t option_file_read(struct file_bytes *out, const wchar_t *path);
/* Whether the file, or its folder, cannot be written to. */
bool option_file_is_read_only(const wchar_t *path);
/* Replaces it in one step, or leaves it as it was. Makes the folders that are missing. */
uint32_t option_file_write(const wchar_t *path, const struct file_bytes *contents);
/* From the user's code page. */
text_widen option_file_widen;
