/* The switches that single games need. */
#include "options.h"
#include "support/assemble.h"

#include <math.h>

enum { SWITCHING = TAG_NO_DEVICE | TAG_OCTAVO };

TEST(lenient_reset, SWITCHING)
{
    static const D3DCOLOR texel = GREEN;
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "lenient_reset=on" : "");
        IDirect3DTexture8 *leaked;
        DEVICE(t, CreateTexture, 1, 1, 1, D3DUSAGE_DYNAMIC, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT,
               &leaked);
        fill_level(t, own(t, leaked), 0, &texel);
        back_buffer(t, 0);
        EXPECT_HR(t, ROW("on %d", on), try_reset(t, default_parameters(t)),
                  on ? D3D_OK : D3DERR_DEVICELOST);
        if (!on)
            continue;
        set_texture(t, 0, leaked);
        clear_target(t, RED);
        draw_rect(t, (RECT){ 0, 0, 8, 8 }, 0, WHITE);
        EXPECT_RGB(t, "the leak still draws", read_pixel(t, 4, 4), GREEN, 0);
    }
}

TEST(lenient_present, SWITCHING | TAG_WINDOW)
{
    const RECT part = { 0, 0, 8, 8 };
    D3DPRESENT_PARAMETERS odd[] = { default_parameters(t), default_parameters(t),
                                    default_parameters(t) };
    odd[0].SwapEffect = D3DSWAPEFFECT_COPY_VSYNC;
    odd[0].BackBufferCount = 2;
    odd[1].FullScreen_PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE;
    odd[2].BackBufferFormat = D3DFMT_R5G6B5;
    for (int on = 0; on <= 1; on++) {
        HRESULT expected = on ? D3D_OK : D3DERR_INVALIDCALL;
        restart_with(t, on ? "lenient_present=on" : "");
        EXPECT_HR(t, "a rectangle", IDirect3DDevice8_Present(t->device, &part, NULL, NULL, NULL),
                  expected);
        for (size_t i = 0; i < ARRAY_SIZE(odd); i++)
            EXPECT_HR(t, ROW("parameters %zu", i), try_reset(t, odd[i]), expected);

        go_fullscreen(t, 640, 480);
        show_color(t, RED);
        show_color(t, GREEN);
        EXPECT_RGB(t, "DISCARD in fullscreen", read_center_pixel(t), on ? GREEN : RED, 0);
    }
}

TEST(lenient_viewport, SWITCHING)
{
    const D3DVIEWPORT8 one_over = { 32, 0, 33, TARGET_SIZE, 0, 1 };
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "lenient_viewport=on" : "");
        EXPECT_HR(t, ROW("on %d", on), IDirect3DDevice8_SetViewport(t->device, &one_over),
                  on ? D3D_OK : D3DERR_INVALIDCALL);
        draw_full_quad(t, 0.5F, GREEN);
        EXPECT_RGB(t, ROW("on %d", on), read_pixel(t, 8, 8), on ? 0 : GREEN, 0);
    }
}

struct colored_vertex {
    float x, y, z;
    D3DCOLOR color;
};

static const struct colored_vertex red_triangle[] = {
    { -1, -1, 0.5F, RED },
    { -1, 3, 0.5F, RED },
    { 3, -1, 0.5F, RED },
};

TEST(whole_buffer_locks, SWITCHING)
{
    enum { FIRST = 1000 }; /* far from the lock: writes near it show anyway */
    struct colored_vertex *contents = scratch(t, (FIRST + 3) * sizeof *contents);
    for (int i = 0; i < 3; i++)
        contents[FIRST + i] = red_triangle[i];
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "whole_buffer_locks=on" : "");
        IDirect3DVertexBuffer8 *buffer =
            make_vertex_buffer(t, contents, (FIRST + 3) * sizeof *contents);
        DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_DIFFUSE);
        DEVICE(t, SetStreamSource, 0, buffer, sizeof *red_triangle);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, FIRST, 1);
        EXPECT_RGB(t, "at first", read_center_pixel(t), RED, 0);

        struct colored_vertex *vertices;
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 4, (BYTE **)&vertices, 0));
        for (int i = 0; i < 3; i++)
            vertices[FIRST + i].color = GREEN;
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, FIRST, 1);
        EXPECT_RGB(t, ROW("on %d", on), read_center_pixel(t), on ? GREEN : RED, 0);
    }
}

