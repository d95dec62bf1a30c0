/* N-patches. Point fill shows where the tessellator has put its vertices. */
#include "scene.h"

#include <math.h>

/* In the plane of the screen, with normals that point out of the triangle and so swell it. */
static const struct model_vertex swollen[3] = {
    { 12, 12, 0.5F, { -0.6F, -0.8F, 0 }, RED, 0, 0 },
    { 52, 12, 0.5F, { 0.8F, -0.6F, 0 }, GREEN, 0, 0 },
    { 12, 52, 0.5F, { -0.6F, 0.8F, 0 }, BLUE, 0, 0 },
};

/* The control point that lies next to corner i, on the way to j. */
static struct spot edge_point(int i, int j)
{
    const struct model_vertex *p = &swollen[i];
    struct spot e = { swollen[j].x - p->x, swollen[j].y - p->y };
    double off = e.x * p->normal[0] + e.y * p->normal[1];
    return (struct spot){ p->x + (e.x - off * p->normal[0]) / 3,
                          p->y + (e.y - off * p->normal[1]) / 3 };
}

static struct spot surface_point(const double w[3], bool cubic)
{
    struct spot sum = { 0, 0 };
    double center_weight = 6 * w[0] * w[1] * w[2];
    for (int i = 0; i < 3; i++) {
        double weight = cubic ? pow(w[i], 3) - center_weight / 6 : w[i];
        sum = (struct spot){ sum.x + weight * swollen[i].x, sum.y + weight * swollen[i].y };
        for (int j = (i + 1) % 3; cubic && j != i; j = (j + 1) % 3) {
            weight = 3 * w[i] * w[i] * w[j] + center_weight / 4;
            sum = (struct spot){ sum.x + weight * edge_point(i, j).x,
                                 sum.y + weight * edge_point(i, j).y };
        }
    }
    return sum;
}

static void expect_surface(struct fixture *t, const char *row, struct picture picture, int segments,
                           bool cubic)
{
    struct spot spots[64];
    size_t count = 0;
    for (int u = 0; u <= segments; u++) {
        for (int v = 0; u + v <= segments; v++) {
            double n = segments;
            spots[count++] = surface_point((double[]){ (n - u - v) / n, u / n, v / n }, cubic);
        }
    }
    expect_spots(t, row, picture, spots, count);
}

TEST(positions, TAG_PIXEL | TAG_X32)
{
    static const struct {
        float state;
        DWORD order;
        int segments;
    } cases[] = { { 1, D3DORDER_CUBIC, 1 }, { 2, D3DORDER_CUBIC, 2 },  { 3.9F, D3DORDER_CUBIC, 3 },
                  { 8, D3DORDER_CUBIC, 8 }, { 4, D3DORDER_LINEAR, 4 }, { NAN, D3DORDER_CUBIC, 1 },
                  { -5, D3DORDER_CUBIC, 1 } };
    use_pixel_space(t);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_state_float(t, D3DRS_PATCHSEGMENTS, cases[i].state);
        set_state(t, D3DRS_POSITIONORDER, cases[i].order);
        expect_surface(t, ROW("%g segments, order %lu", cases[i].state, cases[i].order),
                       draw_model(t, D3DPT_TRIANGLELIST, 1, swollen), cases[i].segments,
                       cases[i].order == D3DORDER_CUBIC);
    }

    /* The first edge's midpoint is (32, 12) + (32 * (0.8, -0.6) + 24 * (-0.6, -0.8)) / 8. */
    set_state_float(t, D3DRS_PATCHSEGMENTS, 2);
    EXPECT_RGB(t, "colours are linear",
               pixel_at(draw_model(t, D3DPT_TRIANGLELIST, 1, swollen), 33, 7), 0x808000, 1);
    struct picture line = draw_model(t, D3DPT_LINELIST, 1, swollen);
    EXPECT_RGB(t, "lines stay straight", pixel_at(line, 32, 12), 0x808000, 1);
}

