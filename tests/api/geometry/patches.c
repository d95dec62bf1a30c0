/* Rectangular and triangular patches. Point fill shows where their vertices lie. */
#include "scene.h"

#include <math.h>

enum { SIDE = 8 };

static struct model_vertex net[SIDE * SIDE];

/* Binds a jumbled grid of control points. */
static void use_net(struct fixture *t)
{
    for (int i = 0; i < SIDE * SIDE; i++) {
        int row = i / SIDE;
        net[i] = in_model(7 * (float)(i % SIDE) + random_float(t, 3, 11), 0, WHITE);
        net[i].y = 7 * (float)row + random_float(t, 3, 11);
    }
    use_pixel_space(t);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, net, SIDE * SIDE, sizeof net[0]);
}

static struct picture draw_rectangle(struct fixture *t, UINT handle, const float *segments,
                                     const D3DRECTPATCH_INFO *info)
{
    clear_target(t, 0);
    DEVICE(t, BeginScene);
    DEVICE(t, DrawRectPatch, handle, segments, info);
    DEVICE(t, EndScene);
    return read_target(t);
}

static struct picture draw_triangle(struct fixture *t, UINT handle, const float *segments,
                                    const D3DTRIPATCH_INFO *info)
{
    clear_target(t, 0);
    DEVICE(t, BeginScene);
    DEVICE(t, DrawTriPatch, handle, segments, info);
    DEVICE(t, EndScene);
    return read_target(t);
}

static double factorial(int n)
{
    return n > 1 ? n * factorial(n - 1) : 1;
}

/* The uniform B-spline over 0..degree + 1, as a sum of truncated powers. */
static double b_spline(int degree, double x)
{
    double sum = 0;
    for (int k = 0; k <= degree + 1 && k < x; k++)
        sum += (k % 2 ? -1 : 1) * pow(x - k, degree) / factorial(k) / factorial(degree + 1 - k);
    return sum * (degree + 1);
}

static double catmull_rom(double distance)
{
    double d = fabs(distance);
    return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : d < 2 ? ((-0.5 * d + 2.5) * d - 4) * d + 2 : 0;
}

/* The weight of control point `i` of `count` at 0 <= at <= 1. */
static double weight(const D3DRECTPATCH_INFO *info, int i, int count, double at)
{
    int n = info->Order;
    if (info->Basis == D3DBASIS_BEZIER)
        return factorial(n) / factorial(i) / factorial(n - i) * pow(at, i) * pow(1 - at, n - i);
    double x = at * (count - n);
    return info->Basis == D3DBASIS_BSPLINE ? b_spline(n, x + n - i) : catmull_rom(x + 1 - i);
}

static struct spot rectangle_point(const D3DRECTPATCH_INFO *info, double u, double v)
{
    struct spot sum = { 0, 0 };
    for (UINT y = 0; y < info->Height; y++) {
        for (UINT x = 0; x < info->Width; x++) {
            double w = weight(info, x, info->Width, u) * weight(info, y, info->Height, v);
            struct model_vertex point = net[(info->StartVertexOffsetHeight + y) * info->Stride +
                                            info->StartVertexOffsetWidth + x];
            sum = (struct spot){ sum.x + w * point.x, sum.y + w * point.y };
        }
    }
    return sum;
}

static void expect_rectangle(struct fixture *t, const char *row, struct picture picture,
                             const D3DRECTPATCH_INFO *info, int columns, int rows)
{
    struct spot spots[64];
    size_t count = 0;
    for (int v = 0; v <= rows; v++)
        for (int u = 0; u <= columns; u++)
            spots[count++] = rectangle_point(info, (double)u / columns, (double)v / rows);
    expect_spots(t, row, picture, spots, count);
}

