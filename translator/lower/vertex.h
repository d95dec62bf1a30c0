/* What the files that make a vertex program share. */
#pragma once
#include "ir/builder.h"
#include "shading_key.h"
#include "uniforms.h"

/* A vertex as Direct3D's vertex stage leaves it. Each port starts with its default. */
struct vertex {
    struct ir_builder *b;
    const struct vertex_key *key;
    uint32_t features; /* enum pixel_feature */
    struct ir_value ports[OUTPUT_COUNT];
    uint32_t written; /* bit N: ports[N] was set by the game's shader or the fixed function */
    /* User planes, and the position in their space. */
    uint32_t plane_slot;
    struct ir_value plane_position;
};

static inline void vertex_set(struct vertex *v, enum ir_port port, struct ir_value value)
{
    v->ports[port] = value;
    v->written |= 1U << port;
}

/* The register's value as Direct3D defines it, or `absent` when the layout lacks it. */
struct ir_value vertex_input(const struct vertex *v, uint32_t index, struct ir_value absent);

void lower_fixed_function(struct vertex *v);
void lower_vertex_shader(struct vertex *v, const struct shader *shader);
/* Turns the position and the varyings into what Vulkan's rasteriser takes. */
void lower_raster_setup(struct vertex *v);