/* From its third time on it is a kept mesh. */
TEST(drawn_again_they_follow_every_change, TAG_PIXEL)
{
    static const struct {
        int segments;
        DWORD order;
        bool has_normals;
        WORD first;
    } cases[] = { { 4, D3DORDER_CUBIC, true, 0 },
                  { 3, D3DORDER_CUBIC, true, 0 },
                  { 3, D3DORDER_LINEAR, true, 0 },
                  { 3, D3DORDER_CUBIC, false, 0 },
                  { 3, D3DORDER_CUBIC, false, 3 } };
    use_pixel_space(t);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        /* Only the first three may lose their normals, and with them their curves. */
        struct model_vertex vertices[6];
        for (int n = 0; n < 6; n++) {
            vertices[n] = swollen[n % 3];
            if (n < 3 && !cases[i].has_normals)
                memset(vertices[n].normal, 0, sizeof vertices[n].normal);
        }
        const WORD indices[] = { cases[i].first, cases[i].first + 1, cases[i].first + 2 };
        bool curved = cases[i].order == D3DORDER_CUBIC && (cases[i].has_normals || cases[i].first);
        set_state_float(t, D3DRS_PATCHSEGMENTS, (float)cases[i].segments);
        set_state(t, D3DRS_POSITIONORDER, cases[i].order);
        for (int time = 0; time < 4; time++) {
            clear_target(t, 0);
            DEVICE(t, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 6, 1, indices, D3DFMT_INDEX16,
                   vertices, sizeof vertices[0]);
            expect_surface(t, ROW("case %zu, time %d", i, time), read_target(t), cases[i].segments,
                           curved);
        }
    }
}

/* Two flat triangles for each square of a grid over the target, which take several jobs. */
TEST(a_large_mesh_covers_once_in_every_frame, TAG_PIXEL | TAG_X32)
{
    enum { SQUARES = 32, SIDE = SQUARES + 1, SPACING = TARGET_SIZE / SQUARES };
    enum { VERTICES = SIDE * SIDE, TRIANGLES = 2 * SQUARES * SQUARES };
    static const unsigned spreads[] = { 1, 31 }; /* with the second, most vertices are not drawn */
    static const unsigned corners[] = { 0, 1, SIDE, 1, SIDE + 1, SIDE };
    struct model_vertex *vertices = scratch(t, (size_t)31 * VERTICES * sizeof *vertices);
    WORD *indices = scratch(t, (size_t)3 * TRIANGLES * sizeof *indices);
    use_pixel_space(t);
    use_additive_blending(t);
    set_state_float(t, D3DRS_PATCHSEGMENTS, 3);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    for (unsigned frame = 0; frame < 8; frame++) {
        unsigned spread = spreads[frame / 4];
        D3DCOLOR color = 0x102030 + (frame % 4 == 0);
        for (unsigned i = 0; i < VERTICES; i++) {
            unsigned row = i / SIDE;
            vertices[i * spread] =
                in_model((float)(i % SIDE * SPACING) - 0.5F, (float)(row * SPACING) - 0.5F, color);
        }
        for (unsigned i = 0; i < 3 * TRIANGLES; i++)
            indices[i] = (i / 6 / SQUARES * SIDE + i / 6 % SQUARES + corners[i % 6]) * spread;
        clear_target(t, 0);
        DEVICE(t, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, VERTICES * spread, TRIANGLES,
               indices, D3DFMT_INDEX16, vertices, sizeof *vertices);
        EXPECT_EQ(t, ROW("frame %u", frame), count_pixels(read_target(t), color, 0),
                  TARGET_SIZE * TARGET_SIZE);
    }
}

/* Its corners are on the screen, and only its swollen edge is not. */
TEST(count_towards_the_clip_status_even_if_kept)
{
    replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
    use_pixel_space(t);
    set_transform(t, D3DTS_WORLD, translation_matrix(0, -10, 0));
    set_state_float(t, D3DRS_PATCHSEGMENTS, 2);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    D3DCLIPSTATUS8 status;
    for (int time = 0; time < 4; time++) {
        if (time == 3)
            DEVICE(t, SetClipStatus, (&(D3DCLIPSTATUS8){ 0, ~0U }));
        draw_vertices(t, D3DPT_TRIANGLELIST, 1, swollen, sizeof swollen[0]);
    }
    DEVICE(t, GetClipStatus, &status);
    EXPECT_EQ(t, "", status.ClipUnion, D3DCS_TOP);
}

/* A draw that leaves its vertices as they are must not invite the next to do so. */
TEST(each_of_a_row_of_meshes_is_curved, TAG_PIXEL)
{
    static const WORD indices[] = { 0, 1, 2 };
    use_pixel_space(t);
    set_state_float(t, D3DRS_PATCHSEGMENTS, 2);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, swollen, 3, sizeof swollen[0]);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), 0);
    set_state(t, D3DRS_PATCHSEGMENTS, float_bits(1));
    DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 3, 0, 1);
    set_state_float(t, D3DRS_PATCHSEGMENTS, 2);
    use_additive_blending(t);
    set_state(t, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    set_state(t, D3DRS_TEXTUREFACTOR, 0x101010);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_TFACTOR);
    for (int time = 0; time < 5; time++)
        DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 3, 0, 1);
    EXPECT_RGB(t, "outside the flat triangle", read_pixel(t, 33, 9), 0x505050, 0);
}

