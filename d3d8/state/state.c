/* The state's life: from the device's creation, through each Reset, to its end. */
#include "store.h"

static void set_defaults(struct state *state, DWORD behavior)
{
    render_states_set_defaults(state);
    stage_states_set_defaults(state);
    state->render[D3DRS_SOFTWAREVERTEXPROCESSING].u =
        (behavior & D3DCREATE_SOFTWARE_VERTEXPROCESSING) != 0;
    state->world_count = 1;
    state->clip_status.ClipIntersection = 0xFFFFFFFF;
    for (uint32_t i = 0; i < MATRIX_COUNT; i++)
        for (uint32_t j = 0; j < 4; j++)
            state->matrices[i].m[j][j] = 1;
}

/* Nothing may be bound. */
static void return_to_defaults(struct device *dev)
{
    const D3DLIGHT8 **lights = dev->state.lights;
    dev->state = dev->store->initial;
    dev->state.lights = lights;
    lights_reset(&dev->store->lights);
    palettes_select(dev, 0);
    dev->dirty = DIRTY_ALL;
}

HRESULT state_init(struct device *dev)
{
    dev->store = calloc(1, sizeof *dev->store);
    if (!dev->store)
        return REFUSE(E_OUTOFMEMORY, "no memory for the device's state");
    memset(dev->store->white_palette, 0xFF, sizeof dev->store->white_palette);
    set_defaults(&dev->store->initial, dev->creation.BehaviorFlags);
    return_to_defaults(dev);
    return D3D_OK;
}

void state_reset(struct device *dev, struct surface *color, struct surface *depth)
{
    blocks_abandon_recording(dev);
    state_unbind(dev);
    return_to_defaults(dev);
    dev->state.render[D3DRS_ZENABLE].u = depth ? D3DZB_TRUE : D3DZB_FALSE;
    targets_bind(dev, color, depth);
    targets_reset_viewport(dev);
}

void state_destroy(struct device *dev)
{
    if (!dev->store)
        return;
    blocks_abandon_recording(dev);
    state_unbind(dev);
    blocks_destroy(dev->store);
    vertex_shaders_destroy(dev->store);
    pixel_shaders_destroy(dev->store);
    lights_destroy(dev);
    palettes_destroy(dev->store);
    free(dev->store);
    dev->store = NULL;
}
