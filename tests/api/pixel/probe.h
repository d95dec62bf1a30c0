/* What the tables of pixel and vertex tests are made of. */
#pragma once
#include "harness/api.h"

/* ---- Rows ---- */

/* No row expects this colour, so a draw that is lost cannot pass. */
#define BACKGROUND 0x11fe01fdU

enum { SETTING_NONE, SETTING_RENDER, SETTING_STAGE0, MAX_SETTINGS = 10 };

/* One render state or texture stage state. */
struct setting {
    DWORD kind, state;
    union {
        DWORD u;
        float f;
    };
};

/* clang-format off */
#define RS(state, value) { SETTING_RENDER, D3DRS_##state, .u = (value) }
#define RS_FLOAT(state, value) { SETTING_RENDER, D3DRS_##state, .f = (value) }
#define TS(stage, state, value) { SETTING_STAGE0 + (stage), D3DTSS_##state, .u = (value) }
#define TS_FLOAT(stage, state, value) { SETTING_STAGE0 + (stage), D3DTSS_##state, .f = (value) }
/* clang-format on */

/* A state block of everything, for start_row to return to. */
DWORD save_state(struct fixture *t);
/* Applies the block and then the settings, and clears to BACKGROUND. */
void start_row(struct fixture *t, DWORD baseline, const struct setting settings[MAX_SETTINGS]);

/* ---- Colours ---- */

/* Clamps, and rounds to eight bits. */
D3DCOLOR pack_color(const float rgba[4]);
#define RGBA(...) pack_color((const float[4]){ __VA_ARGS__ })
/* Channel 0 is red and 3 alpha. */
float color_channel(D3DCOLOR color, int channel);

/* ---- Shaders and textures ---- */

/* These assemble, create and set. NULL text gives the fixed function. */
void use_pixel_shader(struct fixture *t, const char *text);
void use_vertex_shader(struct fixture *t, const DWORD *declaration, const char *text);

IDirect3DTexture8 *solid_texture(struct fixture *t, D3DCOLOR color);
/* Samples as (u, v, 0, 1), to within a step. */
IDirect3DTexture8 *ramp_texture(struct fixture *t);
/* One level. `texels` holds six faces, or all slices, tightly packed. */
IDirect3DCubeTexture8 *cube_texture(struct fixture *t, UINT side, D3DFORMAT format, UINT texel_size,
                                    const void *texels);
IDirect3DVolumeTexture8 *volume_texture(struct fixture *t, UINT side, D3DFORMAT format,
                                        UINT texel_size, const void *texels);

/* ---- Draws ---- */

enum { PROBE_SETS = 4 };

/* What all four corners of a quad over the whole target have. */
struct probe {
    float z;
    D3DCOLOR diffuse, specular;
    float sets[PROBE_SETS][4];
};

/* Draws the quad with an FVF of its own, untransformed, and returns the centre pixel. */
D3DCOLOR draw_probe(struct fixture *t, struct probe probe);
/* Draws one vertex of the current format as a point, and returns the centre pixel. */
D3DCOLOR draw_point(struct fixture *t, const void *vertex, UINT size);
/* Projects every point to the centre pixel, so that its colour can be read wherever it lies. */
void project_to_center(struct fixture *t);

/* The bounds of all that differs from BACKGROUND; all zero if nothing does. */
RECT drawn_bounds(struct picture picture);
#define EXPECT_BOUNDS(t, row, actual, expected) check_bounds(t, row, actual, expected)
void check_bounds(struct fixture *t, const char *row, RECT actual, RECT expected);

/* The near plane is at 1 and the far one at 101; x and y span the target where z equals them. */
D3DMATRIX perspective_matrix(void);
D3DMATRIX translation_matrix(float x, float y, float z);
void set_transform(struct fixture *t, DWORD which, D3DMATRIX matrix);
