/* Arrays that double as they fill. */
#pragma once
#include "util.h"

#include <stdlib.h>
#include <string.h>

/* Makes room for `count` elements, and zeroes the new ones. False, with nothing changed, when
 * memory runs out. */
#define RESERVE(array, capacity, count) \
    ((count) <= (capacity) || array_grow(&(array), &(capacity), count, sizeof *(array)))

static inline bool array_grow(void *array_pointer, uint32_t *capacity, uint32_t count, size_t size)
{
    uint64_t wanted = MAX(MAX((uint64_t)*capacity * 2, count), 16U);
    char *array;
    memcpy(&array, array_pointer, sizeof array);
    array = wanted * size <= INT32_MAX ? realloc(array, wanted * size) : NULL;
    if (!array)
        return false;
    memset(array + *capacity * size, 0, (wanted - *capacity) * size);
    memcpy(array_pointer, &array, sizeof array);
    *capacity = (uint32_t)wanted;
    return true;
}
