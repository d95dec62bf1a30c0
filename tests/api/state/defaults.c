/* What every render and stage state starts as, and which predefined blocks hold it. */
#include "members.h"

enum { V = IN_VERTEX_BLOCK, P = IN_PIXEL_BLOCK, STAGES = 8, FLOAT_1 = 0x3F800000 };

struct known_state {
    const char *name;
    DWORD number, initial;
    unsigned blocks;
};

#define RS(name, initial, blocks)            \
    {                                        \
#name, D3DRS_##name, initial, blocks \
    }
#define TSS(name, initial, blocks)            \
    {                                         \
#name, D3DTSS_##name, initial, blocks \
    }

/* clang-format off */
static const struct known_state render_states[] = {
    RS(ZENABLE, D3DZB_TRUE, P), RS(ZWRITEENABLE, TRUE, P), RS(ZFUNC, D3DCMP_LESSEQUAL, P),
    RS(ZBIAS, 0, P), RS(ZVISIBLE, 0, 0),

    RS(SHADEMODE, D3DSHADE_GOURAUD, V | P), RS(CULLMODE, D3DCULL_CCW, V), RS(CLIPPING, TRUE, V),
    RS(EDGEANTIALIAS, FALSE, P), RS(FILLMODE, D3DFILL_SOLID, P), RS(LASTPIXEL, TRUE, P),
    RS(LINEPATTERN, 0, P), RS(DITHERENABLE, FALSE, P), RS(CLIPPLANEENABLE, 0, V),
    RS(WRAP0, 0, P), RS(WRAP1, 0, P), RS(WRAP2, 0, P), RS(WRAP3, 0, P),
    RS(WRAP4, 0, P), RS(WRAP5, 0, P), RS(WRAP6, 0, P), RS(WRAP7, 0, P),

    RS(ALPHATESTENABLE, FALSE, P), RS(ALPHAFUNC, D3DCMP_ALWAYS, P), RS(ALPHAREF, 0, P),
    RS(ALPHABLENDENABLE, FALSE, P), RS(SRCBLEND, D3DBLEND_ONE, P), RS(DESTBLEND, D3DBLEND_ZERO, P),
    RS(BLENDOP, D3DBLENDOP_ADD, P), RS(TEXTUREFACTOR, ~0U, P), RS(COLORWRITEENABLE, 0xF, P),
    RS(MULTISAMPLEANTIALIAS, TRUE, V), RS(MULTISAMPLEMASK, ~0U, V),

    RS(STENCILENABLE, FALSE, P), RS(STENCILREF, 0, P), RS(STENCILFUNC, D3DCMP_ALWAYS, P),
    RS(STENCILFAIL, D3DSTENCILOP_KEEP, P), RS(STENCILZFAIL, D3DSTENCILOP_KEEP, P),
    RS(STENCILPASS, D3DSTENCILOP_KEEP, P), RS(STENCILMASK, ~0U, P), RS(STENCILWRITEMASK, ~0U, P),

    RS(FOGENABLE, FALSE, V), RS(FOGCOLOR, 0, V), RS(RANGEFOGENABLE, FALSE, V),
    RS(FOGTABLEMODE, D3DFOG_NONE, V), RS(FOGVERTEXMODE, D3DFOG_NONE, V),
    RS(FOGSTART, 0, V | P), RS(FOGEND, FLOAT_1, V | P), RS(FOGDENSITY, FLOAT_1, V | P),

    RS(LIGHTING, TRUE, V), RS(AMBIENT, 0, V), RS(COLORVERTEX, TRUE, V), RS(LOCALVIEWER, TRUE, V),
    RS(SPECULARENABLE, FALSE, V), RS(NORMALIZENORMALS, FALSE, V),
    RS(DIFFUSEMATERIALSOURCE, D3DMCS_COLOR1, V), RS(SPECULARMATERIALSOURCE, D3DMCS_COLOR2, V),
    RS(AMBIENTMATERIALSOURCE, D3DMCS_MATERIAL, V), RS(EMISSIVEMATERIALSOURCE, D3DMCS_MATERIAL, V),

    RS(VERTEXBLEND, D3DVBF_DISABLE, V), RS(INDEXEDVERTEXBLENDENABLE, FALSE, V),
    RS(TWEENFACTOR, 0, V), RS(SOFTWAREVERTEXPROCESSING, FALSE, V),
    RS(PATCHEDGESTYLE, D3DPATCHEDGE_DISCRETE, V), RS(PATCHSEGMENTS, FLOAT_1, V),
    RS(POSITIONORDER, D3DORDER_CUBIC, V), RS(NORMALORDER, D3DORDER_LINEAR, V),

    RS(POINTSIZE, FLOAT_1, V), RS(POINTSIZE_MIN, 0, V), RS(POINTSIZE_MAX, 0, V),
    RS(POINTSPRITEENABLE, FALSE, V), RS(POINTSCALEENABLE, FALSE, V),
    RS(POINTSCALE_A, FLOAT_1, V), RS(POINTSCALE_B, 0, V), RS(POINTSCALE_C, 0, V),
};

