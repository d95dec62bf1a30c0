#include "packed_words.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

uint32_t *words_unpack(const struct packed_words *packed, size_t *count)
{
    enum { GZIP_HEADER = 16 };
    uint32_t *words = malloc(packed->count * sizeof *words);
    z_stream stream = { .next_in = packed->bytes,
                        .avail_in = packed->size,
                        .next_out = (Bytef *)words,
                        .avail_out = packed->count * sizeof *words };
    bool whole = words && inflateInit2(&stream, GZIP_HEADER + MAX_WBITS) == Z_OK &&
                 inflate(&stream, Z_FINISH) == Z_STREAM_END;
    inflateEnd(&stream);
    *count = packed->count;
    if (whole)
        return words;
    free(words);
    return NULL;
}
