/* Writes the game's textures to octavo-textures/dump, on workers.
 *
 * Threads: under the device lock. */
#pragma once
#include "folder.h"
#include "resource/texture.h"
#include "worker.h"

struct texture_dump {
    const struct pack_folder *folder;
    struct workers *workers;
    char game[MAX_PATH * 3];        /* its file's name, in capitals as TexMod has it */
    struct hash_table files;        /* by key */
    struct dump_file *first, *last; /* those whose texels are still in memory, oldest first */
    size_t backlog;                 /* bytes of them */
};

/* Takes a zeroed dump. */
void texture_dump_start(struct texture_dump *dump, const struct pack_folder *folder,
                        struct workers *workers);
/* Unless the key has been written before. `series` is not 0, and is the same for contents that
 * followed each other closely in one texture. */
void texture_dump_add(struct texture_dump *dump, struct texture *texture, uint32_t key,
                      uint32_t series, const PALETTEENTRY *palette);
/* Takes back the files of a series that has turned out to be a film. */
void texture_dump_withdraw(struct texture_dump *dump, uint32_t series);
/* Between frames. */
void texture_dump_advance(struct texture_dump *dump);
/* Finishes the files. */
void texture_dump_stop(struct texture_dump *dump);
