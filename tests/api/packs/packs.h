/* For the tests of texture packs, which each have a folder of their own and no device yet. */
#pragma once
#include "../options/options.h"

enum { PACK_TEST = TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO };
/* The game's textures here are 4x4. */
enum { SIDE = 4, TEXELS = SIDE * SIDE };

/* TexMod's, bit by bit. */
uint32_t key_of(const void *bytes, size_t size);
/* Of an A8R8G8B8 texture of one colour. */
uint32_t key_of_color(D3DCOLOR color);
IDirect3DTexture8 *color_texture(struct fixture *t, D3DPOOL pool, D3DCOLOR color);
/* By a lock, or in the default pool by UpdateTexture. */
void fill_with_color(struct fixture *t, IDirect3DTexture8 *texture, D3DCOLOR color);

/* Makes the folders on the way. The name is a format for the key, within octavo-textures. */
void write_pack_file(struct fixture *t, const char *name, uint32_t key, const void *bytes,
                     size_t size);
/* A TGA of equal stripes, from top to bottom. */
void write_stripes(struct fixture *t, const char *name, uint32_t key, UINT width, UINT height,
                   const D3DCOLOR *colors, UINT count);
void write_color(struct fixture *t, const char *name, uint32_t key, D3DCOLOR color);

/* Draws the texture over the whole target, with its alpha, and ends the frame. */
D3DCOLOR draw_frame(struct fixture *t, void *texture);
/* Draws frames until the centre has this colour, or patience ends. Returns the last one seen. */
D3DCOLOR await_color(struct fixture *t, void *texture, D3DCOLOR color);
#define EXPECT_SOON(t, row, texture, color) \
    EXPECT_ARGB(t, row, await_color(t, texture, color), color, 1)
/* Likewise until the log has this text. */
void await_log(struct fixture *t, void *texture, const char *text);
