/* PNG files. stb_image decodes them, but checks neither checksums nor the lengths of chunks. */
#include "decoders.h"
#include "stb.h"

#include <zlib.h>

enum { SIGNATURE_SIZE = 8, CHUNK_OVERHEAD = 12, HEADER_SIZE = 13, AT_HEADER = 16 };

static const char *check_chunks(const uint8_t *file, size_t size)
{
    for (size_t at = SIGNATURE_SIZE;;) {
        if (!lies_within(at, CHUNK_OVERHEAD, size) ||
            !lies_within(at + CHUNK_OVERHEAD, big32(file + at), size))
            return CAUSE_CUT_SHORT;
        uint32_t length = big32(file + at);
        const uint8_t *type = file + at + 4;
        if (at == SIGNATURE_SIZE && (length != HEADER_SIZE || memcmp(type, "IHDR", 4) != 0))
            return CAUSE_BAD_HEADER;
        /* Some tools edit notes and colour profiles, and leave their checksums wrong. */
        bool critical = type[0] < 'a';
        if (critical && crc32(0, type, 4 + length) != big32(type + 4 + length))
            return "it is damaged: a checksum is wrong";
        if (memcmp(type, "IEND", 4) == 0)
            return NULL;
        at += CHUNK_OVERHEAD + length;
    }
}

const char *png_read(struct pack_image *image, const uint8_t *file, size_t size,
                     const struct image_needs *needs)
{
    const char *cause = check_chunks(file, size);
    if (cause)
        return cause;
    /* The inflated rows and the pixels are in memory together, and interlacing doubles both. */
    const uint8_t *header = file + AT_HEADER;
    uint32_t working_bytes = (header[8] == 16 ? 18 : 9) * (header[12] ? 2 : 1);
    cause = pack_image_start(image, big32(header), big32(header + 4), working_bytes, needs);
    return cause ? cause : stb_read(image, file, size);
}