TEST(come_before_a_shader_and_take_indices, TAG_PIXEL)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(3, D3DVSDT_FLOAT3), D3DVSD_END() };
    static const float constants[][4] = { { 2.0F / TARGET_SIZE, -2.0F / TARGET_SIZE, 1, 1 },
                                          { -1, 1, 0, 0 } };
    static const WORD indices[] = { 1, 2, 0 };
    use_pixel_space(t);
    use_vertex_shader(t, declaration, "vs.1.1; mul r0, v0, c0; add oPos, r0, c1; mov oD0, c0.w");
    DEVICE(t, SetVertexShaderConstant, 0, constants, 2);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    set_state_float(t, D3DRS_PATCHSEGMENTS, 3);
    DEVICE(t, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 3, 1, indices, D3DFMT_INDEX16, swollen,
           sizeof swollen[0]);
    expect_surface(t, "", read_target(t), 3, true);
}

TEST(normals, TAG_PIXEL)
{
    /* Along the first edge both normals lean the same way: an S-curve, whose middle leans back. */
    struct model_vertex triangle[] = { in_model(8, 8, 0), in_model(40, 8, 0), in_model(8, 40, 0) };
    for (int i = 0; i < 3; i++)
        memcpy(triangle[i].normal, (float[]){ 0.6F, 0, -0.8F }, sizeof triangle[i].normal);
    use_pixel_space(t);
    set_state(t, D3DRS_LIGHTING, TRUE);
    set_state(t, D3DRS_COLORVERTEX, FALSE);
    DEVICE(t, SetMaterial, (&(D3DMATERIAL8){ .Diffuse = { 1, 1, 1, 1 } }));
    D3DLIGHT8 light = { .Type = D3DLIGHT_DIRECTIONAL,
                        .Diffuse = { 1, 1, 1, 0 },
                        .Direction = { -0.6F, 0, 0.8F } };
    DEVICE(t, SetLight, 0, &light);
    DEVICE(t, LightEnable, 0, TRUE);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    set_state(t, D3DRS_POSITIONORDER, D3DORDER_LINEAR);
    set_state_float(t, D3DRS_PATCHSEGMENTS, 2);
    EXPECT_RGB(t, "linear", pixel_at(draw_model(t, D3DPT_TRIANGLELIST, 1, triangle), 24, 8), WHITE,
               1);

    /* Half of the ends' (0.6, 0, -0.8) and half of its mirror image: N.L is 0.64. */
    set_state(t, D3DRS_NORMALORDER, D3DORDER_QUADRATIC);
    EXPECT_RGB(t, "quadratic", pixel_at(draw_model(t, D3DPT_TRIANGLELIST, 1, triangle), 24, 8),
               0xa3a3a3, 1);
}

TEST(neighbors_meet_and_keep_their_winding, TAG_PIXEL)
{
    enum { TRIANGLES = 16 };
    struct model_vertex strip[TRIANGLES + 2];
    for (int i = 0; i < TRIANGLES + 2; i++) {
        int column = i / 2;
        strip[i] = in_model((float)column * 12 - 16, i % 2 ? -16 : 80, 0x404040);
        /* In the plane of the screen, so that edges bend sideways and depth stays. */
        strip[i].normal[0] = 1;
        strip[i].normal[1] = random_float(t, -0.03F, 0.03F);
        strip[i].normal[2] = 0;
    }
    use_pixel_space(t);
    use_additive_blending(t);
    static const float counts[] = { 5, 1e30F };
    for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
        set_state_float(t, D3DRS_PATCHSEGMENTS, counts[i]);
        struct picture picture = draw_model(t, D3DPT_TRIANGLESTRIP, TRIANGLES, strip);
        EXPECT_EQ(t, ROW("%g segments", counts[i]), count_pixels(picture, 0x404040, 0),
                  TARGET_SIZE * TARGET_SIZE);
    }
}

TEST(option_forces_them, TAG_PIXEL | TAG_OCTAVO, .config = "npatches=4")
{
    use_pixel_space(t);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    expect_surface(t, "with normals", draw_model(t, D3DPT_TRIANGLELIST, 1, swollen), 4, true);

    clear_target(t, 0);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, swollen, sizeof swollen[0]);
    expect_surface(t, "without", read_target(t), 1, true);
}
