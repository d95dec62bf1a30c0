/* Addressing, filtering and levels of detail; cube and volume textures. */
#include "probe.h"

#define BORDER 0x4020a0e0U

static const D3DCOLOR four_texels[4] = { 0xff000000, 0xff400000, 0xff800000, 0xffc00000 };

static DWORD show_texture(struct fixture *t, void *texture)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 0, D3DTSS_BORDERCOLOR, BORDER);
    set_texture(t, 0, texture);
    return save_state(t);
}

struct sample_case {
    const char *name;
    float at[3];
    D3DCOLOR expected;
    struct setting settings[MAX_SETTINGS];
};

static void check_samples(struct fixture *t, void *texture, const struct sample_case *cases,
                          size_t count)
{
    DWORD baseline = show_texture(t, texture);
    for (const struct sample_case *c = cases; c < cases + count; c++) {
        start_row(t, baseline, c->settings);
        struct probe probe = { .sets[0] = { c->at[0], c->at[1], c->at[2], 1 } };
        EXPECT_ARGB(t, c->name, draw_probe(t, probe), c->expected, 2);
    }
}

#define ADDRESS(axis, mode) TS(0, ADDRESS##axis, D3DTADDRESS_##mode)
#define SMOOTH TS(0, MAGFILTER, D3DTEXF_LINEAR)

TEST(address_modes_and_filters, TAG_PIXEL | TAG_X32)
{
    static const struct sample_case cases[] = {
        { "point", { 0.49f, 0.5f }, 0xff400000, { { 0 } } },
        { "linear, at a centre", { 0.375f, 0.5f }, 0xff400000, { SMOOTH } },
        { "linear, a quarter on", { 0.4375f, 0.5f }, 0xff500000, { SMOOTH } },
        { "cubic is linear",
          { 0.4375f, 0.5f },
          0xff500000,
          { TS(0, MAGFILTER, D3DTEXF_FLATCUBIC) } },
        { "MINFILTER does not magnify",
          { 0.4375f, 0.5f },
          0xff400000,
          { TS(0, MINFILTER, D3DTEXF_LINEAR) } },
        { "wrap", { -0.6f, 0.5f }, 0xff400000, { ADDRESS(U, WRAP) } },
        { "wrap, far out", { 1000.6f, 0.5f }, 0xff800000, { ADDRESS(U, WRAP) } },
        { "wrap, across the edge", { 0, 0.5f }, 0xff600000, { SMOOTH } },
        { "mirror", { 1.4f, 0.5f }, 0xff800000, { ADDRESS(U, MIRROR) } },
        { "clamp", { 1.4f, 0.5f }, 0xffc00000, { ADDRESS(U, CLAMP) } },
        { "V does not address U", { 1.4f, 0.5f }, 0xff400000, { ADDRESS(V, BORDER) } },
        { "mirror once, inside", { -0.6f, 0.5f }, 0xff800000, { ADDRESS(U, MIRRORONCE) } },
        { "mirror once, beyond", { -1.6f, 0.5f }, 0xffc00000, { ADDRESS(U, MIRRORONCE) } },
        { "border, inside", { 0.99f, 0.5f }, 0xffc00000, { ADDRESS(U, BORDER) } },
        { "border, outside", { 1.01f, 0.5f }, BORDER, { ADDRESS(U, BORDER) } },
        { "border of V", { 0.4f, -0.01f }, BORDER, { ADDRESS(V, BORDER) } },
        { "border, another colour",
          { -1, 0.5f },
          0x123456,
          { ADDRESS(U, BORDER), TS(0, BORDERCOLOR, 0x123456) } },
        { "border, half filtered in", { 1, 0.5f }, 0xa0705070, { ADDRESS(U, BORDER), SMOOTH } },
        { "border, three quarters at a corner",
          { 1, 1 },
          0x704878a8,
          { ADDRESS(U, BORDER), ADDRESS(V, BORDER), SMOOTH } },
        { "W does not address a 2D texture",
          { 0.4f, 0.5f, 2 },
          0xff400000,
          { ADDRESS(W, BORDER) } },
    };
    check_samples(t, make_texture(t, 4, 1, D3DFMT_A8R8G8B8, four_texels), cases, ARRAY_SIZE(cases));
}

