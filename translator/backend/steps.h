/* A program as the CPU runs it: scalar steps, each of which fills one row, a float for every entry
 * of the batch. Swizzles and merges have become choices of row, and cost nothing. */
#pragma once
#include "ir/ir.h"

/* Beside the operations of the IR, which here take and give one component. */
enum {
    STEP_NEGATE = IR_TEXTURE_SIZE + 1,
    STEP_SUBTRACT,
    STEP_ADDRESS, /* from an index to the place in the block that IR_INDEXED then reads */
};

struct step {
    uint8_t op;
    uint8_t component;
    uint16_t index, count; /* as in the instruction */
    float literal;
    uint32_t result, sources[4]; /* rows */
};

struct step_list {
    struct step *steps; /* first those without sources, whose rows nothing else writes */
    uint32_t count, source_free_count;
    uint32_t row_count;
    uint32_t output_rows[OUTPUT_COUNT][4];
};

/* Keeps only what the outputs in `ports` need. The caller frees `steps`. False, with nothing to
 * free, when memory runs out. */
bool steps_compile(const struct program *program, uint32_t ports, struct step_list *list);
