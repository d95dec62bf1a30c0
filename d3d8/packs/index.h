/* Which file stands for which key. Built from the names in the packs, without opening an image.
 *
 * Ownership: a zeroed index is empty. Threads: once it is finished, any number may search it. */
#pragma once
#include "pack_file.h"

/* docs/texture-packs.md states these. The first counts whatever is in a folder or an archive. */
enum { MAX_PACK_NAMES = 250000, MAX_DEFINITIONS_SIZE = 4 << 20 };

struct pack_index {
    struct pack_file **files; /* images and texmod.def files; in order, once finished */
    uint32_t file_count, file_capacity;
    struct keyed_file *keys; /* in order, and each key once, once finished */
    uint32_t key_count, key_capacity;
    uint32_t names_seen;
    size_t memory;
    bool full;
};

/* Counts a name towards the limit. False once the index takes no more. */
bool pack_index_count_name(struct pack_index *index, const struct pack_host *host,
                           const char *path);
/* Whether the index depends on the contents of this file, and not just on its name. */
bool pack_index_reads(const char *path);
/* Takes any file on disk, in any order. */
void pack_index_add(struct pack_index *index, const struct pack_host *host, const char *path);
void pack_index_finish(struct pack_index *index, const struct pack_host *host);
/* NULL if no pack has the key. */
const struct pack_file *pack_index_find(const struct pack_index *index, uint32_t key);
void pack_index_free(struct pack_index *index);
