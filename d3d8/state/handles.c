#include "handles.h"

#include "growth.h"

uint32_t handle_add(struct handle_table *table, void *object)
{
    uint32_t handle = table->first_vacant;
    if (handle) {
        table->first_vacant = table->slots[handle - 1].next_vacant;
    } else {
        if (!RESERVE(table->slots, table->capacity, table->count + 1))
            return 0;
        handle = ++table->count;
    }
    table->slots[handle - 1].object = object;
    return handle;
}

void *handle_remove(struct handle_table *table, uint32_t handle)
{
    void *object = handle_find(table, handle);
    if (object) {
        table->slots[handle - 1] = (struct handle_slot){ NULL, table->first_vacant };
        table->first_vacant = handle;
    }
    return object;
}

void handle_table_destroy(struct handle_table *table, void (*destroy)(void *object))
{
    for (uint32_t i = 0; i < table->count; i++)
        if (table->slots[i].object)
            destroy(table->slots[i].object);
    free(table->slots);
}
