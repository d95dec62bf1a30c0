/* Points and sprites. A size in the vertex may be beyond what the GPU has, which takes another
 * path: so most cases run both with one and without. */
#include "../pixel/probe.h"

struct point {
    float x, y, z, size;
};

static RECT square(int x, int y, int size)
{
    return (RECT){ x - size / 2, y - size / 2, x - size / 2 + size, y - size / 2 + size };
}

static RECT drawn_point(struct fixture *t, DWORD fvf, const void *vertex, UINT size)
{
    DEVICE(t, SetVertexShader, fvf);
    draw_vertices(t, D3DPT_POINTLIST, 1, vertex, size);
    return drawn_bounds(read_target(t));
}

#define SIZE(value) RS_FLOAT(POINTSIZE, value)
#define SCALED(a, b, c)                                                               \
    RS(POINTSCALEENABLE, TRUE), RS_FLOAT(POINTSCALE_A, a), RS_FLOAT(POINTSCALE_B, b), \
        RS_FLOAT(POINTSCALE_C, c)

TEST(sizes, TAG_PIXEL | TAG_X32)
{
    /* The point is 5 from the eye, and has a size of 7 where it has one. */
    static const struct {
        const char *name;
        DWORD fvf;
        int size;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "default", 0, 1, { { 0 } } },
        { "odd", 0, 9, { SIZE(9) } },
        { "even, by the fill rule", 0, 10, { SIZE(10) } },
        { "zero", 0, 0, { SIZE(0) } },
        { "from the vertex", D3DFVF_PSIZE, 7, { SIZE(9) } },
        { "at least", D3DFVF_PSIZE, 11, { RS_FLOAT(POINTSIZE_MIN, 11) } },
        { "at most", 0, 5, { SIZE(9), RS_FLOAT(POINTSIZE_MAX, 5) } },
        { "scaled by the viewport", 0, 15, { SIZE(15.0f / 64), SCALED(1, 0, 0) } },
        { "scaled by distance", 0, 21, { SIZE(21.0f * 9 / 64), SCALED(1, 6, 2) } },
        { "scaled, from the vertex", D3DFVF_PSIZE, 7, { SCALED(64 * 64, 0, 0) } },
        { "scaled, then clamped",
          0,
          13,
          { SIZE(1), SCALED(0, 0, 0), RS_FLOAT(POINTSIZE_MAX, 13) } },
        { "never culled", 0, 9, { SIZE(9), RS(CULLMODE, D3DCULL_CW) } },
        { "never outlined", 0, 9, { SIZE(9), RS(FILLMODE, D3DFILL_WIREFRAME) } },
    };
    static const struct point point = { 3, 0, 4, 7 };
    project_to_center(t);
    set_state_float(t, D3DRS_POINTSIZE, 1);
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        int size = cases[i].size;
        start_row(t, baseline, cases[i].settings);
        EXPECT_BOUNDS(t, cases[i].name,
                      drawn_point(t, D3DFVF_XYZ | cases[i].fvf, &point, sizeof point),
                      size ? square(32, 32, size) : (RECT){ 0 });
        EXPECT_EQ(t, cases[i].name, count_pixels(read_target(t), 0, 0), size * size);
    }
}

TEST(sizes_that_are_never_scaled, TAG_PIXEL)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(1, D3DVSDT_FLOAT1), D3DVSD_END() };
    static const struct point point = { 0, 0, 0.5f, 7 };
    set_state(t, D3DRS_POINTSCALEENABLE, TRUE);
    set_state_float(t, D3DRS_POINTSIZE, 9);

    clear_target(t, BACKGROUND);
    const float on_screen[] = { 20, 10, 0, 0.25f, 5 };
    EXPECT_BOUNDS(t, "XYZRHW",
                  drawn_point(t, D3DFVF_XYZRHW | D3DFVF_PSIZE, on_screen, sizeof on_screen),
                  square(20, 10, 5));
    for (int writes = 0; writes < 2; writes++) {
        clear_target(t, BACKGROUND);
        use_vertex_shader(t, declaration,
                          writes ? "vs.1.1; mov oPos, v0; mov oPts, v1.x" : "vs.1.1; mov oPos, v0");
        draw_point(t, &point, sizeof point);
        EXPECT_BOUNDS(t, writes ? "oPts" : "a shader without oPts", drawn_bounds(read_target(t)),
                      square(32, 32, writes ? 7 : 9));
    }
}

