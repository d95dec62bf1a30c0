/* The four draw calls: primitive types, indices, strides, and what they refuse. */
#include "cells.h"

#include <string.h>

enum source { USER, MANAGED, DYNAMIC, SYSTEM, SOURCE_COUNT };
enum { LEAD = 3, BASE = 2, FIRST_INDEX = 5, MOST = 16, WIDEST = 64 };

static IDirect3DVertexBuffer8 *vertex_buffer(struct fixture *t, enum source source,
                                             const void *data, UINT size)
{
    IDirect3DVertexBuffer8 *buffer;
    BYTE *bytes;
    D3DPOOL pool = source == DYNAMIC  ? D3DPOOL_DEFAULT
                   : source == SYSTEM ? D3DPOOL_SYSTEMMEM
                                      : D3DPOOL_MANAGED;
    DEVICE(t, CreateVertexBuffer, size, source == DYNAMIC ? D3DUSAGE_DYNAMIC : 0, 0, pool, &buffer);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &bytes, 0));
    memcpy(bytes, data, size);
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    return own(t, buffer);
}

struct shape {
    D3DPRIMITIVETYPE type;
    unsigned count, corners[6];
};

static const struct shape shapes[] = {
    { D3DPT_TRIANGLELIST, 6, { 0, 1, 2, 0, 2, 3 } },
    { D3DPT_TRIANGLESTRIP, 4, { 1, 2, 0, 3 } },
    { D3DPT_TRIANGLEFAN, 4, { 0, 1, 2, 3 } },
};

/* The vertices start at LEAD, and with indices they are stored backwards. */
static void draw_shape(struct fixture *t, unsigned cell, const struct shape *shape,
                       enum source source, unsigned index_size, unsigned stride)
{
    BYTE vertices[MOST * WIDEST] = { 0 };
    BYTE indices[MOST * 4] = { 0 };
    for (unsigned i = 0; i < shape->count; i++) {
        struct flat_vertex vertex = cell_corner(cell, shape->corners[i], cell_color(cell));
        unsigned place = LEAD + (index_size ? shape->count - 1 - i : i);
        unsigned index = place - (source == USER ? 0 : BASE);
        memcpy(vertices + (size_t)place * stride, &vertex, sizeof vertex);
        memcpy(indices + (size_t)(FIRST_INDEX + i) * index_size, &index, index_size);
    }

    D3DFORMAT format = index_size == 2 ? D3DFMT_INDEX16 : D3DFMT_INDEX32;
    if (source == USER && index_size) {
        DEVICE(t, DrawIndexedPrimitiveUP, shape->type, LEAD, shape->count, 2,
               indices + (size_t)FIRST_INDEX * index_size, format, vertices, stride);
    } else if (source == USER) {
        DEVICE(t, DrawPrimitiveUP, shape->type, 2, vertices + (size_t)LEAD * stride, stride);
    } else {
        DEVICE(t, SetStreamSource, 0, vertex_buffer(t, source, vertices, sizeof vertices), stride);
        DEVICE(t, SetIndices, make_index_buffer(t, format, indices, sizeof indices), BASE);
        if (index_size)
            DEVICE(t, DrawIndexedPrimitive, shape->type, LEAD - BASE, shape->count, FIRST_INDEX, 2);
        else
            DEVICE(t, DrawPrimitive, shape->type, LEAD, 2);
    }
}

/* Culling is on, so a triangle of the wrong winding goes missing. */
TEST(every_triangle_type_from_every_source, TAG_PIXEL | TAG_X32)
{
    static const unsigned strides[] = { sizeof(struct flat_vertex), 23, WIDEST };

    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (size_t i = 0; i < ARRAY_SIZE(strides); i++) {
        unsigned cell = 0;
        clear_target(t, 0);
        for (enum source source = 0; source < SOURCE_COUNT; source++)
            for (unsigned index_size = 0; index_size <= 4; index_size += 2)
                for (size_t shape = 0; shape < ARRAY_SIZE(shapes); shape++)
                    draw_shape(t, cell++, &shapes[shape], source, index_size, strides[i]);
        expect_cells(t, ROW("stride %u", strides[i]), cell);
    }
}

