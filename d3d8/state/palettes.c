/* Palettes. Their entries outlast a Reset, like the managed textures that index them. */
#include "growth.h"
#include "store.h"

enum { PALETTE_COUNT = 1 << 16, PALETTE_BYTES = PALETTE_SIZE * sizeof(PALETTEENTRY) };

#define REFUSE_NUMBER(number) \
    REFUSE(D3DERR_INVALIDCALL, "palette %u is past the last, %d", number, PALETTE_COUNT - 1)

static const PALETTEENTRY *palette_entries(const struct state_store *store, UINT number)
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

void palettes_select(struct device *dev, UINT number)
{
    dev->state.palette_number = number;
    dev->state.palette = palette_entries(dev->store, number);
    dev->dirty |= DIRTY_PALETTE;
}

void palettes_destroy(struct state_store *store)
{
    for (uint32_t i = 0; i < store->palette_capacity; i++)
        free(store->palettes[i]);
    free(store->palettes);
}

HRESULT WINAPI device_SetPaletteEntries(IDirect3DDevice8 *iface, UINT number,
                                        const PALETTEENTRY *entries)
{
    DEVICE_METHOD(iface, "%u %p", number, entries);
    if (number >= PALETTE_COUNT)
        return REFUSE_NUMBER(number);
    if (!entries)
        return REFUSE(D3DERR_INVALIDCALL, "the entries are NULL");
    PALETTEENTRY *palette = writable_palette(dev->store, number);
    if (!palette)
        return REFUSE(E_OUTOFMEMORY, "no memory for another palette");

    bool changed = copy_changes(palette, entries, PALETTE_BYTES);
    if (number == dev->state.palette_number && (changed || dev->state.palette != palette))
        palettes_select(dev, number);
    return D3D_OK;
}

HRESULT WINAPI device_GetPaletteEntries(IDirect3DDevice8 *iface, UINT number, PALETTEENTRY *out)
{
    DEVICE_METHOD(iface, "%u", number);
    if (number >= PALETTE_COUNT)
        return REFUSE_NUMBER(number);
    return ANSWER(out, palette_entries(dev->store, number), PALETTE_BYTES);
}

void put_palette(struct device *dev, uint32_t index, const void *value)
{
    (void)index;
    if (dev->state.palette_number != member_word(value))
        palettes_select(dev, member_word(value));
}

HRESULT WINAPI device_SetCurrentTexturePalette(IDirect3DDevice8 *iface, UINT number)
{
    DEVICE_METHOD(iface, "%u", number);
    if (number >= PALETTE_COUNT)
        return REFUSE_NUMBER(number);
    return member_set(dev, MEMBER_PALETTE, put_palette, 0, &number);
}

HRESULT WINAPI device_GetCurrentTexturePalette(IDirect3DDevice8 *iface, UINT *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->state.palette_number, sizeof *out);
}
