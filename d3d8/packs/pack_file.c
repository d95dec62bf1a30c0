#include "pack_file.h"

#include <stdio.h>

/* As texmod.def is read, so that the two agree on a name with a dash or a curly quote. */
static char *plain_name(struct span name, text_widen *widen)
{
    bool ascii = true;
    for (int i = 0; i < name.length; i++)
        ascii &= name.start[i] >= ' ' && name.start[i] <= '~';
    if (ascii) {
        char *copy = calloc(name.length + 1, 1);
        return copy ? memcpy(copy, name.start, name.length) : NULL;
    }
    struct text text;
    if (!text_decode(&text, name.start, name.length, widen))
        return NULL;
    char *plain = memory_copy(text.utf8, strlen(text.utf8) + 1);
    text_free(&text);
    return plain;
}

struct pack_file *pack_file_create(const struct pack_host *host, const char *path,
                                   struct span inner, const struct zip_entry *entry)
{
    char *outer_name = plain_name(span_of(path), NULL);
    char *inner_name = plain_name(inner, host->widen_archived_name);
    struct pack_file *file = NULL;
    if (outer_name && inner_name) {
        size_t name_size = strlen(outer_name) + 1 + strlen(inner_name) + 1;
        size_t size = sizeof *file + name_size + strlen(path) + 1;
        file = calloc(1, size);
        if (file) {
            file->size = (uint32_t)size;
            file->path_offset = (uint32_t)name_size;
            file->archived = entry;
            file->entry = entry ? *entry : file->entry;
            snprintf(file->name, name_size, "%s%s%s", outer_name, entry ? "/" : "", inner_name);
            for (char *c = file->name; (c = strchr(c, '\\'));)
                *c = '/';
            memcpy(file->name + name_size, path, strlen(path) + 1);
        }
    }
    free(outer_name);
    free(inner_name);
    return file;
}

bool pack_files_equal(const struct pack_file *a, const struct pack_file *b)
{
    return strcmp(a->name, b->name) == 0 && bytes_equal(&a->entry, &b->entry, sizeof a->entry);
}

static const char *read_start(const struct reader *reader, const struct pack_file *file, void *out,
                              size_t length)
{
    if (file->archived)
        return zip_extract(reader, &file->entry, out, length);
    return reader_read(reader, 0, out, length) ? NULL : CAUSE_UNREADABLE;
}

const char *pack_file_read(const struct pack_host *host, const struct pack_file *file,
                           file_check *check, const void *context, struct file_contents *out)
{
    struct reader reader;
    *out = (struct file_contents){ NULL, 0 };
    const char *cause = host->open(host->context, pack_file_path(file), &reader);
    if (cause)
        return cause;

    uint64_t size = file->archived ? file->entry.size : reader.size;
    uint8_t head[FILE_HEAD_SIZE] = { 0 };
    cause = size ? read_start(&reader, file, head, MIN(size, sizeof head)) : CAUSE_EMPTY;
    if (!cause)
        cause = check(context, head, size);
    if (!cause) {
        *out = (struct file_contents){ malloc(size), size };
        cause = out->bytes ? read_start(&reader, file, out->bytes, size) : CAUSE_NO_MEMORY;
    }
    host->close(&reader);
    if (cause) {
        free(out->bytes);
        *out = (struct file_contents){ NULL, 0 };
    }
    return cause;
}
