/* Lights and the material. */
#include "growth.h"
#include "store.h"

enum { REPORTED_AS_ENABLED = 128 }; /* what Microsoft's runtime gives for TRUE */

static const D3DLIGHT8 default_light = {
    .Type = D3DLIGHT_DIRECTIONAL,
    .Diffuse = { 1, 1, 1, 0 },
    .Direction = { 0, 0, 1 },
};

void put_material(struct device *dev, uint32_t index, const void *value)
{
    (void)index;
    if (copy_changes(&dev->state.material, value, sizeof dev->state.material))
        dev->dirty |= DIRTY_MATERIAL;
}

HRESULT WINAPI device_SetMaterial(IDirect3DDevice8 *iface, const D3DMATERIAL8 *material)
{
    DEVICE_METHOD(iface, "%p", material);
    if (UNLIKELY(!material))
        return REFUSE(D3DERR_INVALIDCALL, "the material is NULL");
    return member_set(dev, MEMBER_MATERIAL, put_material, 0, material);
}

HRESULT WINAPI device_GetMaterial(IDirect3DDevice8 *iface, D3DMATERIAL8 *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER_QUERY(dev, out, &dev->state.material, sizeof *out);
}

static struct light *find_light(const struct lights *lights, DWORD index)
{
    if (LIKELY(index < DIRECT_LIGHT_COUNT))
        return lights->direct[index];
    return hash_table_find(&lights->by_index, &index, sizeof index);
}

NOINLINE static struct light *add_light(struct device *dev, DWORD index)
{
    struct lights *lights = &dev->store->lights;
    if (!RESERVE(lights->all, lights->capacity, lights->count + 1) ||
        !RESERVE(dev->state.lights, lights->enabled_capacity, lights->count + 1))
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

void lights_destroy(struct device *dev)
{
    struct lights *lights = &dev->store->lights;
    for (uint32_t i = 0; i < lights->count; i++)
        free(lights->all[i]);
    free(lights->all);
    free(dev->state.lights);
    hash_table_clear(&lights->by_index);
}

void put_light(struct device *dev, uint32_t index, const void *value)
{
    struct light *light = dev->store->lights.all[index];
    D3DLIGHTTYPE old_type = light->parameters.Type;
    light->assigned = true;
    if (copy_changes(&light->parameters, value, sizeof light->parameters) && light->enabled)
        dev->dirty |= DIRTY_LIGHTS | (light->parameters.Type != old_type ? DIRTY_SHADING : 0);
}

void put_light_enable(struct device *dev, uint32_t index, const void *value)
{
    struct state *state = &dev->state;
    struct light *light = dev->store->lights.all[index];
    uint32_t enabled = member_word(value) != 0;
    light->assigned = true;
    if (light->enabled == enabled)
        return;

    light->enabled = enabled;
    if (enabled) {
        light->place = state->light_count++;
        state->lights[light->place] = &light->parameters;
    } else {
        const D3DLIGHT8 *last = state->lights[--state->light_count];
        state->lights[light->place] = last;
        CONTAINER_OF(last, struct light, parameters)->place = light->place;
    }
    dev->dirty |= DIRTY_LIGHTS | DIRTY_SHADING;
}

static inline HRESULT set_light_member(struct device *dev, enum member_kind kind, member_put *put,
                                       DWORD index, const void *value)
{
    struct light *light = find_light(&dev->store->lights, index);
    if (UNLIKELY(!light))
        light = add_light(dev, index);
    if (UNLIKELY(!light))
        return REFUSE(E_OUTOFMEMORY, "no memory for another light");
    return member_set(dev, kind, put, light->ordinal, value);
}

HRESULT WINAPI device_SetLight(IDirect3DDevice8 *iface, DWORD index, const D3DLIGHT8 *light)
{
    DEVICE_METHOD(iface, "%lu %p", index, light);
    if (UNLIKELY(!light))
        return REFUSE(D3DERR_INVALIDCALL, "the light is NULL");
    if (UNLIKELY(light->Type < D3DLIGHT_POINT || light->Type > D3DLIGHT_DIRECTIONAL))
        return REFUSE(D3DERR_INVALIDCALL, "there is no light type %u", light->Type);
    return set_light_member(dev, MEMBER_LIGHT, put_light, index, light);
}

HRESULT WINAPI device_LightEnable(IDirect3DDevice8 *iface, DWORD index, BOOL enable)
{
    DEVICE_METHOD(iface, "%lu %d", index, enable);
    return set_light_member(dev, MEMBER_LIGHT_ENABLE, put_light_enable, index, &enable);
}

static const struct light *assigned_light(const struct device *dev, DWORD index)
{
    const struct light *light = find_light(&dev->store->lights, index);
    return light && light->assigned ? light : REFUSE(NULL, "light %lu was never set", index);
}

HRESULT WINAPI device_GetLight(IDirect3DDevice8 *iface, DWORD index, D3DLIGHT8 *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    const struct light *light = assigned_light(dev, index);
    return light ? ANSWER_QUERY(dev, out, &light->parameters, sizeof *out) : D3DERR_INVALIDCALL;
}

HRESULT WINAPI device_GetLightEnable(IDirect3DDevice8 *iface, DWORD index, BOOL *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    const struct light *light = assigned_light(dev, index);
    if (!light)
        return D3DERR_INVALIDCALL;
    BOOL enabled = light->enabled ? REPORTED_AS_ENABLED : FALSE;
    return ANSWER_QUERY(dev, out, &enabled, sizeof *out);
}
