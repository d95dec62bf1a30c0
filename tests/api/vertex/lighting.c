/* Fixed-function lighting. One vertex is drawn as a point, and its colour read. */
#include "../pixel/probe.h"

#include <math.h>

struct lit_vertex {
    D3DVECTOR position, normal;
    D3DCOLOR diffuse, specular;
};

enum { LIT_FVF = D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_SPECULAR };

/* At z = 4, facing the eye. */
static const struct lit_vertex facing = { { 0, 0, 4 }, { 0, 0, -1 }, 0x80604020, 0x30102030 };
static const D3DCOLORVALUE white = { 1, 1, 1, 1 };

static void set_up_lighting(struct fixture *t, D3DMATERIAL8 material)
{
    project_to_center(t);
    DEVICE(t, SetMaterial, &material);
    DEVICE(t, SetVertexShader, LIT_FVF);
    set_state(t, D3DRS_COLORVERTEX, FALSE);
}

static void set_light(struct fixture *t, DWORD index, D3DLIGHT8 light)
{
    DEVICE(t, SetLight, index, &light);
    DEVICE(t, LightEnable, index, TRUE);
}

static D3DCOLOR lit(struct fixture *t, struct lit_vertex vertex)
{
    clear_target(t, BACKGROUND);
    return draw_point(t, &vertex, sizeof vertex);
}

static D3DCOLOR grey(float level)
{
    return RGBA(level, level, level);
}

/* Both are 5 from the vertex, at a cosine of 0.8 to its normal. */
#define POINT(...)                                                   \
    {                                                                \
        .Type = D3DLIGHT_POINT, .Position = { 3, 0, 0 }, __VA_ARGS__ \
    }
#define SPOT(...)                                                                             \
    {                                                                                         \
        .Type = D3DLIGHT_SPOT, .Position = { 3, 0, 0 }, .Direction = { 0, 0, 2 }, .Range = 9, \
        .Attenuation0 = 1, __VA_ARGS__                                                        \
    }

TEST(light_types, TAG_PIXEL | TAG_X32)
{
    const float inner = 2 * acosf(0.9f), outer = 2 * acosf(0.5f);
    const struct {
        const char *name;
        float strength, cosine;
        D3DLIGHT8 light;
    } cases[] = {
        { "directional",
          1,
          0.6f,
          { D3DLIGHT_DIRECTIONAL, .Direction = { 0, 8, 6 }, .Attenuation0 = 9, .Range = 0.1f } },
        { "directional, from behind", 1, 0, { D3DLIGHT_DIRECTIONAL, .Direction = { 0, 8, -6 } } },
        { "constant attenuation", 0.5f, 0.8f, POINT(.Range = 9, .Attenuation0 = 2) },
        { "all three terms", 0.25f, 0.8f,
          POINT(.Range = 9, .Attenuation0 = 0.5f, .Attenuation1 = 0.2f, .Attenuation2 = 0.1f) },
        { "attenuation above 1", 1.2f, 0.8f, POINT(.Range = 9, .Attenuation0 = 1 / 1.2f) },
        { "just in range", 1, 0.8f, POINT(.Range = 5.01f, .Attenuation0 = 1) },
        { "out of range", 0, 0, POINT(.Range = 4.99f, .Attenuation0 = 1) },
        { "inside the inner cone", 1, 0.8f, SPOT(.Theta = outer, .Phi = 3, .Falloff = 1) },
        { "outside the outer cone", 0, 0, SPOT(.Theta = 0.1f, .Phi = inner, .Falloff = 0) },
        { "between the cones", 0.75f, 0.8f, SPOT(.Theta = inner, .Phi = outer, .Falloff = 1) },
        { "falloff", powf(0.75f, 3), 0.8f, SPOT(.Theta = inner, .Phi = outer, .Falloff = 3) },
        { "equal cones", 1, 0.8f, SPOT(.Theta = outer, .Phi = outer, .Falloff = 1) },
    };
    set_up_lighting(
        t, (D3DMATERIAL8){ .Diffuse = { 1, 0.5f, 0, 0.4f }, .Ambient = { 0, 0, 0.8f, 1 } });
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        D3DLIGHT8 light = cases[i].light;
        light.Diffuse = light.Ambient = white;
        set_light(t, 0, light);
        float diffuse = cases[i].strength * cases[i].cosine;
        EXPECT_ARGB(t, cases[i].name, lit(t, facing),
                    RGBA(diffuse, 0.5f * diffuse, 0.8f * cases[i].strength, 0.4f), 2);
    }
}

TEST(soft_spots, TAG_PIXEL | TAG_OCTAVO, .config = "soft_spots=on")
{
    const float cone = 2 * acosf(0.75f);
    set_up_lighting(t, (D3DMATERIAL8){ .Ambient = white });
    set_light(t, 0, (D3DLIGHT8)SPOT(.Ambient = white, .Theta = cone, .Phi = cone, .Falloff = 1));
    EXPECT_RGB(t, "near the edge", lit(t, facing), grey((0.8f - 0.75f) / (cosf(cone / 4) - 0.75f)),
               2);
}

