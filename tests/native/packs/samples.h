/* Image files for the tests of texture packs. */
#pragma once
#include "harness/native.h"
#include "packs/image.h"

struct sample {
    size_t size;
    uint8_t bytes[20 << 10];
};

/* One of those that tests/fuzz/seeds/make-samples makes. */
struct sample read_sample(struct fixture *t, const char *folder, const char *name);
void append(struct sample *file, const void *bytes, size_t size);
void put32(struct sample *file, size_t offset, uint32_t value);
/* The header alone. Without a `fourcc`, texels are A8R8G8B8. */
struct sample dds_header(const char *fourcc, uint32_t width, uint32_t height, uint32_t levels);

/* A flat texture, on a GPU that has everything. */
extern const struct image_needs plain_needs;
/* The cause, or "". The file is copied, so that the sanitizer sees a read past its end. */
const char *decode(struct pack_image *image, const struct sample *file, struct image_needs needs);
/* Of any encoding but BC7. The faces and slices count as further rows. */
uint32_t texel_at(const struct pack_image *image, uint32_t level, uint32_t x, uint32_t y);
