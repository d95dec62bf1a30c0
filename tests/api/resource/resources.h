/* Making, filling and showing resources. What these return belongs to the fixture. */
#pragma once
#include "harness/api.h"

#define RED 0xffff0000
#define GREEN 0xff00ff00
#define BLUE 0xff0000ff
#define WHITE 0xffffffff

#define D3DFMT_ATI1 MAKEFOURCC('A', 'T', 'I', '1')
#define D3DFMT_ATI2 MAKEFOURCC('A', 'T', 'I', '2')

#define WHOLE_TARGET ((RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE })

bool format_offered(struct fixture *t, DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format);

IDirect3DTexture8 *square_texture(struct fixture *t, UINT side, UINT levels, DWORD usage,
                                  D3DFORMAT format, D3DPOOL pool);
/* A8R8G8B8, with no usage. */
IDirect3DTexture8 *plain_texture(struct fixture *t, UINT side, UINT levels, D3DPOOL pool);
IDirect3DSurface8 *level_of(struct fixture *t, IDirect3DTexture8 *texture, UINT level);
IDirect3DSurface8 *image_surface(struct fixture *t, UINT width, UINT height, D3DFORMAT format);
IDirect3DSurface8 *target_surface(struct fixture *t, UINT side, D3DFORMAT format, BOOL lockable);
IDirect3DSurface8 *current_target(struct fixture *t);

/* These lock a 32-bit surface or level with `flags`, and fill `area`, or all of it if NULL. */
void paint_surface(struct fixture *t, IDirect3DSurface8 *surface, const RECT *area, DWORD flags,
                   D3DCOLOR color);
void paint_level(struct fixture *t, IDirect3DTexture8 *texture, UINT level, const RECT *area,
                 DWORD flags, D3DCOLOR color);
void update_texture(struct fixture *t, void *source, void *destination);

/* Binds the texture, and draws its colour and alpha over `area`. */
void draw_texture(struct fixture *t, void *texture, RECT area);
/* Likewise with three coordinates: from `origin`, along `across` and `down`. */
void draw_texture_3d(struct fixture *t, void *texture, RECT area, D3DVECTOR origin,
                     D3DVECTOR across, D3DVECTOR down);
/* The target, after one level of the texture has been drawn over all of it. */
struct picture show_level(struct fixture *t, void *texture, UINT level);
/* The centre of that, for level 0. */
D3DCOLOR show_texture(struct fixture *t, void *texture);

HRESULT reset_to_defaults(struct fixture *t);