TEST(rectangle_bases, TAG_PIXEL | TAG_X32)
{
    static const D3DRECTPATCH_INFO cases[] = {
        { 1, 0, 2, 2, 3 * SIDE + 2, D3DBASIS_BEZIER, D3DORDER_LINEAR },
        { 1, 2, 4, 4, SIDE, D3DBASIS_BEZIER, D3DORDER_CUBIC },
        { 2, 0, 6, 6, SIDE, D3DBASIS_BEZIER, D3DORDER_QUINTIC },
        { 0, 1, 5, 3, SIDE, D3DBASIS_BSPLINE, D3DORDER_LINEAR },
        { 0, 1, 8, 6, SIDE, D3DBASIS_BSPLINE, D3DORDER_CUBIC },
        { 0, 0, 7, 8, SIDE, D3DBASIS_BSPLINE, D3DORDER_QUINTIC },
        { 1, 0, 7, 8, SIDE, D3DBASIS_INTERPOLATE, D3DORDER_CUBIC },
    };
    use_net(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        D3DRECTPATCH_INFO info = cases[i];
        expect_rectangle(t, ROW("basis %d, order %d", info.Basis, info.Order),
                         draw_rectangle(t, 0, (float[]){ 5, 3, 5, 3 }, &info), &info, 5, 3);
    }
    set_state_float(t, D3DRS_PATCHSEGMENTS, 2);
    expect_rectangle(t, "segments from the state", draw_rectangle(t, 0, NULL, &cases[1]), &cases[1],
                     2, 2);
}

/* The points are in rows: the first corner alone, and in the last row the second and the third. */
static struct spot triangle_point(const D3DTRIPATCH_INFO *info, double u, double v)
{
    struct spot sum = { 0, 0 };
    int n = info->Order;
    const struct model_vertex *point = &net[info->StartVertexOffset];
    for (int row = 0; row <= n; row++) {
        for (int k = 0; k <= row; k++, point++) {
            double w = factorial(n) / factorial(n - row) / factorial(row - k) / factorial(k) *
                       pow(1 - u - v, n - row) * pow(u, row - k) * pow(v, k);
            sum = (struct spot){ sum.x + w * point->x, sum.y + w * point->y };
        }
    }
    return sum;
}

TEST(triangle_orders, TAG_PIXEL)
{
    static const D3DTRIPATCH_INFO cases[] = { { 6, 3, D3DBASIS_BEZIER, D3DORDER_LINEAR },
                                              { 3, 10, D3DBASIS_BEZIER, D3DORDER_CUBIC },
                                              { 43, 21, D3DBASIS_BEZIER, D3DORDER_QUINTIC } };
    use_net(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct spot spots[15];
        size_t count = 0;
        for (int u = 0; u <= 4; u++)
            for (int v = 0; u + v <= 4; v++)
                spots[count++] = triangle_point(&cases[i], u / 4.0, v / 4.0);
        expect_spots(t, ROW("order %d", cases[i].Order),
                     draw_triangle(t, 0, (float[]){ 4, 4, 4 }, &cases[i]), spots, count);
    }
}

static const D3DRECTPATCH_INFO flat_square = { 0, 0, 2, 2, 2, D3DBASIS_BEZIER, D3DORDER_LINEAR };
static const D3DTRIPATCH_INFO flat_triangle = { 0, 3, D3DBASIS_BEZIER, D3DORDER_LINEAR };

static void use_square(struct fixture *t, float side, D3DCOLOR color)
{
    struct model_vertex corners[] = { in_model(0, 0, color), in_model(side, 0, color),
                                      in_model(0, side, color), in_model(side, side, color) };
    use_pixel_space(t);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, corners, 4, sizeof corners[0]);
}

TEST(each_edge_has_its_own_count, TAG_PIXEL)
{
    use_square(t, 6, WHITE);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
    expect_pixels(t, "square", draw_rectangle(t, 0, (float[]){ 3, 2, 2, 1 }, &flat_square),
                  "00 20 40 60 63 66 36 06 23 43");
    expect_pixels(t, "triangle", draw_triangle(t, 0, (float[]){ 3, 2, 1 }, &flat_triangle),
                  "00 20 40 60 33 06 22");
}

TEST(uneven_counts_cover_once_and_face_front, TAG_PIXEL)
{
    static const float counts[][4] = { { 7, 2, 3, 5 }, { 1, 9, 4, 1 }, { 1e9F, 200, 3, NAN } };
    use_square(t, 60, 0x404040);
    use_additive_blending(t);
    for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
        const char *row = ROW("%g, %g, %g", counts[i][0], counts[i][1], counts[i][2]);
        EXPECT_EQ(t, row, count_pixels(draw_rectangle(t, 0, counts[i], &flat_square), 0x404040, 0),
                  60 * 60);
        /* Centres on the slanted edge may fall either way. */
        struct picture picture = draw_triangle(t, 0, counts[i], &flat_triangle);
        EXPECT_NEAR(t, row, count_lit(picture), 60 * 61 / 2.0 + 30, 30);
        EXPECT_EQ(t, row, count_pixels(picture, 0x404040, 0), count_lit(picture));
    }
}

