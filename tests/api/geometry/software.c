/* What software vertex processing adds: any number of lights, the clip status, and full clipping
 * for the results of ProcessVertices. */
#include "scene.h"

static IDirect3DVertexBuffer8 *process(struct fixture *t, const struct model_vertex *vertices,
                                       UINT count)
{
    IDirect3DVertexBuffer8 *buffer =
        make_destination(t, SCREEN_FVF, count * sizeof(struct screen_vertex), 0);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    use_vertices(t, vertices, count, sizeof *vertices);
    DEVICE(t, ProcessVertices, 0, 0, count, buffer, 0);
    return buffer;
}

TEST(any_number_of_lights, TAG_PIXEL | TAG_X32)
{
    const struct model_vertex triangle[] = { in_model(0, 0, WHITE), in_model(16, 0, WHITE),
                                             in_model(0, 16, WHITE) };
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    use_pixel_space(t);
    set_state(t, D3DRS_LIGHTING, TRUE);
    DEVICE(t, SetMaterial, (&(D3DMATERIAL8){ .Emissive = { 0, 0, 0.25F, 0 } }));
    /* Green passes 1 within the first eight and comes back, so it must be clamped only once. */
    for (DWORD i = 0; i < 20; i++) {
        D3DLIGHT8 light = { .Type = D3DLIGHT_DIRECTIONAL,
                            .Diffuse = { 10.0F / 255, i < 8 ? 0.25F : -0.125F, 0, 0 },
                            .Direction = { 0, 0, 1 } };
        DEVICE(t, SetLight, i, &light);
        DEVICE(t, LightEnable, i, TRUE);
    }
    EXPECT_RGB(t, "hardware", pixel_at(draw_model(t, D3DPT_TRIANGLELIST, 1, triangle), 2, 2),
               0x50ff40, 1);
    const struct screen_vertex *processed = read_buffer(t, process(t, triangle, 3));
    EXPECT_ARGB(t, "ProcessVertices", processed[2].color, 0xffc88040, 1);

    set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, TRUE);
    for (D3DPRIMITIVETYPE type = D3DPT_POINTLIST; type <= D3DPT_TRIANGLELIST; type++)
        EXPECT_RGB(t, ROW("type %d", type), pixel_at(draw_model(t, type, 1, triangle), 0, 0),
                   0xc88040, 1);

    set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, FALSE);
    EXPECT_RGB(t, "hardware again", pixel_at(draw_model(t, D3DPT_TRIANGLELIST, 1, triangle), 2, 2),
               0x50ff40, 1);
}

/* A draw's uniforms hold 32, and the usual chunk of storage some 4,000. Together they give half of
 * red, and the last gives all of green. */
TEST(crowds_of_lights, TAG_PIXEL)
{
    static const DWORD counts[] = { 32, 33, 150, 6000 };
    const struct model_vertex triangle[] = { in_model(0, 0, WHITE), in_model(16, 0, WHITE),
                                             in_model(0, 16, WHITE) };
    replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
    use_pixel_space(t);
    set_state(t, D3DRS_LIGHTING, TRUE);
    for (size_t n = 0; n < ARRAY_SIZE(counts); n++) {
        for (DWORD i = 0; i < counts[n]; i++) {
            D3DLIGHT8 light = { .Type = D3DLIGHT_DIRECTIONAL,
                                .Diffuse = { 0.5F / (float)counts[n], i + 1 == counts[n], 0, 0 },
                                .Direction = { 0, 0, 1 } };
            DEVICE(t, SetLight, i, &light);
            DEVICE(t, LightEnable, i, TRUE);
        }
        EXPECT_RGB(t, ROW("%lu lights", counts[n]),
                   pixel_at(draw_model(t, D3DPT_TRIANGLELIST, 1, triangle), 2, 2), 0x80ff00, 1);
    }
}

