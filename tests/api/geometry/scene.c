#include "scene.h"

#include <math.h>

struct screen_vertex on_screen(float x, float y, D3DCOLOR color)
{
    return (struct screen_vertex){ x, y, 0.5F, 1, color, 0, 0 };
}

struct model_vertex in_model(float x, float y, D3DCOLOR color)
{
    return (struct model_vertex){ x, y, 0.5F, { 0, 0, -1 }, color, 0, 0 };
}

void use_pixel_space(struct fixture *t)
{
    D3DMATRIX projection = identity_matrix();
    projection._11 = 2.0F / TARGET_SIZE;
    projection._22 = -2.0F / TARGET_SIZE;
    projection._41 = -1;
    projection._42 = 1;
    DEVICE(t, SetTransform, D3DTS_PROJECTION, &projection);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_ZENABLE, FALSE);
}

void use_additive_blending(struct fixture *t)
{
    set_state(t, D3DRS_ALPHABLENDENABLE, TRUE);
    set_state(t, D3DRS_SRCBLEND, D3DBLEND_ONE);
    set_state(t, D3DRS_DESTBLEND, D3DBLEND_ONE);
}

void use_stripes(struct fixture *t, bool along_v)
{
    static const D3DCOLOR texels[] = { RED, GREEN, BLUE, WHITE };
    set_texture(t, 0, make_texture(t, along_v ? 1 : 4, along_v ? 4 : 1, D3DFMT_A8R8G8B8, texels));
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
}

struct picture draw_on_screen(struct fixture *t, D3DPRIMITIVETYPE type, UINT primitive_count,
                              const struct screen_vertex *vertices)
{
    clear_target(t, 0);
    DEVICE(t, SetVertexShader, SCREEN_FVF);
    draw_vertices(t, type, primitive_count, vertices, sizeof *vertices);
    return read_target(t);
}

struct picture draw_model(struct fixture *t, D3DPRIMITIVETYPE type, UINT primitive_count,
                          const struct model_vertex *vertices)
{
    clear_target(t, 0);
    DEVICE(t, SetVertexShader, MODEL_FVF);
    draw_vertices(t, type, primitive_count, vertices, sizeof *vertices);
    return read_target(t);
}

unsigned count_lit(struct picture picture)
{
    return picture.width * picture.height - count_pixels(picture, 0, 0);
}

void expect_pixels(struct fixture *t, const char *row, struct picture picture, const char *list)
{
    unsigned count = (strlen(list) + 1) / 3;
    for (unsigned i = 0; i < count; i++) {
        int x = list[3 * i] - '0';
        int y = list[3 * i + 1] - '0';
        EXPECT_RGB(t, ROW("%s, at %d,%d", row, x, y), pixel_at(picture, x, y), WHITE, 0);
    }
    EXPECT_EQ(t, row, count_lit(picture), count);
}

void expect_spots(struct fixture *t, const char *row, struct picture picture,
                  const struct spot *spots, size_t count)
{
    /* A spot midway between pixels may light either. */
    const double reach = 0.51;
    bool *shown = scratch(t, count + 1);
    for (int i = 0; i < picture.width * picture.height; i++) {
        int x = i % picture.width;
        int y = i / picture.width;
        if (!(pixel_at(picture, x, y) & 0xffffff))
            continue;
        bool wanted = false;
        for (size_t n = 0; n < count; n++)
            if (fabs(spots[n].x - x) < reach && fabs(spots[n].y - y) < reach)
                wanted = shown[n] = true;
        EXPECT(t, ROW("%s, lit at %d,%d", row, x, y), wanted);
    }
    for (size_t n = 0; n < count; n++)
        EXPECT(t, ROW("%s, spot at %.2f,%.2f", row, spots[n].x, spots[n].y), shown[n]);
}

IDirect3DVertexBuffer8 *make_destination(struct fixture *t, DWORD fvf, UINT size, BYTE fill)
{
    IDirect3DVertexBuffer8 *buffer;
    BYTE *bytes;
    DEVICE(t, CreateVertexBuffer, size, 0, fvf, D3DPOOL_MANAGED, &buffer);
    own(t, buffer);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &bytes, 0));
    memset(bytes, fill, size);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    return buffer;
}

void *read_buffer(struct fixture *t, IDirect3DVertexBuffer8 *buffer)
{
    D3DVERTEXBUFFER_DESC desc;
    BYTE *bytes;
    REQUIRE_OK(t, IDirect3DVertexBuffer8_GetDesc(buffer, &desc));
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &bytes, D3DLOCK_READONLY));
    void *copy = memcpy(scratch(t, desc.Size), bytes, desc.Size);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    return copy;
}

void use_vertices(struct fixture *t, const void *vertices, UINT count, UINT stride)
{
    DEVICE(t, SetStreamSource, 0, make_vertex_buffer(t, vertices, count * stride), stride);
}
