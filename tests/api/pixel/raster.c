/* Which pixels a triangle covers, and with what colour. */
#include "probe.h"

#define RED 0xffff0000U
#define GREEN 0xff00ff00U
#define BLUE 0xff0000ffU

struct screen_vertex {
    float x, y, z, rhw;
    D3DCOLOR color;
    float u, v;
};

static void draw_on_screen(struct fixture *t, D3DPRIMITIVETYPE type, UINT count,
                           const struct screen_vertex *vertices)
{
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1);
    draw_vertices(t, type, count, vertices, sizeof *vertices);
}

/* `area` and `texels` are left, top, right and bottom. */
static void draw_art(struct fixture *t, const float area[4], const float texels[4], float rhw)
{
    struct screen_vertex quad[4];
    for (int i = 0; i < 4; i++) {
        int x = i % 2 * 2, y = 1 + i / 2 * 2;
        quad[i] = (struct screen_vertex){ area[x], area[y], 0, rhw, ~0U, texels[x], texels[y] };
    }
    draw_on_screen(t, D3DPT_TRIANGLESTRIP, 2, quad);
}

static const float whole_texture[4] = { 0, 0, 1, 1 };

TEST(fill_rule, TAG_PIXEL | TAG_X32)
{
    const struct screen_vertex halves[] = {
        { 0, 0, 0, 1, RED, 0, 0 },   { 5, 0, 0, 1, RED, 0, 0 },   { 5, 5, 0, 1, RED, 0, 0 },
        { 0, 5, 0, 1, GREEN, 0, 0 }, { 0, 0, 0, 1, GREEN, 0, 0 }, { 5, 5, 0, 1, GREEN, 0, 0 },
    };
    draw_on_screen(t, D3DPT_TRIANGLELIST, 2, halves);
    struct picture picture = read_target(t);
    EXPECT_EQ(t, "upper right", count_pixels(picture, RED, 0), 15);
    EXPECT_EQ(t, "lower left", count_pixels(picture, GREEN, 0), 10);

    static const struct {
        float area[4], rhw;
        RECT covered;
    } cases[] = {
        { { 0.5f, 0.5f, 2.5f, 4.5f }, 1, { 1, 1, 3, 5 } },
        { { 1, 1, 3, 5 }, 1, { 1, 1, 3, 5 } },
        { { 1.0625f, 1.0625f, 3.0625f, 5.0625f }, 1, { 2, 2, 4, 6 } },
        { { 1, 1, 3, 5 }, 0, { 1, 1, 3, 5 } },
        { { 1, 1, 3, 5 }, 0.003f, { 1, 1, 3, 5 } },
        { { -5000, 60, 5000, 5000 }, 1, { 0, 60, 64, 64 } },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        clear_target(t, BACKGROUND);
        draw_art(t, cases[i].area, whole_texture, cases[i].rhw);
        EXPECT_BOUNDS(t, ROW("rectangle %zu", i), drawn_bounds(read_target(t)), cases[i].covered);
    }
}

TEST(viewports, TAG_PIXEL)
{
    clear_target(t, BACKGROUND);
    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 8, 16, 32, 16, 0.5f, 0.75f }));
    set_transform(t, D3DTS_WORLD, translation_matrix(0.5f, 1, 0));
    draw_full_quad(t, 0.5f, RED);
    EXPECT_BOUNDS(t, "y runs up", drawn_bounds(read_target(t)), ((RECT){ 16, 16, 40, 24 }));

    /* That left a depth of 0.625. XYZRHW is in pixels and depths of the target. */
    draw_rect(t, (RECT){ 20, 0, 21, 20 }, 0.6f, GREEN);
    draw_rect(t, (RECT){ 22, 0, 23, 20 }, 0.65f, BLUE);
    struct picture picture = read_target(t);
    EXPECT_EQ(t, "in front, and cut to the viewport", count_pixels(picture, GREEN, 0), 4);
    EXPECT_RGB(t, "not moved by it", pixel_at(picture, 20, 16), GREEN, 0);
    EXPECT_EQ(t, "behind", count_pixels(picture, BLUE, 0), 0);
}

