/* Scenes and Clear. */
#include "cells.h"

TEST(scenes_must_balance_but_drawing_needs_none, TAG_PIXEL)
{
    EXPECT_HR(t, "stray end", IDirect3DDevice8_EndScene(t->device), D3DERR_INVALIDCALL);
    DEVICE(t, BeginScene);
    EXPECT_HR(t, "nested begin", IDirect3DDevice8_BeginScene(t->device), D3DERR_INVALIDCALL);
    DEVICE(t, EndScene);
    EXPECT_HR(t, "second end", IDirect3DDevice8_EndScene(t->device), D3DERR_INVALIDCALL);

    struct flat_vertex vertices[6];
    put_cell(vertices, 0, cell_color(0));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    DEVICE(t, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, vertices, sizeof *vertices);
    expect_cells(t, "outside a scene", 1);
}

TEST(rectangles_are_cut_to_the_viewport, TAG_PIXEL | TAG_X32)
{
    static const D3DRECT rects[] = { { -100, -100, 12, 10 },
                                     { 20, 20, 1000, 1000 },
                                     { 30, 30, 10, 10 } };
    static const struct {
        const char *name;
        const D3DRECT *rects;
        DWORD count;
        unsigned pixels;
    } cases[] = {
        { "no rectangles", NULL, 0, 32 * 16 },
        { "a count without rectangles", NULL, 2, 32 * 16 },
        { "rectangles without a count", rects, 0, 0 },
        { "top left", rects, 1, 4 * 2 },
        { "two and an inverted one", rects, 3, 4 * 2 + 20 * 4 },
    };

    /* None of these concerns Clear. */
    set_state(t, D3DRS_COLORWRITEENABLE, 0);
    set_state(t, D3DRS_ALPHABLENDENABLE, TRUE);
    set_state(t, D3DRS_SRCBLEND, D3DBLEND_ZERO);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 0, 0, TARGET_SIZE, TARGET_SIZE, 0, 1 }));
        clear_target(t, 0);
        DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 8, 8, 32, 16, 0, 1 }));
        DEVICE(t, Clear, cases[i].count, cases[i].rects, D3DCLEAR_TARGET, 0x80102030, 0, 0);
        struct picture picture = read_target(t);
        EXPECT_EQ(t, cases[i].name, count_pixels(picture, 0x102030, 0), cases[i].pixels);
        EXPECT_ARGB(t, cases[i].name, pixel_at(picture, 8, 8), cases[i].pixels ? 0x80102030 : 0, 0);
    }
}

TEST(each_flag_clears_its_own_buffer, TAG_PIXEL)
{
    set_state(t, D3DRS_ZWRITEENABLE, FALSE);
    set_state(t, D3DRS_STENCILENABLE, TRUE);
    set_state(t, D3DRS_STENCILWRITEMASK, 0);
    set_state(t, D3DRS_STENCILREF, 7);
    for (DWORD row = 0; row < 16; row++) {
        DWORD flags = row % 8;
        clear_target(t, 0x0000ff);
        if (row >= 8) /* ends the render pass, so that the next clear begins one */
            read_center_pixel(t);
        DEVICE(t, Clear, 0, NULL, flags, 0xff0000, 0.25F, 7);
        set_state(t, D3DRS_STENCILFUNC, D3DCMP_ALWAYS);
        draw_rect(t, cell_area(1), 0.5F, 0x00ff00);
        set_state(t, D3DRS_STENCILFUNC, D3DCMP_EQUAL);
        draw_rect(t, cell_area(2), 0, 0x00ff00);

        struct picture picture = read_target(t);
        D3DCOLOR background = flags & D3DCLEAR_TARGET ? 0xff0000 : 0x0000ff;
        EXPECT_RGB(t, ROW("colour, row %lu", row), pixel_at(picture, 4, 4), background, 0);
        EXPECT_RGB(t, ROW("depth, row %lu", row), pixel_at(picture, 12, 4),
                   flags & D3DCLEAR_ZBUFFER ? background : 0x00ff00, 0);
        EXPECT_RGB(t, ROW("stencil, row %lu", row), pixel_at(picture, 20, 4),
                   flags & D3DCLEAR_STENCIL ? 0x00ff00 : background, 0);
    }
}

TEST(buffers_that_are_not_there_cannot_be_cleared, TAG_PIXEL)
{
    IDirect3DSurface8 *depth;
    DEVICE(t, CreateDepthStencilSurface, TARGET_SIZE, TARGET_SIZE, D3DFMT_D16, D3DMULTISAMPLE_NONE,
           &depth);
    DEVICE(t, SetRenderTarget, NULL, own(t, depth));
    EXPECT_HR(
        t, "no stencil",
        IDirect3DDevice8_Clear(t->device, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_STENCIL, 0xff, 1, 0),
        D3DERR_INVALIDCALL);
    DEVICE(t, SetRenderTarget, NULL, NULL);
    EXPECT_HR(
        t, "no depth",
        IDirect3DDevice8_Clear(t->device, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0xff, 1, 0),
        D3DERR_INVALIDCALL);
    expect_cells(t, "refused", 0);
}