/* A cell's two triangles, and so many without area that the draw is worth another route. */
static void draw_large_shape(struct fixture *t, unsigned cell, const struct shape *shape,
                             enum source source, bool indexed)
{
    enum { COUNT = 900 };
    struct flat_vertex *vertices = scratch(t, (LEAD + COUNT) * sizeof *vertices);
    WORD indices[COUNT];
    for (unsigned i = 0; i < COUNT; i++) {
        unsigned place = LEAD + (indexed ? COUNT - 1 - i : i);
        vertices[place] = cell_corner(cell, shape->corners[i < shape->count ? i : shape->count - 1],
                                      cell_color(cell));
        indices[i] = (WORD)(place - BASE);
    }
    UINT primitives = shape->type == D3DPT_TRIANGLELIST ? COUNT / 3 : COUNT - 2;
    DEVICE(t, SetStreamSource, 0,
           vertex_buffer(t, source, vertices, (LEAD + COUNT) * sizeof *vertices), sizeof *vertices);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), BASE);
    if (indexed)
        DEVICE(t, DrawIndexedPrimitive, shape->type, LEAD - BASE, COUNT, 0, primitives);
    else
        DEVICE(t, DrawPrimitive, shape->type, LEAD, primitives);
}

TEST(large_draws_of_every_triangle_type, TAG_PIXEL)
{
    unsigned cell = 0;
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (enum source source = MANAGED; source < SOURCE_COUNT; source++)
        for (int indexed = 0; indexed < 2; indexed++)
            for (size_t shape = 0; shape < ARRAY_SIZE(shapes); shape++)
                draw_large_shape(t, cell++, &shapes[shape], source, indexed);
    expect_cells(t, "", cell);
}

struct colored {
    float x, y, z;
    D3DCOLOR color;
};

/* Each cell has its two triangles and many without area, or only those two. The colours are in the
 * same stream for USER, and otherwise in a second of that kind. */
static void draw_row_of_shapes(struct fixture *t, const struct shape *shape, enum source colors,
                               bool indexed)
{
    enum { COUNT = 60, STRIDE = sizeof(struct colored) };
    struct colored *vertices = scratch(t, (size_t)CELL_COUNT * COUNT * STRIDE);
    WORD indices[COUNT];
    for (unsigned i = 0; i < CELL_COUNT * COUNT; i++) {
        unsigned cell = i / COUNT, n = indexed ? COUNT - 1 - i % COUNT : i % COUNT;
        struct flat_vertex corner =
            cell_corner(cell, shape->corners[n < shape->count ? n : shape->count - 1], 0);
        vertices[i] = (struct colored){ 2 * corner.x / TARGET_SIZE - 1,
                                        1 - 2 * corner.y / TARGET_SIZE, 0.5F, cell_color(cell) };
        indices[n] = (WORD)(i % COUNT);
    }
    UINT size = CELL_COUNT * COUNT * STRIDE;
    DEVICE(t, SetStreamSource, 0, vertex_buffer(t, MANAGED, vertices, size), STRIDE);
    DEVICE(t, SetStreamSource, 1, vertex_buffer(t, colors, vertices, size), STRIDE);
    IDirect3DIndexBuffer8 *buffer = make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices);
    for (unsigned turn = 0; turn < CELL_COUNT; turn++) {
        UINT first = (turn < CELL_COUNT / 2 ? turn : turn ^ 3) * COUNT;
        UINT triangles = turn % 5 == 4 ? 2 : COUNT / 3;
        DEVICE(t, SetIndices, buffer, first);
        if (indexed)
            DEVICE(t, DrawIndexedPrimitive, shape->type, 0, COUNT, 0, triangles);
        else
            DEVICE(t, DrawPrimitive, shape->type, first, triangles);
    }
}

