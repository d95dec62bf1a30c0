/* One instruction of a vertex or pixel shader, decoded.
 *
 * In a parsed shader, comments and the end token are gone, while nop, def and phase remain. Every
 * opcode belongs to the shader's version, and every register number is below its file's count. */
#pragma once
#include "shader.h"

/* Numbered as in the tokens. */
enum shader_opcode {
    OP_NOP,
    OP_MOV,
    OP_ADD,
    OP_SUB,
    OP_MAD,
    OP_MUL,
    OP_RCP,
    OP_RSQ,
    OP_DP3,
    OP_DP4,
    OP_MIN,
    OP_MAX,
    OP_SLT,
    OP_SGE,
    OP_EXP,
    OP_LOG,
    OP_LIT,
    OP_DST,
    OP_LRP,
    OP_FRC,
    OP_M4X4,
    OP_M4X3,
    OP_M3X4,
    OP_M3X3,
    OP_M3X2,

    OP_TEXCOORD = 64, /* in ps 1.4 it is texcrd, and has a source */
    OP_TEXKILL,       /* its one operand is `destination`, which it only reads */
    OP_TEX,           /* in ps 1.4 it is texld, and has a source */
    OP_TEXBEM,
    OP_TEXBEML,
    OP_TEXREG2AR,
    OP_TEXREG2GB,
    OP_TEXM3X2PAD,
    OP_TEXM3X2TEX,
    OP_TEXM3X3PAD,
    OP_TEXM3X3TEX,
    OP_TEXM3X3SPEC = 76,
    OP_TEXM3X3VSPEC,
    OP_EXPP,
    OP_LOGP,
    OP_CND,
    OP_DEF,
    OP_TEXREG2RGB,
    OP_TEXDP3TEX,
    OP_TEXM3X2DEPTH,
    OP_TEXDP3,
    OP_TEXM3X3,
    OP_TEXDEPTH, /* reads `destination` */
    OP_CMP,
    OP_BEM,

    OP_PHASE = 0xFFFD,
};

/* Numbered as in the tokens. */
enum shader_file {
    SHADER_FILE_TEMPORARY,                     /* r */
    SHADER_FILE_INPUT,                         /* v */
    SHADER_FILE_CONSTANT,                      /* c */
    SHADER_FILE_ADDRESS,                       /* a0, in vertex shaders */
    SHADER_FILE_TEXTURE = SHADER_FILE_ADDRESS, /* t, in pixel shaders */
    SHADER_FILE_RASTER_OUTPUT,                 /* enum raster_output */
    SHADER_FILE_COLOR_OUTPUT,                  /* oD */
    SHADER_FILE_COORDINATE_OUTPUT,             /* oT */
    SHADER_FILE_COUNT
};

enum raster_output { RASTER_POSITION, RASTER_FOG, RASTER_POINT_SIZE, RASTER_OUTPUT_COUNT };

/* The size of each file in the version that has most. */
enum {
    VS_TEMPORARY_COUNT = 12,
    VS_INPUT_COUNT = 16,
    VS_CONSTANT_COUNT = 256,
    VS_COORDINATE_COUNT = 8,
    PS_TEMPORARY_COUNT = 6,
    PS_TEXTURE_COUNT = 6,
    PS_CONSTANT_COUNT = 8,
    SHADER_COLOR_COUNT = 2, /* oD in vertex shaders, v in pixel shaders */
};

/* Numbered as in the tokens. Vertex shaders only negate. */
enum source_modifier {
    MODIFIER_NONE,
    MODIFIER_NEGATE,
    MODIFIER_BIAS,
    MODIFIER_BIAS_NEGATE,
    MODIFIER_BX2,
    MODIFIER_BX2_NEGATE,
    MODIFIER_COMPLEMENT,
    MODIFIER_X2,
    MODIFIER_X2_NEGATE,
    MODIFIER_DIVIDE_Z,
    MODIFIER_DIVIDE_W,
    MODIFIER_COUNT
};

enum {
    WRITE_X = 1,
    WRITE_Y = 2,
    WRITE_Z = 4,
    WRITE_W = 8,
    WRITE_XY = WRITE_X | WRITE_Y,
    WRITE_XYZ = WRITE_XY | WRITE_Z,
    WRITE_ALL = WRITE_XYZ | WRITE_W,
};

enum { SHADER_SWIZZLE_IDENTITY = 0xE4, SHADER_MAX_SOURCES = 3 };

struct shader_destination {
    uint8_t file; /* enum shader_file */
    uint8_t mask; /* WRITE_*; never 0. oFog and oPts come with any mask, and take x alone */
    int8_t shift; /* the result is multiplied by two to this power */
    bool saturate;
    uint16_t index;
};

struct shader_source {
    uint8_t file;     /* enum shader_file */
    uint8_t swizzle;  /* two bits for each component, x lowest */
    uint8_t modifier; /* enum source_modifier */
    bool relative;    /* c[a0.x + index]; this index alone may exceed its file */
    int16_t index;    /* negative only when relative */
};

struct shader_instruction {
    uint16_t opcode; /* enum shader_opcode */
    bool coissue;    /* paired with the instruction before it: both read before either writes */
    uint8_t source_count;
    uint32_t token;                        /* its position in the stream */
    struct shader_destination destination; /* zero for nop and phase */
    union {
        struct shader_source sources[SHADER_MAX_SOURCES];
        struct vec4 value; /* def */
    };
};

/* Which component of the register a source gives as its component `lane`. */
static inline uint32_t shader_swizzle_lane(uint32_t swizzle, uint32_t lane)
{
    return (swizzle >> (2 * lane)) & 3;
}

/* The matrix instructions take `rows` dot products of `columns` components, against that many
 * consecutive registers from the second source on. Zero for every other opcode. */
struct matrix_shape {
    uint8_t columns, rows;
};

static inline struct matrix_shape shader_matrix_shape(uint32_t opcode)
{
    static const struct matrix_shape shapes[] = {
        { 4, 4 }, { 4, 3 }, { 3, 4 }, { 3, 3 }, { 3, 2 }
    };
    return opcode >= OP_M4X4 && opcode <= OP_M3X2 ? shapes[opcode - OP_M4X4]
                                                  : (struct matrix_shape){ 0, 0 };
}
