/* Matrices, the viewport, points and user planes, as vertex programs read them. */
#include "derive.h"
#include "keys.h"

/* ---- Matrices ---- */

static inline void derive_rows(const struct state *state, struct vec4 *values, int first, int end)
{
    struct matrix world = matrix_load(&state->worlds[0]);
    struct matrix view = matrix_load(&state->view);
    struct matrix projection = matrix_load(&state->projection);
#pragma GCC unroll 4
    for (int row = first; row < end; row++) {
        __m128 to_camera = vector_transform(world.rows[row], &view);
        vector_store(&values[UNIFORM_TO_CAMERA + row], to_camera);
        vector_store(&values[UNIFORM_TO_CLIP + row], vector_transform(to_camera, &projection));
    }
}

FLATTEN void derive_axes(const struct shading_inputs *inputs, struct vec4 *values)
{
    derive_rows(inputs->state, values, 0, ORIGIN_ROW);
}

FLATTEN void derive_origin(const struct shading_inputs *inputs, struct vec4 *values)
{
    derive_rows(inputs->state, values, ORIGIN_ROW, MATRIX_ROWS);
}

void derive_normal_matrix(const struct shading_inputs *inputs, struct vec4 *values)
{
    (void)inputs;
    normal_matrix(&values[UNIFORM_TO_CAMERA], &values[UNIFORM_NORMAL_MATRIX]);
}

static void derive_world(const struct state *state, struct vec4 *values, uint32_t index)
{
    struct matrix view = matrix_load(&state->view), world = matrix_load(&state->worlds[index]);
    struct vec4 *to_camera = &values[UNIFORM_BLEND_TO_CAMERA + index * MATRIX_ROWS];
    for (int row = 0; row < MATRIX_ROWS; row++)
        vector_store(&to_camera[row], vector_transform(world.rows[row], &view));
    normal_matrix(to_camera, &values[UNIFORM_BLEND_NORMAL_MATRICES + index * NORMAL_MATRIX_ROWS]);
}

void derive_blend_matrices(const struct shading_inputs *inputs, struct vec4 *values)
{
    for (uint32_t i = 0; i < UNINDEXED_WORLDS; i++)
        derive_world(inputs->state, values, i);
}

/* A game changes a few of the 256 between its draws. */
void derive_indexed_matrices(const struct shading_inputs *inputs, struct vec4 *values)
{
    const struct state *state = inputs->state;
    struct derived_worlds *known = &CONTAINER_OF(values, struct uniform_file, values)->worlds;
    uint32_t end = indexed_world_steps(state) * INDEXED_WORLD_STEP;
    uint32_t valid = bytes_equal(&known->view, &state->view, sizeof known->view) ? known->end : 0;
    for (uint32_t i = UNINDEXED_WORLDS; i < end; i++) {
        if (i < valid && bytes_equal(&known->worlds[i], &state->worlds[i], sizeof(D3DMATRIX)))
            continue;
        known->worlds[i] = state->worlds[i];
        derive_world(state, values, i);
    }
    known->view = state->view;
    known->end = end;
}

/* Planes are given in world space, but only camera space is at hand for a blended vertex. */
void derive_camera_planes(const struct shading_inputs *inputs, struct vec4 *values)
{
    planes_transform(&inputs->state->view, inputs->state->clip_planes,
                     &values[UNIFORM_CAMERA_PLANES], CLIP_PLANE_COUNT);
}

/* ---- The viewport ---- */

/* An empty viewport draws nothing, but must not divide by zero. */
static float side(DWORD pixels)
{
    return (float)MAX(pixels, 1U);
}

void derive_viewport(const struct shading_inputs *inputs, struct vec4 *values)
{
    float width = side(inputs->state->viewport.Width);
    float height = side(inputs->state->viewport.Height);
    values[UNIFORM_VIEWPORT] = (struct vec4){ 1 / width, 1 / height, width / 2, height / 2 };
    values[UNIFORM_VERTEX_FACTORS] =
        (struct vec4){ .x = inputs->state->render[D3DRS_TWEENFACTOR].f, .y = depth_bias(inputs) };
}

/* Where nothing tests z, pre-transformed vertices are not clipped by it: so it is made 0. */
void derive_screen(const struct shading_inputs *inputs, struct vec4 *values)
{
    const D3DVIEWPORT8 *viewport = &inputs->state->viewport;
    uint32_t z_enable = inputs->state->render[D3DRS_ZENABLE].u;
    bool tests_z = z_enable != D3DZB_FALSE && z_enable != D3DZB_USEW && inputs->state->depth_target;
    struct vec4 scale = { 2 / side(viewport->Width), -2 / side(viewport->Height), tests_z, 0 };
    values[UNIFORM_SCREEN_SCALE] = scale;
    values[UNIFORM_SCREEN_OFFSET] = (struct vec4){ .x = -1 - (float)viewport->X * scale.x,
                                                   .y = 1 - (float)viewport->Y * scale.y };
    if (inputs->margin)
        values[UNIFORM_WIDENING] = widening_weights(inputs);
}

void derive_points(const struct shading_inputs *inputs, struct vec4 *values)
{
    const union state_value *render = inputs->state->render;
    float width = side(inputs->state->viewport.Width) + 2.0F * (float)shading_reach(inputs);
    float height = side(inputs->state->viewport.Height);
    struct point_limits limits = point_limits(inputs->state);
    values[UNIFORM_POINT_SIZE] =
        (struct vec4){ render[D3DRS_POINTSIZE].f, limits.least, limits.most, inputs->render_scale };
    values[UNIFORM_POINT_SCALE] =
        (struct vec4){ render[D3DRS_POINTSCALE_A].f, render[D3DRS_POINTSCALE_B].f,
                       render[D3DRS_POINTSCALE_C].f, height };
    values[UNIFORM_POINT_VIEWPORT] = (struct vec4){ .x = width / (width + MAX_POINT_SIZE),
                                                    .y = height / (height + MAX_POINT_SIZE) };
    struct line_pattern pattern = line_pattern(inputs->state);
    float period = (float)(MAX(pattern.repeat, 1U) * PATTERN_BITS);
    values[UNIFORM_ASSEMBLY] =
        (struct vec4){ width / 2, height / 2, inputs->assembly_setting, period };
    values[UNIFORM_LINE_PATTERN] = (struct vec4){ .x = (float)pattern.bits, .y = 1 / period };
}

void uniforms_set_assembly(struct uniform_file *file, struct shading_inputs *inputs, float setting)
{
    file->values[UNIFORM_ASSEMBLY].z = inputs->assembly_setting = setting;
}
