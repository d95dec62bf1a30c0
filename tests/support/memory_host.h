/* Texture packs that lie in memory, for the native tests and the fuzzers. */
#pragma once
#include "packs/index.h"

struct memory_file {
    const char *path;
    const void *bytes;
    size_t size;
};

struct memory_host {
    struct pack_host host;
    const struct memory_file *files;
    size_t count;
    char complaints[4096]; /* lines of NAME:LINE: CAUSE */
    struct pack_index index;
};

/* Indexes the files, which must outlast `host`. The caller frees its index. */
void memory_host_index(struct memory_host *host, const struct memory_file *files, size_t count);
/* Of the file for a key, up to 1 MiB. Returns a cause, or NULL. */
const char *memory_host_read(struct memory_host *host, uint32_t key, struct file_contents *out);