TEST(sums, TAG_PIXEL)
{
    set_up_lighting(t, (D3DMATERIAL8){ .Diffuse = white,
                                       .Ambient = { 0.5f, 0.5f, 0.5f, 0 },
                                       .Emissive = { 0.1f, 0, 0, 0 } });
    set_state(t, D3DRS_AMBIENT, 0x00006600);
    EXPECT_ARGB(t, "no lights", lit(t, facing), RGBA(0.1f, 0.2f, 0, 1), 1);

    set_light(t, 70,
              (D3DLIGHT8){ D3DLIGHT_DIRECTIONAL, .Diffuse = { 2, 0, 0.1f, 0 },
                           .Ambient = { 0, 0.2f, 0, 0 }, .Direction = { 0, 0, 1 } });
    set_light(t, 3,
              (D3DLIGHT8)POINT(.Diffuse = { -2, 0, 0.25f, 0 }, .Range = 9, .Attenuation0 = 1));
    set_light(t, 5, (D3DLIGHT8)SPOT(.Diffuse = { 0, 0, 0.5f, 0 }, .Theta = 3, .Phi = 3));
    EXPECT_RGB(t, "clamped once, at the end", lit(t, facing), RGBA(0.5f, 0.3f, 0.7f), 1);
    DEVICE(t, LightEnable, 3, FALSE);
    EXPECT_RGB(t, "one disabled", lit(t, facing), RGBA(1, 0.3f, 0.5f), 1);

    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    EXPECT_RGB(t, "no normal", lit(t, facing), RGBA(0.1f, 0.3f, 0), 1);

    for (DWORD i = 10; i < 16; i++)
        set_light(t, i,
                  (D3DLIGHT8)POINT(.Ambient = { 0.2f, 0, 0, 0 }, .Range = 9, .Attenuation0 = 1));
    EXPECT_RGB(t, "eight lights", lit(t, facing), RGBA(0.7f, 0.3f, 0), 1);
}

TEST(defaults, TAG_PIXEL)
{
    set_up_lighting(t, (D3DMATERIAL8){ .Diffuse = { 0.5f, 0.5f, 0.5f, 1 }, .Ambient = white });
    DEVICE(t, LightEnable, 9, TRUE);
    EXPECT_RGB(t, "a light that was never set", lit(t, facing), grey(0.5f), 1);
    set_state(t, D3DRS_LIGHTING, FALSE);
    EXPECT_ARGB(t, "lighting off, whatever COLORVERTEX says", lit(t, facing), facing.diffuse, 0);
}

TEST(specular, TAG_PIXEL)
{
    set_up_lighting(t, (D3DMATERIAL8){ .Specular = { 0.5f, 0.5f, 0.5f, 0 }, .Power = 4 });
    D3DLIGHT8 light = { D3DLIGHT_DIRECTIONAL, .Specular = { 2, 2, 2, 0 },
                        .Direction = { 0.96f, 0, 0.28f } };
    set_light(t, 0, light);
    struct lit_vertex aside = facing;
    aside.position = (D3DVECTOR){ 9.6f, 0, 2.8f };
    EXPECT_RGB(t, "disabled", lit(t, aside), 0, 0);

    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    EXPECT_RGB(t, "from the eye, H is L", lit(t, aside), grey(powf(0.28f, 4)), 2);
    EXPECT_RGB(t, "straight ahead", lit(t, facing), grey(powf(0.8f, 4)), 2);
    set_state(t, D3DRS_LOCALVIEWER, FALSE);
    EXPECT_RGB(t, "a distant viewer", lit(t, aside), grey(powf(0.8f, 4)), 2);

    set_texture(t, 0, solid_texture(t, 0));
    EXPECT_RGB(t, "apart from the texture", lit(t, aside), grey(powf(0.8f, 4)), 2);
    light.Direction.z = -0.28f;
    set_light(t, 0, light);
    EXPECT_RGB(t, "lit from behind", lit(t, aside), 0, 0);
}

#define SOURCE(color, source) RS(color##MATERIALSOURCE, D3DMCS_##source)

