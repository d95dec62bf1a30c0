/* The render target, the depth surface and the viewport. */
#include "parts.h"

/* Summed in 64 bits: a huge origin must not wrap round into range. */
static bool fits_within(DWORD origin, DWORD length, uint32_t limit)
{
    return (uint64_t)origin + length <= limit;
}

/* The extra pixel that lenient_viewport lets pass is cut off, so a viewport always fits. */
static void forgive_one_pixel(DWORD origin, DWORD *length, uint32_t limit)
{
    if (*length && (uint64_t)origin + *length == limit + 1ULL)
        --*length;
}

static HRESULT change_viewport(struct state_store *store, const void *value)
{
    const struct surface *target = store->state.color_target;
    if (!target)
        return D3D_OK; /* the device is lost, and its Reset will set one */

    D3DVIEWPORT8 area;
    memcpy(&area, value, sizeof area);
    if (store->options->lenient_viewport) {
        forgive_one_pixel(area.X, &area.Width, target->width);
        forgive_one_pixel(area.Y, &area.Height, target->height);
    }
    if (!fits_within(area.X, area.Width, target->width) ||
        !fits_within(area.Y, area.Height, target->height))
        return REFUSE(D3DERR_INVALIDCALL, "a %lux%lu viewport at %lu,%lu leaves the %ux%u target",
                      area.Width, area.Height, area.X, area.Y, target->width, target->height);
    if (!(area.MaxZ > area.MinZ)) /* as Microsoft's runtime does */
        area.MaxZ = area.MinZ + 0.001F;
    if (copy_changes(&store->state.viewport, &area, sizeof area))
        store->dirty |= DIRTY_VIEWPORT;
    return D3D_OK;
}

/* A block's viewport is judged by the target that is set when the block is applied. */
void put_viewport(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    change_viewport(store, value);
}

HRESULT state_set_viewport(struct state_store *store, const D3DVIEWPORT8 *viewport)
{
    if (store->recording)
        return member_record(store, MEMBER_VIEWPORT, 0, viewport);
    return change_viewport(store, viewport);
}

static uint32_t targets_class(const struct surface *color, const struct surface *depth)
{
    return (color ? color->format->id << 8 | color->samples << 1 : 0) | (depth != NULL);
}

void state_set_targets(struct state_store *store, struct surface *color, struct surface *depth)
{
    struct state *state = &store->state;
    if (color != state->color_target || depth != state->depth_target) {
        fingerprint_change(store, KEY_INPUT_TARGETS,
                           targets_class(state->color_target, state->depth_target),
                           targets_class(color, depth));
        REBIND(state->color_target, color);
        REBIND(state->depth_target, depth);
        store->dirty |= DIRTY_TARGET;
    }
}

void state_reset_viewport(struct state_store *store)
{
    const struct surface *color = store->state.color_target;
    change_viewport(store, &(D3DVIEWPORT8){ 0, 0, color->width, color->height, 0, 1 });
}
