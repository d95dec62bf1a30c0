#include "draw/draw.h"
#include "state_table.h"

/* Microsoft's runtime takes any number below this, and engines from Direct3D 7 and 9 use them. */
enum { TOLERATED_STATE_COUNT = 256 };

#define ROW(state, value, dirty, blocks) [D3DRS_##state] = { #state, { value }, dirty, blocks }

/* clang-format off */
static const struct state_row rows[RENDER_STATE_COUNT] = {
    ROW(ZENABLE,                  .u = D3DZB_FALSE,           DIRTY_OUTPUT | DIRTY_SHADING_MAYBE, IN_PIXEL),
    ROW(ZWRITEENABLE,             .u = TRUE,                  DIRTY_OUTPUT,  IN_PIXEL),
    ROW(ZFUNC,                    .u = D3DCMP_LESSEQUAL,      DIRTY_OUTPUT,  IN_PIXEL),
    ROW(ZBIAS,                    .u = 0,                     DIRTY_VERTEX_FACTORS | DIRTY_SHADING_MAYBE, IN_PIXEL),
    ROW(ZVISIBLE,                 .u = FALSE,                 0,             IN_ALL),

    ROW(STENCILENABLE,            .u = FALSE,                 DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILFAIL,              .u = D3DSTENCILOP_KEEP,     DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILZFAIL,             .u = D3DSTENCILOP_KEEP,     DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILPASS,              .u = D3DSTENCILOP_KEEP,     DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILFUNC,              .u = D3DCMP_ALWAYS,         DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILREF,               .u = 0,                     DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILMASK,              .u = 0xFFFFFFFF,            DIRTY_OUTPUT,  IN_PIXEL),
    ROW(STENCILWRITEMASK,         .u = 0xFFFFFFFF,            DIRTY_OUTPUT,  IN_PIXEL),

    ROW(ALPHATESTENABLE,          .u = FALSE,                 DIRTY_SHADING, IN_PIXEL),
    ROW(ALPHAFUNC,                .u = D3DCMP_ALWAYS,         DIRTY_SHADING, IN_PIXEL),
    ROW(ALPHAREF,                 .u = 0,                     DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(TEXTUREFACTOR,            .u = 0xFFFFFFFF,            DIRTY_PIXEL_FACTORS, IN_PIXEL),
    ROW(ALPHABLENDENABLE,         .u = FALSE,                 DIRTY_OUTPUT,  IN_PIXEL),
    ROW(SRCBLEND,                 .u = D3DBLEND_ONE,          DIRTY_OUTPUT,  IN_PIXEL),
    ROW(DESTBLEND,                .u = D3DBLEND_ZERO,         DIRTY_OUTPUT,  IN_PIXEL),
    ROW(BLENDOP,                  .u = D3DBLENDOP_ADD,        DIRTY_OUTPUT,  IN_PIXEL),
    ROW(COLORWRITEENABLE,         .u = 0xF,                   DIRTY_OUTPUT,  IN_PIXEL),
    ROW(DITHERENABLE,             .u = FALSE,                 DIRTY_SHADING, IN_PIXEL),
    ROW(MULTISAMPLEANTIALIAS,     .u = TRUE,                  DIRTY_OUTPUT | DIRTY_DETOURS, IN_VERTEX),
    ROW(MULTISAMPLEMASK,          .u = 0xFFFFFFFF,            DIRTY_OUTPUT,  IN_VERTEX),

    ROW(FILLMODE,                 .u = D3DFILL_SOLID,         DIRTY_DETOURS, IN_PIXEL),
    ROW(SHADEMODE,                .u = D3DSHADE_GOURAUD,      DIRTY_SHADING, IN_BOTH),
    ROW(CULLMODE,                 .u = D3DCULL_CCW,           DIRTY_OUTPUT,  IN_VERTEX),
    ROW(CLIPPING,                 .u = TRUE,                  DIRTY_OUTPUT | DIRTY_SHADING, IN_VERTEX),
    ROW(CLIPPLANEENABLE,          .u = 0,                     DIRTY_CLIP_PLANES | DIRTY_SHADING, IN_VERTEX),
    ROW(LINEPATTERN,              .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(LASTPIXEL,                .u = TRUE,                  DIRTY_DETOURS, IN_PIXEL),
    ROW(EDGEANTIALIAS,            .u = FALSE,                 DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP0,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP1,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP2,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP3,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP4,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP5,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP6,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),
    ROW(WRAP7,                    .u = 0,                     DIRTY_DETOURS, IN_PIXEL),

    ROW(FOGENABLE,                .u = FALSE,                 DIRTY_SHADING, IN_VERTEX),
    ROW(FOGTABLEMODE,             .u = D3DFOG_NONE,           DIRTY_SHADING | DIRTY_FOG, IN_VERTEX),
    ROW(FOGVERTEXMODE,            .u = D3DFOG_NONE,           DIRTY_SHADING | DIRTY_FOG, IN_VERTEX),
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
    ROW(DIFFUSEMATERIALSOURCE,    .u = D3DMCS_COLOR1,         DIRTY_SHADING, IN_VERTEX),
    ROW(SPECULARMATERIALSOURCE,   .u = D3DMCS_COLOR2,         DIRTY_SHADING, IN_VERTEX),
    ROW(AMBIENTMATERIALSOURCE,    .u = D3DMCS_MATERIAL,       DIRTY_SHADING, IN_VERTEX),
    ROW(EMISSIVEMATERIALSOURCE,   .u = D3DMCS_MATERIAL,       DIRTY_SHADING, IN_VERTEX),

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

    ROW(PATCHSEGMENTS,            .f = 1,                     DIRTY_DETOURS, IN_VERTEX),
    ROW(PATCHEDGESTYLE,           .u = D3DPATCHEDGE_DISCRETE, DIRTY_DETOURS, IN_VERTEX),
    ROW(POSITIONORDER,            .u = D3DORDER_CUBIC,        DIRTY_DETOURS, IN_VERTEX),
    ROW(NORMALORDER,              .u = D3DORDER_LINEAR,       DIRTY_DETOURS, IN_VERTEX),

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

bool state_software_vertices(const struct device *dev)
{
    return dev->state.render[D3DRS_SOFTWAREVERTEXPROCESSING].u;
}

/* The key holds only whether depth is w, and whether there is a bias. */
static bool is_in_key(uint32_t state, uint32_t value)
{
    return state == D3DRS_ZENABLE ? value == D3DZB_USEW : value != 0;
}

static inline void change_render_state(struct device *dev, uint32_t state, uint32_t value)
{
    uint32_t old = dev->state.render[state].u;
    if (old == value)
        return;
    if (UNLIKELY(state == D3DRS_SOFTWAREVERTEXPROCESSING) &&
        !(dev->creation.BehaviorFlags & D3DCREATE_MIXED_VERTEXPROCESSING))
        return;
    dev->state.render[state].u = value;
    uint32_t dirty = rows[state].dirty;
    if (dirty & DIRTY_SHADING_MAYBE && is_in_key(state, old) != is_in_key(state, value)) {
        dirty |= DIRTY_SHADING;
        if (state == D3DRS_ZENABLE)
            draw_expect(dev, FORECAST_DEPTH_WRITES);
    }
    dev->dirty |= dirty & DIRTY_ALL;
}

void put_render_state(struct device *dev, uint32_t index, const void *value)
{
    change_render_state(dev, index, member_word(value));
}

static const char *state_name(uint32_t state)
{
    return state < RENDER_STATE_COUNT && rows[state].name ? rows[state].name : "unknown";
}

HRESULT WINAPI device_SetRenderState(IDirect3DDevice8 *iface, D3DRENDERSTATETYPE state, DWORD value)
{
    DEVICE_METHOD(iface, "%s (%u) = %#lx", state_name(state), state, value);
    if (UNLIKELY((uint32_t)state >= RENDER_STATE_COUNT))
        return REFUSE((uint32_t)state < TOLERATED_STATE_COUNT ? D3D_OK : D3DERR_INVALIDCALL,
                      "there is no render state %u", state);
    if (UNLIKELY(dev->recording))
        return member_record(dev, MEMBER_RENDER_STATE, state, &(DWORD){ value });
    change_render_state(dev, state, value);
    return D3D_OK;
}

HRESULT WINAPI device_GetRenderState(IDirect3DDevice8 *iface, D3DRENDERSTATETYPE state, DWORD *out)
{
    DEVICE_METHOD(iface, "%s (%u)", state_name(state), state);
    if ((uint32_t)state >= TOLERATED_STATE_COUNT)
        return REFUSE(D3DERR_INVALIDCALL, "there is no render state %u", state);
    DWORD value = (uint32_t)state < RENDER_STATE_COUNT ? dev->state.render[state].u : 0;
    return ANSWER_QUERY(dev, out, &value, sizeof *out);
}
