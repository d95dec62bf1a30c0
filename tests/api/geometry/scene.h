/* What the tests of this folder draw with, and how they check the pixels that it lights. */
#pragma once
#include "api/pixel/probe.h"

#include <string.h>

#define WHITE 0xffffffffU
#define RED 0xffff0000U
#define GREEN 0xff00ff00U
#define BLUE 0xff0000ffU

#define SCREEN_FVF (D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1)
struct screen_vertex {
    float x, y, z, rhw;
    D3DCOLOR color;
    float u, v;
};

#define MODEL_FVF (D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_TEX1)
struct model_vertex {
    float x, y, z;
    float normal[3];
    D3DCOLOR color;
    float u, v;
};

struct spot {
    double x, y;
};

struct screen_vertex on_screen(float x, float y, D3DCOLOR color);
/* At depth 1/2, facing the eye. */
struct model_vertex in_model(float x, float y, D3DCOLOR color);
/* Switches lighting and depth off, and makes a model's x and y pixels, and its z depth. */
void use_pixel_space(struct fixture *t);
/* Sums what is drawn, so that a pixel that is drawn twice shows. */
void use_additive_blending(struct fixture *t);
/* Four texels in a row, or in a column, replace the colour: red, green, blue and white. */
void use_stripes(struct fixture *t, bool along_v);
/* Both clear the target to black first, and return what it then holds. */
struct picture draw_on_screen(struct fixture *t, D3DPRIMITIVETYPE type, UINT primitive_count,
                              const struct screen_vertex *vertices);
struct picture draw_model(struct fixture *t, D3DPRIMITIVETYPE type, UINT primitive_count,
                          const struct model_vertex *vertices);

unsigned count_lit(struct picture picture);
/* Exactly the listed pixels are white, and the rest black. Each is a digit for x and one for y. */
void expect_pixels(struct fixture *t, const char *row, struct picture picture, const char *list);
/* The pixel nearest to each spot is lit, and no other. */
void expect_spots(struct fixture *t, const char *row, struct picture picture,
                  const struct spot *spots, size_t count);

/* A buffer for ProcessVertices whose every byte is `fill`, and a copy of what it holds. */
IDirect3DVertexBuffer8 *make_destination(struct fixture *t, DWORD fvf, UINT size, BYTE fill);
void *read_buffer(struct fixture *t, IDirect3DVertexBuffer8 *buffer);
/* Binds a copy of the vertices to stream 0. */
void use_vertices(struct fixture *t, const void *vertices, UINT count, UINT stride);
