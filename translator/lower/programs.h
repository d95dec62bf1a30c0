/* The steps of shading_lower. `shader` is NULL for the fixed function. */
#pragma once
#include "shading_key.h"

/* Whether every field is within the range that lowering relies on. */
bool shading_key_is_valid(const struct shading_key *key);

struct program *lower_pixel_program(const struct shading_key *both, const struct shader *shader);
/* Writes the varyings in the mask, except that VERTEX_MODE_EVALUATED writes all that it has. */
struct program *lower_vertex_program(const struct shading_key *key, const struct shader *shader,
                                     uint32_t varyings);