TEST(texels_land_on_pixels, TAG_PIXEL)
{
    show_texture(t, make_texture(t, 4, 1, D3DFMT_A8R8G8B8, four_texels));
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
    draw_rect(t, (RECT){ 57, 3, 61, 4 }, 0, 0);
    struct picture picture = read_target(t);
    for (int i = 0; i < 4; i++)
        EXPECT_ARGB(t, ROW("texel %d", i), pixel_at(picture, 57 + i, 3), four_texels[i], 0);
}

TEST(perspective_correction, TAG_PIXEL)
{
    const struct {
        float x, y, z, rhw, u, v;
    } quad[] = { { 0, 0, 0, 1, 0, 0.5f },
                 { 64, 0, 0, 1.0f / 3, 1, 0.5f },
                 { 0, 64, 0, 1, 0, 0.5f },
                 { 64, 64, 0, 1.0f / 3, 1, 0.5f } };
    show_texture(t, ramp_texture(t));
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_TEX1);
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
    EXPECT_RGB(t, "halfway on screen", read_center_pixel(t), RGBA(0.25f, 0.5f), 2);
}

/* Level N of the 64x64 texture has a red of N times 0x20. */
static IDirect3DTexture8 *numbered_levels(struct fixture *t)
{
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, 64, 64, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture);
    own(t, texture);
    D3DCOLOR *texels = scratch(t, sizeof *texels * 64 * 64);
    for (UINT level = 0; level < 7; level++) {
        for (int i = 0; i < 64 * 64; i++)
            texels[i] = level * 0x200000;
        fill_level(t, texture, level, texels);
    }
    return texture;
}

/* The level that shows when that texture is squeezed into so many pixels. */
static float level_shown(struct fixture *t, int width, int height)
{
    draw_rect(t, (RECT){ 0, 0, width, height }, 0, 0);
    return color_channel(read_pixel(t, 1, 1), 0) * 255 / 0x20;
}

#define MIPS(filter) TS(0, MIPFILTER, D3DTEXF_##filter)

TEST(levels_of_detail, TAG_PIXEL)
{
    static const struct {
        const char *name;
        DWORD lod;
        float level;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "no mipmapping", 0, 0, { MIPS(NONE) } },
        { "the nearest", 0, 2, { MIPS(POINT), TS_FLOAT(0, MIPMAPLODBIAS, 0.3f) } },
        { "a blend of two", 0, 2.5f, { MIPS(LINEAR), TS_FLOAT(0, MIPMAPLODBIAS, 0.5f) } },
        { "a negative bias", 0, 1, { MIPS(POINT), TS_FLOAT(0, MIPMAPLODBIAS, -1) } },
        { "a huge bias", 0, 6, { MIPS(POINT), TS_FLOAT(0, MIPMAPLODBIAS, 1e9f) } },
        { "MAXMIPLEVEL below", 0, 2, { MIPS(POINT), TS(0, MAXMIPLEVEL, 1) } },
        { "MAXMIPLEVEL above", 0, 4, { MIPS(POINT), TS(0, MAXMIPLEVEL, 4) } },
        { "MAXMIPLEVEL past the end", 0, 6, { MIPS(POINT), TS(0, MAXMIPLEVEL, ~0U) } },
        { "MAXMIPLEVEL needs mipmapping", 0, 0, { MIPS(NONE), TS(0, MAXMIPLEVEL, 4) } },
        { "SetLOD", 3, 3, { MIPS(POINT), TS(0, MAXMIPLEVEL, 1) } },
        { "SetLOD below MAXMIPLEVEL", 3, 5, { MIPS(POINT), TS(0, MAXMIPLEVEL, 5) } },
        { "SetLOD without mipmapping", 1, 1, { MIPS(NONE) } },
    };
    IDirect3DTexture8 *texture = numbered_levels(t);
    DWORD baseline = show_texture(t, texture);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        IDirect3DTexture8_SetLOD(texture, cases[i].lod);
        EXPECT_NEAR(t, cases[i].name, level_shown(t, 16, 16), cases[i].level, 0.15);
    }
}