TEST(zbias_scale, SWITCHING)
{
    /* A bias of 16 is worth 16/65535: not enough for this gap, until it is multiplied by 10. */
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "zbias_scale=10" : "");
        draw_full_quad(t, 0.5F, RED);
        set_state(t, D3DRS_ZBIAS, 16);
        draw_full_quad(t, 0.501F, GREEN);
        EXPECT_RGB(t, ROW("on %d", on), read_center_pixel(t), on ? GREEN : RED, 0);
    }
}

/* White where the reference is no deeper than a shadow buffer full of 0.5, otherwise black. */
static D3DCOLOR compare_with_shadow(struct fixture *t, float reference, float w)
{
    IDirect3DTexture8 *shadow;
    IDirect3DSurface8 *depth;
    DEVICE(t, CreateTexture, TARGET_SIZE, TARGET_SIZE, 1, D3DUSAGE_DEPTHSTENCIL, D3DFMT_D16,
           D3DPOOL_DEFAULT, &shadow);
    own(t, shadow);
    REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(shadow, 0, &depth));
    DEVICE(t, SetRenderTarget, NULL, own(t, depth));
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, RED, 0.5F, 0);
    DEVICE(t, SetRenderTarget, NULL, NULL);

    const float vertices[3][8] = {
        { -1, -1, 0, 1, 0.5F, 0.5F, reference, w },
        { 200, -1, 0, 1, 0.5F, 0.5F, reference, w },
        { -1, 200, 0, 1, 0.5F, 0.5F, reference, w },
    };
    set_texture(t, 0, shadow);
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE4(0));
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, vertices, sizeof *vertices);
    return read_center_pixel(t);
}

TEST(shadow_scaling, SWITCHING)
{
    restart_with(t, "");
    EXPECT_RGB(t, "without", compare_with_shadow(t, 0.25F * 65535, 1), 0, 0);
    restart_with(t, "shadow_scaling=on");
    EXPECT_RGB(t, "nearer", compare_with_shadow(t, 0.25F * 65535, 1), WHITE, 0);
    EXPECT_RGB(t, "deeper", compare_with_shadow(t, 0.75F * 65535, 1), 0, 0);
}

TEST(shadow_projection, SWITCHING)
{
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "shadow_projection=on" : "");
        EXPECT_RGB(t, ROW("on %d", on), compare_with_shadow(t, 0.75F, 2), on ? WHITE : 0, 0);
    }
}

TEST(soft_spots, SWITCHING)
{
    /* The point is 0.4 from the axis of a cone of 0.5, which softens from 0.25 outwards. */
    const float point[] = { 0, 0, 0.5F, 0, 0, -1 };
    const D3DMATERIAL8 material = { .Ambient = { 1, 1, 1, 1 } };
    const D3DLIGHT8 light = { .Type = D3DLIGHT_SPOT,
                              .Ambient = { 0, 1, 0, 1 },
                              .Position = { 0, 0, -1 },
                              .Direction = { sinf(0.4F), 0, cosf(0.4F) },
                              .Range = 10,
                              .Falloff = 1,
                              .Attenuation0 = 1,
                              .Theta = 1,
                              .Phi = 1 };
    float soft = (cosf(0.4F) - cosf(0.5F)) / (cosf(0.25F) - cosf(0.5F));
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "soft_spots=on" : "");
        set_state(t, D3DRS_LIGHTING, TRUE);
        set_state_float(t, D3DRS_POINTSIZE, 8);
        DEVICE(t, SetMaterial, &material);
        DEVICE(t, SetLight, 0, &light);
        DEVICE(t, LightEnable, 0, TRUE);
        DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);
        draw_vertices(t, D3DPT_POINTLIST, 1, point, sizeof point);
        EXPECT_RGB(t, ROW("on %d", on), read_center_pixel(t),
                   on ? (D3DCOLOR)(255 * soft) << 8 : GREEN, 2);
    }
}

TEST(declaration, SWITCHING)
{
    static const DWORD declares_v5[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(5, D3DVSDT_D3DCOLOR), D3DVSD_END() };
    struct assembly reads_v6 = assemble("vs.1.1; mov oPos, v0; mov oD0, v6");
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "declaration=v0 float3, v6 color" : "");
        DWORD shader;
        if (SUCCEEDED(IDirect3DDevice8_CreateVertexShader(t->device, declares_v5, reads_v6.tokens,
                                                          &shader, 0))) {
            DEVICE(t, SetVertexShader, shader);
            draw_vertices(t, D3DPT_TRIANGLELIST, 1, red_triangle, sizeof *red_triangle);
        }
        EXPECT_RGB(t, ROW("on %d", on), read_center_pixel(t), on ? RED : 0, 0);
    }
}
