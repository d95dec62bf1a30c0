/* The pipeline cache as a file: a checked header, then records. docs/performance.md has the format.
 *
 * A record is a type, a length and that many bytes. A record of several parts holds them in the
 * same form, and a part shorter than today's structure is read with zeroes at its end. */
#pragma once
#include "util.h"

enum { CACHE_MAX_KEY_BYTES = 4 << 20, CACHE_MAX_DRIVER_BYTES = 28 << 20 };

/* These numbers are stored. */
enum record_type {
    RECORD_VERTEX_SHADER = 1,
    RECORD_PIXEL_SHADER = 2,
    RECORD_PIPELINE = 3,
    RECORD_DRIVER_DATA = 4,
    PART_VERTEX_KEY = 5,
    PART_PIXEL_KEY = 6,
    PART_LAYOUT = 7,
    PART_STRIDES = 8,
    PART_OUTPUT = 9,
};

struct bytes {
    uint8_t *data;
    size_t size;
};

enum { RECORD_HEADER_SIZE = 8 };

/* `to` has room for the header and the payload, whose size is a multiple of 4 unless the record is
 * the last. Returns the end of the record. */
uint8_t *record_put(uint8_t *to, enum record_type type, const void *payload, size_t size);
/* Takes the first record off `rest`. False at the end, or at a record that is cut short. */
bool record_take(struct bytes *rest, uint32_t *type, struct bytes *payload);

/* The records, for the caller to free; none, with the reason in the log, if the file is bad. */
struct bytes cache_file_read(const wchar_t *path);
/* Replaces the file in one step, or leaves it as it was. */
void cache_file_write(const wchar_t *path, struct bytes records);
