/* The IR's operations, whose meanings builder.h gives. Also read as GLSL, by the interpreter. */
#ifndef IR_OPS_H
#define IR_OPS_H

/* clang-format off */
/*    name             number  sources    `index` */
#define IR_OPS(X)                                                                                  \
    X(IR_LITERAL,      0,      0)                                                                  \
    X(IR_UNIFORM,      1,      0)         /* the slot; once finished, the place in the block */    \
    X(IR_INPUT,        2,      0)         /* the vertex register, or the varying */                \
    X(IR_BUILTIN,      3,      0)         /* enum ir_builtin */                                    \
    X(IR_INDEXED,      4,      1)         /* the first of `count` uniforms */                      \
    X(IR_MERGE,        5,      2)         /* the components that the second source gives */        \
    X(IR_ADD,          6,      2)                                                                  \
    X(IR_MUL,          7,      2)                                                                  \
    X(IR_MAD,          8,      3)                                                                  \
    X(IR_MIN,          9,      2)                                                                  \
    X(IR_MAX,          10,     2)                                                                  \
    X(IR_DOT3,         11,     2)                                                                  \
    X(IR_DOT4,         12,     2)                                                                  \
    X(IR_ABS,          13,     1)                                                                  \
    X(IR_FLOOR,        14,     1)                                                                  \
    X(IR_SATURATE,     15,     1)                                                                  \
    X(IR_RCP,          16,     1)                                                                  \
    X(IR_RSQ,          17,     1)                                                                  \
    X(IR_EXP2,         18,     1)                                                                  \
    X(IR_LOG2,         19,     1)                                                                  \
    X(IR_LESS,         20,     2)                                                                  \
    X(IR_SELECT,       21,     3)                                                                  \
    X(IR_ITEM,         22,     0)         /* the vector within the item */                         \
    X(IR_SUM,          23,     2)         /* the length of an item */                              \
    X(IR_SLOPE_X,      24,     1)         /* from here on, for pixel programs only */              \
    X(IR_SLOPE_Y,      25,     1)                                                                  \
    X(IR_PALETTE,      26,     1)                                                                  \
    X(IR_SAMPLE,       27,     1)         /* from here on, the stage */                            \
    X(IR_SAMPLE_LEVEL, 28,     2)                                                                  \
    X(IR_QUERY_LEVEL,  29,     1)                                                                  \
    X(IR_TEXTURE_SIZE, 30,     1)
/* clang-format on */

/* What stands in for infinity, and what counts as zero beneath it: a GPU may flush denormals. */
#define IR_HUGE 3.402823466e+38F
#define IR_TINY 1.175494351e-38F
/* The exponents that IR_EXP2 is held to. The lower one gives 0. */
#define IR_EXP2_LOW (-150.0F)
#define IR_EXP2_HIGH 127.999F

#endif
