#include "state_table.h"

#define ROW(state, value, dirty, ...) \
    [D3DTSS_##state] = { "D3DTSS_" #state, { value }, dirty, .blocks = __VA_ARGS__ }

#define OPERATION ONE_OF(D3DTOP_DISABLE, D3DTOP_LERP, D3DTOP_DISABLE)
#define ADDRESS_MODE ONE_OF(D3DTADDRESS_WRAP, D3DTADDRESS_MIRRORONCE, D3DTADDRESS_WRAP)

enum { DIRTY_SAMPLING = DIRTY_SAMPLERS | DIRTY_SHADING_MAYBE };

/* clang-format off */
static const struct state_row rows[STAGE_STATE_COUNT] = {
    ROW(COLOROP,               .u = D3DTOP_DISABLE,   DIRTY_SHADING,       IN_PIXEL, OPERATION),
    ROW(COLORARG0,             .u = D3DTA_CURRENT,    DIRTY_SHADING,       IN_PIXEL),
    ROW(COLORARG1,             .u = D3DTA_TEXTURE,    DIRTY_SHADING,       IN_PIXEL),
    ROW(COLORARG2,             .u = D3DTA_CURRENT,    DIRTY_SHADING,       IN_PIXEL),
    ROW(ALPHAOP,               .u = D3DTOP_DISABLE,   DIRTY_SHADING,       IN_PIXEL, OPERATION),
    ROW(ALPHAARG0,             .u = D3DTA_CURRENT,    DIRTY_SHADING,       IN_PIXEL),
    ROW(ALPHAARG1,             .u = D3DTA_TEXTURE,    DIRTY_SHADING,       IN_PIXEL),
    ROW(ALPHAARG2,             .u = D3DTA_CURRENT,    DIRTY_SHADING,       IN_PIXEL),
    ROW(RESULTARG,             .u = D3DTA_CURRENT,    DIRTY_SHADING,       IN_PIXEL, ONE_OF(D3DTA_TEMP, D3DTA_TEMP, D3DTA_CURRENT)),

    ROW(BUMPENVMAT00,          .f = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(BUMPENVMAT01,          .f = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(BUMPENVMAT10,          .f = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(BUMPENVMAT11,          .f = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(BUMPENVLSCALE,         .f = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(BUMPENVLOFFSET,        .f = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),

    ROW(TEXCOORDINDEX,         .u = 0,                DIRTY_SHADING,       IN_BOTH),
    ROW(TEXTURETRANSFORMFLAGS, .u = D3DTTFF_DISABLE,  DIRTY_SHADING,       IN_BOTH),

    ROW(ADDRESSU,              .u = D3DTADDRESS_WRAP, DIRTY_SAMPLING,      IN_PIXEL, ADDRESS_MODE),
    ROW(ADDRESSV,              .u = D3DTADDRESS_WRAP, DIRTY_SAMPLING,      IN_PIXEL, ADDRESS_MODE),
    ROW(ADDRESSW,              .u = D3DTADDRESS_WRAP, DIRTY_SAMPLING,      IN_PIXEL, ADDRESS_MODE),
    ROW(BORDERCOLOR,           .u = 0,                DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(MAGFILTER,             .u = D3DTEXF_POINT,    DIRTY_SAMPLING,      IN_PIXEL, CLAMPED(D3DTEXF_POINT, D3DTEXF_GAUSSIANCUBIC)),
    ROW(MINFILTER,             .u = D3DTEXF_POINT,    DIRTY_SAMPLING,      IN_PIXEL, CLAMPED(D3DTEXF_POINT, D3DTEXF_GAUSSIANCUBIC)),
    ROW(MIPFILTER,             .u = D3DTEXF_NONE,     DIRTY_SAMPLING,      IN_PIXEL, CLAMPED(D3DTEXF_NONE, D3DTEXF_LINEAR)),
    ROW(MIPMAPLODBIAS,         .f = 0,                DIRTY_SAMPLERS,      IN_PIXEL),
    ROW(MAXMIPLEVEL,           .u = 0,                DIRTY_SAMPLERS,      IN_PIXEL),
    ROW(MAXANISOTROPY,         .u = 1,                DIRTY_SAMPLERS,      IN_PIXEL, CLAMPED(1, 16)),
};
/* clang-format on */

void stage_states_set_defaults(struct state *state)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        for (uint32_t i = 0; i < STAGE_STATE_COUNT; i++)
            state->stage[stage][i] = rows[i].initial;
        state->stage[stage][D3DTSS_TEXCOORDINDEX].u = stage;
    }
    state->stage[0][D3DTSS_COLOROP].u = D3DTOP_MODULATE;
    state->stage[0][D3DTSS_ALPHAOP].u = D3DTOP_SELECTARG1;
}

enum block_set stage_state_blocks(uint32_t index)
{
    return rows[index % STAGE_STATE_COUNT].blocks;
}

uint32_t stage_choice(const union state_value *states, D3DTEXTURESTAGESTATETYPE which)
{
    assert(rows[which].choices.last);
    return choose(&rows[which].choices, states[which].u);
}

/* Whether the stage may ask for more than a Vulkan sampler does: a border, a single mirroring, a
 * palette, a shadow comparison or one face of a cube. Only then are its addressing and filters in
 * the shading key. */
static bool program_helps_sample(const struct state *state, uint32_t stage)
{
    const union state_value *states = state->stage[stage];
    const struct texture *texture = state->textures[stage];
    uint32_t address =
        MAX(MAX(states[D3DTSS_ADDRESSU].u, states[D3DTSS_ADDRESSV].u), states[D3DTSS_ADDRESSW].u);
    return address >= D3DTADDRESS_BORDER ||
           (texture && (texture->format->paletted || texture->format->depth_bits ||
                        texture->kind == TEXTURE_KIND_CUBE));
}

static inline void change_stage_state(struct state_store *store, uint32_t stage, uint32_t state,
                                      uint32_t value)
{
    union state_value *slot = &store->state.stage[stage][state];
    if (slot->u == value)
        return;
    uint32_t dirty = rows[state].dirty;
    if (dirty & (DIRTY_SHADING | DIRTY_SHADING_MAYBE))
        fingerprint_change(store, KEY_INPUT_STAGE_STATES + stage * STAGE_STATE_COUNT + state,
                           slot->u, value);
    if (dirty & DIRTY_SHADING_MAYBE &&
        (value >= D3DTADDRESS_BORDER || program_helps_sample(&store->state, stage)))
        dirty |= DIRTY_SHADING;
    slot->u = value;
    store->dirty |= dirty & DIRTY_ALL;
}

void put_stage_state(struct state_store *store, uint32_t index, const void *value)
{
    change_stage_state(store, index / STAGE_STATE_COUNT, index % STAGE_STATE_COUNT,
                       member_word(value));
}

const char *stage_state_name(uint32_t state)
{
    return state < STAGE_STATE_COUNT && rows[state].name ? rows[state].name : "unknown";
}

HRESULT state_set_stage_state(struct state_store *store, uint32_t stage, uint32_t state,
                              uint32_t value)
{
    if (UNLIKELY(store->recording))
        return member_record(store, MEMBER_STAGE_STATE, stage * STAGE_STATE_COUNT + state,
                             &(DWORD){ value });
    change_stage_state(store, stage, state, value);
    return D3D_OK;
}
