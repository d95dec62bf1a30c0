/* The interpreter's code table. Also read as GLSL.
 *
 * The first word is the length of the uniform block. From the second vector on come the
 * instructions, one to a vector and closed by OPERATION_END, and then the literals. In an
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
#define SOURCE_NEGATE (1U << 24)
#define SOURCE_UNIFORM (1U << 25)
#define SOURCE_LITERAL (1U << 26) /* the number is a vector of the table */

/* Inputs arrive in the first registers, by location, and the builtins behind them. Outputs are
 * taken from the last, by port. Any of these holds other values while it is not needed. */
#define REGISTER_BUILTINS 16
#define REGISTER_OUTPUTS 27
#define REGISTER_COUNT 48

/* The numbers of program.h, which GLSL cannot read. */
#define SMOOTH_VARYINGS 14
#define FLAT_VARYINGS 2
#define REGISTER_CORNER (REGISTER_BUILTINS + 0)
#define REGISTER_PIXEL_POSITION (REGISTER_BUILTINS + 1)
#define REGISTER_POINT_COORD (REGISTER_BUILTINS + 2)
#define REGISTER_OUT_POSITION (REGISTER_OUTPUTS + 16)
#define REGISTER_OUT_POINT_SIZE (REGISTER_OUTPUTS + 17)
#define REGISTER_OUT_COLOR (REGISTER_OUTPUTS + 18)
#define REGISTER_OUT_DEPTH (REGISTER_OUTPUTS + 19)
#define REGISTER_OUT_KILL (REGISTER_OUTPUTS + 20)

#endif
