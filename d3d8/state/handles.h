/* Small numbers, from 1 up, for objects that a game names but does not count. A number is given out
 * again once its object is removed. A zeroed table is empty. */
#pragma once
#include "util.h"

struct handle_slot {
    void *object; /* NULL: vacant */
    uint32_t next_vacant;
};

struct handle_table {
    struct handle_slot *slots;
    uint32_t count, capacity;
    uint32_t first_vacant; /* 0: none */
};

/* NULL for a number that is not in use. */
static inline void *handle_find(const struct handle_table *table, uint32_t handle)
{
    return handle - 1 < table->count ? table->slots[handle - 1].object : NULL;
}

/* 0 when memory runs out. */
uint32_t handle_add(struct handle_table *table, void *object);
/* Returns the object, or NULL as handle_find does. */
void *handle_remove(struct handle_table *table, uint32_t handle);
void handle_table_destroy(struct handle_table *table, void (*destroy)(void *object));