TEST(culling, TAG_PIXEL)
{
    const struct screen_vertex triangles[] = {
        { 0, 0, 0, 1, GREEN, 0, 0 }, { 9, 0, 0, 1, GREEN, 0, 0 }, { 0, 9, 0, 1, GREEN, 0, 0 },
        { 20, 0, 0, 1, RED, 0, 0 },  { 20, 9, 0, 1, RED, 0, 0 },  { 29, 0, 0, 1, RED, 0, 0 },
    };
    for (D3DCULL mode = D3DCULL_NONE; mode <= D3DCULL_CCW; mode++) {
        clear_target(t, BACKGROUND);
        set_state(t, D3DRS_CULLMODE, mode);
        draw_on_screen(t, D3DPT_TRIANGLELIST, 2, triangles);
        struct picture picture = read_target(t);
        EXPECT_EQ(t, ROW("mode %d, clockwise", mode), pixel_at(picture, 1, 1) == GREEN,
                  mode != D3DCULL_CW);
        EXPECT_EQ(t, ROW("mode %d, against", mode), pixel_at(picture, 21, 1) == RED,
                  mode != D3DCULL_CCW);
    }
}

TEST(shade_modes, TAG_PIXEL)
{
    static const struct {
        const char *name;
        D3DSHADEMODE mode;
        D3DPRIMITIVETYPE type;
        int corners[6];
        D3DCOLOR upper_left, lower_right;
    } cases[] = {
        { "flat list",
          D3DSHADE_FLAT,
          D3DPT_TRIANGLELIST,
          { 0, 1, 2, 3, 2, 1 },
          0x10800020,
          0x40000080 },
        { "flat strip",
          D3DSHADE_FLAT,
          D3DPT_TRIANGLESTRIP,
          { 0, 1, 2, 3 },
          0x10800020,
          0x20008040 },
        { "flat fan", D3DSHADE_FLAT, D3DPT_TRIANGLEFAN, { 2, 0, 1, 3 }, 0x10800020, 0x20008040 },
        { "Gouraud",
          D3DSHADE_GOURAUD,
          D3DPT_TRIANGLESTRIP,
          { 0, 1, 2, 3 },
          0x1c604038,
          0x34204068 },
    };
    /* Blue comes from the specular colour. */
    static const struct corner {
        float x, y, z, rhw;
        D3DCOLOR diffuse, specular;
    } corners[] = {
        { 0, 0, 0, 1, 0x10800000, 0x20 },
        { 64, 0, 0, 1, 0x20008000, 0x40 },
        { 0, 64, 0, 1, 0x30808000, 0x60 },
        { 64, 64, 0, 1, 0x40000000, 0x80 },
    };
    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct corner vertices[6];
        for (int v = 0; v < 6; v++)
            vertices[v] = corners[cases[i].corners[v]];
        clear_target(t, BACKGROUND);
        set_state(t, D3DRS_SHADEMODE, cases[i].mode);
        draw_vertices(t, cases[i].type, 2, vertices, sizeof vertices[0]);
        EXPECT_ARGB(t, cases[i].name, read_pixel(t, 16, 16), cases[i].upper_left, 1);
        EXPECT_ARGB(t, cases[i].name, read_pixel(t, 48, 48), cases[i].lower_right, 1);
    }
}

/* ---- Clipping ---- */

/* Draws over the whole target, with z within 0..1 only from column 16 to column 47. */
static RECT draw_through_depth(struct fixture *t, bool transformed)
{
    const float left = -0.5f + 1.0f / 64, right = left + 2;
    const float on_screen[4][4] = {
        { 0, 0, left, 1 }, { 64, 0, right, 1 }, { 0, 64, left, 1 }, { 64, 64, right, 1 }
    };
    const float in_space[4][4] = {
        { -1, 1, left }, { 1, 1, right }, { -1, -1, left }, { 1, -1, right }
    };
    clear_target(t, BACKGROUND);
    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, SetVertexShader, transformed ? D3DFVF_XYZRHW : D3DFVF_XYZ);
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, transformed ? on_screen : in_space,
                  sizeof in_space[0]);
    return drawn_bounds(read_target(t));
}

TEST(depth_clipping, TAG_PIXEL)
{
    const RECT middle = { 16, 0, 48, 64 }, whole = { 0, 0, 64, 64 };
    EXPECT_BOUNDS(t, "untransformed", draw_through_depth(t, false), middle);
    EXPECT_BOUNDS(t, "XYZRHW", draw_through_depth(t, true), middle);
    set_state(t, D3DRS_CLIPPING, FALSE);
    EXPECT_BOUNDS(t, "hardware always clips", draw_through_depth(t, false), middle);
    set_state(t, D3DRS_ZENABLE, FALSE);
    EXPECT_BOUNDS(t, "untransformed, no depth test", draw_through_depth(t, false), middle);
    EXPECT_BOUNDS(t, "XYZRHW, no depth test", draw_through_depth(t, true), whole);
}

