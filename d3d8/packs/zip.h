/* Reading ZIP archives, of any size, in place. Each function returns a cause, or NULL. */
#pragma once
#include "bytes.h"
#include "config/text.h"

struct zip_entry {
    uint64_t offset; /* of its local header */
    uint64_t packed_size, size;
    uint32_t crc;
    uint16_t method, flags;
};

/* `name` is as the archive has it, and lasts for the call. False ends the listing. */
typedef bool zip_visitor(void *context, struct span name, const struct zip_entry *entry);

const char *zip_list(const struct reader *archive, zip_visitor *visit, void *context);
/* The first `length` bytes of an entry. If that is all of it, they are checked as well. */
const char *zip_extract(const struct reader *archive, const struct zip_entry *entry, void *out,
                        size_t length);
