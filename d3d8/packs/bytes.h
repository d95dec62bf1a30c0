/* Numbers as files store them. The caller has checked that the bytes are there. */
#pragma once
#include "util.h"

static inline uint32_t little16(const uint8_t *at)
{
    return at[0] | at[1] << 8;
}

static inline uint32_t little32(const uint8_t *at)
{
    return little16(at) | little16(at + 2) << 16;
}

static inline uint64_t little64(const uint8_t *at)
{
    return little32(at) | (uint64_t)little32(at + 4) << 32;
}

static inline uint32_t big16(const uint8_t *at)
{
    return at[0] << 8 | at[1];
}

static inline uint32_t big32(const uint8_t *at)
{
    return big16(at) << 16 | big16(at + 2);
}

/* Whether `length` bytes at `offset` lie within `size`. Cannot overflow. */
static inline bool lies_within(uint64_t offset, uint64_t length, uint64_t size)
{
    return offset <= size && length <= size - offset;
}

/* A file, read by place. */
struct reader {
    /* False unless it has read them all. */
    bool (*read)(void *context, uint64_t offset, void *out, size_t length);
    void *context;
    uint64_t size;
};

static inline bool reader_read(const struct reader *reader, uint64_t offset, void *out,
                               size_t length)
{
    return lies_within(offset, length, reader->size) &&
           reader->read(reader->context, offset, out, length);
}

/* Parsers return the cause of a refusal, as a phrase for the log, or NULL for success. These are
 * the causes that they share. */
#define CAUSE_NO_MEMORY "there is not enough memory for it"
#define CAUSE_EMPTY "the file is empty"
#define CAUSE_CUT_SHORT "the file is cut short"
#define CAUSE_BAD_HEADER "its header is damaged"
#define CAUSE_UNREADABLE "it cannot be read"
