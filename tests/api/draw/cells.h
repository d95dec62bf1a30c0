/* The target as a grid of cells, each of which one small draw can colour. */
#pragma once
#include "harness/api.h"

enum { CELL = 8, CELLS_ACROSS = TARGET_SIZE / CELL, CELL_COUNT = CELLS_ACROSS * CELLS_ACROSS };
enum { FLAT_FVF = D3DFVF_XYZRHW | D3DFVF_DIFFUSE };

struct flat_vertex {
    float x, y, z, rhw;
    D3DCOLOR color;
};

/* Corner 0 is the top left; the others follow clockwise. */
static inline struct flat_vertex cell_corner(unsigned cell, unsigned corner, D3DCOLOR color)
{
    unsigned column = cell % CELLS_ACROSS + (corner == 1 || corner == 2);
    unsigned row = cell / CELLS_ACROSS + (corner >= 2);
    return (struct flat_vertex){ (float)(column * CELL) - 0.5F, (float)(row * CELL) - 0.5F, 0.5F, 1,
                                 color };
}

/* Two clockwise triangles. */
static inline void put_cell(struct flat_vertex vertices[6], unsigned cell, D3DCOLOR color)
{
    static const unsigned corners[] = { 0, 1, 2, 0, 2, 3 };
    for (unsigned i = 0; i < 6; i++)
        vertices[i] = cell_corner(cell, corners[i], color);
}

static inline RECT cell_area(unsigned cell)
{
    LONG x = (LONG)(cell % CELLS_ACROSS * CELL);
    LONG y = (LONG)(cell / CELLS_ACROSS * CELL);
    return (RECT){ x, y, x + CELL, y + CELL };
}

/* Never black, and another for each cell. */
static inline D3DCOLOR cell_color(unsigned cell)
{
    return D3DCOLOR_XRGB(cell * 4, 255 - cell * 4, 64 + cell % 3 * 64);
}

/* Looks at both triangles of the first `count` cells, and expects the others to be black. */
static inline void expect_cells(struct fixture *t, const char *what, unsigned count)
{
    struct picture picture = read_target(t);
    for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
        RECT area = cell_area(cell);
        D3DCOLOR expected = cell < count ? cell_color(cell) : 0;
        const char *row = ROW("%s, cell %u", what, cell);
        EXPECT_RGB(t, row, pixel_at(picture, area.right - 2, area.top + 1), expected, 1);
        EXPECT_RGB(t, row, pixel_at(picture, area.left + 1, area.bottom - 2), expected, 1);
    }
}