TEST(software_vertices_without_clipping, TAG_PIXEL | TAG_OCTAVO)
{
    replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
    EXPECT_BOUNDS(t, "on", draw_through_depth(t, false), ((RECT){ 16, 0, 48, 64 }));
    set_state(t, D3DRS_CLIPPING, FALSE);
    EXPECT_BOUNDS(t, "off", draw_through_depth(t, false), ((RECT){ 0, 0, 64, 64 }));
    EXPECT_BOUNDS(t, "off, XYZRHW", draw_through_depth(t, true), ((RECT){ 0, 0, 64, 64 }));
}

TEST(user_planes, TAG_PIXEL)
{
    /* Each cuts between two pixel centres. */
    const float hair = 1.0f / 64;
    const float planes[6][4] = {
        { 1, 0, 0, 0.5f + hair },  { -1, 0, 0, 0.5f - hair },     { 0, -1, 0, 0.5f + hair },
        { 0, 1, 0, 0.25f - hair }, { 2, 0, 1, -0.5f + 2 * hair }, { 0, 0, 0, -1 },
    };
    static const struct {
        DWORD enabled;
        RECT kept;
    } cases[] = {
        { 0x00, { 0, 0, 64, 64 } },
        { 0x01, { 16, 0, 64, 64 } },
        { 0x0f, { 16, 16, 48, 40 } },
        { 0x12, { 32, 0, 48, 64 } },
        { 0x20, { 0 } },
    };
    for (DWORD i = 0; i < 6; i++)
        DEVICE(t, SetClipPlane, i, planes[i]);
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        clear_target(t, BACKGROUND);
        set_state(t, D3DRS_CLIPPLANEENABLE, cases[i].enabled);
        draw_full_quad(t, 0.5f, RED);
        EXPECT_BOUNDS(t, ROW("planes %#lx", cases[i].enabled), drawn_bounds(read_target(t)),
                      cases[i].kept);
    }
    draw_rect(t, (RECT){ 1, 2, 3, 4 }, 0, RED);
    EXPECT_BOUNDS(t, "XYZRHW is spared", drawn_bounds(read_target(t)), ((RECT){ 1, 2, 3, 4 }));

    /* The three cancel. The plane's x of -0.5 is 0 in the model and in clip space. */
    clear_target(t, BACKGROUND);
    set_state(t, D3DRS_CLIPPLANEENABLE, 1);
    set_transform(t, D3DTS_WORLD, translation_matrix(-0.5f, 0, 0));
    set_transform(t, D3DTS_VIEW, translation_matrix(2, 0, 0));
    set_transform(t, D3DTS_PROJECTION, translation_matrix(-1.5f, 0, 0));
    draw_full_quad(t, 0.5f, RED);
    EXPECT_BOUNDS(t, "world space", drawn_bounds(read_target(t)), ((RECT){ 32, 0, 64, 64 }));

    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT2),
                                         D3DVSD_END() };
    static const float quad[4][2] = { { 1, -1 }, { -1, -1 }, { 1, 1 }, { -1, 1 } };
    clear_target(t, BACKGROUND);
    use_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0; mov oPos.xy, -v0");
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
    EXPECT_BOUNDS(t, "clip space for a shader", drawn_bounds(read_target(t)),
                  ((RECT){ 16, 0, 64, 64 }));
}

/* ---- Higher resolutions ---- */

TEST(scaled_art_has_no_seams, TAG_PIXEL | TAG_OCTAVO,
     .config = "render_scale=2|render_scale=3;msaa=4")
{
    /* Two green texels in an atlas of red ones. */
    static const D3DCOLOR atlas[] = { RED, GREEN, GREEN, RED };
    static const struct {
        const char *name;
        float area[4], texels[4];
    } cases[] = {
        { "vertices moved by half a pixel", { 3.5f, -0.5f, 5.5f, 7.5f }, { 0.25f, 0, 0.75f, 1 } },
        { "coordinates moved by half a texel", { 4, 0, 6, 8 }, { 0.375f, 0, 0.875f, 1 } },
    };
    set_texture(t, 0, make_texture(t, 4, 1, D3DFMT_A8R8G8B8, atlas));
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        clear_target(t, BACKGROUND);
        draw_art(t, cases[i].area, cases[i].texels, 1);
        struct picture picture = read_target(t);
        EXPECT_BOUNDS(t, cases[i].name, drawn_bounds(picture), ((RECT){ 4, 0, 6, 8 }));
        EXPECT_EQ(t, cases[i].name, count_pixels(picture, GREEN, 2), 2 * 8);
    }
}
