/* Matrices, vertex blending and tweening; generated and transformed texture coordinates. */
#include "../pixel/probe.h"

/* Shows stage 0's coordinates as the colour. */
static DWORD show_coordinates(struct fixture *t, DWORD source)
{
    project_to_center(t);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_stage(t, 0, D3DTSS_TEXCOORDINDEX, source);
    use_pixel_shader(t, "ps.1.1; texcoord t0; mov r0, t0");
    return save_state(t);
}

TEST(matrix_order, TAG_PIXEL)
{
    /* Halve, then move right, then swap x and y. */
    set_transform(t, D3DTS_WORLD, (D3DMATRIX){ ._11 = 0.5f, ._22 = 0.25f, ._33 = 1, ._44 = 1 });
    set_transform(t, D3DTS_VIEW, translation_matrix(0.25f, 0, 0));
    set_transform(t, D3DTS_PROJECTION, (D3DMATRIX){ ._12 = 2, ._21 = -2, ._33 = 1, ._44 = 2 });
    clear_target(t, BACKGROUND);
    draw_full_quad(t, 0, 0);
    EXPECT_BOUNDS(t, "world, view, projection", drawn_bounds(read_target(t)),
                  ((RECT){ 24, 8, 40, 40 }));
}

TEST(depth_equals_that_of_a_shader, TAG_PIXEL | TAG_X32)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_END() };
    float triangles[30][3];
    for (size_t i = 0; i < ARRAY_SIZE(triangles); i++)
        for (int axis = 0; axis < 3; axis++)
            triangles[i][axis] = random_float(t, -1, 1);
    D3DMATRIX matrix = { ._11 = 1.9f, ._22 = 2.1f, ._43 = 1.3f, ._44 = 2.7f }, columns;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            columns.m[column][row] = matrix.m[row][column] += random_float(t, -0.3f, 0.3f);

    clear_target(t, BACKGROUND);
    set_transform(t, D3DTS_PROJECTION, matrix);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    draw_vertices(t, D3DPT_TRIANGLELIST, 10, triangles, sizeof triangles[0]);
    unsigned covered = count_pixels(read_target(t), 0, 0);
    EXPECT(t, "the first pass, in black", covered > 200);

    DEVICE(t, SetVertexShaderConstant, 4, &columns, 4);
    use_vertex_shader(t, declaration, "vs.1.1; m4x4 oPos, v0, c4");
    set_state(t, D3DRS_ZFUNC, D3DCMP_EQUAL);
    draw_vertices(t, D3DPT_TRIANGLELIST, 10, triangles, sizeof triangles[0]);
    EXPECT_EQ(t, "the second, in white", count_pixels(read_target(t), 0xffffff, 0), covered);
}

/* ---- Blending ---- */

struct skinned_vertex {
    D3DVECTOR position;
    float weights[3];
    BYTE indices[4];
    D3DVECTOR normal;
};

enum { SKINNED_FVF = D3DFVF_XYZB4 | D3DFVF_LASTBETA_UBYTE4 | D3DFVF_NORMAL };

#define BLEND(mode) RS(VERTEXBLEND, D3DVBF_##mode)
#define INDEXED RS(INDEXEDVERTEXBLENDENABLE, TRUE)

TEST(vertex_blending, TAG_PIXEL)
{
    static const struct {
        const char *name;
        float expected[4];
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "disabled", { 0.8f, 0, 0.1f }, { INDEXED } },
        { "one weight", { 0.4f, 0.4f, 0.1f }, { BLEND(1WEIGHTS) } },
        { "two weights", { 0.4f, 0.2f, 0.3f }, { BLEND(2WEIGHTS) } },
        { "three weights", { 0.45f, 0.25f, 0.2f }, { BLEND(3WEIGHTS) } },
        { "one index", { 0, 0, 0.9f }, { BLEND(0WEIGHTS), INDEXED } },
        { "four indices, one never set", { 0.25f, 0.05f, 0.5f }, { BLEND(3WEIGHTS), INDEXED } },
        { "normals",
          { 0.5f, 0.25f, 0.25f },
          { BLEND(2WEIGHTS), TS(0, TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACENORMAL) } },
    };
    static const struct skinned_vertex vertex = { .weights = { 0.5f, 0.25f, 0.125f },
                                                  .indices = { 2, 0, 8, 3 },
                                                  .normal = { 1, 0, 0 } };
    /* Matrices 0 to 2 move along one axis each, and turn x towards it. */
    for (int i = 0; i < 3; i++) {
        D3DMATRIX world = { ._44 = 1 };
        for (int row = 0; row < 3; row++)
            world.m[row][(row + i) % 3] = 1;
        world.m[3][i] = 0.8f;
        set_transform(t, D3DTS_WORLDMATRIX(i), world);
    }
    set_transform(t, D3DTS_WORLDMATRIX(3), translation_matrix(0.4f, 0.4f, 0));
    set_transform(t, D3DTS_VIEW, translation_matrix(0, 0, 0.1f));
    DEVICE(t, SetVertexShader, SKINNED_FVF);

    DWORD baseline = show_coordinates(t, D3DTSS_TCI_CAMERASPACEPOSITION);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        EXPECT_RGB(t, cases[i].name, draw_point(t, &vertex, sizeof vertex),
                   pack_color(cases[i].expected), 1);
    }
}

