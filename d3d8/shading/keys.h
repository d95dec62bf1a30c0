/* The two halves of shading_key_build. Both start from a zeroed key. */
#pragma once
#include "shading.h"

/* Returns the mask of stages whose coordinates the pixels may read. */
uint32_t pixel_key_build(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                         enum vertex_mode mode, struct pixel_key *key);
/* Fills in how a stage's texture is read, all but the divisor. */
void sampler_key_build(const struct shading_inputs *inputs, uint32_t stage,
                       struct sampler_key *key);

/* The vertex shader, or NULL for the fixed function. */
static inline const struct shader *vertex_function(const struct state *state)
{
    return state->vertex_shader ? state->vertex_shader->function : NULL;
}

/* FOG_NONE too for a number that is no D3DFOGMODE. */
static inline enum fog_mode fog_formula(const struct state *state, D3DRENDERSTATETYPE which)
{
    return state->render[which].u <= D3DFOG_LINEAR ? state->render[which].u : FOG_NONE;
}

static inline enum light_kind light_kind(const D3DLIGHT8 *light)
{
    if (light->Type == D3DLIGHT_POINT)
        return LIGHT_POINT;
    return light->Type == D3DLIGHT_SPOT ? LIGHT_SPOT : LIGHT_DIRECTIONAL;
}

/* Past the last of state->lights that counts. */
static inline uint32_t lights_end(const struct shading_inputs *inputs)
{
    return MIN(inputs->state->light_count, inputs->first_light + inputs->most_lights);
}

/* A stage's coordinates on their way through the fixed function. */
struct coordinate_key coordinate_route(const struct state *state,
                                       const struct vertex_layout *layout, uint32_t stage);
/* How many components come from an enum coordinate_source. */
uint32_t coordinate_source_size(const struct vertex_layout *layout, uint32_t source);

/* How many world matrices indexed blending needs: those that were set, and an identity. */
static inline uint32_t indexed_world_steps(const struct state *state)
{
    return divide_up(MIN(state->world_count + 1, (uint32_t)WORLD_MATRIX_COUNT), INDEXED_WORLD_STEP);
}
