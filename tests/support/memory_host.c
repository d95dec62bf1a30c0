#include "memory_host.h"

#include <stdio.h>

static bool read_memory(void *bytes, uint64_t offset, void *out, size_t length)
{
    memcpy(out, (const char *)bytes + offset, length);
    return true;
}

static const char *open_memory(void *context, const char *path, struct reader *out)
{
    const struct memory_host *host = context;
    for (const struct memory_file *file = host->files; file < host->files + host->count; file++) {
        if (strcmp(file->path, path) == 0) {
            *out = (struct reader){ read_memory, (void *)file->bytes, file->size };
            return NULL;
        }
    }
    return CAUSE_UNREADABLE;
}

static void close_memory(struct reader *reader)
{
    (void)reader;
}

static void note_complaint(void *context, const char *name, uint32_t line, const char *cause)
{
    struct memory_host *host = context;
    size_t length = strlen(host->complaints);
    snprintf(host->complaints + length, sizeof host->complaints - length, "%s:%u: %s\n", name, line,
             cause);
}

static size_t widen_latin1(const void *bytes, size_t size, uint16_t *out)
{
    for (size_t i = 0; i < size; i++)
        out[i] = ((const uint8_t *)bytes)[i];
    return size;
}

void memory_host_index(struct memory_host *host, const struct memory_file *files, size_t count)
{
    *host = (struct memory_host){
        { open_memory, close_memory, note_complaint, widen_latin1, widen_latin1, host },
        .files = files,
        .count = count,
    };
    for (size_t i = 0; i < count; i++)
        if (pack_index_count_name(&host->index, &host->host, files[i].path))
            pack_index_add(&host->index, &host->host, files[i].path);
    pack_index_finish(&host->index, &host->host);
}

static const char *check_size(const void *context, const uint8_t *head, uint64_t size)
{
    (void)context;
    (void)head;
    return size > 1 << 20 ? "too large" : NULL;
}

const char *memory_host_read(struct memory_host *host, uint32_t key, struct file_contents *out)
{
    const struct pack_file *file = pack_index_find(&host->index, key);
    *out = (struct file_contents){ NULL, 0 };
    return file ? pack_file_read(&host->host, file, check_size, NULL, out) : "no such key";
}
