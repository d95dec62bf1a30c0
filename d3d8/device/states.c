/* The methods for render states, stage states and palettes. */
#include "getters.h"

/* Microsoft's runtime does not check the number of a stage or of a state, and engines from Direct3D
 * 7 and 9 use theirs. Only GetRenderState has a limit. */
enum { READABLE_STATE_COUNT = 256 };

FLATTEN HRESULT WINAPI device_SetRenderState(IDirect3DDevice8 *iface, D3DRENDERSTATETYPE state,
                                             DWORD value)
{
    DEVICE_SETTER(iface, "%s (%u) = %#lx", render_state_name(state), state, value);
    if (UNLIKELY((uint32_t)state >= RENDER_STATE_COUNT))
        return EXCUSE(D3D_OK, "there is no render state %u", state);
    if (UNLIKELY(state == D3DRS_ZENABLE && value == D3DZB_USEW)) {
        FPU_MASKED;
        renderer_expect(&dev->renderer, FORECAST_DEPTH_WRITES);
    }
    return state_set_render_state(&dev->store, state, value);
}

HRESULT WINAPI device_GetRenderState(IDirect3DDevice8 *iface, D3DRENDERSTATETYPE state, DWORD *out)
{
    DEVICE_METHOD(iface, "%s (%u)", render_state_name(state), state);
    if ((uint32_t)state >= READABLE_STATE_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no render state %u", state);
    DWORD value = (uint32_t)state < RENDER_STATE_COUNT ? dev->store.state.render[state].u : 0;
    return ANSWER_QUERY(dev, out, &value, sizeof *out);
}

static bool is_stage_state(uint32_t stage, uint32_t state)
{
    return stage < STAGE_COUNT && state < STAGE_STATE_COUNT;
}

FLATTEN HRESULT WINAPI device_SetTextureStageState(IDirect3DDevice8 *iface, DWORD stage,
                                                   D3DTEXTURESTAGESTATETYPE state, DWORD value)
{
    DEVICE_SETTER(iface, "stage %lu %s (%u) = %#lx", stage, stage_state_name(state), state, value);
    if (UNLIKELY(!is_stage_state(stage, state)))
        return EXCUSE(D3D_OK, "there is no state %u of stage %lu", state, stage);
    return state_set_stage_state(&dev->store, stage, state, value);
}

HRESULT WINAPI device_GetTextureStageState(IDirect3DDevice8 *iface, DWORD stage,
                                           D3DTEXTURESTAGESTATETYPE state, DWORD *out)
{
    DEVICE_METHOD(iface, "stage %lu %s (%u)", stage, stage_state_name(state), state);
    DWORD value = is_stage_state(stage, state) ? dev->store.state.stage[stage][state].u : 0;
    return ANSWER_QUERY(dev, out, &value, sizeof *out);
}

static bool is_operation(uint32_t value)
{
    return value >= D3DTOP_DISABLE && value <= D3DTOP_LERP;
}

/* Every combination of defined states draws in one pass. */
HRESULT WINAPI device_ValidateDevice(IDirect3DDevice8 *iface, DWORD *passes)
{
    DEVICE_METHOD(iface, "%p", passes);
    for (uint32_t stage = 0; stage < STAGE_COUNT && !dev->store.state.pixel_shader; stage++) {
        uint32_t color = dev->store.state.stage[stage][D3DTSS_COLOROP].u;
        uint32_t alpha = dev->store.state.stage[stage][D3DTSS_ALPHAOP].u;
        if (color == D3DTOP_DISABLE)
            break;
        if (!is_operation(color))
            return EXCUSE(D3DERR_UNSUPPORTEDCOLOROPERATION, "stage %u has COLOROP %u", stage,
                          color);
        if (!is_operation(alpha))
            return EXCUSE(D3DERR_UNSUPPORTEDALPHAOPERATION, "stage %u has ALPHAOP %u", stage,
                          alpha);
    }
    return ANSWER(passes, &(DWORD){ 1 }, sizeof *passes);
}

#define REFUSE_NUMBER(number) \
    REFUSE(D3DERR_INVALIDCALL, "palette %u is past the last, %d", number, PALETTE_COUNT - 1)

HRESULT WINAPI device_SetPaletteEntries(IDirect3DDevice8 *iface, UINT number,
                                        const PALETTEENTRY *entries)
{
    DEVICE_METHOD(iface, "%u %p", number, entries);
    if (number >= PALETTE_COUNT)
        return REFUSE_NUMBER(number);
    if (!entries)
        return REFUSE(D3DERR_INVALIDCALL, "the entries are NULL");
    return state_set_palette_entries(&dev->store, number, entries);
}

HRESULT WINAPI device_GetPaletteEntries(IDirect3DDevice8 *iface, UINT number, PALETTEENTRY *out)
{
    DEVICE_METHOD(iface, "%u", number);
    if (number >= PALETTE_COUNT)
        return REFUSE_NUMBER(number);
    return ANSWER(out, state_palette_entries(&dev->store, number), PALETTE_BYTES);
}

HRESULT WINAPI device_SetCurrentTexturePalette(IDirect3DDevice8 *iface, UINT number)
{
    DEVICE_METHOD(iface, "%u", number);
    if (number >= PALETTE_COUNT)
        return REFUSE_NUMBER(number);
    return state_set_palette(&dev->store, number);
}

HRESULT WINAPI device_GetCurrentTexturePalette(IDirect3DDevice8 *iface, UINT *out)
{
    DEVICE_METHOD(iface, "%p", out);
    return ANSWER(out, &dev->store.state.palette_number, sizeof *out);
}
