/* One sample of every kind of state, so that a test can ask the same of them all. */
#pragma once
#include "harness/api.h"

/* Calls a method of the fixture's device, and expects D3DERR_INVALIDCALL. */
#define EXPECT_REFUSED(t, method, ...) \
    EXPECT_HR(t, "", IDirect3DDevice8_##method((t)->device, ##__VA_ARGS__), D3DERR_INVALIDCALL)

enum { IN_VERTEX_BLOCK = 1, IN_PIXEL_BLOCK = 2, VARIANT_COUNT = 3 };

/* What the samples bind. Variant 0 is NULL. */
struct bindings {
    IDirect3DTexture8 *textures[VARIANT_COUNT];
    IDirect3DVertexBuffer8 *vertices[VARIANT_COUNT];
    IDirect3DIndexBuffer8 *indices[VARIANT_COUNT];
    DWORD vertex_shaders[VARIANT_COUNT], pixel_shaders[VARIANT_COUNT];
};

/* A member has three values, of which variant 0 is its default. `get` tells which one it has. */
struct member {
    const char *name;
    void (*set)(struct fixture *t, const struct bindings *b, unsigned variant);
    unsigned (*get)(struct fixture *t, const struct bindings *b);
    unsigned blocks; /* besides D3DSBT_ALL */
};

extern const struct member members[];
extern const size_t member_count;

struct bindings make_bindings(struct fixture *t);
void set_all_members(struct fixture *t, const struct bindings *b, unsigned variant);
void expect_all_members(struct fixture *t, const char *when, const struct bindings *b,
                        unsigned variant);

DWORD get_state(struct fixture *t, D3DRENDERSTATETYPE state);
DWORD get_stage(struct fixture *t, DWORD stage, D3DTEXTURESTAGESTATETYPE state);
DWORD make_vertex_shader(struct fixture *t, const DWORD *declaration, const char *text);
DWORD make_pixel_shader(struct fixture *t, const char *text);
/* Gives up a getter's reference, and returns the pointer for comparing. */
void *released(void *object);