TEST(rows_of_draws_under_one_state, TAG_PIXEL | TAG_X32)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0), D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3),  D3DVSD_STREAM(1),
        D3DVSD_SKIP(3),   D3DVSD_REG(D3DVSDE_DIFFUSE, D3DVSDT_D3DCOLOR), D3DVSD_END()
    };
    DWORD two_streams;
    DEVICE(t, CreateVertexShader, declaration, NULL, &two_streams, 0);
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (enum source colors = USER; colors <= DYNAMIC; colors++)
        for (unsigned row = 0; row < 2 * ARRAY_SIZE(shapes); row++) {
            DEVICE(t, SetVertexShader, colors == USER ? D3DFVF_XYZ | D3DFVF_DIFFUSE : two_streams);
            clear_target(t, 0);
            draw_row_of_shapes(t, &shapes[row / 2], colors, row % 2);
            expect_cells(t, ROW("colours %d, row %u", colors, row), CELL_COUNT);
        }
}

TEST(streams_of_different_kinds_and_strides, TAG_PIXEL | TAG_X32)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(15), D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3),  D3DVSD_STREAM(3),
        D3DVSD_SKIP(1),    D3DVSD_REG(D3DVSDE_DIFFUSE, D3DVSDT_D3DCOLOR), D3DVSD_END()
    };
    static const float positions[][3] = { { 0 }, { 0 }, { -1, 1, 0 }, { 3, 1, 0 }, { -1, -3, 0 } };
    static const D3DCOLOR colors[][2] = {
        { 0, 0xff0000 }, { 0 }, { 0, 0x00ff00 }, { 0, 0x00ff00 }, { 0, 0x00ff00 }
    };
    static const WORD indices[] = { 1, 2, 3 };
    DWORD shader;
    DEVICE(t, CreateVertexShader, declaration, NULL, &shader, 0);
    DEVICE(t, SetVertexShader, shader);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), 1);
    set_state(t, D3DRS_LIGHTING, FALSE);

    for (unsigned row = 0; row < 16; row++) {
        UINT stride = row & 4 ? 0 : sizeof *colors; /* 0: every vertex is the first */
        DEVICE(t, SetStreamSource, 15,
               vertex_buffer(t, row & 1 ? DYNAMIC : MANAGED, positions, sizeof positions),
               sizeof *positions);
        DEVICE(t, SetStreamSource, 3,
               vertex_buffer(t, row & 2 ? DYNAMIC : MANAGED, colors, sizeof colors), stride);
        clear_target(t, 0);
        if (row & 8)
            DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 1, 3, 0, 1);
        else
            DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 2, 1);
        EXPECT_RGB(t, ROW("row %u", row), read_center_pixel(t), stride ? 0x00ff00 : 0xff0000, 0);
    }
}

/* A flat triangle has the colour of its first vertex, which the stride picks. At a stride of 4 the
 * vertices overlap, and at 0 they are one. */
