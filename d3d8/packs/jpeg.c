/* JPEG files. stb_image decodes them, but trusts the sizes of their Huffman tables, and goes
 * through the whole picture for each of any number of scans. So the segments are checked first. */
#include "decoders.h"
#include "stb.h"

enum {
    MARK = 0xff,
    BASELINE_FRAME = 0xc0,
    PROGRESSIVE_FRAME = 0xc2,
    HUFFMAN_TABLES = 0xc4,
    LAST_FRAME = 0xcf,
    FIRST_RESTART = 0xd0,
    START_OF_IMAGE = 0xd8,
    END_OF_IMAGE = 0xd9,
    SCAN = 0xda,
};
enum { CODE_LENGTHS = 16, MAX_CODES = 256, MAX_SCANS = 64, WORKING_BYTES = 16 };

static bool tables_fit(const uint8_t *tables, size_t size)
{
    size_t at = 0;
    while (lies_within(at, 1 + CODE_LENGTHS, size)) {
        uint32_t codes = 0;
        for (size_t length = 1; length <= CODE_LENGTHS; length++)
            codes += tables[at + length];
        if (codes > MAX_CODES)
            return false;
        at += 1 + CODE_LENGTHS + codes;
    }
    return at == size;
}

/* Whether this is a marker that begins a segment or ends the picture, and not coded data. */
static bool is_marker(const uint8_t *at)
{
    return at[0] == MARK && at[1] && at[1] != MARK &&
           (at[1] < FIRST_RESTART || at[1] > START_OF_IMAGE);
}

static const char *check_segment(struct pack_image *image, uint8_t marker, const uint8_t *data,
                                 size_t size, const struct image_needs *needs)
{
    if (marker == HUFFMAN_TABLES)
        return tables_fit(data, size) ? NULL : CAUSE_BAD_HEADER;
    if (marker < BASELINE_FRAME || marker > LAST_FRAME)
        return NULL;
    if (size < 5 || image->width)
        return CAUSE_BAD_HEADER;
    if (marker > PROGRESSIVE_FRAME || data[0] != 8)
        return "it is a lossless, arithmetic or 12-bit JPEG; save it as an ordinary one";
    return pack_image_start(image, big16(data + 3), big16(data + 1), WORKING_BYTES, needs);
}

const char *jpeg_read(struct pack_image *image, const uint8_t *file, size_t size,
                      const struct image_needs *needs)
{
    uint32_t scans = 0;
    for (size_t at = 0; lies_within(at, 2, size);) {
        if (!is_marker(file + at)) {
            at++;
            continue;
        }
        uint8_t marker = file[at + 1];
        at += 2;
        if (marker == END_OF_IMAGE)
            return scans && image->width ? stb_read(image, file, at) : CAUSE_BAD_HEADER;
        if (!lies_within(at, 2, size) || !lies_within(at, big16(file + at), size))
            break;
        size_t length = big16(file + at);
        const char *cause = length < 2
                                ? CAUSE_BAD_HEADER
                                : check_segment(image, marker, file + at + 2, length - 2, needs);
        if (cause)
            return cause;
        if (marker == SCAN && ++scans > MAX_SCANS)
            return "it has more than the limit of 64 scans";
        at += length;
    }
    return CAUSE_CUT_SHORT;
}
