/* The interpreter's code table. Also read as GLSL.
 *
 * The first vector holds the length of the uniform block, and the mask of the varyings. Then come
 * the instructions, one to a vector and closed by OPERATION_END, and at the end the literals. In an
 * instruction x holds the operation, and y, z and w hold its sources. */
#ifndef BYTECODE_H
#define BYTECODE_H

/* An operation: the op of ir/ops.h in the low byte, then these bytes. A copy is an IR_MERGE of no
 * components. The second source of IR_INDEXED is the literal (first, count, 0, 0). */
#define OPERATION_RESULT_SHIFT 8
#define OPERATION_DETAIL_SHIFT 16  /* a merge's mask, or a texture's unit */
#define OPERATION_SOURCES_SHIFT 24 /* how many there are */
#define OPERATION_END 0xff
#define TEXTURE_UNIT(kind, stage) (((kind)-TEXTURE_KIND_2D) * STAGE_COUNT + (stage))

/* A source: a number in the low half, which is a register's unless a flag says otherwise. */
#define SOURCE_SWIZZLE_SHIFT 16
#define SOURCE_IN_ORDER 0xe4                           /* the swizzle that changes nothing */
#define SOURCE_REPEATING(component) ((component)*0x55) /* the swizzles xxxx to wwww */
#define SOURCE_NEGATE (1U << 24)
#define SOURCE_UNIFORM (1U << 25)
#define SOURCE_LITERAL (1U << 26) /* the number is a vector of the table */
#define SOURCE_INPUT (1U << 27)   /* the number is a location, or one of the builtins behind them */

/* Hints that save moves, and that an interpreter may ignore if it ignores both. The first is only
 * on an instruction's last source, which is read first. */
#define SOURCE_PREVIOUS (1U << 28) /* the register holds the previous instruction's result */
#define RESULT_UNSTORED 0x80       /* in the result's byte: only such a source reads it */

/* Outputs are taken from the first registers, in the order of their ports. A program that lacks one
 * has that register for other values. */
#define VERTEX_REGISTERS 32
#define PIXEL_REGISTERS 16

/* The numbers of program.h, which GLSL cannot read. */
#define SMOOTH_VARYINGS 14
#define FLAT_VARYINGS 2
#define COVERAGE_LOCATION 13
#define INPUT_BUILTINS 16
#define INPUT_PIXEL_POSITION 17
#define INPUT_POINT_COORD 18
#define INPUT_COUNT 19
#define REGISTER_POSITION_OUT 16
#define REGISTER_POINT_SIZE_OUT 17
#define REGISTER_COLOR_OUT 0
#define REGISTER_DEPTH_OUT 1
#define REGISTER_KILL_OUT 2

#endif