TEST(software_blending_has_256_matrices, TAG_PIXEL)
{
    replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_VERTEXBLEND, D3DVBF_1WEIGHTS);
    set_state(t, D3DRS_INDEXEDVERTEXBLENDENABLE, TRUE);
    set_state_float(t, D3DRS_POINTSIZE, 3);
    DEVICE(t, SetVertexShader, SKINNED_FVF);

    /* Each step sets one more matrix; the others are still identities. */
    static const struct {
        DWORD matrix;
        float x, y;
        LONG left, top;
    } steps[] = {
        { 15, 1, 1, 31, 31 }, { 100, 1, 0, 39, 31 }, { 255, 0, 1, 39, 7 }, { 100, -1, 0, 23, 7 }
    };
    const struct skinned_vertex vertex = { .weights = { 0.25f }, .indices = { 100, 255 } };
    for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
        set_transform(t, D3DTS_WORLDMATRIX(steps[i].matrix),
                      translation_matrix(steps[i].x, steps[i].y, 0));
        clear_target(t, BACKGROUND);
        draw_point(t, &vertex, sizeof vertex);
        RECT expected = { steps[i].left, steps[i].top, steps[i].left + 3, steps[i].top + 3 };
        EXPECT_BOUNDS(t, ROW("step %zu", i), drawn_bounds(read_target(t)), expected);
    }

    set_transform(t, D3DTS_VIEW, translation_matrix(0.5f, 0, 0));
    clear_target(t, BACKGROUND);
    draw_point(t, &vertex, sizeof vertex);
    check_bounds(t, "another view", drawn_bounds(read_target(t)), (RECT){ 39, 7, 42, 10 });
}

TEST(tweening, TAG_PIXEL)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0),
        D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3),
        D3DVSD_REG(D3DVSDE_NORMAL, D3DVSDT_FLOAT3),
        D3DVSD_REG(D3DVSDE_POSITION2, D3DVSDT_FLOAT3),
        D3DVSD_REG(D3DVSDE_NORMAL2, D3DVSDT_FLOAT3),
        D3DVSD_END(),
    };
    static const D3DVECTOR vertex[] = { { 0.8f, 0, 0 }, { 0, 1, 0 }, { 0, 0.8f, 0 }, { 0, 0, 1 } };
    show_coordinates(t, D3DTSS_TCI_CAMERASPACEPOSITION);
    use_vertex_shader(t, declaration, NULL);
    set_transform(t, D3DTS_WORLD, translation_matrix(0, 0, 0.5f));
    set_state_float(t, D3DRS_TWEENFACTOR, 0.25f);
    EXPECT_RGB(t, "off", draw_point(t, vertex, sizeof vertex), RGBA(0.8f, 0, 0.5f), 1);
    set_state(t, D3DRS_VERTEXBLEND, D3DVBF_TWEENING);
    EXPECT_RGB(t, "position", draw_point(t, vertex, sizeof vertex), RGBA(0.6f, 0.2f, 0.5f), 1);
    set_stage(t, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACENORMAL);
    set_state_float(t, D3DRS_TWEENFACTOR, 0.75f);
    EXPECT_RGB(t, "normal", draw_point(t, vertex, sizeof vertex), RGBA(0, 0.25f, 0.75f), 1);
}

/* ---- Texture coordinates ---- */

#define GENERATE(what) TS(0, TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACE##what | 1)
#define COUNT(flags) TS(0, TEXTURETRANSFORMFLAGS, flags)

TEST(generated_coordinates, TAG_PIXEL)
{
    /* In camera space the vertex is at (0.3, 0, 0.4), and its normal (0, 0.8, -0.6). The matrix
     * turns -1..1 into 0..1. */
    static const struct {
        const char *name;
        float expected[4];
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "position", { 0.3f, 0, 0.4f }, { GENERATE(POSITION) } },
        { "position, transformed",
          { 0.65f, 0.5f, 0.7f },
          { GENERATE(POSITION), COUNT(D3DTTFF_COUNT3) } },
        { "normal", { 0.5f, 0.9f, 0.2f }, { GENERATE(NORMAL), COUNT(D3DTTFF_COUNT3) } },
        /* E = (-0.6, 0, -0.8): R = 0.96 N - E */
        { "reflection",
          { 0.8f, 0.884f, 0.612f },
          { GENERATE(REFLECTIONVECTOR), COUNT(D3DTTFF_COUNT3) } },
        /* E = (0, 0, -1): R = 1.2 N - E */
        { "reflection, distant viewer",
          { 0.5f, 0.98f, 0.64f },
          { GENERATE(REFLECTIONVECTOR), COUNT(D3DTTFF_COUNT3), RS(LOCALVIEWER, FALSE) } },
    };
    static const D3DVECTOR vertex[] = { { 0, -0.3f, 0 }, { 0.8f, 0, -0.6f } };
    set_transform(t, D3DTS_WORLD, (D3DMATRIX){ ._12 = 1, ._21 = -1, ._33 = 1, ._44 = 1 });
    set_transform(t, D3DTS_VIEW, translation_matrix(0, 0, 0.4f));
    D3DMATRIX to_color = translation_matrix(0.5f, 0.5f, 0.5f);
    to_color._11 = to_color._22 = to_color._33 = 0.5f;
    set_transform(t, D3DTS_TEXTURE0, to_color);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);

    DWORD baseline = show_coordinates(t, 0);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        EXPECT_RGB(t, cases[i].name, draw_point(t, vertex, sizeof vertex),
                   pack_color(cases[i].expected), 1);
    }
}