/* By its fourth time it is a kept mesh; at 256 segments, of several pieces. */
TEST(drawn_again_it_follows_every_change, TAG_PIXEL)
{
    static const struct {
        float side, segments;
        D3DCOLOR color;
    } cases[] = {
        { 60, 3, 0x404040 }, { 40, 3, 0x404040 }, { 40, 3, 0x204060 }, { 40, 256, 0x204060 }
    };
    use_additive_blending(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        use_square(t, cases[i].side, cases[i].color);
        set_state_float(t, D3DRS_PATCHSEGMENTS, cases[i].segments);
        for (int time = 0; time < 4; time++)
            EXPECT_EQ(t, ROW("case %zu, time %d", i, time),
                      count_pixels(draw_rectangle(t, 0, NULL, &flat_square), cases[i].color, 0),
                      (unsigned)(cases[i].side * cases[i].side));
    }
}

TEST(curved_neighbors_leave_no_crack, TAG_PIXEL)
{
    /* Two cubic patches side by side, which share a winding edge and reach beyond the target. */
    struct model_vertex points[4][7];
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 7; x++)
            points[y][x] = in_model((float)(32 + (x - 3) * 20 + (y % 2 ? 15 : -15)),
                                    (float)(y * 24 - 4), 0x404040);
    use_pixel_space(t);
    use_additive_blending(t);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, points, 4 * 7, sizeof points[0][0]);

    D3DRECTPATCH_INFO info = { 0, 0, 4, 4, 7, D3DBASIS_BEZIER, D3DORDER_CUBIC };
    DEVICE(t, DrawRectPatch, 0, ((float[]){ 2, 5, 3, 11 }), &info);
    info.StartVertexOffsetWidth = 3;
    DEVICE(t, DrawRectPatch, 0, ((float[]){ 4, 2, 1, 5 }), &info);
    EXPECT_EQ(t, "", count_pixels(read_target(t), 0x404040, 0), TARGET_SIZE * TARGET_SIZE);
}

/* Each takes a kernel of its own, and those with one output buffer share it. */
TEST(shares_a_frame_with_npatches_and_patterned_strips, TAG_PIXEL | TAG_X32)
{
    use_additive_blending(t);
    for (DWORD frame = 1; frame <= 4; frame++) {
        D3DCOLOR color = 0x101010 * frame;
        const struct model_vertex triangle[] = { in_model(20, 0, color), in_model(40, 0, color),
                                                 in_model(20, 20, color) };
        const struct model_vertex strip[] = { in_model(0, 40, color), in_model(3, 40, color),
                                              in_model(19, 40, color) };
        set_state_float(t, D3DRS_PATCHSEGMENTS, 3);
        set_state(t, D3DRS_LINEPATTERN, 0x00110001);
        clear_target(t, 0);
        for (int time = 0; time < 2; time++) {
            use_square(t, 16, color);
            DEVICE(t, DrawRectPatch, 0, NULL, &flat_square);
            draw_vertices(t, D3DPT_LINESTRIP, 2, strip, sizeof strip[0]);
            draw_vertices(t, D3DPT_TRIANGLELIST, 1, triangle, sizeof triangle[0]);
        }
        struct picture picture = read_target(t);
        EXPECT_RGB(t, "the patch", pixel_at(picture, 8, 8), 2 * color, 0);
        EXPECT_RGB(t, "the N-patch", pixel_at(picture, 24, 4), 2 * color, 0);
        EXPECT_RGB(t, "a dot of the strip", pixel_at(picture, 4, 40), 2 * color, 0);
        EXPECT_RGB(t, "a gap of the strip", pixel_at(picture, 3, 40), 0, 0);
    }
}