/* Each shines on the point (2, 2) from 8 in front of it, which halves all but the directional. */
TEST(a_crowd_has_lights_of_every_kind, TAG_PIXEL | TAG_X32)
{
    const float step = 2.0F / 255;
    const D3DLIGHT8 lamp = { .Position = { 2, 2, -7.5F },
                             .Direction = { 0, 0, 1 },
                             .Range = 9,
                             .Attenuation1 = 0.25F,
                             .Falloff = 1,
                             .Theta = 0.5F,
                             .Phi = 1 };
    D3DLIGHT8 kinds[] = { lamp, lamp, lamp, lamp, lamp };
    kinds[0].Type = D3DLIGHT_POINT;
    kinds[0].Diffuse.r = kinds[0].Ambient.g = step;
    kinds[1].Type = D3DLIGHT_SPOT;
    kinds[1].Diffuse.g = kinds[1].Specular.b = 2 * step;
    kinds[2].Type = D3DLIGHT_DIRECTIONAL;
    kinds[2].Diffuse.b = kinds[2].Ambient.r = 2 * step;
    kinds[3] = kinds[0];
    kinds[3].Range = 7;
    kinds[4] = kinds[1];
    kinds[4].Direction.z = -1;

    replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
    use_pixel_space(t);
    set_state(t, D3DRS_LIGHTING, TRUE);
    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    set_state(t, D3DRS_LOCALVIEWER, FALSE);
    const D3DCOLORVALUE white = { 1, 1, 1, 1 };
    DEVICE(t, SetMaterial, (&(D3DMATERIAL8){ white, white, white, .Power = 4 }));
    for (DWORD i = 0; i < 10 * ARRAY_SIZE(kinds); i++) {
        DEVICE(t, SetLight, i, &kinds[i % ARRAY_SIZE(kinds)]);
        DEVICE(t, LightEnable, i, TRUE);
    }
    /* Between two draws of a frame, the view takes point and lights aside and a light goes out. */
    const struct model_vertex point = in_model(2, 2, WHITE);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    clear_target(t, 0);
    draw_vertices(t, D3DPT_POINTLIST, 1, &point, sizeof point);
    set_transform(t, D3DTS_VIEW, translation_matrix(20, 0, 0));
    draw_vertices(t, D3DPT_POINTLIST, 1, &point, sizeof point);
    DEVICE(t, LightEnable, 2, FALSE);
    set_transform(t, D3DTS_VIEW, translation_matrix(40, 0, 0));
    draw_vertices(t, D3DPT_POINTLIST, 1, &point, sizeof point);
    struct picture picture = read_target(t);
    EXPECT_RGB(t, "all", pixel_at(picture, 2, 2), D3DCOLOR_XRGB(10 + 40, 10 + 20, 20 + 40), 1);
    EXPECT_RGB(t, "moved", pixel_at(picture, 22, 2), D3DCOLOR_XRGB(10 + 40, 10 + 20, 20 + 40), 1);
    EXPECT_RGB(t, "one out", pixel_at(picture, 42, 2), D3DCOLOR_XRGB(10 + 36, 10 + 20, 20 + 36), 1);
}

static void expect_status(struct fixture *t, const char *row, DWORD any, DWORD all)
{
    D3DCLIPSTATUS8 status;
    DEVICE(t, GetClipStatus, &status);
    EXPECT_EQ(t, row, status.ClipUnion, any);
    EXPECT_EQ(t, row, status.ClipIntersection, all);
    DEVICE(t, SetClipStatus, (&(D3DCLIPSTATUS8){ 0, ~0U }));
}

