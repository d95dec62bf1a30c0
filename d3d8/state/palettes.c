/* Palettes. Their entries outlast a Reset, like the managed textures that index them. */
#include "growth.h"
#include "parts.h"

const PALETTEENTRY *state_palette_entries(const struct state_store *store, UINT number)
{
    bool is_set = number < store->palette_capacity && store->palettes[number];
    return is_set ? store->palettes[number] : store->white_palette;
}

/* NULL when memory runs out. */
static PALETTEENTRY *writable_palette(struct state_store *store, UINT number)
{
    if (!RESERVE(store->palettes, store->palette_capacity, number + 1))
        return NULL;
    if (!store->palettes[number])
        store->palettes[number] = calloc(1, PALETTE_BYTES);
    return store->palettes[number];
}

void palettes_select(struct state_store *store, UINT number)
{
    store->state.palette_number = number;
    store->state.palette = state_palette_entries(store, number);
    store->dirty |= DIRTY_PALETTE;
}

void palettes_destroy(struct state_store *store)
{
    for (uint32_t i = 0; i < store->palette_capacity; i++)
        free(store->palettes[i]);
    free(store->palettes);
}

HRESULT state_set_palette_entries(struct state_store *store, UINT number,
                                  const PALETTEENTRY *entries)
{
    PALETTEENTRY *palette = writable_palette(store, number);
    if (!palette)
        return GIVE_UP(E_OUTOFMEMORY, "no memory for another palette");

    bool changed = copy_changes(palette, entries, PALETTE_BYTES);
    if (number == store->state.palette_number && (changed || store->state.palette != palette))
        palettes_select(store, number);
    return D3D_OK;
}

void put_palette(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    if (store->state.palette_number != member_word(value))
        palettes_select(store, member_word(value));
}

HRESULT state_set_palette(struct state_store *store, UINT number)
{
    return member_set(store, MEMBER_PALETTE, put_palette, 0, &number);
}
