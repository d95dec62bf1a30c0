/* Fixed-function lighting, for a vertex program or a pixel program. */
#pragma once
#include "ir/builder.h"
#include "shading_key.h"

/* Where the fixed function lights a point. */
struct camera_space {
    struct ir_value position, normal;
    struct ir_value to_eye; /* a unit vector */
};

struct camera_space camera_space(struct ir_builder *b, const struct vertex_key *key,
                                 struct ir_value position, struct ir_value normal);
/* Turns the vertex's own diffuse and specular colours into the lit ones. */
void lower_lighting(struct ir_builder *b, const struct vertex_key *key,
                    const struct camera_space *camera, struct ir_value colors[2]);
