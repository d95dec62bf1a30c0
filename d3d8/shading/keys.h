/* The two halves of shading_key_build. Both start from a zeroed key. */
#pragma once
#include "shading.h"

/* Returns the mask of stages whose coordinates the pixels may read. */
uint32_t pixel_key_build(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                         enum vertex_mode mode, struct pixel_key *key);
/* Fills in how a stage's texture is read, all but the divisor. */
void sampler_key_build(const struct shading_inputs *inputs, uint32_t stage,
                       struct sampler_key *key);

/* What the player's options add to the features of a key that is otherwise whole. */
uint32_t enhancement_features(const struct shading_inputs *inputs,
                              const struct vertex_layout *layout, enum vertex_mode mode,
                              const struct pixel_key *key);

/* The vertex shader, or NULL for the fixed function. */
static inline const struct shader *vertex_function(const struct state *state)
{
    return state->vertex_shader ? state->vertex_shader->function : NULL;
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
    uint32_t count = MIN(inputs->state->light_count - inputs->first_light, inputs->most_lights);
    if (UNLIKELY(count > HARDWARE_LIGHT_COUNT) && !state_software_vertices(inputs->state))
        count = HARDWARE_LIGHT_COUNT;
    return inputs->first_light + count;
}

static inline bool is_projected(const struct state *state, uint32_t stage)
{
    return state->stage[stage][D3DTSS_TEXTURETRANSFORMFLAGS].u & D3DTTFF_PROJECTED;
}

/* The component of a projected stage's coordinates that divides the others; 0: none does. */
uint32_t projection_divisor(const struct state *state, uint32_t stage);

/* How many world matrices indexed blending needs: those that were set, and an identity. */
static inline uint32_t indexed_world_steps(const struct state *state)
{
    return divide_up(MIN(state->world_count + 1, (uint32_t)WORLD_MATRIX_COUNT), INDEXED_WORLD_STEP);
}
