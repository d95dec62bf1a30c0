/* A temple on a lake at sunset, in plain Direct3D 8. Everything in it is computed at start. */
#pragma once
#include <windows.h>
#include <d3d8.h>

#include "vectors.h"

#define CHECK(call) check(call, #call)
#define DEVICE(method, ...) CHECK(IDirect3DDevice8_##method(device, ##__VA_ARGS__))

/* As a game of 2002 would have it, so that the options have something to improve. */
enum { WIDTH = 640, HEIGHT = 480 };

struct camera {
    D3DVECTOR eye;
    D3DMATRIX view, projection;
};

struct mesh_vertex {
    D3DVECTOR position, normal;
    float u, v;
};

struct mesh {
    IDirect3DVertexBuffer8 *vertices;
    IDirect3DIndexBuffer8 *indices;
    UINT vertex_count, triangle_count;
};

static const D3DVECTOR TOWARDS_SUN = { -0.415f, 0.125f, 0.901f };
static const float FLOOR_HEIGHT = 0.6f, COLUMN_HEIGHT = 3.6f, COLONNADE_RADIUS = 3.3f;

extern IDirect3DDevice8 *device;

/* main.c */
/* Ends the program if the call failed. */
void check(HRESULT result, const char *call);
/* Takes over a reference, to release it at the end. Returns the object. */
void *keep(void *object);

/* meshes.c */
struct mesh make_steps(void);
struct mesh make_floor(void);
struct mesh make_column(void);
struct mesh make_cornice(void);
struct mesh make_knot(void);
struct mesh make_dome(void);
struct mesh make_lake(void);
void draw_mesh(const struct mesh *mesh);

/* textures.c */
float random_fraction(unsigned seed);
IDirect3DBaseTexture8 *make_sky(void);
IDirect3DBaseTexture8 *make_marble(void);
IDirect3DBaseTexture8 *make_ripples(void);
IDirect3DBaseTexture8 *make_glow(void);

/* scene.c */
void scene_create(void);
void scene_draw(float time);

/* water.c */
void water_create(void);
/* Between these two, draw what the water is to reflect. */
void water_begin_reflection(void);
void water_end_reflection(void);
void water_draw(const struct camera *camera, float time);
