/* From processed primitives to finished triangles that cover Direct3D's pixels.
 *
 * Screen coordinates are Direct3D's: logical pixels, with centres at whole numbers. */
#pragma once
#include "mesh.h"

struct vertex {
    struct vec4 position; /* in clip space, or XYZRHW */
    float point_size;
    struct vec4 varyings[VARYING_COVERAGE + 1];
};

/* A position on the screen times its w, in which form it interpolates linearly. */
struct homogeneous {
    double x, y, z, w;
};

/* z is before the viewport's depth range. */
struct screen_point {
    double x, y, z, rhw;
};

/* The state that one draw's primitives share. */
struct raster {
    struct mesh *mesh;
    uint32_t varyings; /* the mask of those that vertices carry */
    bool transformed;
    double left, top, width, height; /* the viewport */
    int32_t reach;                   /* past its sides, under widescreen */

    DWORD fill_mode, cull_mode;
    bool flat, sprites;
    bool whole_pixels;  /* every sample of a pixel must share the fate of its centre */
    bool stepped;       /* lines and points are made of whole pixels */
    double gpu_step;    /* the grid that this GPU rounds corners to, in pixels */
    uint32_t wrap_axes; /* as in struct assembly_key */
    uint32_t pattern, pattern_repeat; /* repeat 0: lines are solid */
    uint32_t pattern_step;            /* pixels since the pattern began */
};

/* ---- raster.c ---- */

struct homogeneous raster_homogeneous(const struct raster *raster, const struct vertex *vertex);
/* Divides by w, and puts x and y on the grid of a GPU's rasteriser. False if it is not a finite
 * point in front of the eye. */
bool raster_project(struct homogeneous point, struct screen_point *projected);
/* Sets `gpu_step` and `stepped`, after `whole_pixels`. */
void raster_set_precision(struct raster *raster, uint32_t subpixel_bits);
double raster_snap(double coordinate);
/* A vertex at `point`, with the weighted sum of the others' varyings. */
void raster_blend(const struct raster *raster, struct screen_point point,
                  const struct vertex *vertices, const double *weights, uint32_t count,
                  struct vertex *blend);
/* Adds a convex polygon to the mesh. */
void raster_polygon(const struct raster *raster, const struct vertex *corners, uint32_t count);

/* Changes the vertices as flat shading and cylindrical wrapping ask. */
void raster_share_attributes(const struct raster *raster, struct vertex *vertices, uint32_t count);
void raster_point(const struct raster *raster, const struct vertex *vertex);

/* ---- lines.c ---- */

void raster_line(struct raster *raster, const struct vertex ends[2], bool last_pixel);

/* ---- triangles.c ---- */

void raster_triangle(struct raster *raster, const struct vertex corners[3]);
