/* The functions that work out uniforms from the state. Each fills its slots of `values`. */
#pragma once
#include "shading.h"
#include "state/matrix.h"

typedef void uniform_deriver(const struct shading_inputs *inputs, struct vec4 *values);

enum { UNINDEXED_WORLDS = 4, ORIGIN_ROW = MATRIX_ROWS - 1 };

/* vertex_uniforms.c */
uniform_deriver derive_axes, derive_origin, derive_blend_matrices, derive_indexed_matrices;
uniform_deriver derive_normal_matrix; /* after the first two */
uniform_deriver derive_viewport, derive_screen, derive_points, derive_camera_planes;

/* light_uniforms.c */
uniform_deriver derive_ambient, derive_lights;

/* pixel_uniforms.c */
uniform_deriver derive_pixel_constants, derive_pixel_factors, derive_fog, derive_depth_terms;
uniform_deriver derive_target, derive_stages;

/* ---- What they share with each other and with the rest of the folder ---- */

struct point_limits {
    float least, most;
};

struct point_limits point_limits(const struct state *state);
/* UNIFORM_WIDENING. */
struct vec4 widening_weights(const struct shading_inputs *inputs);
/* STAGE_LEVELS, for a stage that has a texture. */
struct vec4 sampler_levels(const struct shading_inputs *inputs, uint32_t stage);

/* NaN gives `low`. */
static inline float held_to(float value, float low, float high)
{
    return value > low ? MIN(value, high) : low;
}

static inline struct vec4 unpack_color(D3DCOLOR color)
{
    return (struct vec4){ (float)(color >> 16 & 255) / 255, (float)(color >> 8 & 255) / 255,
                          (float)(color & 255) / 255, (float)(color >> 24) / 255 };
}

/* In units of the depth range. One step is the least that a 16-bit buffer can tell apart. */
static inline float depth_bias(const struct shading_inputs *inputs)
{
    uint32_t steps = render_choice(inputs->state, D3DRS_ZBIAS);
    return (float)steps * inputs->options->zbias_scale / 65535;
}
