/* Memory that a game gets pointers into. Threads: any. */
#pragma once
#include "util.h"

struct lockable {
    void *block;
    struct small_heap *heap; /* NULL: the block is from calloc */
};

/* Zeroed and aligned, with more than a row to spare at both ends, since games write there. NULL
 * when memory runs out. */
uint8_t *lockable_alloc(size_t size, size_t row_size, struct lockable *out);
/* Accepts a zeroed one. */
void lockable_free(struct lockable lockable);
