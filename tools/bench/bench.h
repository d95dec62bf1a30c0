/* Call patterns of Direct3D 8 games, timed through whichever d3d8.dll the loader finds. */
#pragma once
#include <windows.h>
#include <d3d8.h>

#include "util.h"

#define CHECK(call) check((call), #call)
#define DEV(method, ...) CHECK(IDirect3DDevice8_##method(device, ##__VA_ARGS__))

enum { WIDTH = 640, HEIGHT = 480, TEXTURES = 32, MESHES = 16, STREAM_BYTES = 1 << 19 };
enum {
    MESH_FVF = D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX1,
    FLAT_FVF = D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1
};

struct mesh_vertex {
    float x, y, z, nx, ny, nz, u, v;
};
struct flat_vertex {
    float x, y, z, rhw;
    D3DCOLOR color;
    float u, v;
};
struct point_vertex {
    float x, y, z;
    D3DCOLOR color;
};

struct scene {
    const char *name;
    void (*draw)(unsigned frame);
    void (*prepare)(void); /* makes what only this scene needs; may be NULL */
    DWORD behavior;        /* 0: hardware vertex processing */
    unsigned warm_up;      /* 0: the usual number of frames */
    unsigned frames;       /* 0: as many as fit the time */
};

/* Each ends with a scene that has no name. */
extern const struct scene core_scenes[], extra_scenes[], shape_scenes[], transfer_scenes[],
    churn_scenes[], buffer_scenes[];

extern IDirect3DDevice8 *device;
extern IDirect3DTexture8 *streamed[8];
extern IDirect3DVertexBuffer8 *stream, *small;
extern DWORD vertex_shader, pixel_shaders[2];

_Noreturn void fail(const char *call, HRESULT result);

static inline void check(HRESULT result, const char *call)
{
    if (FAILED(result))
        fail(call, result);
}

double now_ms(void);
void create_device(HWND window, DWORD behavior, D3DSWAPEFFECT effect);
void present(void);

unsigned scramble(unsigned x);
IDirect3DTexture8 *make_texture(unsigned seed, UINT size, UINT levels, D3DFORMAT format);
IDirect3DIndexBuffer8 *make_indices(unsigned count, unsigned (*index_at)(unsigned position));
void make_assets(void);
void bind_texture(DWORD stage, unsigned index);
D3DVECTOR place(unsigned object, unsigned frame);
void put_quad(struct flat_vertex *out, float x, float y, float w, float h, D3DCOLOR color);
void put_small_quad(struct flat_vertex *out, unsigned object, unsigned frame);
void draw_small_quad(unsigned object, unsigned frame);
void draw_mesh(unsigned object);
void draw_lit_object(unsigned object, unsigned frame);
void set_look(unsigned look);
DWORD bits(float value);
