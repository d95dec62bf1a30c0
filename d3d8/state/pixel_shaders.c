#include "parts.h"
#include "tokens.h"

static void pixel_shader_destroy(void *shader)
{
    shader_destroy(shader);
}

void pixel_shaders_destroy(struct state_store *store)
{
    handle_table_destroy(&store->pixel_shaders, pixel_shader_destroy);
}

HRESULT state_create_pixel_shader(struct state_store *store, const DWORD *function, DWORD *handle)
{
    struct shader *shader;
    HRESULT result = tokens_load_function(store->options, SHADER_PIXEL, function, &shader);
    if (FAILED(result))
        return result;
    *handle = handle_add(&store->pixel_shaders, shader);
    if (*handle)
        return D3D_OK;
    shader_destroy(shader);
    return GIVE_UP(E_OUTOFMEMORY, "no memory for another pixel shader");
}

const struct shader *state_find_pixel_shader(const struct state_store *store, DWORD handle)
{
    return handle_find(&store->pixel_shaders, handle);
}

static void select_shader(struct state_store *store, DWORD handle, const struct shader *shader)
{
    if (store->state.pixel_handle == handle)
        return;
    fingerprint_change(store, KEY_INPUT_PIXEL_SHADER, store->state.pixel_handle, handle);
    store->state.pixel_handle = handle;
    store->state.pixel_shader = shader;
    store->dirty |= DIRTY_SHADING;
}

/* A block may name a shader that has been deleted since: that selects none. */
void put_pixel_shader(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    const struct shader *shader = state_find_pixel_shader(store, member_word(value));
    select_shader(store, shader ? member_word(value) : 0, shader);
}

HRESULT state_set_pixel_shader(struct state_store *store, DWORD handle)
{
    return member_set(store, MEMBER_PIXEL_SHADER, put_pixel_shader, 0, &handle);
}

void state_delete_pixel_shader(struct state_store *store, DWORD handle)
{
    if (store->state.pixel_handle == handle)
        select_shader(store, 0, NULL);
    fingerprint_renew(store); /* its handle may be given to another */
    shader_destroy(handle_remove(&store->pixel_shaders, handle));
}
