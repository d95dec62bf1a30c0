/* D3DTTFF_PROJECTED, in every mix of the fixed function and shaders. */
#include "probe.h"

TEST(by_w_in_every_mix, TAG_PIXEL)
{
    static const char *const pixels[] = { NULL, "ps.1.1; tex t0; mov r0, t0",
                                          "ps.1.4; texld r0, t0_dw.xyw" };
    /* The divisor is a component's number, or -1. The texture matrix is the identity. */
    static const struct {
        bool shader;
        int size;
        DWORD count;
        int divisor;
    } vertices[] = {
        { true, 4, D3DTTFF_DISABLE, 3 },  { true, 4, D3DTTFF_COUNT2, 3 },
        { true, 4, D3DTTFF_COUNT3, 3 },   { true, 3, D3DTTFF_COUNT3, -1 },
        { false, 4, D3DTTFF_COUNT2, 1 },  { false, 4, D3DTTFF_COUNT3, 2 },
        { false, 4, D3DTTFF_COUNT4, 3 },  { false, 2, D3DTTFF_DISABLE, 1 },
        { false, 3, D3DTTFF_DISABLE, 2 }, { false, 4, 0xfffffe03, 3 },
    };
    static const float vertex[] = { 0, 0, 0, 0.1f, 0.2f, 0.5f, 0.8f };
    const float *at = &vertex[3];
    set_state_float(t, D3DRS_POINTSIZE, 3);
    set_texture(t, 0, ramp_texture(t));
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 0, D3DTSS_ADDRESSV, D3DTADDRESS_CLAMP);
    for (size_t v = 0; v < ARRAY_SIZE(vertices); v++) {
        const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                      D3DVSD_REG(7, D3DVSDT_FLOAT1 + vertices[v].size - 1),
                                      D3DVSD_END() };
        use_vertex_shader(t, declaration,
                          vertices[v].shader ? "vs.1.1; mov oPos, v0; mov oT0, v7" : NULL);
        set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, vertices[v].count | D3DTTFF_PROJECTED);
        float by = vertices[v].divisor < 0 ? 1 : at[vertices[v].divisor];
        for (size_t p = 0; p < ARRAY_SIZE(pixels); p++) {
            use_pixel_shader(t, pixels[p]);
            clear_target(t, BACKGROUND);
            EXPECT_RGB(t, ROW("vertices %zu, pixels %zu", v, p),
                       draw_point(t, vertex, sizeof vertex), RGBA(at[0] / by, at[1] / by), 2);
        }
    }

    use_pixel_shader(t, NULL);
    set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_CLAMP);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    EXPECT_RGB(t, "a divisor of 0", draw_probe(t, (struct probe){ .sets[0] = { 1, 1, 1, 0 } }), 0,
               0);
}
