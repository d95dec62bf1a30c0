/* The state's life: from the device's creation, through each Reset, to its end. */
#include "parts.h"

static void set_defaults(struct state *state, DWORD behavior)
{
    render_states_set_defaults(state);
    stage_states_set_defaults(state);
    state->render[D3DRS_SOFTWAREVERTEXPROCESSING].u =
        (behavior & D3DCREATE_SOFTWARE_VERTEXPROCESSING) != 0;
    state->world_count = 1;

    for (uint32_t i = 0; i < MATRIX_COUNT; i++)
        for (uint32_t j = 0; j < 4; j++)
            state->matrices[i].m[j][j] = 1;
}

/* Nothing may be bound. */
static void return_to_defaults(struct state_store *store)
{
    const D3DLIGHT8 **lights = store->state.lights;
    uint64_t fingerprint = store->state.fingerprint;
    store->state = store->initial;
    store->state.lights = lights;
    store->state.fingerprint = fingerprint;
    fingerprint_renew(store);
    lights_reset(&store->lights);
    palettes_select(store, 0);
    store->dirty = DIRTY_ALL;
}

void state_init(struct state_store *store, const struct options *options, DWORD behavior)
{
    store->options = options;
    store->mixed_processing = behavior & D3DCREATE_MIXED_VERTEXPROCESSING;
    memset(store->white_palette, 0xFF, sizeof store->white_palette);
    for (uint32_t input = 0; input < KEY_INPUT_COUNT; input++)
        store->weights[input] = hash_bytes(&input, sizeof input) | 1;
    set_defaults(&store->initial, behavior);
    return_to_defaults(store);
}

void state_reset(struct state_store *store, struct surface *color, struct surface *depth)
{
    blocks_abandon_recording(store);
    state_unbind(store);
    return_to_defaults(store);
    store->state.render[D3DRS_ZENABLE].u = depth ? D3DZB_TRUE : D3DZB_FALSE;
    state_set_targets(store, color, depth);
    state_reset_viewport(store);
}

void state_destroy(struct state_store *store)
{
    blocks_abandon_recording(store);
    state_unbind(store);
    blocks_destroy(store);
    vertex_shaders_destroy(store);
    pixel_shaders_destroy(store);
    lights_destroy(store);
    palettes_destroy(store);
}