TEST(clipping, TAG_PIXEL)
{
    /* On screen, where the target spans 0 to 64. */
    static const struct {
        const char *name;
        struct point point;
        RECT covered;
    } cases[] = {
        { "off the left", { -3, 20, 0.5f, 11 }, { 0, 15, 3, 26 } },
        { "off the bottom right", { 66, 67, 0.5f, 11 }, { 61, 62, 64, 64 } },
        { "huge, and far off", { -100, 170, 0.5f, 255 }, { 0, 43, 28, 64 } },
        { "beyond the largest size", { -100, 32, 0.5f, 999 }, { 0, 0, 28, 64 } },
        { "before the near plane", { 32, 32, -0.01f, 11 }, { 0 } },
        { "beyond the far plane", { 32, 32, 1.01f, 11 }, { 0 } },
        { "small, on a centre", { 9.1f, 9, 0.5f, 0.5f }, { 9, 9, 10, 10 } },
        { "small, between centres", { 9.4f, 9, 0.5f, 0.5f }, { 0 } },
    };
    set_transform(
        t, D3DTS_PROJECTION,
        (D3DMATRIX){
            ._11 = 1.0f / 32, ._22 = -1.0f / 32, ._33 = 1, ._41 = -1, ._42 = 1, ._44 = 1 });
    set_state_float(t, D3DRS_POINTSIZE_MAX, 256);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        const struct point *point = &cases[i / 2].point;
        clear_target(t, BACKGROUND);
        set_state_float(t, D3DRS_POINTSIZE, point->size);
        EXPECT_BOUNDS(t, cases[i / 2].name,
                      drawn_point(t, D3DFVF_XYZ | (i % 2 ? D3DFVF_PSIZE : 0), point, sizeof *point),
                      cases[i / 2].covered);
    }

    const struct point point = { 32, 32, 0.5f, 0 };
    set_state_float(t, D3DRS_POINTSIZE, 11);
    set_state(t, D3DRS_CLIPPLANEENABLE, 1);
    for (int keeps = 0; keeps < 2; keeps++) {
        clear_target(t, BACKGROUND);
        DEVICE(t, SetClipPlane, 0, ((float[]){ 1, 0, 0, keeps ? -31 : -33 }));
        EXPECT_BOUNDS(t, "a user plane judges the centre",
                      drawn_point(t, D3DFVF_XYZ, &point, sizeof point),
                      keeps ? square(32, 32, 11) : (RECT){ 0 });
    }

    clear_target(t, BACKGROUND);
    DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 8, 16, 16, 32, 0, 1 }));
    EXPECT_BOUNDS(t, "cut to the viewport",
                  drawn_point(t, D3DFVF_XYZRHW, (float[]){ 6, 18, 0, 1 }, 16),
                  ((RECT){ 8, 16, 12, 24 }));
}

TEST(sprites, TAG_PIXEL)
{
    /* Covers pixels 8 to 39, so that pixel 8 + N samples at (N + 0.5) / 32. */
    static const float vertex[] = { 23.5f, 23.5f, 0, 1, 32, 0.2f, 0.4f };
    set_state_float(t, D3DRS_POINTSIZE, 32);
    set_texture(t, 1, ramp_texture(t));
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG2);
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 1, D3DTSS_TEXCOORDINDEX, 0);

    drawn_point(t, D3DFVF_XYZRHW | D3DFVF_PSIZE | D3DFVF_TEX1, vertex, sizeof vertex);
    EXPECT_EQ(t, "a plain point keeps its coordinates",
              count_pixels(read_target(t), RGBA(0.2f, 0.4f), 1), 32 * 32);

    set_state(t, D3DRS_POINTSPRITEENABLE, TRUE);
    static const DWORD formats[] = { D3DFVF_XYZRHW, D3DFVF_XYZRHW | D3DFVF_PSIZE | D3DFVF_TEX1 };
    for (size_t i = 0; i < 2 * ARRAY_SIZE(formats); i++) {
        use_pixel_shader(t, i / 2 ? "ps.1.1; tex t1; mov r0, t1" : NULL);
        clear_target(t, BACKGROUND);
        drawn_point(t, formats[i % 2], vertex, sizeof vertex);
        EXPECT_RGB(t, ROW("case %zu, top right", i), read_pixel(t, 39, 8),
                   RGBA(31.5f / 32, 0.5f / 32), 2);
        EXPECT_RGB(t, ROW("case %zu, inside", i), read_pixel(t, 12, 30),
                   RGBA(4.5f / 32, 22.5f / 32), 2);
    }

    use_pixel_shader(t, NULL);
    draw_rect(t, (RECT){ 0, 0, 64, 64 }, 0, 0);
    EXPECT_RGB(t, "triangles are no sprites", read_pixel(t, 16, 48), RGBA(16.5f / 64, 48.5f / 64),
               2);
}

TEST(points_at_a_higher_resolution, TAG_PIXEL | TAG_OCTAVO, .config = "render_scale=2")
{
    for (int i = 0; i < 2; i++) {
        clear_target(t, BACKGROUND);
        set_state_float(t, D3DRS_POINTSIZE, 5);
        EXPECT_BOUNDS(t, "keep their size",
                      drawn_point(t, D3DFVF_XYZRHW | (i ? D3DFVF_PSIZE : 0),
                                  (float[]){ 20, 10, 0, 1, 5 }, 20),
                      square(20, 10, 5));
    }
}
