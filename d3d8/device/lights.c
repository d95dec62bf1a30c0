/* The methods for lights and the material. */
#include "getters.h"

enum { REPORTED_AS_ENABLED = 128 }; /* what Microsoft's runtime gives for TRUE */

FLATTEN HRESULT WINAPI device_SetMaterial(IDirect3DDevice8 *iface, const D3DMATERIAL8 *material)
{
    DEVICE_SETTER(iface, "%p", material);
    if (UNLIKELY(!material))
        return REFUSE(D3DERR_INVALIDCALL, "the material is NULL");
    return state_set_material(&dev->store, material);
}

HRESULT WINAPI device_GetMaterial(IDirect3DDevice8 *iface, D3DMATERIAL8 *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER_QUERY(dev, out, &dev->store.state.material, sizeof *out);
}

FLATTEN HRESULT WINAPI device_SetLight(IDirect3DDevice8 *iface, DWORD index, const D3DLIGHT8 *light)
{
    DEVICE_SETTER(iface, "%lu %p", index, light);
    if (UNLIKELY(!light))
        return REFUSE(D3DERR_INVALIDCALL, "the light is NULL");
    return state_set_light(&dev->store, index, light);
}

FLATTEN HRESULT WINAPI device_LightEnable(IDirect3DDevice8 *iface, DWORD index, BOOL enable)
{
    DEVICE_SETTER(iface, "%lu %d", index, enable);
    return state_enable_light(&dev->store, index, enable);
}

HRESULT WINAPI device_GetLight(IDirect3DDevice8 *iface, DWORD index, D3DLIGHT8 *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    const struct light *light = state_find_light(&dev->store, index);
    return light ? ANSWER_QUERY(dev, out, &light->parameters, sizeof *out) : D3DERR_INVALIDCALL;
}

HRESULT WINAPI device_GetLightEnable(IDirect3DDevice8 *iface, DWORD index, BOOL *out)
{
    DEVICE_METHOD(iface, "%lu", index);
    const struct light *light = state_find_light(&dev->store, index);
    if (!light)
        return D3DERR_INVALIDCALL;
    BOOL enabled = light->enabled ? REPORTED_AS_ENABLED : FALSE;
    return ANSWER_QUERY(dev, out, &enabled, sizeof *out);
}
