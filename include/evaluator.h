/* Runs a program on the CPU, a batch of vertices or pixels at a time. Sums and products are
 * rounded as the GPU's are for a position.
 *
 * Ownership: an evaluator belongs to its creator, and does not need the program once it is made.
 * Threads:   no lock inside. Any thread may call, one at a time per evaluator. */
#pragma once
#include "program.h"

enum { EVALUATOR_BATCH = 32 };

struct evaluator;

struct evaluator_batch {
    /* By vertex register, as the GPU would fetch it; or by varying. */
    struct vec4 inputs[VERTEX_REGISTER_COUNT][EVALUATOR_BATCH];
    struct vec4 builtins[BUILTIN_COUNT][EVALUATOR_BATCH];
    struct vec4 outputs[OUTPUT_COUNT][EVALUATOR_BATCH];
    /* For pixel programs: the result of an `op` of ir/ops.h that reads a texture or the palette.
     * xyz are its first source, and w is the level of IR_SAMPLE_LEVEL. */
    struct vec4 (*read_texture)(const struct evaluator_batch *batch, uint32_t op, uint32_t stage,
                                struct vec4 at);
};

/* Computes only those of the program's outputs that are in the mask `ports`. NULL when memory runs
 * out. */
struct evaluator *evaluator_create(const struct program *program, uint32_t ports);
/* Accepts NULL. */
void evaluator_destroy(struct evaluator *evaluator);
/* The mask of inputs that those outputs need. */
uint32_t evaluator_inputs(const struct evaluator *evaluator);
/* The program's block, 16-byte aligned, to fill ahead of the next run. Ask again to change it. */
struct vec4 *evaluator_uniforms(struct evaluator *evaluator);
/* Works on the first `count` entries of the batch, rounded up to a multiple of four. */
void evaluator_run(struct evaluator *evaluator, struct evaluator_batch *batch, uint32_t count);