TEST(material_sources, TAG_PIXEL)
{
    /* Red shows the diffuse source, green the ambient one, and blue specular plus emissive. */
    static const struct {
        const char *name;
        DWORD missing;
        D3DCOLOR expected;
        struct setting settings[MAX_SETTINGS];
    } cases[] = {
        { "the material", 0, 0xffccb300 + 0x66, { RS(COLORVERTEX, FALSE) } },
        { "by default", 0, 0x8060b300 + 0x33 + 0x30, { { 0 } } },
        { "swapped",
          0,
          0x30102000 + 0x33 + 0x20,
          { SOURCE(DIFFUSE, COLOR2), SOURCE(AMBIENT, COLOR2), SOURCE(SPECULAR, COLOR1) } },
        { "emissive",
          0,
          0xffdcd300 + 0x33 + 0x30,
          { SOURCE(DIFFUSE, MATERIAL), SOURCE(SPECULAR, MATERIAL), SOURCE(EMISSIVE, COLOR2) } },
        { "an absent colour", D3DFVF_SPECULAR, 0x8060b300 + 0x66, { SOURCE(AMBIENT, COLOR2) } },
    };
    set_up_lighting(t, (D3DMATERIAL8){ .Diffuse = { 0.8f, 0, 0, 1 },
                                       .Ambient = { 0, 0.7f, 0, 0 },
                                       .Specular = { 0, 0, 0.2f, 0 },
                                       .Emissive = { 0, 0, 0.2f, 0 },
                                       .Power = 1 });
    set_light(t, 0,
              (D3DLIGHT8){ D3DLIGHT_DIRECTIONAL, .Diffuse = { 1, 0, 0, 0 },
                           .Specular = { 0, 0, 1, 0 }, .Direction = { 0, 0, 1 } });
    set_state(t, D3DRS_AMBIENT, 0x00ff00);
    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    set_state(t, D3DRS_COLORVERTEX, TRUE);
    DWORD baseline = save_state(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_row(t, baseline, cases[i].settings);
        DEVICE(t, SetVertexShader, LIT_FVF & ~cases[i].missing);
        EXPECT_ARGB(t, cases[i].name, lit(t, facing), cases[i].expected, 2);
    }
}

TEST(spaces, TAG_PIXEL)
{
    set_up_lighting(t, (D3DMATERIAL8){ .Diffuse = white });
    set_light(t, 0,
              (D3DLIGHT8){ D3DLIGHT_DIRECTIONAL, .Diffuse = white, .Direction = { 0, 0, 1 } });

    /* Stretching a surface along its normal shortens the normal. */
    set_transform(t, D3DTS_WORLD, (D3DMATRIX){ ._11 = 1, ._22 = 1, ._33 = 4, ._44 = 1 });
    struct lit_vertex tilted = facing;
    tilted.normal = (D3DVECTOR){ 0.6f, 0, -1.8f };
    EXPECT_RGB(t, "the inverse transpose", lit(t, tilted), grey(0.45f), 1);
    set_state(t, D3DRS_NORMALIZENORMALS, TRUE);
    EXPECT_RGB(t, "normalised", lit(t, tilted), grey(0.6f), 1);
    tilted.normal = (D3DVECTOR){ 0 };
    EXPECT_RGB(t, "a normal of zero", lit(t, tilted), 0, 0);
    set_transform(t, D3DTS_WORLD, (D3DMATRIX){ ._11 = -1, ._22 = 1, ._33 = 1, ._44 = 1 });
    EXPECT_RGB(t, "a mirror", lit(t, facing), grey(1), 1);

    /* Lights are in world space, so turning and moving the camera changes nothing. */
    set_transform(t, D3DTS_WORLD, translation_matrix(3, 3, 0));
    set_transform(t, D3DTS_VIEW,
                  (D3DMATRIX){ ._13 = 1, ._22 = 1, ._31 = -1, ._41 = 7, ._43 = 2, ._44 = 1 });
    EXPECT_RGB(t, "a direction", lit(t, facing), grey(1), 1);
    set_light(t, 0, (D3DLIGHT8)SPOT(.Diffuse = white, .Theta = 1.5f, .Phi = 1.5f));
    EXPECT_RGB(t, "a position and an axis", lit(t, facing), grey(0.8f), 1);
}

/* Normals go through the inverse of all sixteen numbers, so then even a move changes them. */
TEST(a_move_under_a_matrix_that_projects, TAG_PIXEL | TAG_X32)
{
    const D3DMATRIX projecting = { ._11 = 1, ._22 = 1, ._33 = 1, ._34 = 1, ._44 = 1 };
    set_up_lighting(t, (D3DMATERIAL8){ .Diffuse = white });
    set_light(t, 0,
              (D3DLIGHT8){ D3DLIGHT_DIRECTIONAL, .Diffuse = white, .Direction = { 0, 0, 1 } });
    for (int in_view = 0; in_view < 2; in_view++) {
        set_transform(t, D3DTS_VIEW, in_view ? projecting : translation_matrix(0, 0, 0));
        for (int step = 0; step < 3; step++) {
            D3DMATRIX world = in_view ? translation_matrix(0, 0, 0) : projecting;
            world._43 = -0.25f * (float)step;
            set_transform(t, D3DTS_WORLD, world);
            EXPECT_RGB(t, ROW("in the view %d, step %d", in_view, step), lit(t, facing),
                       grey(in_view ? 1 + world._43 : 1 / (1 - world._43)), 1);
        }
    }
}