TEST(a_stride_that_changes_from_draw_to_draw, TAG_PIXEL | TAG_X32)
{
    enum { CELLS = 8 };
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0), D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3),  D3DVSD_STREAM(1),
        D3DVSD_SKIP(1),   D3DVSD_REG(D3DVSDE_DIFFUSE, D3DVSDT_D3DCOLOR), D3DVSD_END()
    };
    static const float positions[][3] = { { 0 }, { -2, 2, 0 }, { 6, 2, 0 }, { -2, -6, 0 } };
    static const unsigned turns[] = { 7, 6, 0, 5, 4, 2, 3, 1, 3 };
    D3DCOLOR colors[4 * CELLS] = { 0 };
    for (unsigned cell = 0; cell < CELLS; cell++)
        colors[1 + cell] = cell_color(cell);
    DWORD shader;
    DEVICE(t, CreateVertexShader, declaration, NULL, &shader, 0);
    DEVICE(t, SetVertexShader, shader);
    DEVICE(t, SetStreamSource, 0, vertex_buffer(t, MANAGED, positions, sizeof positions),
           sizeof *positions);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    for (enum source source = MANAGED; source <= DYNAMIC; source++) {
        IDirect3DVertexBuffer8 *buffer = vertex_buffer(t, source, colors, sizeof colors);
        D3DVIEWPORT8 viewport = { 0, 0, TARGET_SIZE, TARGET_SIZE, 0, 1 };
        DEVICE(t, SetViewport, &viewport);
        clear_target(t, 0);
        for (size_t turn = 0; turn < ARRAY_SIZE(turns); turn++) {
            RECT area = cell_area(turns[turn]);
            viewport = (D3DVIEWPORT8){ area.left, area.top, CELL, CELL, 0, 1 };
            DEVICE(t, SetViewport, &viewport);
            DEVICE(t, SetStreamSource, 1, buffer, turns[turn] * sizeof *colors);
            DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 1, 1);
        }
        expect_cells(t, ROW("source %u", source), CELLS);
    }
}

/* Drawn often enough, the buffer gets a padded copy, which must follow a write. */
TEST(a_stride_that_misaligns_its_floats, TAG_PIXEL | TAG_X32)
{
    enum { STRIDE = sizeof(struct flat_vertex) + 2, VERTICES = 6 * CELL_COUNT, REPEATS = 24 };
    WORD indices[VERTICES];
    for (unsigned i = 0; i < VERTICES; i++)
        indices[i] = (WORD)i;
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, (1 + VERTICES) * STRIDE, 0, 0, D3DPOOL_MANAGED, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), STRIDE);
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), 1);
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (unsigned round = 0; round < 2; round++) {
        BYTE *data;
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &data, 0));
        for (unsigned i = 0; i < VERTICES; i++) {
            struct flat_vertex quad[6];
            unsigned cell = round ? i / 6 : CELL_COUNT - 1 - i / 6;
            put_cell(quad, cell, cell_color(cell));
            memcpy(data + (1 + i) * STRIDE, &quad[i % 6], sizeof quad[0]);
        }
        REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
        UINT cells = CELL_COUNT - round * 8;
        for (unsigned time = 0; time < REPEATS; time++) {
            clear_target(t, 0);
            if (time % 2)
                DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, VERTICES, 0, 2 * cells);
            else
                DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 1, 2 * cells);
            expect_cells(t, ROW("round %u, time %u", round, time), cells);
        }
    }
}

TEST(indices_beyond_16_bits_and_misstated_ranges, TAG_PIXEL)
{
    enum { FAR_VERTEX = 70000, SIZE = (FAR_VERTEX + 6) * sizeof(struct flat_vertex) };
    struct flat_vertex *vertices = scratch(t, SIZE);
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (enum source source = MANAGED; source <= DYNAMIC; source++) {
        unsigned cell = source - MANAGED;
        put_cell(vertices, cell, cell_color(cell));
        put_cell(vertices + FAR_VERTEX, cell, cell_color(cell));
        const DWORD indices[] = { 0, FAR_VERTEX + 1, 2, FAR_VERTEX + 3, 4, FAR_VERTEX + 5 };
        DEVICE(t, SetStreamSource, 0, vertex_buffer(t, source, vertices, SIZE), sizeof *vertices);
        DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX32, indices, sizeof indices), 0);
        DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 1, 2, 0, 2);
    }
    expect_cells(t, "far apart", 2);
}

TEST(indexed_points, TAG_PIXEL)
{
    const struct flat_vertex points[] = { { 4, 4, 0, 1, 0xff0000 },
                                          { 12, 4, 0, 1, 0x00ff00 },
                                          { 20, 4, 0, 1, 0x0000ff } };
    static const WORD indices[] = { 2, 0 };
    DEVICE(t, SetVertexShader, FLAT_FVF);
    DEVICE(t, DrawIndexedPrimitiveUP, D3DPT_POINTLIST, 0, 3, 2, indices, D3DFMT_INDEX16, points,
           sizeof *points);
    struct picture picture = read_target(t);
    for (int i = 0; i < 3; i++)
        EXPECT_RGB(t, ROW("point %d", i), pixel_at(picture, 4 + 8 * i, 4),
                   i == 1 ? 0 : points[i].color, 0);
}

