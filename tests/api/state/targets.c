/* The render target, the depth surface and the viewport. */
#include "members.h"

static IDirect3DSurface8 *make_target(struct fixture *t, UINT width, UINT height,
                                      D3DMULTISAMPLE_TYPE samples)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateRenderTarget, width, height, D3DFMT_A8R8G8B8, samples, FALSE, &surface);
    return own(t, surface);
}

static IDirect3DSurface8 *make_depth(struct fixture *t, UINT width, UINT height)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, CreateDepthStencilSurface, width, height, D3DFMT_D24S8, D3DMULTISAMPLE_NONE,
           &surface);
    return own(t, surface);
}

static void expect_viewport(struct fixture *t, const char *row, D3DVIEWPORT8 expected)
{
    D3DVIEWPORT8 viewport;
    DEVICE(t, GetViewport, &viewport);
    EXPECT_BYTES(t, row, &viewport, &expected, sizeof viewport);
}

static void expect_targets(struct fixture *t, const char *row, void *color, void *depth)
{
    IDirect3DSurface8 *surface;
    DEVICE(t, GetRenderTarget, &surface);
    EXPECT_PTR(t, row, released(surface), color);
    EXPECT_HR(t, row, IDirect3DDevice8_GetDepthStencilSurface(t->device, &surface),
              depth ? D3D_OK : D3DERR_NOTFOUND);
    EXPECT_PTR(t, row, released(surface), depth);
}

TEST(a_viewport_must_stay_inside_the_target)
{
    static const D3DVIEWPORT8 inside = { 60, 1, 4, 63, 0.5f, 1 };
    static const D3DVIEWPORT8 outside[] = {
        { 0, 0, 65, 64, 0, 1 }, { 0, 1, 64, 64, 0, 1 }, { 65, 0, 0, 0, 0, 1 },
        { ~0U, 0, 2, 2, 0, 1 }, { 0, 2, 2, ~0U, 0, 1 },
    };
    DEVICE(t, SetViewport, &inside);
    for (size_t i = 0; i < ARRAY_SIZE(outside); i++) {
        EXPECT_REFUSED(t, SetViewport, &outside[i]);
        expect_viewport(t, ROW("case %zu", i), inside);
    }
}

TEST(lenient_viewport_forgives_one_pixel, TAG_OCTAVO, .config = "lenient_viewport=on")
{
    DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 1, 0, 64, 65, 0, 1 }));
    expect_viewport(t, "", (D3DVIEWPORT8){ 1, 0, 63, 64, 0, 1 });
    EXPECT_REFUSED(t, SetViewport, (&(D3DVIEWPORT8){ 2, 0, 64, 64, 0, 1 }));
}

TEST(the_viewport_places_draws_and_scales_depth, TAG_PIXEL)
{
    static const struct {
        float min_z, max_z, z, depth;
    } cases[] = { { 0, 1, 0.3F, 0.3F }, { 0.5F, 0.7F, 0.5F, 0.6F }, { 0.8F, 0.8F, 0.1F, 0.8F } };

    set_state(t, D3DRS_LIGHTING, FALSE);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        for (int side = -1; side <= 1; side += 2) {
            DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 0, 0, TARGET_SIZE, TARGET_SIZE, 0, 1 }));
            DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0,
                   cases[i].depth + 0.01F * side, 0);
            DEVICE(t, SetViewport,
                   (&(D3DVIEWPORT8){ 8, 20, 10, 5, cases[i].min_z, cases[i].max_z }));
            draw_full_quad(t, cases[i].z, 0xFF00FF00);

            struct picture picture = read_target(t);
            const char *row = ROW("case %zu, side %d", i, side);
            EXPECT_EQ(t, row, count_pixels(picture, 0x00FF00, 0), side > 0 ? 50 : 0);
            EXPECT_RGB(t, row, pixel_at(picture, 8, 20) & pixel_at(picture, 17, 24),
                       side > 0 ? 0x00FF00 : 0, 0);
        }
    }
}

TEST(setting_a_colour_target_resets_the_viewport)
{
    static const D3DVIEWPORT8 part = { 1, 2, 3, 4, 0.25F, 0.5F }, whole = { 0, 0, 32, 16, 0, 1 };
    IDirect3DSurface8 *color = make_target(t, 32, 16, D3DMULTISAMPLE_NONE),
                      *depth = make_depth(t, 40, 40);
    for (int time = 0; time < 2; time++) {
        DEVICE(t, SetViewport, &part);
        DEVICE(t, SetRenderTarget, color, depth);
        expect_viewport(t, time ? "the same again" : "a new one", whole);
    }
    expect_targets(t, "both set", color, depth);
    EXPECT_REFERENCES(t, "a binding is not counted", color, 1);

    DEVICE(t, SetViewport, &part);
    DEVICE(t, SetRenderTarget, NULL, NULL);
    expect_targets(t, "both NULL", color, NULL);
    expect_viewport(t, "both NULL", part);

    DEVICE(t, BeginStateBlock);
    DEVICE(t, SetRenderTarget, color, depth);
    expect_targets(t, "while recording", color, depth);
    expect_viewport(t, "while recording", whole);
}

TEST(unfit_surfaces_are_refused)
{
    IDirect3DSurface8 *color = make_target(t, 32, 32, D3DMULTISAMPLE_NONE),
                      *depth = make_depth(t, 32, 32), *image;
    DEVICE(t, CreateImageSurface, 32, 32, D3DFMT_A8R8G8B8, &image);
    own(t, image);
    DEVICE(t, SetRenderTarget, color, depth);

    EXPECT_REFUSED(t, SetRenderTarget, image, NULL);
    EXPECT_REFUSED(t, SetRenderTarget, depth, NULL);
    EXPECT_REFUSED(t, SetRenderTarget, color, color);
    EXPECT_REFUSED(t, SetRenderTarget, NULL, make_depth(t, 31, 32));
    EXPECT_REFUSED(t, SetRenderTarget, make_target(t, 32, 33, D3DMULTISAMPLE_NONE), depth);
    EXPECT_REFUSED(t, SetRenderTarget, make_target(t, 32, 32, D3DMULTISAMPLE_4_SAMPLES), depth);
    expect_targets(t, "", color, depth);
}

TEST(depth_outlasts_its_binding_and_serves_a_cube_face, TAG_PIXEL)
{
    IDirect3DCubeTexture8 *cube;
    IDirect3DSurface8 *face, *depth = make_depth(t, 16, 16);
    DEVICE(t, CreateCubeTexture, 32, 2, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
           &cube);
    own(t, cube);
    REQUIRE_OK(t,
               IDirect3DCubeTexture8_GetCubeMapSurface(cube, D3DCUBEMAP_FACE_NEGATIVE_Y, 1, &face));
    own(t, face);

    DEVICE(t, SetRenderTarget, make_target(t, 16, 16, D3DMULTISAMPLE_NONE), depth);
    clear_target(t, 0);
    draw_rect(t, (RECT){ 0, 0, 4, 16 }, 0.25F, 0xFFFF0000);
    DEVICE(t, SetRenderTarget, face, NULL);
    clear_target(t, 0);
    DEVICE(t, SetRenderTarget, NULL, depth);
    draw_rect(t, (RECT){ 0, 0, 16, 16 }, 0.5F, 0xFF0000FF);
    EXPECT_EQ(t, "", count_pixels(read_surface(t, face), 0x0000FF, 0), 12 * 16);
}
