#include "cache_file.h"

#include "config/paths.h"
#include "hash_table.h"
#include "log.h"

#include <wchar.h>
#include <windows.h>

enum { FORMAT_VERSION = 1 };
enum { MAX_SIZE = CACHE_MAX_KEY_BYTES + RECORD_HEADER_SIZE + CACHE_MAX_DRIVER_BYTES };

struct header {
    char magic[8];
    uint32_t version, size;
    uint64_t checksum; /* XXH3 of the `size` bytes that follow */
};

static const struct header blank_header = { .magic = { 'O', 'c', 't', 'a', 'v', 'o', 'P', 'C' },
                                            .version = FORMAT_VERSION };

uint8_t *record_put(uint8_t *to, enum record_type type, const void *payload, size_t size)
{
    uint32_t header[] = { type, (uint32_t)size };
    memcpy(to, header, sizeof header);
    memcpy(to + sizeof header, payload, size);
    return to + sizeof header + size;
}

bool record_take(struct bytes *rest, uint32_t *type, struct bytes *payload)
{
    uint32_t header[2];
    if (rest->size < sizeof header)
        return false;
    memcpy(header, rest->data, sizeof header);
    if (header[1] > rest->size - sizeof header)
        return false;
    *type = header[0];
    *payload = (struct bytes){ rest->data + sizeof header, header[1] };
    *rest = (struct bytes){ payload->data + payload->size, rest->size - sizeof header - header[1] };
    return true;
}

static bool read_exactly(HANDLE file, void *to, DWORD size)
{
    DWORD done;
    return ReadFile(file, to, size, &done, NULL) && done == size;
}

/* Returns what is wrong with the file, or NULL. */
static const char *read_records(HANDLE file, struct bytes *records)
{
    struct header header;
    if (!read_exactly(file, &header, sizeof header) ||
        !bytes_equal(header.magic, blank_header.magic, sizeof header.magic))
        return "is not one of Octavo's";
    if (header.version != FORMAT_VERSION)
        return "is of a later release";
    if (header.size > MAX_SIZE)
        return "is too large";
    *records = (struct bytes){ malloc(header.size + 1), header.size };
    if (!records->data)
        return "does not fit in memory";
    if (!read_exactly(file, records->data, header.size))
        return "is cut short";
    return hash_bytes(records->data, records->size) == header.checksum ? NULL : "is damaged";
}

struct bytes cache_file_read(const wchar_t *path)
{
    struct bytes records = { 0 };
    HANDLE file = CreateFileW(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_SEQUENTIAL_SCAN, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return records;
    const char *fault = read_records(file, &records);
    CloseHandle(file);
    if (!fault)
        return records;
    log_info("The pipeline cache %s; starting a new one", fault);
    free(records.data);
    return (struct bytes){ 0 };
}

static bool write_exactly(HANDLE file, const void *from, DWORD size)
{
    DWORD done;
    return WriteFile(file, from, size, &done, NULL) && done == size;
}

/* The draft has one name, so that games that were killed leave no pile of them. Opened without
 * sharing, it also keeps a second copy of the game out. */
void cache_file_write(const wchar_t *path, struct bytes records)
{
    wchar_t draft[PATH_CAPACITY + 4];
    wcscat(wcscpy(draft, path), L".new");
    struct header header = blank_header;
    header.size = (uint32_t)records.size;
    header.checksum = hash_bytes(records.data, records.size);

    HANDLE file = CreateFileW(draft, GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        WARN("cannot create the pipeline cache: error %lu", GetLastError());
        return;
    }
    bool written = write_exactly(file, &header, sizeof header) &&
                   write_exactly(file, records.data, header.size);
    CloseHandle(file);
    if (!written || !MoveFileExW(draft, path, MOVEFILE_REPLACE_EXISTING)) {
        WARN("cannot write the pipeline cache: error %lu", GetLastError());
        DeleteFileW(draft);
    }
}