static void require_anisotropy(struct fixture *t)
{
    D3DCAPS8 caps;
    DEVICE(t, GetDeviceCaps, &caps);
    if (caps.MaxAnisotropy < 8)
        SKIP(t, "the GPU has no anisotropic filter");
}

TEST(anisotropy, TAG_PIXEL)
{
    require_anisotropy(t);
    show_texture(t, numbered_levels(t));
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_MAXANISOTROPY, 8);
    EXPECT_NEAR(t, "needs its filter", level_shown(t, 64, 8), 3, 0.15);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_ANISOTROPIC);
    EXPECT(t, "keeps a sharper level", level_shown(t, 64, 8) < 1.5f);
}

TEST(forced_anisotropy, TAG_PIXEL | TAG_OCTAVO, .config = "anisotropy=8")
{
    require_anisotropy(t);
    show_texture(t, numbered_levels(t));
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    EXPECT_NEAR(t, "spares point sampling", level_shown(t, 64, 8), 3, 0.15);
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
    EXPECT(t, "keeps a sharper level", level_shown(t, 64, 8) < 1.5f);
}

TEST(forced_lod_bias, TAG_PIXEL | TAG_OCTAVO, .config = "lod_bias=-1")
{
    show_texture(t, numbered_levels(t));
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
    EXPECT_NEAR(t, "alone", level_shown(t, 16, 16), 1, 0.15);
    set_stage_float(t, 0, D3DTSS_MIPMAPLODBIAS, 2);
    EXPECT_NEAR(t, "adds to the game's", level_shown(t, 16, 16), 3, 0.15);
}

TEST(cube_faces, TAG_PIXEL)
{
    /* Blue tells the face, red the column and green the row. Each direction points at the top
     * right texel, as seen from inside. */
    D3DCOLOR texels[6 * 4];
    for (int i = 0; i < 6 * 4; i++)
        texels[i] = D3DCOLOR_XRGB(i % 2 * 255, i / 2 % 2 * 255, i / 4 * 0x20);
    static const struct sample_case cases[] = {
        { "+x", { 2, 1, -1 }, 0xffff0000, { { 0 } } },
        { "-x", { -2, 1, 1 }, 0xffff0020, { { 0 } } },
        { "+y", { 1, 2, -1 }, 0xffff0040, { { 0 } } },
        { "-y", { 1, -2, 1 }, 0xffff0060, { { 0 } } },
        { "+z", { 1, 1, 2 }, 0xffff0080, { { 0 } } },
        { "-z", { -1, 1, -2 }, 0xffff00a0, { { 0 } } },
        { "addresses do not apply",
          { -1, 1, -2 },
          0xffff00a0,
          { ADDRESS(U, BORDER), ADDRESS(W, MIRRORONCE) } },
    };
    check_samples(t, cube_texture(t, 2, D3DFMT_A8R8G8B8, 4, texels), cases, ARRAY_SIZE(cases));
}

/* Every level of a face has the face's number as blue, and its own as red. */
static IDirect3DCubeTexture8 *numbered_cube(struct fixture *t)
{
    IDirect3DCubeTexture8 *cube;
    DEVICE(t, CreateCubeTexture, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube);
    for (int i = 0; i < 6 * 3; i++) {
        int face = i / 3, level = i % 3, side = 4 >> level;
        D3DLOCKED_RECT locked;
        REQUIRE_OK(t, IDirect3DCubeTexture8_LockRect(cube, face, level, &locked, NULL, 0));
        for (int n = 0; n < side * side; n++)
            ((D3DCOLOR *)locked.pBits)[n / side * locked.Pitch / 4 + n % side] =
                D3DCOLOR_XRGB(level * 0x40, n % side * 0x40, face * 0x20);
        REQUIRE_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, face, level));
    }
    return own(t, cube);
}