TEST(handles_keep_control_points, TAG_PIXEL)
{
    static const float one[] = { 1, 1, 1, 1 };
    static const float two[] = { 2, 2, 2, 2 };
    use_square(t, 4, WHITE);
    set_state(t, D3DRS_FILLMODE, D3DFILL_POINT);
    expect_pixels(t, "first draw", draw_rectangle(t, 7, one, &flat_square), "00 40 04 44");
    expect_pixels(t, "first draw", draw_triangle(t, 8, one, &flat_triangle), "00 40 04");

    use_square(t, 6, WHITE);
    expect_pixels(t, "kept, with new counts", draw_triangle(t, 8, two, NULL), "00 20 40 02 22 04");
    expect_pixels(t, "kept", draw_rectangle(t, 7, one, NULL), "00 40 04 44");
    draw_rectangle(t, 7, one, &flat_square);
    DEVICE(t, SetStreamSource, 0, NULL, 0);
    expect_pixels(t, "replaced", draw_rectangle(t, 7, one, NULL), "00 60 06 66");

    IDirect3DDevice8 *device = t->device;
    EXPECT_HR(t, "other kind", IDirect3DDevice8_DrawRectPatch(device, 8, one, NULL),
              D3DERR_INVALIDCALL);
    EXPECT_OK(t, IDirect3DDevice8_DeletePatch(device, 7));
    EXPECT_HR(t, "deleted", IDirect3DDevice8_DrawRectPatch(device, 7, one, NULL),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "deleted", IDirect3DDevice8_DeletePatch(device, 7), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no handle", IDirect3DDevice8_DrawTriPatch(device, 0, one, NULL),
              D3DERR_INVALIDCALL);
}

/* The first row is one point, far from the origin. The patch is flat, and faces the light. */
TEST(an_edge_that_is_a_point_has_a_normal, TAG_PIXEL)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0), D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3), D3DVSD_STREAM_TESS(),
        D3DVSD_TESSNORMAL(D3DVSDE_POSITION, D3DVSDE_NORMAL), D3DVSD_END()
    };
    float points[4][4][3];
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4; x++)
            memcpy(points[y][x],
                   (float[]){ 5032.3F + (float)(y * (2 * x - 3)) * 3, (float)(y * 20), 700.3F },
                   sizeof points[y][x]);
    use_pixel_space(t);
    set_state(t, D3DRS_LIGHTING, TRUE);
    set_transform(t, D3DTS_WORLD, translation_matrix(-5000, 0, -700));
    use_vertex_shader(t, declaration, NULL);
    use_vertices(t, points, 4 * 4, sizeof points[0][0]);
    DEVICE(t, SetMaterial, (&(D3DMATERIAL8){ .Diffuse = { 1, 1, 1, 1 } }));
    DEVICE(t, SetLight, 0,
           (&(D3DLIGHT8){ D3DLIGHT_DIRECTIONAL, { 1, 1, 1, 0 }, .Direction = { 0, 0, -1 } }));
    DEVICE(t, LightEnable, 0, TRUE);
    D3DRECTPATCH_INFO info = { 0, 0, 4, 4, 4, D3DBASIS_BEZIER, D3DORDER_CUBIC };
    struct picture picture = draw_rectangle(t, 0, (float[]){ 7, 2, 7, 2 }, &info);
    EXPECT_RGB(t, "near the point", pixel_at(picture, 32, 4), WHITE, 0);
    EXPECT_EQ(t, "everywhere", count_pixels(picture, WHITE, 0), count_lit(picture));
}

TEST(generated_normals_and_coordinates, TAG_PIXEL)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0),
        D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3),
        D3DVSD_STREAM_TESS(),
        D3DVSD_TESSNORMAL(D3DVSDE_POSITION, D3DVSDE_NORMAL),
        D3DVSD_TESSUV(D3DVSDE_TEXCOORD0),
        D3DVSD_END(),
    };
    /* Clockwise, and sloping away to the right: its normal is (0.6, 0, -0.8). */
    static const float corners[][3] = { { -0.5F, 0.5F, 0.125F },
                                        { 0.5F, 0.5F, 0.875F },
                                        { -0.5F, -0.5F, 0.125F },
                                        { 0.5F, -0.5F, 0.875F } };
    static const float segments[] = { 2, 2, 2, 2 };
    use_vertex_shader(t, declaration, NULL);
    use_vertices(t, corners, 4, sizeof corners[0]);
    DEVICE(t, SetMaterial, (&(D3DMATERIAL8){ .Diffuse = { 1, 1, 1, 1 } }));
    D3DLIGHT8 light = { .Type = D3DLIGHT_DIRECTIONAL,
                        .Diffuse = { 1, 1, 1, 0 },
                        .Direction = { -0.8F, 0, 0.6F } };
    DEVICE(t, SetLight, 0, &light);
    DEVICE(t, LightEnable, 0, TRUE);
    EXPECT_RGB(t, "square's normal", pixel_at(draw_rectangle(t, 0, segments, &flat_square), 20, 20),
               0xf5f5f5, 1);
    EXPECT_RGB(t, "triangle's normal",
               pixel_at(draw_triangle(t, 0, segments, &flat_triangle), 20, 20), 0xf5f5f5, 1);

    use_stripes(t, false);
    EXPECT_RGB(t, "u", pixel_at(draw_rectangle(t, 0, segments, &flat_square), 36, 26), BLUE, 0);
    use_stripes(t, true);
    EXPECT_RGB(t, "v", pixel_at(draw_rectangle(t, 0, segments, &flat_square), 36, 26), GREEN, 0);
}

