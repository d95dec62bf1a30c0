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

/* For tables alone, where a 32-bit program takes three times as long over hash_bytes. It sums the
 * products of pairs of words, each moved by a number of its own (NH, of Black and others, 1999). */
static inline uint32_t hash_key(const void *key, size_t size)
{
    const __m128i step = _mm_setr_epi32(0x3c6ef372, 0x5be0cd19, 0x1f83d9ab, 0x510e527f);
    __m128i offsets = _mm_setr_epi32(0x6a09e667, 0x428a2f98, 0x71374491, 0x59f111f1);
    __m128i sums = _mm_setzero_si128();
    for (size_t at = 0; at < size; at += sizeof sums) {
        __m128i words = _mm_setzero_si128();
        if (size >= sizeof words) /* the last step may overlap the one before */
            words =
                _mm_loadu_si128((const void *)((const char *)key + MIN(at, size - sizeof words)));
        else
            memcpy(&words, key, size);
        words = _mm_add_epi32(words, offsets);
        sums = _mm_add_epi64(sums, _mm_mul_epu32(words, _mm_srli_epi64(words, 32)));
        offsets = _mm_add_epi32(offsets, step);
    }
    sums = _mm_add_epi64(sums, _mm_srli_si128(sums, 8));
    uint32_t hash = _mm_cvtsi128_si32(_mm_xor_si128(sums, _mm_srli_epi64(sums, 32))) * 0x9e3779b1U;
    return hash ^ hash >> 15;
}

static inline void *hash_table_find(const struct hash_table *table, const void *key, size_t size)
{
    if (!table->count)
        return NULL;
    uint32_t hash = hash_key(key, size);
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
    hash_table_place(table, (struct hash_slot){ hash_key(entry, key_size), entry });
    return true;
}

/* The entry is in the table. Those behind it move up, so that no search ends at its gap. */
static inline void hash_table_remove(struct hash_table *table, const void *entry, size_t key_size)
{
    uint32_t mask = table->capacity - 1, i = hash_key(entry, key_size);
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