TEST(draws_past_the_end_keep_what_exists, TAG_PIXEL | TAG_X32)
{
    static const WORD indices[] = { 6, 7, 8, 9, 10, 11 };
    static const DWORD wild[] = { 0x7fffffff, 0xffffffff, 0x00ffffff };
    struct flat_vertex vertices[12];
    put_cell(vertices, 1, cell_color(1));
    put_cell(vertices + 6, 0, cell_color(0));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (enum source source = MANAGED; source <= DYNAMIC; source++) {
        DEVICE(t, SetStreamSource, 0, vertex_buffer(t, source, vertices, sizeof vertices),
               sizeof *vertices);
        DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX32, wild, sizeof wild), 0xfffffff0);
        DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 3, 0, 1);

        clear_target(t, 0);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 6, 60000);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLELIST, 0xfffffffe, 2);
        expect_cells(t, ROW("vertices, source %d", source), 1);

        clear_target(t, 0);
        DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), 0);
        DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0xffff, 0, 60000);
        DEVICE(t, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 12, 0xfffffffe, 2);
        expect_cells(t, ROW("indices, source %d", source), 1);
    }
}

TEST(empty_and_refused_draws_change_nothing, TAG_PIXEL)
{
    static const WORD indices[] = { 0, 1, 2 };
    const D3DPRIMITIVETYPE list = D3DPT_TRIANGLELIST;
    IDirect3DDevice8 *device = t->device;
    struct flat_vertex vertices[6];
    put_cell(vertices, 0, 0xffffff);
    IDirect3DVertexBuffer8 *buffer = make_vertex_buffer(t, vertices, sizeof vertices);
    DEVICE(t, SetStreamSource, 0, buffer, sizeof *vertices);
    EXPECT_HR(t, "no format", IDirect3DDevice8_DrawPrimitive(device, list, 0, 2),
              D3DERR_INVALIDCALL);

    DEVICE(t, SetVertexShader, FLAT_FVF);
    EXPECT_HR(t, "type 0", IDirect3DDevice8_DrawPrimitive(device, 0, 0, 2), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "type 7", IDirect3DDevice8_DrawPrimitive(device, 7, 0, 2), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "count", IDirect3DDevice8_DrawPrimitive(device, list, 0, 0x55555556),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no vertices", IDirect3DDevice8_DrawPrimitiveUP(device, list, 1, NULL, 20),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "size", IDirect3DDevice8_DrawPrimitiveUP(device, list, 1, vertices, 0x60000000),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no indices",
              IDirect3DDevice8_DrawIndexedPrimitiveUP(device, list, 0, 3, 1, NULL, D3DFMT_INDEX16,
                                                      vertices, 20),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "index format",
              IDirect3DDevice8_DrawIndexedPrimitiveUP(device, list, 0, 3, 1, indices, D3DFMT_L8,
                                                      vertices, 20),
              D3DERR_INVALIDCALL);
    DEVICE(t, DrawPrimitive, list, 0, 0);
    DEVICE(t, DrawIndexedPrimitive, list, 0, 3, 0, 1); /* with no index buffer */
    DEVICE(t, SetIndices, make_index_buffer(t, D3DFMT_INDEX16, indices, sizeof indices), 0);
    DEVICE(t, DrawIndexedPrimitive, list, 0, 0, 0, 1);
    expect_cells(t, "nothing", 0);

    IDirect3DVertexBuffer8 *bound;
    UINT stride;
    DEVICE(t, GetStreamSource, 0, &bound, &stride);
    EXPECT_PTR(t, "the stream is still bound", own(t, bound), buffer);
}