TEST(refusals)
{
    static const struct {
        const char *name;
        D3DRECTPATCH_INFO info;
    } rectangles[] = {
        { "quadratic", { 0, 0, 3, 3, SIDE, D3DBASIS_BEZIER, D3DORDER_QUADRATIC } },
        { "order 0", { 0, 0, 4, 4, SIDE, D3DBASIS_BEZIER, 0 } },
        { "Bezier too wide", { 0, 0, 5, 4, SIDE, D3DBASIS_BEZIER, D3DORDER_CUBIC } },
        { "B-spline too low", { 0, 0, 4, 3, SIDE, D3DBASIS_BSPLINE, D3DORDER_CUBIC } },
        { "interpolating quintic", { 0, 0, 6, 6, SIDE, D3DBASIS_INTERPOLATE, D3DORDER_QUINTIC } },
        { "unknown basis", { 0, 0, 4, 4, SIDE, 3, D3DORDER_CUBIC } },
        { "past the stream", { 5, 4, 4, 4, SIDE, D3DBASIS_BEZIER, D3DORDER_CUBIC } },
        { "overflowing", { 0, ~0U, 4, 4, ~0U, D3DBASIS_BEZIER, D3DORDER_CUBIC } },
        { "too many points", { 0, 0, 4, ~0U, 0, D3DBASIS_BSPLINE, D3DORDER_CUBIC } },
    };
    static const struct {
        const char *name;
        D3DTRIPATCH_INFO info;
    } triangles[] = {
        { "wrong count", { 0, 9, D3DBASIS_BEZIER, D3DORDER_CUBIC } },
        { "B-spline", { 0, 10, D3DBASIS_BSPLINE, D3DORDER_CUBIC } },
        { "past the stream", { SIDE * SIDE - 9, 10, D3DBASIS_BEZIER, D3DORDER_CUBIC } },
    };
    use_net(t);
    for (size_t i = 0; i < ARRAY_SIZE(rectangles); i++)
        EXPECT_HR(t, rectangles[i].name,
                  IDirect3DDevice8_DrawRectPatch(t->device, 1, NULL, &rectangles[i].info),
                  D3DERR_INVALIDCALL);
    for (size_t i = 0; i < ARRAY_SIZE(triangles); i++)
        EXPECT_HR(t, triangles[i].name,
                  IDirect3DDevice8_DrawTriPatch(t->device, 1, NULL, &triangles[i].info),
                  D3DERR_INVALIDCALL);

    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_STREAM_TESS(), D3DVSD_TESSNORMAL(9, 3),
                                         D3DVSD_END() };
    use_vertex_shader(t, declaration, NULL);
    EXPECT_HR(t, "normal without a source",
              IDirect3DDevice8_DrawTriPatch(t->device, 1, NULL, &flat_triangle),
              D3DERR_INVALIDCALL);

    EXPECT_HR(t, "nothing was kept", IDirect3DDevice8_DeletePatch(t->device, 1),
              D3DERR_INVALIDCALL);
    EXPECT_EQ(t, "nothing was drawn", count_lit(read_target(t)), 0);
}

TEST(caps)
{
    D3DCAPS8 caps;
    DWORD wanted = D3DDEVCAPS_NPATCHES | D3DDEVCAPS_RTPATCHES | D3DDEVCAPS_QUINTICRTPATCHES;
    DEVICE(t, GetDeviceCaps, &caps);
    EXPECT_EQ(t, "", caps.DevCaps & wanted, wanted);
    EXPECT(t, "", caps.RasterCaps & D3DPRASTERCAPS_PAT);
}
