/* The folder octavo-textures on disk: reading from it, and logging what is wrong in it.
 *
 * Threads: any number may use one folder. */
#pragma once
#include "config/paths.h"
#include "hash_table.h"
#include "pack_file.h"

#include <stdatomic.h>
#include <windows.h>

#define DUMP_FOLDER "dump"

struct pack_folder {
    struct pack_host host;
    wchar_t root[PATH_CAPACITY];
    atomic_bool closing; /* a survey that is under way ends early */
    SRWLOCK complaints_lock;
    struct hash_table complaints; /* hashes of those that were logged */
};

/* False if there is no such folder beside the game, and `create` did not make one. */
bool pack_folder_open(struct pack_folder *folder, bool create);
void pack_folder_close(struct pack_folder *folder);
/* `out` holds PATH_CAPACITY characters. False if the path is too long. */
bool pack_folder_locate(const struct pack_folder *folder, const char *path, wchar_t *out);
/* Logs each complaint once. */
void pack_folder_complain(struct pack_folder *folder, const char *name, const char *cause);

/* Changes when a file is saved, or a folder gains or loses a name. 0 if there is none. */
uint64_t pack_folder_stamp(const struct pack_folder *folder, const char *path);
/* Likewise for the folder that octavo-textures lies in. */
uint64_t game_folder_stamp(void);

/* The one cause that may pass by itself. */
extern const char cause_in_use[];
