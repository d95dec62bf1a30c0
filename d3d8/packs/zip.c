/* The records and their offsets are those of PKWARE's APPNOTE.TXT, section 4.3. */
#include "zip.h"

#include <zlib.h>

enum {
    LOCAL_MAGIC = 0x04034b50,
    LOCAL_SIZE = 30,
    CENTRAL_MAGIC = 0x02014b50,
    CENTRAL_SIZE = 46,
    END_MAGIC = 0x06054b50,
    END_SIZE = 22,
    END64_MAGIC = 0x06064b50,
    END64_SIZE = 56,
    LOCATOR_MAGIC = 0x07064b50,
    LOCATOR_SIZE = 20,

    EXTRA_ZIP64 = 1,
    FLAG_ENCRYPTED = 1,
    METHOD_STORED = 0,
    METHOD_DEFLATED = 8,

    WINDOW_SIZE = 256 << 10, /* more than the longest record */
    INPUT_SIZE = 64 << 10,
};

static const char damaged_directory[] = "the archive's directory is damaged";
static const char damaged_entry[] = "it is damaged in the archive";

/* ---- Listing ---- */

/* The part of the archive that is in memory, which spares a system call for each record. */
struct window {
    const struct reader *archive;
    uint64_t offset;
    size_t length;
    uint8_t bytes[WINDOW_SIZE];
};

/* Lasts until the next call. NULL if the archive does not have these bytes. */
static const uint8_t *look_at(struct window *window, uint64_t offset, size_t length)
{
    if (!lies_within(offset, length, window->archive->size))
        return NULL;
    if (offset < window->offset || !lies_within(offset - window->offset, length, window->length)) {
        window->offset = offset;
        window->length = MIN(window->archive->size - offset, WINDOW_SIZE);
        if (!reader_read(window->archive, offset, window->bytes, window->length)) {
            window->length = 0;
            return NULL;
        }
    }
    return window->bytes + (offset - window->offset);
}

struct directory {
    uint64_t offset, size;
};

static const char *read_end(struct window *window, const uint8_t *end, bool may_be_large,
                            struct directory *out)
{
    uint32_t disk = little16(end + 4);
    *out = (struct directory){ little32(end + 16), little32(end + 12) };
    if (may_be_large && little32(end - LOCATOR_SIZE) == LOCATOR_MAGIC) {
        end = look_at(window, little64(end - LOCATOR_SIZE + 8), END64_SIZE);
        if (!end || little32(end) != END64_MAGIC)
            return damaged_directory;
        disk = little32(end + 16);
        *out = (struct directory){ little64(end + 48), little64(end + 40) };
    }
    if (disk)
        return "the archive is split into parts; pack it as one";
    return lies_within(out->offset, out->size, window->archive->size) ? NULL : damaged_directory;
}

/* A comment of any length may follow the last record. */
static const char *find_directory(struct window *window, struct directory *out)
{
    size_t length = MIN(window->archive->size, LOCATOR_SIZE + END_SIZE + UINT16_MAX);
    const uint8_t *tail = look_at(window, window->archive->size - length, length);
    if (!tail)
        return CAUSE_UNREADABLE;
    for (size_t left = END_SIZE; left <= length; left++) {
        const uint8_t *end = tail + length - left;
        if (little32(end) == END_MAGIC && little16(end + 20) <= left - END_SIZE)
            return read_end(window, end, length - left >= LOCATOR_SIZE, out);
    }
    return "it is not a ZIP archive, or is cut short";
}

/* Numbers that do not fit their fields stand in an extra field, in this order. */
static void read_large_numbers(struct zip_entry *entry, const uint8_t *extra, size_t length)
{
    uint64_t *numbers[] = { &entry->size, &entry->packed_size, &entry->offset };
    for (size_t at = 0; at + 4 <= length;) {
        uint32_t id = little16(extra + at);
        size_t end = MIN(at + 4 + little16(extra + at + 2), length);
        at += 4;
        for (size_t i = 0; id == EXTRA_ZIP64 && i < ARRAY_SIZE(numbers) && at + 8 <= end; i++) {
            if (*numbers[i] == UINT32_MAX) {
                *numbers[i] = little64(extra + at);
                at += 8;
            }
        }
        at = end;
    }
}

