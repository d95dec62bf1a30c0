#include "state_table.h"

#define ROW(state, value, dirty, ...) \
    [D3DRS_##state] = { "D3DRS_" #state, { value }, dirty, .blocks = __VA_ARGS__ }

#define COMPARISON CLAMPED(D3DCMP_NEVER, D3DCMP_ALWAYS)
#define STENCIL_OPERATION ONE_OF(D3DSTENCILOP_KEEP, D3DSTENCILOP_DECR, D3DSTENCILOP_KEEP)
#define BLEND_FACTOR(otherwise) \
    ONE_OF(D3DBLEND_ZERO, D3DBLEND_BOTHINVSRCALPHA, D3DBLEND_##otherwise)
#define MATERIAL_SOURCE ONE_OF(D3DMCS_MATERIAL, D3DMCS_COLOR2, D3DMCS_MATERIAL)

/* clang-format off */
static const struct state_row rows[RENDER_STATE_COUNT] = {
    ROW(ZENABLE,                  .u = D3DZB_FALSE,           DIRTY_OUTPUT | DIRTY_SHADING_MAYBE, IN_PIXEL),
    ROW(ZWRITEENABLE,             .u = TRUE,                  DIRTY_OUTPUT,  IN_PIXEL),
    ROW(ZFUNC,                    .u = D3DCMP_LESSEQUAL,      DIRTY_OUTPUT,  IN_PIXEL,  COMPARISON),
    ROW(ZBIAS,                    .u = 0,                     DIRTY_VERTEX_FACTORS | DIRTY_SHADING_MAYBE, IN_PIXEL,  CLAMPED(0, 16)),
    ROW(ZVISIBLE,                 .u = FALSE,                 0,             IN_ALL),

    ROW(STENCILENABLE,            .u = FALSE,                 DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILFAIL,              .u = D3DSTENCILOP_KEEP,     DIRTY_OUTPUT,  IN_PIXEL,  STENCIL_OPERATION),
    ROW(STENCILZFAIL,             .u = D3DSTENCILOP_KEEP,     DIRTY_OUTPUT,  IN_PIXEL,  STENCIL_OPERATION),
    ROW(STENCILPASS,              .u = D3DSTENCILOP_KEEP,     DIRTY_OUTPUT,  IN_PIXEL,  STENCIL_OPERATION),
    ROW(STENCILFUNC,              .u = D3DCMP_ALWAYS,         DIRTY_OUTPUT,  IN_PIXEL,  COMPARISON),
    ROW(STENCILREF,               .u = 0,                     DIRTY_OUTPUT,  IN_PIXEL,  MASKED(0xFF)),
    ROW(STENCILMASK,              .u = 0xFFFFFFFF,            DIRTY_OUTPUT,  IN_PIXEL,  MASKED(0xFF)),
    ROW(STENCILWRITEMASK,         .u = 0xFFFFFFFF,            DIRTY_OUTPUT,  IN_PIXEL,  MASKED(0xFF)),

    ROW(ALPHATESTENABLE,          .u = FALSE,                 DIRTY_SHADING, IN_PIXEL),
    ROW(ALPHAFUNC,                .u = D3DCMP_ALWAYS,         DIRTY_SHADING, IN_PIXEL,  COMPARISON),
    ROW(ALPHAREF,                 .u = 0,                     DIRTY_PIXEL_FACTORS, IN_PIXEL,  MASKED(0xFF)),
    ROW(TEXTUREFACTOR,            .u = 0xFFFFFFFF,            DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(ALPHABLENDENABLE,         .u = FALSE,                 DIRTY_OUTPUT,  IN_PIXEL),
    ROW(SRCBLEND,                 .u = D3DBLEND_ONE,          DIRTY_OUTPUT,  IN_PIXEL,  BLEND_FACTOR(ONE)),
    ROW(DESTBLEND,                .u = D3DBLEND_ZERO,         DIRTY_OUTPUT,  IN_PIXEL,  BLEND_FACTOR(ZERO)),
    ROW(BLENDOP,                  .u = D3DBLENDOP_ADD,        DIRTY_OUTPUT,  IN_PIXEL,  ONE_OF(D3DBLENDOP_ADD, D3DBLENDOP_MAX, D3DBLENDOP_ADD)),
    ROW(COLORWRITEENABLE,         .u = 0xF,                   DIRTY_OUTPUT,  IN_PIXEL,  MASKED(0xF)),
    ROW(DITHERENABLE,             .u = FALSE,                 DIRTY_SHADING, IN_PIXEL),
    ROW(MULTISAMPLEANTIALIAS,     .u = TRUE,                  DIRTY_OUTPUT | DIRTY_SHADING, IN_VERTEX),
    ROW(MULTISAMPLEMASK,          .u = 0xFFFFFFFF,            DIRTY_OUTPUT,  IN_VERTEX),

    ROW(FILLMODE,                 .u = D3DFILL_SOLID,         DIRTY_OUTPUT | DIRTY_SHADING, IN_PIXEL,  ONE_OF(D3DFILL_POINT, D3DFILL_SOLID, D3DFILL_SOLID)),
    ROW(SHADEMODE,                .u = D3DSHADE_GOURAUD,      DIRTY_SHADING, IN_BOTH,   ONE_OF(D3DSHADE_FLAT, D3DSHADE_GOURAUD, D3DSHADE_GOURAUD)),
    ROW(CULLMODE,                 .u = D3DCULL_CCW,           DIRTY_OUTPUT,  IN_VERTEX, ONE_OF(D3DCULL_NONE, D3DCULL_CCW, D3DCULL_NONE)),
    ROW(CLIPPING,                 .u = TRUE,                  DIRTY_OUTPUT | DIRTY_SHADING, IN_VERTEX),
    ROW(CLIPPLANEENABLE,          .u = 0,                     DIRTY_CLIP_PLANES | DIRTY_SHADING, IN_VERTEX),
    ROW(LINEPATTERN,              .u = 0,                     DIRTY_SHADING | DIRTY_POINTS, IN_PIXEL),
    ROW(LASTPIXEL,                .u = TRUE,                  DIRTY_ROUTE,   IN_PIXEL),
    ROW(EDGEANTIALIAS,            .u = FALSE,                 DIRTY_ROUTE,   IN_PIXEL),
    ROW(WRAP0,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP1,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP2,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP3,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP4,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP5,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP6,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),
    ROW(WRAP7,                    .u = 0,                     DIRTY_SHADING, IN_PIXEL),

    ROW(FOGENABLE,                .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(FOGTABLEMODE,             .u = D3DFOG_NONE,           DIRTY_SHADING | DIRTY_FOG, IN_VERTEX, MASKED(3)),
    ROW(FOGVERTEXMODE,            .u = D3DFOG_NONE,           DIRTY_SHADING | DIRTY_FOG, IN_VERTEX, MASKED(3)),
    ROW(RANGEFOGENABLE,           .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(FOGCOLOR,                 .u = 0,                     DIRTY_FOG,     IN_VERTEX),
    ROW(FOGSTART,                 .f = 0,                     DIRTY_FOG,     IN_BOTH),
    ROW(FOGEND,                   .f = 1,                     DIRTY_FOG,     IN_BOTH),
    ROW(FOGDENSITY,               .f = 1,                     DIRTY_FOG,     IN_BOTH),

    ROW(LIGHTING,                 .u = TRUE,                  DIRTY_SHADING, IN_VERTEX),
    ROW(AMBIENT,                  .u = 0,                     DIRTY_MATERIAL, IN_VERTEX),
    ROW(SPECULARENABLE,           .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(LOCALVIEWER,              .u = TRUE,                  DIRTY_SHADING, IN_VERTEX),
    ROW(NORMALIZENORMALS,         .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(COLORVERTEX,              .u = TRUE,                  DIRTY_SHADING, IN_VERTEX),
    ROW(DIFFUSEMATERIALSOURCE,    .u = D3DMCS_COLOR1,         DIRTY_SHADING, IN_VERTEX, MATERIAL_SOURCE),
    ROW(SPECULARMATERIALSOURCE,   .u = D3DMCS_COLOR2,         DIRTY_SHADING, IN_VERTEX, MATERIAL_SOURCE),
    ROW(AMBIENTMATERIALSOURCE,    .u = D3DMCS_MATERIAL,       DIRTY_SHADING, IN_VERTEX, MATERIAL_SOURCE),
    ROW(EMISSIVEMATERIALSOURCE,   .u = D3DMCS_MATERIAL,       DIRTY_SHADING, IN_VERTEX, MATERIAL_SOURCE),

    ROW(VERTEXBLEND,              .u = D3DVBF_DISABLE,        DIRTY_SHADING, IN_VERTEX),
    ROW(INDEXEDVERTEXBLENDENABLE, .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(TWEENFACTOR,              .f = 0,                     DIRTY_VERTEX_FACTORS, IN_VERTEX),
    ROW(SOFTWAREVERTEXPROCESSING, .u = FALSE,                 DIRTY_SHADING | DIRTY_OUTPUT | DIRTY_LIGHTS, IN_VERTEX),

    ROW(POINTSIZE,                .f = 1,                     DIRTY_POINTS,  IN_VERTEX),
    ROW(POINTSIZE_MIN,            .f = 0,                     DIRTY_POINTS,  IN_VERTEX),
    ROW(POINTSIZE_MAX,            .f = MAX_POINT_SIZE,        DIRTY_POINTS,  IN_VERTEX),
    ROW(POINTSPRITEENABLE,        .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(POINTSCALEENABLE,         .u = FALSE,                 DIRTY_SHADING | DIRTY_POINTS, IN_VERTEX),
    ROW(POINTSCALE_A,             .f = 1,                     DIRTY_POINTS,  IN_VERTEX),
    ROW(POINTSCALE_B,             .f = 0,                     DIRTY_POINTS,  IN_VERTEX),
    ROW(POINTSCALE_C,             .f = 0,                     DIRTY_POINTS,  IN_VERTEX),

    ROW(PATCHSEGMENTS,            .f = 1,                     DIRTY_ROUTE,   IN_VERTEX),
    ROW(PATCHEDGESTYLE,           .u = D3DPATCHEDGE_DISCRETE, DIRTY_ROUTE,   IN_VERTEX),
    ROW(POSITIONORDER,            .u = D3DORDER_CUBIC,        DIRTY_ROUTE,   IN_VERTEX, ONE_OF(D3DORDER_LINEAR, D3DORDER_LINEAR, D3DORDER_CUBIC)),
    ROW(NORMALORDER,              .u = D3DORDER_LINEAR,       DIRTY_ROUTE,   IN_VERTEX, ONE_OF(D3DORDER_LINEAR, D3DORDER_QUADRATIC, D3DORDER_LINEAR)),

    ROW(DEBUGMONITORTOKEN,        .u = D3DDMT_ENABLE,         0,             IN_NONE),
};
/* clang-format on */

void render_states_set_defaults(struct state *state)
{
    for (uint32_t i = 0; i < RENDER_STATE_COUNT; i++)
        state->render[i] = rows[i].initial;
}

enum block_set render_state_blocks(uint32_t index)
{
    return rows[index].blocks;
}

uint32_t render_choice(const struct state *state, D3DRENDERSTATETYPE which)
{
    assert(rows[which].choices.last);
    return choose(&rows[which].choices, state->render[which].u);
}

/* The key holds only whether depth is w, and whether there is a bias. */
static bool is_in_key(uint32_t state, uint32_t value)
{
    return state == D3DRS_ZENABLE ? value == D3DZB_USEW : value != 0;
}

static inline void change_render_state(struct state_store *store, uint32_t state, uint32_t value)
{
    uint32_t old = store->state.render[state].u;
    if (old == value)
        return;
    if (UNLIKELY(state == D3DRS_SOFTWAREVERTEXPROCESSING) && !store->mixed_processing)
        return;
    store->state.render[state].u = value;
    uint32_t dirty = rows[state].dirty;
    if (dirty & (DIRTY_SHADING | DIRTY_SHADING_MAYBE))
        fingerprint_change(store, KEY_INPUT_RENDER_STATES + state, old, value);
    if (dirty & DIRTY_SHADING_MAYBE && is_in_key(state, old) != is_in_key(state, value))
        dirty |= DIRTY_SHADING;
    store->dirty |= dirty & DIRTY_ALL;
}

void put_render_state(struct state_store *store, uint32_t index, const void *value)
{
    change_render_state(store, index, member_word(value));
}

const char *render_state_name(uint32_t state)
{
    return state < RENDER_STATE_COUNT && rows[state].name ? rows[state].name : "unknown";
}

HRESULT state_set_render_state(struct state_store *store, uint32_t state, uint32_t value)
{
    if (UNLIKELY(store->recording))
        return member_record(store, MEMBER_RENDER_STATE, state, &(DWORD){ value });
    change_render_state(store, state, value);
    return D3D_OK;
}
