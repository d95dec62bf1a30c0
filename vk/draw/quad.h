/* The one draw that vk/ makes for itself: a pixel shader over a rectangle. shaders/quad.glsl is
 * the shader's side of it. */
#pragma once
#include "compiler.h"
#include "pass.h"
#include "texture_sets.h"

struct quads {
    struct pass *pass;
    struct compiler *compiler;
    struct texture_sets *texture_sets;
    struct gpu_program *copy;    /* shows the first input as it is */
    struct gpu_program *average; /* shrinks it */
};

struct quad {
    struct gpu_program *program;
    struct gpu_image *inputs[QUAD_INPUTS]; /* all but the first may be NULL */
    RECT source, destination; /* in physical pixels; of the first input, and the target */
    bool smooth, blend;
    bool leaves_gaps; /* its shader discards pixels */
    struct vec4 parameters[QUAD_PARAMETERS];
};

VkResult quads_init(struct quads *quads);
/* `shader` lasts for ever. NULL when memory runs out. */
struct gpu_program *quad_program_create(struct quads *quads, const struct packed_words *shader);
/* Has the workers compile what quads onto such a target need. True if it is ready. */
bool quad_expect(struct quads *quads, struct gpu_program *program, VkFormat format, bool blend);
/* Never submits the batch. */
VkResult quad_draw(struct quads *quads, struct gpu_image *target, const struct quad *quad);
