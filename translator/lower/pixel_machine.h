/* The registers of a pixel shader, shared by its arithmetic and its texture instructions. */
#pragma once
#include "operands.h"
#include "pixel.h"

/* A value, and a bound on the size of its components that tells when it needs clamping. */
struct ranged {
    struct ir_value value;
    float bound;
};

struct pixel_machine {
    const struct pixel *p;
    bool is_1_4;
    bool feeds_coordinates; /* a second phase is still to come */
    struct ranged temporaries[PS_TEMPORARY_COUNT];
    struct ranged textures[PS_TEXTURE_COUNT]; /* before 1.4 */
    struct ir_value constants[PS_CONSTANT_COUNT];
    /* What the rows of a texm3x2 or texm3x3 sequence have given so far. */
    uint32_t rows;
    struct ir_value product, eye;
};

/* With the source's swizzle and modifier. */
struct ranged pixel_read_source(const struct pixel_machine *m, const struct shader_source *source);
void pixel_write_result(struct pixel_machine *m, const struct shader_destination *destination,
                        struct ranged result);

bool is_texture_instruction(enum shader_opcode opcode);
void lower_texture_instruction(struct pixel_machine *m,
                               const struct shader_instruction *instruction);
