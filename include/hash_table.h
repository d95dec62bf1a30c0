/* A hash table of pointers to entries that begin with their key. Keys have one size, no padding,
 * and are compared as bytes.
 *
 * Ownership: entries belong to the caller. A zeroed table is empty.
 * Threads:   no lock inside. */
#pragma once
#include "util.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

struct hash_slot {
    uint32_t hash;
    void *entry; /* NULL: vacant */
};

struct hash_table {
    struct hash_slot *slots;
    uint32_t capacity; /* a power of two, at least twice `count` */
    uint32_t count;
};

static inline uint64_t hash_bytes(const void *bytes, size_t size)
{
    return XXH3_64bits(bytes, size);
}

static inline void *hash_table_find(const struct hash_table *table, const void *key, size_t size)
{
    if (!table->count)
        return NULL;
    uint32_t hash = (uint32_t)hash_bytes(key, size);
    for (uint32_t i = hash;; i++) {
        const struct hash_slot *slot = &table->slots[i & (table->capacity - 1)];
        if (!slot->entry || (slot->hash == hash && bytes_equal(slot->entry, key, size)))
            return slot->entry;
    }
}

static inline void hash_table_place(struct hash_table *table, struct hash_slot slot)
{
    uint32_t i = slot.hash;
    while (table->slots[i & (table->capacity - 1)].entry)
        i++;
    table->slots[i & (table->capacity - 1)] = slot;
    table->count++;
}

/* The key must be absent. False, with the table unchanged, when memory runs out. */
static inline bool hash_table_add(struct hash_table *table, void *entry, size_t key_size)
{
    if (table->count >= table->capacity / 2) {
        struct hash_table larger = { .capacity = MAX(table->capacity * 2, 16U) };
        larger.slots = calloc(larger.capacity, sizeof *larger.slots);
        if (!larger.slots)
            return false;
        for (uint32_t i = 0; i < table->capacity; i++)
            if (table->slots[i].entry)
                hash_table_place(&larger, table->slots[i]);
        free(table->slots);
        *table = larger;
    }
    hash_table_place(table, (struct hash_slot){ (uint32_t)hash_bytes(entry, key_size), entry });
    return true;
}

/* The entry is in the table. Those behind it move up, so that no search ends at its gap. */
static inline void hash_table_remove(struct hash_table *table, const void *entry, size_t key_size)
{
    uint32_t mask = table->capacity - 1, i = (uint32_t)hash_bytes(entry, key_size);
    while (table->slots[i & mask].entry != entry)
        i++;
    for (struct hash_slot slot; (slot = table->slots[i & mask]).entry; i++) {
        table->slots[i & mask].entry = NULL;
        table->count--;
        if (slot.entry != entry)
            hash_table_place(table, slot);
    }
}

/* Steps through the entries: start with *cursor at 0, and stop at NULL. */
static inline void *hash_table_next(const struct hash_table *table, uint32_t *cursor)
{
    while (*cursor < table->capacity)
        if (table->slots[(*cursor)++].entry)
            return table->slots[*cursor - 1].entry;
    return NULL;
}

/* Leaves the table empty, and the entries alone. */
static inline void hash_table_clear(struct hash_table *table)
{
    free(table->slots);
    *table = (struct hash_table){ 0 };
}

/* Likewise, for entries that came from malloc. */
static inline void hash_table_free_entries(struct hash_table *table)
{
    for (uint32_t i = 0; i < table->capacity; i++)
        free(table->slots[i].entry);
    hash_table_clear(table);
}
