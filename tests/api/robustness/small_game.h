/* A game in miniature, with something of every pool, for tests that make things go wrong under it.
 * Its functions return the first failure, and end no test. */
#pragma once
#include "harness/api.h"

struct small_game {
    IDirect3DDevice8 *device;
    /* These survive a Reset. */
    IDirect3DTexture8 *managed, *system;
    IDirect3DVertexBuffer8 *vertices;
    IDirect3DIndexBuffer8 *indices;
    IDirect3DSurface8 *screenshot;
    DWORD vertex_shader, pixel_shader, state_block;
    /* These do not. */
    IDirect3DTexture8 *updated, *mirror;
};

/* Both loads make only what is missing, so they can be tried again after a failure. */
HRESULT small_game_load(struct small_game *game);
HRESULT small_game_load_video(struct small_game *game);
void small_game_release_video(struct small_game *game);
void small_game_release(struct small_game *game);
/* Draws a frame that uses all of it, and reads the frame back. Does not present. */
HRESULT small_game_draw(struct small_game *game);
/* Checks the frame that was read back last. */
bool small_game_expect_frame(struct fixture *t, const char *row, const struct small_game *game);