TEST(clip_status)
{
    static const struct {
        float positions[3][3];
        DWORD any, all;
    } cases[] = {
        { { { -1, -1, 0 }, { 1, 1, 1 }, { 0 } }, 0, 0 },
        { { { -2, 0, 0 }, { 0, 2, 0 }, { 0 } }, D3DCS_LEFT | D3DCS_TOP, 0 },
        { { { 2, -2, 0 }, { 2, 0, 0 }, { 2, 0, 0 } }, D3DCS_RIGHT | D3DCS_BOTTOM, D3DCS_RIGHT },
        { { { 0, 0, -1 }, { 0, 0, 2 }, { 0 } }, D3DCS_FRONT | D3DCS_BACK, 0 },
        { { { 0, 0, 9 }, { 0, 0, 9 }, { 0, 0, 9 } },
          D3DCS_BACK | D3DCS_PLANE4,
          D3DCS_BACK | D3DCS_PLANE4 },
    };
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, TRUE);
    DEVICE(t, SetClipPlane, 4, ((float[]){ 0, 0, -1, 8 }));
    set_state(t, D3DRS_CLIPPLANEENABLE, 1 << 4);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    expect_status(t, "at first", 0, ~0U);

    IDirect3DVertexBuffer8 *buffer = make_destination(t, D3DFVF_XYZRHW, 3 * 16, 0);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        draw_vertices(t, D3DPT_TRIANGLELIST, 1, cases[i].positions, 12);
        expect_status(t, ROW("draw %d", (int)i), cases[i].any, cases[i].all);
        use_vertices(t, cases[i].positions, 3, 12);
        DEVICE(t, ProcessVertices, 0, 0, 3, buffer, 0);
        expect_status(t, ROW("ProcessVertices %d", (int)i), cases[i].any, cases[i].all);
    }

    draw_vertices(t, D3DPT_POINTLIST, 1, cases[1].positions, 12);
    draw_vertices(t, D3DPT_LINELIST, 1, cases[2].positions, 12);
    expect_status(t, "two draws", D3DCS_LEFT | D3DCS_RIGHT | D3DCS_BOTTOM, 0);

    set_state(t, D3DRS_CLIPPING, FALSE);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, cases[2].positions, 12);
    expect_status(t, "no clipping", 0, ~0U);
    set_state(t, D3DRS_CLIPPING, TRUE);
    set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, FALSE);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, cases[2].positions, 12);
    expect_status(t, "hardware mode", 0, ~0U);
}

static void expect_same_when_processed(struct fixture *t, const char *row,
                                       const struct model_vertex triangle[3])
{
    struct picture direct = draw_model(t, D3DPT_TRIANGLELIST, 1, triangle);
    IDirect3DVertexBuffer8 *buffer = process(t, triangle, 3);
    clear_target(t, 0);
    DEVICE(t, SetVertexShader, SCREEN_FVF);
    DEVICE(t, SetStreamSource, 0, buffer, sizeof(struct screen_vertex));
    DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 1);
    struct picture processed = read_target(t);

    unsigned differing = 0;
    for (int i = 0; i < TARGET_SIZE * TARGET_SIZE; i++)
        differing += color_distance(direct.pixels[i], processed.pixels[i]) > 2;
    EXPECT(t, row, count_lit(direct) > 200);
    EXPECT_NEAR(t, row, differing, 0, 4);
}

TEST(processed_vertices_are_clipped_in_full, TAG_PIXEL)
{
    struct model_vertex triangle[] = { in_model(-1.1F, 1.3F, RED), in_model(1.7F, 0.9F, GREEN),
                                       in_model(-0.2F, -1.4F, BLUE) };
    triangle[0].z = triangle[1].z = triangle[2].z = 1;
    D3DMATRIX view = identity_matrix();
    view._41 = 0.1F;
    view._43 = 1;
    D3DMATRIX projection = { .m = { { 1 }, { 0, 1 }, { 0, 0, 1, 1 }, { 0, 0, -0.25F, 0 } } };
    DEVICE(t, SetTransform, D3DTS_VIEW, &view);
    DEVICE(t, SetTransform, D3DTS_PROJECTION, &projection);
    set_state(t, D3DRS_LIGHTING, FALSE);

    DEVICE(t, SetClipPlane, 1, ((float[]){ -1, 0.3F, 0.2F, 0.01F }));
    set_state(t, D3DRS_CLIPPLANEENABLE, 1 << 1);
    expect_same_when_processed(t, "user plane", triangle);

    const struct screen_vertex own[] = { on_screen(60, 0, WHITE), on_screen(63, 0, WHITE),
                                         on_screen(60, 3, WHITE) };
    EXPECT_EQ(t, "the game's own", count_lit(draw_on_screen(t, D3DPT_TRIANGLELIST, 1, own)), 6);

    set_state(t, D3DRS_CLIPPLANEENABLE, 0);
    triangle[2].z = -2;
    expect_same_when_processed(t, "behind the eye", triangle);
}