static const char *list_directory(struct window *window, struct directory directory,
                                  zip_visitor *visit, void *context)
{
    for (uint64_t at = 0; at < directory.size;) {
        const uint8_t *record = look_at(window, directory.offset + at, CENTRAL_SIZE);
        if (!record || little32(record) != CENTRAL_MAGIC)
            return damaged_directory;
        uint32_t name_length = little16(record + 28), extra_length = little16(record + 30);
        size_t length = CENTRAL_SIZE + name_length + extra_length + little16(record + 32);
        record = look_at(window, directory.offset + at, length);
        if (!record)
            return damaged_directory;

        struct zip_entry entry = {
            .flags = little16(record + 8),
            .method = little16(record + 10),
            .crc = little32(record + 16),
            .packed_size = little32(record + 20),
            .size = little32(record + 24),
            .offset = little32(record + 42),
        };
        const uint8_t *name = record + CENTRAL_SIZE;
        read_large_numbers(&entry, name + name_length, extra_length);
        if (!visit(context, (struct span){ (const char *)name, (int)name_length }, &entry))
            break;
        at += length;
    }
    return NULL;
}

const char *zip_list(const struct reader *archive, zip_visitor *visit, void *context)
{
    struct window *window = malloc(sizeof *window);
    if (!window)
        return CAUSE_NO_MEMORY;
    window->archive = archive;
    window->offset = window->length = 0;

    struct directory directory = { 0, 0 };
    const char *cause = find_directory(window, &directory);
    if (!cause)
        cause = list_directory(window, directory, visit, context);
    free(window);
    return cause;
}

/* ---- Extracting ---- */

static const char *inflate_entry(const struct reader *archive, uint64_t offset, uint64_t left,
                                 void *out, size_t length)
{
    z_stream stream = { .next_out = out, .avail_out = (uInt)length };
    uint8_t *input = malloc(INPUT_SIZE);
    int status = input ? inflateInit2(&stream, -MAX_WBITS) : Z_MEM_ERROR;
    while (status == Z_OK && stream.avail_out) {
        if (!stream.avail_in) {
            stream.next_in = input;
            stream.avail_in = MIN(left, INPUT_SIZE);
            if (!reader_read(archive, offset, input, stream.avail_in))
                break;
            offset += stream.avail_in;
            left -= stream.avail_in;
        }
        status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    free(input);
    if (status == Z_MEM_ERROR)
        return CAUSE_NO_MEMORY;
    return stream.avail_out ? damaged_entry : NULL;
}

const char *zip_extract(const struct reader *archive, const struct zip_entry *entry, void *out,
                        size_t length)
{
    if (entry->flags & FLAG_ENCRYPTED)
        return "it is encrypted; pack it again without a password";
    if (entry->method != METHOD_STORED && entry->method != METHOD_DEFLATED)
        return "it is compressed by a method other than Deflate; pack it again as a plain ZIP";

    uint8_t local[LOCAL_SIZE];
    if (!reader_read(archive, entry->offset, local, sizeof local) || little32(local) != LOCAL_MAGIC)
        return damaged_entry;
    uint64_t start = entry->offset + LOCAL_SIZE + little16(local + 26) + little16(local + 28);
    /* No packer makes data much larger, and empty blocks without end would hold up the worker. */
    uint64_t packed_size = MIN(entry->packed_size, 2 * (uint64_t)length + INPUT_SIZE);

    const char *cause = NULL;
    if (entry->method == METHOD_DEFLATED)
        cause = inflate_entry(archive, start, packed_size, out, length);
    else if (length > packed_size || !reader_read(archive, start, out, length))
        cause = damaged_entry;
    if (!cause && length == entry->size && crc32_z(0, out, length) != entry->crc)
        return damaged_entry;
    return cause;
}