TEST(cubes_are_filtered_within_a_face, TAG_PIXEL)
{
#define FROM_LEVEL(level)                                                       \
    SMOOTH, TS(0, MINFILTER, D3DTEXF_LINEAR), TS(0, MIPFILTER, D3DTEXF_LINEAR), \
        TS(0, MAXMIPLEVEL, level)
    /* Green tells the column. */
    static const struct sample_case cases[] = {
        { "the middle of +x", { 1, 0, 0 }, 0xff006000, { SMOOTH } },
        { "+x beside +z", { 1, 0, 0.95f }, 0xff000000, { SMOOTH } },
        { "with a border", { 1, 0, 0.95f }, 0xff000000, { SMOOTH, ADDRESS(U, BORDER) } },
        { "-z in a corner", { -0.95f, 0.95f, -1 }, 0xff00c0a0, { SMOOTH } },
        { "a smaller level", { -0.7f, 0.7f, -1 }, 0xff4040a0, { FROM_LEVEL(1) } },
        { "the smallest", { 0.5f, -1, 0.5f }, 0xff800060, { FROM_LEVEL(2) } },
    };
    check_samples(t, numbered_cube(t), cases, ARRAY_SIZE(cases));
}

TEST(a_cube_of_one_level_may_ask_for_anisotropy, TAG_PIXEL)
{
    D3DCOLOR texels[6 * 4];
    for (int i = 0; i < 6 * 4; i++)
        texels[i] = D3DCOLOR_XRGB(0, 0, i / 4 * 0x20);
#define ONLY(filter) TS(0, filter, D3DTEXF_ANISOTROPIC), TS(0, MAXANISOTROPY, 4)
    static const struct sample_case cases[] = {
        { "when magnified", { -1, 0, 0.95f }, 0xff000020, { ONLY(MAGFILTER) } },
        { "when minified", { -1, 0, 0.95f }, 0xff000020, { ONLY(MINFILTER) } },
    };
    check_samples(t, cube_texture(t, 2, D3DFMT_A8R8G8B8, 4, texels), cases, ARRAY_SIZE(cases));
}

TEST(so_may_a_cube_that_cannot_be_sampled, TAG_PIXEL | TAG_OCTAVO)
{
    static const struct sample_case cases[] = {
        { "when magnified", { -1, 0, 0.95f }, 0xff000000, { ONLY(MAGFILTER) } },
        { "when minified", { -1, 0, 0.95f }, 0xff000000, { ONLY(MINFILTER) } },
    };
    IDirect3DCubeTexture8 *cube;
    DEVICE(t, CreateCubeTexture, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_SCRATCH, &cube);
    own(t, cube);
    check_samples(t, cube, cases, ARRAY_SIZE(cases));
}

TEST(volumes, TAG_PIXEL)
{
    D3DCOLOR texels[8];
    for (int i = 0; i < 8; i++)
        texels[i] = D3DCOLOR_XRGB(i % 2 * 255, i / 2 % 2 * 255, i / 4 * 255);
    static const struct sample_case cases[] = {
        { "point", { 0.75f, 0.25f, 0.75f }, 0xffff00ff, { { 0 } } },
        { "linear", { 0.375f, 0.5f, 0.625f }, 0xff4080bf, { SMOOTH } },
        { "W wraps", { 0.25f, 0.75f, 1.25f }, 0xff00ff00, { { 0 } } },
        { "W clamps", { 0.25f, 0.75f, 1.25f }, 0xff00ffff, { ADDRESS(W, CLAMP) } },
        { "W mirrors once", { 0.25f, 0.75f, -0.75f }, 0xff00ffff, { ADDRESS(W, MIRRORONCE) } },
        { "W has a border", { 0.25f, 0.75f, 1.25f }, BORDER, { ADDRESS(W, BORDER) } },
    };
    check_samples(t, volume_texture(t, 2, D3DFMT_A8R8G8B8, 4, texels), cases, ARRAY_SIZE(cases));
}

/* ---- Palettes ---- */

/* The entries between 10 and 20 are white, which shows if indices are filtered. */
static void set_palette(struct fixture *t, UINT number, D3DCOLOR at_10, D3DCOLOR at_20)
{
    PALETTEENTRY entries[256];
    for (int i = 0; i < 256; i++) {
        D3DCOLOR c = i == 10 ? at_10 : i == 20 ? at_20 : 0xffffffff;
        entries[i] = (PALETTEENTRY){ c >> 16 & 255, c >> 8 & 255, c & 255, c >> 24 };
    }
    DEVICE(t, SetPaletteEntries, number, entries);
    DEVICE(t, SetCurrentTexturePalette, number);
}

