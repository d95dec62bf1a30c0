/* One file of a pack, loose or in an archive. Threads: any, if the host's functions allow it. */
#pragma once
#include "zip.h"

/* What the portable code needs of the system. Paths are UTF-8, from the folder of the packs. */
struct pack_host {
    /* Returns a cause, or NULL. */
    const char *(*open)(void *context, const char *path, struct reader *out);
    void (*close)(struct reader *reader);
    /* `line` is 0 for a whole file. */
    void (*complain)(void *context, const char *name, uint32_t line, const char *cause);
    text_widen *widen_text, *widen_archived_name; /* either may be NULL */
    void *context;
};

/* One block, without pointers. */
struct pack_file {
    struct zip_entry entry;
    uint32_t size; /* of the block */
    uint32_t path_offset;
    bool archived;
    char name[]; /* for people and for texmod.def: plain characters, and the archive as a folder */
};

/* On disk: its own, or its archive's. */
static inline const char *pack_file_path(const struct pack_file *file)
{
    return file->name + file->path_offset;
}

/* For the caller to free; NULL when memory runs out. A loose file has no `entry` and no `inner`. */
struct pack_file *pack_file_create(const struct pack_host *host, const char *path,
                                   struct span inner, const struct zip_entry *entry);
bool pack_files_equal(const struct pack_file *a, const struct pack_file *b);

struct file_contents {
    uint8_t *bytes; /* the caller frees them */
    size_t size;
};

/* Sees a file's size and first bytes before it is read. Returns a cause, or NULL. */
enum { FILE_HEAD_SIZE = 32 };
typedef const char *file_check(const void *context, const uint8_t *head, uint64_t size);

/* Returns a cause, with nothing to free, or NULL. */
const char *pack_file_read(const struct pack_host *host, const struct pack_file *file,
                           file_check *check, const void *context, struct file_contents *out);
