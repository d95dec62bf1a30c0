/* Scenes and interfaces to try the remastering options on. */
#pragma once
#include "../options/options.h"

enum { REMASTER = TAG_NO_DEVICE | TAG_OCTAVO };

/* How a game may give its vertices. */
enum vertex_way { BY_MATRICES, BY_SHADER, PRETRANSFORMED, VERTEX_WAYS };

/* In clip space over w, where the viewport runs from -1 to 1. */
struct corner {
    float x, y;
};

/* A default device, unlit and culling nothing, under these options. Its window is not awaited. */
void stage_with(struct fixture *t, const char *options);
/* A strip that leans away from the eye and tests depth, and lands on these corners. It has the
 * colour, and coordinates from 0 to 1 like draw_full_quad. */
void draw_in_scene(struct fixture *t, enum vertex_way way, const struct corner *corners, UINT count,
                   D3DCOLOR color);
/* Likewise flat, and without depth. */
void draw_flat(struct fixture *t, enum vertex_way way, const struct corner *corners, UINT count,
               D3DCOLOR color);
/* Of the green channel, between two pictures of one size, short of their last rows. */
double mean_squared_error(struct picture a, struct picture b);