TEST(palettes_are_looked_up_before_filtering, TAG_PIXEL | TAG_OCTAVO | TAG_X32)
{
    static const BYTE flat[] = { 10, 20, 10, 10 };
    static const struct sample_case flat_cases[] = {
        { "point", { 0.6f, 0.4f }, 0x400000c0, { { 0 } } },
        { "linear", { 0.625f, 0.25f }, 0x60200090, { SMOOTH } },
        { "linear both ways", { 0.5f, 0.5f }, 0xa0600030, { SMOOTH } },
        { "linear across a wrap", { 0, 0.25f }, 0x80400060, { SMOOTH } },
        { "MINFILTER does not magnify",
          { 0.625f, 0.25f },
          0x400000c0,
          { TS(0, MINFILTER, D3DTEXF_LINEAR) } },
        { "a border is no index", { 1, 0.25f }, 0x401050d0, { SMOOTH, ADDRESS(U, BORDER) } },
    };
    set_palette(t, 0, 0xc0800000, 0x400000c0);
    check_samples(t, make_texture(t, 2, 2, D3DFMT_P8, flat), flat_cases, ARRAY_SIZE(flat_cases));

    static const WORD with_alpha[] = { 0x1000 | 10, 0x3000 | 20 };
    static const struct sample_case alpha_case = { "A8P8", { 0.5f, 0.5f }, 0x20400060, { SMOOTH } };
    set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_WRAP);
    check_samples(t, make_texture(t, 2, 1, D3DFMT_A8P8, with_alpha), &alpha_case, 1);

    /* Of each 2x2 face or slice, the top right texel is 20. */
    BYTE squares[6 * 4];
    for (size_t i = 0; i < sizeof squares; i++)
        squares[i] = i == 5 ? 20 : 10;
    static const struct sample_case volume_case = {
        "volume", { 0.5f, 0.25f, 0.5f }, 0xa0600030, { SMOOTH }
    };
    check_samples(t, volume_texture(t, 2, D3DFMT_P8, 1, squares), &volume_case, 1);
    static const struct sample_case cube_case = { "cube", { -4, 2, 1 }, 0x60200090, { SMOOTH } };
    check_samples(t, cube_texture(t, 2, D3DFMT_P8, 1, squares), &cube_case, 1);
}

TEST(palettes_with_mipmaps, TAG_PIXEL | TAG_OCTAVO)
{
    static const struct {
        const char *name;
        D3DCOLOR expected;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "no mipmapping", 0x800000, { MIPS(NONE) } },
        { "the nearest", 0x0000c0, { MIPS(POINT) } },
        { "biased", 0x800000, { MIPS(POINT), TS_FLOAT(0, MIPMAPLODBIAS, 1) } },
        { "MAXMIPLEVEL", 0x800000, { MIPS(POINT), TS(0, MAXMIPLEVEL, 2) } },
        { "trilinear",
          0x200090,
          { MIPS(LINEAR), TS(0, MINFILTER, D3DTEXF_LINEAR), TS_FLOAT(0, MIPMAPLODBIAS, 0.25f) } },
    };
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, 8, 8, 0, 0, D3DFMT_P8, D3DPOOL_MANAGED, &texture);
    own(t, texture);
    for (UINT level = 0; level < 4; level++) {
        BYTE texels[8 * 8];
        FillMemory(texels, sizeof texels, level == 1 ? 20 : 10);
        fill_level(t, texture, level, texels);
    }
    set_palette(t, 0, 0x800000, 0x0000c0);
    DWORD baseline = show_texture(t, texture);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        draw_rect(t, (RECT){ 0, 0, 4, 4 }, 0, 0);
        EXPECT_RGB(t, cases[i].name, read_pixel(t, 1, 1), cases[i].expected, 10);
    }
}

