#include "stb.h"

#include "decoders.h"

#include <errno.h>
#include <stdalign.h>

/* stb_image gives a PNG's pixels a block of the size that the header implies, and then lets it grow
 * for as long as the data inflates. Interlacing needs less than four times that size. So that a
 * small file cannot take all memory, each block knows how far it may grow. */
struct block {
    alignas(max_align_t) uint64_t limit;
};

/* Zeroed, since a JPEG may use a table that it never defines. */
static void *allocate(size_t size)
{
    struct block *block = calloc(1, sizeof *block + size);
    if (!block)
        return NULL;
    block->limit = 4 * (uint64_t)size + 256;
    return block + 1;
}

/* What grows from nothing is the file's own data, which has its limit already. */
static void *grow(void *bytes, size_t size)
{
    struct block *block = bytes ? (struct block *)bytes - 1 : NULL;
    uint64_t limit = block ? block->limit : UINT64_MAX;
    block = size <= limit ? realloc(block, sizeof *block + size) : NULL;
    if (!block)
        return NULL;
    block->limit = limit;
    return block + 1;
}

static void release(void *bytes)
{
    if (bytes)
        free((struct block *)bytes - 1);
}

#define STBI_MALLOC allocate
#define STBI_REALLOC grow
#define STBI_FREE release
#define STBI_ASSERT(condition) ((void)0) /* damaged files break some */
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_NO_THREAD_LOCALS
#define STBI_NO_FAILURE_STRINGS /* all threads would share one */
#define STBI_MINGW_ENABLE_SSE2
/* The analyser is for our own code. */
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#define STB_DXT_IMPLEMENTATION
#endif
#include <stb/stb_image.h>
#include <stb/stb_dxt.h> /* NOLINT(readability-duplicate-include): this time for the code */

const char *stb_read(struct pack_image *image, const uint8_t *file, size_t size)
{
    int width, height, channels;
    errno = 0;
    uint8_t *rgba = stbi_load_from_memory(file, (int)size, &width, &height, &channels, 4);
    if (!rgba || (uint32_t)width != image->width || (uint32_t)height != image->height) {
        release(rgba);
        return errno == ENOMEM ? CAUSE_NO_MEMORY : "its compressed pixels are damaged";
    }

    /* Moved to the start of their block, which is then like any other. */
    uint32_t *texels = (uint32_t *)((struct block *)rgba - 1);
    for (size_t i = 0; i < (size_t)width * height; i++)
        texels[i] = swap_red_and_blue(little32(rgba + 4 * i));
    image->levels[image->level_count++] = (uint8_t *)texels;
    return NULL;
}
