/* Lights and the material. */
#include "growth.h"
#include "parts.h"

static const D3DLIGHT8 default_light = {
    .Type = D3DLIGHT_DIRECTIONAL,
    .Diffuse = { 1, 1, 1, 0 },
    .Direction = { 0, 0, 1 },
};

void put_material(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    if (copy_changes(&store->state.material, value, sizeof store->state.material))
        store->dirty |= DIRTY_MATERIAL;
}

HRESULT state_set_material(struct state_store *store, const D3DMATERIAL8 *material)
{
    return member_set(store, MEMBER_MATERIAL, put_material, 0, material);
}

static struct light *find_light(const struct lights *lights, DWORD index)
{
    if (LIKELY(index < DIRECT_LIGHT_COUNT))
        return lights->direct[index];
    return hash_table_find(&lights->by_index, &index, sizeof index);
}

NOINLINE static struct light *add_light(struct state_store *store, DWORD index)
{
    struct lights *lights = &store->lights;
    if (!RESERVE(lights->all, lights->capacity, lights->count + 1) ||
        !RESERVE(store->state.lights, lights->enabled_capacity, lights->count + 1))
        return NULL;
    struct light *light = malloc(sizeof *light);
    if (!light)
        return NULL;

    *light = (struct light){ index, lights->count, .parameters = default_light };
    if (index < DIRECT_LIGHT_COUNT) {
        lights->direct[index] = light;
    } else if (!hash_table_add(&lights->by_index, light, sizeof index)) {
        free(light);
        return NULL;
    }
    return lights->all[lights->count++] = light;
}

void lights_reset(struct lights *lights)
{
    for (uint32_t i = 0; i < lights->count; i++) {
        struct light *light = lights->all[i];
        light->assigned = false;
        light->enabled = 0;
        light->parameters = default_light;
    }
}

void lights_destroy(struct state_store *store)
{
    struct lights *lights = &store->lights;
    for (uint32_t i = 0; i < lights->count; i++)
        free(lights->all[i]);
    free(lights->all);
    free(store->state.lights);
    hash_table_clear(&lights->by_index);
}

/* A light of an unknown type is stored like any other, but gives no light. */
static bool shines(const struct light *light)
{
    D3DLIGHTTYPE type = light->parameters.Type;
    return light->enabled && type >= D3DLIGHT_POINT && type <= D3DLIGHT_DIRECTIONAL;
}

static void fingerprint_lights(struct state_store *store)
{
    enum { TYPE_BITS = 2, MOST_COUNTED = 32 / TYPE_BITS };
    struct state *state = &store->state;
    uint32_t types = 0;
    for (uint32_t i = 0; i < MIN(state->light_count, (uint32_t)MOST_COUNTED); i++)
        types = types << TYPE_BITS | state->lights[i]->Type;
    fingerprint_change(store, KEY_INPUT_LIGHTS, state->light_types, types);
    state->light_types = types;
    if (state->light_count >= MOST_COUNTED)
        fingerprint_renew(store);
}

/* After a change to a light's type or switch. */
static void list_light(struct state_store *store, struct light *light, bool shone)
{
    struct state *state = &store->state;
    if (!shone && !shines(light))
        return;
    if (!shone) {
        light->place = state->light_count++;
        state->lights[light->place] = &light->parameters;
    } else if (!shines(light)) {
        const D3DLIGHT8 *last = state->lights[--state->light_count];
        state->lights[light->place] = last;
        CONTAINER_OF(last, struct light, parameters)->place = light->place;
    }
    store->dirty |= DIRTY_LIGHTS | DIRTY_SHADING;
    fingerprint_lights(store);
}

void put_light(struct state_store *store, uint32_t index, const void *value)
{
    struct light *light = store->lights.all[index];
    D3DLIGHTTYPE old_type = light->parameters.Type;
    bool shone = shines(light);
    light->assigned = true;
    if (copy_changes(&light->parameters, value, sizeof light->parameters) && shone)
        store->dirty |= DIRTY_LIGHTS;
    if (light->parameters.Type != old_type)
        list_light(store, light, shone);
}

void put_light_enable(struct state_store *store, uint32_t index, const void *value)
{
    struct light *light = store->lights.all[index];
    uint32_t enabled = member_word(value) != 0;
    light->assigned = true;
    if (light->enabled == enabled)
        return;

    bool shone = shines(light);
    light->enabled = enabled;
    list_light(store, light, shone);
}

static inline HRESULT set_light_member(struct state_store *store, enum member_kind kind,
                                       member_put *put, DWORD index, const void *value)
{
    struct light *light = find_light(&store->lights, index);
    if (UNLIKELY(!light))
        light = add_light(store, index);
    if (UNLIKELY(!light))
        return GIVE_UP(E_OUTOFMEMORY, "no memory for another light");
    return member_set(store, kind, put, light->ordinal, value);
}

HRESULT state_set_light(struct state_store *store, DWORD index, const D3DLIGHT8 *light)
{
    return set_light_member(store, MEMBER_LIGHT, put_light, index, light);
}

HRESULT state_enable_light(struct state_store *store, DWORD index, BOOL enable)
{
    return set_light_member(store, MEMBER_LIGHT_ENABLE, put_light_enable, index, &enable);
}

const struct light *state_find_light(const struct state_store *store, DWORD index)
{
    const struct light *light = find_light(&store->lights, index);
    return light && light->assigned ? light : EXCUSE(NULL, "light %lu was never set", index);
}