static const struct known_state stage_states[] = {
    TSS(COLOROP, D3DTOP_DISABLE, P), TSS(ALPHAOP, D3DTOP_DISABLE, P),
    TSS(COLORARG0, D3DTA_CURRENT, P), TSS(ALPHAARG0, D3DTA_CURRENT, P),
    TSS(COLORARG1, D3DTA_TEXTURE, P), TSS(ALPHAARG1, D3DTA_TEXTURE, P),
    TSS(COLORARG2, D3DTA_CURRENT, P), TSS(ALPHAARG2, D3DTA_CURRENT, P),
    TSS(RESULTARG, D3DTA_CURRENT, P),
    TSS(TEXCOORDINDEX, 0, V | P), TSS(TEXTURETRANSFORMFLAGS, D3DTTFF_DISABLE, V | P),
    TSS(BUMPENVMAT00, 0, P), TSS(BUMPENVMAT01, 0, P), TSS(BUMPENVMAT10, 0, P),
    TSS(BUMPENVMAT11, 0, P), TSS(BUMPENVLSCALE, 0, P), TSS(BUMPENVLOFFSET, 0, P),
    TSS(ADDRESSU, D3DTADDRESS_WRAP, P), TSS(ADDRESSV, D3DTADDRESS_WRAP, P),
    TSS(ADDRESSW, D3DTADDRESS_WRAP, P), TSS(BORDERCOLOR, 0, P),
    TSS(MAGFILTER, D3DTEXF_POINT, P), TSS(MINFILTER, D3DTEXF_POINT, P),
    TSS(MIPFILTER, D3DTEXF_NONE, P), TSS(MIPMAPLODBIAS, 0, P), TSS(MAXMIPLEVEL, 0, P),
    TSS(MAXANISOTROPY, 1, P),
};
/* clang-format on */

static DWORD initial_render_state(struct fixture *t, const struct known_state *row)
{
    D3DCAPS8 caps;
    DEVICE(t, GetDeviceCaps, &caps);
    return row->number == D3DRS_POINTSIZE_MAX ? float_bits(caps.MaxPointSize) : row->initial;
}

static DWORD initial_stage_state(const struct known_state *row, DWORD stage)
{
    if (stage == 0 && row->number == D3DTSS_COLOROP)
        return D3DTOP_MODULATE;
    if (stage == 0 && row->number == D3DTSS_ALPHAOP)
        return D3DTOP_SELECTARG1;
    return row->number == D3DTSS_TEXCOORDINDEX ? stage : row->initial;
}

static void change_every_state(struct fixture *t)
{
    for (size_t i = 0; i < ARRAY_SIZE(render_states); i++)
        set_state(t, render_states[i].number, initial_render_state(t, &render_states[i]) + 1);
    for (DWORD stage = 0; stage < STAGES; stage++)
        for (size_t i = 0; i < ARRAY_SIZE(stage_states); i++)
            set_stage(t, stage, stage_states[i].number,
                      initial_stage_state(&stage_states[i], stage) + 1);
}

/* States in one of the blocks `initial` have their default; the others are as change_every_state
 * leaves them. ~0 stands for all states. */
static void expect_states(struct fixture *t, const char *when, unsigned initial)
{
    for (size_t i = 0; i < ARRAY_SIZE(render_states); i++) {
        const struct known_state *row = &render_states[i];
        DWORD change = initial != ~0U && !(row->blocks & initial);
        EXPECT_EQ(t, ROW("%s, %s", row->name, when), get_state(t, row->number),
                  initial_render_state(t, row) + change);
    }
    for (DWORD stage = 0; stage < STAGES; stage++) {
        for (size_t i = 0; i < ARRAY_SIZE(stage_states); i++) {
            const struct known_state *row = &stage_states[i];
            DWORD change = initial != ~0U && !(row->blocks & initial);
            EXPECT_EQ(t, ROW("%s of stage %lu, %s", row->name, stage, when),
                      get_stage(t, stage, row->number), initial_stage_state(row, stage) + change);
        }
    }
}

TEST(states_at_creation_and_after_reset, TAG_X32)
{
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    expect_states(t, "at creation", ~0U);
    change_every_state(t);
    expect_states(t, "once set", 0);

    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, Reset, &parameters);
    expect_states(t, "after Reset", ~0U);

    parameters.EnableAutoDepthStencil = FALSE;
    DEVICE(t, Reset, &parameters);
    EXPECT_EQ(t, "with no depth surface", get_state(t, D3DRS_ZENABLE), D3DZB_FALSE);
}

TEST(states_in_predefined_blocks)
{
    static const struct {
        const char *name;
        D3DSTATEBLOCKTYPE type;
        unsigned restored;
    } cases[] = {
        { "vertex block", D3DSBT_VERTEXSTATE, V },
        { "pixel block", D3DSBT_PIXELSTATE, P },
        { "whole block", D3DSBT_ALL, ~0U },
    };
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    DWORD blocks[ARRAY_SIZE(cases)];
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        DEVICE(t, CreateStateBlock, cases[i].type, &blocks[i]);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        change_every_state(t);
        DEVICE(t, ApplyStateBlock, blocks[i]);
        expect_states(t, cases[i].name, cases[i].restored);
    }
}

TEST(other_state_at_creation_and_after_reset)
{
    struct bindings b = make_bindings(t);
    expect_all_members(t, "at creation", &b, 0);
    set_all_members(t, &b, 1);
    expect_all_members(t, "once set", &b, 1);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, Reset, &parameters);
    expect_all_members(t, "after Reset", &b, 0);

    const D3DMATRIX identity = identity_matrix();
    for (DWORD id = 0; id < 600; id++) {
        D3DMATRIX matrix;
        DEVICE(t, GetTransform, id, &matrix);
        EXPECT_BYTES(t, ROW("transform %lu", id), &matrix, &identity, sizeof matrix);
    }

    D3DMATERIAL8 material;
    DEVICE(t, GetMaterial, &material);
    EXPECT_BYTES(t, "", &material, &(D3DMATERIAL8){ 0 }, sizeof material);
    D3DCLIPSTATUS8 status;
    DEVICE(t, GetClipStatus, &status);
    EXPECT(t, "", status.ClipUnion == 0 && status.ClipIntersection == ~0U);
}
