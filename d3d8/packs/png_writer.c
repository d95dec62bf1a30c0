#include "png_writer.h"

#include <zlib.h>

enum {
    CHUNK_OVERHEAD = 12, /* length, type and checksum */
    HEADER_SIZE = 13,
    COLOR_RGB = 2,
    COLOR_RGBA = 6,
    FILTER_LEFT = 1,
    EFFORT = 3, /* of zlib's 9: a game is running */
};

static const uint8_t signature[] = { 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n' };

static void put_big32(uint8_t *at, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(value >> (24 - 8 * i));
}

/* Frames the `length` bytes that lie 8 bytes into the chunk. Returns its end. */
static uint8_t *finish_chunk(uint8_t *chunk, const char type[4], uint32_t length)
{
    put_big32(chunk, length);
    memcpy(chunk + 4, type, 4);
    put_big32(chunk + 8 + length, crc32(0, chunk + 4, 4 + length));
    return chunk + CHUNK_OVERHEAD + length;
}

static void filter_row(uint8_t *row, const uint32_t *pixels, uint32_t width, uint32_t channels)
{
    static const uint8_t shifts[] = { 16, 8, 0, 24 };
    *row++ = FILTER_LEFT;
    for (uint32_t x = 0, left = 0; x < width; left = pixels[x++])
        for (uint32_t channel = 0; channel < channels; channel++)
            *row++ = (uint8_t)((pixels[x] >> shifts[channel]) - (left >> shifts[channel]));
}

void *png_encode(const uint32_t *pixels, uint32_t width, uint32_t height, bool keep_alpha,
                 size_t *size)
{
    z_stream stream = { 0 };
    if (deflateInit(&stream, EFFORT) != Z_OK)
        return NULL;
    uint32_t channels = keep_alpha ? 4 : 3;
    uint32_t row_size = 1 + width * channels;
    size_t room = deflateBound(&stream, (uLong)row_size * height);
    uint8_t *file = malloc(sizeof signature + 3 * CHUNK_OVERHEAD + HEADER_SIZE + room);
    uint8_t *row = malloc(row_size);
    if (!file || !row) {
        deflateEnd(&stream);
        free(file);
        free(row);
        return NULL;
    }

    uint8_t header[HEADER_SIZE] = { [8] = 8, [9] = keep_alpha ? COLOR_RGBA : COLOR_RGB };
    put_big32(header, width);
    put_big32(header + 4, height);
    memcpy(file, signature, sizeof signature);
    memcpy(file + sizeof signature + 8, header, sizeof header);
    uint8_t *end = finish_chunk(file + sizeof signature, "IHDR", sizeof header);

    /* With room for the worst case, deflate takes each row whole and cannot fail. */
    stream.next_out = end + 8;
    stream.avail_out = (uInt)room;
    for (uint32_t y = 0; y < height; y++) {
        filter_row(row, pixels + (size_t)y * width, width, channels);
        stream.next_in = row;
        stream.avail_in = row_size;
        deflate(&stream, y + 1 < height ? Z_NO_FLUSH : Z_FINISH);
    }
    end = finish_chunk(end, "IDAT", stream.total_out);
    *size = finish_chunk(end, "IEND", 0) - file;
    deflateEnd(&stream);
    free(row);
    return file;
}