TEST(palette_changes_affect_later_draws, TAG_PIXEL | TAG_OCTAVO)
{
    show_texture(t, make_texture(t, 1, 1, D3DFMT_P8, &(BYTE){ 10 }));
    set_texture(t, 1, make_texture(t, 1, 1, D3DFMT_P8, &(BYTE){ 20 }));
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_ADD);
    set_palette(t, 0, 0x100000, 0x000001);
    draw_rect(t, (RECT){ 0, 0, 1, 1 }, 0, 0);
    set_palette(t, 0, 0x200000, 0x000002);
    draw_rect(t, (RECT){ 1, 0, 2, 1 }, 0, 0);
    set_palette(t, 16383, 0x300000, 0x000003);
    draw_rect(t, (RECT){ 2, 0, 3, 1 }, 0, 0);
    DEVICE(t, SetCurrentTexturePalette, 0);
    draw_rect(t, (RECT){ 3, 0, 4, 1 }, 0, 0);

    static const D3DCOLOR expected[] = { 0x100001, 0x200002, 0x300003, 0x200002 };
    struct picture picture = read_target(t);
    for (int i = 0; i < 4; i++)
        EXPECT_RGB(t, ROW("draw %d", i), pixel_at(picture, i, 0), expected[i], 0);
}

/* ---- Shadow buffers ---- */

/* The left half has depth 0.25, and the right half 0.75. */
static IDirect3DTexture8 *shadow_buffer(struct fixture *t, D3DFORMAT format)
{
    IDirect3DTexture8 *texture;
    IDirect3DSurface8 *depth;
    DEVICE(t, CreateTexture, TARGET_SIZE, TARGET_SIZE, 1, D3DUSAGE_DEPTHSTENCIL, format,
           D3DPOOL_DEFAULT, &texture);
    own(t, texture);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(texture, 0, &depth));
    DEVICE(t, SetRenderTarget, NULL, own(t, depth));
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 0.75f, 0);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE / 2, TARGET_SIZE }, 0.25f, 0);
    DEVICE(t, SetRenderTarget, NULL, NULL);
    return texture;
}

TEST(shadow_buffers, TAG_PIXEL)
{
    static const struct sample_case cases[] = {
        { "lit", { 0.75f, 0.5f, 0.5f }, 0xffffffff, { { 0 } } },
        { "in shadow", { 0.25f, 0.5f, 0.5f }, 0, { { 0 } } },
        { "in front of both", { 0.25f, 0.5f, 0.2f }, 0xffffffff, { { 0 } } },
        { "compared, then filtered",
          { 0.5f + 0.25f / TARGET_SIZE, 0.5f, 0.7f },
          0xbfbfbfbf,
          { SMOOTH } },
        { "a white border is lit",
          { -1, 0.5f, 0.9f },
          0xffffffff,
          { ADDRESS(U, BORDER), TS(0, BORDERCOLOR, ~0U) } },
    };
    check_samples(t, shadow_buffer(t, D3DFMT_D24S8), cases, ARRAY_SIZE(cases));

    const struct probe projected = { .sets[0] = { 1.5f, 1, 1, 2 } };
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    set_stage(t, 0, D3DTSS_BORDERCOLOR, 0);
    use_pixel_shader(t, "ps.1.1; tex t0; mov r0, t0");
    EXPECT_RGB(t, "projected, in a shader", draw_probe(t, projected), 0xffffff, 0);
}

TEST(shadow_scaling, TAG_PIXEL | TAG_OCTAVO, .config = "shadow_scaling=on")
{
    static const struct sample_case cases[] = {
        { "lit", { 0.75f, 0.5f, 0x8000 }, 0xffffffff, { { 0 } } },
        { "in shadow", { 0.25f, 0.5f, 0x8000 }, 0, { { 0 } } },
    };
    check_samples(t, shadow_buffer(t, D3DFMT_D16), cases, ARRAY_SIZE(cases));
}

TEST(shadow_projection, TAG_PIXEL | TAG_OCTAVO, .config = "shadow_projection=on")
{
    show_texture(t, shadow_buffer(t, D3DFMT_D24S8));
    set_texture(t, 1, ramp_texture(t));
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_MODULATE);
    const struct probe probe = { .sets = { { 1.5f, 1, 1, 2 }, { 1, 3, 0, 4 } } };
    EXPECT_RGB(t, "both stages", draw_probe(t, probe), RGBA(0.25f, 0.75f), 2);
}