TEST(texture_matrices_and_projection, TAG_PIXEL)
{
    enum { PROJECTED = D3DTTFF_PROJECTED };
    static const struct {
        int size;
        DWORD flags;
        bool transformed;
        float u, v;
    } cases[] = {
        { 2, D3DTTFF_DISABLE, false, 0.1f, 0.2f },
        /* The row after the last component translates. */
        { 1, D3DTTFF_COUNT2, false, 0.2f + 0, 1 + 0.05f },
        { 2, D3DTTFF_COUNT2, false, 0.2f + 0.1f, 0.25f + 0.2f },
        { 3, D3DTTFF_COUNT2, false, 0.2f + 0.05f + 0.3f, 0.25f + 0.1f + 0.15f },
        { 4, D3DTTFF_COUNT2, false, 0.2f + 0.05f + 0.24f, 0.25f + 0.1f + 0.12f },
        { 2, D3DTTFF_COUNT1, false, 0.3f, 0.45f },
        { 2, D3DTTFF_COUNT3, false, 0.3f, 0.45f },
        { 2, D3DTTFF_COUNT2 | PROJECTED, false, 0.3f / 0.45f, 1 },
        { 2, D3DTTFF_COUNT3 | PROJECTED, false, 0.3f / 2, 0.45f / 2 },
        { 2, D3DTTFF_COUNT4 | PROJECTED, false, 0.3f / 3, 0.45f / 3 },
        { 3, D3DTTFF_COUNT4 | PROJECTED, false, 0.55f / 2.5f, 0.5f / 2.5f },
        /* Without a count, the vertex's last component divides. */
        { 3, PROJECTED, false, 0.1f / 0.5f, 0.2f / 0.5f },
        { 4, PROJECTED, false, 0.1f / 0.8f, 0.2f / 0.8f },
        { 2, D3DTTFF_COUNT2, true, 0.1f, 0.2f },
        { 4, D3DTTFF_COUNT3 | PROJECTED, true, 0.1f / 0.5f, 0.2f / 0.5f },
    };
    static const DWORD size_codes[] = { 0, D3DFVF_TEXCOORDSIZE1(0), D3DFVF_TEXCOORDSIZE2(0),
                                        D3DFVF_TEXCOORDSIZE3(0), D3DFVF_TEXCOORDSIZE4(0) };
    static const float plain[] = { 0, 0, 0, 0.1f, 0.2f, 0.5f, 0.8f };
    static const float on_screen[] = { 32, 32, 0, 1, 0.1f, 0.2f, 0.5f, 0.8f };
    set_transform(t, D3DTS_TEXTURE1,
                  (D3DMATRIX){ .m = { { 2, 0.5f, 0, 0 },
                                      { 0, 1, 0, 0 },
                                      { 0.1f, 0.2f, 2, 3 },
                                      { 0.3f, 0.15f, 0, 1 } } });
    project_to_center(t);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG2);
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 1, D3DTSS_TEXCOORDINDEX, 0);
    set_stage(t, 1, D3DTSS_ADDRESSV, D3DTADDRESS_CLAMP);
    set_texture(t, 1, ramp_texture(t));
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        bool transformed = cases[i].transformed;
        clear_target(t, BACKGROUND);
        set_stage(t, 1, D3DTSS_TEXTURETRANSFORMFLAGS, cases[i].flags);
        DEVICE(t, SetVertexShader,
               (transformed ? D3DFVF_XYZRHW : D3DFVF_XYZ) | D3DFVF_TEX1 |
                   size_codes[cases[i].size]);
        EXPECT_RGB(
            t, ROW("size %d, flags %#lx, XYZRHW %d", cases[i].size, cases[i].flags, transformed),
            draw_point(t, transformed ? on_screen : plain,
                       transformed ? sizeof on_screen : sizeof plain),
            RGBA(cases[i].u, cases[i].v), 2);
    }
}

TEST(projection_is_per_pixel, TAG_PIXEL)
{
    static const float quad[4][6] = {
        { -1, 1, 0, 0, 0, 1 }, { 1, 1, 0, 3, 0, 3 }, { -1, -1, 0, 0, 0, 1 }, { 1, -1, 0, 3, 0, 3 }
    };
    set_texture(t, 0, ramp_texture(t));
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3 | D3DTTFF_PROJECTED);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));
    draw_vertices(t, D3DPT_TRIANGLESTRIP, 2, quad, sizeof quad[0]);
    EXPECT_RGB(t, "1.5 / 2, halfway", read_center_pixel(t), RGBA(0.75f), 2);
}
